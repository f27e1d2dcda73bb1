//! The fits of decoded frames.

use crate::{
    arguments::refused,
    arrays::{self, Input, Llrs, Output},
    code::Code,
    work::Pieces,
};
use numpy::Element;
use pyo3::prelude::*;

/// The fit of each frame with its `bits`, which are a message unless they `are_words`.
pub fn fits<'py>(
    code: &Bound<'py, Code>,
    llrs: &Llrs<'py>,
    bits: &Bound<'py, PyAny>,
    are_words: bool,
) -> PyResult<Output<'py, f32>> {
    let words = if are_words { bits.clone() } else { code.call_method1("encode", (bits,))? };
    let (words, length) = (arrays::bits("words", &words)?, code.get().code.length());
    match llrs {
        Llrs::F32(llrs) => of_words(code.py(), llrs, &words, length),
        Llrs::I8(llrs) => of_words(code.py(), llrs, &words, length),
    }
}

fn of_words<'py, L: Element + Copy + Into<f32>>(
    py: Python<'py>,
    llrs: &Input<'py, L>,
    words: &Input<'py, u8>,
    length: usize,
) -> PyResult<Output<'py, f32>> {
    let (llrs, words) = (llrs.rows(length)?, words.rows(length)?);
    let (mut fits, pieces) =
        (Output::new(py, llrs.leading, &[])?, Pieces::new(llrs.count(), length));
    pieces.run(py, 1, pieces.of(fits.values()?, 1), |frames, fits| {
        frames.zip(fits).try_for_each(|(frame, fit)| {
            *fit = polar_runtime::fit(llrs.row(frame), words.row(frame)).map_err(refused)?;
            Ok(())
        })
    })?;
    Ok(fits)
}
