//! Listing 1 of *Low-Latency Software Polar Decoders*: the (8, 5) decoder, from its steps.

use polar_runtime::primitives::{combine, combine_0r, f, g, g_0r, info, spc};
use polar_runtime::{Decode, Error, polar_decoder};

fn decode(alpha_c: &[f32; 8]) -> Result<[u8; 8], Error> {
    let (mut alpha_1, mut alpha_2) = ([0.0; 4], [0.0; 4]);
    let (mut beta_1, mut beta_2, mut beta_3, mut beta_c) = ([0.0; 2], [0.0; 4], [0.0; 4], [0.0; 8]);

    f(alpha_c, &mut alpha_1)?;
    g_0r(&alpha_1, &mut alpha_2[..2])?;
    info(&alpha_2[..2], &mut beta_1)?;
    combine_0r(&beta_1, &mut beta_2)?;
    g(alpha_c, &beta_2, &mut alpha_2)?;
    spc(&alpha_2, &mut beta_3)?;
    combine(&beta_2, &beta_3, &mut beta_c)?;

    // β is +0.0 or −0.0.
    Ok(beta_c.map(|beta| beta.is_sign_negative().into()))
}

polar_decoder!(N = 8, K = 5, frozen = [0, 1, 4]);

fn main() -> Result<(), Error> {
    let sent = Polar8x5::encode(&[1, 0, 1, 1, 0]);
    let mut llrs = sent.map(|bit| if bit == 0 { 2.0 } else { -2.0 });
    llrs[2] *= -0.25; // this bit arrives wrong

    let (by_steps, mut by_macro) = (decode(&llrs)?, [0; 8]);
    Polar8x5::with_scratch().decode_codeword(&llrs, &mut by_macro)?;
    println!("sent      {sent:?}\nLLRs      {llrs:?}\ndecoded   {by_steps:?}");
    assert_eq!((by_steps, by_macro), (sent, sent));
    Ok(())
}
