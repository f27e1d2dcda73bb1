//! Polarisation of the erasure channel, on the score ln((1 − ε)/ε).

use super::math::{exp, ln, ln_sum};
use super::shortened::{self, Method, Runs};
use core::f64::consts::LN_2;

/// Past this score the lesser of ε and 1 − ε is below the precision of the greater.
const SATURATED: f64 = 40.0;

/// Scores the bit channels of an erasure channel whose score is `channel`.
pub fn score(channel: f64, scores: &mut [f64]) {
    polarize(channel, scores, &better);
}

/// The same for `length` uses of it.
pub fn sent(channel: f64, length: usize, scores: &mut [f64]) {
    shortened::polarize(&Erasures, Runs::sent(&channel, length), scores);
}

/// Erasure channels, by their scores.
pub struct Erasures;

impl Method for Erasures {
    type Channel = f64;

    fn worse(&self, a: &f64, b: &f64) -> f64 {
        -self.better(&-a, &-b)
    }

    /// The product of the two ε, which takes the odds s and t to s + t + s·t.
    fn better(&self, a: &f64, b: &f64) -> f64 {
        ln_sum(ln_sum(*a, *b), a + b)
    }

    fn score(&self, channel: &f64, scores: &mut [f64]) {
        score(*channel, scores);
    }
}

/// Scores the bit channels under `channel`, given the step to the better of two; the step to the
/// worse is its mirror image. The first step is the top bit of the index.
pub fn polarize(channel: f64, scores: &mut [f64], better: &impl Fn(f64) -> f64) {
    if let [leaf] = scores {
        *leaf = channel;
    } else {
        let (low, high) = scores.split_at_mut(scores.len() / 2);
        polarize(-better(-channel), low, better);
        polarize(better(channel), high, better);
    }
}

/// ε → ε², which takes the odds t to t·(2 + t).
fn better(score: f64) -> f64 {
    if score > SATURATED {
        2.0 * score
    } else if score < -SATURATED {
        score + LN_2
    } else {
        score + ln(2.0 + exp(score))
    }
}

/// 1 − ε → (1 − ε)², the mirror image.
pub fn worse(score: f64) -> f64 {
    -better(-score)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::construct::math::log_odds_against;

    /// Follows ln ε and ln(1 − ε) apart, taking each step in whichever does not cancel.
    fn oracle(erasure: f64, path: impl Iterator<Item = bool>) -> f64 {
        let square = |x: f64, complement: f64| {
            let square = 2.0 * x;
            (square, if x < -1.0 { (-square.exp()).ln_1p() } else { complement + x.exp().ln_1p() })
        };
        let (mut erased, mut received) = (erasure.ln(), (-erasure).ln_1p());
        for is_better in path {
            if is_better {
                (erased, received) = square(erased, received);
            } else {
                (received, erased) = square(received, erased);
            }
        }
        received - erased
    }

    #[test]
    fn scores_are_accurate_through_24_steps() {
        for erasure in [1e-9, 0.35, 0.999] {
            let last = (1 << 24) - 1;
            for index in (0..50).chain((0..last).step_by(40_009)).chain(last - 50..=last) {
                let path = (0..24).rev().map(|bit| index >> bit & 1 == 1);
                let step = |score, is_better| if is_better { better(score) } else { worse(score) };
                let score = path.clone().fold(log_odds_against(erasure), step);
                let expected = oracle(erasure, path);
                assert!((score - expected).abs() < 1e-9 * (1.0 + expected.abs()), "{index}");
            }
        }
    }
}
