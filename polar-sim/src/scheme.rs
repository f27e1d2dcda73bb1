//! What is simulated: a code, or a chain of 5G NR.

use crate::Decoder;
use crate::channel::{Channel, Medium};
use crate::error::Result;
use crate::setup::{CHAIN, FINGERPRINT, LlrType, Setup, fnv1a};
use polar_nr::Chain;
use polar_runtime::{Code, CodewordOrder, RuntimeEncoder};

#[derive(Debug)]
pub enum Scheme {
    Code(Code),
    Chain(Chain),
}

impl Scheme {
    /// A setup of which only the code's part is meant.
    pub fn setup(&self) -> Setup {
        let bare = |n, k, code| Setup {
            n,
            k,
            code,
            systematic: false,
            crc: None,
            precoder: None,
            length: n,
            message_len: k,
            codeword_order: CodewordOrder::Natural,
            medium: Medium::plain(Channel::EbN0),
            decoder: Decoder::Sc,
            llr: LlrType::F32,
            scale: None,
            seed: 0,
        };
        match self {
            Self::Chain(chain) => {
                bare(chain.length(), chain.payload_len(), format!("{CHAIN}{chain}"))
            }
            Self::Code(code) => {
                let hash = fnv1a((0..code.n()).map(|index| code.is_frozen(index).into()));
                Setup {
                    systematic: code.is_systematic(),
                    crc: code.crc(),
                    precoder: code.precoder(),
                    length: code.length(),
                    message_len: code.message_len(),
                    codeword_order: code.codeword_order(),
                    ..bare(code.n(), code.k(), format!("{FINGERPRINT}{hash:016x}"))
                }
            }
        }
    }

    pub fn encoder(&self) -> Encoder {
        match self {
            Self::Code(code) => Encoder::Code(RuntimeEncoder::new(code)),
            Self::Chain(chain) => Encoder::Chain(chain.clone()),
        }
    }
}

#[derive(Clone)]
pub enum Encoder {
    Code(RuntimeEncoder),
    Chain(Chain),
}

impl Encoder {
    pub fn encode(&mut self, message: &[u8], codeword: &mut [u8]) -> Result<()> {
        match self {
            Self::Code(encoder) => Ok(encoder.encode(message, codeword)?),
            Self::Chain(chain) => Ok(chain.encode(message, codeword)?),
        }
    }
}
