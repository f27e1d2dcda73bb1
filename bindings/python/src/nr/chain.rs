//! What all the chains share: the encoder and the decoder.

use crate::{
    arguments::{Call, Reduced, invalid},
    arrays::{self, Input, Llrs, Output},
    work::{Pieces, Pool},
};
use numpy::Element;
use polar_nr::{Decoder, SoftBit};
use pyo3::{prelude::*, types::PyDict};

/// Payloads, verdicts and RNTIs.
pub type Found<'py> = (Output<'py, u8>, Output<'py, bool>, Output<'py, u16>);

/// The RNTIs that a search accepts.
pub type Wanted<'a> = &'a (dyn Fn(u16) -> bool + Sync);

/// A control channel of 5G NR, from payload bits to rate-matched bits and back (TS 38.212).
///
/// Make a Dci, Bch, Mib or Uci. Each takes these keywords for its decoder:
///
/// list_size: the paths to follow, 1, 2, 4, ... 256. The standard's error rates assume 8.
/// adaptive: use the list only on blocks that fail without it.
/// threads: how many threads share the blocks of one call. It changes no result.
#[pyclass(frozen, subclass, module = "polar_fec.nr")]
pub struct Chain {
    pub inner: polar_nr::Chain,
    /// The paths that its decoder follows.
    #[pyo3(get)]
    pub list_size: usize,
    /// Whether the list is used only on blocks that fail without it.
    #[pyo3(get)]
    pub adaptive: bool,
    /// How many threads share the blocks of one call.
    #[pyo3(get)]
    threads: usize,
    /// What its subclass was called with, but for the three above.
    keywords: Py<PyDict>,
    floats: Pool<Decoder<f32>>,
    bytes: Pool<Decoder<i8>>,
}

impl Chain {
    pub fn new(
        channel: impl Into<polar_nr::Chain>,
        keywords: Bound<'_, PyDict>,
        (list_size, adaptive, threads): (usize, bool, usize),
    ) -> PyResult<PyClassInitializer<Self>> {
        let (inner, keywords) = (channel.into(), keywords.unbind());
        let (floats, bytes) = Default::default();
        let chain = Self { inner, list_size, adaptive, threads, keywords, floats, bytes };
        chain.floats.lend(|| chain.decoder(), |_| Ok(()))?;
        Ok(chain.into())
    }

    fn decoder<S: SoftBit>(&self) -> PyResult<Decoder<S>> {
        Ok(Decoder::new(self.list_size).map_err(invalid)?.adaptive(self.adaptive))
    }

    /// Decodes for the RNTIs that are `wanted`, or else for the chain as it is.
    pub fn find<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        wanted: Option<Wanted>,
    ) -> PyResult<Found<'py>> {
        match Llrs::new(llrs)? {
            Llrs::F32(input) => self.find_with(llrs.py(), &self.floats, &input, wanted),
            Llrs::I8(input) => self.find_with(llrs.py(), &self.bytes, &input, wanted),
        }
    }

    fn find_with<'py, S: SoftBit + Element>(
        &self,
        py: Python<'py>,
        decoders: &Pool<Decoder<S>>,
        llrs: &Input<'py, S>,
        wanted: Option<Wanted>,
    ) -> PyResult<Found<'py>> {
        let (chain, width) = (&self.inner, self.inner.payload_len());
        let llrs = llrs.rows(chain.length())?;
        let mut payloads = Output::new(py, llrs.leading, &[width])?;
        let mut passed = Output::new(py, llrs.leading, &[])?;
        let mut rntis = Output::new(py, llrs.leading, &[])?;
        let pieces = Pieces::new(llrs.count(), chain.length() * self.list_size);
        let verdicts = pieces.of(passed.values()?, 1).zip(pieces.of(rntis.values()?, 1));
        let outputs = pieces.of(payloads.values()?, width).zip(verdicts);
        pieces.run(py, self.threads, outputs, |frames, (payloads, (passed, rntis))| {
            let frames = frames.zip(payloads.chunks_mut(width)).zip(passed.iter_mut().zip(rntis));
            let decode = |decoder: &mut Decoder<S>| {
                for ((frame, payload), (passed, rnti)) in frames {
                    let llrs = llrs.row(frame);
                    if let Some(wanted) = wanted {
                        let found =
                            decoder.search(chain, llrs, payload, wanted).map_err(invalid)?;
                        (*passed, *rnti) = (found.is_some(), found.unwrap_or(0));
                    } else {
                        *passed = decoder.decode_checked(chain, llrs, payload).map_err(invalid)?;
                    }
                }
                Ok(())
            };
            decoders.lend(|| self.decoder(), decode)
        })?;
        Ok((payloads, passed, rntis))
    }

    fn call<'py>(this: &Bound<'py, Self>) -> PyResult<Call<'py>> {
        let keywords = this.get().keywords.bind(this.py()).copy()?;
        for name in ["list_size", "adaptive", "threads"] {
            keywords.set_item(name, this.getattr(name)?)?;
        }
        Ok(Call { class: this.get_type(), keywords })
    }
}

#[pymethods]
impl Chain {
    /// A, the bits in a payload.
    #[getter]
    fn payload_len(&self) -> usize {
        self.inner.payload_len()
    }

    /// E, the rate-matched bits.
    #[getter]
    fn length(&self) -> usize {
        self.inner.length()
    }

    /// Encodes bits of the shape (..., payload_len) into uint8 of the shape (..., length).
    fn encode<'py>(&self, payloads: &Bound<'py, PyAny>) -> PyResult<Output<'py, u8>> {
        let (py, chain, width) = (payloads.py(), &self.inner, self.inner.length());
        let payloads = arrays::bits("payloads", payloads)?;
        let payloads = payloads.rows(chain.payload_len())?;
        let mut codewords = Output::new(py, payloads.leading, &[width])?;
        let pieces = Pieces::new(payloads.count(), width);
        pieces.run(py, self.threads, pieces.of(codewords.values()?, width), |frames, bits| {
            let mut frames = frames.zip(bits.chunks_mut(width));
            frames
                .try_for_each(|(frame, bits)| chain.encode(payloads.row(frame), bits))
                .map_err(invalid)
        })?;
        Ok(codewords)
    }

    /// Decodes LLRs of the shape (..., length) into uint8 payloads of the shape (..., payload_len).
    ///
    /// A positive LLR means bit 0, and any scale will do. A block that fails gives the best guess.
    fn decode<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Output<'py, u8>> {
        Ok(self.find(llrs, None)?.0)
    }

    /// As decode, but returns (payloads, passed), with a bool for each block.
    fn decode_checked<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
    ) -> PyResult<(Output<'py, u8>, Output<'py, bool>)> {
        self.find(llrs, None).map(|(payloads, passed, _)| (payloads, passed))
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        Self::call(this)?.repr()
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        Self::call(this)?.reduce()
    }
}
