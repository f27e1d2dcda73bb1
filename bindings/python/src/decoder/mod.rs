//! The class `Decoder`.

mod check;
mod engines;
mod fit;

use crate::{
    arguments::{Call, Reduced, algorithm, keywords, parse, refused, thread_count, whole},
    arrays::{self, Llrs, Output, Packing},
    code::Code,
};
use engines::{Engines, Job, Listed, Soft};
use polar_runtime::{Backend, DecoderSettings, Precision, Quantizer};
use polar_sim::Scale;
use pyo3::{IntoPyObjectExt, prelude::*, types::PyString};

/// Decodes frames of a code. A positive LLR means bit 0.
///
/// list_size: the paths to follow, 1, 2, 4, ... 256. The default, 1, is successive cancellation.
/// adaptive: use the list only on frames whose CRC fails without it.
/// scan: decode by soft cancellation with so many iterations, which decode_soft needs.
/// scale: decode in 8 bits, about three times as fast, after multiplying the LLRs by this. 4 suits
///     true LLRs. "auto" fits it to the frames so far, which it takes on one thread.
/// backend: the instruction set to use, if not the widest. It changes no result.
/// threads: how many threads share the frames of one call. It changes no result.
///
/// Without a scale, int8 LLRs are decoded in 8 bits, and all others in float32. Masked values are
/// erasures. Input that does not look like LLRs of the code gets a warning. Python threads may share
/// a decoder.
#[pyclass(frozen, module = "polar_fec")]
pub struct Decoder {
    /// The code.
    #[pyo3(get)]
    code: Py<Code>,
    /// The paths that it follows.
    #[pyo3(get)]
    list_size: usize,
    /// Whether the list is used only where the CRC fails without it.
    #[pyo3(get)]
    adaptive: bool,
    /// The iterations of soft cancellation, or None.
    #[pyo3(get)]
    scan: Option<usize>,
    /// How many threads share the frames of one call.
    #[pyo3(get)]
    threads: usize,
    settings: DecoderSettings,
    floats: Engines<f32>,
    bytes: Engines<i8>,
}

/// The bits, and the verdicts and the fits if they were asked for.
type Decoded<'py> = (Bound<'py, PyAny>, Option<Output<'py, bool>>, Option<Output<'py, f32>>);

impl Decoder {
    /// The LLRs, and a job that asks for nothing more. SCAN takes int8 at its value, in floats.
    fn input<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<(Llrs<'py>, Job<'py>)> {
        let (py, (llrs, is_doubted)) = (llrs.py(), Llrs::checked(llrs, self.scan.is_none())?);
        let job = Job {
            py,
            syndromes: None,
            codewords: false,
            packed: false,
            checked: false,
            is_doubted,
        };
        Ok((llrs, job))
    }

    fn run<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        (codewords, packing): (bool, Option<Packing>),
        (checked, fit): (bool, bool),
    ) -> PyResult<Decoded<'py>> {
        let syndromes = syndrome.map(|syndrome| arrays::bits("syndrome", syndrome)).transpose()?;
        let gives_words = codewords || syndromes.is_some();
        let packed = packing == Some(Packing::of(self.rust_code())) && !gives_words && !fit;
        let (llrs, job) = self.input(llrs)?;
        let job = Job { syndromes, codewords, packed, checked, ..job };
        let (bits, passed) = match &llrs {
            Llrs::F32(llrs) => self.floats.decode(self, llrs, &job)?,
            Llrs::I8(llrs) => self.bytes.decode(self, llrs, &job)?,
        };
        let bits = bits.into_pyobject(job.py)?;
        let fits = fit
            .then(|| fit::fits(self.code.bind(job.py), &llrs, &bits, gives_words))
            .transpose()?;
        match packing {
            Some(packing) if !packed => Ok((packing.pack(&bits)?, passed, fits)),
            _ => Ok((bits, passed, fits)),
        }
    }

    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let Self { code, list_size, adaptive, scan, threads, settings, .. } = self;
        let keywords = keywords!(py; code, list_size, adaptive, scan, threads);
        // Left out where they are the default, so that earlier releases can read the pickle.
        if settings.precision != Precision::AsGiven {
            keywords.set_item("scale", self.scale(py)?)?;
        }
        if settings.backend.is_some() {
            keywords.set_item("backend", self.backend())?;
        }
        Ok(Call { class: py.get_type::<Self>(), keywords })
    }
}

fn precision(scale: Option<&Bound<'_, PyAny>>) -> PyResult<Precision> {
    let Some(scale) = scale else { return Ok(Precision::AsGiven) };
    let scale = if scale.is_instance_of::<PyString>() {
        parse(&scale.str()?.to_cow()?)?
    } else {
        Scale::Fixed(scale.extract()?)
    };
    match scale {
        Scale::Fixed(scale) => Quantizer::new(scale).map(Precision::Scaled).map_err(refused),
        _ => Ok(Precision::Fitted),
    }
}

