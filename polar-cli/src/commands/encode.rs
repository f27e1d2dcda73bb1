//! `polar encode`.

use super::options::CodeOptions;
use super::stream::{CHUNK_BYTES, StreamOptions, pack, width};
use crate::frames::Bit;
use crate::pipeline::{Chunk, Transform, batch_frames};
use anyhow::Result;
use polar_runtime::RuntimeEncoder;

#[derive(clap::Args)]
pub struct Encode {
    /// Messages have 8 bits a byte, the first on top, and each starts on a new byte
    #[arg(long)]
    packed: bool,
    /// Write codewords with 8 bits a byte too
    #[arg(long)]
    packed_codewords: bool,
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    code: CodeOptions,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let code = self.code.read()?;
        let stream = self.stream.open(self.code.path())?;
        let chunk = Chunk {
            frames: batch_frames(code.n(), CHUNK_BYTES),
            input_width: width(code.k(), self.packed),
            output_width: width(code.n(), self.packed_codewords),
        };
        let encoder = Encoder {
            inner: RuntimeEncoder::new(&code),
            chunk,
            packed: self.packed,
            unpacked_codeword: self.packed_codewords.then(|| vec![0; code.n()]),
        };
        let encoders = vec![encoder; stream.threads];
        if self.packed {
            stream.run_from(|input| input.packed_frames(code.k()), encoders, chunk)
        } else {
            stream.run::<Bit>(encoders, chunk)
        }
    }
}

#[derive(Clone)]
struct Encoder {
    inner: RuntimeEncoder,
    chunk: Chunk,
    packed: bool,
    /// Present if codewords are to be packed.
    unpacked_codeword: Option<Vec<u8>>,
}

impl Transform<u8> for Encoder {
    fn apply(&mut self, input: &mut [u8], output: &mut [u8]) -> Result<()> {
        let outputs = output.chunks_mut(self.chunk.output_width);
        for (message, output) in input.chunks(self.chunk.input_width).zip(outputs) {
            let codeword = self.unpacked_codeword.as_deref_mut().unwrap_or(output);
            if self.packed {
                self.inner.encode_packed(message, codeword)?;
            } else {
                self.inner.encode(message, codeword)?;
            }
            if let Some(codeword) = &self.unpacked_codeword {
                pack(codeword, output);
            }
        }
        Ok(())
    }
}
