//! From a frame's number to its message and its LLRs.

use crate::aligned::Aligned;
use crate::channel::Noise;
use crate::error::Result;
use crate::random::{self, BITS, Key, LANES};
use crate::receiver::Received;
use crate::scheme::{Encoder, Scheme};
use crate::setup::{Scale, Setup};
use polar_runtime::Quantizer;

/// How many LLRs a quantiser is fitted to, at least.
const SAMPLE: usize = 1 << 16;

/// Sends random messages over one channel.
#[derive(Clone)]
pub struct Transmitter {
    encoder: Encoder,
    message_len: usize,
    noise: Noise,
    quantizer: Quantizer,
    key: Key,
    /// A frame's random words: those of the message, then the channel's.
    words: Aligned<u32>,
    message: Aligned<u8>,
    codeword: Aligned<u8>,
    spare: Aligned<f32>,
}

impl Transmitter {
    pub(crate) fn new(scheme: &Scheme, setup: &Setup, parameter: f64) -> Result<Self> {
        let Setup { length, message_len, medium, .. } = *setup;
        medium.channel.check(parameter)?;
        let noise = medium.noise(parameter, setup.rate(), length);
        let blocks = message_len.div_ceil(BITS);
        let mut this = Self {
            encoder: scheme.encoder(),
            message_len,
            quantizer: Quantizer::new(1.0)?,
            key: Key::new(setup.seed).child(parameter.to_bits()),
            words: Aligned::new(blocks * LANES + noise.words(length).next_multiple_of(LANES)),
            noise,
            message: Aligned::new(blocks * BITS),
            codeword: Aligned::new(length),
            spare: Aligned::new(length),
        };
        match setup.scale {
            Some(Scale::Fixed(scale)) => this.quantizer = Quantizer::new(scale)?,
            // Always the point's first frames, so that threads, ranks and resumes agree.
            Some(Scale::Auto) => {
                this.quantizer = Quantizer::fit(&this.first_frames(SAMPLE.div_ceil(length))?);
            }
            None => {}
        }
        Ok(this)
    }

    /// The LLRs in a frame, and the bits in a message.
    #[must_use]
    pub fn sizes(&self) -> (usize, usize) {
        (self.codeword.len(), self.message_len)
    }

    /// The LLRs of the first `count` frames.
    pub fn first_frames<L: Received>(&mut self, count: usize) -> Result<Vec<L>> {
        let mut llrs = vec![L::default(); count * self.codeword.len()];
        for (frame, llrs) in (0..).zip(llrs.chunks_mut(self.codeword.len())) {
            self.send(frame, llrs)?;
        }
        Ok(llrs)
    }

    /// Writes the LLRs of frame number `frame`, and returns its message.
    pub(crate) fn send<L: Received>(&mut self, frame: u64, llrs: &mut [L]) -> Result<&[u8]> {
        let (words, blocks) = (self.words.as_chunks_mut().0, self.message.as_chunks_mut().0);
        self.key.child(frame).fill(words);
        let (for_message, for_noise) = words.split_at(blocks.len());
        random::spread_bits(for_message, blocks);
        let message = &self.message[..self.message_len];
        self.encoder.encode(message, &mut self.codeword)?;
        let words = for_noise.as_flattened();
        let channel = |llrs: &mut [f32]| self.noise.apply(&self.codeword, words, llrs);
        L::receive(channel, self.quantizer, &mut self.spare, llrs)?;
        Ok(message)
    }
}
