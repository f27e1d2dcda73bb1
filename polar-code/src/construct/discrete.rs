//! Symmetric channels with few outputs, and the steps of Tal and Vardy's method on them.

use super::math::{exp, sqrt};
use alloc::{vec, vec::Vec};

/// The pairs of outputs that a channel keeps: μ = 64 in Tal and Vardy's terms.
const PAIRS: usize = 32;
/// The outputs of a step first fall into this many bins by LLR, which saves sorting them.
const BINS: usize = 256;
/// No probability is kept below this, so that no product of two underflows.
const FLOOR: f64 = 1e-150;

/// An output and its mirror image: the probabilities of receiving the one that favours the bit
/// sent, and the other.
#[derive(Clone, Copy)]
struct Pair {
    right: f64,
    wrong: f64,
}

impl Pair {
    const NEVER: Self = Self { right: 0.0, wrong: 0.0 };

    fn merged(self, other: Self) -> Self {
        Self { right: self.right + other.right, wrong: self.wrong + other.wrong }
    }

    fn bhattacharyya(self) -> f64 {
        2.0 * sqrt(self.right * self.wrong)
    }

    /// What merging adds to the Bhattacharyya parameter. Tal and Vardy weigh the loss of capacity;
    /// this needs no logarithm, and spends more outputs on the rare errors of a good channel.
    fn merge_cost(self, other: Self) -> f64 {
        self.merged(other).bhattacharyya() - self.bhattacharyya() - other.bhattacharyya()
    }
}

/// A rising, piecewise linear image of the LLR: the bits of a float are nearly its logarithm.
fn llr_key(likelihood_ratio: f64) -> u64 {
    likelihood_ratio.to_bits().saturating_sub(1.0_f64.to_bits())
}

/// A binary-input symmetric channel of at most [`PAIRS`] pairs, by rising LLR.
#[derive(Clone)]
pub struct Discrete(Vec<Pair>);

impl Discrete {
    pub fn bsc(crossover: f64) -> Self {
        Self(vec![Pair { right: 1.0 - crossover, wrong: crossover }])
    }

    /// The Gaussian channel whose LLR has this mean, by the midpoint rule.
    pub fn awgn(mean: f64) -> Self {
        const SAMPLES: u16 = 8192;
        let end = mean + 8.0 * sqrt(2.0 * mean);
        let density = |llr: f64| exp(-(llr - mean) * (llr - mean) / (4.0 * mean));
        // LLRs past m/2 + 20 add under e^−10 of the Bhattacharyya parameter, and share a bin.
        let mut bins = Bins::up_to(llr_key(exp(end.min(mean / 2.0 + 20.0))));
        for i in 0..SAMPLES {
            let llr = (f64::from(i) + 0.5) / f64::from(SAMPLES) * end;
            bins.add(density(llr), density(-llr));
        }
        bins.degrade()
    }

    /// The channel of u₀ in x = (u₀ + u₁, u₁), degraded. `other` carries the second bit, or else
    /// this channel does too.
    pub fn worse(&self, other: Option<&Self>) -> Self {
        let mut bins = Bins::up_to(self.greatest_key().min(other.unwrap_or(self).greatest_key()));
        self.for_two_uses(other, |a, b| {
            bins.add(a.right * b.right + a.wrong * b.wrong, a.right * b.wrong + a.wrong * b.right);
        });
        bins.degrade()
    }

    /// The channel of u₁ given u₀, degraded: the two outputs agree or they disagree.
    pub fn better(&self, other: Option<&Self>) -> Self {
        let mut bins = Bins::up_to(self.greatest_key() + other.unwrap_or(self).greatest_key());
        self.for_two_uses(other, |weak, strong| {
            bins.add(weak.right * strong.right, weak.wrong * strong.wrong);
            bins.add(weak.wrong * strong.right, weak.right * strong.wrong);
        });
        bins.degrade()
    }

