//! One polar code block, from its data bits to its rate-matched bits (sections 5.1 to 5.4.1).

mod bits;
mod checks;
mod construct;
mod rate_matching;

use alloc::{boxed::Box, vec::Vec};
pub use bits::{Words, bit, ones};
use bits::{flip_if, gather};
use checks::Checks;
use construct::Layout;
use core::mem;
use polar_code::Crc;
use polar_runtime::{InformationSet, primitives};
use rate_matching::RateMatching;
pub use rate_matching::Recovery;

/// The length of the longest mother code.
pub const MAX_N: usize = 1024;
/// The most rate-matched bits that a code block has.
pub const MAX_E: usize = 8192;

/// A parity check is the XOR of the information bits that lie a multiple of this before it.
const CHECK_PERIOD: usize = 5;

#[inline(always)]
fn transform(words: &mut [u64]) {
    primitives::transform(words).expect("a mother code's length is a power of two");
}

/// What a channel does differently from the others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// `padding` zeros follow the data.
    Dci {
        padding: usize,
    },
    Bch,
    /// With `filler`, the data of the first segment starts with a zero that is no payload bit.
    Uci {
        filler: bool,
    },
}

/// All that a code block depends on.
#[derive(Clone, Copy)]
pub struct Shape {
    pub link: Link,
    pub data_len: usize,
    pub e: usize,
}

impl Shape {
    fn is_uplink(self) -> bool {
        matches!(self.link, Link::Uci { .. })
    }

    /// The CRC's width and polynomial (section 5.1). By name it would link the whole catalogue.
    fn crc_parameters(self) -> (usize, u64) {
        match self.data_len {
            _ if !self.is_uplink() => (24, 0xB2_B117),
            ..20 => (6, 0x21),
            20.. => (11, 0x621),
        }
    }

    fn crc(self) -> Crc {
        let (width, polynomial) = self.crc_parameters();
        Crc::new(width, polynomial).expect("each polynomial fits its width")
    }

    fn crc_len(self) -> usize {
        self.crc_parameters().0
    }

    /// The number of bits before the CRC.
    fn padded_len(self) -> usize {
        self.data_len + if let Link::Dci { padding } = self.link { padding } else { 0 }
    }

    /// K, which counts the CRC and not the parity-check bits.
    pub fn k(self) -> usize {
        self.padded_len() + self.crc_len()
    }

    fn parity_check_len(self) -> usize {
        if self.is_uplink() && self.data_len < 20 { 3 } else { 0 }
    }

    pub fn unfrozen_len(self) -> usize {
        self.k() + self.parity_check_len()
    }
}

#[derive(Clone)]
pub struct PolarCode {
    shape: Shape,
    /// Where u holds each of the K bits: data, padding and CRC.
    positions: Vec<u16>,
    parity_checks: Box<[usize]>,
    checks: Checks,
    pub rate_matching: RateMatching,
    /// The positions of u that the decoder has to decide.
    information: Words,
    /// Those of the parity checks, likewise.
    checked: Words,
}

impl PolarCode {
    pub fn new(shape: Shape) -> Self {
        Self::in_memory(shape, Vec::new(), Vec::new())
    }

    /// Becomes the code of `shape`. On the downlink it allocates only to outgrow every earlier one.
    pub fn reshape(&mut self, shape: Shape) {
        *self = Self::in_memory(shape, mem::take(&mut self.positions), self.checks.take_lines());
    }

    fn in_memory(shape: Shape, mut positions: Vec<u16>, lines: Vec<checks::Line>) -> Self {
        let rate_matching = RateMatching::new(shape);
        positions.resize(shape.k(), 0);
        let n = rate_matching.n();
        let Layout { mut information, parity_checks } =
            Layout::new(shape, &rate_matching, &mut positions);
        // The decoder knows the padding, as it does a frozen bit.
        for &position in &positions[shape.data_len..shape.padded_len()] {
            flip_if(&mut information, position.into(), 1);
        }
        let mut checked = Words::default();
        parity_checks.iter().for_each(|&position| flip_if(&mut checked, position, 1));
        let checks = Checks::new(shape, n.div_ceil(64), &positions, lines);
        Self { shape, positions, parity_checks, checks, rate_matching, information, checked }
    }

