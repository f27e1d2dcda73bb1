//! `polar encode`.

use super::nr::NrOptions;
use super::options::CodeOptions;
use super::stream::{StreamOptions, pack, width};
use crate::frames::{Input, MessageBit};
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
    #[command(flatten)]
    nr: NrOptions,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let packed = self.packed;
        let Some(chain) = self.nr.chain()? else {
            let code = self.code.read()?;
            let mut encoder = RuntimeEncoder::new(&code);
            let encode =
                if packed { RuntimeEncoder::encode_packed } else { RuntimeEncoder::encode };
            return self.pump(code.message_len(), code.length(), move |message, codeword| {
                Ok(encode(&mut encoder, message, codeword)?)
            });
        };
        self.code.refuse_beside("--nr")?;
        let mut bits = vec![0; chain.payload_len()];
        self.pump(chain.payload_len(), chain.length(), move |payload, codeword| {
            if packed {
                for (index, bit) in bits.iter_mut().enumerate() {
                    *bit = payload[index / 8] >> (7 - index % 8) & 1;
                }
            }
            Ok(chain.encode(if packed { &bits } else { payload }, codeword)?)
        })
    }

    /// `encode` takes a message as it was read, and gives a codeword with one bit a byte.
    fn pump(
        &self,
        message_len: usize,
        length: usize,
        mut encode: impl FnMut(&[u8], &mut [u8]) -> Result<()> + Clone + Send,
    ) -> Result<()> {
        let input_width = width(message_len, self.packed);
        let widths = (input_width, input_width, width(length, self.packed_codewords));
        let typed = |input: Input| {
            if self.packed {
                input.packed_frames(message_len)
            } else {
                input.frames::<MessageBit>()
            }
        };
        let mut unpacked = self.packed_codewords.then(|| vec![0; length]);
        self.stream.map(self.code.path(), widths, typed, move |message, output| {
            let Some(codeword) = &mut unpacked else { return encode(message, output) };
            encode(message, codeword).map(|()| pack(codeword, output))
        })
    }
}
