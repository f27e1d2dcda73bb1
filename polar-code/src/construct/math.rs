//! Elementary functions whose every bit is fixed.
//!
//! IEEE 754 defines the results of +, −, ×, ÷ and √, and Rust never fuses or reorders them. It
//! leaves the last bit of `exp` and `ln` open, so that bit can change with the platform or with a
//! release of `libm`, and with it a frozen set. These are built from the defined operations.

use core::f64::consts::{LN_2, LOG2_E, SQRT_2};
pub use libm::sqrt;

const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;

/// e^x, with a relative error below (1 + |x|)·4e-16. It is 0 below −700 and ∞ above 700.
pub fn exp(x: f64) -> f64 {
    if x.abs() > 700.0 {
        return if x < 0.0 { 0.0 } else { f64::INFINITY };
    }
    // x = power·ln 2 + r with |r| ≤ ln(2)/2, and e^r by its Taylor series.
    #[expect(clippy::cast_sign_loss, reason = "the bias makes it positive")]
    let biased_power = (x * LOG2_E + (EXPONENT_BIAS + 0.5)) as u64;
    let r = x - (biased_power as f64 - EXPONENT_BIAS) * LN_2;
    let series = (1..=13).rev().fold(1.0, |tail, term| 1.0 + tail * (r / f64::from(term)));
    series * f64::from_bits(biased_power << MANTISSA_BITS)
}

/// ln x for a positive finite x, with a relative error below 1e-15.
pub fn ln(x: f64) -> f64 {
    if x < f64::MIN_POSITIVE && x > 0.0 {
        return ln(x / f64::EPSILON) - f64::from(MANTISSA_BITS) * LN_2;
    }
    // x = m·2^power with m within a factor √2 of 1, and ln m = 2·atanh((m − 1)/(m + 1)).
    let mut power = (x.to_bits() >> MANTISSA_BITS) as f64 - EXPONENT_BIAS;
    let mut m = f64::from_bits(x.to_bits() & ((1 << MANTISSA_BITS) - 1) | 1.0_f64.to_bits());
    if m > SQRT_2 {
        m /= 2.0;
        power += 1.0;
    }
    let s = (m - 1.0) / (m + 1.0);
    let series = (0..=10).rev().fold(0.0, |tail, i| 1.0 / f64::from(2 * i + 1) + tail * (s * s));
    power * LN_2 + 2.0 * s * series
}

/// ln(1 + x) for x ≥ 0. The quotient undoes the rounding of the sum.
pub fn ln_1p(x: f64) -> f64 {
    let rounded = (1.0 + x) - 1.0;
    if rounded > 0.0 { ln(1.0 + x) * (x / rounded) } else { x }
}

/// ln(e^a + e^b).
pub fn ln_sum(a: f64, b: f64) -> f64 {
    a.max(b) + ln_1p(exp(-(a - b).abs()))
}

/// ln((1 − q)/q) for 0 < q < 1.
pub fn log_odds_against(q: f64) -> f64 {
    ln(1.0 - q) - ln(q)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exp_is_accurate() {
        for x in (-9999..9999).map(|i| f64::from(i) * 0.07) {
            assert!((exp(x) / x.exp() - 1.0).abs() < (1.0 + x.abs()) * 4e-16, "{x}");
        }
    }

    #[test]
    fn ln_is_accurate() {
        let wide = (-7440..7090).map(|i| (f64::from(i) * 0.1).exp());
        let near_one = (-3000..3000).map(|i| 1.0 + f64::from(i) * 2e-4);
        for x in wide.chain(near_one) {
            assert!((ln(x) - x.ln()).abs() <= x.ln().abs() * 1e-15, "{x}");
            assert!((ln_1p(x) - x.ln_1p()).abs() <= x.ln_1p() * 1e-15, "{x}");
        }
    }
}
