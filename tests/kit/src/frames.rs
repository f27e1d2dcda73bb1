//! Seeded frames from a BPSK channel with Gaussian noise.

use crate::oracle;
use fastrand::Rng;
use polar_runtime::{Awgn, Code, Llr, Quantizer, RuntimeEncoder};
use std::f64::consts::TAU;

/// An LLR type that channel output converts to.
pub trait TestLlr: Llr + oracle::Arithmetic {
    /// `f32` as it is, `i8` through the default quantiser.
    fn from_channel(llrs: &[f32]) -> Vec<Self>;
}

impl TestLlr for f32 {
    fn from_channel(llrs: &[f32]) -> Vec<Self> {
        llrs.to_vec()
    }
}

impl TestLlr for i8 {
    fn from_channel(llrs: &[f32]) -> Vec<Self> {
        let mut quantized = vec![0; llrs.len()];
        Quantizer::default().quantize(llrs, &mut quantized).expect("the lengths are equal");
        quantized
    }
}

/// Distinct frames, back to back.
pub struct Frames {
    /// The random messages that were sent.
    pub messages: Vec<u8>,
    /// What was received.
    pub llrs: Vec<f32>,
}

impl Frames {
    /// `count` frames at `ebn0` dB.
    #[must_use]
    pub fn noisy(code: &Code, ebn0: f64, count: usize) -> Self {
        Self::new(code, ebn0, count, 1.0)
    }

    /// The same noise with no signal in it.
    #[must_use]
    pub fn pure_noise(code: &Code, ebn0: f64, count: usize) -> Self {
        Self::new(code, ebn0, count, 0.0)
    }

    fn new(code: &Code, ebn0: f64, count: usize, amplitude: f64) -> Self {
        let mut rng = Rng::with_seed(code.k() as u64);
        let sigma = Awgn::EbN0(ebn0).sigma(code.rate());
        let messages: Vec<_> = (0..count * code.message_len()).map(|_| rng.u8(0..2)).collect();
        let (mut encoder, mut codeword) = (RuntimeEncoder::new(code), vec![0; code.length()]);
        let mut llrs = Vec::with_capacity(count * code.length());
        for message in messages.chunks(code.message_len()) {
            encoder.encode(message, &mut codeword).expect("the lengths are the code's");
            llrs.extend(receive(&codeword, amplitude, sigma, &mut rng));
        }
        Self { messages, llrs }
    }
}

/// A standard normal sample, by the Box-Muller transform.
pub fn gaussian(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}

/// The LLRs of `bits` sent as ±1 through noise of deviation `sigma`.
pub fn transmit(bits: &[u8], sigma: f64, rng: &mut Rng) -> Vec<f32> {
    receive(bits, 1.0, sigma, rng)
}

fn receive(bits: &[u8], amplitude: f64, sigma: f64, rng: &mut Rng) -> Vec<f32> {
    let llr = |&bit: &u8| {
        let received = amplitude * (1.0 - 2.0 * f64::from(bit)) + sigma * gaussian(rng);
        (2.0 * received / (sigma * sigma)) as f32
    };
    bits.iter().map(llr).collect()
}
