//! The simulator's CSV: one row a point, each with all that is needed to continue it.
//!
//! A version covers the columns' meaning and the random frames that a seed stands for. Versions 2
//! and 3 each add columns, and are written only if a row needs them.

mod cells;
mod read;
mod write;

use crate::error::{Error, Result};
use crate::setup::{Point, Setup};
pub use read::Results;
pub use write::to_csv;

/// Checks that every saved point belongs to one of the curves asked for.
///
/// # Errors
///
/// The first way in which one does not.
pub fn check_resumable(saved: &[Point], wanted: &[Setup]) -> Result<()> {
    let stranger = saved.iter().map(|point| &point.setup).find(|setup| !wanted.contains(setup));
    let Some(setup) = stranger else { return Ok(()) };
    let distance = |wanted: &&Setup| (wanted.llr != setup.llr, wanted.decoder != setup.decoder);
    let mut nearest = wanted.iter().min_by_key(distance).unwrap_or(setup).clone();
    if nearest.llr != setup.llr {
        (nearest.llr, nearest.scale) = (setup.llr, setup.scale);
    }
    // Adding the type helps only where nothing else differs.
    if nearest == *setup {
        return Err(Error::Results(format!(
            "this file has results in {}; pass --llr f32,i8, or choose another file",
            setup.llr
        )));
    }
    let mut traits = setup.traits().into_iter().zip(nearest.traits());
    let (saved, asked) = traits.find(|(saved, asked)| saved != asked).unwrap_or_default();
    Err(Error::Results(format!(
        "these results are for {saved}, not {asked}; \
         choose another file, or resume with the options that made this one"
    )))
}
