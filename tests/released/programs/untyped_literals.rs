// LLRs without a type: they compile as long as one integer type and one float type are `Llr`.

use polar_runtime::{Code, Decode, InlineDecoder, RuntimeDecoder, polar_decoder};

polar_decoder!(N = 8, K = 5, frozen = [0, 1, 4]);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{:?}", Polar8x5::decode(&[-9, -7, -8, 2, -6, -9, -7, -8]));
    println!("{:?}", Polar8x5::decode(&[0.5, -7.0, 8.0, -2.0, 6.0, 1.5, 7.0, -8.0]));
    let codeword = Polar8x5::encode(&[1, 0, 1, 1, 0]);
    println!("{:?}", Polar8x5::decode(&codeword.map(|bit| if bit == 0 { 20 } else { -20 })));

    let mut message = [0; 5];
    Polar8x5::with_scratch().decode(&[3, -1, 4, -1, 5, -9, 2, -6], &mut message)?;
    println!("{message:?}");
    InlineDecoder::<Polar8x5, _>::new().decode(&[-128, 127, 0, 0, 1, -1, 2, -2], &mut message)?;
    println!("{message:?}");
    let mut decoder = RuntimeDecoder::new(&Code::from_frozen(8, [0, 1, 4])?);
    decoder.decode(&[2, 7, -1, 8, -2, 8, 1, -8], &mut message)?;
    println!("{message:?}");
    Ok(())
}
