//! Packed frames that end inside a byte.

use super::source::{Arrival, Source};
use anyhow::anyhow;

/// Refuses a frame whose spare bits are set: they would be dropped, and are most likely data that
/// was packed across frames.
pub struct ZeroPadded {
    source: Box<dyn Source<u8>>,
    bits: usize,
    delivered: u64,
}

impl ZeroPadded {
    pub fn new(source: Box<dyn Source<u8>>, bits: usize) -> Self {
        Self { source, bits, delivered: 0 }
    }
}

impl Source<u8> for ZeroPadded {
    fn read(&mut self, buffer: &mut [u8]) -> Arrival {
        let mut arrival = self.source.read(buffer);
        let (bits, width) = (self.bits, self.bits.div_ceil(8));
        let spare = (1 << (8 * width - bits)) - 1;
        let mut frames = buffer.chunks(width).take(arrival.frames);
        if let Some(frames) = frames.position(|frame| frame[width - 1] & spare != 0) {
            let fault = anyhow!(
                "frame {}, value {width}: a bit after the message's {bits} is set; \
                 pad each message to {width} bytes with zeros",
                self.delivered + frames as u64 + 1
            );
            arrival = Arrival { frames, fault: Some(fault) };
        }
        self.delivered += arrival.frames as u64;
        arrival
    }

    fn doubt(&self) -> Option<&str> {
        self.source.doubt()
    }
}
