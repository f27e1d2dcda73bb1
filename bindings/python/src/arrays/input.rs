//! Whatever NumPy can make an array of, as contiguous values of one type.

use crate::arguments::{invalid, keywords};

use numpy::{Element, PyArrayDyn, PyUntypedArray, prelude::*};
use pyo3::{
    basic::CompareOp::Ne,
    exceptions::PyTypeError,
    prelude::*,
    types::{PyList, PyTuple},
};
use std::ops::Range;

pub(super) type Array<'py> = Bound<'py, PyUntypedArray>;

/// An aligned array in C order. It is the caller's own if that was one already.
pub struct Input<'py, T: Element> {
    name: &'static str,
    /// A copy, since NumPy frees its own if another thread assigns to `shape`.
    shape: Vec<usize>,
    pub(super) array: Bound<'py, PyArrayDyn<T>>,
}

impl<'py, T: Element> Input<'py, T> {
    pub(super) fn new(name: &'static str, array: &Array<'py>) -> PyResult<Self> {
        let array: Bound<PyArrayDyn<T>> = match array.cast::<PyArrayDyn<T>>() {
            Ok(typed) if array.is_c_contiguous() && array.is_aligned() => typed.clone(),
            _ => {
                let py = array.py();
                let options = keywords!(py; dtype = T::get_dtype(py), order = "C");
                let copy = array.call_method("astype", (), Some(&options))?;
                copy.cast_into()?
            }
        };
        Ok(Self { name, shape: array.shape().to_vec(), array })
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    #[allow(unsafe_code, reason = "a tracked borrow takes as long as decoding a short frame")]
    pub fn values(&self) -> PyResult<&[T]> {
        // SAFETY: this crate never writes to an input. That no other thread does is the caller's
        // part, as in NumPy's own functions; a tracked borrow would not stop Python code either.
        Ok(unsafe { self.array.as_slice() }?)
    }

    /// The frames, if the last axis has `width` values.
    pub fn rows(&self, width: usize) -> PyResult<Rows<'_, T>> {
        match self.shape().split_last() {
            Some((&last, leading)) if last == width => {
                Ok(Rows { leading, values: self.values()?, width })
            }
            _ => {
                let (name, shape) = (self.name, PyTuple::new(self.array.py(), self.shape())?);
                let remedy = match *self.shape() {
                    [length] if length > width && length.is_multiple_of(width) => {
                        format!(", so for several frames use reshape(-1, {width})")
                    }
                    [first, _] if first == width => ", so transpose it".into(),
                    _ => String::new(),
                };
                Err(invalid(format!(
                    "{name} has the shape {shape}; its last axis must be {width} long{remedy}"
                )))
            }
        }
    }

    /// Rows to go with frames of the shape `leading`: one for each, or one for all.
    pub fn rows_beside(&self, leading: &[usize], width: usize) -> PyResult<Rows<'_, T>> {
        let rows = self.rows(width)?;
        if rows.leading.is_empty() || rows.leading == leading {
            return Ok(rows);
        }
        let (name, py) = (self.name, self.array.py());
        Err(invalid(format!(
            "{name} has the shape {}; use {}, or ({width},) for all frames",
            PyTuple::new(py, self.shape())?,
            PyTuple::new(py, [leading, &[width]].concat())?,
        )))
    }
}

/// Frames, back to back.
#[derive(Clone, Copy)]
pub struct Rows<'a, T> {
    /// The shape without its last axis.
    pub leading: &'a [usize],
    values: &'a [T],
    width: usize,
}

impl<'a, T> Rows<'a, T> {
    pub fn count(&self) -> usize {
        self.leading.iter().product()
    }

    /// A lone row stands for every frame.
    pub fn row(&self, frame: usize) -> &'a [T] {
        if self.leading.is_empty() { self.values } else { self.span(frame..frame + 1) }
    }

    pub fn all(&self) -> &'a [T] {
        self.values
    }

    pub fn span(&self, frames: Range<usize>) -> &'a [T] {
        &self.values[frames.start * self.width..frames.end * self.width]
    }
}

