//! Which position of u carries which bit: sections 5.3.1.1 and 5.3.1.2.

use super::{MAX_N, RateMatching, Shape, Words, flip_if, ones};
use crate::tables::INPUT_INTERLEAVER;
use alloc::{boxed::Box, vec::Vec};
use polar_code::NR_SEQUENCE;

pub struct Layout {
    /// The positions of the K bits, as a mask.
    pub information: Words,
    /// Rising.
    pub parity_checks: Box<[usize]>,
}

impl Layout {
    /// Also writes the position of each of the K bits.
    pub fn new(shape: Shape, rate_matching: &RateMatching, positions: &mut [u16]) -> Self {
        let ranked = most_reliable(&rate_matching.usable(), shape.unfrozen_len());
        let ranked = &ranked[..shape.unfrozen_len()];
        let parity_checks = parity_checks(shape, ranked);
        let mut information = Words::default();
        for position in ranked.iter().map(|&at| at.into()).chain(parity_checks.iter().copied()) {
            flip_if(&mut information, position, 1);
        }

        if shape.is_uplink() {
            positions.iter_mut().zip(ones(&information)).for_each(|(slot, at)| *slot = at);
        } else {
            let unused = (INPUT_INTERLEAVER.len() - shape.k()) as u8;
            let mut order = [0; INPUT_INTERLEAVER.len() + 1];
            INPUT_INTERLEAVER.iter().fold(0, |found, &index| {
                order[found] = index.wrapping_sub(unused);
                found + usize::from(index >= unused)
            });
            ones(&information)
                .zip(order)
                .for_each(|(at, index)| positions[usize::from(index)] = at);
        }
        Self { information, parity_checks }
    }
}

/// Starts with the best `count` of the `usable` positions, the most reliable first.
fn most_reliable(usable: &[bool; MAX_N], count: usize) -> [u16; MAX_N] {
    let (mut ranked, mut found) = ([0; MAX_N], 0);
    for positions in NR_SEQUENCE.as_chunks::<8>().0.iter().rev() {
        for &position in positions.iter().rev() {
            // The next one overwrites a position that is not usable, so no branch is mispredicted.
            ranked[found % MAX_N] = position;
            found += usize::from(usable[usize::from(position) % MAX_N]);
        }
        if found >= count {
            break;
        }
    }
    ranked
}

/// The least reliable positions; but where E is large, one of them gives way to the most reliable
/// position of the least row weight.
fn parity_checks(shape: Shape, ranked: &[u16]) -> Box<[usize]> {
    let (best, worst) = ranked.split_at(shape.k());
    let mut positions: Vec<usize> = worst.iter().map(|&position| position.into()).collect();
    if let Some(first) = positions.first_mut()
        && shape.e - shape.k() + 3 > 192
        && let Some(&lightest) = best.iter().min_by_key(|position| position.count_ones())
    {
        *first = lightest.into();
    }
    positions.sort_unstable();
    positions.into()
}