    /// The probability that a hard decision is wrong.
    pub fn error_probability(&self) -> f64 {
        self.0.iter().fold(0.0, |sum, pair| sum + pair.wrong)
    }

    /// The error probability of [`Self::better`] without building it: the stronger output decides.
    pub fn better_error_probability(&self) -> f64 {
        let (mut error, mut weaker) = (0.0, 0.0);
        for pair in &self.0 {
            let mass = pair.right + pair.wrong;
            error += pair.wrong * (2.0 * weaker + mass);
            weaker += mass;
        }
        error
    }

    pub fn bhattacharyya(&self) -> f64 {
        self.0.iter().fold(0.0, |sum, pair| sum + pair.bhattacharyya())
    }

    /// E[tanh²(L/2)], which the worse step squares and the better step at most doubles.
    pub fn correlation(&self) -> f64 {
        let term = |Pair { right, wrong }| (right - wrong) * (right - wrong) / (right + wrong);
        self.0.iter().fold(0.0, |sum, &pair| sum + term(pair))
    }

    fn greatest_key(&self) -> u64 {
        self.0.last().map_or(0, |pair| llr_key(pair.right / pair.wrong))
    }

    /// Visits the outcomes of a use of this channel and one of `other`, the weaker first. For two
    /// uses of this one, an outcome and its swap are visited as one, of twice the probability.
    fn for_two_uses(&self, other: Option<&Self>, mut visit: impl FnMut(Pair, Pair)) {
        if let Some(other) = other {
            for (&a, &b) in self.0.iter().flat_map(|a| other.0.iter().map(move |b| (a, b))) {
                if a.right * b.wrong < b.right * a.wrong { visit(a, b) } else { visit(b, a) }
            }
            return;
        }
        for (i, &strong) in self.0.iter().enumerate() {
            let twice = strong.merged(strong);
            for &weak in &self.0[..i] {
                visit(weak, twice);
            }
            visit(strong, strong);
        }
    }
}

/// Outputs gathered by LLR. Merging outputs only ever degrades a channel.
struct Bins {
    pairs: [Pair; BINS],
    width: u64,
}

impl Bins {
    fn up_to(greatest_key: u64) -> Self {
        Self { pairs: [Pair::NEVER; BINS], width: greatest_key / BINS as u64 + 1 }
    }

    fn add(&mut self, right: f64, wrong: f64) {
        let index = (llr_key(right / wrong) / self.width).min(BINS as u64 - 1);
        let bin = &mut self.pairs[index as usize];
        bin.right += right;
        bin.wrong += wrong;
    }

    /// Merges the two neighbours that cost least, until [`PAIRS`] are left.
    fn degrade(&self) -> Discrete {
        let mut pairs: Vec<Pair> = self.pairs.iter().copied().filter(|p| p.right > 0.0).collect();
        let mut costs: Vec<f64> = pairs.windows(2).map(|two| two[0].merge_cost(two[1])).collect();
        while pairs.len() > PAIRS {
            let i = first_minimum(&costs);
            costs.remove(i);
            let right = pairs.remove(i + 1);
            pairs[i] = pairs[i].merged(right);
            for j in i.saturating_sub(1)..costs.len().min(i + 1) {
                costs[j] = pairs[j].merge_cost(pairs[j + 1]);
            }
        }
        // A rounding error in the total would double at every level.
        let total = pairs.iter().fold(0.0, |sum, pair| sum + pair.right + pair.wrong);
        for pair in &mut pairs {
            pair.right = (pair.right / total).max(FLOOR);
            pair.wrong = (pair.wrong / total).max(FLOOR);
        }
        Discrete(pairs)
    }
}

/// The hot loop. It uses no iterator because the macro runs it unoptimised.
fn first_minimum(values: &[f64]) -> usize {
    let (mut best, mut least) = (0, f64::INFINITY);
    let (mut i, len) = (0, values.len());
    while i < len {
        if values[i] < least {
            (best, least) = (i, values[i]);
        }
        i += 1;
    }
    best
}
