//! The Gaussian approximation.
//!
//! Every LLR is taken to be Gaussian with some mean m and variance 2m, and is scored by its
//! capacity C as ln(C/(1 − C)). The better step doubles m. The worse step is its mirror image under
//! C → 1 − C, as it is exactly for erasures (the reciprocal channel approximation). This all but
//! conserves capacity, where the usual matching of E[tanh(L/2)] drifts further at every level.
//!
//! Doubling is one smooth curve of the score. It is tabulated from the capacity integral itself,
//! since piecewise fits have kinks and hold only over a range that a long code leaves.

use super::erasure;
use super::math::{exp, ln, ln_1p, ln_sum, sqrt};
use super::shortened::{self, Method, Runs};
use alloc::vec::Vec;
use core::f64::consts::{LN_2, PI};

/// The table spans these powers of two in m. Below, doubling adds ln 2 to within 1e-9; the top is
/// past 2^24 times the mean of the best channel accepted.
const OCTAVES: (i32, i32) = (-30, 47);
const POINTS_PER_OCTAVE: u8 = 8;
/// The distance between table points in ln m.
const STEP: f64 = LN_2 / POINTS_PER_OCTAVE as f64;
/// The number of table points that an interpolating polynomial passes through.
const STENCIL: usize = 6;

/// Scores the bit channels of `length` uses of the Gaussian channel whose LLR has this mean.
pub fn score(mean: f64, length: usize, scores: &mut [f64]) {
    shortened::polarize(&Doubling::new(), Runs::sent(&score_of_mean(mean), length), scores);
}

/// ln(C/(1 − C)), by the trapezoid rule, which converges geometrically on these integrands.
///
/// For t Gaussian with mean 0 and variance m/2, C and 1 − C are e^(−m/4)/ln 2 times the means of
/// t·sinh t − cosh t·ln cosh t and of cosh t·ln(1 + e^(−2t)) + t·e^(−t). Neither underflows.
fn score_of_mean(mean: f64) -> f64 {
    let deviation = sqrt(mean / 2.0);
    let step = (deviation / 2.0).min(0.25);
    let end = (12.0 * deviation).min(40.0);
    // Both integrands are even, so t = 0 counts half.
    let (mut kept, mut lost) = (0.0, LN_2 / 2.0);
    for t in (1..u16::MAX).map(|i| f64::from(i) * step).take_while(|&t| t < end) {
        let (weight, decay) = (exp(-t * t / mean), exp(-t));
        let sinh = (1.0 / decay - decay) / 2.0;
        let cosh = sinh + decay;
        lost += weight * (cosh * ln_1p(decay * decay) + t * decay);
        if mean < 1.0 {
            kept += weight * (t * sinh - cosh * ln_1p(sinh * sinh) / 2.0);
        }
    }
    if mean < 1.0 {
        return ln(kept / lost);
    }
    // Here `kept` would peak past the end of the sum, and 1 − (1 − C) no longer cancels.
    let ln_lost = ln(2.0 * step * lost / (LN_2 * sqrt(PI * mean))) - mean / 4.0;
    ln(1.0 - exp(ln_lost)) - ln_lost
}

/// The scores of means in geometric progression, so that doubling is a fixed shift.
struct Doubling(Vec<f64>);

impl Doubling {
    fn new() -> Self {
        let points = i32::from(POINTS_PER_OCTAVE);
        let mean = |i| exp(f64::from(i) / f64::from(points) * LN_2);
        Self((OCTAVES.0 * points..=OCTAVES.1 * points).map(|i| score_of_mean(mean(i))).collect())
    }

    /// The score at twice the mean, by interpolation of the gain.
    fn doubled(&self, score: f64) -> f64 {
        let above = self.0.partition_point(|&point| point <= score);
        let Some(first) = above.checked_sub(STENCIL / 2) else { return score + LN_2 };
        let points = &self.0[first..first + STENCIL];
        let doubled = &self.0[first + usize::from(POINTS_PER_OCTAVE)..];
        score + interpolate(points, |i| doubled[i] - points[i], score)
    }