/// `value` as a masked array, if it is one or a list of them. `numpy.asarray` would drop the masks.
pub(super) fn masked<'py>(value: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    if value.cast_exact::<PyUntypedArray>().is_ok() {
        return Ok(None);
    }
    let module = value.py().import("numpy.ma")?;
    let class = module.getattr("MaskedArray")?;
    let mut has_mask = value.is_instance(&class)?;
    if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        for item in value.try_iter()? {
            let item = item?;
            has_mask |= item.is_instance_of::<PyUntypedArray>() && item.is_instance(&class)?;
        }
    }
    has_mask.then(|| module.call_method1("asarray", (value,))).transpose()
}

/// Values that are all 0 or 1, of any real type.
pub fn bits<'py>(name: &'static str, value: &Bound<'py, PyAny>) -> PyResult<Input<'py, u8>> {
    if let Some(masked) = masked(value)?
        && masked.getattr("mask")?.call_method0("any")?.is_truthy()?
    {
        return Err(invalid(format!(
            "{name} has masked values, and a bit cannot be erased; fill them"
        )));
    }
    let array = real_array(name, value)?;
    if array.dtype().itemsize() == 1 {
        let bytes = Input::<u8>::new(name, &array)?;
        if bytes.values()?.iter().fold(0, |all, byte| all | byte) <= 1 {
            return Ok(bytes);
        }
    }
    let others = array.rich_compare(0, Ne)?.bitand(array.rich_compare(1, Ne)?)?;
    if others.call_method0("any")?.is_truthy()? {
        let first = array.get_item(others)?.get_item(0)?;
        return Err(invalid(format!("{name} has the value {first}; pass bits, each 0 or 1")));
    }
    Input::new(name, &array)
}

/// A flat array of bits.
pub fn mask(name: &'static str, value: &Bound<'_, PyAny>) -> PyResult<Vec<bool>> {
    let bits = bits(name, value)?;
    check_flat(name, bits.shape())?;
    Ok(bits.values()?.iter().map(|&bit| bit == 1).collect())
}

/// A flat collection of whole numbers from 0 up. Floats count, as `numpy.loadtxt` gives them.
pub fn indices(name: &'static str, value: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
    let py = value.py();
    // A set or a generator is no sequence, so NumPy would take it for one object.
    let is_array = value.cast::<PyUntypedArray>().is_ok();
    let listed = if is_array { value.clone() } else { py.get_type::<PyList>().call1((value,))? };
    let array = real_array(name, &listed)?;
    check_flat(name, array.shape())?;
    if array.dtype().kind() == b'b' {
        return Err(PyTypeError::new_err(format!(
            "{name} is a mask; pass numpy.flatnonzero of it"
        )));
    }
    #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "checked first")]
    let index = |&value: &f64| {
        if (0.0..=f64::from(u32::MAX)).contains(&value) && value.fract() == 0.0 {
            Ok(value as usize)
        } else {
            Err(invalid(format!(
                "{name} has the value {value}; use whole numbers in range, from 0"
            )))
        }
    };
    Input::<f64>::new(name, &array)?.values()?.iter().map(index).collect()
}

/// One number, or a flat array of them.
pub fn reals(name: &'static str, value: &Bound<'_, PyAny>) -> PyResult<Vec<f64>> {
    let array = real_array(name, value)?;
    if array.ndim() > 0 {
        check_flat(name, array.shape())?;
    }
    Ok(Input::<f64>::new(name, &array)?.values()?.to_vec())
}

pub fn check_flat(name: &str, shape: &[usize]) -> PyResult<()> {
    match shape.len() {
        1 => Ok(()),
        axes => Err(invalid(format!("{name} has {axes} axes; pass a flat sequence"))),
    }
}

pub(super) fn real_array<'py>(name: &str, value: &Bound<'py, PyAny>) -> PyResult<Array<'py>> {
    let array = match value.cast_exact::<PyUntypedArray>() {
        Ok(array) => array.clone(),
        Err(_) => value.py().import("numpy")?.call_method1("asarray", (value,))?.cast_into()?,
    };
    let remedy = match array.dtype().kind() {
        b'f' | b'i' | b'u' | b'b' => return Ok(array),
        b'c' => "demodulate it to real numbers first",
        _ => "pass an array of real numbers",
    };
    Err(PyTypeError::new_err(format!("{name} has the dtype {}; {remedy}", array.dtype())))
}
