//! The CRC as parity checks on the codeword x.
//!
//! The CRC, the interleaver and the transform are all linear, so a path is checked, and its RNTI
//! found, without reading its bits out.

use super::{Link, Shape, Words};
use alloc::{boxed::Box, vec};
use core::array;

/// One for each bit of the widest CRC.
const CHECKS: usize = 24;

/// The bit of the syndrome that holds the first data bit, where that may be a filler.
pub const FILLER: u32 = 1 << (CHECKS - 1);

/// For each stage within 32 bits, the positions in the lower half of their node.
const LOWER_HALVES: [u32; 5] = [0x5555_5555, 0x3333_3333, 0x0F0F_0F0F, 0x00FF_00FF, 0x0000_FFFF];

/// 32 positions of every check, side by side so that vectors serve all checks at once.
type Slice = [u32; CHECKS];

#[derive(Clone)]
pub struct Checks {
    slices: Box<[Slice]>,
    /// The syndrome of the all-zero word.
    offset: u32,
}

impl Checks {
    /// `positions` says where u holds each bit of the data and the CRC.
    pub fn new(shape: Shape, n: usize, positions: &[u16]) -> Self {
        let (width, polynomial) = shape.crc();
        let mut slices = vec![[0; CHECKS]; n / 32].into_boxed_slice();
        let mut add = |position: u16, syndrome: u32| {
            let (slice, bit) = (&mut slices[usize::from(position) / 32], 1 << (position % 32));
            for (check, word) in slice.iter_mut().enumerate() {
                *word |= if syndrome & 1 << check == 0 { 0 } else { bit };
            }
        };
        // The bit i places from the end adds D^i modulo the polynomial.
        let mut powers = core::iter::successors(Some(1_u32), |power| {
            Some(power << 1 ^ ((power >> (width - 1)) * polynomial))
        });
        positions.iter().rev().zip(&mut powers).for_each(|(&at, power)| add(at, power));
        if shape.link == (Link::Uci { filler: true }) {
            add(positions[0], FILLER);
        }
        let leading_ones = if matches!(shape.link, Link::Dci { .. }) { 24 } else { 0 };
        let offset = powers.take(leading_ones).fold(0, |sum, power| sum ^ power);
        move_from_u_to_x(&mut slices);
        Self { slices, offset }
    }

    /// The CRC that `x` carries plus the CRC of its data, the last bit lowest.
    #[inline(always)]
    pub fn syndrome(&self, x: &Words) -> u32 {
        let mut sums = [0; CHECKS];
        for (index, slice) in self.slices.iter().enumerate() {
            // Otherwise LLVM vectorises across slices, with gathers.
            let slice = core::hint::black_box(slice);
            let bits = (x[index / 2 % x.len()] >> (index % 2 * 32)) as u32;
            sums = array::from_fn(|check| sums[check] ^ slice[check] & bits);
        }
        for shift in [16, 8, 4, 2, 1] {
            sums = array::from_fn(|check| sums[check] ^ sums[check] >> shift);
        }
        (0..CHECKS).fold(self.offset, |syndrome, check| syndrome ^ (sums[check] & 1) << check)
    }
}

/// Since u = x·F^⊗n, a check on u becomes one on x through the transposed transform.
fn move_from_u_to_x(slices: &mut [Slice]) {
    for word in slices.as_flattened_mut() {
        for (stage, lower) in LOWER_HALVES.iter().enumerate() {
            *word ^= (*word & lower) << (1 << stage);
        }
    }
    for stage in 0..slices.len().ilog2() {
        for node in slices.chunks_exact_mut(2 << stage) {
            let (lower, upper) = node.as_flattened_mut().split_at_mut(CHECKS << stage);
            upper.iter_mut().zip(lower).for_each(|(hi, lo)| *hi ^= *lo);
        }
    }
}
