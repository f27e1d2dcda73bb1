//! One thread's chain: transmitter, decoder, comparison.

use crate::aligned::Aligned;
use crate::error::Result;
use crate::ledger::{Miss, Outcome};
use crate::receiver::{Received, Receiver};
use crate::transmitter::Transmitter;
use std::ops::Range;

/// Simulates frames of one point.
pub trait Link: Sync {
    /// How many frames to run at once: enough to fill a batch decoder, few enough for the cache.
    fn batch(&self) -> u64;
    fn duplicate(&self) -> Box<dyn Link>;
    fn run(&mut self, frames: Range<u64>) -> Result<Outcome>;
}

pub fn link<L: Received>(
    transmitter: Transmitter,
    receiver: Box<dyn Receiver<L>>,
) -> Box<dyn Link> {
    let (sent, llrs, decoded, passed) = Default::default();
    Box::new(Typed { transmitter, receiver, sent, llrs, decoded, passed })
}

/// A link for one type of LLR, with room for one batch.
struct Typed<L> {
    transmitter: Transmitter,
    receiver: Box<dyn Receiver<L>>,
    sent: Vec<u8>,
    llrs: Aligned<L>,
    decoded: Aligned<u8>,
    passed: Vec<bool>,
}

impl<L: Received> Link for Typed<L> {
    fn batch(&self) -> u64 {
        let (length, _) = self.transmitter.sizes();
        ((1 << 17) / length).max(64).min((1 << 21) / length).max(1) as u64
    }

    fn duplicate(&self) -> Box<dyn Link> {
        link(self.transmitter.clone(), self.receiver.duplicate())
    }

    fn run(&mut self, frames: Range<u64>) -> Result<Outcome> {
        let (length, message_len) = self.transmitter.sizes();
        let count = (frames.end - frames.start) as usize;
        let (llrs, decoded) =
            (self.llrs.room(count * length), self.decoded.room(count * message_len));
        self.passed.resize(count, false);
        self.sent.clear();
        self.transmitter.send(frames.start, llrs, &mut self.sent)?;
        self.receiver.decode_batch(llrs, decoded, &mut self.passed)?;
        let mut misses = Vec::new();
        let messages = self.sent.chunks(message_len).zip(decoded.chunks(message_len));
        for ((frame, &passed), (sent, decoded)) in frames.clone().zip(&self.passed).zip(messages) {
            if !passed || sent != decoded {
                let bit_errors = sent.iter().zip(decoded).map(|(a, b)| u32::from(a ^ b)).sum();
                misses.push(Miss { frame, bit_errors, passed });
            }
        }
        Ok(Outcome { frames, misses })
    }
}
