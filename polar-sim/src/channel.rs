//! From codeword bits and random words to LLRs.

use super::gaussian;
use crate::error::{Error, Result};
use multiversion::multiversion;
use polar_runtime::Awgn;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A family of channels with one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Channel {
    /// BPSK over Gaussian noise, by Eb/N0 in dB.
    Awgn,
    /// The binary erasure channel, by the probability of an erasure.
    Bec,
    /// The binary symmetric channel, by the probability of a flip.
    Bsc,
}

impl Channel {
    /// What tables and plots call the parameter.
    #[doc(hidden)]
    #[must_use]
    pub fn parameter_name(self) -> &'static str {
        match self {
            Self::Awgn => "Eb/N0 (dB)",
            Self::Bec => "Erasure probability",
            Self::Bsc => "Crossover probability",
        }
    }

    #[doc(hidden)]
    pub fn check(self, parameter: f64) -> Result<()> {
        let (low, high) = match self {
            Self::Awgn => (-100.0, 100.0),
            Self::Bec => (0.0, 1.0),
            Self::Bsc => (0.0, 0.5),
        };
        if (low..=high).contains(&parameter) {
            return Ok(());
        }
        let name = self.parameter_name();
        Err(Error::Setting(format!("{name} {parameter:?} is out of range; use {low} to {high}")))
    }

    /// The channel with this parameter, for a code of this rate.
    #[expect(clippy::cast_sign_loss, reason = "a probability is not negative")]
    pub(super) fn at(self, parameter: f64, rate: f64) -> Noise {
        let odds = || (parameter * 2_f64.powi(32)).round() as u64;
        match self {
            Self::Awgn => {
                let sigma = Awgn::EbN0(parameter).sigma(rate);
                Noise::Gaussian {
                    mean: (2.0 / (sigma * sigma)) as f32,
                    deviation: (2.0 / sigma) as f32,
                }
            }
            Self::Bec => Noise::Discrete { odds: odds(), erases: true },
            Self::Bsc => Noise::Discrete { odds: odds(), erases: false },
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Awgn => "AWGN",
            Self::Bec => "BEC",
            Self::Bsc => "BSC",
        })
    }
}

/// One channel, ready to use.
#[derive(Clone, Copy)]
pub(super) enum Noise {
    /// The distribution of the LLR of a 0.
    Gaussian { mean: f32, deviation: f32 },
    /// A bit is erased or flipped `odds` times in 2^32.
    Discrete { odds: u64, erases: bool },
}

impl Noise {
    /// Takes one random word for each bit.
    pub fn apply(self, codeword: &[u8], words: &[u32], llrs: &mut [f32]) {
        match self {
            Self::Gaussian { mean, deviation } => {
                gaussian::fill(words, llrs);
                modulate(codeword, mean, deviation, llrs);
            }
            Self::Discrete { odds, erases } => corrupt(codeword, words, odds, erases, llrs),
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
