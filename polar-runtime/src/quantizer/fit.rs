//! The scale that suits a sample of LLRs, from the shape of their distribution alone.
//!
//! Too small a scale rounds the weak LLRs away, and too large a one saturates the decoder's sums.
//! A code of low rate adds up hundreds of LLRs that look like pure Gaussian noise, and needs a mean
//! magnitude of about 3. One of high rate adds up few, and needs 30 or more to tell its weakest
//! bits apart. So the further a sample is from Gaussian, the larger it is made.

use core::f64::consts::FRAC_2_PI;

/// The best mean magnitude by [`Sample::distance_from_gaussian`], from simulations of BPSK over
/// AWGN near a frame error rate of 0.01. The rows are rates of about 0.01, 0.1, 0.25, 0.5, 0.75, 0.95.
const MEAN_MAGNITUDES: [(f64, f64); 6] =
    [(0.0, 2.9), (0.005, 5.0), (0.025, 10.0), (0.077, 18.0), (0.147, 28.0), (0.24, 40.0)];

/// The mean of max(0, 1 − 2·|x| / mean |x|) for Gaussian x.
const GAUSSIAN_NEAR_ZERO: f64 = 0.1571;

/// The scale for these values, if any of them is finite and not zero.
pub fn scale(llrs: impl Iterator<Item = f32> + Clone) -> Option<f32> {
    let magnitudes = llrs.map(f32::abs);
    // Values far above the median stand for known bits, like ∞.
    let limit = 32.0 * rough_median(magnitudes.clone())?;
    let magnitudes = magnitudes.map(f64::from).filter(move |&magnitude| magnitude < limit);
    let sample = Sample::new(magnitudes.clone());
    // A short sample hides its shape, but as a rule is of a short code, whose sums stay small.
    let least = (MEAN_MAGNITUDES[0].1 + 1200.0 / sample.len as f64).min(12.0);
    let wanted = mean_magnitude(sample.distance_from_gaussian(magnitudes)).max(least);
    let mut scale = wanted / sample.mean;
    if let Some(step) = sample.step {
        // Whole steps are exact already, and larger ones would only saturate sooner.
        scale = scale.min(1.0 / step);
    }
    Some((scale as f32).min(f32::MAX))
}

/// The power of two at or just below the median of the finite magnitudes that are not zero.
fn rough_median(magnitudes: impl Iterator<Item = f32>) -> Option<f64> {
    let mut counts = [0_usize; 255];
    for magnitude in magnitudes.filter(|&magnitude| magnitude > 0.0 && magnitude.is_finite()) {
        counts[(magnitude.to_bits() >> 23) as usize] += 1;
    }
    let (total, mut below) = (counts.iter().sum::<usize>(), 0);
    let exponent = counts.iter().position(|count| {
        below += count;
        2 * below > total
    })?;
    Some(f32::from_bits((exponent.max(1) as u32) << 23).into())
}

/// The magnitudes of a sample, less the zeros that stand for erasures.
struct Sample {
    len: usize,
    /// The zeros that are part of `len`.
    zeros: usize,
    mean: f64,
    mean_square: f64,
    /// The least magnitude above zero, if all are multiples of it.
    step: Option<f64>,
}

impl Sample {
    fn new(magnitudes: impl Iterator<Item = f64> + Clone) -> Self {
        let nonzero = magnitudes.clone().filter(|&magnitude| magnitude > 0.0);
        let least = nonzero.clone().fold(f64::MAX, f64::min);
        let is_multiple = |magnitude: f64| (magnitude / least + 0.01) % 1.0 < 0.02;
        let step = nonzero.clone().all(is_multiple).then_some(least);

        let (mut all, mut len, mut leasts, mut sum, mut squares) = (0, 0, 0, 0.0, 0.0);
        for magnitude in magnitudes {
            all += 1;
            len += usize::from(magnitude > 0.0);
            leasts += usize::from(magnitude > 0.0 && magnitude <= least);
            sum += magnitude;
            squares += magnitude * magnitude;
        }
        // Rounding makes about as many zeros as it makes values of one step and one sign.
        let zeros = (all - len).min(leasts / 2);
        let len = len + zeros;
        Self { len, zeros, mean: sum / len as f64, mean_square: squares / len as f64, step }
    }

    /// How far the shape is from a Gaussian's, less 2.5 standard deviations of chance. The ratio of
    /// the first two moments is the keener measure, but that of QAM can be Gaussian at any SNR.
    fn distance_from_gaussian(&self, magnitudes: impl Iterator<Item = f64>) -> f64 {
        let per_mean = 2.0 / self.mean;
        let nonzero = magnitudes.filter(|&magnitude| magnitude > 0.0);
        let near_zero: f64 = nonzero.map(|magnitude| (1.0 - magnitude * per_mean).max(0.0)).sum();
        let near_zero = (near_zero + self.zeros as f64) / self.len as f64;
        let moments = self.mean * self.mean / self.mean_square;

        let chance = 1.0 / self.len.isqrt() as f64;
        let by_moments = (moments - FRAC_2_PI).abs() - 0.85 * chance;
        let by_near_zero = 2.0 * (near_zero - GAUSSIAN_NEAR_ZERO).abs() - 1.25 * chance;
        by_moments.max(by_near_zero).max(0.0)
    }
}

/// [`MEAN_MAGNITUDES`], interpolated.
fn mean_magnitude(distance: f64) -> f64 {
    let mut rows = MEAN_MAGNITUDES.array_windows();
    match rows.find(|[_, (end, _)]| distance < *end) {
        Some([(start, low), (end, high)]) => {
            low + (high - low) * (distance - start) / (end - start)
        }
        None => MEAN_MAGNITUDES[MEAN_MAGNITUDES.len() - 1].1,
    }
}
