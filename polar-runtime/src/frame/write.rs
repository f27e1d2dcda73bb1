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
        let form = (self.message, self.systematic, output == Output::PackedMessage);
        match (output, self.reversal) {
            (Output::Codeword, Some(reversal)) => reversal.write(cpu, codeword, bytes),
            (Output::Codeword, None) => write_codeword(cpu, codeword, bytes),
            _ => write_message(cpu, &form, codeword, bytes),
        }
    }
}

fn write_codeword(cpu: Cpu, codeword: &[u64], bytes: &mut [u8]) {
    on_cpu!(cpu, |isa| outlined!(isa, |codeword, bytes| bytes::write_bits(isa, codeword, bytes)));
}

/// `form` is the message's positions, whether they are those of x, and whether to pack it.
pub(super) fn write_message(
    cpu: Cpu,
    form: &(&[u64], bool, bool),
    codewords: &mut [u64],
    bytes: &mut [u8],
) {
    on_cpu!(cpu, |isa| outlined!(isa, |form, codewords, bytes| {
        let &(masks, systematic, packed) = form;
        if !systematic {
            transform(codewords, masks.len());
        }
        if packed {
            with_shuffler!(isa, |shuffler| gather(shuffler, masks, codewords));
            bytes::write_packed(codewords, bytes);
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
