//! Tal and Vardy's construction ("How to Construct Polar Codes", 2013): follow each bit channel
//! down the tree, degrading it to a few outputs after every step.
//!
//! The score is ln((1 − q)/q) with q twice the error probability, which for an erasure channel is
//! its erasure probability. A channel that has polarised goes on as an erasure channel, which
//! still bounds its errors from above, cannot underflow, and costs next to nothing.

use super::discrete::Discrete;
use super::erasure::{self, Erasures};
use super::math::{exp, log_odds_against};
use super::shortened::{self, Method, Runs};

/// Below this Bhattacharyya parameter, 24 more steps leave every error probability under 1e-22.
const PERFECT: f64 = 1e-30;
/// Below this correlation, 24 more steps leave every error probability over 0.47.
const USELESS: f64 = 1e-10;

/// Scores the bit channels of `length` uses of the Gaussian channel whose LLR has this mean.
pub fn awgn(mean: f64, length: usize, scores: &mut [f64]) {
    // The Bhattacharyya parameter is e^(−m/4).
    if exp(-mean / 4.0) < PERFECT {
        erasure::sent(mean / 4.0, length, scores);
    } else {
        shortened::polarize(&Degrading, Runs::sent(&Discrete::awgn(mean), length), scores);
    }
}

/// Scores the bit channels of `length` uses of a binary symmetric channel.
pub fn bsc(crossover: f64, length: usize, scores: &mut [f64]) {
    shortened::polarize(&Degrading, Runs::sent(&Discrete::bsc(crossover), length), scores);
}

struct Degrading;

impl Method for Degrading {
    type Channel = Discrete;

    fn worse(&self, a: &Discrete, b: &Discrete) -> Discrete {
        a.worse((!core::ptr::eq(a, b)).then_some(b))
    }

    fn better(&self, a: &Discrete, b: &Discrete) -> Discrete {
        a.better((!core::ptr::eq(a, b)).then_some(b))
    }

    fn score(&self, channel: &Discrete, scores: &mut [f64]) {
        match scores {
            [only] => {
                let q = 2.0 * channel.error_probability();
                *only = polarized(channel).unwrap_or_else(|| log_odds_against(q));
            }
            _ => polarize(channel, scores),
        }
    }

    fn shortcut(&self, Runs { first, count, rest }: Runs<Discrete>, scores: &mut [f64]) -> bool {
        let (Some(first), rest @ (None | Some(Some(_)))) = (polarized(first), rest.map(polarized))
        else {
            return false;
        };
        shortened::polarize(
            &Erasures,
            Runs { first: &first, count, rest: rest.flatten().as_ref() },
            scores,
        );
        true
    }
}

/// The score of the erasure channel that stands in for a channel, once that has polarised.
fn polarized(channel: &Discrete) -> Option<f64> {
    let (bhattacharyya, correlation) = (channel.bhattacharyya(), channel.correlation());
    if bhattacharyya < PERFECT {
        Some(log_odds_against(bhattacharyya))
    } else {
        (correlation < USELESS).then(|| -log_odds_against(correlation.max(f64::MIN_POSITIVE)))
    }
}

fn polarize(channel: &Discrete, scores: &mut [f64]) {
    if let Some(score) = polarized(channel) {
        erasure::score(score, scores);
    } else if let [worse, better] = scores {
        // The worse step squares 1 − q on every channel.
        *worse = erasure::worse(log_odds_against(2.0 * channel.error_probability()));
        *better = log_odds_against(2.0 * channel.better_error_probability());
    } else {
        let (low, high) = scores.split_at_mut(scores.len() / 2);
        polarize(&channel.worse(None), low);
        polarize(&channel.better(None), high);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{vec, vec::Vec};

    fn error_probability(score: f64) -> f64 {
        0.5 / (1.0 + score.exp())
    }

    /// An LLR and its probability when the bit is 0.
    type Outcome = (f64, f64);

    /// The error probabilities of the bit channels, from every LLR that their inputs can put out.
    fn exact(inputs: &[Vec<Outcome>]) -> Vec<f64> {
        if let [outcomes] = inputs {
            let error = |llr: f64| if llr.abs() < 1e-9 { 0.5 } else { f64::from(llr < 0.0) };
            return vec![outcomes.iter().map(|&(llr, mass)| error(llr) * mass).sum()];
        }
        let (lo, hi) = inputs.split_at(inputs.len() / 2);
        let step = |rule: fn(f64, f64) -> f64| {
            let combine = |(lo, hi): (&Vec<Outcome>, &Vec<Outcome>)| {
                let mut next: Vec<_> = lo
                    .iter()
                    .flat_map(|a| hi.iter().map(move |b| (rule(a.0, b.0), a.1 * b.1)))
                    .collect();
                next.sort_by(|a, b| a.0.total_cmp(&b.0));
                next.dedup_by(|later, kept| {
                    let same = later.0.min(1e9) - kept.0.min(1e9) < 1e-10;
                    kept.1 += if same { later.1 } else { 0.0 };
                    same
                });
                next
            };
            exact(&lo.iter().zip(hi).map(combine).collect::<Vec<_>>())
        };
        let worse = |a: f64, b: f64| {
            if b.is_infinite() { a } else { ((1.0 + (a + b).exp()) / (a.exp() + b.exp())).ln() }
        };
        [step(worse), step(|a, b| a + b)].concat()
    }

    #[test]
    fn bsc_bounds_the_exact_error_probabilities_closely() {
        let sizes = [(64, 64), (32, 29), (32, 21), (32, 16), (32, 7), (2, 1)];
        for (crossover, (n, length)) in sizes.map(|size| [(0.001, size), (0.11, size)]).concat() {
            let llr = log_odds_against(crossover);
            let mut scores = vec![0.0; n];
            bsc(crossover, length, &mut scores);
            let mut inputs = vec![vec![(llr, 1.0 - crossover), (-llr, crossover)]; length];
            inputs.resize(n, vec![(f64::INFINITY, 1.0)]);
            for (index, (&score, exact)) in scores[..length].iter().zip(exact(&inputs)).enumerate()
            {
                let slack = if exact < PERFECT { 20.0 } else { 1.01 };
                let ratio = error_probability(score) / exact;
                assert!(
                    (1.0 - 1e-6..slack).contains(&ratio),
                    "{crossover}, {length}, {index}: {ratio}"
                );
            }
        }
    }

    /// Position 2^n − 2^j sees the parity of 2^j bits, each repeated 2^(n − j) times.
    #[test]
    fn awgn_bounds_the_closed_forms_closely() {
        for mean in [0.05, 0.5, 2.0] {
            let mut scores = [0.0; 64];
            awgn(mean, 64, &mut scores);
            for bits in [1_u8, 2, 4, 8, 16, 32, 64] {
                let repeated = libm::erfc((mean * f64::from(64 / bits)).sqrt() / 2.0);
                let exact = -(f64::from(bits) * (-repeated).ln_1p()).exp_m1() / 2.0;
                let ratio = error_probability(scores[64 - usize::from(bits)]) / exact;
                assert!((0.9999..1.15).contains(&ratio), "{mean}, {bits}: {ratio}");
            }
        }
    }
}
