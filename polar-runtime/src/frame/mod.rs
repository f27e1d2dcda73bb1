//! From the caller's frame to the LLRs that a decoder takes, from a decoded codeword to the
//! caller's bytes, and from a message to its codeword.
//!
//! All of it works on bits in words: position `i` is bit `i % 64` of word `i / 64`. What a code may
//! lack is a function of its own behind an inlined test, so the macro's types link only their own.

/// Evaluates `body` with the fastest [`BitShuffler`](crate::simd::BitShuffler) of `isa`.
macro_rules! with_shuffler {
    ($isa:expr, |$shuffler:ident| $body:expr) => {
        if let Some($shuffler) = $isa.bit_shuffler() {
            $body
        } else {
            let $shuffler = crate::simd::portable::Portable;
            $body
        }
    };
}

mod arrange;
mod bytes;
mod coset;
mod crc;
mod encode;
mod heard;
#[cfg(feature = "alloc")]
mod owned;
mod precode;
mod reversal;
mod reverse_words;
mod room;
#[cfg(feature = "alloc")]
mod soft;
mod write;

use crate::Error;
pub use {
    crc::{ParityRows, Rows},
    encode::Message,
    reversal::Reversal,
    room::{InlineRoom, Room},
};
#[cfg(feature = "alloc")]
pub use {owned::OwnedFraming, room::HeapRoom};

/// Where a code keeps its message, and which bits it sends in which order.
#[derive(Clone, Copy, Debug)]
pub struct Framing<'a> {
    pub n: usize,
    /// The number of bits sent.
    pub length: usize,
    pub message_len: usize,
    /// The information positions.
    pub information: &'a [u64],
    /// Those that are not the CRC's.
    pub message: &'a [u64],
    pub systematic: bool,
    /// Whether setting a bit of an information index always gives another one. Then encoding
    /// twice is systematic encoding.
    pub upward_closed: bool,
    pub crc: Option<ParityRows<'a>>,
    /// The taps of the convolution, cⱼ in bit j, which stops at `length`. A plain code has 1.
    pub precoder: u16,
    pub reversal: Option<Reversal<'a>>,
}

/// What a decoder writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Message,
    PackedMessage,
    Codeword,
}

impl Framing<'_> {
    /// Whether a frame is all N bits in natural order.
    #[inline]
    #[must_use]
    pub const fn is_natural(&self) -> bool {
        self.length == self.n && self.reversal.is_none()
    }

    #[inline]
    #[must_use]
    pub const fn is_precoded(&self) -> bool {
        self.precoder != 1
    }

    /// Whether packed messages have their first bit in the lowest bit of a byte.
    #[inline]
    fn packs_lowest_first(&self) -> bool {
        self.crc.is_some_and(|crc| crc.reflected)
    }

    /// `Code::with_systematic` cannot fail, so this is refused where the code is used.
    #[inline]
    fn check_not_systematic_precoded(&self) -> Result<(), Error> {
        if self.is_precoded() && self.systematic {
            return Err(Error::Precoded { by: "systematic coding" });
        }
        Ok(())
    }

    /// Checks the lengths of one frame's input and output.
    #[inline]
    pub(crate) fn check(&self, llrs: usize, output: Output, bytes: usize) -> Result<(), Error> {
        let rule = self.length_rule("N, one for each bit of the codeword");
        Error::check_length("LLRs", rule, self.length, llrs)?;
        self.check_bytes(output, bytes)
    }

    #[inline]
    pub(crate) fn check_bytes(&self, form: Output, bytes: usize) -> Result<(), Error> {
        self.check_not_systematic_precoded()?;
        let (what, rule) = match form {
            Output::Message => {
                let rule = self.crc_rule("K, one for each bit", "K less the CRC, one for each bit");
                ("message bytes", rule)
            }
            Output::PackedMessage => {
                let rule = self.crc_rule("K / 8, rounded up", "K less the CRC, / 8, rounded up");
                ("packed message bytes", rule)
            }
            Output::Codeword => ("codeword bytes", self.length_rule("N, one for each bit")),
        };
        Error::check_length(what, rule, self.bytes_of(form), bytes)
    }

    /// Checks the lengths of a batch, and counts its frames.
    #[inline]
    pub(crate) fn check_batch(
        &self,
        llrs: usize,
        form: Output,
        messages: usize,
    ) -> Result<usize, Error> {
        self.check_not_systematic_precoded()?;
        if !llrs.is_multiple_of(self.length) {
            return Err(Error::PartialFrame { n: self.length, actual: llrs });
        }
        let frames = llrs / self.length;
        let rule = if form == Output::PackedMessage {
            "the bits of a message / 8, rounded up, for each frame"
        } else {
            self.crc_rule("K for each frame", "K less the CRC for each frame")
        };
        Error::check_length("message bytes", rule, frames * self.bytes_of(form), messages)?;
        Ok(frames)
    }

    #[inline]
    pub(crate) fn bytes_of(&self, form: Output) -> usize {
        match form {
            Output::Message => self.message_len,
            Output::PackedMessage => self.message_len.div_ceil(8),
            Output::Codeword => self.length,
        }
    }

    #[inline]
    fn length_rule(&self, unshortened: &'static str) -> &'static str {
        if self.length == self.n { unshortened } else { "the shortened length, one for each bit" }
    }

    #[inline]
    fn crc_rule(&self, without: &'static str, with: &'static str) -> &'static str {
        if self.crc.is_none() { without } else { with }
    }
}
