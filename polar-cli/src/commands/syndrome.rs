//! `polar syndrome`.

use super::options::CodeOptions;
use super::stream::{StreamOptions, width};
use crate::frames::Input;
use anyhow::{Result, ensure};
use polar_runtime::{Code, RuntimeEncoder};

#[derive(clap::Args)]
pub struct Syndrome {
    /// The input has 8 bits a byte, and each frame starts on a new byte
    #[arg(long)]
    packed_codewords: bool,
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    code: CodeOptions,
}

impl Syndrome {
    pub fn run(self) -> Result<()> {
        let code = self.code.read()?;
        let (length, is_packed) = (code.length(), self.packed_codewords);
        let widths = (width(length, is_packed), length, syndrome_len(&code)?);
        let [packing] = self.stream.packings(code.crc(), [is_packed])?;
        let typed = |input: Input| input.codewords(length, packing);
        let mut encoder = RuntimeEncoder::new(&code);
        self.stream.map(self.code.path(), widths, typed, move |bits, syndrome| {
            Ok(encoder.syndrome(bits, syndrome)?)
        })
    }
}

pub fn syndrome_len(code: &Code) -> Result<usize> {
    let len = code.length() - code.message_len();
    ensure!(len > 0, "a code of rate 1 has no syndrome; use one with frozen bits");
    Ok(len)
}
