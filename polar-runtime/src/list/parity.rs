//! Frozen bits whose value depends on earlier bits: the parity checks of 5G's short UCI.

use super::{
    keys::Keyed,
    paths::{MAX_PATHS, Paths},
    walk::{Bit, pair},
};
use crate::simd::outlined;

/// The most checks in a code: each has a bit of a byte.
#[cfg(feature = "alloc")]
pub const MAX_CHECKS: usize = 8;
/// A check is the XOR of the information bits that lie a multiple of this before it.
const PERIOD: usize = 5;

/// A node that may hold some of the `checks`. Bit `c` of `sums` is, in each lane, the XOR that
/// check `c` has from the nodes before this one.
pub fn checked_node<P: Paths>(
    paths: &mut P,
    (checks, sums): (&[usize], &[u8; MAX_PATHS]),
    start: usize,
    alpha: &mut [P::Lane],
    beta: &mut [P::Lane],
) {
    let (lanes, len) = (beta.len(), beta.len() / paths.width());
    outlined!(paths.isa(), |paths, alpha, beta| {
        if !checks.iter().any(|check| (start..start + len).contains(check)) {
            return paths.subtree(start, alpha, beta);
        }
        if len == 2 {
            let bit = |position| match checks.iter().position(|&check| check == position) {
                Some(check) => Bit::Frozen { values: sums, mask: 1 << check },
                None if paths.information().is_frozen(position, 1) => {
                    Bit::Frozen { values: sums, mask: 0 }
                }
                None => Bit::Free,
            };
            let bits = [bit(start), bit(start + 1)];
            return pair(paths, bits, alpha, beta);
        }
        let ((below, own), half) = (alpha.split_at_mut(lanes), lanes / 2);
        paths.f::<true>(own, &mut below[half..]);
        checked_node(paths, (checks, sums), start, below, &mut beta[..half]);
        let (left, sums) = (*paths.origins(), add(paths, checks, sums, start, &beta[..half]));
        paths.g::<true>(own, &beta[..half], &mut below[half..]);
        checked_node(paths, (checks, &sums), start + len / 2, below, &mut beta[half..]);
        paths.combine::<true>(beta, own);
        paths.trace_back(&left);
    });
}

/// The sums after the node at `start`, from its β: a bit of u is the XOR of the β at the positions
/// that have all the bits of its own.
fn add<P: Paths>(
    paths: &P,
    checks: &[usize],
    before: &[u8; MAX_PATHS],
    start: usize,
    beta: &[P::Lane],
) -> [u8; MAX_PATHS] {
    let (len, mut after) = (beta.len() / paths.width(), [0; MAX_PATHS]);
    let sums = &mut after[..paths.width()];
    for (lane, sum) in sums.iter_mut().enumerate() {
        *sum = before[P::origin(paths.origins(), lane)];
    }
    if paths.information().is_frozen(start, len) {
        return after;
    }
    for (check, &position) in checks.iter().enumerate().filter(|&(_, &at)| at >= start + len) {
        let sources = ((position - start) % PERIOD..len).step_by(PERIOD);
        for source in sources.filter(|source| !paths.information().is_frozen(start + source, 1)) {
            let mut above = source;
            while above < len {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum ^= u8::from(beta[paths.index(above, lane)].is_negative()) << check;
                }
                above = (above + 1) | source;
            }
        }
    }
    after
}
