//! Seeded blocks sent over a channel with Gaussian noise. The benchmarks use it too.

#![allow(dead_code, reason = "each program uses a part")]

use fastrand::Rng;
use polar_kit::{TestLlr, gaussian};
use polar_nr::{Bch, Chain, Dci, Decoder, Mib, SoftBit, Uci};

/// An LLR type that true LLRs convert to.
pub trait Received: SoftBit {
    fn from_true(llrs: &[f32]) -> Vec<Self>;
}

impl Received for f32 {
    fn from_true(llrs: &[f32]) -> Vec<Self> {
        llrs.to_vec()
    }
}

impl Received for i8 {
    fn from_true(llrs: &[f32]) -> Vec<Self> {
        Self::from_channel(llrs)
    }
}

impl Received for i16 {
    fn from_true(llrs: &[f32]) -> Vec<Self> {
        llrs.iter().map(|llr| (300.0 * llr).round() as Self).collect()
    }
}

pub fn random_bits(len: usize, rng: &mut Rng) -> Vec<u8> {
    (0..len).map(|_| rng.u8(0..2)).collect()
}

pub fn encode(chain: &Chain, payload: &[u8]) -> Vec<u8> {
    let mut codeword = vec![0xAA; chain.length()];
    chain.encode(payload, &mut codeword).unwrap();
    codeword
}

/// The payload and the verdict.
pub fn decode<S: SoftBit>(decoder: &mut Decoder<S>, chain: &Chain, llrs: &[S]) -> (Vec<u8>, bool) {
    let mut payload = vec![0xAA; chain.payload_len()];
    let passed = decoder.decode_checked(chain, llrs, &mut payload).unwrap();
    (payload, passed)
}

/// `len` values of unit variance.
pub fn noise(len: usize, rng: &mut Rng) -> Vec<f32> {
    (0..len).map(|_| gaussian(rng) as f32).collect()
}

pub fn signs(codeword: &[u8]) -> Vec<f32> {
    codeword.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect()
}

/// The true LLRs of QPSK at `esn0` dB a symbol.
pub fn transmit(codeword: &[u8], esn0: f64, rng: &mut Rng) -> Vec<f32> {
    polar_kit::transmit(codeword, 10_f64.powf(-esn0 / 20.0), rng)
}

/// A random payload, and its LLRs.
pub fn noisy_block(chain: &Chain, esn0: f64, rng: &mut Rng) -> (Vec<u8>, Vec<f32>) {
    let payload = random_bits(chain.payload_len(), rng);
    let llrs = transmit(&encode(chain, &payload), esn0, rng);
    (payload, llrs)
}

/// Chains with every kind of code and of rate matching.
pub fn one_of_each() -> Vec<Chain> {
    let dci = [(7, 108), (40, 108), (40, 432), (40, 1728)].map(|(a, e)| Dci::new(a, e));
    let uci = [(1, 4), (2, 12), (11, 32), (12, 32), (16, 216), (100, 400), (361, 1089)];
    let mut chains = vec![Bch::new().into(), Mib::new(1007, 64).unwrap().into()];
    chains.extend(dci.map(|dci| Chain::from(dci.unwrap())));
    chains.extend(uci.map(|(a, e)| Chain::from(Uci::new(a, e).unwrap())));
    chains
}
