//! The library's decoders behind one interface.

use crate::commands::decoder::DecoderOptions;
use crate::commands::nr;
use anyhow::Result;
use polar_nr::SoftBit;
use polar_runtime::{AnyDecoder, Code, DecoderSettings, Error, Llr, Quantizer};

/// What frames are decoded by.
pub enum Link {
    Code(Code),
    Nr(nr::Receiver),
}

impl Link {
    /// The values in a frame.
    pub fn length(&self) -> usize {
        match self {
            Self::Code(code) => code.length(),
            Self::Nr(receiver) => receiver.chain.length(),
        }
    }

    pub fn message_len(&self) -> usize {
        match self {
            Self::Code(code) => code.message_len(),
            Self::Nr(receiver) => receiver.chain.payload_len(),
        }
    }

    pub fn has_rnti(&self) -> bool {
        matches!(self, Self::Nr(receiver) if receiver.chain.rnti().is_some())
    }

    pub fn has_crc(&self) -> bool {
        match self {
            Self::Code(code) => code.crc().is_some(),
            // Only the block codes of short UCI have none.
            Self::Nr(_) => self.has_rnti() || self.message_len() > 11,
        }
    }
}

/// What is wanted of each frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Messages,
    Codewords,
    /// The nearest word with the frame's syndrome.
    CosetWords,
    MessageLlrs,
    ExtrinsicLlrs,
}

impl Product {
    pub fn is_soft(self) -> bool {
        matches!(self, Self::MessageLlrs | Self::ExtrinsicLlrs)
    }

    pub fn width(self, link: &Link) -> usize {
        match self {
            Self::Messages | Self::MessageLlrs => link.message_len(),
            _ => link.length(),
        }
    }
}

/// What goes with a chunk of LLRs. Each field is empty, or has room for exactly its frames.
#[derive(Default)]
pub struct Batch {
    pub quantizers: Vec<Quantizer>,
    pub syndromes: Vec<u8>,
    pub bits: Vec<u8>,
    pub soft: Vec<f32>,
    pub passed: Vec<bool>,
    /// 0 where none was found.
    pub rntis: Vec<u16>,
    pub fits: Vec<f32>,
}

pub trait Receiver<L>: Send {
    fn receive(&mut self, llrs: &[L], batch: &mut Batch) -> Result<()>;
}

/// One for each thread.
pub type Receivers<L> = Vec<Box<dyn Receiver<L>>>;

fn copies<L>(receiver: impl Receiver<L> + Clone + 'static, count: usize) -> Receivers<L> {
    std::iter::repeat_n(receiver, count).map(|copy| Box::new(copy) as _).collect()
}

pub fn receivers<L: Llr + SoftBit>(
    link: &Link,
    options: DecoderOptions,
    product: Product,
    count: usize,
) -> Result<Receivers<L>> {
    Ok(match link {
        Link::Code(code) => {
            let decoder = DecoderSettings::new(options.algorithm()?).build(code)?;
            let unwanted = vec![0.0; if product.is_soft() { code.length() } else { 0 }];
            copies(OfCode { decoder, product, unwanted }, count)
        }
        Link::Nr(nr) => copies((nr.clone(), nr.decoder(options)?), count),
    })
}

#[derive(Clone)]
struct OfCode<L: Llr> {
    decoder: Box<dyn AnyDecoder<L>>,
    product: Product,
    /// Room for the soft output that is not written.
    unwanted: Vec<f32>,
}

impl<L: Llr> Receiver<L> for OfCode<L> {
    fn receive(&mut self, llrs: &[L], batch: &mut Batch) -> Result<()> {
        let Self { decoder, product, unwanted } = self;
        let Batch { syndromes, bits, soft, passed, .. } = batch;
        let (n, k) = (decoder.length(), decoder.message_len());
        for (index, frame) in llrs.chunks(n).enumerate() {
            let part = |width| index * width..(index + 1) * width;
            passed[index] = Error::verdict(match product {
                Product::Messages => return Ok(decoder.decode_batch_checked(llrs, bits, passed)?),
                Product::Codewords => decoder.decode_codeword(frame, &mut bits[part(n)]),
                Product::CosetWords => {
                    decoder.decode_coset(frame, &syndromes[part(n - k)], &mut bits[part(n)])
                }
                Product::MessageLlrs => decoder.decode_soft(frame, unwanted, &mut soft[part(k)]),
                Product::ExtrinsicLlrs => {
                    decoder.decode_soft(frame, &mut soft[part(n)], &mut unwanted[..k])
                }
            })?;
        }
        Ok(())
    }
}

impl<S: SoftBit> Receiver<S> for (nr::Receiver, polar_nr::Decoder<S>) {
    fn receive(&mut self, llrs: &[S], batch: &mut Batch) -> Result<()> {
        let (receiver, decoder) = self;
        receiver.decode(decoder, llrs, &mut batch.bits, (&mut batch.passed, &mut batch.rntis))
    }
}

#[cfg(feature = "gpu")]
impl Receiver<f32> for polar_gpu::GpuDecoder {
    fn receive(&mut self, llrs: &[f32], batch: &mut Batch) -> Result<()> {
        Ok(self.decode_batch_checked(llrs, &mut batch.bits, &mut batch.passed)?)
    }
}

/// Takes floats to a decoder in `i8`, a chain's too. The reader chooses each frame's quantiser, in
/// their order, so that threads change no result.
pub struct Quantizing {
    length: usize,
    llrs: Vec<i8>,
    receiver: Box<dyn Receiver<i8>>,
}

impl Quantizing {
    pub fn around(receivers: Receivers<i8>, length: usize) -> Receivers<f32> {
        let wrap = |receiver| Box::new(Self { length, llrs: Vec::new(), receiver }) as _;
        receivers.into_iter().map(wrap).collect()
    }
}

impl Receiver<f32> for Quantizing {
    fn receive(&mut self, floats: &[f32], batch: &mut Batch) -> Result<()> {
        self.llrs.resize(floats.len(), 0);
        let frames = floats.chunks(self.length).zip(self.llrs.chunks_mut(self.length));
        for ((floats, llrs), quantizer) in frames.zip(&batch.quantizers) {
            quantizer.quantize(floats, llrs)?;
        }
        self.receiver.receive(&self.llrs, batch)
    }
}
