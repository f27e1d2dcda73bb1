//! Between the N bits of the mother code and the E that are sent: sections 5.3.1 and 5.4.1.

use super::{MAX_E, MAX_N, Shape, Words, gather};
use crate::{
    sample::{Sample, Sum},
    sequence::{BITS, Sequence, WORD},
    tables::SUB_BLOCK_INTERLEAVER,
};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

#[derive(Clone)]
pub struct RateMatching {
    n: usize,
    /// The bits that are sent, after the sub-block interleaver. Those before them are punctured,
    /// and those after them shortened.
    sent: Range<usize>,
    /// On the uplink, which of those the channel interleaver puts in each of the E places.
    sources: Option<Box<[u16]>>,
    /// The mean magnitude that suits 8-bit LLRs.
    level: u8,
}

/// The working memory of rate recovery.
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Recovery<T: Sum> {
    sums: [T; MAX_N],
    interleaved: [T::Llr; MAX_N],
}

impl<T: Sum> Recovery<T> {
    pub fn new() -> Self {
        Self { sums: [T::default(); MAX_N], interleaved: [T::Llr::default(); MAX_N] }
    }
}

impl RateMatching {
    pub fn new(shape: Shape) -> Self {
        let (k, e) = (shape.k(), shape.e);
        let above = e.next_power_of_two();
        let fitting = if 16 * e <= 9 * above && 16 * k < 9 * e { above / 2 } else { above };
        let longest = if shape.is_uplink() { MAX_N } else { MAX_N / 2 };
        let n = fitting.min((8 * k).next_power_of_two()).clamp(32, longest);
        let sent = if e < n && 16 * k <= 7 * e { n - e..n } else { 0..e.min(n) };
        let sources = shape.is_uplink().then(|| channel_interleaver(e, n, sent.start));
        let level = 4 + (28 * k / sent.len()) as u8;
        Self { n, sent, sources, level }
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The positions of u that rate matching leaves fit to carry a bit.
    pub fn usable(&self) -> [bool; MAX_N] {
        let (n, e) = (self.n, self.sent.len());
        let first = match self.sent.start {
            0 => 0,
            _ if 4 * e >= 3 * n => (3 * n - 2 * e).div_ceil(4),
            _ => (9 * n - 4 * e).div_ceil(16),
        };
        let (mut sent, mut usable) = ([false; MAX_N], [false; MAX_N]);
        sent[self.sent.clone()].fill(true);
        restore_sub_blocks(&sent[..n], &mut usable);
        usable[..first].fill(false);
        usable
    }

    /// Writes the E bits of the codeword `x`.
    pub fn select(&self, x: &Words, codeword: &mut [u8]) {
        let mut interleaved = [0; MAX_N];
        let block_len = self.n / 32;
        for (index, &block) in SUB_BLOCK_INTERLEAVER.iter().enumerate() {
            let start = usize::from(block) * block_len;
            let word = x[start / 64] >> (start % 64);
            // Eight bytes at a time; the next block overwrites those too many.
            for (at, byte) in (0..block_len).step_by(8).zip(word.to_le_bytes()) {
                interleaved[index * block_len + at..][..8].copy_from_slice(&spread(byte));
            }
        }
        if let Some(sources) = &self.sources {
            gather(sources, codeword, |source| interleaved[source % MAX_N]);
        } else {
            let sent = &interleaved[self.sent.clone()];
            for lap in codeword.chunks_mut(sent.len()) {
                lap.copy_from_slice(&sent[..lap.len()]);
            }
        }
    }

    /// Turns E LLRs into the N `natural` ones of the mother code, and negates those where `sequence` has a 1.
    /// Returns how many bits they say anything about.
    #[inline(always)]
    pub fn recover<S: Sample>(
        &self,
        llrs: &[S],
        sequence: Option<Sequence>,
        recovery: &mut Recovery<S::Sum>,
        natural: &mut [<S::Sum as Sum>::Llr],
    ) -> usize {
        let Recovery { sums, interleaved } = recovery;
        sums[..self.n].fill(S::Sum::default());
        match sequence {
            Some(sequence) => self.add_scrambled_repeats(llrs, sequence, sums),
            None => self.add_repeats(llrs, sums),
        }
        let (sums, interleaved) = (&sums[..self.n], &mut interleaved[..self.n]);
        let nonzero = S::Sum::narrow(sums, self.level, interleaved);
        interleaved[self.sent.end..].fill(S::Sum::KNOWN);
        restore_sub_blocks(interleaved, natural);
        nonzero
    }

    #[inline(always)]
    fn add_repeats<S: Sample>(&self, llrs: &[S], sums: &mut [S::Sum; MAX_N]) {
        if let Some(sources) = &self.sources {
            // Widening is done in vectors, and only the adding one by one.
            let mut wide = [S::Sum::default(); 64];
            for (llrs, sources) in llrs.chunks(wide.len()).zip(sources.chunks(wide.len())) {
                wide.iter_mut().zip(llrs).for_each(|(wide, llr)| *wide = llr.widen());
                for (&source, &llr) in sources.iter().zip(&wide) {
                    sums[usize::from(source) % MAX_N] += llr;
                }
            }
        } else {
            let sums = &mut sums[self.sent.clone()];
            for lap in llrs.chunks(sums.len()) {
                sums.iter_mut().zip(lap).for_each(|(sum, llr)| *sum += llr.widen());
            }
        }
    }

    #[inline(always)]
    fn add_scrambled_repeats<S: Sample>(
        &self,
        llrs: &[S],
        mut sequence: Sequence,
        sums: &mut [S::Sum; MAX_N],
    ) {
        if let Some(sources) = &self.sources {
            for (llrs, sources) in llrs.chunks(WORD).zip(sources.chunks(WORD)) {
                let mut wide = [S::Sum::default(); WORD];
                add_descrambled(llrs, &mut sequence, &mut wide);
                for (&source, &llr) in sources.iter().zip(&wide) {
                    sums[usize::from(source) % MAX_N] += llr;
                }
            }
        } else {
            let sums = &mut sums[self.sent.clone()];
            for lap in llrs.chunks(sums.len()) {
                let (words, rest) = lap.as_chunks::<WORD>();
                for (llrs, sums) in words.iter().zip(sums.as_chunks_mut::<WORD>().0) {
                    add_descrambled(llrs, &mut sequence, sums);
                }
                // Only the last lap can end within a word.
                add_descrambled(rest, &mut sequence, &mut sums[words.len() * WORD..]);
            }
        }
    }
}

/// Adds up to a word of LLRs to `sums`, and uses up a word of `sequence` if there are any.
#[inline(always)]
fn add_descrambled<S: Sample>(llrs: &[S], sequence: &mut Sequence, sums: &mut [S::Sum]) {
    if llrs.is_empty() {
        return;
    }
    let word = sequence.take(WORD);
    for ((sum, llr), mask) in sums.iter_mut().zip(llrs).zip(&BITS) {
        *sum += if word & mask == 0 { llr.widen() } else { -llr.widen() };
    }
}

/// Undoes the sub-block interleaver.
#[inline(always)]
fn restore_sub_blocks<T: Copy>(interleaved: &[T], natural: &mut [T]) {
    match interleaved.len() / 32 {
        1 => move_blocks::<T, 1>(interleaved, natural),
        2 => move_blocks::<T, 2>(interleaved, natural),
        4 => move_blocks::<T, 4>(interleaved, natural),
        8 => move_blocks::<T, 8>(interleaved, natural),
        16 => move_blocks::<T, 16>(interleaved, natural),
        _ => move_blocks::<T, 32>(interleaved, natural),
    }
}

#[inline(always)]
fn move_blocks<T: Copy, const LEN: usize>(interleaved: &[T], natural: &mut [T]) {
    let (from, to) =
        (&interleaved.as_chunks::<LEN>().0[..32], &mut natural.as_chunks_mut::<LEN>().0[..32]);
    for (block, place) in from.iter().zip(SUB_BLOCK_INTERLEAVER) {
        to[usize::from(place)] = *block;
    }
}

/// The bits of `byte` from the lowest, one a byte.
fn spread(byte: u8) -> [u8; 8] {
    const ONES: u64 = u64::MAX / 0xFF;
    let own_bits = (u64::from(byte) * ONES) & 0x8040_2010_0804_0201;
    ((own_bits + 0x7F * ONES) >> 7 & ONES).to_le_bytes()
}

/// The positions of `e` bits, which start at `first` and wrap at `n`, once they are written into a
/// triangle by rows and read by columns.
fn channel_interleaver(e: usize, n: usize, first: usize) -> Box<[u16]> {
    const MAX_SIDE: usize = (2 * MAX_E).isqrt();
    let side = (8 * e - 7).isqrt().div_ceil(2);
    let mut row_starts = [0; MAX_SIDE];
    for row in 1..side {
        row_starts[row] = row_starts[row - 1] + (side + 1 - row) as u16;
    }
    let (mut sources, mut rows) = (Vec::with_capacity(e), side);
    for column in 0..side {
        rows = rows.min(side - column);
        // The last rows of the triangle may be empty, or partly so.
        while rows > 0 && usize::from(row_starts[rows - 1]) + column >= e {
            rows -= 1;
        }
        let (offset, last) = ((first + column) as u16, n as u16 - 1);
        sources.extend(row_starts[..rows].iter().map(|start| (start + offset) & last));
    }
    sources.into()
}
