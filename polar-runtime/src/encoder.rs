//! The encoder of a code that is known only at run time.

use crate::{
    Code, Error,
    backend::Cpu,
    frame::{Message, OwnedFraming},
};
use alloc::{boxed::Box, vec};
use core::fmt;

/// The encoder that matches [`RuntimeDecoder`](crate::RuntimeDecoder), which has an example.
///
/// It is systematic if the [`Code`] is, for any frozen set, and it appends the code's CRC. A message
/// has [`Code::message_len`] bits and a codeword [`Code::length`]. Encoding allocates nothing.
#[derive(Clone)]
pub struct RuntimeEncoder {
    framing: OwnedFraming,
    /// Two codewords: a coset needs both.
    words: Box<[u64]>,
    cpu: Cpu,
}

impl RuntimeEncoder {
    /// Sets up its memory.
    #[must_use]
    pub fn new(code: &Code) -> Self {
        let words = vec![0; 2 * code.information_words().len()].into();
        Self { framing: OwnedFraming::new(code), words, cpu: Cpu::detect() }
    }

    /// Encodes a message into its codeword, both one bit a byte.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or a message byte is neither 0 nor 1.
    pub fn encode(&mut self, message: &[u8], codeword: &mut [u8]) -> Result<(), Error> {
        self.framing.borrow().try_encode(
            self.cpu,
            Message::Bits(message),
            &mut self.words,
            codeword,
        )
    }

    /// Encodes a packed message, its first bit in the top bit of the first byte (the lowest, if the
    /// CRC is reflected), into a codeword of one bit a byte. Spare bits of the last byte are ignored.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    pub fn encode_packed(&mut self, message: &[u8], codeword: &mut [u8]) -> Result<(), Error> {
        self.framing.borrow().try_encode(
            self.cpu,
            Message::Packed(message),
            &mut self.words,
            codeword,
        )
    }

    /// Writes the syndrome of any [`Code::length`] bits, from which
    /// [`Decode::decode_coset`](crate::Decode::decode_coset) finds them again in a noisy copy. Both
    /// are one bit a byte.
    ///
    /// The syndrome is u = `bits`·F^⊗n at the N − K frozen positions, rising, after any precoder
    /// is undone. Shortened positions are left out.
    /// Each position of a CRC has a bit too, in its turn, which is 1 where that bit
    /// of the CRC is wrong. So there are always `length() − message_len()` bits, and they are all 0
    /// just for a codeword.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or a byte of `bits` is neither 0 nor 1.
    pub fn syndrome(&mut self, bits: &[u8], syndrome: &mut [u8]) -> Result<(), Error> {
        self.framing.borrow().try_syndrome(self.cpu, bits, &mut self.words, syndrome)
    }

    /// Encodes a message into the word that has this [`syndrome`](Self::syndrome): for a code
    /// without a CRC, with these values in place of the frozen zeros.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or a byte of the input is neither 0 nor 1.
    pub fn encode_coset(
        &mut self,
        message: &[u8],
        syndrome: &[u8],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        let framing = self.framing.borrow();
        framing.try_encode_coset(self.cpu, (message, syndrome), &mut self.words, codeword)
    }
}

impl fmt::Debug for RuntimeEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let framing = self.framing.borrow();
        f.debug_struct("RuntimeEncoder")
            .field("n", &framing.length)
            .field("k", &framing.message_len)
            .finish_non_exhaustive()
    }
}
