//! Nodes longer than a tile `T`: loops over memory, one block `V` a step.
//!
//! Each node takes its children's α from the front of `stages` and hands them the rest. The
//! children write their β into the two halves of the node's own, so Combine copies nothing.

use super::{
    load, load_both, registers,
    subtree::{Kind, Subtree},
};
use crate::{
    block::{Block, Lane, Lanewise, view, view_mut},
    simd::outlined,
};

/// Decodes a node whose length is known only at run time: as a [`tile`], or by its `children`.
#[inline(always)]
pub fn tile_or_split<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    (node, children): (impl Subtree, (impl Subtree, impl Subtree)),
    alpha: &[T::Llr],
    stages: &mut [T::Llr],
    beta: &mut [T::Llr],
) {
    if alpha.len() == T::LANES {
        tile::<T, _, CHANNEL>(isa, node, alpha, stages, beta);
    } else {
        split::<T, CHANNEL>(isa, children, alpha, stages, beta);
    }
}

/// Decodes a node of exactly one block, from memory to memory.
#[inline]
pub fn tile<B: Block, S: Subtree, const CHANNEL: bool>(
    isa: B::Isa,
    node: S,
    alpha: &[B::Llr],
    stages: &mut [B::Llr],
    beta: &mut [B::Llr],
) {
    let alpha = tile_input::<B, CHANNEL>(isa, alpha, stages);
    let beta = &mut view_mut::<B>(&mut beta[..B::LANES])[0];
    decode_tile::<B, _>(isa, node, alpha, beta);
}

/// Saturating is a pass of its own, so that no subtree is compiled both with and without it.
#[inline(always)]
pub(super) fn tile_input<'a, B: Block, const CHANNEL: bool>(
    isa: B::Isa,
    mut alpha: &'a [B::Llr],
    stages: &'a mut [B::Llr],
) -> &'a B::Memory {
    if const { CHANNEL && B::Llr::SATURATES } {
        saturate::<B>(isa, alpha, stages);
        alpha = stages;
    }
    &view::<B>(&alpha[..B::LANES])[0]
}

#[inline(always)]
fn decode_tile<B: Block, S: Subtree>(
    isa: B::Isa,
    node: S,
    alpha: &B::Memory,
    beta: &mut B::Memory,
) {
    outlined!(isa, |node, alpha, beta| node.in_registers(B::load(isa, alpha)).hard().store(beta));
}

#[inline(always)]
pub fn split<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    (left, right): (impl Subtree, impl Subtree),
    alpha: &[T::Llr],
    stages: &mut [T::Llr],
    beta: &mut [T::Llr],
) {
    let half = alpha.len() / 2;
    let (child, stages) = stages.split_at_mut(half);
    let (beta_left, beta_right) = beta.split_at_mut(half);
    if matches!(left.kind(), Kind::Frozen) {
        g_0r::<T::Stride, CHANNEL>(isa, alpha, child);
        right.in_memory::<T, false>(isa, child, stages, beta_right);
        return combine_0r(beta);
    }
    f::<T::Stride, CHANNEL>(isa, alpha, child);
    left.in_memory::<T, false>(isa, child, stages, beta_left);
    match right.kind() {
        Kind::Info => r_info::<T::Stride, CHANNEL>(isa, alpha, beta),
        Kind::Spc => r_spc::<T::Vector, CHANNEL>(isa, alpha, child, beta),
        _ => {
            g::<T::Stride, CHANNEL>(isa, alpha, beta_left, child);
            right.in_memory::<T, false>(isa, child, stages, beta_right);
            combine::<T::Stride>(isa, beta);
        }
    }
}

/// Slices of provably equal length, which keeps the loops' set-up short.
#[inline(always)]
pub(super) fn halves<V: Lanewise>(values: &[V::Llr]) -> (&[V::Memory], &[V::Memory]) {
    let half = values.len() / V::LANES / 2;
    let (lo, hi) = view::<V>(values).split_at(half);
    (lo, &hi[..half])
}

#[inline(always)]
fn halves_mut<V: Lanewise>(values: &mut [V::Llr]) -> (&mut [V::Memory], &mut [V::Memory]) {
    let half = values.len() / V::LANES / 2;
    let (lo, hi) = view_mut::<V>(values).split_at_mut(half);
    (lo, &mut hi[..half])
}

