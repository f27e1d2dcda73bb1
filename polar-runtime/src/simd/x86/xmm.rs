//! 16-byte registers: SSE2, with shorter forms from the later sets.

use super::{X86, indices};
use crate::simd::{Register, min_abs_times_signs, repeat_32};
use bytemuck::must_cast;
use safe_arch::{
    self as sse2, m128, m128i, shuffle_ai_f32_all_m128i as shuffle_32,
    shuffle_ai_i16_h64all_m128i as shuffle_high_16, shuffle_ai_i16_l64all_m128i as shuffle_low_16,
};

#[derive(Clone, Copy)]
pub struct Xmm<T>(pub(super) m128i, pub(super) T);

#[inline(always)]
fn float(a: m128i) -> m128 {
    sse2::cast_to_m128_from_m128i(a)
}

#[inline(always)]
fn bits(a: m128) -> m128i {
    sse2::cast_to_m128i_from_m128(a)
}

#[inline(always)]
fn abs_f32(a: m128i) -> m128 {
    float(a & sse2::set_splat_i32_m128i(i32::MAX))
}

#[inline(always)]
fn blend(mask: m128i, set: m128i, clear: m128i) -> m128i {
    (mask & set) | sse2::bitandnot_m128i(mask, clear)
}

/// SSE2 orders bytes only as unsigned; flipping the sign bits maps one order to the other.
#[inline(always)]
fn bias(a: m128i) -> m128i {
    a ^ sse2::set_splat_i8_m128i(i8::MIN)
}

impl<T: X86> Register for Xmm<T> {
    type Isa = T;
    type Bytes = [u8; 16];
    const SELECTS_BY_SIGN: bool = T::HAS_SSE41;

    #[inline(always)]
    fn isa(self) -> T {
        self.1
    }

    #[inline(always)]
    fn from_bytes(isa: T, bytes: [u8; 16]) -> Self {
        Self(must_cast(bytes), isa)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        must_cast(self.0)
    }

    #[inline(always)]
    fn splat(isa: T, pattern: u128) -> Self {
        Self(must_cast(pattern), isa)
    }

    lanewise! { |isa, a, b|
        and => a & b;
        xor => a ^ b;
        add_i8 => sse2::add_saturating_i8_m128i(a, b);
        sub_i8 => sse2::sub_saturating_i8_m128i(a, b);
        min_i8 => if T::HAS_SSE41 {
            isa.sse41().min_i8(a, b)
        } else {
            bias(sse2::min_u8_m128i(bias(a), bias(b)))
        };
        max_i8 => if T::HAS_SSE41 {
            isa.sse41().max_i8(a, b)
        } else {
            bias(sse2::max_u8_m128i(bias(a), bias(b)))
        };
        eq_i8 => sse2::cmp_eq_mask_i8_m128i(a, b);
        add_f32 => bits(float(a) + float(b));
        sub_f32 => bits(float(a) - float(b));
        min_abs_f32 => if T::HAS_AVX512 {
            isa.avx512().min_abs_f32_128(a, b)
        } else {
            bits(sse2::min_m128(abs_f32(a), abs_f32(b)))
        };
        signed_min_abs_f32 => if T::HAS_SSE41 && !T::HAS_AVX512 {
            // As `Ymm` explains.
            let (sse41, sign) = (isa.sse41(), sse2::set_splat_i32_m128i(i32::MIN));
            sse41.min_u32(sse41.min_u32(a, b) ^ sign, sse41.min_i32(a, b))
        } else {
            min_abs_times_signs(Self(a, isa), Self(b, isa)).0
        };
        clamp_f32 => bits(sse2::max_m128(sse2::min_m128(float(a), float(b)), -float(b)));
    }

    #[inline(always)]
    fn select_i8(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        if T::HAS_AVX512 {
            Self(isa.avx512().blend_i8_128(positive.0, negative.0, signs), isa)
        } else if T::HAS_SSE41 {
            Self(isa.sse41().blend_i8(positive.0, negative.0, signs), isa)
        } else {
            let mask = sse2::cmp_gt_mask_i8_m128i(sse2::zeroed_m128i(), signs);
            Self(blend(mask, negative.0, positive.0), isa)
        }
    }

