//! One thread's chain: message, encoder, channel, decoder, comparison.

use super::channel::Noise;
use super::random::{self, BITS, Key, LANES, Words};
use crate::error::Result;
use crate::setup::Setup;
use polar_runtime::{Code, Decode, Llr, Quantizer, RuntimeDecoder, RuntimeEncoder};
use std::ops::Range;

/// An LLR type that the channel's output can be stored in.
pub trait Received: Llr {
    /// Has `channel` write a frame, by way of `spare` if need be, and stores it in `llrs`.
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        quantizer: Quantizer,
        spare: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()>;
}

impl Received for f32 {
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        _: Quantizer,
        _: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()> {
        channel(llrs);
        Ok(())
    }
}

impl Received for i8 {
    fn receive(
        channel: impl FnOnce(&mut [f32]),
        quantizer: Quantizer,
        spare: &mut [f32],
        llrs: &mut [Self],
    ) -> Result<()> {
        channel(spare);
        Ok(quantizer.quantize(spare, llrs)?)
    }
}

/// Sends random messages over one channel.
#[derive(Clone)]
pub struct Transmitter {
    encoder: RuntimeEncoder,
    k: usize,
    noise: Noise,
    quantizer: Quantizer,
    key: Key,
    /// A frame's random words: those of the message, then one for each bit sent.
    words: Vec<Words>,
    message: Vec<[u8; BITS]>,
    codeword: Vec<u8>,
    spare: Vec<f32>,
}

impl Transmitter {
    pub fn new(code: &Code, setup: &Setup, parameter: f64) -> Result<Self> {
        let (n, k) = (code.n(), code.k());
        setup.channel.check(parameter)?;
        Ok(Self {
            encoder: RuntimeEncoder::new(code),
            k,
            noise: setup.channel.at(parameter, code.rate()),
            quantizer: Quantizer::new(setup.scale.unwrap_or(1.0))?,
            key: Key::new(setup.seed).child(parameter.to_bits()),
            words: vec![[0; LANES]; k.div_ceil(BITS) + n.div_ceil(LANES)],
            message: vec![[0; BITS]; k.div_ceil(BITS)],
            codeword: vec![0; n],
            spare: vec![0.0; n],
        })
    }

    /// Writes the LLRs of frame number `frame`, and returns its message.
    pub fn send<L: Received>(&mut self, frame: u64, llrs: &mut [L]) -> Result<&[u8]> {
        self.key.child(frame).fill(&mut self.words);
        let (for_message, for_noise) = self.words.split_at(self.message.len());
        random::spread_bits(for_message, &mut self.message);
        let message = &self.message.as_flattened()[..self.k];
        self.encoder.encode(message, &mut self.codeword)?;
        let words = &for_noise.as_flattened()[..self.codeword.len()];
        let channel = |llrs: &mut [f32]| self.noise.apply(&self.codeword, words, llrs);
        L::receive(channel, self.quantizer, &mut self.spare, llrs)?;
        Ok(message)
    }
}

/// A frame that was decoded wrongly.
pub struct Miss {
    pub frame: u64,
    pub bit_errors: u32,
}

/// A transmitter and a decoder, with room for one batch.
pub struct Link<L: Llr> {
    transmitter: Transmitter,
    decoder: RuntimeDecoder<L>,
    sent: Vec<u8>,
    llrs: Vec<L>,
    decoded: Vec<u8>,
}

impl<L: Received> Link<L> {
    pub fn new(transmitter: Transmitter, decoder: RuntimeDecoder<L>) -> Self {
        Self { transmitter, decoder, sent: Vec::new(), llrs: Vec::new(), decoded: Vec::new() }
    }

    /// Simulates these frames as one batch.
    pub fn run(&mut self, frames: Range<u64>) -> Result<Vec<Miss>> {
        let (n, k) = (self.decoder.n(), self.decoder.k());
        let count = (frames.end - frames.start) as usize;
        self.llrs.resize(count * n, L::default());
        self.decoded.resize(count * k, 0);
        self.sent.clear();
        for (frame, llrs) in frames.clone().zip(self.llrs.chunks_mut(n)) {
            self.sent.extend_from_slice(self.transmitter.send(frame, llrs)?);
        }
        self.decoder.decode_batch(&self.llrs, &mut self.decoded)?;
        let pairs = frames.zip(self.sent.chunks(k).zip(self.decoded.chunks(k)));
        let misses = pairs.filter(|(_, (sent, decoded))| sent != decoded);
        let count_errors = |(frame, (sent, decoded)): (u64, (&[u8], &[u8]))| {
            let bit_errors = sent.iter().zip(decoded).map(|(a, b)| u32::from(a ^ b)).sum();
            Miss { frame, bit_errors }
        };
        Ok(misses.map(count_errors).collect())
    }
}
