//! Systematic and non-systematic encoding.

use super::{Framing, Output, bytes, transform::transform};
use crate::{
    Error,
    backend::{Cpu, on_cpu},
    block::Tiled,
    simd::{BitShuffler, Isa, outlined},
};

/// A message as the caller has it.
#[derive(Clone, Copy)]
pub enum Message<'a> {
    /// One bit a byte.
    Bits(&'a [u8]),
    /// Eight bits a byte, the first in the top bit.
    Packed(&'a [u8]),
}

impl Framing<'_> {
    /// Checks the caller's slices, then encodes.
    pub(crate) fn try_encode(
        &self,
        cpu: Cpu,
        message: Message,
        words: &mut [u64],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        self.check_bytes(Output::Codeword, codeword.len())?;
        match message {
            Message::Packed(bytes) => self.check_bytes(Output::PackedMessage, bytes.len())?,
            Message::Bits(bits) => {
                self.check_bytes(Output::Message, bits.len())?;
                check_bits(cpu, bits)?;
            }
        }
        self.encode(cpu, message, words, codeword);
        Ok(())
    }

    /// Encodes, with N bits of room in `words`.
    pub(crate) fn encode(
        &self,
        cpu: Cpu,
        message: Message,
        words: &mut [u64],
        codeword: &mut [u8],
    ) {
        let framing = self;
        on_cpu!(cpu, |isa| outlined!(isa, |framing, words, codeword| {
            let masks = framing.information;
            with_shuffler!(isa, |shuffler| scatter(isa, shuffler, masks, message, words));
            framing.fill_in(words);
            bytes::write_bits(isa, words, codeword);
        }));
    }

    /// Turns the message at the information positions into its codeword.
    #[inline(always)]
    fn fill_in(&self, words: &mut [u64]) {
        if self.systematic && !self.upward_closed {
            return solve(words, self.information);
        }
        for pass in 0..=usize::from(self.systematic) {
            if pass > 0 {
                words.iter_mut().zip(self.information).for_each(|(word, mask)| *word &= mask);
            }
            transform(words, words.len());
        }
    }
}

fn check_bits(cpu: Cpu, bits: &[u8]) -> Result<(), Error> {
    let all = on_cpu!(cpu, |isa| outlined!(isa, |bits| {
        let (words, rest) = bits.as_chunks::<8>();
        let all = words.iter().fold(0, |all, word| all | u64::from_ne_bytes(*word));
        rest.iter().fold(all, |all, &byte| all | u64::from(byte))
    }));
    if all & !0x0101_0101_0101_0101 == 0 {
        return Ok(());
    }
    let index = bits.iter().take_while(|&&bit| bit <= 1).count();
    Err(Error::NotABit { index, value: bits[index] })
}

/// Puts the message at the information positions, and zeros at the others.
#[inline(always)]
fn scatter(
    isa: impl Tiled,
    shuffler: impl BitShuffler,
    masks: &[u64],
    message: Message,
    words: &mut [u64],
) {
    let mut start = 0;
    for (word, &mask) in words.iter_mut().zip(masks) {
        let bits = match message {
            Message::Bits(bits) => bytes::read_bits(isa, bits, start),
            Message::Packed(bytes) => bytes::read_packed(bytes, start),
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