    #[inline(always)]
    fn select_f32(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        if T::HAS_AVX512 {
            Self(isa.avx512().blend_f32_128(positive.0, negative.0, signs), isa)
        } else if T::HAS_SSE41 {
            Self(isa.sse41().blend_f32(positive.0, negative.0, signs), isa)
        } else {
            Self(blend(sse2::shr_imm_i32_m128i::<31>(signs), negative.0, positive.0), isa)
        }
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        sse2::move_mask_i8_m128i(self.0).cast_unsigned().into()
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        sse2::move_mask_m128(float(self.0)).cast_unsigned().into()
    }

    #[inline(always)]
    fn mask_i8(isa: T, bits: u64) -> Self {
        // Each of the two bytes goes to eight lanes, which test one bit each.
        let bytes = sse2::set_i32_m128i_s((bits as u32).cast_signed());
        let spread = if T::HAS_SSE41 {
            isa.sse41().shuffle_i8(bytes, isa.sse41().opaque(must_cast([[0_u8; 8], [1; 8]])))
        } else {
            let twice = sse2::unpack_low_i8_m128i(bytes, bytes);
            let four_times = sse2::unpack_low_i16_m128i(twice, twice);
            sse2::unpack_low_i32_m128i(four_times, four_times)
        };
        let bit = Self::splat(isa, 0x8040_2010_0804_0201_8040_2010_0804_0201);
        Self(spread, isa).and(bit).eq_i8(bit)
    }

    #[inline(always)]
    fn mask_f32(isa: T, bits: u64) -> Self {
        let bit = m128i::from([1_u32, 2, 4, 8]);
        let spread = sse2::set_splat_i32_m128i((bits as u32).cast_signed());
        Self(sse2::cmp_eq_mask_i32_m128i(spread & bit, bit), isa)
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let Self(a, isa) = self;
        let (lo, hi) = if const { T::HAS_SSE41 && SPAN <= 4 } {
            let sse41 = isa.sse41();
            let lo = sse41.opaque(must_cast(const { indices(!(SPAN / 2), 0) }));
            let hi = sse41.opaque(must_cast(const { indices(!(SPAN / 2), SPAN / 2) }));
            (sse41.shuffle_i8(a, lo), sse41.shuffle_i8(a, hi))
        } else if const { SPAN == 16 } {
            (shuffle_32::<0x44>(a), shuffle_32::<0xEE>(a))
        } else if const { SPAN == 8 } {
            (shuffle_32::<0xA0>(a), shuffle_32::<0xF5>(a))
        } else if const { SPAN == 4 } {
            (
                shuffle_high_16::<0xA0>(shuffle_low_16::<0xA0>(a)),
                shuffle_high_16::<0xF5>(shuffle_low_16::<0xF5>(a)),
            )
        } else {
            let lo = a & Self::splat(isa, repeat_32(0x00FF_00FF)).0;
            let hi = a ^ lo;
            (lo | sse2::shl_imm_u16_m128i::<8>(lo), hi | sse2::shr_imm_u16_m128i::<8>(hi))
        };
        (Self(lo, isa), Self(hi, isa))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        let Self(a, isa) = self;
        let swapped = if const { SPAN == 16 } {
            shuffle_32::<0x4E>(a)
        } else if const { SPAN == 8 } {
            shuffle_32::<0xB1>(a)
        } else if T::HAS_SSE41 {
            isa.sse41()
                .shuffle_i8(a, isa.sse41().opaque(must_cast(const { indices(!0, SPAN / 2) })))
        } else if const { SPAN == 4 } {
            shuffle_high_16::<0xB1>(shuffle_low_16::<0xB1>(a))
        } else {
            sse2::shl_imm_u16_m128i::<8>(a) | sse2::shr_imm_u16_m128i::<8>(a)
        };
        Self(swapped, isa)
    }
}
