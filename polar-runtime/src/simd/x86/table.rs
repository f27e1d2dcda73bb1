//! One row for each x86 instruction in use.
//!
//! `safe_arch` offers only what the build's target features enable. So a row calls `safe_arch`
//! where it can, and otherwise the same intrinsic, which the token makes sound. SSE2 needs no
//! rows: every x86-64 build has it.

use super::{Avx2, Avx512, Sse41, clmul::Clmul};
use core::arch::x86_64 as arch;
use safe_arch::{m128i, m256i, m512i};

/// A row reads `method(operands) -> result = intrinsic | safe_arch function;`, without the second
/// where `safe_arch` has none, and with `[operands]` where it takes them in another order.
/// Operands are cast bit for bit, so one register type serves all lanes.
macro_rules! instructions {
    ($token:ident, enabled by $feature:literal: $(
        $name:ident($($operand:ident: $type:ty),*) -> $result:ty
            = $intrinsic:ident $(::<$immediate:literal>)? $(| $safe:path $([$($reordered:ident),*])?)?;
    )*) => {
        impl $token {$(
            #[inline(always)]
            #[allow(clippy::unused_self, unreachable_code)]
            pub(super) fn $name(self, $($operand: $type),*) -> $result {
                #[cfg(target_feature = $feature)]
                instructions!(@return [$($safe $(, $($reordered),*)?)?] $($operand),*);
                // SAFETY: `self` proves that the CPU has the instruction, none of which touches
                // memory, and every bit pattern is a valid register.
                #[allow(unnecessary_transmutes, clippy::missing_transmute_annotations, clippy::useless_transmute)]
                unsafe {
                    use core::mem::transmute;
                    transmute(arch::$intrinsic $(::<$immediate>)? ($(transmute($operand)),*))
                }
            }
        )*}
    };
    (@return [] $($operand:ident),*) => {};
    (@return [$safe:path, $($reordered:ident),*] $($operand:ident),*) => {
        instructions!(@return [$safe] $($reordered),*)
    };
    (@return [$safe:path] $($operand:ident),*) => {{
        use {bytemuck::must_cast, safe_arch::*};
        return must_cast($safe($(must_cast($operand)),*));
    }};
}

instructions! { Sse41, enabled by "sse4.1":
    min_i8(a: m128i, b: m128i) -> m128i = _mm_min_epi8 | min_i8_m128i;
    max_i8(a: m128i, b: m128i) -> m128i = _mm_max_epi8 | max_i8_m128i;
    abs_i8(a: m128i) -> m128i = _mm_abs_epi8 | abs_i8_m128i;
    min_u16(a: m128i, b: m128i) -> m128i = _mm_min_epu16 | min_u16_m128i;
    max_u16(a: m128i, b: m128i) -> m128i = _mm_max_epu16 | max_u16_m128i;
    least_u16(a: m128i) -> m128i = _mm_minpos_epu16 | min_position_u16_m128i;
    multiply_pairs(a: m128i, b: m128i) -> m128i = _mm_maddubs_epi16 | mul_u8i8_add_horizontal_saturating_m128i;
    min_i32(a: m128i, b: m128i) -> m128i = _mm_min_epi32 | min_i32_m128i;
    min_u32(a: m128i, b: m128i) -> m128i = _mm_min_epu32 | min_u32_m128i;
    max_u32(a: m128i, b: m128i) -> m128i = _mm_max_epu32 | max_u32_m128i;
    blend_i8(a: m128i, b: m128i, signs: m128i) -> m128i = _mm_blendv_epi8 | blend_varying_i8_m128i;
    blend_f32(a: m128i, b: m128i, signs: m128i) -> m128i = _mm_blendv_ps | blend_varying_m128;
    shuffle_i8(a: m128i, indices: m128i) -> m128i = _mm_shuffle_epi8 | shuffle_av_i8z_all_m128i;
}

