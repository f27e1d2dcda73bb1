//! The class `Decoder`.

mod baseline;
mod engines;

use crate::{
    arguments::{Call, Reduced, algorithm, invalid, keywords, thread_count, whole},
    arrays::{self, Llrs, Output},
    code::Code,
    work::Pool,
};
use engines::{Engines, Job, Listed, Soft};
use polar_runtime::ScanDecoder;
use polar_sim::Decoder as Algorithm;
use pyo3::prelude::*;

/// Decodes frames of a code. A positive LLR means bit 0.
///
/// list_size: the paths to follow, 1, 2, 4, ... 256. One is successive cancellation.
/// adaptive: use the list only on frames whose CRC fails without it.
/// scan: decode by soft cancellation with so many iterations, which decode_soft needs.
/// threads: how many threads share the frames of one call. It changes no result.
///
/// int8 LLRs are decoded in 8 bits, and all others in float32. Python threads may share a decoder.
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
    floats: Engines<f32>,
    bytes: Engines<i8>,
    scans: Pool<ScanDecoder>,
}

impl Decoder {
    fn llrs<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Llrs<'py>> {
        if self.scan.is_some() { Llrs::floats(llrs).map(Llrs::F32) } else { Llrs::new(llrs) }
    }

    /// The bits, and the verdicts if `checked`.
    fn run<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        codewords: bool,
        checked: bool,
    ) -> PyResult<(Output<'py, u8>, Option<Output<'py, bool>>)> {
        let syndromes = syndrome.map(|syndrome| arrays::bits("syndrome", syndrome)).transpose()?;
        let job = Job { py: llrs.py(), syndromes, codewords, checked };
        match self.llrs(llrs)? {
            Llrs::F32(llrs) => self.floats.decode(self, &llrs, &job),
            Llrs::I8(llrs) => self.bytes.decode(self, &llrs, &job),
        }
    }

    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let Self { code, list_size, adaptive, scan, threads, .. } = self;
        let keywords = keywords!(py; code, list_size, adaptive, scan, threads);
        Ok(Call { class: py.get_type::<Self>(), keywords })
    }
}

#[pymethods]
impl Decoder {
    #[new]
    #[pyo3(signature = (code, list_size=1, *, adaptive=false, scan=None, threads=1))]
    fn new(
        py: Python<'_>,
        code: Py<Code>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        #[pyo3(from_py_with = whole)] scan: Option<usize>,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<Self> {
        if matches!(algorithm(list_size, adaptive, scan)?, Algorithm::List { adaptive: true, .. })
            && code.get().code.crc().is_none()
        {
            return Err(invalid(
                "adaptive needs a CRC to tell when SC has failed; give the code one",
            ));
        }
        let (floats, bytes, scans) = Default::default();
        let decoder = Self { code, list_size, adaptive, scan, threads, floats, bytes, scans };
        // Whatever the crates refuse is refused now, and not at the first frame.
        py.detach(|| decoder.floats.lend(&decoder, |_| Ok(())))?;
        Ok(decoder)
    }

    /// Decodes LLRs of the shape (..., length) into uint8 messages of the shape (..., message_len).
    ///
    /// A frame whose CRC fails gives the best guess; decode_checked tells which those are.
    ///
    /// syndrome: decode to the words that have this Code.syndrome, one for each frame or one for all.
    /// codewords: return the words as they were sent, (..., length), in place of their messages.
    #[pyo3(signature = (llrs, *, syndrome=None, codewords=false))]
    fn decode<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        codewords: bool,
    ) -> PyResult<Output<'py, u8>> {
        Ok(self.run(llrs, syndrome, codewords, false)?.0)
    }

    /// As decode, but returns (bits, passed), with a bool for each frame: whether its CRC holds.
    ///
    /// Without a CRC every frame passes.
    #[pyo3(signature = (llrs, *, syndrome=None, codewords=false))]
    fn decode_checked<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        syndrome: Option<&Bound<'py, PyAny>>,
        codewords: bool,
    ) -> PyResult<(Output<'py, u8>, Option<Output<'py, bool>>)> {
        self.run(llrs, syndrome, codewords, true)
    }

    /// The whole list of each frame, best first: (messages, metrics, passed).
    ///
    /// The shapes are (..., list_size, message_len) and twice (..., list_size). A metric is the sum
    /// of the magnitudes of the LLRs that the path contradicts, or inf where there is no path.
    fn decode_list<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Listed<'py>> {
        if self.scan.is_some() {
            return Err(invalid("SCAN keeps no list; use Decoder(code, list_size=8)"));
        }
        match Llrs::new(llrs)? {
            Llrs::F32(input) => self.floats.decode_list(llrs.py(), self, &input),
            Llrs::I8(input) => self.bytes.decode_list(llrs.py(), self, &input),
        }
    }

    /// Soft output, from a decoder made with scan: (extrinsic, message_llrs, passed).
    ///
    /// extrinsic has the shape of llrs: what the code and the rest of the frame say of each bit.
    /// message_llrs is (..., message_len), and passed says whether its signs pass the CRC.
    fn decode_soft<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Soft<'py>> {
        let iterations = self
            .scan
            .ok_or_else(|| invalid("only SCAN has soft output; use Decoder(code, scan=1)"))?;
        engines::decode_soft(llrs.py(), self, iterations, &Llrs::floats(llrs)?)
    }

    /// For benches/overhead.py: the seconds that these frames take with no Python around them.
    fn _seconds_in_rust(&self, llrs: &Bound<'_, PyAny>, batch: bool) -> PyResult<f64> {
        match self.llrs(llrs)? {
            Llrs::F32(llrs) => {
                self.floats.lend(self, |rust| baseline::seconds(rust, llrs.values()?, batch))
            }
            Llrs::I8(llrs) => {
                self.bytes.lend(self, |rust| baseline::seconds(rust, llrs.values()?, batch))
            }
        }
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}
