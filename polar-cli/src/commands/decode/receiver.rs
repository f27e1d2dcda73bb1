//! The library's decoders behind one interface.

use crate::commands::decoder::{Algorithm, DecoderOptions};
use crate::commands::nr;
use anyhow::{Result, bail};
use polar_nr::SoftBit;
use polar_runtime::{
    Code, Decode, Error, ListDecoder, Llr, Quantizer, RuntimeDecoder, ScanDecoder,
};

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
}

pub trait Receiver<L>: Send {
    fn receive(&mut self, llrs: &[L], batch: &mut Batch) -> Result<()>;
}

/// One for each thread.
pub type Receivers<L> = Vec<Box<dyn Receiver<L>>>;

fn copies<L>(receiver: impl Receiver<L> + Clone + 'static, count: usize) -> Receivers<L> {
    std::iter::repeat_n(receiver, count).map(|copy| Box::new(copy) as _).collect()
}

/// The SC and list decoders, which work in either type.
pub fn hard<L: Llr + SoftBit>(
    link: &Link,
    options: DecoderOptions,
    product: Product,
    count: usize,
) -> Result<Receivers<L>> {
    let code = match link {
        Link::Code(code) => code,
        Link::Nr(nr) => return Ok(copies((nr.clone(), nr::decoder(options)?), count)),
    };
    Ok(match options.algorithm()? {
        Algorithm::Sc => copies(Hard { decoder: RuntimeDecoder::new(code), product }, count),
        Algorithm::List { size, adaptive } => {
            let decoder = ListDecoder::new(code, size)?.adaptive(adaptive);
            copies(Hard { decoder, product }, count)
        }
        Algorithm::Scan { .. } => bail!("--scan decodes only in f32; pass --llr f32"),
    })
}

pub fn scan(
    code: &Code,
    iterations: usize,
    product: Product,
    count: usize,
) -> Result<Receivers<f32>> {
    let decoder = ScanDecoder::new(code, iterations)?;
    Ok(if product.is_soft() {
        let unwanted = vec![0.0; code.length()];
        copies(Soft { decoder, product, unwanted }, count)
    } else {
        copies(Hard { decoder, product }, count)
    })
}

/// Whether a frame passed its CRC.
fn verdict(outcome: Result<(), Error>) -> Result<bool> {
    match outcome {
        Err(Error::Crc { .. }) => Ok(false),
        outcome => Ok(outcome.map(|()| true)?),
    }
}

#[derive(Clone)]
struct Hard<D> {
    decoder: D,
    product: Product,
}

impl<L: Llr, D: Decode<L>> Receiver<L> for Hard<D> {
    fn receive(&mut self, llrs: &[L], batch: &mut Batch) -> Result<()> {
        let Self { decoder, product } = self;
        if *product == Product::Messages {
            return Ok(decoder.decode_batch_checked(llrs, &mut batch.bits, &mut batch.passed)?);
        }
        let (n, syndrome_len) = (decoder.n(), decoder.n() - decoder.k());
        for (index, (llrs, word)) in llrs.chunks(n).zip(batch.bits.chunks_mut(n)).enumerate() {
            batch.passed[index] = verdict(if *product == Product::CosetWords {
                let syndrome = &batch.syndromes[index * syndrome_len..][..syndrome_len];
                decoder.decode_coset(llrs, syndrome, word)
            } else {
                decoder.decode_codeword(llrs, word)
            })?;
        }
        Ok(())
    }
}

#[derive(Clone)]
struct Soft {
    decoder: ScanDecoder,
    product: Product,
    /// Room for the LLRs that are not written.
    unwanted: Vec<f32>,
}

impl Receiver<f32> for Soft {
    fn receive(&mut self, llrs: &[f32], batch: &mut Batch) -> Result<()> {
        let Self { decoder, product, unwanted } = self;
        let (n, k) = (decoder.n(), decoder.k());
        for (index, (llrs, passed)) in llrs.chunks(n).zip(&mut batch.passed).enumerate() {
            let (extrinsic, message) = match product {
                Product::MessageLlrs => (&mut unwanted[..], &mut batch.soft[index * k..][..k]),
                _ => (&mut batch.soft[index * n..][..n], &mut unwanted[..k]),
            };
            *passed = verdict(decoder.decode_soft(llrs, extrinsic, message))?;
        }
        Ok(())
    }
}

impl<S: SoftBit> Receiver<S> for (nr::Receiver, polar_nr::Decoder<S>) {
    fn receive(&mut self, llrs: &[S], batch: &mut Batch) -> Result<()> {
        let (receiver, decoder) = self;
        let payloads = batch.bits.chunks_mut(receiver.chain.payload_len());
        for (index, (llrs, payload)) in
            llrs.chunks(receiver.chain.length()).zip(payloads).enumerate()
        {
            let verdict = receiver.decode(decoder, llrs, payload)?;
            batch.passed[index] = verdict.passed;
            batch.rntis[index] = verdict.rnti.unwrap_or(0);
        }
        Ok(())
    }
}

#[cfg(feature = "gpu")]
impl Receiver<f32> for polar_gpu::GpuDecoder {
    fn receive(&mut self, llrs: &[f32], batch: &mut Batch) -> Result<()> {
        Ok(self.decode_batch_checked(llrs, &mut batch.bits, &mut batch.passed)?)
    }
}

/// Takes floats to a decoder in `i8`.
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
