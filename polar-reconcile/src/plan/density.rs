//! The distribution of an LLR in a min-sum decoder.
//!
//! From hard decisions of ±1, min-sum only ever makes whole numbers. So their distribution can be
//! followed exactly, and it describes the decoder that Bob runs, not an ideal one.

/// Greater magnitudes count as this one. Only channels that hardly ever err reach it.
const MAX_MAGNITUDE: usize = 32;
/// A greatest magnitude that is rarer than this counts as the next lower.
const RARE: f64 = 1e-12;
/// Smaller probabilities become 0, so that no product is subnormal, which is slow.
const FLOOR: f64 = 1e-100;

/// The probabilities of the LLRs from −m to m, when the bit is 0.
pub struct Density(Vec<f64>);

impl Density {
    pub fn hard_decision(crossover: f64) -> Self {
        Self::trimmed(vec![crossover, 0.0, 1.0 - crossover])
    }

    pub fn known() -> Self {
        let mut masses = vec![0.0; 2 * MAX_MAGNITUDE + 1];
        masses[2 * MAX_MAGNITUDE] = 1.0;
        Self(masses)
    }

    /// That of F: the product of the signs, with the lesser magnitude.
    pub fn f(&self, other: &Self) -> Self {
        let top = self.top().min(other.top());
        let mut masses = vec![0.0; 2 * top + 1];
        // The probabilities of a greater magnitude, with the right sign and with the wrong one.
        let (mut ours, mut theirs) = (self.beyond(top), other.beyond(top));
        for magnitude in (1..=top).rev() {
            let (a, b) = (self.at(magnitude), other.at(magnitude));
            theirs = (theirs.0 + b.0, theirs.1 + b.1);
            masses[top + magnitude] = a.0 * theirs.0 + a.1 * theirs.1 + ours.0 * b.0 + ours.1 * b.1;
            masses[top - magnitude] = a.0 * theirs.1 + a.1 * theirs.0 + ours.0 * b.1 + ours.1 * b.0;
            ours = (ours.0 + a.0, ours.1 + a.1);
        }
        masses[top] = self.tie() + (ours.0 + ours.1) * other.tie();
        Self::trimmed(masses)
    }

    /// That of G: the sum.
    pub fn g(&self, other: &Self) -> Self {
        let mut masses = vec![0.0; self.0.len() + other.0.len() - 1];
        for (shift, &weight) in other.0.iter().enumerate().filter(|&(_, &weight)| weight > 0.0) {
            for (sum, mass) in masses[shift..].iter_mut().zip(&self.0) {
                *sum += weight * mass;
            }
        }
        Self::trimmed(masses)
    }

    /// The probability that a decision is wrong, as half of the ties are.
    pub fn error_probability(&self) -> f64 {
        self.0[..self.top()].iter().fold(self.tie() / 2.0, |sum, mass| sum + mass)
    }

    /// The error probability of [`Self::g`], without building it.
    pub fn g_error_probability(&self, other: &Self) -> f64 {
        let (mut error, mut below) = (0.0, 0.0);
        for llr in -MAX_MAGNITUDE.cast_signed()..=MAX_MAGNITUDE.cast_signed() {
            let mass = self.mass(llr);
            error += other.mass(-llr) * (below + mass / 2.0);
            below += mass;
        }
        error
    }

    /// How much the LLR tells of the bit, from 0 to 1. F lowers it, and G at most doubles it.
    pub fn correlation(&self) -> f64 {
        let term = |(right, wrong): (f64, f64)| {
            (right - wrong) * (right - wrong) / (right + wrong).max(FLOOR)
        };
        (1..=self.top()).fold(0.0, |sum, magnitude| sum + term(self.at(magnitude)))
    }

    /// The greatest magnitude, which is also the index of the LLR 0.
    fn top(&self) -> usize {
        self.0.len() / 2
    }

    fn mass(&self, llr: isize) -> f64 {
        self.0.get(self.top().wrapping_add_signed(llr)).copied().unwrap_or(0.0)
    }

    fn tie(&self) -> f64 {
        self.0[self.top()]
    }

    /// The probabilities of a magnitude with the right sign, and with the wrong one.
    fn at(&self, magnitude: usize) -> (f64, f64) {
        (self.0[self.top() + magnitude], self.0[self.top() - magnitude])
    }

    /// The same for all greater magnitudes together.
    fn beyond(&self, magnitude: usize) -> (f64, f64) {
        let pairs = (magnitude + 1..=self.top()).map(|greater| self.at(greater));
        pairs.fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1))
    }

    fn trimmed(mut masses: Vec<f64>) -> Self {
        let (mut low, mut high) = (0, masses.len() - 1);
        while high - low > 2 * MAX_MAGNITUDE || high - low > 2 && masses[low] + masses[high] < RARE
        {
            masses[low + 1] += masses[low];
            masses[high - 1] += masses[high];
            (low, high) = (low + 1, high - 1);
        }
        masses.truncate(high + 1);
        masses.drain(..low);
        for mass in &mut masses {
            *mass = if *mass < FLOOR { 0.0 } else { *mass };
        }
        Self(masses)
    }
}
