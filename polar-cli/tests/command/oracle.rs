//! The kit's oracle, on the command's files and streams of frames.

use crate::support::Folder;
use polar_kit::oracle;
use polar_runtime::Code;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

pub struct Oracle {
    code: Code,
}

impl Oracle {
    /// Reads a mask with 1 = frozen.
    pub fn new(folder: &Folder, name: &str) -> Self {
        let text = folder.text(name);
        let mask: Vec<_> = text.lines().last().unwrap().split(' ').map(|bit| bit == "1").collect();
        Self { code: Code::from_frozen_mask(&mask).unwrap() }
    }

    /// The bits at the information positions.
    pub fn pick(&self, bits: &[u8]) -> Vec<u8> {
        let frames = bits.chunks(self.code.n());
        frames.flat_map(|frame| self.code.information().map(|index| frame[index])).collect()
    }

    pub fn encode(&self, messages: &[u8]) -> Vec<u8> {
        messages.chunks(self.code.k()).flat_map(|bits| oracle::encode(&self.code, bits)).collect()
    }

    /// Non-systematic messages by min-sum SC.
    pub fn decode(&self, llrs: &[f32]) -> Vec<u8> {
        oracle::messages(&self.code, llrs)
    }

    /// The frame error rate of SC on erasures, over every pattern of them: each information bit
    /// that is still erased when its turn comes is guessed right half of the time.
    pub fn erasure_fer(&self, probability: f64) -> f64 {
        let n = self.code.n();
        let failures = (0..1_u32 << n).map(|pattern| {
            let erased: Vec<_> = (0..n).map(|i| (pattern >> i & 1) as u8).collect();
            let odds =
                erased.iter().map(|&is| if is == 1 { probability } else { 1.0 - probability });
            let guesses: u8 = self.pick(&polarize(&erased)).iter().sum();
            odds.product::<f64>() * (1.0 - 0.5_f64.powi(guesses.into()))
        });
        failures.sum()
    }
}

/// Which bits of u are erased, given those of x.
fn polarize(erased: &[u8]) -> Vec<u8> {
    if erased.len() == 1 {
        return erased.to_vec();
    }
    let pairs = || erased.iter().zip(&erased[erased.len() / 2..]);
    let (either, both): (Vec<_>, Vec<_>) = pairs().map(|(a, b)| (a | b, a & b)).unzip();
    [polarize(&either), polarize(&both)].concat()
}

pub fn random_bits(count: usize) -> Vec<u8> {
    let mut random = SplitMix64::seed_from_u64(1);
    (0..count).map(|_| (random.next_u32() & 1) as u8).collect()
}

/// Uniform in ±4.
pub fn random_llrs(count: usize) -> Vec<f32> {
    let mut random = SplitMix64::seed_from_u64(2);
    (0..count).map(|_| random.next_u32().cast_signed() as f32 / (1 << 29) as f32).collect()
}

/// Eight bits a byte, each frame of `width` bits starting a new one.
pub fn packed(bits: &[u8], width: usize) -> Vec<u8> {
    bits.chunks(width).flat_map(oracle::pack).collect()
}