#[pymethods]
impl Decoder {
    #[new]
    #[pyo3(signature = (
        code, list_size=None, *, adaptive=false, scan=None, scale=None, backend=None, threads=1
    ))]
    fn new(
        py: Python<'_>,
        code: Py<Code>,
        #[pyo3(from_py_with = whole)] list_size: Option<usize>,
        adaptive: bool,
        #[pyo3(from_py_with = whole)] scan: Option<usize>,
        scale: Option<&Bound<'_, PyAny>>,
        backend: Option<&str>,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<Self> {
        let settings = DecoderSettings::new(algorithm(list_size, adaptive, scan)?)
            .precision(precision(scale)?)
            .backend(backend.map(parse).transpose()?);
        let ((floats, bytes), list_size) = (Default::default(), list_size.unwrap_or(1));
        let decoder = Self { code, list_size, adaptive, scan, threads, settings, floats, bytes };
        // Whatever the crates refuse is refused now, and not at the first frame.
        py.detach(|| decoder.floats.lend(&decoder, false, |_| Ok(())))?;
        Ok(decoder)
    }

    /// What LLRs are multiplied by to be decoded in 8 bits: a number, "auto" or None.
    #[getter]
    fn scale<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.settings.precision {
            Precision::Scaled(quantizer) => quantizer.scale().into_bound_py_any(py),
            precision => (precision == Precision::Fitted).then_some("auto").into_bound_py_any(py),
        }
    }

    /// The instruction set in use, such as "avx2".
    #[getter]
    fn backend(&self) -> String {
        self.settings.backend.unwrap_or_else(Backend::detect).to_string()
    }

    /// Decodes LLRs of the shape (..., length) into uint8 messages of the shape (..., message_len).
    ///
    /// A frame whose CRC fails gives the best guess; decode_checked tells which those are.
    ///
    /// syndrome: decode to the words that have this Code.syndrome, one for each frame or one for all.
    /// codewords: return the words as they were sent, (..., length), in place of their messages.
    /// packed: return eight bits a byte, each frame padded with zeros, in the order of packing:
    ///     "msb-first" or "lsb-first". The default is the first, unless the CRC is reflected.
    #[pyo3(signature = (llrs, *, syndrome=None, codewords=false, packed=false, packing=None))]
    fn decode<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        codewords: bool,
        packed: bool,
        packing: Option<&str>,
    ) -> PyResult<Bound<'py, PyAny>> {
        Ok(self
            .run(
                llrs,
                syndrome,
                (codewords, Packing::new(self.rust_code(), packed, packing)?),
                (false, false),
            )?
            .0)
    }

    /// As decode, but returns (bits, passed), with a bool for each frame: whether its CRC holds.
    ///
    /// Without a CRC every frame passes. With one, a frame that is all 0 or NaN fails.
    ///
    /// fit: return (bits, passed, fits). A fit is the cosine between a frame's LLRs and the signs of
    ///     its decoded word: 1 without noise, on any scale.
    #[pyo3(signature = (llrs, *, syndrome=None, codewords=false, packed=false, packing=None, fit=false))]
    fn decode_checked<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        codewords: bool,
        packed: bool,
        packing: Option<&str>,
        fit: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let packing = Packing::new(self.rust_code(), packed, packing)?;
        match self.run(llrs, syndrome, (codewords, packing), (true, fit))? {
            (bits, passed, None) => (bits, passed).into_bound_py_any(llrs.py()),
            with_fits => with_fits.into_bound_py_any(llrs.py()),
        }
    }

    /// The whole list of each frame, best first: (messages, metrics, passed).
    ///
    /// The shapes are (..., list_size, message_len) and twice (..., list_size). A metric is the sum
    /// of the magnitudes of the LLRs that the path contradicts, or inf where there is no path.
    fn decode_list<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Listed<'py>> {
        match self.input(llrs)? {
            (Llrs::F32(llrs), job) => self.floats.decode_list(self, &llrs, &job),
            (Llrs::I8(llrs), job) => self.bytes.decode_list(self, &llrs, &job),
        }
    }

    /// Soft output, from a decoder made with scan: (extrinsic, message_llrs, passed).
    ///
    /// extrinsic has the shape of llrs: what the code and the rest of the frame say of each bit.
    /// message_llrs is (..., message_len), and passed says whether its signs pass the CRC.
    fn decode_soft<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Soft<'py>> {
        match self.input(llrs)? {
            (Llrs::F32(llrs), job) => self.floats.decode_soft(self, &llrs, &job),
            (Llrs::I8(llrs), job) => self.bytes.decode_soft(self, &llrs, &job),
        }
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}
