//! Nodes whose β are bits: bit `i % 64` of word `i / 64`. Every frame ends in this form.

use super::{
    has_memory_tier, load_both, longest_in_lanes,
    memory::{f, g_0r, halves, repair, tile_input},
    subtree::{Kind, Spare, Subtree},
};
use crate::{
    block::{Block, Lanewise, view, view_mut},
    simd::outlined,
};

/// From this size a node outgrows the first-level cache, and does its child's F in the same pass.
const TWO_LEVELS_BYTES: usize = 32 << 10;

/// Narrower registers do not wait for memory, and a batch has no such node.
const fn takes_two_levels<T: Block>() -> bool {
    size_of::<<T::Vector as Lanewise>::Memory>() >= 32 && !T::BATCHED
}

/// Decodes a node whose length is known only at run time: [`through_lanes`], or by its `children`.
#[inline(always)]
pub fn lanes_or_split<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    (node, children): (impl Subtree, (impl Subtree, impl Subtree)),
    alpha: &[T::Llr],
    spare: Spare<T::Llr>,
    bits: &mut [u64],
) {
    if alpha.len() <= longest_in_lanes::<T>() {
        through_lanes::<T, _, CHANNEL>(isa, node, alpha, spare, bits);
    } else {
        split::<T, CHANNEL>(isa, children, alpha, spare, bits);
    }
}

/// Decodes a node of at most [`longest_in_lanes`] and packs its β.
#[inline(always)]
pub fn through_lanes<T: Block, S: Subtree, const CHANNEL: bool>(
    isa: T::Isa,
    node: S,
    alpha: &[T::Llr],
    spare: Spare<T::Llr>,
    bits: &mut [u64],
) {
    choose! { (isa, node, alpha, spare, bits)
        if has_memory_tier::<T>() => through_memory::<T, S, CHANNEL>,
        else => through_registers::<T, S, CHANNEL>,
    }
}

#[inline(always)]
fn through_memory<T: Block, S: Subtree, const CHANNEL: bool>(
    isa: T::Isa,
    node: S,
    alpha: &[T::Llr],
    Spare { stages, beta, .. }: Spare<T::Llr>,
    bits: &mut [u64],
) {
    let beta = &mut beta[..alpha.len()];
    node.in_memory::<T, CHANNEL>(isa, alpha, stages, beta);
    info::<T::Vector>(isa, beta, bits);
}

#[inline(always)]
fn through_registers<T: Block, S: Subtree, const CHANNEL: bool>(
    isa: T::Isa,
    node: S,
    alpha: &[T::Llr],
    Spare { stages, .. }: Spare<T::Llr>,
    bits: &mut [u64],
) {
    decode_tile::<T, S>(isa, node, tile_input::<T, CHANNEL>(isa, alpha, stages), bits);
}

#[inline(always)]
fn decode_tile<T: Block, S: Subtree>(isa: T::Isa, node: S, alpha: &T::Memory, bits: &mut [u64]) {
    outlined!(isa, |node, alpha, bits| {
        let bits = &mut bits[..T::LANES / 64];
        pack(node.in_tile(T::load(isa, alpha)), bits);
    });
}

#[inline(always)]
fn pack<B: Block>(beta: B, bits: &mut [u64]) {
    if const { B::LANES <= 64 } {
        bits[0] = beta.to_bits();
    } else {
        let ((lo, hi), (bits_lo, bits_hi)) = (beta.halves(), bits.split_at_mut(B::LANES / 128));
        pack(lo, bits_lo);
        pack(hi, bits_hi);
    }
}

