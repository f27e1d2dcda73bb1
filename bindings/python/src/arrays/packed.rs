//! Eight bits a byte.

use super::input::{Input, real_array};
use crate::arguments::{invalid, keywords};
use polar_runtime::{Code, Crc};
use pyo3::{
    basic::CompareOp::Ne,
    prelude::*,
    types::{PyBytes, PyMemoryView},
};

/// The order of the bits in a byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    MsbFirst,
    LsbFirst,
}

impl Packing {
    /// The runtime's order: a reflected CRC is that of bytes sent lowest bit first.
    pub fn of(code: &Code) -> Self {
        if code.crc().is_some_and(Crc::is_reflected) { Self::LsbFirst } else { Self::MsbFirst }
    }

    /// What the keywords `packed` and `packing` ask for.
    pub fn new(code: &Code, packed: bool, packing: Option<&str>) -> PyResult<Option<Self>> {
        match (packed, packing) {
            (false, None) => Ok(None),
            (false, Some(_)) => {
                Err(invalid("packing applies only to packed bits; add packed=True"))
            }
            (true, None) => Ok(Some(Self::of(code))),
            (true, Some("msb-first")) => Ok(Some(Self::MsbFirst)),
            (true, Some("lsb-first")) => Ok(Some(Self::LsbFirst)),
            (true, Some(name)) => {
                Err(invalid(format!("unknown packing {name:?}; use msb-first or lsb-first")))
            }
        }
    }

    fn numpy_order(self) -> &'static str {
        if self == Self::MsbFirst { "big" } else { "little" }
    }

    /// Packs the last axis of `bits`, with zeros after the last bit.
    pub fn pack<'py>(self, bits: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let options = keywords!(bits.py(); axis = -1, bitorder = self.numpy_order());
        bits.py().import("numpy")?.call_method("packbits", (bits,), Some(&options))
    }

    /// Messages of `len` bits, from eight to a byte.
    pub fn unpack<'py>(self, value: &Bound<'py, PyAny>, len: usize) -> PyResult<Bound<'py, PyAny>> {
        let (py, name) = (value.py(), "packed messages");
        let is_bytes = value.is_instance_of::<PyBytes>();
        let array = real_array(
            name,
            &if is_bytes { PyMemoryView::from(value)?.into_any() } else { value.clone() },
        )?;
        let bytes = Input::<u8>::new(name, &array)?;
        bytes.rows(len.div_ceil(8))?;
        if array.rich_compare(&bytes.array, Ne)?.call_method0("any")?.is_truthy()? {
            return Err(invalid("packed messages must be bytes, each from 0 to 255"));
        }
        let options = keywords!(py; axis = -1, count = len, bitorder = self.numpy_order());
        py.import("numpy")?.call_method("unpackbits", (&bytes.array,), Some(&options))
    }
}
