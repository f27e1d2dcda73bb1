//! New arrays for results.

use numpy::{Element, PY_ARRAY_API, PyArrayDyn, prelude::*};
use pyo3::prelude::*;
use std::ffi::c_int;

/// A new array of zeros, in C order.
pub struct Output<'py, T: Element> {
    array: Bound<'py, PyArrayDyn<T>>,
}

impl<'py, T: Element + Copy> Output<'py, T> {
    /// One with a value of the shape `each` for every frame of the shape `leading`.
    #[allow(unsafe_code, reason = "PyArray::zeros panics where NumPy raises MemoryError")]
    pub fn new(py: Python<'py>, leading: &[usize], each: &[usize]) -> PyResult<Self> {
        let mut shape: Vec<_> = leading.iter().chain(each).map(|axis| axis.cast_signed()).collect();
        let (axes, dtype) = (c_int::try_from(shape.len())?, T::get_dtype(py).into_dtype_ptr());
        // SAFETY: `shape` has `axes` values, which NumPy checks. The call takes over `dtype`, and
        // returns a new array of that type, or null with an exception set.
        let array = unsafe {
            let array = PY_ARRAY_API.PyArray_Zeros(py, axes, shape.as_mut_ptr(), dtype, 0);
            Bound::from_owned_ptr_or_err(py, array)?.cast_into_unchecked::<PyArrayDyn<T>>()
        };
        Ok(Self { array })
    }

    #[allow(unsafe_code, reason = "a tracked borrow takes as long as decoding a short frame")]
    pub fn values(&mut self) -> PyResult<&mut [T]> {
        // SAFETY: nothing else refers to the array until `self` is given up to Python.
        Ok(unsafe { self.array.as_slice_mut() }?)
    }
}

impl<'py, T: Element> IntoPyObject<'py> for Output<'py, T> {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    /// With no axes it is a NumPy scalar, as NumPy's own results are.
    fn into_pyobject(self, _: Python<'py>) -> PyResult<Self::Output> {
        if self.array.ndim() == 0 { self.array.get_item(()) } else { Ok(self.array.into_any()) }
    }
}
