//! What a Rust program would do, so that a benchmark can race both in one process.

use crate::arguments::refused;
use polar_runtime::{Decode, Error, Llr};
use pyo3::PyResult;
use std::{hint::black_box, time::Instant};

/// The time of one batch, or of a call for each frame, into memory that is already there.
pub fn seconds<L: Llr>(decoder: &mut dyn Decode<L>, llrs: &[L], batch: bool) -> PyResult<f64> {
    let (n, k) = (decoder.n(), decoder.k());
    let mut messages = black_box(vec![1; if batch { llrs.len() / n * k } else { k }]);
    let start = Instant::now();
    for frames in llrs.chunks(if batch { llrs.len().max(1) } else { n }) {
        let result = if batch {
            decoder.decode_batch(frames, &mut messages)
        } else {
            decoder.decode(frames, &mut messages)
        };
        if !matches!(result, Err(Error::Crc { .. })) {
            result.map_err(refused)?;
        }
    }
    Ok(start.elapsed().as_secs_f64())
}
