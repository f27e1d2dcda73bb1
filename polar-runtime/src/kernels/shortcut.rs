//! Skipping a node whose hard decisions are a codeword already.
//!
//! Then every F has the XOR of its operands' signs and every G adds two values of one sign, so
//! decoding would return those same decisions. An `i8` zero has no sign, and spoils the argument.
//! The test is a branch, so the CPU goes on with the decisions while it is being made.

use super::{
    bits::signs,
    subtree::{Kind, Subtree},
    transform::within_node,
};
use crate::{
    block::{Block, Lane, view},
    simd::{inlined, outlined},
};

/// Whether the signs of up to 64 values are a codeword of the code with this `frozen` mask.
#[inline(always)]
pub fn passes<B: Block>(alpha: B, frozen: u64) -> bool {
    let (signs, signless) =
        inlined!(alpha.isa(), |alpha| (alpha.to_bits(), alpha.signless().to_bits()));
    within_node(signs, B::LEN) & frozen | signless == 0
}

/// The same for a longer node. It writes the hard decisions to `bits`, and overwrites `spare`.
#[inline(always)]
pub fn passes_in_bits<V: Block>(
    isa: V::Isa,
    node: impl Subtree,
    alpha: &[V::Llr],
    spare: &mut [V::Llr],
    bits: &mut [u64],
) -> bool {
    all_have_signs::<V>(isa, alpha, bits) && !node.rejects(bits, bytemuck::cast_slice_mut(spare))
}

#[inline(always)]
fn all_have_signs<V: Block>(isa: V::Isa, alpha: &[V::Llr], bits: &mut [u64]) -> bool {
    outlined!(isa, |alpha, bits| {
        let mut signless = 0;
        for (word, alpha) in bits.iter_mut().zip(view::<V>(alpha).chunks_exact(64 / V::LANES)) {
            *word = signs::<V>(isa, alpha);
            for alpha in if V::Llr::ZERO_HAS_SIGN { &[] } else { alpha } {
                signless |= V::load(isa, alpha).signless().to_bits();
            }
        }
        signless == 0
    })
}

/// [`Subtree::rejects`] of a leaf. Long frozen and repetition leaves are in no node worth testing.
#[inline(always)]
pub fn leaf_rejects(kind: Kind, bits: &[u64]) -> bool {
    match kind {
        Kind::Info => false,
        Kind::Spc => bits.iter().fold(0, |sum, word| sum ^ word).count_ones() % 2 == 1,
        _ => true,
    }
}

/// [`Subtree::rejects`] of a split, whose codewords are (left ⊕ right, right).
#[inline(always)]
pub fn split_rejects(
    (left, right): (impl Subtree, impl Subtree),
    bits: &[u64],
    spare: &mut [u64],
) -> bool {
    let (lo, hi) = bits.split_at(bits.len() / 2);
    let (sums, spare) = spare.split_at_mut(lo.len());
    for ((sum, lo), hi) in sums.iter_mut().zip(lo).zip(hi) {
        *sum = lo ^ hi;
    }
    left.rejects(sums, spare) || right.rejects(hi, spare)
}
