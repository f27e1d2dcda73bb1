//! From a decoded codeword to the caller's bytes, and from a message to its codeword.
//!
//! All of it works on bits in words: position `i` is bit `i % 64` of word `i / 64`.

/// Evaluates `body` with the fastest [`BitShuffler`] of `isa`.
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

mod bytes;
mod encode;

use crate::{
    Error,
    backend::{Cpu, on_cpu},
    kernels::transform,
    simd::{BitShuffler, Isa, outlined},
};
pub use encode::Message;

/// Where a code keeps its message.
#[derive(Clone, Copy, Debug)]
pub struct Framing<'a> {
    pub n: usize,
    pub k: usize,
    /// The information positions.
    pub information: &'a [u64],
    pub systematic: bool,
    /// Whether setting a bit of an information index always gives another one. Then encoding
    /// twice is systematic encoding.
    pub upward_closed: bool,
}

/// What a decoder writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Message,
    PackedMessage,
    Codeword,
}

impl Framing<'_> {
    /// Checks the lengths of one frame's input and output.
    #[inline]
    pub(crate) fn check(&self, llrs: usize, output: Output, bytes: usize) -> Result<(), Error> {
        Error::check_length("LLRs", "N, one for each bit of the codeword", self.n, llrs)?;
        self.check_bytes(output, bytes)
    }

    #[inline]
    fn check_bytes(&self, form: Output, bytes: usize) -> Result<(), Error> {
        let (what, rule, expected) = match form {
            Output::Message => ("message bytes", "K, one for each bit", self.k),
            Output::PackedMessage => {
                ("packed message bytes", "K / 8, rounded up", self.k.div_ceil(8))
            }
            Output::Codeword => ("codeword bytes", "N, one for each bit", self.n),
        };
        Error::check_length(what, rule, expected, bytes)
    }

    /// Writes the `output` of a codeword, which it overwrites. For [`Output::Message`] there may
    /// be several, back to back.
    pub(crate) fn write(&self, cpu: Cpu, codeword: &mut [u64], output: Output, bytes: &mut [u8]) {
        let framing = self;
        on_cpu!(cpu, |isa| outlined!(isa, |framing, codeword, bytes| {
            if output == Output::Codeword {
                return bytes::write_bits(isa, codeword, bytes);
            }
            framing.to_information(codeword);
            let masks = framing.information;
            if output == Output::Message {
                with_shuffler!(isa, |shuffler| bytes::write_selected(
                    isa, shuffler, masks, codeword, bytes
                ));
            } else {
                with_shuffler!(isa, |shuffler| gather(shuffler, masks, codeword));
                bytes::write_packed(codeword, bytes);
            }
        }));
    }

    /// Turns x into the vector that holds the message: u = x·F^⊗n, or x itself.
    #[inline(always)]
    fn to_information(self, codewords: &mut [u64]) {
        if !self.systematic {
            transform::transform(codewords, self.information.len());
        }
    }
}

/// Moves the bits under `masks` to the front, and clears the rest of their last word.
#[inline(always)]
fn gather(shuffler: impl BitShuffler, masks: &[u64], words: &mut [u64]) {
    let words = &mut words[..masks.len()];
    let (mut pending, mut filled) = (0_u64, 0);
    for (index, &mask) in masks.iter().enumerate() {
        let (bits, count) = shuffler.gather(words[index], mask);
        let used = filled as u32 % 64;
        pending |= bits << used;
        words[filled / 64] = pending;
        filled += count as usize;
        if used + count >= 64 {
            pending = bits >> 1 >> (63 - used);
        }
    }
    if let Some(last) = words.get_mut(filled / 64) {
        *last = pending;
    }
}

/// The [`Framing`] of a code that is known only at run time.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct OwnedFraming {
    code: crate::Code,
    upward_closed: bool,
}

#[cfg(feature = "alloc")]
impl OwnedFraming {
    pub fn new(code: &crate::Code) -> Self {
        Self { code: code.clone(), upward_closed: code.is_upward_closed() }
    }

    #[inline]
    pub fn borrow(&self) -> Framing<'_> {
        Framing {
            n: self.code.n(),
            k: self.code.k(),
            information: self.code.information_words(),
            systematic: self.code.is_systematic(),
            upward_closed: self.upward_closed,
        }
    }
}
