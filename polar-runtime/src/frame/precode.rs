//! Between the codeword x and the word v that has the message and the frozen zeros.
//!
//! x = u·F^⊗n, and u = v·c(D) for the precoder c, with position i as the power D^i. Both u and v
//! are 0 from the length up, so that a shortened code's unsent bits stay 0.

use super::{Framing, crc::polar_transform};
use crate::backend::Cpu;

impl Framing<'_> {
    /// Turns one frame's v into its x.
    #[inline(always)]
    pub(super) fn v_to_x(&self, cpu: Cpu, words: &mut [u64]) {
        if self.is_precoded() {
            convolve(self.precoder, self.length, words);
        }
        polar_transform(cpu, words);
    }

    /// Turns one frame's x into its v.
    #[inline(always)]
    pub(super) fn x_to_v(&self, cpu: Cpu, words: &mut [u64]) {
        polar_transform(cpu, words);
        if self.is_precoded() {
            deconvolve(self.precoder, self.length, words);
        }
    }
}

fn convolve(taps: u16, length: usize, words: &mut [u64]) {
    let mut carry = 0;
    each_word(length, words, |v| {
        let u = times(v, taps, 0) ^ carry;
        carry = overflow(v, taps);
        u
    });
}

/// Divides a word at a time. Modulo D^64, c(D)^64 = c(D^64) = 1, so 1/c(D) is c(D)^63, which is
/// c(D)·c(D²)·c(D⁴)···c(D^32): six short products in place of 64 dependent steps.
fn deconvolve(taps: u16, length: usize, words: &mut [u64]) {
    let mut carry = 0;
    each_word(length, words, |u| {
        let v = (0..6).fold(u ^ carry, |word, stage| times(word, taps, stage));
        carry = overflow(v, taps);
        v
    });
}

/// Replaces the words that have the first `length` bits in turn, and clears the bits after those.
#[inline(always)]
fn each_word(length: usize, words: &mut [u64], mut replace: impl FnMut(u64) -> u64) {
    let words = &mut words[..length.div_ceil(64)];
    for word in &mut *words {
        *word = replace(*word);
    }
    words[words.len() - 1] &= u64::MAX >> (64 * words.len() - length);
}

/// `word`·c(D^(2^`stage`)), modulo D^64.
#[inline(always)]
fn times(word: u64, taps: u16, stage: u32) -> u64 {
    let within_word = taps & u16::MAX >> 16_u32.saturating_sub(64 >> stage);
    delays(within_word).fold(word, |sum, delay| sum ^ word << (delay << stage))
}

/// The part of `word`·c(D) that falls in the next word.
#[inline(always)]
fn overflow(word: u64, taps: u16) -> u64 {
    delays(taps).fold(0, |sum, delay| sum ^ word >> (64 - delay))
}

/// Each j from 1 up whose cⱼ is 1.
#[inline(always)]
fn delays(taps: u16) -> impl Iterator<Item = u32> {
    let mut rest = taps & !1;
    core::iter::from_fn(move || {
        let delay = (rest != 0).then(|| rest.trailing_zeros());
        rest &= rest.wrapping_sub(1);
        delay
    })
}