kernel! {
    /// F: the left child's α.
    pub fn f<V, CHANNEL>(isa, alpha: &[V::Llr], child: &mut [V::Llr]) {
        let (lo, hi) = halves::<V>(alpha);
        for ((child, lo), hi) in view_mut::<V>(child).iter_mut().zip(lo).zip(hi) {
            let (lo, hi) = load_both::<V, CHANNEL>(isa, lo, hi, alpha.len());
            lo.f(hi).store(child);
        }
    }

    /// G: the right child's α.
    pub fn g<V, CHANNEL>(isa, alpha: &[V::Llr], beta_left: &[V::Llr], child: &mut [V::Llr]) {
        let (lo, hi) = halves::<V>(alpha);
        let inputs = lo.iter().zip(hi).zip(view::<V>(beta_left));
        for (child, ((lo, hi), left)) in view_mut::<V>(child).iter_mut().zip(inputs) {
            let (lo, hi) = load_both::<V, CHANNEL>(isa, lo, hi, alpha.len());
            lo.g(hi, V::load(isa, left)).store(child);
        }
    }

    /// `G_0R`: the right child's α where the left child is frozen.
    pub fn g_0r<V, CHANNEL>(isa, alpha: &[V::Llr], child: &mut [V::Llr]) {
        let (lo, hi) = halves::<V>(alpha);
        for ((child, lo), hi) in view_mut::<V>(child).iter_mut().zip(lo).zip(hi) {
            let (lo, hi) = load_both::<V, CHANNEL>(isa, lo, hi, alpha.len());
            lo.g_0r(hi).store(child);
        }
    }

    /// Saturates a frame of one block.
    fn saturate<B>(isa, llrs: &[B::Llr], alpha: &mut [B::Llr]) {
        let llrs = B::load(isa, &view::<B>(&llrs[..B::LANES])[0]);
        llrs.saturate(B::LEN).store(&mut view_mut::<B>(&mut alpha[..B::LANES])[0]);
    }

    /// Combine: `β_left` ⊕= `β_right`.
    pub fn combine<V>(isa, beta: &mut [V::Llr]) {
        let (left, right) = halves_mut::<V>(beta);
        for (left, right) in left.iter_mut().zip(right) {
            V::load(isa, left).xor(V::load(isa, right)).store(left);
        }
    }

    /// Info: hard decisions.
    pub fn info<V>(isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
        for (beta, alpha) in view_mut::<V>(beta).iter_mut().zip(view::<V>(alpha)) {
            V::load(isa, alpha).hard().store(beta);
        }
    }

    /// G, Info and Combine in one pass.
    fn r_info<V, CHANNEL>(isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
        let (lo, hi) = halves::<V>(alpha);
        let (left, right) = halves_mut::<V>(beta);
        for ((left, right), (lo, hi)) in left.iter_mut().zip(right).zip(lo.iter().zip(hi)) {
            let (lo, hi) = load_both::<V, CHANNEL>(isa, lo, hi, alpha.len());
            let beta_left = V::load(isa, left);
            let beta_right = lo.g(hi, beta_left).hard();
            beta_left.xor(beta_right).store(left);
            beta_right.store(right);
        }
    }

    /// RSPC: G, SPC and Combine in one pass.
    fn r_spc<V, CHANNEL>(isa, alpha: &[V::Llr], child: &mut [V::Llr], beta: &mut [V::Llr]) {
        let (lo, hi) = halves::<V>(alpha);
        let (left, right) = halves_mut::<V>(beta);
        let outputs = left.iter_mut().zip(&mut *right).zip(view_mut::<V>(child));
        let mut signs = V::zero(isa);
        for (((left, right), child), (lo, hi)) in outputs.zip(lo.iter().zip(hi)) {
            let (lo, hi) = load_both::<V, CHANNEL>(isa, lo, hi, alpha.len());
            let beta_left = V::load(isa, left);
            let alpha_right = lo.g(hi, beta_left);
            alpha_right.store(child);
            beta_left.xor(alpha_right.hard()).store(left);
            alpha_right.hard().store(right);
            signs = signs.xor(alpha_right);
        }
        repair::<V, false>(child, signs, #[inline(always)] |at, flip| {
            V::load(isa, &left[at]).xor(flip).store(&mut left[at]);
            V::load(isa, &right[at]).xor(flip).store(&mut right[at]);
        });
    }

    /// SPC.
    pub fn spc<V, CHANNEL>(isa, alpha: &[V::Llr], beta: &mut [V::Llr]) {
        let beta = view_mut::<V>(beta);
        let mut signs = V::zero(isa);
        for (beta, alpha) in beta.iter_mut().zip(view::<V>(alpha)) {
            let alpha = V::load(isa, alpha);
            alpha.hard().store(beta);
            signs = signs.xor(alpha);
        }
        repair::<V, CHANNEL>(alpha, signs, #[inline(always)] |at, flip| {
            V::load(isa, &beta[at]).xor(flip).store(&mut beta[at]);
        });
    }
}

/// `Combine_0R`: `β_left` = `β_right`.
#[inline(always)]
pub fn combine_0r<L: Copy>(beta: &mut [L]) {
    beta.copy_within(beta.len() / 2.., 0);
}

/// The second step of SPC. Where the XOR of all `alpha`, `signs`, has odd parity, calls
/// `flip(register index, β to XOR in)` so that the weakest bit changes.
#[inline(always)]
pub(super) fn repair<V: Block, const CHANNEL: bool>(
    alpha: &[V::Llr],
    signs: V,
    mut flip: impl FnMut(usize, V),
) {
    if !registers::any_is_odd(signs) {
        return;
    }
    let (isa, len, alpha) = (signs.isa(), alpha.len(), view::<V>(alpha));
    let mut least = load::<V, CHANNEL>(isa, &alpha[0], len).magnitude();
    for alpha in alpha {
        least = least.least(load::<V, CHANNEL>(isa, alpha, len).magnitude());
    }
    let mut pending = registers::weakest(least).and(registers::parity(signs)).hard();
    for step in 0..alpha.len() {
        // Bit-reversed order settles draws as `registers::weakest` does.
        let at = step.reverse_bits().unbounded_shr(alpha.len().leading_zeros() + 1);
        let stronger = least.minus(load::<V, CHANNEL>(isa, &alpha[at], len).magnitude());
        let here = pending.and(stronger.not());
        flip(at, here);
        pending = pending.xor(here);
    }
}
