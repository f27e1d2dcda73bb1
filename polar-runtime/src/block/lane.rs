//! The decoder's equations for each LLR type, on a register of any width.

use super::{Block, Tiled};
use crate::simd::{Register, repeat_32};
use bytemuck::Pod;

/// An LLR type. The functions are those of `Lanewise`.
pub trait Lane: PartialOrd + Into<f32> + Pod + Default + Send + Sync {
    /// The largest node that an unrolled decoder keeps in registers.
    type Tile<I: Tiled>: Block<Isa = I, Llr = Self>;
    /// The sign bit of every lane.
    const SIGNS: u128;
    /// Whether `saturate` changes anything.
    const SATURATES: bool;
    /// Whether there is a −0, so that no value is `signless`.
    const ZERO_HAS_SIGN: bool;

    fn f<R: Register>(lo: R, hi: R) -> R;
    fn g<R: Register>(lo: R, hi: R, beta: R) -> R;
    fn g_0r<R: Register>(lo: R, hi: R) -> R;
    fn saturate<R: Register>(a: R, n: usize) -> R;
    fn magnitude<R: Register>(a: R) -> R;
    fn least<R: Register>(a: R, b: R) -> R;
    fn minus<R: Register>(a: R, b: R) -> R;
    fn signless<R: Register>(a: R) -> R;
    fn to_bits<R: Register>(a: R) -> u64;
    fn from_bits<R: Register>(isa: R::Isa, bits: u64) -> R;
    fn with_signs<R: Register>(isa: R::Isa, word: u64, first: usize) -> R;
    fn is_odd<R: Register>(a: R, lanes: usize) -> bool;
}

impl Lane for i8 {
    type Tile<I: Tiled> = I::I8Tile;
    const SIGNS: u128 = repeat_32(0x8080_8080);
    const SATURATES: bool = false;
    const ZERO_HAS_SIGN: bool = false;

    /// max(min(a, b), −max(a, b)): no `abs`, and the saturating negation makes −128 safe.
    #[inline(always)]
    fn f<R: Register>(lo: R, hi: R) -> R {
        lo.min_i8(hi).max_i8(R::splat(lo.isa(), 0).sub_i8(lo.max_i8(hi)))
    }

    /// Both outcomes are ready before β is, which leaves one step after it.
    #[inline(always)]
    fn g<R: Register>(lo: R, hi: R, beta: R) -> R {
        beta.select_i8(hi.sub_i8(lo), hi.add_i8(lo))
    }

    #[inline(always)]
    fn g_0r<R: Register>(lo: R, hi: R) -> R {
        hi.add_i8(lo)
    }

    #[inline(always)]
    fn saturate<R: Register>(a: R, _: usize) -> R {
        a
    }

    #[inline(always)]
    fn magnitude<R: Register>(a: R) -> R {
        a.max_i8(R::splat(a.isa(), 0).sub_i8(a))
    }

    #[inline(always)]
    fn least<R: Register>(a: R, b: R) -> R {
        a.min_i8(b)
    }

    #[inline(always)]
    fn minus<R: Register>(a: R, b: R) -> R {
        a.sub_i8(b)
    }

    #[inline(always)]
    fn signless<R: Register>(a: R) -> R {
        a.eq_i8(R::splat(a.isa(), 0))
    }

    #[inline(always)]
    fn to_bits<R: Register>(a: R) -> u64 {
        a.signs_i8()
    }

    #[inline(always)]
    fn from_bits<R: Register>(isa: R::Isa, bits: u64) -> R {
        R::mask_i8(isa, bits)
    }

    #[inline(always)]
    fn with_signs<R: Register>(isa: R::Isa, word: u64, first: usize) -> R {
        R::with_signs_i8(isa, word, first)
    }

    #[inline(always)]
    fn is_odd<R: Register>(a: R, lanes: usize) -> bool {
        a.odd_i8(lanes)
    }
}

impl Lane for f32 {
    type Tile<I: Tiled> = I::F32Tile;
    const SIGNS: u128 = repeat_32(1 << 31);
    const SATURATES: bool = true;
    const ZERO_HAS_SIGN: bool = true;

    #[inline(always)]
    fn f<R: Register>(lo: R, hi: R) -> R {
        lo.signed_min_abs_f32(hi)
    }

    /// β as {+0, −0} turns the choice into an XOR; a blend, where it is one step, is sooner.
    #[inline(always)]
    fn g<R: Register>(lo: R, hi: R, beta: R) -> R {
        if R::SELECTS_BY_SIGN {
            beta.select_f32(hi.sub_f32(lo), hi.add_f32(lo))
        } else {
            hi.add_f32(lo.xor(beta.and(R::splat(lo.isa(), Self::SIGNS))))
        }
    }

    #[inline(always)]
    fn g_0r<R: Register>(lo: R, hi: R) -> R {
        hi.add_f32(lo)
    }

    #[inline(always)]
    fn saturate<R: Register>(a: R, n: usize) -> R {
        a.clamp_f32(R::splat(a.isa(), repeat_32(channel_limit(n).to_bits())))
    }

    #[inline(always)]
    fn magnitude<R: Register>(a: R) -> R {
        a.and(R::splat(a.isa(), !Self::SIGNS))
    }

    #[inline(always)]
    fn least<R: Register>(a: R, b: R) -> R {
        a.min_abs_f32(b)
    }

    #[inline(always)]
    fn minus<R: Register>(a: R, b: R) -> R {
        a.sub_f32(b)
    }

    #[inline(always)]
    fn signless<R: Register>(a: R) -> R {
        R::splat(a.isa(), 0)
    }

    #[inline(always)]
    fn to_bits<R: Register>(a: R) -> u64 {
        a.signs_f32()
    }

    #[inline(always)]
    fn from_bits<R: Register>(isa: R::Isa, bits: u64) -> R {
        R::mask_f32(isa, bits)
    }

    #[inline(always)]
    fn with_signs<R: Register>(isa: R::Isa, word: u64, first: usize) -> R {
        R::with_signs_f32(isa, word, first)
    }

    #[inline(always)]
    fn is_odd<R: Register>(a: R, lanes: usize) -> bool {
        a.odd_f32(lanes)
    }
}

/// 2^127 / n. Sums of n such LLRs stay finite, so ∞ − ∞, whose sign differs between CPUs, cannot
/// arise.
#[inline(always)]
pub(super) fn channel_limit(n: usize) -> f32 {
    f32::from_bits((254 - n.trailing_zeros()) << 23)
}
