//! `polar syndrome`.

use super::options::CodeOptions;
use super::stream::StreamOptions;
use crate::frames::{Bit, Input};
use anyhow::{Result, ensure};
use polar_runtime::{Code, RuntimeEncoder};

#[derive(clap::Args)]
pub struct Syndrome {
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    code: CodeOptions,
}

impl Syndrome {
    pub fn run(self) -> Result<()> {
        let code = self.code.read()?;
        let widths = (code.length(), syndrome_len(&code)?);
        let mut encoder = RuntimeEncoder::new(&code);
        self.stream.map(self.code.path(), widths, Input::frames::<Bit>, move |bits, syndrome| {
            Ok(encoder.syndrome(bits, syndrome)?)
        })
    }
}

pub fn syndrome_len(code: &Code) -> Result<usize> {
    let len = code.length() - code.message_len();
    ensure!(len > 0, "a code of rate 1 has no syndrome; use one with frozen bits");
    Ok(len)
}
