//! From a codeword in words to the caller's bytes.

use super::{Framing, Output, bytes, reverse_words::reverse_positions};
use crate::{
    backend::{Cpu, on_cpu},
    kernels::transform::transform,
    simd::{BitShuffler, Isa, outlined},
};

impl Framing<'_> {
    /// Writes the `output` of a codeword, which it overwrites. For [`Output::Message`] there may
    /// be several, back to back.
    #[inline(always)]
    pub(crate) fn write(&self, cpu: Cpu, codeword: &mut [u64], output: Output, bytes: &mut [u8]) {
        match (output, self.reversal) {
            (Output::Codeword, Some(_)) if self.length == 64 * self.information.len() => {
                reverse_positions(cpu, codeword);
                write_codeword(cpu, codeword, bytes);
            }
            (Output::Codeword, Some(reversal)) => reversal.write(cpu, codeword, bytes),
            (Output::Codeword, None) => write_codeword(cpu, codeword, bytes),
            _ => {
                if self.is_precoded() {
                    let frames = codeword.chunks_exact_mut(self.message.len());
                    frames.for_each(|frame| self.x_to_v(cpu, frame));
                }
                let selection = self.selection(output, self.systematic || self.is_precoded());
                write_message(cpu, &selection, codeword, bytes);
            }
        }
    }

    /// Whether the CRC is taken on the word from which `output` is written, and not on the codeword.
    #[inline(always)]
    pub(crate) fn checks_as_it_writes(&self, output: Output) -> bool {
        output != Output::Codeword && self.crc.is_some_and(|rows| !rows.on_codeword)
    }

    /// [`Self::passes_crc`] and [`Self::write`] of such an `output`, with one transform for both.
    #[inline(always)]
    pub(crate) fn check_and_write(
        &self,
        cpu: Cpu,
        codeword: &mut [u64],
        output: Output,
        bytes: &mut [u8],
    ) -> bool {
        if !self.systematic {
            self.x_to_v(cpu, codeword);
        }
        let passed = self.crc_mismatch(cpu, codeword, false) == 0;
        write_message(cpu, &self.selection(output, true), codeword, bytes);
        passed
    }

    #[inline(always)]
    fn selection(&self, output: Output, in_place: bool) -> Selection<'_> {
        let (packed, lowest_first) = (output == Output::PackedMessage, self.packs_lowest_first());
        Selection { masks: self.message, in_place, packed, lowest_first }
    }
}

/// Which bits to write, and how.
#[derive(Clone, Copy, Default)]
pub(super) struct Selection<'a> {
    pub masks: &'a [u64],
    /// Whether the words have those bits as they are, and not after the transform.
    pub in_place: bool,
    pub packed: bool,
    pub lowest_first: bool,
}

fn write_codeword(cpu: Cpu, codeword: &[u64], bytes: &mut [u8]) {
    on_cpu!(cpu, |isa| outlined!(isa, |codeword, bytes| bytes::write_bits(isa, codeword, bytes)));
}

pub(super) fn write_message(
    cpu: Cpu,
    selection: &Selection,
    codewords: &mut [u64],
    bytes: &mut [u8],
) {
    on_cpu!(cpu, |isa| outlined!(isa, |selection, codewords, bytes| {
        let &Selection { masks, in_place, packed, lowest_first } = selection;
        if !in_place {
            transform(codewords, masks.len());
        }
        if packed {
            with_shuffler!(isa, |shuffler| gather(shuffler, masks, codewords));
            bytes::write_packed(codewords, lowest_first, bytes);
        } else {
            with_shuffler!(isa, |shuffler| bytes::write_selected(
                isa, shuffler, masks, codewords, bytes
            ));
        }
    }));
}

/// Moves the bits under `masks` to the front, and clears the rest of their last word.
#[inline(always)]
fn gather(shuffler: impl BitShuffler, masks: &[u64], words: &mut [u64]) {
    let words = &mut words[..masks.len()];
    let mut stream = bytes::BitStream::default();
    for (index, &mask) in masks.iter().enumerate() {
        let (bits, count) = shuffler.gather(words[index], mask);
        stream.push(bits, count, words);
    }
    if let Some(last) = words.get_mut(stream.len / 64) {
        *last = stream.pending;
    }
}