    /// ln m, in steps of the table from its start. Below that, the score is ln m plus a constant.
    fn place(&self, score: f64) -> f64 {
        let above = self.0.partition_point(|&point| point <= score);
        match above.checked_sub(STENCIL / 2) {
            Some(first) => {
                interpolate(&self.0[first..first + STENCIL], |i| (first + i) as f64, score)
            }
            None => (score - self.0[0]) / STEP,
        }
    }

    /// The inverse of [`Self::place`].
    fn score_at(&self, place: f64) -> f64 {
        #[expect(clippy::cast_sign_loss, reason = "below the table it is 0")]
        let Some(first) = (place as usize + 1).checked_sub(STENCIL / 2) else {
            return self.0[0] + place * STEP;
        };
        let places: [f64; STENCIL] = core::array::from_fn(|i| (first + i) as f64);
        interpolate(&places, |i| self.0[first + i], place)
    }
}

impl Method for Doubling {
    type Channel = f64;

    fn worse(&self, a: &f64, b: &f64) -> f64 {
        -self.better(&-a, &-b)
    }

    /// The means add up.
    fn better(&self, a: &f64, b: &f64) -> f64 {
        self.score_at(ln_sum(self.place(*a) * STEP, self.place(*b) * STEP) / STEP)
    }

    fn score(&self, channel: &f64, scores: &mut [f64]) {
        erasure::polarize(*channel, scores, &|score| self.doubled(score));
    }
}

/// At `x`, the polynomial that has `value(i)` at `points[i]`, in Lagrange's form.
fn interpolate(points: &[f64], value: impl Fn(usize) -> f64, x: f64) -> f64 {
    let mut sum = 0.0;
    for (i, &point) in points.iter().enumerate() {
        let (mut numerator, mut denominator) = (value(i), 1.0);
        for &other in points[..i].iter().chain(&points[i + 1..]) {
            numerator *= x - other;
            denominator *= point - other;
        }
        sum += numerator / denominator;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_score_follows_the_definition_of_capacity() {
        for mean in [0.01_f64, 0.3, 0.999, 1.0, 7.0, 40.0, 150.0] {
            let density = |llr: f64| (-(llr - mean).powi(2) / (4.0 * mean)).exp();
            let llrs = (-4000..8000).map(|i| f64::from(i) * 0.05);
            let lost = llrs.clone().map(|llr| density(llr) * (-llr).exp().ln_1p()).sum::<f64>()
                / (llrs.map(density).sum::<f64>() * LN_2);
            assert!((score_of_mean(mean) - ((1.0 - lost) / lost).ln()).abs() < 1e-9, "{mean}");
        }
    }

    #[test]
    fn the_score_meets_its_asymptotes() {
        for mean in [1e-11, 1e-9] {
            assert!((score_of_mean(mean) - (mean / (4.0 * LN_2)).ln()).abs() < 1e-9, "{mean}");
        }
        for mean in [1e6, 1e13] {
            let expected = mean / 4.0 + (LN_2 * (mean / PI).sqrt()).ln();
            assert!((score_of_mean(mean) / expected - 1.0).abs() < 1e-10, "{mean}");
        }
    }

    #[test]
    fn the_better_step_adds_unequal_means() {
        let table = Doubling::new();
        for mean in (-125..140).map(|i| (f64::from(i) * 0.2).exp()) {
            for other in [1e-12, 0.3 * mean, 2.5] {
                let expected = score_of_mean(mean + other);
                let error = table.better(&score_of_mean(mean), &score_of_mean(other)) - expected;
                assert!(error.abs() < 1e-5 * (1.0 + expected.abs()), "{mean}, {other}: {error}");
            }
        }
    }

    #[test]
    fn the_better_step_doubles_every_mean() {
        let table = Doubling::new();
        for mean in (-250..305).map(|i| (f64::from(i) * 0.1).exp()) {
            let expected = score_of_mean(2.0 * mean);
            let error = table.doubled(score_of_mean(mean)) - expected;
            assert!(error.abs() < 1e-6 * (1.0 + expected.abs()), "{mean}: {error}");
        }
    }
}
