//! Systematic and non-systematic encoding.

use super::{Framing, Output, bytes};
use crate::{
    Error,
    backend::{Cpu, on_cpu},
    block::Tiled,
    kernels::transform::transform,
    simd::{BitShuffler, Isa, outlined},
};

/// A message as the caller has it.
#[derive(Clone, Copy)]
pub enum Message<'a> {
    /// One bit a byte.
    Bits(&'a [u8]),
    /// Eight bits a byte, the first in the top bit, or under a reflected CRC in the lowest.
    Packed(&'a [u8]),
}

impl Framing<'_> {
    /// Checks the caller's slices, then encodes.
    #[inline]
    pub(crate) fn try_encode(
        &self,
        cpu: Cpu,
        message: Message,
        words: &mut [u64],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        self.check_encoding(cpu, message, codeword)?;
        self.encode(cpu, message, words, codeword);
        Ok(())
    }

    /// The same into the coset of a syndrome. `words` has room for two codewords.
    #[cfg(feature = "alloc")]
    pub(crate) fn try_encode_coset(
        &self,
        cpu: Cpu,
        (message, syndrome): (&[u8], &[u8]),
        words: &mut [u64],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        self.check_encoding(cpu, Message::Bits(message), codeword)?;
        self.check_syndrome(cpu, syndrome)?;
        let (leader, words) = self.coset_leader(cpu, syndrome, words);
        self.place(cpu, Message::Bits(message), words);
        self.fill_in(cpu, words);
        Self::enter_coset(words, leader);
        self.write(cpu, words, Output::Codeword, codeword);
        Ok(())
    }

    #[inline]
    fn check_encoding(&self, cpu: Cpu, message: Message, codeword: &[u8]) -> Result<(), Error> {
        self.check_bytes(Output::Codeword, codeword.len())?;
        match message {
            Message::Packed(bytes) => self.check_bytes(Output::PackedMessage, bytes.len()),
            Message::Bits(bits) => {
                self.check_bytes(Output::Message, bits.len())?;
                check_bits(cpu, bits, "message")
            }
        }
    }

    /// Encodes, with N bits of room in `words`.
    #[inline(always)]
    pub(crate) fn encode(
        &self,
        cpu: Cpu,
        message: Message,
        words: &mut [u64],
        codeword: &mut [u8],
    ) {
        let words = &mut words[..self.information.len()];
        self.place(cpu, message, words);
        self.fill_in(cpu, words);
        self.write(cpu, words, Output::Codeword, codeword);
    }

    /// Puts the message and its CRC at the information positions, and zeros at the others.
    #[inline(always)]
    fn place(&self, cpu: Cpu, message: Message, words: &mut [u64]) {
        scatter(cpu, self.message, (message, self.packs_lowest_first()), words);
        if self.crc.is_some() {
            self.append_crc(cpu, words);
        }
    }

    /// Turns the bits at the information positions into their codeword.
    #[inline(always)]
    pub(crate) fn fill_in(&self, cpu: Cpu, words: &mut [u64]) {
        if self.is_precoded() {
            return self.v_to_x(cpu, words);
        }
        if self.systematic && !self.upward_closed {
            return solve(words, self.information);
        }
        transform_twice(cpu, if self.systematic { self.information } else { &[] }, words);
    }
}

/// Transforms `words`, and unless `masks` is empty clears what is not under them and does so again.
fn transform_twice(cpu: Cpu, masks: &[u64], words: &mut [u64]) {
    on_cpu!(cpu, |isa| outlined!(isa, |masks, words| {
        for pass in 0..=usize::from(!masks.is_empty()) {
            if pass > 0 {
                words.iter_mut().zip(masks).for_each(|(word, mask)| *word &= mask);
            }
            transform(words, words.len());
        }
    }));
}

/// Refuses a byte of `what` that is neither 0 nor 1.
pub(super) fn check_bits(cpu: Cpu, bits: &[u8], what: &'static str) -> Result<(), Error> {
    let all = on_cpu!(cpu, |isa| outlined!(isa, |bits| {
        let (words, rest) = bits.as_chunks::<8>();
        let all = words.iter().fold(0, |all, word| all | u64::from_ne_bytes(*word));
        rest.iter().fold(all, |all, &byte| all | u64::from(byte))
    }));
    if all & !0x0101_0101_0101_0101 == 0 {
        return Ok(());
    }
    let index = bits.iter().take_while(|&&bit| bit <= 1).count();
    Err(Error::NotABit { index, value: bits[index], what })
}

/// Puts `bits` at the positions of `masks`, and zeros at the others. With them comes whether
/// packed ones have their first bit lowest.
pub(super) fn scatter(cpu: Cpu, masks: &[u64], bits: (Message, bool), words: &mut [u64]) {
    on_cpu!(cpu, |isa| outlined!(isa, |masks, words| {
        with_shuffler!(isa, |shuffler| scatter_with(isa, shuffler, masks, bits, words));
    }));
}

#[inline(always)]
fn scatter_with(
    isa: impl Tiled,
    shuffler: impl BitShuffler,
    masks: &[u64],
    (message, lowest_first): (Message, bool),
    words: &mut [u64],
) {
    let mut start = 0;
    for (word, &mask) in words.iter_mut().zip(masks) {
        let bits = match message {
            Message::Bits(bits) => bytes::read_bits(isa, bits, start),
            Message::Packed(bytes) => bytes::read_packed(bytes, start, lowest_first),
        };
        let (spread, count) = shuffler.scatter(bits, mask);
        *word = spread;
        start += count as usize;
    }
}

/// Replaces `words` by the one codeword that agrees with them under `masks`, for any frozen set.
///
/// A codeword is (left ⊕ right, right). The right half is a smaller problem of the same kind, and
/// once it is solved so is the left.
fn solve(words: &mut [u64], masks: &[u64]) {
    if let [word] = words {
        *word = solve_word(*word, masks[0], 64);
        return;
    }
    let (left, right) = words.split_at_mut(masks.len() / 2);
    let (left_masks, right_masks) = masks.split_at(masks.len() / 2);
    solve(right, right_masks);
    left.iter_mut().zip(&*right).for_each(|(left, right)| *left ^= right);
    solve(left, left_masks);
    left.iter_mut().zip(&*right).for_each(|(left, right)| *left ^= right);
}

/// [`solve`] for the low `len` bits of a word.
fn solve_word(word: u64, mask: u64, len: u32) -> u64 {
    let all = u64::MAX >> (64 - len);
    if mask & all == 0 || mask & all == all {
        return word & mask & all;
    }
    let half = len / 2;
    let right = solve_word(word >> half, mask >> half, half);
    right << half | (solve_word(word ^ right, mask, half) ^ right)
}
