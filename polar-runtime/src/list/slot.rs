//! The arithmetic of a slot: the 16 or 32 bits that a path has in a row.
//!
//! A slot holds two `i8` LLRs or one `f32`; or a metric, a sum of magnitudes or a key, which need
//! just that width. None of the last three is negative, so in both types they compare as integers.

use crate::{
    block::Lane,
    simd::{
        Register,
        emulated::gather_16,
        plain::{lanes, lanes_mut},
        shuffle::{Integers, Short, constant, pattern, splat_8, splat_16, splat_32},
    },
};
use bytemuck::Pod;

/// An LLR type, with its slots.
pub trait SlotLlr: Lane + Into<f32> {
    /// A slot, as an integer.
    type Slot: Pod + Into<u32>;
    /// Its bytes.
    const SLOT: usize = size_of::<Self::Slot>();
    /// The longest leaf whose positions fit in a [key](Self::keys).
    const LONGEST_LEAF: usize;
    /// Whether LLRs and metrics are integers that saturate.
    const IS_INTEGER: bool = size_of::<Self>() == 1;

    fn splat<R: Register>(isa: R::Isa, slot: usize) -> R;
    /// As integers, and wrapping.
    fn add<R: Integers>(a: R, b: R) -> R;
    fn sub<R: Integers>(a: R, b: R) -> R;
    fn min<R: Integers>(a: R, b: R) -> R;
    fn max<R: Integers>(a: R, b: R) -> R;
    fn equal<R: Integers>(a: R, b: R) -> R;

    /// The sum of two sums of magnitudes, or of two costs of which one may be negative.
    fn plus<R: Integers>(a: R, b: R) -> R;
    /// The sum of a metric and a cost. A vacant slot stays vacant.
    fn charged<R: Integers>(metric: R, cost: R) -> R;
    /// Negated in the slots of `mask`.
    fn negated<R: Integers>(cost: R, mask: R) -> R;
    /// `sums`, plus the magnitudes in `alpha` whose signs speak against `bit`.
    fn add_against<R: Integers>(sums: R, alpha: R, bit: bool) -> R;
    /// The mask of the slots that have an odd number of negative LLRs.
    fn is_odd_slot<R: Integers>(alpha: R) -> R;

    /// The keys of a slot's LLRs, as at position 0 of a leaf of `len` values. A bit's key is its magnitude
    /// with its position in the low bits, so that one `min` finds both. `f32` has only the first.
    fn keys<R: Integers>(alpha: R, len: usize) -> [R; 2];
    /// The magnitude in such a key.
    fn magnitude_in<R: Integers>(key: R, len: usize) -> R;
}

macro_rules! integer_arithmetic {
    ($splat:ident($slot:ty), $($name:ident => $method:ident),*) => {
        type Slot = $slot;

        #[inline(always)]
        fn splat<R: Register>(isa: R::Isa, slot: usize) -> R {
            $splat(isa, slot as $slot)
        }

        $(
            #[inline(always)]
            fn $name<R: Integers>(a: R, b: R) -> R {
                a.$method(b)
            }
        )*
    };
}

impl SlotLlr for i8 {
    /// A position has the low byte of a key.
    const LONGEST_LEAF: usize = 256;

    integer_arithmetic! {
        splat_16(u16), add => add_16, sub => sub_16, min => min_16, max => max_16, equal => eq_16,
        plus => add_16, charged => saturating_add_16
    }

    #[inline(always)]
    fn negated<R: Integers>(cost: R, mask: R) -> R {
        cost.xor(mask).sub_16(mask)
    }

    #[inline(always)]
    fn add_against<R: Integers>(sums: R, alpha: R, bit: bool) -> R {
        let zero = R::splat(alpha.isa(), 0);
        if bit {
            sums.add_16(alpha.max_i8(zero).sum_pairs_i8())
        } else {
            sums.sub_16(alpha.min_i8(zero).sum_pairs_i8())
        }
    }

    #[inline(always)]
    fn is_odd_slot<R: Integers>(alpha: R) -> R {
        let sign = splat_16(alpha.isa(), 1 << 15);
        alpha.xor(alpha.shl_16(8)).and(sign).eq_16(sign)
    }

    #[inline(always)]
    fn keys<R: Integers>(alpha: R, _: usize) -> [R; 2] {
        let magnitudes = alpha.abs_i8();
        [magnitudes.shl_16(8), magnitudes.and(splat_16(alpha.isa(), 0xFF00))]
    }

    #[inline(always)]
    fn magnitude_in<R: Integers>(key: R, _: usize) -> R {
        key.shr_16(8)
    }
}

const SIGN: u32 = 1 << 31;

impl SlotLlr for f32 {
    /// A position takes the place of the last bits of a magnitude, so this costs 2^−17 of one.
    const LONGEST_LEAF: usize = 64;

    integer_arithmetic! {
        splat_32(u32), add => add_32, sub => sub_32, min => min_32, max => max_32, equal => eq_32,
        plus => add_f32, charged => add_f32
    }

    #[inline(always)]
    fn negated<R: Integers>(cost: R, mask: R) -> R {
        cost.xor(mask.and(splat_32(mask.isa(), SIGN)))
    }

    #[inline(always)]
    fn add_against<R: Integers>(sums: R, alpha: R, bit: bool) -> R {
        // As unsigned integers, negative floats lie above all others.
        let sign = splat_32(alpha.isa(), SIGN);
        sums.add_f32(if bit { alpha.xor(sign) } else { alpha }.max_32(sign).xor(sign))
    }

    #[inline(always)]
    fn is_odd_slot<R: Integers>(alpha: R) -> R {
        let sign = splat_32(alpha.isa(), SIGN);
        alpha.and(sign).eq_32(sign)
    }

    #[inline(always)]
    fn keys<R: Integers>(alpha: R, len: usize) -> [R; 2] {
        [Self::magnitude_in(alpha, len); 2]
    }

    #[inline(always)]
    fn magnitude_in<R: Integers>(key: R, len: usize) -> R {
        key.and(splat_32(key.isa(), SIGN - len as u32))
    }
}

/// Byte `index` of each slot, in all bytes of that slot.
#[inline(always)]
pub fn repeat_byte<L: SlotLlr, R: Integers>(slots: R, index: usize) -> R {
    let isa = slots.isa();
    if const { R::Short::SHUFFLES } {
        let firsts = constant::<R>(isa, pattern!(|byte| byte % 16 / L::SLOT * L::SLOT));
        return slots.shuffle(firsts.or(splat_8(isa, index as u8)));
    }
    let byte = slots.shr_16(8 * index).and(L::splat(isa, 0xFF));
    let two = byte.or(byte.shl_16(8));
    if L::SLOT == 2 { two } else { two.or(two.swap_halves::<4>()) }
}

/// The 16-bit lanes of each 16 bytes in another order, given by the constant `indices` of their bytes.
#[inline(always)]
pub fn arranged<R: Integers>(slots: R, indices: &[u8; 64]) -> R {
    if const { R::Short::SHUFFLES } {
        // LLVM would make two dependent instructions of a shuffle that it knows.
        return slots.shuffle(constant::<R>(slots.isa(), indices).opaque());
    }
    let mut moved = [slots];
    gather_16(8, lanes(&[slots]), indices.as_chunks().0, lanes_mut(&mut moved));
    moved[0]
}

/// The mask of the bytes that have all of `bits`.
#[inline(always)]
pub fn has_bits<R: Register>(bytes: R, bits: R) -> R {
    bytes.and(bits).eq_i8(bits)
}