instructions! { Avx2, enabled by "avx2":
    and(a: m256i, b: m256i) -> m256i = _mm256_and_si256 | bitand_m256i;
    xor(a: m256i, b: m256i) -> m256i = _mm256_xor_si256 | bitxor_m256i;
    add_i8(a: m256i, b: m256i) -> m256i = _mm256_adds_epi8 | add_saturating_i8_m256i;
    sub_i8(a: m256i, b: m256i) -> m256i = _mm256_subs_epi8 | sub_saturating_i8_m256i;
    min_i8(a: m256i, b: m256i) -> m256i = _mm256_min_epi8 | min_i8_m256i;
    max_i8(a: m256i, b: m256i) -> m256i = _mm256_max_epi8 | max_i8_m256i;
    eq_i8(a: m256i, b: m256i) -> m256i = _mm256_cmpeq_epi8 | cmp_eq_mask_i8_m256i;
    blend_i8(a: m256i, b: m256i, signs: m256i) -> m256i = _mm256_blendv_epi8 | blend_varying_i8_m256i;
    signs_i8(a: m256i) -> u32 = _mm256_movemask_epi8 | move_mask_i8_m256i;
    shuffle_i8(a: m256i, indices: m256i) -> m256i = _mm256_shuffle_epi8 | shuffle_av_i8z_half_m256i;
    mul_f32(a: m256i, b: m256i) -> m256i = _mm256_mul_ps | mul_m256;
    permute_32(a: m256i, indices: m256i) -> m256i = _mm256_permutevar8x32_epi32 | shuffle_av_i32_all_m256i;
    round_f32(a: m256i) -> m256i = _mm256_cvtps_epi32 | convert_to_i32_m256i_from_m256;
    pack_i32(a: m256i, b: m256i) -> m256i = _mm256_packs_epi32 | pack_i32_to_i16_m256i;
    pack_i16(a: m256i, b: m256i) -> m256i = _mm256_packs_epi16 | pack_i16_to_i8_m256i;
    min_i16(a: m256i, b: m256i) -> m256i = _mm256_min_epi16 | min_i16_m256i;
    add_f32(a: m256i, b: m256i) -> m256i = _mm256_add_ps | add_m256;
    sub_f32(a: m256i, b: m256i) -> m256i = _mm256_sub_ps | sub_m256;
    min_f32(a: m256i, b: m256i) -> m256i = _mm256_min_ps | min_m256;
    max_f32(a: m256i, b: m256i) -> m256i = _mm256_max_ps | max_m256;
    eq_32(a: m256i, b: m256i) -> m256i = _mm256_cmpeq_epi32 | cmp_eq_mask_i32_m256i;
    blend_f32(a: m256i, b: m256i, signs: m256i) -> m256i = _mm256_blendv_ps | blend_varying_m256;
    signs_f32(a: m256i) -> u32 = _mm256_movemask_ps | move_mask_m256;
    unpack_low_8(a: m256i, b: m256i) -> m256i = _mm256_unpacklo_epi8 | unpack_low_i8_m256i;
    unpack_high_8(a: m256i, b: m256i) -> m256i = _mm256_unpackhi_epi8 | unpack_high_i8_m256i;
    unpack_low_16(a: m256i, b: m256i) -> m256i = _mm256_unpacklo_epi16 | unpack_low_i16_m256i;
    unpack_high_16(a: m256i, b: m256i) -> m256i = _mm256_unpackhi_epi16 | unpack_high_i16_m256i;
    unpack_low_32(a: m256i, b: m256i) -> m256i = _mm256_unpacklo_epi32 | unpack_low_i32_m256i;
    unpack_high_32(a: m256i, b: m256i) -> m256i = _mm256_unpackhi_epi32 | unpack_high_i32_m256i;
    or(a: m256i, b: m256i) -> m256i = _mm256_or_si256 | bitor_m256i;
    add_u8(a: m256i, b: m256i) -> m256i = _mm256_adds_epu8 | add_saturating_u8_m256i;
    add_16(a: m256i, b: m256i) -> m256i = _mm256_add_epi16 | add_i16_m256i;
    sub_16(a: m256i, b: m256i) -> m256i = _mm256_sub_epi16 | sub_i16_m256i;
    add_u16(a: m256i, b: m256i) -> m256i = _mm256_adds_epu16 | add_saturating_u16_m256i;
    min_u16(a: m256i, b: m256i) -> m256i = _mm256_min_epu16 | min_u16_m256i;
    max_u16(a: m256i, b: m256i) -> m256i = _mm256_max_epu16 | max_u16_m256i;
    eq_16(a: m256i, b: m256i) -> m256i = _mm256_cmpeq_epi16 | cmp_eq_mask_i16_m256i;
    add_32(a: m256i, b: m256i) -> m256i = _mm256_add_epi32 | add_i32_m256i;
    sub_32(a: m256i, b: m256i) -> m256i = _mm256_sub_epi32 | sub_i32_m256i;
    min_i32(a: m256i, b: m256i) -> m256i = _mm256_min_epi32 | min_i32_m256i;
    min_u32(a: m256i, b: m256i) -> m256i = _mm256_min_epu32 | min_u32_m256i;
    max_u32(a: m256i, b: m256i) -> m256i = _mm256_max_epu32 | max_u32_m256i;
    abs_i8(a: m256i) -> m256i = _mm256_abs_epi8 | abs_i8_m256i;
    multiply_pairs(a: m256i, b: m256i) -> m256i = _mm256_maddubs_epi16 | mul_u8i8_add_horizontal_saturating_m256i;
    shl_16(a: m256i, bits: m128i) -> m256i = _mm256_sll_epi16 | shl_all_u16_m256i;
    shr_16(a: m256i, bits: m128i) -> m256i = _mm256_srl_epi16 | shr_all_u16_m256i;
    shift_up_32(a: m256i, bits: m256i) -> m256i = _mm256_sllv_epi32 | shl_each_u32_m256i;
    shift_down_32(a: m256i, bits: m256i) -> m256i = _mm256_srlv_epi32 | shr_each_u32_m256i;
    low(a: m256i) -> m128i = _mm256_castsi256_si128 | cast_to_m128i_from_m256i;
    high(a: m256i) -> m128i = _mm256_extracti128_si256::<1> | extract_m128i_m256i::<1>;
    join(high: m128i, low: m128i) -> m256i = _mm256_set_m128i | set_m128i_m256i;
}

