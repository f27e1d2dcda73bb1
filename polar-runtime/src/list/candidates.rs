//! The final list: its order, and each path's codeword.

use super::shape::BLOCK;
use core::cell::Cell;

/// A path's metric above the place of its β, so that the better path has the lesser.
pub type Standing = u64;

#[inline(always)]
pub fn standing(place: usize, metric: f32) -> Standing {
    Standing::from(metric.to_bits()) << 32 | place as Standing
}

/// The codewords that a list ended with, ranked from 0, the likeliest. There is at least one.
#[derive(Debug)]
pub struct Candidates<'a> {
    n: usize,
    /// Rows of `stride` lanes, in each of which a path has the 16 bits of one block.
    beta: &'a [u16],
    stride: u16,
    standings: &'a [Standing],
    /// The last path that was found, and its rank. Mostly only the best is asked for, so the paths
    /// are found one by one and never sorted.
    found: Cell<(Standing, usize)>,
}

impl<'a> Candidates<'a> {
    #[inline(always)]
    pub(super) fn new(n: usize, beta: &'a [u16], stride: u16, standings: &'a [Standing]) -> Self {
        Self { n, beta, stride, standings, found: Cell::new((least(standings, 0), 0)) }
    }

    /// The list of one `codeword`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn only(n: usize, codeword: &'a [u64]) -> Self {
        Self::new(n, bytemuck::cast_slice(codeword), 1, &[0])
    }

    /// How many there are.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn count(&self) -> usize {
        self.standings.iter().filter(|&&path| path < standing(0, f32::INFINITY)).count()
    }

    /// Writes the codeword of a `rank` to the first ⌈N/64⌉ `words`, position `i` as bit `i % 64` of
    /// word `i / 64`. Asking for the ranks in rising order is quickest.
    ///
    /// It gives `false`, and writes nothing, if there is no such rank or there are too few words.
    #[inline]
    pub fn codeword(&self, rank: usize, words: &mut [u64]) -> bool {
        let (Some(path), Some(words)) = (self.find(rank), words.get_mut(..self.n.div_ceil(64)))
        else {
            return false;
        };
        let (mut beta, stride) = (&self.beta[path as u32 as usize..], usize::from(self.stride));
        let block = |beta: &[u16], at: usize| u64::from(beta[at * stride]) << (at * BLOCK);
        if self.n < 64 {
            let blocks = (0..self.n.div_ceil(BLOCK)).map(|at| block(beta, at));
            words[0] = blocks.sum::<u64>() & ((1 << self.n) - 1);
            return true;
        }
        for word in words {
            // The last block first, so that one check of bounds does for all four.
            *word = block(beta, 3) | block(beta, 2) | block(beta, 1) | block(beta, 0);
            beta = beta.get(4 * stride..).unwrap_or_default();
        }
        true
    }

    /// How much worse than the best a path is.
    #[cfg(feature = "alloc")]
    pub(crate) fn excess(&self, rank: usize) -> f32 {
        let metric = |path: Standing| f32::from_bits((path >> 32) as u32);
        self.find(rank).map_or(f32::INFINITY, metric) - metric(least(self.standings, 0))
    }

    #[inline]
    fn find(&self, wanted: usize) -> Option<Standing> {
        if wanted >= self.standings.len() {
            return None;
        }
        let (mut path, mut found) = self.found.get();
        if wanted < found {
            (path, found) = (least(self.standings, 0), 0);
        }
        for _ in found..wanted {
            path = least(self.standings, path + 1);
        }
        self.found.set((path, wanted));
        (path < standing(0, f32::INFINITY)).then_some(path)
    }
}

/// The least of `standings` from `floor` up. Those below it wrap around, and lose.
#[inline(always)]
fn least(standings: &[Standing], floor: Standing) -> Standing {
    let mut least = Standing::MAX;
    for path in standings {
        // This keeps LLVM from using vectors, which have no quick minimum of 64 bits.
        core::hint::black_box(());
        least = least.min(path.wrapping_sub(floor));
    }
    least.wrapping_add(floor)
}
