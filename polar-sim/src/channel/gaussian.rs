//! Gaussian noise by the Box-Muller transform, without branches or tables so that it vectorises.
//!
//! Only IEEE 754 addition, multiplication, division and square root are used, none of them fused,
//! so every CPU gives the same samples. Saved results rely on that: see `random`.

use multiversion::multiversion;
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_4, LN_2};

const SIGN: u32 = 1 << 31;

/// The pairs that pass each step together.
const BLOCK: usize = 64;

/// Makes one standard normal sample from each random word. The number of words must be even.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn fill(words: &[u32], samples: &mut [f32]) {
    let (first, second) = words.split_at(words.len() / 2);
    let (xs, ys) = samples.split_at_mut(first.len());
    let ((first, last_a), (second, last_b)) = (first.as_chunks(), second.as_chunks());
    let ((xs, last_x), (ys, last_y)) = (xs.as_chunks_mut(), ys[..words.len() / 2].as_chunks_mut());
    for (((a, b), xs), ys) in first.iter().zip(second).zip(xs).zip(ys) {
        pairs(a, b, xs, ys);
    }
    for (((&a, &b), x), y) in last_a.iter().zip(last_b).zip(last_x).zip(last_y) {
        (*x, *y) = pair(a, b);
    }
}

/// [`pair`] in a loop for each step. In one loop, its chain of dependent instructions is too long
/// for the processor to overlap it with the next.
#[inline(always)]
fn pairs(a: &[u32; BLOCK], b: &[u32; BLOCK], xs: &mut [f32; BLOCK], ys: &mut [f32; BLOCK]) {
    let (mut exponents, mut ratios, mut radii) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
    for i in 0..BLOCK {
        (exponents[i], ratios[i]) = uniform(a[i], b[i]);
    }
    for i in 0..BLOCK {
        radii[i] = radius((exponents[i], ratios[i]));
    }
    for i in 0..BLOCK {
        (xs[i], ys[i]) = direction(b[i]);
    }
    for i in 0..BLOCK {
        (xs[i], ys[i]) = point(radii[i], (xs[i], ys[i]), a[i], b[i]);
    }
}

/// As [`fill`], for any number of samples. An odd number takes one word more.
pub fn fill_any(words: &[u32], samples: &mut [f32]) {
    let (even, odd) = samples.split_at_mut(samples.len() & !1);
    fill(&words[..even.len()], even);
    if let [last] = odd {
        *last = pair(words[even.len()], words[even.len() + 1]).0;
    }
}

/// Two independent samples from 64 bits: 39 for the radius, 23 for the angle within a quadrant,
/// and two signs. The radius reaches 7.4, past which the exact distribution has 10^-12 of its mass.
#[inline(always)]
fn pair(a: u32, b: u32) -> (f32, f32) {
    // With u uniform and t in ±π/4, √(−2 ln u)·(cos, sin)(t + π/4) = √(−ln u)·(cos t ∓ sin t).
    point(radius(uniform(a, b)), direction(b), a, b)
}

/// A uniform u from 0 to 1, as e and (m − 1)/(m + 1), where u = m·2^e and m is from √½ to √2.
#[inline(always)]
fn uniform(a: u32, b: u32) -> (f32, f32) {
    let fraction = (f32::from(b as u8) + 0.5) / 256.0;
    let u = ((a >> 1).cast_signed() as f32 + fraction) / SIGN as f32;
    let exponent = u.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()).cast_signed() >> 23;
    let m = f32::from_bits(u.to_bits().wrapping_sub((exponent << 23).cast_unsigned()));
    (exponent as f32, (m - 1.0) / (m + 1.0))
}

/// √(−ln u), where ln u = e·ln 2 + 2·artanh((m − 1)/(m + 1)).
#[inline(always)]
fn radius((exponent, s): (f32, f32)) -> f32 {
    (-(exponent * LN_2 + s * polynomial(s * s, [2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0]))).sqrt()
}

/// cos t ∓ sin t.
#[inline(always)]
fn direction(b: u32) -> (f32, f32) {
    let (sin, cos) = sin_cos((b.cast_signed() >> 8 | 1) as f32 * (FRAC_PI_4 / (1 << 23) as f32));
    (cos - sin, cos + sin)
}

/// The point at that radius and in that direction, moved to a random quadrant.
#[inline(always)]
fn point(radius: f32, (x, y): (f32, f32), a: u32, b: u32) -> (f32, f32) {
    let signed = |value: f32, sign: u32| f32::from_bits(value.to_bits() ^ sign & SIGN);
    (signed(radius * x, a << 31), signed(radius * y, b << 23))
}

/// Taylor series, for |t| ≤ π/4.
#[inline(always)]
fn sin_cos(t: f32) -> (f32, f32) {
    (
        t * polynomial(t * t, [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0]),
        polynomial(t * t, [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]),
    )
}

