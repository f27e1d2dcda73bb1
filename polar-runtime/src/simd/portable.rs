//! The back end of every CPU: one value a "register", in loops that the compiler vectorises.

use super::{BitShuffler, Isa, routine::Routines};

/// Plain Rust.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Isa for Portable {
    /// Its registers are in memory anyway, so inlining would only take long to build.
    #[inline(never)]
    fn apart<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }
}

impl Routines for Portable {}

/// One step for each run of set bits: information sets have few.
impl BitShuffler for Portable {
    #[inline(always)]
    fn gather(self, word: u64, mask: u64) -> (u64, u32) {
        fold_runs(mask, |run, gap| (word & run) >> gap)
    }

    #[inline(always)]
    fn scatter(self, word: u64, mask: u64) -> (u64, u32) {
        fold_runs(mask, |run, gap| (word << gap) & run)
    }
}

/// Joins `piece(run, clear bits below it)` over the runs of `mask`, and counts its set bits.
#[inline(always)]
fn fold_runs(mut mask: u64, piece: impl Fn(u64, u32) -> u64) -> (u64, u32) {
    let (mut joined, mut count) = (0, 0);
    while mask != 0 {
        let start = mask.trailing_zeros();
        // The carry runs through the lowest run and stops just past it.
        let carried = (mask | (mask - 1)).wrapping_add(1);
        joined |= piece(mask & !carried, start - count);
        count += carried.trailing_zeros() - start;
        mask &= carried;
    }
    (joined, count)
}
