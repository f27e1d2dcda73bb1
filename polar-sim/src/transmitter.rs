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

/// Short frames pass each step in groups of this many bits. One alone would wait on its own chain
/// of dependent instructions, and many would leave the first-level cache.
const GROUP: usize = 1024;

/// Sends random messages over one channel.
#[derive(Clone)]
pub struct Transmitter {
    encoder: Encoder,
    length: usize,
    message_len: usize,
    noise: Noise,
    quantizer: Quantizer,
    key: Key,
    /// How many times `LANES` random words a frame takes: the message's, then the channel's.
    stride: usize,
    words: Aligned<u32>,
    message: Aligned<u8>,
    codewords: Aligned<u8>,
    spare: Aligned<f32>,
}

impl Transmitter {
    pub(crate) fn new(scheme: &Scheme, setup: &Setup, parameter: f64) -> Result<Self> {
        let Setup { length, message_len, medium, .. } = *setup;
        medium.channel.check(parameter)?;
        let noise = medium.noise(parameter, setup.rate(), length);
        let blocks = message_len.div_ceil(BITS);
        let (stride, group) =
            (blocks + noise.words(length).div_ceil(LANES), (GROUP / length).max(1));
        let mut this = Self {
            encoder: scheme.encoder(),
            length,
            message_len,
            quantizer: Quantizer::new(1.0)?,
            key: Key::new(setup.seed).child(parameter.to_bits()),
            stride,
            words: Aligned::new(group * stride * LANES),
            noise,
            message: Aligned::new(blocks * BITS),
            codewords: Aligned::new(group * length),
            spare: Aligned::new(group * length),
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
        (self.length, self.message_len)
    }

    /// The LLRs of the first `count` frames.
    pub fn first_frames<L: Received>(&mut self, count: usize) -> Result<Vec<L>> {
        let mut llrs = vec![L::default(); count * self.length];
        self.send(0, &mut llrs, &mut Vec::new())?;
        Ok(llrs)
    }

    /// Fills `llrs` with the frames from number `first` on, and appends their messages to `sent`.
    pub(crate) fn send<L: Received>(
        &mut self,
        first: u64,
        llrs: &mut [L],
        sent: &mut Vec<u8>,
    ) -> Result<()> {
        let (length, stride) = (self.length, self.stride);
        let (words, blocks) = (self.words.as_chunks_mut().0, self.message.as_chunks_mut().0);
        let (codewords, spare) = (&mut *self.codewords, &mut *self.spare);
        let mut frames = first..;
        for llrs in llrs.chunks_mut(codewords.len()) {
            let words = &mut words[..llrs.len() / length * stride];
            for (words, frame) in words.chunks_mut(stride).zip(&mut frames) {
                self.key.child(frame).fill(words);
            }
            for (words, codeword) in words.chunks(stride).zip(codewords.chunks_mut(length)) {
                random::spread_bits(words, blocks);
                let message = &blocks.as_flattened()[..self.message_len];
                self.encoder.encode(message, codeword)?;
                sent.extend_from_slice(message);
            }
            let channel = |llrs: &mut [f32]| {
                let frames = words.chunks(stride).zip(codewords.chunks(length));
                for ((words, codeword), llrs) in frames.zip(llrs.chunks_mut(length)) {
                    self.noise.apply(codeword, words[blocks.len()..].as_flattened(), llrs);
                }
            };
            L::receive(channel, self.quantizer, &mut spare[..llrs.len()], llrs)?;
        }
        Ok(())
    }
}
