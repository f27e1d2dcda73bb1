//! Arrays of LLRs, and the warnings that need no code.

use super::input::{Array, Input, masked, real_array};
use crate::arguments::warn;
use numpy::{Element, prelude::*};
use polar_check::{Doubt, Wording, doubt_signs};
use pyo3::{exceptions::PyTypeError, prelude::*};

/// LLRs in the type that they are decoded in.
pub enum Llrs<'py> {
    F32(Input<'py, f32>),
    I8(Input<'py, i8>),
}

impl<'py> Llrs<'py> {
    /// What a decoder gets. Values of which none says bit 1 get a warning.
    pub fn new(llrs: &Bound<'py, PyAny>) -> PyResult<Self> {
        Ok(Self::checked(llrs, true)?.0)
    }

    /// The same, and whether they got a warning. `int8` stays that only if `has_i8`.
    pub fn checked(llrs: &Bound<'py, PyAny>, has_i8: bool) -> PyResult<(Self, bool)> {
        let array = numbers(llrs)?;
        if has_i8 && (array.dtype().kind(), array.dtype().itemsize()) == (b'i', 1) {
            doubted(&array).map(|(input, is_doubted)| (Self::I8(input), is_doubted))
        } else {
            doubted(&array).map(|(input, is_doubted)| (Self::F32(input), is_doubted))
        }
    }

    /// As [`Self::new`], for a decoder that has only floats.
    pub fn checked_floats(llrs: &Bound<'py, PyAny>) -> PyResult<Input<'py, f32>> {
        Ok(doubted(&numbers(llrs)?)?.0)
    }

    /// What a quantiser gets.
    pub fn floats(llrs: &Bound<'py, PyAny>) -> PyResult<Input<'py, f32>> {
        let array = numbers(llrs)?;
        doubt_unsigned(&array)?.map_or(Ok(()), |doubt| warn(llrs.py(), doubt))?;
        Input::new("llrs", &array)
    }
}

/// The values as `L`, and whether they got a warning.
fn doubted<'py, L: Element + Copy + Into<f32>>(
    array: &Array<'py>,
) -> PyResult<(Input<'py, L>, bool)> {
    let input = Input::new("llrs", array)?;
    let doubt = doubt_unsigned(array)?.or(doubt_signs(input.values()?, Wording::Python));
    Ok((input, doubt.map(|doubt| warn(array.py(), doubt)).transpose()?.is_some()))
}

const FROM_BITS: &str = "turn bits into LLRs with 1.0 - 2.0 * bits";

/// Numbers of any real type, with 0 for those under a mask. `False` and `True` could be meant as
/// bits or as signs.
fn numbers<'py>(llrs: &Bound<'py, PyAny>) -> PyResult<Array<'py>> {
    let array = match masked(llrs)? {
        Some(masked) => real_array("llrs", &masked.call_method1("filled", (0,))?)?,
        None => real_array("llrs", llrs)?,
    };
    if array.dtype().kind() == b'b' {
        return Err(PyTypeError::new_err(format!(
            "llrs has the dtype bool, which has no sign to say 0 or 1; {FROM_BITS}"
        )));
    }
    Ok(array)
}

/// Doubts unsigned values that are bits, or negative numbers that have wrapped around.
fn doubt_unsigned(array: &Array<'_>) -> PyResult<Option<Doubt>> {
    let dtype = array.dtype();
    if dtype.kind() != b'u' || array.is_empty() {
        return Ok(None);
    }
    let greatest = array.call_method0("max")?.extract::<u64>()?;
    Ok((greatest <= 1 || greatest >> (8 * dtype.itemsize() - 1) == 1).then(|| {
        Doubt::likely(format!(
            "llrs has the dtype {dtype}, so no value is negative and none says bit 1; {FROM_BITS}, \
             view raw signed bytes as int8, or subtract an offset in floats"
        ))
    }))
}
