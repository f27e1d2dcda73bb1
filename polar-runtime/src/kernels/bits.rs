//! Nodes whose β are bits: bit `i % 64` of word `i / 64`. Every frame ends in this form.

use super::{
    load_both,
    memory::{f, g_0r, halves, repair},
    subtree::{Kind, Spare, Subtree},
};
use crate::block::{Block, Lanewise, view, view_mut};

/// Decodes a node of at most [`super::BETA_LEN`] values and packs its β.
#[inline(always)]
pub fn through_lanes<T: Block, S: Subtree, const CHANNEL: bool>(
    isa: T::Isa,
    node: S,
    alpha: &[T::Llr],
    Spare { stages, beta }: Spare<T::Llr>,
    bits: &mut [u64],
) {
    let beta = &mut beta[..alpha.len()];
    node.in_memory::<T, CHANNEL>(isa, alpha, stages, beta);
    info::<T::Vector>(isa, beta, bits);
}

#[inline(always)]
pub fn split<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    (left, right): (impl Subtree, impl Subtree),
    alpha: &[T::Llr],
    Spare { stages, beta }: Spare<T::Llr>,
    bits: &mut [u64],
) {
    let (child, stages) = stages.split_at_mut(alpha.len() / 2);
    let (bits_left, bits_right) = bits.split_at_mut(bits.len() / 2);
    if matches!(left.kind(), Kind::Frozen) {
        bits_left.fill(0);
        g_0r::<T::Stride, CHANNEL>(isa, alpha, child);
    } else {
        f::<T::Stride, CHANNEL>(isa, alpha, child);
        left.in_bits::<T, false>(isa, child, Spare { stages, beta }, bits_left);
        g::<T::Vector, CHANNEL>(isa, alpha, bits_left, child);
    }
    right.in_bits::<T, false>(isa, child, Spare { stages, beta }, bits_right);
    combine::<T::Vector>(isa, bits_left, bits_right);
}

kernel! {
    /// G: the right child's α.
    pub fn g<V, CHANNEL>(isa, alpha: &[V::Llr], bits_left: &[u64], child: &mut [V::Llr]) {
        let per_word = 64 / V::LANES;
        let (lo, hi) = halves::<V>(alpha);
        let inputs = lo.chunks_exact(per_word).zip(hi.chunks_exact(per_word)).zip(bits_left);
        for (child, ((lo, hi), word)) in view_mut::<V>(child).chunks_exact_mut(per_word).zip(inputs) {
            for at in 0..per_word {
                let (lo, hi) = load_both::<V, CHANNEL>(isa, &lo[at], &hi[at], alpha.len());
                lo.g(hi, V::from_bits(isa, word >> (at * V::LANES))).store(&mut child[at]);
            }
        }
    }

    /// Combine: `β_left` ⊕= `β_right`.
    fn combine<V>(isa, left: &mut [u64], right: &[u64]) {
        for (left, right) in left.iter_mut().zip(right) {
            *left ^= right;
        }
    }

    /// Info: hard decisions.
    pub fn info<V>(isa, alpha: &[V::Llr], bits: &mut [u64]) {
        for (word, alpha) in bits.iter_mut().zip(view::<V>(alpha).chunks_exact(64 / V::LANES)) {
            *word = signs::<V>(isa, alpha);
        }
    }

    /// SPC.
    pub fn spc<V, CHANNEL>(isa, alpha: &[V::Llr], bits: &mut [u64]) {
        info::<V>(isa, alpha, bits);
        let parity = bits.iter().fold(0, |parity, word| parity ^ word).count_ones() % 2;
        repair::<V, CHANNEL>(alpha, V::from_bits(isa, parity.into()), #[inline(always)] |at, flip| {
            bits[at * V::LANES / 64] ^= flip.to_bits() << (at * V::LANES % 64);
        });
    }
}

/// The signs of 64 values.
#[inline(always)]
fn signs<V: Lanewise>(isa: V::Isa, values: &[V::Memory]) -> u64 {
    let mut word = 0;
    for (at, values) in values.iter().enumerate() {
        word |= V::load(isa, values).to_bits() << (at * V::LANES);
    }
    word
}