    #[inline(always)]
    pub fn has_rnti(&self) -> bool {
        matches!(self.shape.link, Link::Dci { .. })
    }

    #[inline(always)]
    pub fn information_set(&self) -> InformationSet<'_> {
        let plain = InformationSet::new(self.rate_matching.n(), &self.information);
        if self.parity_checks.is_empty() {
            plain
        } else {
            plain.with_parity_checks(&self.checked, CHECK_PERIOD)
        }
    }

    /// With fewer nonzero LLRs, not even the longest list, of 2^8 paths, holds all that fit them.
    #[inline(always)]
    pub fn least_heard(&self) -> usize {
        self.shape.data_len + self.shape.crc_len().saturating_sub(8)
    }

    /// The number of words in a codeword.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.rate_matching.n().div_ceil(64)
    }

    /// Where u holds `len` bits of the payload, which is one less than the data after a filler.
    #[inline(always)]
    fn payload_positions(&self, len: usize) -> &[u16] {
        &self.positions[self.shape.data_len - len..self.shape.data_len]
    }

    /// Encodes a segment's share of the payload, with `mask` added to the CRC's last 16 bits.
    pub fn encode(&self, payload: &[u8], mask: u16, codeword: &mut [u8]) {
        let mut u = Words::default();
        for (&position, &bit) in self.payload_positions(payload.len()).iter().zip(payload) {
            flip_if(&mut u, position.into(), bit);
        }
        // While the CRC's bits are zero, the syndrome is what they should be.
        let mut x = u;
        transform(&mut x[..self.words()]);
        let [low, middle, high] = [0, 1, 2].map(|index| self.checks.syndrome_byte(&x, index));
        let crc = u32::from_le_bytes([low, middle, high, 0]) ^ u32::from(mask);
        for (power, &position) in self.positions[self.shape.padded_len()..].iter().rev().enumerate()
        {
            flip_if(&mut u, position.into(), (crc >> power & 1) as u8);
        }
        let information = u;
        for &position in &self.parity_checks {
            let earlier = (position % CHECK_PERIOD..position).step_by(CHECK_PERIOD);
            flip_if(&mut u, position, earlier.fold(0, |sum, at| sum ^ bit(&information, at)));
        }
        transform(&mut u[..self.words()]);
        self.rate_matching.select(&u, codeword);
    }

    /// A quick test that most wrong paths of the downlink fail, and no path that has a mask.
    #[inline(always)]
    pub fn may_pass(&self, x: &Words) -> bool {
        self.checks.passes_half(x, 2)
    }

    /// The mask under which the codeword `x` of `payload_len` bits passes its CRC, if any does.
    #[inline(always)]
    pub fn crc_mask(&self, x: &Words, payload_len: usize) -> Option<u16> {
        // No mask reaches the first 8 bits of CRC-24, which turn nearly all wrong paths away.
        if self.checks.syndrome_byte(x, 2) != 0 {
            return None;
        }
        let mask = [self.checks.syndrome_byte(x, 0), self.checks.syndrome_byte(x, 1)];
        let has_filler = payload_len < self.shape.data_len;
        let ignored = if self.shape.is_uplink() && !has_filler { checks::FILLER } else { 0 };
        Some(u16::from_le_bytes(mask) & !ignored)
    }

    /// Writes the payload of the codeword `x`, which it overwrites.
    #[inline(always)]
    pub fn read_payload(&self, x: &mut Words, payload: &mut [u8]) {
        transform(&mut x[..self.words()]);
        gather(self.payload_positions(payload.len()), payload, |position| bit(x, position));
    }
}
