//! Every decoder behind one interface.

use crate::Decoder;
use crate::error::{Error, Result};
use crate::scheme::Scheme;
use polar_nr::{Chain, SoftBit};
use polar_runtime::{AnyDecoder, Backend, DecoderSettings, Llr, Quantizer};

/// An LLR type that the channel's output can be stored in.
pub trait Received: Llr + SoftBit {
    /// Has `channel` write its LLRs, by way of `spare` if need be, and stores it in `llrs`.
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        quantizer: Quantizer,
        spare: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()>;

    /// Not generic, so that no other crate compiles the decoders again.
    fn receiver(scheme: &Scheme, decoder: Decoder) -> Result<Box<dyn Receiver<Self>>>;
}

impl Received for f32 {
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        _: Quantizer,
        _: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()> {
        channel(llrs);
        Ok(())
    }

    fn receiver(scheme: &Scheme, decoder: Decoder) -> Result<Box<dyn Receiver<Self>>> {
        receiver(scheme, decoder)
    }
}

impl Received for i8 {
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        quantizer: Quantizer,
        spare: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()> {
        channel(spare);
        Ok(quantizer.quantize(spare, llrs)?)
    }

    fn receiver(scheme: &Scheme, decoder: Decoder) -> Result<Box<dyn Receiver<Self>>> {
        receiver(scheme, decoder)
    }
}

/// A decoder to which a failed CRC is a result like any other.
pub trait Receiver<L>: Sync {
    /// Decodes one frame, and says whether it passed.
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<bool>;
    fn decode_batch(&mut self, llrs: &[L], messages: &mut [u8], passed: &mut [bool]) -> Result<()>;
    fn set_backend(&mut self, backend: Backend) -> Result<()>;
    fn scratch_bytes(&self) -> usize;
    fn duplicate(&self) -> Box<dyn Receiver<L>>;
}

fn receiver<L: Received>(scheme: &Scheme, decoder: Decoder) -> Result<Box<dyn Receiver<L>>> {
    use polar_runtime::Error::{AdaptiveWithoutCrc, ScanInI8};
    let (chain, size, adaptive) = match (scheme, decoder) {
        (Scheme::Code(code), _) => {
            return match DecoderSettings::new(decoder).build(code) {
                Ok(decoder) => Ok(Box::new(OfCode(decoder))),
                Err(error @ (AdaptiveWithoutCrc | ScanInI8)) => {
                    Err(Error::Setting(error.to_string()))
                }
                Err(error) => Err(error.into()),
            };
        }
        (Scheme::Chain(chain), Decoder::Sc) => (chain, 1, false),
        (Scheme::Chain(chain), Decoder::List { size, adaptive }) => (chain, size, adaptive),
        _ => return Err(Error::Setting(format!("5G NR has no decoder {decoder}; use a list"))),
    };
    let decoder = polar_nr::Decoder::new(size)?.adaptive(adaptive);
    Ok(Box::new(OfChain { chain: chain.clone(), decoder }))
}

#[derive(Clone)]
struct OfCode<L: Llr>(Box<dyn AnyDecoder<L>>);

impl<L: Llr> Receiver<L> for OfCode<L> {
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<bool> {
        Ok(self.0.decode_checked(llrs, message)?)
    }

    fn decode_batch(&mut self, llrs: &[L], messages: &mut [u8], passed: &mut [bool]) -> Result<()> {
        Ok(self.0.decode_batch_checked(llrs, messages, passed)?)
    }

    fn set_backend(&mut self, backend: Backend) -> Result<()> {
        Ok(self.0.set_backend(backend)?)
    }

    fn scratch_bytes(&self) -> usize {
        self.0.scratch_bytes()
    }

    fn duplicate(&self) -> Box<dyn Receiver<L>> {
        Box::new(self.clone())
    }
}

#[derive(Clone)]
struct OfChain<L: SoftBit> {
    chain: Chain,
    decoder: polar_nr::Decoder<L>,
}

impl<L: Received> Receiver<L> for OfChain<L> {
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<bool> {
        Ok(self.decoder.decode_checked(&self.chain, llrs, message)?)
    }

    fn decode_batch(&mut self, llrs: &[L], messages: &mut [u8], passed: &mut [bool]) -> Result<()> {
        Ok(self.decoder.decode_batch_checked(&self.chain, llrs, messages, passed)?)
    }

    fn set_backend(&mut self, backend: Backend) -> Result<()> {
        Ok(self.decoder.set_backend(backend)?)
    }

    fn scratch_bytes(&self) -> usize {
        self.decoder.scratch_bytes()
    }

    fn duplicate(&self) -> Box<dyn Receiver<L>> {
        Box::new(self.clone())
    }
}
