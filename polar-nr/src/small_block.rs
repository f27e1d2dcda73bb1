//! The block codes for 1 to 11 bits (section 5.3.3), and their maximum-likelihood decoders.

use crate::{
    reed_muller,
    sample::Sample,
    sequence::{BITS, Sequence},
    tables::BASIS_SEQUENCES,
};
use core::array;

/// The row of the placeholder x, which is sent as 1 whatever the payload.
const PLACEHOLDER: u16 = 0;

#[derive(Clone)]
pub struct SmallBlock {
    /// For each coded bit, the payload bits whose sum it is.
    rows: [u16; 32],
    /// The number of coded bits, after which rate matching starts over.
    period: usize,
    /// Whether the second coded bit is the placeholder y, which repeats the first as it is sent.
    has_repeat: bool,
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
        Self { rows, period, has_repeat: payload_len == 1 && qm > 1 }
    }

    /// What scrambles one period. The placeholder y shares that of the bit before it.
    #[inline(always)]
    fn scrambling(&self, sequence: &mut Sequence) -> u32 {
        let word = sequence.take(self.period);
        if self.has_repeat { word & !2 | (word & 1) << 1 } else { word }
    }

    pub fn encode(&self, payload: &[u8], sequence: Option<Sequence>, codeword: &mut [u8]) {
        let word = payload.iter().rfold(0, |word, &bit| word << 1 | u16::from(bit));
        let bits =
            self.rows.map(|row| u8::from(row == PLACEHOLDER || (row & word).count_ones() % 2 == 1));
        for lap in codeword.chunks_mut(self.period) {
            lap.copy_from_slice(&bits[..lap.len()]);
        }
        let Some(mut sequence) = sequence else { return };
        for lap in codeword.chunks_mut(self.period) {
            let scrambling = self.scrambling(&mut sequence);
            for ((bit, row), mask) in lap.iter_mut().zip(self.rows).zip(BITS) {
                *bit ^= u8::from(row != PLACEHOLDER && scrambling & mask != 0);
            }
        }
    }

    /// Writes the likeliest payload. Returns whether no other is as likely, and no LLR is NaN.
    #[inline(always)]
    pub fn decode<S: Sample>(&self, llrs: &[S], sequence: Sequence, payload: &mut [u8]) -> bool {
        let sums = self.add_repeats(llrs, sequence);
        let (best, is_alone) = if payload.len() <= 2 {
            self.likeliest_of_few(&sums, payload.len())
        } else {
            reed_muller::likeliest(&sums, payload.len())
        };
        for (index, bit) in payload.iter_mut().enumerate() {
            *bit = (best >> index & 1) as u8;
        }
        is_alone && !S::any_nan(llrs)
    }

    #[inline(always)]
    fn add_repeats<S: Sample>(&self, llrs: &[S], mut sequence: Sequence) -> [f32; 32] {
        let (mut sums, mut known) = ([0.0_f32; 32], [0.0_f32; 32]);
        let mut laps = llrs.chunks(self.period);
        // A whole lap of the (32, A) code has a fixed length, so its sums stay in registers.
        if self.period == 32 {
            let (whole, rest) = llrs.as_chunks::<32>();
            for lap in whole {
                add_lap(lap, sequence.take(32), &mut sums, &mut known);
            }
            laps = rest.chunks(32);
        }
        for lap in laps {
            add_lap(lap, self.scrambling(&mut sequence), &mut sums, &mut known);
        }
        if known.iter().fold(0, |bits, sign| bits | sign.to_bits()) == 0 {
            return sums;
        }
        // A known bit outweighs all the others, but is not so large that rounding loses them.
        let weight = 2.0 * sums.iter().map(|sum| sum.abs()).sum::<f32>() + f32::MIN_POSITIVE;
        array::from_fn(|index| sums[index] + weight * known[index])
    }

    /// The first of the likeliest payloads of 1 or 2 bits, and whether it is the only one.
    #[inline(always)]
    fn likeliest_of_few(&self, sums: &[f32; 32], payload_len: usize) -> (usize, bool) {
        let mut by_row = [0.0; 4];
        for (&row, sum) in self.rows[..self.period].iter().zip(sums) {
            by_row[usize::from(row) % 4] += sum;
        }
        let [_placeholders, first, second, both] = by_row;
        let correlations = [
            first + second + both,
            second - first - both,
            first - second - both,
            both - first - second,
        ];
        reed_muller::greatest(&correlations, 1 << payload_len)
    }
}

/// Descrambles LLRs, and adds each to `sums`, or its sign to `known` if it is a known bit.
#[inline(always)]
fn add_lap<S: Sample>(lap: &[S], scrambling: u32, sums: &mut [f32; 32], known: &mut [f32; 32]) {
    for (((sum, known), llr), mask) in sums.iter_mut().zip(known).zip(lap).zip(&BITS) {
        let (value, sign) = llr.split_known();
        let factor = if scrambling & mask == 0 { 1.0 } else { -1.0 };
        *sum += factor * value;
        *known += factor * sign;
    }
}