/// Horner's rule, highest power first.
#[inline(always)]
fn polynomial<const N: usize>(x: f32, coefficients: [f32; N]) -> f32 {
    let mut sum = coefficients[0];
    for coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Key, LANES};
    use std::f64::consts::{FRAC_PI_2, SQRT_2};

    /// P(Z > z).
    fn q(z: f64) -> f64 {
        libm::erfc(z / SQRT_2) / 2.0
    }

    /// Frames as the simulator draws them: a short stream each.
    fn noise(frames: u64) -> Vec<f32> {
        let frame = |index| {
            let mut samples = [0.0; 256];
            fill(&Key::new(1).child(index).words(256), &mut samples);
            samples
        };
        (0..frames).flat_map(frame).collect()
    }

    #[test]
    fn equals_box_muller_in_double_precision_out_to_the_last_radius() {
        for (index, words) in Key::new(0).words(64_000).chunks(2).enumerate() {
            // The shift visits the far tail as often as the centre.
            let (a, b) = ((u64::from(words[0]) >> (index % 33)) as u32, words[1]);
            let uniform = (f64::from(a >> 1) * 256.0 + f64::from(b & 255) + 0.5) / 2_f64.powi(39);
            let radius = (-2.0 * uniform.ln()).sqrt();
            let angle = (f64::from(b.cast_signed() >> 9) + 0.5) / 2_f64.powi(23) + 0.5;
            let (sin, cos) = (angle * FRAC_PI_2).sin_cos();
            let direction = |bit| if bit & 1 == 0 { 1.0 } else { -1.0 };
            let (x, y) = pair(a, b);
            let tolerance = 1e-6 * radius + 2e-7 / radius;
            assert!((f64::from(x) - direction(a) * radius * cos).abs() < tolerance, "{a} {b}");
            assert!((f64::from(y) - direction(b >> 8) * radius * sin).abs() < tolerance, "{a} {b}");
        }
        assert!(pair(u32::MAX, u32::MAX).0.abs() < 1e-3);
    }

    /// No sample could reach this far, so count the words that do: for each of 512 angles, the
    /// size of a sample falls as the radius's 39 bits rise, and bisection finds where it passes z.
    #[test]
    fn tail_probabilities_are_right_out_to_seven_sigma() {
        for (z, tolerance) in [(1.0, 1e-3), (3.0, 1e-3), (5.0, 1e-3), (6.0, 1e-3), (7.0, 5e-2)] {
            let beyond = |angle: u32| {
                let (mut low, mut high) = (0_u64, 1 << 39);
                while low < high {
                    let middle = low.midpoint(high);
                    let (a, b) = (((middle >> 8) << 1) as u32, angle | u32::from(middle as u8));
                    if f64::from(pair(a, b).0) > z { low = middle + 1 } else { high = middle }
                }
                low as f64 / 2_f64.powi(39)
            };
            let both_tails = (0..512).map(|i| beyond(i << 23 | 1 << 22)).sum::<f64>() / 512.0;
            let ratio = both_tails / (2.0 * q(z));
            assert!((ratio - 1.0).abs() < tolerance, "{ratio} at {z}");
        }
    }

    #[test]
    fn histogram_fits_the_normal_distribution() {
        let samples = noise(4096);
        let mut counts = [0.0; 34];
        for &sample in &samples {
            counts[(-16..=16_i8).filter(|&edge| sample * 4.0 > f32::from(edge)).count()] += 1.0;
        }
        let above = |bin: usize| match bin {
            0 => 1.0,
            34 => 0.0,
            _ => q((bin as f64 - 17.0) / 4.0),
        };
        let chi_squared: f64 = (0..34)
            .map(|bin| {
                let expected = (above(bin) - above(bin + 1)) * samples.len() as f64;
                (counts[bin] - expected).powi(2) / expected
            })
            .sum();
        // The 99.9th percentile for 33 degrees of freedom.
        assert!(chi_squared < 63.9, "{chi_squared}");
    }

    #[test]
    fn lanes_pairs_and_frames_are_uncorrelated() {
        let samples = noise(1024);
        let count = samples.len() as f64;
        for lag in [1, LANES, 128, 256] {
            let products = samples.iter().zip(&samples[lag..]).map(|(x, y)| f64::from(x * y));
            let linear = products.clone().sum::<f64>() / count.sqrt();
            let energy = products.map(|p| p * p - 1.0).sum::<f64>() / (12.0 * count).sqrt();
            assert!(linear.abs() < 4.0 && energy.abs() < 4.0, "lag {lag}: {linear} {energy}");
        }
    }

    #[test]
    fn the_dispatched_version_equals_scalar_code() {
        let (words, mut samples) = (Key::new(2).words(2100), [0.0; 2100]);
        fill(&words, &mut samples);
        for i in 0..1050 {
            let (x, y) = std::hint::black_box(pair as fn(_, _) -> _)(words[i], words[i + 1050]);
            assert_eq!([x, y].map(f32::to_bits), [samples[i], samples[i + 1050]].map(f32::to_bits));
        }
    }
}
