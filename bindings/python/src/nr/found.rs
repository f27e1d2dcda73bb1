//! The results of decoding a chain's blocks.

use super::input::Rntis;
use crate::{arrays::Output, work::Pieces};
use numpy::Element;
use polar_nr::{Decoder, SoftBit};
use pyo3::{IntoPyObjectExt, prelude::*, types::PyTuple};

/// What became of the blocks of a call.
pub struct Found<'py> {
    pub payloads: Output<'py, u8>,
    passed: Output<'py, bool>,
    /// After a search.
    rntis: Option<Output<'py, u16>>,
    fits: Option<Output<'py, f32>>,
}

impl<'py> Found<'py> {
    pub fn new(
        py: Python<'py>,
        leading: &[usize],
        payload_len: usize,
        has_rntis: bool,
        has_fits: bool,
    ) -> PyResult<Self> {
        Ok(Self {
            payloads: Output::new(py, leading, &[payload_len])?,
            passed: Output::new(py, leading, &[])?,
            rntis: has_rntis.then(|| Output::new(py, leading, &[])).transpose()?,
            fits: has_fits.then(|| Output::new(py, leading, &[])).transpose()?,
        })
    }

    pub fn pieces(
        &mut self,
        pieces: Pieces,
        payload_len: usize,
    ) -> PyResult<impl Iterator<Item = Piece<'_>> + Send> {
        let mut rntis = pieces.of(values_if_any(&mut self.rntis)?, 1);
        let mut fits = pieces.of(values_if_any(&mut self.fits)?, 1);
        let outputs = pieces
            .of(self.payloads.values()?, payload_len)
            .zip(pieces.of(self.passed.values()?, 1));
        Ok(outputs.map(move |(payloads, passed)| Piece {
            payloads,
            passed,
            rntis: rntis.next().unwrap_or_default(),
            fits: fits.next().unwrap_or_default(),
        }))
    }

    pub fn into_tuple(self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let mut arrays =
            vec![self.payloads.into_bound_py_any(py)?, self.passed.into_bound_py_any(py)?];
        arrays.extend(self.rntis.map(|rntis| rntis.into_bound_py_any(py)).transpose()?);
        arrays.extend(self.fits.map(|fits| fits.into_bound_py_any(py)).transpose()?);
        PyTuple::new(py, arrays)
    }
}

fn values_if_any<'a, T: Element + Copy>(
    output: &'a mut Option<Output<'_, T>>,
) -> PyResult<&'a mut [T]> {
    output.as_mut().map_or(Ok(&mut []), Output::values)
}

/// One thread's part of a [`Found`]. What was not asked for is empty.
pub struct Piece<'a> {
    payloads: &'a mut [u8],
    passed: &'a mut [bool],
    rntis: &'a mut [u16],
    fits: &'a mut [f32],
}

impl Piece<'_> {
    pub fn fill<S: SoftBit>(
        self,
        decoder: &mut Decoder<S>,
        chain: &polar_nr::Chain,
        llrs: &[S],
        wanted: Option<&Rntis>,
    ) -> Result<(), polar_nr::Error> {
        let mut found = vec![None; self.rntis.len()];
        match wanted {
            Some(wanted) => decoder
                .search_batch(chain, llrs, self.payloads, &mut found, |rnti| wanted.accepts(rnti)),
            None => decoder.decode_batch_checked(chain, llrs, self.payloads, self.passed),
        }?;
        for ((found, passed), rnti) in found.iter().zip(self.passed).zip(self.rntis) {
            (*passed, *rnti) = (found.is_some(), found.unwrap_or(0));
        }
        let blocks = llrs.chunks(chain.length()).zip(self.payloads.chunks(chain.payload_len()));
        for (index, (fit, (llrs, payload))) in self.fits.iter_mut().zip(blocks).enumerate() {
            *fit = decoder.fit(chain, llrs, payload, found.get(index).copied().flatten())?;
        }
        Ok(())
    }
}
