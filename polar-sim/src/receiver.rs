//! Every decoder behind one interface.

use crate::error::{Error, Result, require};
use crate::scheme::Scheme;
use crate::setup::Decoder;
use polar_nr::{Chain, SoftBit};
use polar_runtime::{Backend, Decode, ListDecoder, Llr, Quantizer, RuntimeDecoder, ScanDecoder};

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
        if let (Scheme::Code(code), Decoder::Scan { iterations }) = (scheme, decoder) {
            return Ok(Box::new(OfCode(ScanDecoder::new(code, iterations)?)));
        }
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

/// The decoders that every type has.
fn receiver<L: Received>(scheme: &Scheme, decoder: Decoder) -> Result<Box<dyn Receiver<L>>> {
    let of_chain = |chain: &Chain, size, adaptive| {
        let decoder = polar_nr::Decoder::new(size)?.adaptive(adaptive);
        Ok(Box::new(OfChain { chain: chain.clone(), decoder }) as _)
    };
    match (scheme, decoder) {
        (Scheme::Code(code), Decoder::Sc) => Ok(Box::new(OfCode(RuntimeDecoder::new(code)))),
        (Scheme::Code(code), Decoder::List { size, adaptive }) => {
            require!(
                !adaptive || code.crc().is_some(),
                "adaptive decoding needs a CRC to tell it when SC has failed; give the code one"
            );
            Ok(Box::new(OfCode(ListDecoder::new(code, size)?.adaptive(adaptive))))
        }
        (Scheme::Code(_), Decoder::Scan { .. }) => {
            Err(Error::Setting("SCAN has no i8 form; decode in f32".into()))
        }
        (Scheme::Chain(chain), Decoder::Sc) => of_chain(chain, 1, false),
        (Scheme::Chain(chain), Decoder::List { size, adaptive }) => of_chain(chain, size, adaptive),
        (Scheme::Chain(_), Decoder::Scan { .. }) => {
            Err(Error::Setting("the chains of 5G NR have no SCAN decoder; use a list".into()))
        }
    }
}

#[derive(Clone)]
struct OfCode<D>(D);

impl<L: Llr, D: Decode<L> + Clone + 'static> Receiver<L> for OfCode<D> {
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<bool> {
        match self.0.decode(llrs, message) {
            Ok(()) => Ok(true),
            Err(polar_runtime::Error::Crc { .. }) => Ok(false),
            Err(error) => Err(error.into()),
        }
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
        let messages = messages.chunks_mut(self.chain.payload_len());
        for ((llrs, message), passed) in llrs.chunks(self.chain.length()).zip(messages).zip(passed)
        {
            *passed = self.decode(llrs, message)?;
        }
        Ok(())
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
