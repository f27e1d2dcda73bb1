//! What all the chains share: the encoder and the decoder.

use super::{
    found::Found,
    input::{Rntis, Settings, soft_bits},
};
use crate::{
    arguments::{Call, Reduced, invalid},
    arrays::{self, Input, Llrs, Output},
    work::{Pieces, Pool},
};
use numpy::Element;
use polar_nr::{Decoder, Scrambling, SoftBit};
use pyo3::{
    IntoPyObjectExt,
    prelude::*,
    types::{PyDict, PyTuple},
};

/// A control channel of 5G NR, from payload bits to rate-matched bits and back (TS 38.212).
///
/// Make a Dci, Bch, Mib or Uci. Each takes these keywords for its decoder:
///
/// list_size: the paths to follow, 1, 2, 4, ... 256. The standard's error rates assume 8.
/// adaptive: use the list only on blocks that fail without it.
/// negate: a positive LLR means bit 1.
/// threads: how many threads share the blocks of one call. It changes no result.
#[pyclass(frozen, subclass, module = "polar_fec.nr")]
pub struct Chain {
    pub inner: polar_nr::Chain,
    pub settings: Settings,
    /// How many threads share the blocks of one call.
    #[pyo3(get)]
    threads: usize,
    /// What its subclass was called with, but for the decoder's keywords.
    keywords: Py<PyDict>,
    floats: Pool<Decoder<f32>>,
    bytes: Pool<Decoder<i8>>,
}

impl Chain {
    pub fn new(
        channel: impl Into<polar_nr::Chain>,
        keywords: Bound<'_, PyDict>,
        scrambling: Option<Scrambling>,
        (settings, threads): (Settings, usize),
    ) -> PyResult<PyClassInitializer<Self>> {
        let mut inner = channel.into();
        inner.set_scrambling(scrambling).map_err(invalid)?;
        // Keywords that are not in use stay out of the repr, and out of pickles.
        for (name, _) in keywords.copy()?.iter().filter(|(_, value)| value.is_none()) {
            keywords.del_item(name)?;
        }
        let (floats, bytes) = Default::default();
        let chain = Self { inner, settings, threads, keywords: keywords.unbind(), floats, bytes };
        chain.floats.lend(|| settings.decoder(), |_| Ok(()))?;
        Ok(chain.into())
    }

    /// Decodes for the RNTIs that are `wanted`, or else for the chain as it is.
    pub fn find<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        wanted: Option<&Rntis>,
        fit: bool,
    ) -> PyResult<Found<'py>> {
        match soft_bits(llrs, Some(self.inner.length()))? {
            Llrs::F32(input) => self.find_with(llrs.py(), &self.floats, &input, wanted, fit),
            Llrs::I8(input) => self.find_with(llrs.py(), &self.bytes, &input, wanted, fit),
        }
    }

    fn find_with<'py, S: SoftBit + Element>(
        &self,
        py: Python<'py>,
        decoders: &Pool<Decoder<S>>,
        llrs: &Input<'py, S>,
        wanted: Option<&Rntis>,
        fit: bool,
    ) -> PyResult<Found<'py>> {
        let (chain, width) = (&self.inner, self.inner.payload_len());
        let llrs = llrs.rows(chain.length())?;
        let mut found = Found::new(py, llrs.leading, width, wanted.is_some(), fit)?;
        let pieces = Pieces::new(llrs.count(), chain.length() * self.settings.list_size);
        pieces.run(py, self.threads, found.pieces(pieces, width)?, |frames, piece| {
            let decode = |decoder: &mut _| {
                piece.fill(decoder, chain, llrs.span(frames), wanted).map_err(invalid)
            };
            decoders.lend(|| self.settings.decoder(), decode)
        })?;
        Ok(found)
    }

    fn call<'py>(this: &Bound<'py, Self>) -> PyResult<Call<'py>> {
        let keywords = this.get().keywords.bind(this.py()).copy()?;
        for name in ["list_size", "adaptive", "threads"] {
            keywords.set_item(name, this.getattr(name)?)?;
        }
        let Settings { strict, negate, .. } = this.get().settings;
        for (name, _) in
            [("strict", strict), ("negate", negate)].into_iter().filter(|(_, is_on)| *is_on)
        {
            keywords.set_item(name, true)?;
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

    /// The paths that its decoder follows.
    #[getter]
    fn list_size(&self) -> usize {
        self.settings.list_size
    }

    /// Whether the list is used only on blocks that fail without it.
    #[getter]
    fn adaptive(&self) -> bool {
        self.settings.adaptive
    }

    /// Encodes bits of the shape (..., payload_len) into uint8 of the shape (..., length).
    ///
    /// With modulation="qpsk" it gives complex64 symbols of unit energy, half as many.
    #[pyo3(signature = (payloads, *, modulation=None))]
    fn encode<'py>(
        &self,
        payloads: &Bound<'py, PyAny>,
        modulation: Option<&str>,
    ) -> PyResult<Bound<'py, PyAny>> {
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
        match modulation {
            None => codewords.into_bound_py_any(py),
            Some("qpsk") if width.is_multiple_of(2) => {
                let mut symbols = Output::<f32>::new(py, payloads.leading, &[width])?;
                polar_nr::qpsk(codewords.values()?, symbols.values()?.as_chunks_mut().0)
                    .map_err(invalid)?;
                symbols.into_bound_py_any(py)?.call_method1("view", ("complex64",))
            }
            Some("qpsk") => Err(invalid(format!(
                "QPSK takes bits in pairs, and length is {width}; use an even one"
            ))),
            Some(other) => {
                Err(invalid(format!("modulation is {other:?}; use \"qpsk\", or None for bits")))
            }
        }
    }

    /// Decodes LLRs of the shape (..., length) into uint8 payloads of the shape (..., payload_len).
    ///
    /// A positive LLR means bit 0, and any scale will do. Complex values are QPSK symbols, whose
    /// real part carries the first bit. A block that fails gives the best guess.
    fn decode<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Output<'py, u8>> {
        Ok(self.find(llrs, None, false)?.payloads)
    }

    /// As decode, but returns (payloads, passed), with a bool for each block.
    ///
    /// With fit=True it returns (payloads, passed, fits): how well each payload, encoded again,
    /// agrees with its LLRs. That is 1 without noise; fit_threshold says what noise can reach.
    #[pyo3(signature = (llrs, *, fit=false))]
    fn decode_checked<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        fit: bool,
    ) -> PyResult<Bound<'py, PyTuple>> {
        self.find(llrs, None, fit)?.into_tuple(llrs.py())
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        Self::call(this)?.repr()
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        Self::call(this)?.reduce()
    }
}
