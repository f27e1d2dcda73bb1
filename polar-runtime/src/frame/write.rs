//! From a codeword in words to the caller's bytes.

use super::{Framing, Output, bytes};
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
            (Output::Codeword, Some(reversal)) => reversal.write(cpu, codeword, bytes),
            (Output::Codeword, None) => write_codeword(cpu, codeword, bytes),
            _ => {
                if self.is_precoded() {
                    let frames = codeword.chunks_exact_mut(self.message.len());
                    frames.for_each(|frame| self.x_to_v(cpu, frame));
                }
                let selection = Selection {
                    masks: self.message,
                    in_place: self.systematic || self.is_precoded(),
                    packed: output == Output::PackedMessage,
                    lowest_first: self.packs_lowest_first(),
                };
                write_message(cpu, &selection, codeword, bytes);
            }
        }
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