#[inline(always)]
pub fn split<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    (left, right): (impl Subtree, impl Subtree),
    alpha: &[T::Llr],
    Spare { stages: all_stages, beta, has_f }: Spare<T::Llr>,
    bits: &mut [u64],
) {
    let half = alpha.len() / 2;
    let is_long = const { takes_two_levels::<T>() }
        && size_of_val(alpha) >= TWO_LEVELS_BYTES
        && half > longest_in_lanes::<T>();
    let words = alpha.len() / 128;
    let bits = &mut bits[..2 * words];
    if matches!(left.kind(), Kind::Frozen) {
        let (child, stages) = all_stages.split_at_mut(half);
        g_0r::<T::Stride, CHANNEL>(isa, alpha, child);
        right.in_bits::<T, false>(isa, child, Spare::new(stages, beta), &mut bits[words..]);
        return bits.copy_within(words.., 0);
    }
    let ahead = is_long && !has_f && left.starts_with_f();
    // The constant keeps the kernel out of the builds that never call it.
    if const { takes_two_levels::<T>() } && ahead {
        f_and_f::<T::Vector, CHANNEL>(isa, alpha, all_stages);
    } else if !has_f {
        f::<T::Stride, CHANNEL>(isa, alpha, &mut all_stages[..half]);
    }
    let (child, stages) = all_stages.split_at_mut(half);
    left.in_bits::<T, false>(isa, child, Spare { stages, beta, has_f: ahead }, &mut bits[..words]);
    match right.kind() {
        Kind::Info => r_info::<T::Vector, CHANNEL>(isa, alpha, bits),
        Kind::Spc => r_spc::<T::Vector, CHANNEL>(isa, alpha, child, bits),
        _ => {
            let (bits_left, bits_right) = bits.split_at_mut(words);
            let has_f = is_long && right.starts_with_f();
            if const { takes_two_levels::<T>() } && has_f {
                g_and_f::<T::Vector, CHANNEL>(isa, alpha, bits_left, all_stages);
            } else {
                g::<T::Vector, CHANNEL>(isa, alpha, bits_left, child);
            }
            let (child, stages) = all_stages.split_at_mut(half);
            right.in_bits::<T, false>(isa, child, Spare { stages, beta, has_f }, bits_right);
            combine::<T::Vector>(isa, bits_left, bits_right);
        }
    }
}

/// Combine: `β_left` ⊕= `β_right`.
#[inline(always)]
pub fn combine<V: Block>(isa: V::Isa, left: &mut [u64], right: &[u64]) {
    if left.len() > 8 {
        return combine_long::<V>(isa, left, right);
    }
    for (left, right) in left.iter_mut().zip(right) {
        *left ^= right;
        // These words were just stored one by one, which a vector load would have to wait for.
        core::hint::black_box(());
    }
}

kernel! {
    /// G: the right child's α.
    pub fn g<V, CHANNEL>(isa, alpha: &[V::Llr], bits_left: &[u64], child: &mut [V::Llr]) {
        let child = view_mut::<V>(child).chunks_exact_mut(64 / V::LANES);
        for ((child, operands), &left) in child.zip(by_word::<V>(alpha)).zip(bits_left) {
            g_of_word::<V, CHANNEL>(isa, operands, left, alpha.len(), #[inline(always)] |at, alpha| {
                alpha.store(&mut child[at]);
            });
        }
    }

    /// F, and the left child's F, into the first two `stages`.
    fn f_and_f<V, CHANNEL>(isa, alpha: &[V::Llr], stages: &mut [V::Llr]) {
        two_levels::<V>(isa, alpha, stages, #[inline(always)] |(lo, hi), _, child| {
            for at in 0..64 / V::LANES {
                let (lo, hi) = load_both::<V, CHANNEL>(isa, &lo[at], &hi[at], alpha.len());
                lo.f(hi).store(&mut child[at]);
            }
        });
    }

    /// G, and the right child's F, likewise.
    fn g_and_f<V, CHANNEL>(isa, alpha: &[V::Llr], bits_left: &[u64], stages: &mut [V::Llr]) {
        two_levels::<V>(isa, alpha, stages, #[inline(always)] |operands, word, child| {
            g_of_word::<V, CHANNEL>(isa, operands, bits_left[word], alpha.len(), #[inline(always)] |at, alpha| {
                alpha.store(&mut child[at]);
            });
        });
    }

    fn combine_long<V>(isa, left: &mut [u64], right: &[u64]) {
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

    /// G, Info and Combine in one pass.
    pub fn r_info<V, CHANNEL>(isa, alpha: &[V::Llr], bits: &mut [u64]) {
        let (left, right) = bits.split_at_mut(bits.len() / 2);
        for ((left, right), operands) in left.iter_mut().zip(right).zip(by_word::<V>(alpha)) {
            *right = g_of_word::<V, CHANNEL>(isa, operands, *left, alpha.len(), |_, _| ());
            *left ^= *right;
        }
    }

    /// RSPC: G, SPC and Combine in one pass.
    pub fn r_spc<V, CHANNEL>(isa, alpha: &[V::Llr], child: &mut [V::Llr], bits: &mut [u64]) {
        let (left, right) = bits.split_at_mut(bits.len() / 2);
        let words = left.iter_mut().zip(&mut *right).zip(by_word::<V>(alpha));
        let mut sum = V::zero(isa);
        for (child, ((left, right), operands)) in view_mut::<V>(child).chunks_exact_mut(64 / V::LANES).zip(words) {
            *right = g_of_word::<V, CHANNEL>(isa, operands, *left, alpha.len(), #[inline(always)] |at, alpha| {
                alpha.store(&mut child[at]);
                sum = sum.xor(alpha);
            });
            *left ^= *right;
        }
        repair::<V, false>(child, sum, #[inline(always)] |at, flip| {
            toggle(left, at, flip);
            toggle(right, at, flip);
        });
    }

    /// SPC.
    pub fn spc<V, CHANNEL>(isa, alpha: &[V::Llr], bits: &mut [u64]) {
        let mut sum = V::zero(isa);
        for (word, alpha) in bits.iter_mut().zip(view::<V>(alpha).chunks_exact(64 / V::LANES)) {
            *word = signs::<V>(isa, alpha);
            for alpha in alpha {
                sum = sum.xor(V::load(isa, alpha));
            }
        }
        repair::<V, CHANNEL>(alpha, sum, #[inline(always)] |at, flip| toggle(bits, at, flip));
    }
}

