//! Floats in, 8 bits inside: the time over that of LLRs that are `i8` already.

mod common;

use common::{Job, header, name, pool, pool_size, race};
use polar_runtime::{Algorithm, AnyDecoder, Code, DecoderSettings, Llr, Precision, Quantizer};
use std::{error::Error, hint::black_box};

fn job<L: Llr>(mut decoder: Box<dyn AnyDecoder<L>>, llrs: &[L], frames: usize) -> Job<'_> {
    let (mut messages, mut passed) = (vec![0; frames * decoder.message_len()], vec![false; frames]);
    Box::new(move || {
        for llrs in llrs.chunks_exact(frames * decoder.length()) {
            if frames == 1 {
                black_box(decoder.decode_checked(llrs, &mut messages).unwrap());
            } else {
                decoder.decode_batch_checked(llrs, &mut messages, &mut passed).unwrap();
            }
        }
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let plain = Code::from_file("codes/ga/2048_1707.txt")?;
    let checked = plain.clone().with_crc("32:0x04c11db7".parse()?)?;
    let list = Algorithm::List { size: 8, adaptive: false };
    println!("{}", header("Code | Decoder | Frames a call | i8, ns | Scale 4 | Fitted | f32"));
    for (code, algorithm, frames) in
        [(&plain, Algorithm::Sc, 1), (&plain, Algorithm::Sc, 64), (&checked, list, 1)]
    {
        let (floats, bytes) = (pool::<f32>(code, 4.0), pool::<i8>(code, 4.0));
        let settings = DecoderSettings::new(algorithm);
        let of_floats = |precision| {
            settings.precision(precision).build(code).map(|decoder| job(decoder, &floats, frames))
        };
        let jobs = [
            job(settings.build(code)?, &bytes, frames),
            of_floats(Precision::Scaled(Quantizer::default()))?,
            of_floats(Precision::Fitted)?,
            of_floats(Precision::AsGiven)?,
        ];
        let [base, others @ ..] = race(pool_size(code), jobs);
        let ratios = others.map(|time| format!("× {:.2}", time / base)).join(" | ");
        println!("| {} | {algorithm} | {frames} | {base:.0} | {ratios} |", name(code));
    }
    Ok(())
}
