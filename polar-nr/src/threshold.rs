//! The fit that noise can reach.

use crate::Error;
use core::f64::consts::{LN_2, TAU};

/// The fit that Gaussian noise exceeds with a probability of at most `false_alarm_rate`, in a block
/// of A = `payload_len` bits sent as E = `length`, for any of `rntis` RNTIs (1 if it is no DCI).
///
/// This is the union bound over all words that could pass, so it holds for every list size, and is
/// close where the rate is small. It is 1 if no fit is enough.
///
/// ```
/// let threshold = polar_nr::fit_threshold(11, 32, 1, 0.01)?;
/// assert!((0.68..0.70).contains(&threshold));
/// # Ok::<(), polar_nr::Error>(())
/// ```
///
/// # Errors
///
/// Unless the rate is above 0 and at most 1.
pub fn fit_threshold(
    payload_len: usize,
    length: usize,
    rntis: usize,
    false_alarm_rate: f64,
) -> Result<f32, Error> {
    if !(false_alarm_rate > 0.0 && false_alarm_rate <= 1.0) {
        return Err(Error::FalseAlarmRate { rate: false_alarm_rate });
    }
    // Without an RNTI there is still one word for each payload.
    let needed = libm::log(rntis.max(1) as f64) - libm::log(false_alarm_rate);
    let (mut below, mut above) = (0.0, 1.0);
    for _ in 0..20 {
        let middle = f32::midpoint(below, above);
        if significance(middle, payload_len, length) >= needed {
            above = middle;
        } else {
            below = middle;
        }
    }
    Ok(above)
}

/// −ln of a bound on the probability that noise has this fit with any of 2^A words.
///
/// Noise points in a uniform direction, and the cap of the sphere within which its cosine with one
/// word exceeds t holds less than (1 − t²)^((E − 1) / 2) / (t·√(2π(E − 1))) of all directions.
pub fn significance(fit: f32, payload_len: usize, length: usize) -> f64 {
    let (fit, freedom) = (f64::from(fit).max(0.0), length.saturating_sub(1) as f64);
    // The floor lets the sizes decide between blocks that have no noise.
    let unexplained = (1.0 - fit * fit).max(1e-6);
    let one_word = libm::log(fit * fit * TAU * freedom) - freedom * libm::log(unexplained);
    one_word / 2.0 - payload_len as f64 * LN_2
}
