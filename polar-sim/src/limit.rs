//! The normal approximation: about the least frame error rate that any code of a size can have.

use core::f64::consts::{LN_2, SQRT_2, TAU};
use polar_runtime::Awgn;

/// The frame error rate of the best code that sends `message_len` bits in `length`, with BPSK over
/// Gaussian noise at `ebn0` dB, by the normal approximation of Polyanskiy, Poor and Verdú.
///
/// It is an estimate and not a bound, and is loose below a length of about 100. There is none for
/// a message that is longer than the frame, or has at most ½·log₂ `length` bits.
///
/// ```
/// let fer = polar_sim::normal_approximation(128, 64, 2.5).unwrap();
/// assert!((8e-4..1e-3).contains(&fer));
/// ```
#[must_use]
pub fn normal_approximation(length: usize, message_len: usize, ebn0: f64) -> Option<f64> {
    let (n, k) = (length as f64, message_len as f64);
    let needed = k - libm::log2(n) / 2.0;
    if !(1..=length).contains(&message_len) || needed <= 0.0 || ebn0.is_nan() {
        return None;
    }
    let (capacity, dispersion) = moments(Awgn::EbN0(ebn0.clamp(-40.0, 40.0)).sigma(k / n));
    let deviations = (n * capacity - needed) / (n * dispersion).sqrt();
    Some(libm::erfc(deviations / SQRT_2) / 2.0)
}

/// The Eb/N0 in dB at which the approximation falls to `fer`.
pub fn ebn0_at(length: usize, message_len: usize, fer: f64) -> Option<f64> {
    let (mut low, mut high) = (-40.0, 40.0);
    for _ in 0..24 {
        let middle = f64::midpoint(low, high);
        if normal_approximation(length, message_len, middle)? > fer {
            low = middle;
        } else {
            high = middle;
        }
    }
    Some(high)
}

/// The mean and the variance of the information density 1 − log₂(1 + e^−LLR), in bits.
fn moments(sigma: f64) -> (f64, f64) {
    const STEP: f64 = 1.0 / 16.0;
    let (mut loss, mut square) = (0.0, 0.0);
    for noise in (-160..=160).map(|index| f64::from(index) * STEP) {
        let llr = 2.0 * (1.0 + sigma * noise) / (sigma * sigma);
        let bits = libm::log1p(libm::exp(-llr)) / LN_2;
        let weight = STEP * libm::exp(-noise * noise / 2.0) / TAU.sqrt();
        loss += weight * bits;
        square += weight * bits * bits;
    }
    (1.0 - loss, (square - loss * loss).max(f64::MIN_POSITIVE))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_code_reaches_shannons_limit_for_bpsk() {
        assert!((ebn0_at(1 << 30, 1 << 29, 0.5).unwrap() - 0.187).abs() < 0.001);
    }

    #[test]
    fn short_codes_need_what_numerical_integration_gives() {
        for (length, ebn0) in [(128, 2.48), (256, 1.91), (512, 1.47)] {
            assert!((ebn0_at(length, length / 2, 1e-3).unwrap() - ebn0).abs() < 0.01, "{length}");
        }
    }

    #[test]
    fn every_size_and_level_gives_a_probability_or_nothing() {
        for (length, message_len) in [(0, 0), (8, 9), (4096, 6)] {
            assert_eq!(normal_approximation(length, message_len, 1.0), None);
        }
        for ebn0 in [f64::NEG_INFINITY, -40.0, 20.0, f64::INFINITY] {
            for (length, message_len) in [(1, 1), (64, 64), (4096, 7)] {
                let fer = normal_approximation(length, message_len, ebn0).unwrap();
                assert!((0.0..=1.0).contains(&fer), "{length}, {message_len}, {ebn0}");
            }
        }
    }
}