instructions! { Avx2, enabled by "bmi2":
    pext(word: u64, mask: u64) -> u64 = _pext_u64 | population_extract_u64;
    pdep(word: u64, mask: u64) -> u64 = _pdep_u64 | population_deposit_u64;
}

instructions! { Clmul, enabled by "pclmulqdq":
    multiply_low(a: m128i, b: m128i) -> m128i = _mm_clmulepi64_si128::<0> | mul_i64_carryless_m128i::<0>;
}

// `range` takes the smaller magnitude; 0b1010 clears its sign, 0b0010 gives it the sign of `a`.
instructions! { Avx512, enabled by "avx512bw":
    and(a: m512i, b: m512i) -> m512i = _mm512_and_si512 | bitand_m512i;
    xor(a: m512i, b: m512i) -> m512i = _mm512_xor_si512 | bitxor_m512i;
    add_i8(a: m512i, b: m512i) -> m512i = _mm512_adds_epi8 | add_saturating_i8_m512i;
    sub_i8(a: m512i, b: m512i) -> m512i = _mm512_subs_epi8 | sub_saturating_i8_m512i;
    min_i8(a: m512i, b: m512i) -> m512i = _mm512_min_epi8 | min_i8_m512i;
    max_i8(a: m512i, b: m512i) -> m512i = _mm512_max_epi8 | max_i8_m512i;
    eq_i8(a: m512i, b: m512i) -> u64 = _mm512_cmpeq_epi8_mask | cmp_op_mask_i8::<{ arch::_MM_CMPINT_EQ }>;
    blend_i8(bits: u64, a: m512i, b: m512i) -> m512i = _mm512_mask_blend_epi8 | blend_varying_i8_m512i[a, b, bits];
    signs_i8(a: m512i) -> u64 = _mm512_movepi8_mask | movepi8_mask_m512i;
    mask_i8(bits: u64) -> m512i = _mm512_movm_epi8 | maskz_mov_i8_m512i;
    shuffle_i8(a: m512i, indices: m512i) -> m512i = _mm512_shuffle_epi8;
    or(a: m512i, b: m512i) -> m512i = _mm512_or_si512;
    add_u8(a: m512i, b: m512i) -> m512i = _mm512_adds_epu8;
    unpack_low_16(a: m512i, b: m512i) -> m512i = _mm512_unpacklo_epi16;
    unpack_high_16(a: m512i, b: m512i) -> m512i = _mm512_unpackhi_epi16;
    unpack_low_32(a: m512i, b: m512i) -> m512i = _mm512_unpacklo_epi32;
    unpack_high_32(a: m512i, b: m512i) -> m512i = _mm512_unpackhi_epi32;
    abs_i8(a: m512i) -> m512i = _mm512_abs_epi8;
    multiply_pairs(a: m512i, b: m512i) -> m512i = _mm512_maddubs_epi16;
    add_16(a: m512i, b: m512i) -> m512i = _mm512_add_epi16;
    sub_16(a: m512i, b: m512i) -> m512i = _mm512_sub_epi16;
    add_u16(a: m512i, b: m512i) -> m512i = _mm512_adds_epu16;
    min_u16(a: m512i, b: m512i) -> m512i = _mm512_min_epu16;
    max_u16(a: m512i, b: m512i) -> m512i = _mm512_max_epu16;
    equal_16(a: m512i, b: m512i) -> u32 = _mm512_cmpeq_epi16_mask;
    mask_16(bits: u32) -> m512i = _mm512_movm_epi16;
    shl_16(a: m512i, bits: m128i) -> m512i = _mm512_sll_epi16;
    shr_16(a: m512i, bits: m128i) -> m512i = _mm512_srl_epi16;
    add_32(a: m512i, b: m512i) -> m512i = _mm512_add_epi32;
    sub_32(a: m512i, b: m512i) -> m512i = _mm512_sub_epi32;
    min_u32(a: m512i, b: m512i) -> m512i = _mm512_min_epu32;
    max_u32(a: m512i, b: m512i) -> m512i = _mm512_max_epu32;
    equal_32(a: m512i, b: m512i) -> u16 = _mm512_cmpeq_epi32_mask;
    add_f32(a: m512i, b: m512i) -> m512i = _mm512_add_ps | add_m512;
    sub_f32(a: m512i, b: m512i) -> m512i = _mm512_sub_ps | sub_m512;
    min_abs_f32(a: m512i, b: m512i) -> m512i = _mm512_range_ps::<0b1010>;
    min_abs_f32_256(a: m256i, b: m256i) -> m256i = _mm256_range_ps::<0b1010>;
    min_abs_f32_128(a: m128i, b: m128i) -> m128i = _mm_range_ps::<0b1010>;
    clamp_f32(a: m512i, limit: m512i) -> m512i = _mm512_range_ps::<0b0010>;
    blend_32(bits: u16, a: m512i, b: m512i) -> m512i = _mm512_mask_blend_epi32 | blend_varying_i32_m512i[a, b, bits];
    // `safe_arch` has this only with avx512dq, which a build with avx512bw may lack.
    signs_32(a: m512i) -> u16 = _mm512_movepi32_mask;
    mask_32(bits: u16) -> m512i = _mm512_movm_epi32 | maskz_mov_i32_m512i;
    swap_128(a: m512i, same: m512i) -> m512i = _mm512_shuffle_i64x2::<0b10_11_00_01>;
    swap_256(a: m512i, same: m512i) -> m512i = _mm512_shuffle_i64x2::<0b01_00_11_10>;
    permute_16(a: m512i, indices: m512i, b: m512i) -> m512i = _mm512_permutex2var_epi16;
    permute_32(a: m512i, indices: m512i, b: m512i) -> m512i = _mm512_permutex2var_epi32 | shuffle_abv_i32_all_m512i;
    shift_up_32(a: m512i, bits: m512i) -> m512i = _mm512_sllv_epi32 | shl_each_u32_m512i;
    shift_down_32(a: m512i, bits: m512i) -> m512i = _mm512_srlv_epi32 | shr_each_u32_m512i;
    low(a: m512i) -> m256i = _mm512_castsi512_si256 | cast_to_m256i_from_m512i;
    high(a: m512i) -> m256i = _mm512_extracti64x4_epi64::<1> | extract_m256i_from_m512i::<1>;
    widen(a: m256i) -> m512i = _mm512_zextsi256_si512;
    insert_high(a: m512i, high: m256i) -> m512i = _mm512_inserti64x4::<1> | insert_m256i_to_m512i::<1>;
}
