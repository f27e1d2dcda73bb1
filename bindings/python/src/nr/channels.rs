//! The four channels.

#![allow(clippy::too_many_arguments, reason = "they are Python's keywords")]

use super::{
    chain::Chain,
    input::{Rntis, Settings, as_rnti, scrambling},
};
use crate::arguments::{invalid, keywords, thread_count, whole};
use pyo3::{prelude::*, types::PyTuple};

/// Downlink control information on the PDCCH: 1 to 140 bits, whose CRC is masked by rnti.
///
/// Aggregation level L gives a length of 108 L. With n_id it is scrambled, also by n_rnti (0 if
/// left out). With strict, a block passes only for its likeliest RNTI. Chain has the other keywords
/// and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Dci {
    /// The RNTI that encode and decode use.
    #[pyo3(get)]
    rnti: u16,
}

#[pymethods]
impl Dci {
    #[new]
    #[pyo3(signature = (payload_len, length, rnti=0, *, n_id=None, n_rnti=None, list_size=8, adaptive=false, strict=false, negate=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] payload_len: usize,
        #[pyo3(from_py_with = whole)] length: usize,
        #[pyo3(from_py_with = whole)] rnti: usize,
        #[pyo3(from_py_with = whole)] n_id: Option<u16>,
        #[pyo3(from_py_with = whole)] n_rnti: Option<u16>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        strict: bool,
        negate: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let rnti = as_rnti(rnti)?;
        let dci = polar_nr::Dci::new(payload_len, length).map_err(invalid)?.with_rnti(rnti);
        let keywords = keywords!(py; payload_len, length, rnti, n_id, n_rnti);
        let settings = Settings { list_size, adaptive, strict, negate };
        let chain =
            Chain::new(dci, keywords, scrambling(n_id, n_rnti, None)?, (settings, threads))?;
        Ok(chain.add_subclass(Self { rnti }))
    }

    /// Decodes for any of rntis, or for any RNTI at all, in one pass: (payloads, passed, rntis).
    ///
    /// A block's RNTI is 0 where it failed. Each RNTI that is sought adds to the false alarms: with
    /// all of them, a list of 8 passes noise 3% of the time.
    /// With fit=True, the fits follow as a fourth array.
    ///
    /// LLRs of the wrong sign can pass with the right payload, for the RNTI whose lowest bit is
    /// inverted. Check the sign on a block for an RNTI that you know.
    #[pyo3(signature = (llrs, rntis=None, *, fit=false))]
    fn search<'py>(
        this: &Bound<'py, Self>,
        llrs: &Bound<'py, PyAny>,
        rntis: Option<&Bound<'py, PyAny>>,
        fit: bool,
    ) -> PyResult<Bound<'py, PyTuple>> {
        this.as_super().get().find(llrs, Some(&Rntis::new(rntis)?), fit)?.into_tuple(this.py())
    }
}

/// The broadcast channel from its CRC on: 32 bits, already interleaved and scrambled, in 864.
///
/// Mib adds those two steps. With n_id, the cell id, the 864 bits are scrambled for the SS/PBCH
/// block of index ssb (0 if left out). Chain has the other keywords and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Bch;

#[pymethods]
impl Bch {
    #[new]
    #[pyo3(signature = (*, n_id=None, ssb=None, list_size=8, adaptive=false, negate=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] n_id: Option<u16>,
        #[pyo3(from_py_with = whole)] ssb: Option<u8>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        negate: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let settings = Settings { list_size, adaptive, strict: false, negate };
        let (keywords, scrambling) = (keywords!(py; n_id, ssb), scrambling(n_id, None, ssb)?);
        Ok(Chain::new(polar_nr::Bch::new(), keywords, scrambling, (settings, threads))?
            .add_subclass(Self))
    }
}

/// The whole broadcast channel of a cell: the 32 bits of a MibPayload in 864.
///
/// cell_id is 0 to 1007, and l_max is 4, 8 or 64. With ssb, the index of an SS/PBCH block, the 864
/// bits are scrambled for it. Chain has the other keywords and the methods.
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
    #[pyo3(signature = (cell_id, l_max, *, ssb=None, list_size=8, adaptive=false, negate=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] cell_id: u16,
        #[pyo3(from_py_with = whole)] l_max: usize,
        #[pyo3(from_py_with = whole)] ssb: Option<u8>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        negate: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let mib = polar_nr::Mib::new(cell_id, l_max).map_err(invalid)?;
        let settings = Settings { list_size, adaptive, strict: false, negate };
        let scrambling = scrambling(ssb.map(|_| cell_id), None, ssb)?;
        let chain =
            Chain::new(mib, keywords!(py; cell_id, l_max, ssb), scrambling, (settings, threads))?;
        Ok(chain.add_subclass(Self { cell_id, l_max }))
    }
}

/// Uplink control information: 1 to 1706 bits, by a block code up to 11 and a polar code above.
///
/// qm, the bits of a symbol, matters only for 1 or 2. With n_id and n_rnti (0 if left out) it is
/// scrambled as PUCCH formats 2 to 4 are. Chain has the other keywords and the methods.
#[pyclass(frozen, extends = Chain, module = "polar_fec.nr")]
pub struct Uci {
    /// The modulation order.
    #[pyo3(get)]
    qm: usize,
}

#[pymethods]
impl Uci {
    #[new]
    #[pyo3(signature = (payload_len, length, qm=2, *, n_id=None, n_rnti=None, list_size=8, adaptive=false, negate=false, threads=1))]
    fn new(
        py: Python<'_>,
        #[pyo3(from_py_with = whole)] payload_len: usize,
        #[pyo3(from_py_with = whole)] length: usize,
        #[pyo3(from_py_with = whole)] qm: usize,
        #[pyo3(from_py_with = whole)] n_id: Option<u16>,
        #[pyo3(from_py_with = whole)] n_rnti: Option<u16>,
        #[pyo3(from_py_with = whole)] list_size: usize,
        adaptive: bool,
        negate: bool,
        #[pyo3(from_py_with = thread_count)] threads: usize,
    ) -> PyResult<PyClassInitializer<Self>> {
        let uci = polar_nr::Uci::new(payload_len, length).and_then(|uci| uci.with_qm(qm));
        let keywords = keywords!(py; payload_len, length, qm, n_id, n_rnti);
        let settings = Settings { list_size, adaptive, strict: false, negate };
        let scrambling = scrambling(n_id, n_rnti, None)?;
        let chain = Chain::new(uci.map_err(invalid)?, keywords, scrambling, (settings, threads))?;
        Ok(chain.add_subclass(Self { qm }))
    }
}