/// Fills the first of `stages` by `step(operands, number of their word, child)`, and the second with
/// F of that.
#[inline(always)]
fn two_levels<V: Lanewise>(
    isa: V::Isa,
    alpha: &[V::Llr],
    stages: &mut [V::Llr],
    step: impl Fn(Operands<V>, usize, &mut [V::Memory]),
) {
    let (words, per_word) = (alpha.len() / 256, 64 / V::LANES);
    let (child_lo, rest) = view_mut::<V>(stages).split_at_mut(words * per_word);
    let (child_hi, grandchild) = rest.split_at_mut(words * per_word);
    let [child_lo, child_hi, grandchild] =
        [child_lo, child_hi, grandchild].map(|stage| stage.chunks_exact_mut(per_word));
    let (lo, hi) = halves::<V>(alpha);
    let by_word =
        |start: usize| lo[start..].chunks_exact(per_word).zip(hi[start..].chunks_exact(per_word));
    let inputs = by_word(0).zip(by_word(words * per_word));
    for (word, ((first, second), ((lo, hi), grandchild))) in
        inputs.zip(child_lo.zip(child_hi).zip(grandchild)).enumerate()
    {
        step(first, word, lo);
        step(second, words + word, hi);
        for at in 0..per_word {
            V::load(isa, &lo[at]).f(V::load(isa, &hi[at])).store(&mut grandchild[at]);
        }
    }
}

/// 64 values from each half of a node.
type Operands<'a, V> = (&'a [<V as Lanewise>::Memory], &'a [<V as Lanewise>::Memory]);

#[inline(always)]
fn by_word<V: Lanewise>(alpha: &[V::Llr]) -> impl Iterator<Item = Operands<'_, V>> {
    let (lo, hi) = halves::<V>(alpha);
    lo.chunks_exact(64 / V::LANES).zip(hi.chunks_exact(64 / V::LANES))
}

/// G of 64 values in a node of `len`. Hands over each register of them, and returns their signs.
#[inline(always)]
fn g_of_word<V: Lanewise, const CHANNEL: bool>(
    isa: V::Isa,
    (lo, hi): Operands<V>,
    left: u64,
    len: usize,
    mut each: impl FnMut(usize, V),
) -> u64 {
    let mut signs = 0;
    for at in 0..64 / V::LANES {
        let (lo, hi) = load_both::<V, CHANNEL>(isa, &lo[at], &hi[at], len);
        let alpha = lo.g(hi, V::with_signs(isa, left, at * V::LANES));
        each(at, alpha);
        signs |= alpha.to_bits() << (at * V::LANES);
    }
    signs
}

/// Flips the bits of register number `at` where `flip` is negative.
#[inline(always)]
fn toggle<V: Lanewise>(bits: &mut [u64], at: usize, flip: V) {
    bits[at * V::LANES / 64] ^= flip.to_bits() << (at * V::LANES % 64);
}

/// The signs of 64 values.
#[inline(always)]
pub(super) fn signs<V: Lanewise>(isa: V::Isa, values: &[V::Memory]) -> u64 {
    let mut word = 0;
    for (at, values) in values.iter().enumerate() {
        word |= V::load(isa, values).to_bits() << (at * V::LANES);
    }
    word
}
