//! The four channels.

use super::chain::{Chain, Found};
use crate::{
    arguments::{at_most, invalid, keywords, thread_count, whole},
    arrays,
};
use pyo3::{prelude::*, types::PyDict};

fn as_rnti(value: usize) -> PyResult<u16> {
    at_most("an RNTI", value, u16::MAX.into())
}

/// Downlink control information on the PDCCH: 1 to 140 bits, whose CRC is masked by rnti.
///
/// Aggregation level L gives a length of 108 L. Chain has the other keywords and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Dci {
    /// The RNTI that encode and decode use.
    #[pyo3(get)]
    rnti: u16,
}

#[pymethods]
impl Dci {
    #[new]
    #[pyo3(signature = (payload_len, length, rnti=0, *, list_size=8, adaptive=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] payload_len: usize,
        #[pyo3(from_py_with = whole)] length: usize,
        #[pyo3(from_py_with = whole)] rnti: usize,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let rnti = as_rnti(rnti)?;
        let dci = polar_nr::Dci::new(payload_len, length).map_err(invalid)?.with_rnti(rnti);
        let keywords = keywords!(py; payload_len, length, rnti);
        Ok(Chain::new(dci, keywords, (list_size, adaptive, threads))?.add_subclass(Self { rnti }))
    }

    /// Decodes for any of rntis, or for any RNTI at all, in one pass: (payloads, passed, rntis).
    ///
    /// A block's RNTI is 0 where it failed. Each RNTI that is sought adds to the false alarms: with
    /// all of them, a list of 8 passes noise 3% of the time.
    #[pyo3(signature = (llrs, rntis=None))]
    fn search<'py>(
        this: &Bound<'py, Self>,
        llrs: &Bound<'py, PyAny>,
        rntis: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Found<'py>> {
        let chain = this.as_super().get();
        let Some(rntis) = rntis else { return chain.find(llrs, Some(&|_| true)) };
        let rntis = arrays::indices("rntis", rntis)?.into_iter().map(as_rnti);
        let mut rntis = rntis.collect::<PyResult<Vec<_>>>()?;
        rntis.sort_unstable();
        chain.find(llrs, Some(&|rnti| rntis.binary_search(&rnti).is_ok()))
    }
}

/// The broadcast channel from its CRC on: 32 bits, already interleaved and scrambled, in 864.
///
/// Mib adds those two steps. Chain has the keywords and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Bch;

#[pymethods]
impl Bch {
    #[new]
    #[pyo3(signature = (*, list_size=8, adaptive=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let receiver = (list_size, adaptive, threads);
        Ok(Chain::new(polar_nr::Bch::new(), PyDict::new(py), receiver)?.add_subclass(Self))
    }
}

/// The whole broadcast channel of a cell: the 32 bits of a MibPayload in 864.
///
/// cell_id is 0 to 1007, and l_max is 4, 8 or 64. Chain has the other keywords and the methods.
#[pyclass(frozen, get_all, extends = Chain, module = "polar_fec.nr")]
pub struct Mib {
    /// The physical cell identity.
    cell_id: u16,
    /// The most SS/PBCH blocks in a half frame.
    l_max: usize,
}

#[pymethods]
impl Mib {
    #[new]
    #[pyo3(signature = (cell_id, l_max, *, list_size=8, adaptive=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] cell_id: u16,
        #[pyo3(from_py_with = whole)] l_max: usize,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let mib = polar_nr::Mib::new(cell_id, l_max).map_err(invalid)?;
        let chain = Chain::new(mib, keywords!(py; cell_id, l_max), (list_size, adaptive, threads))?;
        Ok(chain.add_subclass(Self { cell_id, l_max }))
    }
}

/// Uplink control information: 1 to 1706 bits, by a block code up to 11 and a polar code above.
///
/// qm, the bits of a symbol, matters only for 1 or 2. Chain has the other keywords and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Uci {
    /// The modulation order.
    #[pyo3(get)]
    qm: usize,
}

#[pymethods]
impl Uci {
    #[new]
    #[pyo3(signature = (payload_len, length, qm=2, *, list_size=8, adaptive=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] payload_len: usize,
        #[pyo3(from_py_with = whole)] length: usize,
        #[pyo3(from_py_with = whole)] qm: usize,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let uci = polar_nr::Uci::new(payload_len, length).and_then(|uci| uci.with_qm(qm));
        let keywords = keywords!(py; payload_len, length, qm);
        let chain = Chain::new(uci.map_err(invalid)?, keywords, (list_size, adaptive, threads))?;
        Ok(chain.add_subclass(Self { qm }))
    }
}
