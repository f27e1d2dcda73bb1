//! The class `Quantizer`.

use crate::{
    arguments::{Call, Reduced, keywords, refused},
    arrays::{Llrs, Output},
    work::Pieces,
};
use pyo3::prelude::*;

/// Turns LLRs into int8 ones, which decode faster: it scales, rounds and saturates at 127.
///
/// The default scale suits true LLRs and codes of rate 1/4 or more. For anything else use fit.
#[pyclass(frozen, eq, module = "polar_fec")]
#[derive(PartialEq)]
pub struct Quantizer(polar_runtime::Quantizer);

impl Quantizer {
    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        Ok(Call { class: py.get_type::<Self>(), keywords: keywords!(py; scale = self.scale()) })
    }
}

#[pymethods]
impl Quantizer {
    #[new]
    #[pyo3(signature = (scale=4.0))]
    fn new(scale: f32) -> PyResult<Self> {
        polar_runtime::Quantizer::new(scale).map(Self).map_err(refused)
    }

    /// The quantiser that suits LLRs like these, on whatever scale. Give it thousands or more.
    #[staticmethod]
    fn fit(llrs: &Bound<'_, PyAny>) -> PyResult<Self> {
        let input = Llrs::floats(llrs)?;
        let values = input.values()?;
        Ok(Self(llrs.py().detach(|| polar_runtime::Quantizer::fit(values))))
    }

    /// The factor applied before rounding.
    #[getter]
    fn scale(&self) -> f32 {
        self.0.scale()
    }

    /// The LLRs as int8, in the same shape. NaN becomes 0, an unknown bit.
    fn quantize<'py>(&self, llrs: &Bound<'py, PyAny>) -> PyResult<Output<'py, i8>> {
        let (py, input) = (llrs.py(), Llrs::floats(llrs)?);
        let (values, mut output) = (input.values()?, Output::new(py, input.shape(), &[])?);
        let pieces = Pieces::new(values.len(), 1);
        pieces.run(py, 1, pieces.of(output.values()?, 1), |range, quantized| {
            self.0.quantize(&values[range], quantized).map_err(refused)
        })?;
        Ok(output)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}
