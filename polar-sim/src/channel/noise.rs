//! From codeword bits and random words to LLRs.

use super::{gaussian, modem::Modem};
use multiversion::multiversion;

/// One channel, ready to use.
#[derive(Clone)]
pub enum Noise {
    /// The distribution of the LLR of a 0.
    Gaussian {
        mean: f32,
        deviation: f32,
    },
    /// A bit is erased or flipped `odds` times in 2^32.
    Discrete {
        odds: u64,
        erases: bool,
    },
    Modulated(Modem),
}

impl Noise {
    /// How many random words a frame of `length` bits takes.
    pub fn words(&self, length: usize) -> usize {
        match self {
            Self::Modulated(modem) => modem.words(),
            _ => length.next_multiple_of(2),
        }
    }

    pub fn apply(&mut self, codeword: &[u8], words: &[u32], llrs: &mut [f32]) {
        match *self {
            Self::Gaussian { mean, deviation } => {
                gaussian::fill_any(words, llrs);
                modulate(codeword, mean, deviation, llrs);
            }
            Self::Discrete { odds, erases } => corrupt(codeword, words, odds, erases, llrs),
            Self::Modulated(ref mut modem) => modem.apply(codeword, words, llrs),
        }
    }
}

#[inline(always)]
fn signed(magnitude: f32, bit: u8) -> f32 {
    f32::from_bits(magnitude.to_bits() | u32::from(bit) << 31)
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn modulate(codeword: &[u8], mean: f32, deviation: f32, noise: &mut [f32]) {
    for (llr, &bit) in noise.iter_mut().zip(codeword) {
        *llr = signed(mean, bit) + deviation * *llr;
    }
}

/// Min-sum decisions do not depend on the scale, so every received bit is ±1: it saturates `i8`
/// last, and a wrong guess cannot lead to ∞ − ∞. An erasure is +0, which tells nothing of its bit.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn corrupt(codeword: &[u8], words: &[u32], odds: u64, erases: bool, llrs: &mut [f32]) {
    for ((llr, &bit), &word) in llrs.iter_mut().zip(codeword).zip(words) {
        let hit = u64::from(word) < odds;
        *llr = if hit && erases { 0.0 } else { signed(1.0, bit ^ u8::from(hit)) };
    }
}
