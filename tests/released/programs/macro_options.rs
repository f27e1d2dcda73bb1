// Every option of the macro, and every item of its types.

use polar_runtime::{Decode, InlineDecoder, Llr, UnrolledCode, UnrolledDecoder, polar_decoder};
use polar_runtime as renamed;
use std::sync::Mutex;

polar_decoder!(N = 8, K = 5, frozen = [0, 1, 4]);
polar_decoder!(
    /// With a comment.
    #[allow(dead_code)]
    name = Systematic, vis = pub(crate), crate = renamed, N = 8, K = 5, frozen = [4, 1, 0], systematic = true,
);
polar_decoder!(name = Sc, N = 8, K = 5, frozen = [0, 1, 4], algorithm = "sc");
polar_decoder!(name = Ssc, N = 8, K = 5, frozen = [0, 1, 4], algorithm = "ssc", systematic = false);
polar_decoder!(name = Fast, K = 5, N = 8, frozen = [0, 1, 4], algorithm = "fast-ssc");
polar_decoder!(name = Mask, N = 64, K = 35, frozen = "tests/released/files/mask.txt");
polar_decoder!(name = Order, N = 16, K = 9, frozen = "tests/released/files/order.pc");
polar_decoder!(name = Info, N = 16, K = 9, frozen = "tests/released/files/info_mask.txt", format = "info-mask");
polar_decoder!(name = Reversed, N = 16, K = 9, frozen = "tests/released/files/reversed.txt", bit_reversed = true);
polar_decoder!(name = Nr, N = 32, K = 13, construct = "5g");
polar_decoder!(name = Ga, N = 32, K = 13, construct = "ga", ebn0 = -1.5);
polar_decoder!(name = TalVardy, N = 32, K = 13, construct = "tal-vardy", sigma = 0.9);
polar_decoder!(name = Bsc, N = 32, K = 13, construct = "tal-vardy", crossover = 0.05);
polar_decoder!(name = Bec, N = 32, K = 13, construct = "bec", erasure = 0.4);

static DECODER: Mutex<InlineDecoder<Polar8x5, i8>> = Mutex::new(InlineDecoder::new());
const LLRS: [i8; 8] = [3, -3, 1, 0, -2, 2, 1, 1];

fn generic<C: UnrolledCode, L: Llr>(llrs: &[L]) -> Result<Vec<u8>, polar_runtime::Error> {
    let mut decoder = UnrolledDecoder::<C, L>::default().clone();
    let mut codeword = vec![0; decoder.n()];
    decoder.decode_codeword(llrs, &mut codeword)?;
    Ok(codeword)
}

fn is_a_plain_value<T: Copy + Default + std::fmt::Debug + Eq + std::hash::Hash + Send + Sync>(value: T) {
    println!("{value:?} takes {} bytes", size_of::<T>());
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    macro_rules! show {
        ($($name:ident),*) => {$(
            let message: [u8; $name::K] = std::array::from_fn(|i| u8::from(i % 3 != 1));
            let codeword: [u8; $name::N] = $name::encode(&message);
            let frozen: &'static [usize] = $name::FROZEN;
            println!("{} {} {frozen:?} {codeword:?}", stringify!($name), $name::SYSTEMATIC);
        )*};
    }
    show!(Polar8x5, Systematic, Mask, Order, Info, Reversed, Nr, Ga, TalVardy, Bsc, Bec);
    is_a_plain_value(Polar8x5);
    let schedule: &'static str = Polar8x5::SCHEDULE;
    println!("{}", schedule.is_empty());

    println!("{:?} {:?}", Sc::decode(&LLRS), Ssc::decode(&LLRS));
    println!("{:?} {:?}", Fast::decode::<i8>(&LLRS), Systematic::decode(&LLRS));
    println!("{:?}", generic::<Polar8x5, f32>(&LLRS.map(f32::from))?);
    let mut byte = [0];
    DECODER.lock().unwrap().decode_packed(&LLRS, &mut byte)?;
    println!("{byte:?} {:?}", Polar8x5::encode(&[7, 0, 255, 1, 0]));

    let mut codeword = [0; 8];
    Systematic::encode_into(&[1, 1, 0, 1, 0], &mut codeword)?;
    println!("{codeword:?}");
    Polar8x5::encode_packed(&[0b1101_0111], &mut codeword)?;
    println!("{codeword:?}");
    Ok(())
}
