//! Decodes raw LLRs with a decoder that is chosen at run time, and prints each verdict and message.
//!
//! `cargo run --example settings -- code.txt llrs.f32 list=8 adaptive scale=auto`
//!
//! The other words are `scan=2`, `scale=4`, `backend=sse2`, and `i8` for a file of bytes.

use polar_runtime::{Algorithm, Code, DecoderSettings, Llr, Precision, Quantizer};
use std::{env, error::Error, fs, process::ExitCode};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn settings(words: &[String]) -> Outcome<DecoderSettings> {
    let value = |name| words.iter().find_map(|word| word.strip_prefix(name));
    let count = |name| value(name).map(str::parse).transpose();
    let algorithm =
        Algorithm::from_options(count("list=")?, value("adaptive").is_some(), count("scan=")?)?;
    let precision = match value("scale=") {
        None => Precision::AsGiven,
        Some("auto") => Precision::Fitted,
        Some(scale) => Precision::Scaled(Quantizer::new(scale.parse()?)?),
    };
    let backend = value("backend=").map(str::parse).transpose()?;
    Ok(DecoderSettings::new(algorithm).precision(precision).backend(backend))
}

fn decode<L: Llr>(code: &Code, settings: DecoderSettings, llrs: &[L]) -> Outcome {
    let (mut decoder, mut message) = (settings.build(code)?, vec![0; code.message_len()]);
    for frame in llrs.chunks(code.length()) {
        let passed = decoder.decode_checked(frame, &mut message)?;
        println!("{} {}", u8::from(passed), message.iter().map(u8::to_string).collect::<String>());
    }
    Ok(())
}

fn run() -> Outcome {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [code, llrs, words @ ..] = &arguments[..] else {
        return Err("give a code file, a file of LLRs, and any settings".into());
    };
    let (code, bytes, settings) = (Code::from_file(code)?, fs::read(llrs)?, settings(words)?);
    if words.iter().any(|word| word == "i8") {
        decode(&code, settings, &bytes.into_iter().map(u8::cast_signed).collect::<Vec<_>>())
    } else {
        let floats: Vec<_> = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
        decode(&code, settings, &floats)
    }
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
