//! The class `BlindSearch`, and the threshold for its fits.

use super::input::{Rntis, Settings, scrambling, soft_bits};
use crate::{
    arguments::{Call, Reduced, invalid, keywords, whole},
    arrays::{Input, Llrs},
    work::{Pool, guarded},
};
use numpy::{Element, PyArray1};
use polar_nr::{Candidate, ChainCache, Decoder, Grant, Scrambling, SoftBit};
use pyo3::{exceptions::PyTypeError, prelude::*};

/// The blind search of the PDCCH. Its keywords are those of Dci.
#[pyclass(frozen, module = "polar_fec.nr")]
pub struct BlindSearch {
    settings: Settings,
    floats: Pool<(Decoder<f32>, ChainCache)>,
    bytes: Pool<(Decoder<i8>, ChainCache)>,
}

fn candidate(item: &Bound<'_, PyAny>) -> PyResult<Candidate> {
    let fields: Option<Vec<_>> = item.try_iter().ok().map(Iterator::collect);
    let Some([first_cce, level, payload_len]) = fields.and_then(|it| <[_; 3]>::try_from(it).ok())
    else {
        return Err(PyTypeError::new_err(format!(
            "a candidate is {item}; pass a sequence of (first_cce, level, payload_len)"
        )));
    };
    let field = |field: PyResult<Bound<'_, PyAny>>| whole(&field?);
    Ok(Candidate {
        first_cce: field(first_cce)?,
        level: field(level)?,
        payload_len: field(payload_len)?,
    })
}

impl BlindSearch {
    fn search<S: SoftBit + Element>(
        &self,
        py: Python<'_>,
        receivers: &Pool<(Decoder<S>, ChainCache)>,
        llrs: &Input<'_, S>,
        (candidates, scrambling, rntis): (&[Candidate], Option<Scrambling>, &Rntis),
    ) -> PyResult<Vec<Grant>> {
        let axes = llrs.shape().len();
        if axes != 1 {
            return Err(invalid(format!("llrs has {axes} axes; pass one slot, as a flat array")));
        }
        let (llrs, mut grants) = (llrs.values()?, Vec::new());
        let make = || Ok((self.settings.decoder()?, ChainCache::new()));
        let search = |(decoder, chains): &mut (Decoder<S>, ChainCache)| {
            let is_wanted = |rnti| rntis.accepts(rnti);
            decoder
                .blind_search(chains, llrs, candidates, scrambling, is_wanted, &mut grants)
                .map_err(invalid)
        };
        py.detach(|| guarded(|| receivers.lend(make, search)))?;
        Ok(grants)
    }

    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let Settings { list_size, adaptive, strict, negate } = self.settings;
        let keywords = keywords!(py; list_size, adaptive, strict, negate);
        Ok(Call { class: py.get_type::<Self>(), keywords })
    }
}

#[pymethods]
impl BlindSearch {
    #[new]
    #[pyo3(signature = (*, list_size=8, adaptive=false, strict=false, negate=false))]
    fn new(
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        strict: bool,
        negate: bool,
    ) -> PyResult<Self> {
        let settings = Settings { list_size, adaptive, strict, negate };
        settings.decoder::<i8>()?;
        Ok(Self { settings, floats: Pool::default(), bytes: Pool::default() })
    }

    /// Tries the candidates of a search space, and returns a list of Grant by rising first CCE.
    ///
    /// llrs: the CCEs of one slot in order, each as 108 LLRs or as 54 complex QPSK symbols.
    /// candidates: a sequence of (first_cce, level, payload_len).
    /// rntis: the RNTIs to accept; any, if it is None.
    /// n_id, n_rnti: the scrambling, as for Dci.
    ///
    /// Of two overlapping grants it drops the one whose fit noise is likelier to reach, if they are
    /// the same, if they start at the same CCE, or if it lies within the other, whose word fits its
    /// LLRs at least half as well.
    #[pyo3(signature = (llrs, candidates, rntis=None, *, n_id=None, n_rnti=None))]
    fn run<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        candidates: &Bound<'py, PyAny>,
        rntis: Option<&Bound<'py, PyAny>>,
        #[pyo3(from_py_with = whole)] n_id: Option<u16>,
        #[pyo3(from_py_with = whole)] n_rnti: Option<u16>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let py = llrs.py();
        let candidates = candidates.try_iter()?.map(|item| candidate(&item?));
        let candidates = candidates.collect::<PyResult<Vec<_>>>()?;
        let space = (&candidates[..], scrambling(n_id, n_rnti, None)?, &Rntis::new(rntis)?);
        let grants = match soft_bits(llrs, None)? {
            Llrs::F32(input) => self.search(py, &self.floats, &input, space),
            Llrs::I8(input) => self.search(py, &self.bytes, &input, space),
        }?;
        let class = py.import("polar_fec.nr")?.getattr("Grant")?;
        let to_python = |grant: &Grant| {
            let (Candidate { first_cce, level, .. }, payload) = (grant.candidate, grant.payload());
            class.call1((
                grant.rnti,
                first_cce,
                level,
                grant.fit,
                PyArray1::from_slice(py, payload),
            ))
        };
        grants.iter().map(to_python).collect()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}

/// The fit that Gaussian noise exceeds with a probability of at most false_alarm_rate.
///
/// It is for a block of payload_len bits sent as length. For DCI, rntis is the number of RNTIs that
/// are sought: 65536 for any.
#[pyfunction]
#[pyo3(signature = (payload_len, length, false_alarm_rate, *, rntis=1))]
pub fn fit_threshold(
    #[pyo3(from_py_with = whole)] payload_len: usize,
    #[pyo3(from_py_with = whole)] length: usize,
    false_alarm_rate: f64,
    #[pyo3(from_py_with = whole)] rntis: usize,
) -> PyResult<f32> {
    polar_nr::fit_threshold(payload_len, length, rntis, false_alarm_rate).map_err(invalid)
}
