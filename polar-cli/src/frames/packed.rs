//! Frames with eight bits a byte.

use super::source::{Arrival, Source};
use anyhow::anyhow;
use polar_code::Crc;

/// Where in a byte its first bit is.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Packing {
    MsbFirst,
    LsbFirst,
}

impl Packing {
    /// That of the bytes which this CRC is defined on, and of the library's packed messages.
    pub fn of(crc: Option<Crc>) -> Self {
        if crc.is_some_and(Crc::is_reflected) { Self::LsbFirst } else { Self::MsbFirst }
    }

    /// Packs one bit a byte to eight, with zeros after the last.
    pub fn pack(self, bits: &[u8], bytes: &mut [u8]) {
        // The product puts the low bit of byte i at bit 63 − i, or at bit 56 + i.
        let factor: u64 = match self {
            Self::MsbFirst => 0x8040_2010_0804_0201,
            Self::LsbFirst => 0x0102_0408_1020_4080,
        };
        let gather = |eight| (u64::from_le_bytes(eight).wrapping_mul(factor) >> 56) as u8;
        let (whole, rest) = bits.as_chunks();
        for (byte, &eight) in bytes.iter_mut().zip(whole) {
            *byte = gather(eight);
        }
        if let Some(last) = bytes.get_mut(whole.len()) {
            *last = gather(std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)));
        }
    }

    pub fn unpack(self, bytes: &[u8], bits: &mut [u8]) {
        for (eight, &byte) in bits.chunks_mut(8).zip(bytes) {
            let byte = self.as_msb_first(byte);
            for (index, bit) in eight.iter_mut().enumerate() {
                *bit = byte >> (7 - index) & 1;
            }
        }
    }

    fn as_msb_first(self, byte: u8) -> u8 {
        if self == Self::MsbFirst { byte } else { byte.reverse_bits() }
    }
}

/// Refuses a frame whose spare bits are set: they would be dropped, and are most likely data that
/// was packed across frames.
pub struct ZeroPadded {
    source: Box<dyn Source<u8>>,
    bits: usize,
    packing: Packing,
    delivered: u64,
}

impl ZeroPadded {
    pub fn new(source: Box<dyn Source<u8>>, bits: usize, packing: Packing) -> Self {
        Self { source, bits, packing, delivered: 0 }
    }
}

impl Source<u8> for ZeroPadded {
    fn read(&mut self, buffer: &mut [u8]) -> Arrival {
        let mut arrival = self.source.read(buffer);
        let (bits, width) = (self.bits, self.bits.div_ceil(8));
        let spare = self.packing.as_msb_first((1 << (8 * width - bits)) - 1);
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
    packing: Packing,
    bytes: Vec<u8>,
}

impl Unpacked {
    pub fn new(source: Box<dyn Source<u8>>, bits: usize, packing: Packing) -> Self {
        Self { source, bits, packing, bytes: Vec::new() }
    }
}

impl Source<u8> for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> Arrival {
        let width = self.bits.div_ceil(8);
        self.bytes.resize(buffer.len() / self.bits * width, 0);
        let arrival = self.source.read(&mut self.bytes);
        let frames = buffer.chunks_mut(self.bits).zip(self.bytes.chunks(width));
        for (bits, bytes) in frames.take(arrival.frames) {
            self.packing.unpack(bytes, bits);
        }
        arrival
    }

    fn doubt(&self) -> Option<&str> {
        self.source.doubt()
    }
}
