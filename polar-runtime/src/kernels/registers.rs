//! Nodes that fit in registers. Inlined into one another they become straight-line code, so the
//! paper's fused operations `P_01`, 0SPC and RSPC need no kernels of their own.

use super::subtree::{Kind, Subtree};
use crate::{
    block::{Block, Lanewise},
    simd::{inlined, outlined},
};

/// F (unless the left child is frozen), G or `G_0R`, and Combine.
#[inline(always)]
pub fn split<B: Block>((left, right): (impl Subtree, impl Subtree), alpha: B) -> B {
    let (lo, hi) = alpha.halves();
    let (beta_left, alpha_right) = if matches!(left.kind(), Kind::Frozen) {
        (B::Half::zero(alpha.isa()), g_0r(lo, hi))
    } else {
        let beta_left = left.in_registers(f(lo, hi));
        (beta_left, g(lo, hi, beta_left))
    };
    B::combine(beta_left, right.in_registers(alpha_right))
}

#[inline(always)]
fn f<B: Block>(lo: B, hi: B) -> B {
    inlined!(lo.isa(), |lo, hi| lo.f(hi))
}

#[inline(always)]
fn g<B: Block>(lo: B, hi: B, beta_left: B) -> B {
    inlined!(lo.isa(), |lo, hi, beta_left| lo.g(hi, beta_left))
}

#[inline(always)]
fn g_0r<B: Block>(lo: B, hi: B) -> B {
    inlined!(lo.isa(), |lo, hi| lo.g_0r(hi))
}

/// Repetition: the sign of the sum, added in the order SC adds it, so that it rounds alike.
#[inline(always)]
pub fn repetition<B: Block>(alpha: B) -> B {
    if const { B::LEN <= 1 } {
        alpha
    } else {
        let (a, b) = alpha.halves_in_any_order();
        B::combine_0r(repetition(a.g_0r(b)))
    }
}

/// The last stage of plain SC with neither bit frozen: F, G and Combine in closed form. Each β is
/// the sign of its own α, or of the other if it has none.
#[inline(always)]
pub fn two_bits<B: Block>(alpha: B) -> B {
    inlined!(alpha.isa(), |alpha| alpha.if_signless(alpha.swapped(), alpha))
}

/// The last two stages likewise. A value without a sign takes that of its partner in F, times that
/// of the other F if it has one. If the partner has none either, it copies the other pair.
#[inline(always)]
pub fn four_bits<B: Block>(alpha: B) -> B {
    inlined!(alpha.isa(), |alpha| {
        let (partner, neighbour) = (alpha.swapped(), alpha.swapped_within_halves());
        let far = neighbour.swapped();
        let product = far.if_signless(partner, partner.xor(neighbour).xor(far));
        let from_partner = neighbour.if_signless(partner, product);
        let from_others = neighbour.if_signless(far, neighbour);
        alpha.if_signless(partner.if_signless(from_others, from_partner), alpha)
    })
}

/// `RepSPC` of 8 values. The SPC is decoded for both outcomes of the repetition, while that is
/// being decided.
#[inline(always)]
pub fn rep_spc<B: Block>(alpha: B) -> B {
    inlined!(alpha.isa(), |alpha| {
        let (lo, hi) = alpha.halves();
        let left = repetition(f(lo, hi));
        let if_zeros = branchless_spc(g_0r(lo, hi));
        let if_ones = branchless_spc(g(lo, hi, B::Half::zero(lo.isa()).not()));
        B::combine(left, if_zeros.xor(left.and(if_zeros.xor(if_ones))))
    })
}

/// `RepSPC` and then SPC, of 8 values each: the (16, 11) extended Hamming code.
/// It runs only after a test has failed, where branches would be hard to predict.
#[inline(always)]
pub fn hamming<B: Block>(alpha: B) -> B {
    inlined!(alpha.isa(), |alpha| {
        let (lo, hi) = alpha.halves();
        let left = rep_spc(f(lo, hi));
        B::combine(left, branchless_spc(g(lo, hi, left)))
    })
}

/// SPC: hard decisions, with the weakest flipped if their parity is odd.
///
/// The parity is nearly always even, so a branch takes the whole search off the critical path.
/// It does not pay for a search of two rounds.
#[inline(always)]
pub fn spc<B: Block>(alpha: B) -> B {
    if const { B::LEN <= 4 } {
        return branchless_spc(alpha);
    }
    if const { B::BATCHED } {
        return if any_is_odd(alpha) { branchless_spc(alpha) } else { alpha };
    }
    if !alpha.is_odd() {
        return alpha;
    }
    core::hint::cold_path();
    if const { B::LEN <= 64 } {
        flip_weakest(alpha)
    } else {
        outlined!(alpha.isa(), |alpha| flip_weakest(alpha))
    }
}

#[inline(always)]
fn branchless_spc<B: Block>(alpha: B) -> B {
    inlined!(alpha.isa(), |alpha| alpha.xor(weakest(alpha.magnitude()).and(parity(alpha))))
}

#[inline(always)]
fn flip_weakest<B: Block>(alpha: B) -> B {
    alpha.xor(weakest(alpha.magnitude()))
}

/// Whether an odd number of some frame's values are negative.
#[inline(always)]
pub fn any_is_odd<B: Block>(alpha: B) -> bool {
    if const { !B::BATCHED } {
        alpha.is_odd()
    } else if const { B::LEN <= 1 } {
        alpha.to_bits() != 0
    } else {
        let (a, b) = alpha.halves_in_any_order();
        any_is_odd(a.xor(b))
    }
}

/// The XOR of all signs, in every lane.
#[inline(always)]
pub fn parity<B: Block>(alpha: B) -> B {
    if const { B::LEN <= 1 } {
        alpha
    } else {
        let (a, b) = alpha.halves_in_any_order();
        B::combine_0r(parity(a.xor(b)))
    }
}

/// The sign bit set in the one lane of least magnitude.
///
/// A knockout between halves in which the lower half wins a draw: of equal magnitudes, the one
/// whose index is lowest when bit-reversed.
#[inline(always)]
pub fn weakest<B: Block>(magnitude: B) -> B {
    if const { B::LEN <= 1 } {
        B::zero(magnitude.isa()).not()
    } else {
        let (lo, hi) = magnitude.halves();
        let hi_wins = hi.minus(lo);
        let winners = B::combine(B::Half::zero(lo.isa()).not(), hi_wins);
        winners.and(B::combine_0r(weakest(lo.least(hi))))
    }
}
