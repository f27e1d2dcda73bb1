//! The arguments that the chains and the blind search share.

use crate::{
    arguments::{at_most, invalid, keywords, whole},
    arrays::{self, Llrs},
};
use numpy::{PyUntypedArray, prelude::*};
use polar_nr::{Decoder, Scrambling, SoftBit};
use pyo3::prelude::*;

/// The settings of a decoder.
#[derive(Clone, Copy)]
pub struct Settings {
    pub list_size: usize,
    pub adaptive: bool,
    pub strict: bool,
    pub negate: bool,
}

impl Settings {
    pub fn decoder<S: SoftBit>(self) -> PyResult<Decoder<S>> {
        let decoder = Decoder::new(self.list_size).map_err(invalid)?;
        Ok(decoder.adaptive(self.adaptive).strict(self.strict).negate(self.negate))
    }
}

pub fn as_rnti(value: usize) -> PyResult<u16> {
    at_most("an RNTI", value, u16::MAX.into())
}

/// The RNTIs that a search accepts: all, or those of a sorted list.
pub struct Rntis(Option<Vec<u16>>);

impl Rntis {
    /// From `None`, one RNTI, or a collection of them.
    pub fn new(rntis: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let Some(rntis) = rntis else { return Ok(Self(None)) };
        let values = match rntis.try_iter() {
            Ok(_) => arrays::indices("rntis", rntis)?,
            Err(_) => vec![whole(rntis)?],
        };
        let mut rntis = values.into_iter().map(as_rnti).collect::<PyResult<Vec<_>>>()?;
        rntis.sort_unstable();
        Ok(Self(Some(rntis)))
    }

    pub fn accepts(&self, rnti: u16) -> bool {
        self.0.as_ref().is_none_or(|rntis| rntis.binary_search(&rnti).is_ok())
    }
}

/// Nothing is scrambled without `n_id`.
pub fn scrambling(
    n_id: Option<u16>,
    n_rnti: Option<u16>,
    ssb: Option<u8>,
) -> PyResult<Option<Scrambling>> {
    if n_id.is_none() && (n_rnti.is_some() || ssb.is_some()) {
        return Err(invalid(
            "scrambling needs its identity; give n_id, which is often the cell id",
        ));
    }
    Ok(n_id.map(|n_id| Scrambling { n_id, n_rnti: n_rnti.unwrap_or(0), ssb: ssb.unwrap_or(0) }))
}

/// LLRs, or QPSK symbols as the LLRs of their bits. `length` is the number of bits, if it is known.
pub fn soft_bits<'py>(llrs: &Bound<'py, PyAny>, length: Option<usize>) -> PyResult<Llrs<'py>> {
    let py = llrs.py();
    let array = match llrs.cast::<PyUntypedArray>() {
        Ok(array) => array.clone(),
        Err(_) => py.import("numpy")?.call_method1("asarray", (llrs,))?.cast_into()?,
    };
    if array.dtype().kind() != b'c' {
        return Llrs::new(llrs);
    }
    let symbols = array.shape().last().copied().unwrap_or(1);
    if let Some(length) = length.filter(|&length| length != 2 * symbols) {
        return Err(invalid(format!(
            "got {symbols} QPSK symbols a block, which carry {} bits; pass those of {length} bits",
            2 * symbols
        )));
    }
    let options = keywords!(py; dtype = "complex64");
    // Masked symbols are erasures.
    let array = py.import("numpy.ma")?.call_method1("filled", (array, 0))?;
    let symbols = py.import("numpy")?.call_method("ascontiguousarray", (array,), Some(&options))?;
    Llrs::new(&symbols.call_method1("view", ("float32",))?)
}
