//! `polar encode`.

use super::modulation::ModulationOptions;
use super::nr::NrOptions;
use super::options::CodeOptions;
use super::stream::{StreamOptions, width};
use crate::frames::{Input, MessageBit, Packing};
use anyhow::Result;
use polar_runtime::{Crc, RuntimeEncoder};

#[derive(clap::Args)]
pub struct Encode {
    /// Messages have 8 bits a byte, and each starts on a new byte
    #[arg(long)]
    packed: bool,
    /// Write codewords with 8 bits a byte too
    #[arg(long, conflicts_with = "modulation")]
    packed_codewords: bool,
    #[command(flatten)]
    stream: StreamOptions,
    #[command(flatten)]
    modulation: ModulationOptions,
    #[command(flatten)]
    code: CodeOptions,
    #[command(flatten)]
    nr: NrOptions,
}

impl Encode {
    pub fn run(self) -> Result<()> {
        let Some(chain) = self.nr.chain()? else {
            let code = self.code.read()?;
            let mut encoder = RuntimeEncoder::new(&code);
            let sizes = (code.message_len(), code.length());
            let packings = self.packings(code.crc())?;
            // The encoder reads bytes in the order of its CRC as they are, which is faster.
            let is_direct = packings[0] == Some(Packing::of(code.crc()));
            let encode =
                if is_direct { RuntimeEncoder::encode_packed } else { RuntimeEncoder::encode };
            return self.pump(sizes, packings, is_direct, move |message, codeword| {
                Ok(encode(&mut encoder, message, codeword)?)
            });
        };
        self.code.refuse_beside("--nr")?;
        let sizes = (chain.payload_len(), chain.length());
        self.pump(sizes, self.packings(None)?, false, move |payload, codeword| {
            Ok(chain.encode(payload, codeword)?)
        })
    }

    fn packings(&self, crc: Option<Crc>) -> Result<[Option<Packing>; 2]> {
        self.stream.packings(crc, [self.packed, self.packed_codewords])
    }

    /// `encode` takes a message, as bits unless it `takes_bytes`, and gives a codeword as bits.
    fn pump(
        &self,
        (message_len, length): (usize, usize),
        [packing, codeword_packing]: [Option<Packing>; 2],
        takes_bytes: bool,
        mut encode: impl FnMut(&[u8], &mut [u8]) -> Result<()> + Clone + Send,
    ) -> Result<()> {
        let stored_width = width(message_len, self.packed);
        let output_width = width(length, self.packed_codewords);
        let widths = (stored_width, width(message_len, takes_bytes), output_width);
        let typed = |input: Input| match packing {
            Some(packing) if takes_bytes => input.packed_frames(message_len, packing),
            Some(_) => input.codewords(message_len, packing),
            None => input.frames::<MessageBit>(),
        };
        if self.modulation.is_qpsk(length)? {
            let (widths, mut codeword) = ((widths.0, widths.1, length / 2), vec![0; length]);
            return self.stream.map(self.code.path(), widths, typed, move |message, symbols| {
                encode(message, &mut codeword)?;
                Ok(polar_nr::qpsk(&codeword, symbols)?)
            });
        }
        let mut packed = codeword_packing.map(|packing| (packing, vec![0; length]));
        self.stream.map(self.code.path(), widths, typed, move |message, output| {
            let Some((packing, codeword)) = &mut packed else { return encode(message, output) };
            encode(message, codeword).map(|()| packing.pack(codeword, output))
        })
    }
}
