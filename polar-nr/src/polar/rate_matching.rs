//! Between the N bits of the mother code and the E that are sent: sections 5.3.1 and 5.4.1.

use super::{MAX_E, MAX_N, Shape, Words, bit};
use crate::{
    soft_bit::{Sample, Sum},
    tables::SUB_BLOCK_INTERLEAVER,
};
use alloc::{boxed::Box, vec::Vec};
use core::{array, ops::Range};

#[derive(Clone)]
pub struct RateMatching {
    n: usize,
    /// The bits that are sent, after the sub-block interleaver. Those before them are punctured,
    /// and those after them shortened.
    sent: Range<usize>,
    /// On the uplink, where the channel interleaver puts each of the E bits.
    places: Option<Box<[u16]>>,
    /// The mean magnitude that suits 8-bit LLRs.
    level: u32,
}

/// The working memory of rate recovery.
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Recovered<T: Sum> {
    sums: [T; MAX_N],
    interleaved: [T::Llr; MAX_N],
    llrs: [T::Llr; MAX_N],
}

impl<T: Sum> Recovered<T> {
    pub fn new() -> Self {
        let zeros = [T::Llr::default(); MAX_N];
        Self { sums: [T::default(); MAX_N], interleaved: zeros, llrs: zeros }
    }

    /// The first N are those of the mother code, in natural order.
    #[inline(always)]
    pub fn llrs(&self) -> &[T::Llr] {
        &self.llrs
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
        let level = 4 + (28 * k / sent.len()) as u32;
        Self { n, sent, places: shape.is_uplink().then(|| channel_interleaver(e)), level }
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The positions of u that rate matching leaves fit to carry a bit.
    pub fn usable(&self) -> Words {
        let (n, e, block_len) = (self.n, self.sent.len(), self.n / 32);
        let first = match self.sent.start {
            0 => 0,
            _ if 4 * e >= 3 * n => (3 * n - 2 * e).div_ceil(4),
            _ => (9 * n - 4 * e).div_ceil(16),
        };
        let mut usable = Words::default();
        for (index, &block) in SUB_BLOCK_INTERLEAVER.iter().enumerate() {
            let (from, to) = (usize::from(block) * block_len, index * block_len);
            let ones = |count: usize| (1_u64 << count.min(block_len)) - 1;
            let start = self.sent.start.saturating_sub(to).max(first.saturating_sub(from));
            let end = self.sent.end.saturating_sub(to);
            usable[from / 64] |= (ones(end) & !ones(start)) << (from % 64);
        }
        usable
    }

    /// Writes the E bits of the codeword `x`.
    pub fn select(&self, x: &Words, codeword: &mut [u8]) {
        let mut interleaved = [0; MAX_N];
        let block_len = self.n / 32;
        for (bits, block) in interleaved.chunks_exact_mut(block_len).zip(SUB_BLOCK_INTERLEAVER) {
            let start = usize::from(block) * block_len;
            bits.iter_mut().zip(start..).for_each(|(byte, position)| *byte = bit(x, position));
        }
        let sent = &interleaved[self.sent.clone()];
        if let Some(places) = &self.places {
            for lap in places.chunks(sent.len()) {
                lap.iter().zip(sent).for_each(|(&at, &bit)| codeword[usize::from(at)] = bit);
            }
        } else {
            for lap in codeword.chunks_mut(sent.len()) {
                lap.copy_from_slice(&sent[..lap.len()]);
            }
        }
    }

    /// Turns E LLRs into the N of the mother code. Returns how many bits they say anything about.
    #[inline(always)]
    pub fn recover<S: Sample>(&self, llrs: &[S], recovered: &mut Recovered<S::Sum>) -> usize {
        let Recovered { sums, interleaved, llrs: natural } = recovered;
        let (sums, interleaved) = (&mut sums[..self.n], &mut interleaved[..self.n]);
        sums.fill(S::Sum::default());
        self.add_repeats(llrs, &mut sums[self.sent.clone()]);
        let nonzero = sums.iter().map(|&sum| u32::from(sum != S::Sum::default())).sum();
        S::Sum::narrow(sums, nonzero, self.level, interleaved);
        interleaved[self.sent.end..].fill(S::Sum::KNOWN);
        match self.n / 32 {
            1 => restore_sub_blocks::<_, 1>(interleaved, natural),
            2 => restore_sub_blocks::<_, 2>(interleaved, natural),
            4 => restore_sub_blocks::<_, 4>(interleaved, natural),
            8 => restore_sub_blocks::<_, 8>(interleaved, natural),
            16 => restore_sub_blocks::<_, 16>(interleaved, natural),
            _ => restore_sub_blocks::<_, 32>(interleaved, natural),
        }
        nonzero as usize
    }

    #[inline(always)]
    fn add_repeats<S: Sample>(&self, llrs: &[S], sums: &mut [S::Sum]) {
        if let Some(places) = &self.places {
            for lap in places.chunks(sums.len()) {
                for (sum, &place) in sums.iter_mut().zip(lap) {
                    *sum += llrs[usize::from(place)].widen();
                }
            }
        } else {
            for lap in llrs.chunks(sums.len()) {
                for (sum, llr) in sums.iter_mut().zip(lap) {
                    *sum += llr.widen();
                }
            }
        }
    }
}

#[inline(always)]
fn restore_sub_blocks<T: Copy, const LEN: usize>(interleaved: &[T], natural: &mut [T; MAX_N]) {
    let (from, to) = (&interleaved.as_chunks::<LEN>().0[..32], natural.as_chunks_mut::<LEN>().0);
    for (block, place) in from.iter().zip(SUB_BLOCK_INTERLEAVER) {
        to[usize::from(place)] = *block;
    }
}

/// The place of each of `e` bits that are written into a triangle by rows, and read by columns.
fn channel_interleaver(e: usize) -> Box<[u16]> {
    const MAX_SIDE: usize = (2 * MAX_E).isqrt();
    let side = (8 * e - 7).isqrt().div_ceil(2);
    let (mut full_rows, mut rest) = (0, e);
    while full_rows < side && rest >= side - full_rows {
        rest -= side - full_rows;
        full_rows += 1;
    }
    let mut next = 0;
    let column_starts: [u16; MAX_SIDE] = array::from_fn(|column| {
        let start = next;
        next += full_rows.min(side.saturating_sub(column)) + usize::from(column < rest);
        start as u16
    });
    let mut places = Vec::with_capacity(e);
    for row in 0..side {
        let len = (side - row).min(e - places.len());
        places.extend(column_starts[..len].iter().map(|start| start + row as u16));
    }
    places.into()
}
