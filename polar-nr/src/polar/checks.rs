//! The CRC as parity checks on the codeword x.
//!
//! The CRC, the interleaver and the transform are all linear, so a path is checked, and its RNTI
//! found, without reading its bits out.

use super::{Link, MAX_N, Shape, Words};
use alloc::vec::Vec;
use core::{array, hint::black_box, iter, mem};

/// The bit of an uplink syndrome that holds the first data bit, where that may be a filler.
pub const FILLER: u16 = 1 << 15;

/// For each stage within a word, the positions in the lower half of their node.
const LOWER_HALVES: [u64; 6] = {
    let (mut masks, mut stage) = ([0; 6], 0);
    while stage < masks.len() {
        masks[stage] = u64::MAX / ((1 << (1 << stage)) + 1);
        stage += 1;
    }
    masks
};

/// One word of the eight checks that make a byte of the syndrome, side by side for vectors.
pub type Line = [u64; 8];

#[derive(Clone)]
pub struct Checks {
    /// For each byte of the syndrome from the lowest, a line for each word of x.
    lines: Vec<Line>,
    words: usize,
    /// The syndrome of the all-zero word.
    offset: [u8; 8],
}

impl Checks {
    /// `positions` says where u holds each bit of the data and the CRC. `lines` is memory to reuse.
    pub fn new(shape: Shape, words: usize, positions: &[u16], mut lines: Vec<Line>) -> Self {
        let crc = shape.crc();
        // The bit i places from the end adds D^i, modulo the polynomial, to the syndrome.
        let mut powers = iter::successors(Some(1), |&power| Some(crc.step(power, false)));
        let mut columns = [[0; MAX_N]; 3];
        for (&position, power) in positions.iter().rev().zip(&mut powers) {
            for (column, byte) in columns.iter_mut().zip(power.to_le_bytes()) {
                column[usize::from(position) % MAX_N] = byte;
            }
        }
        if shape.link == (Link::Uci { filler: true }) {
            columns[1][usize::from(positions[0])] |= FILLER.to_le_bytes()[1];
        }
        let leading_ones = if matches!(shape.link, Link::Dci { .. }) { 24 } else { 0 };
        let offset = powers.take(leading_ones).fold(0, |sum, power| sum ^ power).to_le_bytes();

        let columns = &columns[..crc.width().div_ceil(8)];
        lines.clear();
        lines.reserve_exact(columns.len() * words);
        for column in columns {
            lines.extend(column.as_chunks().0[..words].iter().map(transpose));
        }
        move_from_u_to_x(&mut lines, words);
        Self { lines, words, offset }
    }

    pub fn take_lines(&mut self) -> Vec<Line> {
        mem::take(&mut self.lines)
    }

    /// Whether `x` passes half of the checks in byte `index`, which takes half the time.
    #[inline(always)]
    pub fn passes_half(&self, x: &Words, index: usize) -> bool {
        self.parities::<4>(x, index) == self.offset[index] & 0xF
    }

    /// Byte `index` of the syndrome: the CRC that `x` carries plus the CRC of its data, with the
    /// last bit lowest.
    #[inline(always)]
    pub fn syndrome_byte(&self, x: &Words, index: usize) -> u8 {
        self.parities::<8>(x, index) ^ self.offset[index]
    }

    #[inline(always)]
    fn parities<const CHECKS: usize>(&self, x: &Words, index: usize) -> u8 {
        let Some(lines) = self.lines.get(index * self.words..(index + 1) * self.words) else {
            return 0;
        };
        let mut sums = [0; CHECKS];
        for (line, word) in lines.iter().zip(x) {
            // Otherwise LLVM vectorises across lines, with gathers.
            let line = black_box(line);
            sums = array::from_fn(|check| sums[check] ^ line[check] & word);
        }
        // Only a store makes it keep the sums in vectors.
        let parities = black_box(sums).into_iter().map(|sum| sum.count_ones() as u8 & 1);
        parities.rfold(0, |byte, parity| byte << 1 | parity)
    }
}

/// Word i gets bit i of each byte.
fn transpose(bytes: &[u8; 64]) -> Line {
    let mut line = Line::default();
    for (index, &eight) in bytes.as_chunks().0.iter().enumerate() {
        let eight = u64::from_le_bytes(eight);
        if eight != 0 {
            for (bit, word) in line.iter_mut().enumerate() {
                // The product gathers the low bit of each byte in its top byte.
                let low_bits = eight >> bit & 0x0101_0101_0101_0101;
                *word |= low_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * index);
            }
        }
    }
    line
}

/// Since u = x·F^⊗n, a check on u becomes one on x through the transposed transform.
fn move_from_u_to_x(lines: &mut [Line], words: usize) {
    for word in lines.as_flattened_mut() {
        for (stage, lower) in LOWER_HALVES.iter().enumerate() {
            *word ^= (*word & lower) << (1 << stage);
        }
    }
    for stage in 0..words.ilog2() {
        for node in lines.chunks_exact_mut(2 << stage) {
            let (lower, upper) = node.as_flattened_mut().split_at_mut(8 << stage);
            upper.iter_mut().zip(lower).for_each(|(hi, lo)| *hi ^= *lo);
        }
    }
}
