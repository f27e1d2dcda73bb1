//! A few unrolled decoders, which between them use every kernel.

use polar_kit::{
    check::{agrees, code_of, exact_f32, exact_i8},
    oracle::Algorithm,
};
use polar_runtime::polar_decoder;

macro_rules! codes {
    ($($test:ident: $algorithm:ident ($($code:tt)*);)*) => {$(
        #[test]
        fn $test() {
            polar_decoder!(name = Unrolled, $($code)*);
            exact_f32(&mut Unrolled::with_scratch(), &code_of!(Unrolled), Algorithm::$algorithm);
            exact_i8(&mut Unrolled::with_scratch(), &code_of!(Unrolled), Algorithm::$algorithm);
        }
    )*};
}

codes! {
    shorter_than_a_register: FastSsc (N = 8, K = 5, frozen = [0, 1, 4]);
    sc: Sc (N = 64, K = 40, construct = "5g", algorithm = "sc");
    ssc: Ssc (N = 64, K = 40, construct = "5g", algorithm = "ssc");
    irregular: FastSsc (N = 256, K = 96, frozen = "tests/codes/random_256.txt");
    constructed: FastSsc (N = 1024, K = 512, frozen = "codes/1024_512.txt");
    with_bits_for_beta: FastSsc (N = 8192, K = 8175, construct = "ga", ebn0 = 9, systematic = true);
}

/// Plain SC decides four free bits in closed form, in which only signs and zeros matter.
#[test]
fn sc_of_four_bits_on_every_kind_of_value() {
    const VALUES: [i8; 5] = [-128, -1, 0, 2, 127];
    polar_decoder!(name = Four, N = 4, K = 4, frozen = [], algorithm = "sc");
    let frame = |number: usize| [1, 5, 25, 125].map(|place| VALUES[number / place % 5]);
    let llrs: Vec<_> = (0..625).flat_map(frame).collect();
    agrees(&mut Four::with_scratch(), &code_of!(Four), Algorithm::Sc, &llrs);
}
