//! The block codes for 1 to 11 bits (section 5.3.3), and their maximum-likelihood decoder.

use crate::{sample::Sample, tables::BASIS_SEQUENCES};
use core::{array, hint::black_box};

/// The row of the placeholder x, which is sent as 1 whatever the payload.
const PLACEHOLDER: u16 = 0;

/// Payloads that differ in their first five bits only are correlated side by side.
const LANES: usize = 32;

/// Room for the correlation of every payload.
#[derive(Clone)]
#[repr(align(64))]
pub struct Correlations([[f32; LANES]; (1 << 11) / LANES]);

impl Correlations {
    pub const ZERO: Self = Self([[0.0; _]; _]);
}

/// The Walsh functions: −1 where the two indices share an odd number of bits, else 1.
static WALSH: [[f32; LANES]; LANES] = {
    let (mut table, mut at) = ([[1.0; LANES]; LANES], 0);
    while at < LANES * LANES {
        let (row, lane) = (at / LANES, at % LANES);
        if (row & lane).count_ones() % 2 == 1 {
            table[row][lane] = -1.0;
        }
        at += 1;
    }
    table
};

#[derive(Clone)]
pub struct SmallBlock {
    /// For each coded bit, the payload bits whose sum it is.
    rows: [u16; 32],
    /// The number of coded bits, after which rate matching starts over.
    period: usize,
}

impl SmallBlock {
    pub fn new(payload_len: usize, qm: usize) -> Self {
        let period = match payload_len {
            1 => qm,
            2 => 3 * qm,
            _ => 32,
        };
        let rows = array::from_fn(|index| {
            let (symbol, bit) = (index / qm, index % qm);
            match payload_len {
                3.. => BASIS_SEQUENCES[index] & ((1 << payload_len) - 1),
                _ if bit >= 2 => PLACEHOLDER,
                2 => [0b01, 0b10, 0b11][(symbol * qm.min(2) + bit) % 3],
                _ => 1,
            }
        });
        Self { rows, period }
    }

    pub fn encode(&self, payload: &[u8], codeword: &mut [u8]) {
        let word = payload.iter().rfold(0, |word, &bit| word << 1 | u16::from(bit));
        let bits =
            self.rows.map(|row| u8::from(row == PLACEHOLDER || (row & word).count_ones() % 2 == 1));
        for lap in codeword.chunks_mut(self.period) {
            lap.copy_from_slice(&bits[..lap.len()]);
        }
    }

    /// Writes the likeliest payload. Returns whether no other is as likely, and no LLR is NaN.
    #[inline(always)]
    pub fn decode<S: Sample>(
        &self,
        llrs: &[S],
        correlations: &mut Correlations,
        payload: &mut [u8],
    ) -> bool {
        let payloads = 1_usize << payload.len();
        let correlations = &mut correlations.0[..payloads.div_ceil(LANES)];
        self.correlate(&self.add_repeats(llrs), correlations);
        // Lanes past the last payload repeat the first ones.
        let (best, winners) = greatest(correlations);
        for (index, bit) in payload.iter_mut().enumerate() {
            *bit = (best >> index & 1) as u8;
        }
        winners == LANES.div_ceil(payloads) && !S::any_nan(llrs)
    }

    #[inline(always)]
    fn add_repeats<S: Sample>(&self, llrs: &[S]) -> [f32; 32] {
        let (mut sums, mut known) = ([0.0; 32], [0.0; 32]);
        for lap in llrs.chunks(self.period) {
            for ((sum, known), llr) in sums.iter_mut().zip(&mut known).zip(lap) {
                let (value, sign) = llr.split_known();
                *sum += value;
                *known += sign;
            }
        }
        // A known bit outweighs all the others, but is not so large that rounding loses them.
        let weight = 2.0 * sums.iter().map(|sum| sum.abs()).sum::<f32>() + f32::MIN_POSITIVE;
        array::from_fn(|index| sums[index] + weight * known[index])
    }

    /// The correlations with all codewords are the Walsh-Hadamard transform of a vector that has
    /// each LLR at the index of its row.
    #[inline(always)]
    fn correlate(&self, sums: &[f32; 32], correlations: &mut [[f32; LANES]]) {
        correlations.fill([0.0; LANES]);
        for (&row, sum) in self.rows[..self.period].iter().zip(sums) {
            if row != PLACEHOLDER {
                let (line, signs) = (usize::from(row) / LANES, &WALSH[usize::from(row) % LANES]);
                let before = correlations[line];
                correlations[line] = array::from_fn(|lane| before[lane] + signs[lane] * sum);
            }
        }
        for stage in 0..correlations.len().ilog2() {
            for node in correlations.chunks_exact_mut(2 << stage) {
                let (lower, upper) = node.split_at_mut(1 << stage);
                for (lo, hi) in lower.iter_mut().zip(upper) {
                    // Otherwise LLVM vectorises across lines, with gathers.
                    let (a, b) = (*black_box(&*lo), *hi);
                    *lo = array::from_fn(|lane| a[lane] + b[lane]);
                    *hi = array::from_fn(|lane| a[lane] - b[lane]);
                }
            }
        }
    }
}

/// The first index of the greatest value, and the number of times that it occurs.
#[inline(always)]
fn greatest(lines: &[[f32; LANES]]) -> (usize, usize) {
    // The correlations add up to zero, so the greatest is not negative, and its bits order it.
    let keys = || lines.as_flattened().iter().map(|value| (value + 0.0).to_bits().cast_signed());
    let top = keys().fold(i32::MIN, i32::max);
    let (mut first, mut count) = (u32::MAX, 0_u32);
    for (index, key) in keys().enumerate() {
        first = first.min(if key == top { index as u32 } else { u32::MAX });
        count += u32::from(key == top);
    }
    (first as usize, count as usize)
}
