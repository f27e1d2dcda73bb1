//! From reliabilities to rounds.
//!
//! The syndrome bits that a list needs vary from key to key. The first round discloses one standard
//! deviation fewer than their mean, and each of the next a third of a deviation, so that a key takes
//! about five rounds and wastes a sixth of a deviation. Later rounds grow, for keys with more errors
//! than planned. The mean and the deviation are fits to simulations, with keys of 2^10 to 2^18 bits
//! and 0.2% to 10% errors.

use super::reliability::{self, log2};
use std::ops::Range;

const MAX_ROUNDS: usize = 30;
/// The round of a position that has none yet.
const UNRANKED: u8 = 0;
/// After this round, each discloses a third more than the one before.
const LAST_EVEN_ROUND: usize = 8;
const SHORTEST_STEP: usize = 4;
/// The positions are ranked for the planned error rate, and those of late rounds for these
/// multiples of it. With one ranking, 2^20 bits with twice the errors would disclose half as much
/// again.
const DESIGN_FACTORS: [f64; 3] = [1.0, 1.4, 2.0];

/// For lists of 1, 2, 4, … 256: a and b, where a key needs on average as many bits as there are
/// reliabilities below a·log₂(marginal positions) − b; and the deviation, in % of a long list's.
const FITS: [(f32, f32, usize); 9] = [
    (1.07, 2.1, 150),
    (0.75, 0.85, 130),
    (0.61, 0.45, 110),
    (0.535, 0.25, 100),
    (0.495, 0.2, 100),
    (0.47, 0.2, 100),
    (0.45, 0.2, 100),
    (0.435, 0.2, 100),
    (0.42, 0.2, 100),
];

pub struct Schedule {
    /// The key's positions of u, round by round, and rising in each round.
    pub positions: Vec<u32>,
    /// The number of them disclosed after 0, 1, 2, … rounds. The last is all of them.
    pub totals: Vec<usize>,
}

impl Schedule {
    pub fn new(key_len: usize, crossover: f64, list_size: usize) -> Self {
        let (mut rounds, mut totals, mut ranked) = (vec![UNRANKED; key_len], Vec::new(), 0);
        for (stage, factor) in DESIGN_FACTORS.into_iter().enumerate() {
            let mut reliabilities =
                reliability::of_positions(key_len, (factor * crossover).min(0.5));
            let need = Need::new(&reliabilities, list_size);
            if stage == 0 {
                totals = need.totals(key_len);
            }
            let is_last = stage + 1 == DESIGN_FACTORS.len();
            let end = if is_last { key_len } else { need.ample().max(ranked) };
            favour_heavy_rows(&mut reliabilities);
            assign(&mut rounds, &reliabilities, ranked..end, &totals);
            ranked = end;
        }

        let (mut positions, mut places) = (vec![0; key_len], totals.clone());
        for (position, round) in (0..).zip(rounds) {
            let place = &mut places[usize::from(round) - 1];
            positions[*place] = position;
            *place += 1;
        }
        Self { positions, totals }
    }
}

/// The syndrome bits that keys need.
struct Need {
    mean: usize,
    deviation: usize,
}

impl Need {
    fn new(reliabilities: &[f32], list_size: usize) -> Self {
        let below = |limit: f32| reliabilities.iter().filter(|&&its| its < limit).count();
        // The positions that are neither good nor bad set the scale of all else.
        let marginal = below(8.0) - below(4.0);
        let (slope, offset, percent) = FITS[list_size.ilog2() as usize];
        Self {
            mean: below(slope * log2(marginal.max(1) as f64) - offset),
            deviation: (17 * marginal + 170 * marginal.isqrt()) / 100 * percent / 100,
        }
    }

    /// Enough for nearly every key, also with a tenth more errors.
    fn ample(&self) -> usize {
        self.mean + self.mean / 10 + 2 * self.deviation
    }

    fn totals(&self, key_len: usize) -> Vec<usize> {
        let mut step = (self.deviation / 3).max(SHORTEST_STEP);
        let (mut totals, mut next) = (vec![0], self.mean.saturating_sub(self.deviation));
        while next < key_len && totals.len() < MAX_ROUNDS {
            totals.push(next);
            if totals.len() > LAST_EVEN_ROUND {
                step += step / 3;
            }
            next += step;
        }
        totals.push(key_len);
        totals
    }
}

/// A list recovers from a wrong decision sooner where the position's row of F^⊗n is heavy, and most
/// of all where that weight lies near the leaves. This saves 0.5% of the disclosure.
fn favour_heavy_rows(reliabilities: &mut [f32]) {
    for (position, reliability) in reliabilities.iter_mut().enumerate() {
        let sixteenths = 3 * position.count_ones() + 5 * (position % 16).count_ones();
        *reliability += sixteenths as f32 / 16.0;
    }
}

/// Gives the `ranks` to the least reliable of the unranked positions, by a counting sort, and
/// writes the round of each rank.
fn assign(rounds: &mut [u8], reliabilities: &[f32], ranks: Range<usize>, totals: &[usize]) {
    // Floats from 1 up sort as their bits do. This keeps 8 bits of the mantissa.
    let bin = |reliability: f32| ((reliability.to_bits() - 1.0_f32.to_bits()) >> 15) as usize;
    let mut next_ranks = vec![0; bin(f32::INFINITY)];
    for (&round, &reliability) in rounds.iter().zip(reliabilities) {
        next_ranks[bin(reliability)] += usize::from(round == UNRANKED);
    }
    let mut first = ranks.start;
    for rank in &mut next_ranks {
        (*rank, first) = (first, first + *rank);
    }
    for (round, &reliability) in rounds.iter_mut().zip(reliabilities) {
        let rank = &mut next_ranks[bin(reliability)];
        if *round == UNRANKED && *rank < ranks.end {
            *round = totals.partition_point(|&total| total <= *rank) as u8;
            *rank += 1;
        }
    }
}
