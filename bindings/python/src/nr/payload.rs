//! The class `MibPayload`.

use crate::{
    arguments::{Call, Reduced, at_most, invalid, keywords, whole},
    arrays,
};
use numpy::PyArray1;
use pyo3::prelude::*;

/// The fields in the 32 bits of a Mib.
#[pyclass(frozen, eq, hash, module = "polar_fec.nr")]
#[derive(PartialEq, Hash)]
pub struct MibPayload(polar_nr::MibPayload);

impl MibPayload {
    fn call<'py>(&self, py: Python<'py>) -> PyResult<Call<'py>> {
        let polar_nr::MibPayload { message, frame_number, half_frame, ssb_bits } = self.0;
        let keywords = keywords!(py; message, frame_number, half_frame, ssb_bits);
        Ok(Call { class: py.get_type::<Self>(), keywords })
    }
}

#[pymethods]
impl MibPayload {
    #[new]
    #[pyo3(signature = (message, frame_number=0, half_frame=false, ssb_bits=0))]
    fn new(
        message: &[u8],
        #[pyo3(from_py_with = whole)] frame_number: usize,
        half_frame: bool,
        #[pyo3(from_py_with = whole)] ssb_bits: usize,
    ) -> PyResult<Self> {
        let wrong_length = |_| invalid(format!("message has {} bytes; pass 3", message.len()));
        Ok(Self(polar_nr::MibPayload {
            message: message.try_into().map_err(wrong_length)?,
            frame_number: at_most("frame_number", frame_number, 1023)?,
            half_frame,
            ssb_bits: at_most("ssb_bits", ssb_bits, 7)?,
        }))
    }

    /// The fields of one decoded payload.
    #[staticmethod]
    fn from_bits(bits: &Bound<'_, PyAny>) -> PyResult<Self> {
        let bits = arrays::bits("bits", bits)?;
        let bits = bits.values()?;
        let wrong_length = |_| invalid(format!("got {} bits; pass one payload of 32", bits.len()));
        Ok(Self(polar_nr::MibPayload::from_bits(bits.try_into().map_err(wrong_length)?)))
    }

    /// The 32 bits that Mib.encode takes.
    fn to_bits<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u8>> {
        PyArray1::from_slice(py, &self.0.to_bits())
    }

    /// The three bytes of the BCCH-BCH message.
    #[getter]
    fn message(&self) -> [u8; 3] {
        self.0.message
    }

    /// The system frame number. Its six high bits are read from the message, and never written to it.
    #[getter]
    fn frame_number(&self) -> u16 {
        self.0.frame_number
    }

    /// Whether the block is in the second half of its frame.
    #[getter]
    fn half_frame(&self) -> bool {
        self.0.half_frame
    }

    /// With l_max = 64, bits 5 to 3 of the block's index; otherwise the top bit of k_SSB, times 4.
    #[getter]
    fn ssb_bits(&self) -> u8 {
        self.0.ssb_bits
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        self.call(py)?.repr()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Reduced<'py>> {
        self.call(py)?.reduce()
    }
}
