//! Frames with eight bits a byte.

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
                "frame {}, value {width}: a bit after the frame's {bits} is set; \
                 pad each frame to {width} bytes with zeros",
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

/// Gives packed frames with one bit a byte.
pub struct Unpacked {
    source: Box<dyn Source<u8>>,
    bits: usize,
    bytes: Vec<u8>,
}

impl Unpacked {
    pub fn new(source: Box<dyn Source<u8>>, bits: usize) -> Self {
        Self { source, bits, bytes: Vec::new() }
    }
}

impl Source<u8> for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> Arrival {
        let width = self.bits.div_ceil(8);
        self.bytes.resize(buffer.len() / self.bits * width, 0);
        let arrival = self.source.read(&mut self.bytes);
        let frames = buffer.chunks_mut(self.bits).zip(self.bytes.chunks(width));
        for (bits, bytes) in frames.take(arrival.frames) {
            for (eight, byte) in bits.chunks_mut(8).zip(bytes) {
                for (index, bit) in eight.iter_mut().enumerate() {
                    *bit = byte >> (7 - index) & 1;
                }
            }
        }
        arrival
    }

    fn doubt(&self) -> Option<&str> {
        self.source.doubt()
    }
}
