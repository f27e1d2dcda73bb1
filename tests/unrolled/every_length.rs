//! Unrolled decoders of every length, for constructed and for random frozen sets.

use fastrand::Rng;
use polar_kit::check::{code_of, exact_f32, exact_i8, random_code, round_trips};
use polar_kit::oracle::Algorithm;
use polar_runtime::{Code, polar_decoder};

/// One test for each code, with every algorithm in `f32`, and Fast-SSC in `i8` too.
macro_rules! codes {
    ($($test:ident: ($($code:tt)*);)*) => {$(
        #[test]
        fn $test() {
            polar_decoder!(name = Sc, algorithm = "sc", $($code)*);
            polar_decoder!(name = Ssc, algorithm = "ssc", $($code)*);
            polar_decoder!(name = Fast, systematic = true, $($code)*);
            exact_f32(&mut Sc::with_scratch(), &code_of!(Sc), Algorithm::Sc);
            exact_f32(&mut Ssc::with_scratch(), &code_of!(Ssc), Algorithm::Ssc);
            exact_f32(&mut Fast::with_scratch(), &code_of!(Fast), Algorithm::FastSsc);
            exact_i8(&mut Fast::with_scratch(), &code_of!(Fast), Algorithm::FastSsc);
            round_trips(&code_of!(Sc), &mut Sc::encode_into, &mut Sc::with_scratch());
            round_trips(&code_of!(Fast), &mut Fast::encode_into, &mut Fast::with_scratch());
        }
    )*};
}

codes! {
    length_2: (N = 2, K = 1, construct = "5g");
    length_2_reversed: (N = 2, K = 1, frozen = [1]);
    length_4: (N = 4, K = 3, construct = "5g");
    length_16: (N = 16, K = 11, construct = "5g");
    length_32: (N = 32, K = 16, construct = "5g");
    length_64: (N = 64, K = 40, construct = "5g");
    length_128: (N = 128, K = 37, construct = "5g");
    length_256: (N = 256, K = 200, construct = "tal-vardy", crossover = 0.01);
    length_512: (N = 512, K = 256, construct = "bec", erasure = 0.35);
    length_1024: (N = 1024, K = 512, frozen = "codes/1024_512.txt");
    length_2048: (N = 2048, K = 1707, frozen = "codes/2048_1707.txt");
    length_4096: (N = 4096, K = 3686, frozen = "codes/4096_3686.txt");
    length_8192: (N = 8192, K = 1000, construct = "ga", ebn0 = 2);
    length_16384: (N = 16384, K = 15000, construct = "ga", sigma = 0.4);
    length_32768: (N = 32768, K = 29492, frozen = "codes/32768_29492.txt");
    one_info_node: (N = 512, K = 512, frozen = []);
    one_short_spc_node: (N = 32, K = 31, frozen = [0]);
    one_long_spc_node: (N = 8192, K = 8191, frozen = [0]);
    one_repetition_node: (N = 8192, K = 1, construct = "ga", ebn0 = 0);
    random_16: (N = 16, K = 15, frozen = "tests/codes/random_16.txt");
    random_64: (N = 64, K = 25, frozen = "tests/codes/random_64.txt");
    random_256: (N = 256, K = 96, frozen = "tests/codes/random_256.txt");
    random_1024: (N = 1024, K = 464, frozen = "tests/codes/random_1024.txt");
    random_8192: (N = 8192, K = 1608, frozen = "tests/codes/random_8192.txt");
}

#[test]
fn the_random_code_files_come_from_their_seeds() {
    for (n, seed) in [(16, 1), (64, 1), (256, 1), (1024, 9), (8192, 37)] {
        let stored = Code::from_file(format!("tests/codes/random_{n}.txt")).unwrap();
        assert_eq!(stored, random_code(&mut Rng::with_seed(seed), n).with_systematic(false));
    }
}
