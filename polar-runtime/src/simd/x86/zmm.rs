//! 64-byte registers: AVX-512.

use super::{Avx512, Ymm, indices};
use crate::simd::{Register, WideRegister};
use bytemuck::must_cast;
use safe_arch::m512i;

#[derive(Clone, Copy)]
pub struct Zmm(pub(super) m512i, pub(super) Avx512);

impl Register for Zmm {
    type Isa = Avx512;
    type Bytes = [u8; 64];
    const SELECTS_BY_SIGN: bool = false;

    #[inline(always)]
    fn isa(self) -> Avx512 {
        self.1
    }

    #[inline(always)]
    fn from_bytes(isa: Avx512, bytes: [u8; 64]) -> Self {
        Self(must_cast(bytes), isa)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 64] {
        must_cast(self.0)
    }

    #[inline(always)]
    fn splat(isa: Avx512, pattern: u128) -> Self {
        Self(must_cast([pattern, pattern, pattern, pattern]), isa)
    }

    lanewise! { |isa, a, b|
        and => isa.and(a, b);
        xor => isa.xor(a, b);
        add_i8 => isa.add_i8(a, b);
        sub_i8 => isa.sub_i8(a, b);
        min_i8 => isa.min_i8(a, b);
        max_i8 => isa.max_i8(a, b);
        eq_i8 => isa.mask_i8(isa.eq_i8(a, b));
        add_f32 => isa.add_f32(a, b);
        sub_f32 => isa.sub_f32(a, b);
        min_abs_f32 => isa.min_abs_f32(a, b);
        clamp_f32 => isa.clamp_f32(a, b);
    }

    #[inline(always)]
    fn select_i8(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        Self(isa.blend_i8(isa.signs_i8(signs), positive.0, negative.0), isa)
    }

    #[inline(always)]
    fn select_f32(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        Self(isa.blend_32(isa.signs_32(signs), positive.0, negative.0), isa)
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        self.1.signs_i8(self.0)
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        self.1.signs_32(self.0).into()
    }

    #[inline(always)]
    fn mask_i8(isa: Avx512, bits: u64) -> Self {
        Self(isa.mask_i8(bits), isa)
    }

    #[inline(always)]
    fn mask_f32(isa: Avx512, bits: u64) -> Self {
        Self(isa.mask_32(bits as u16), isa)
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let Self(a, isa) = self;
        let lo = Self::splat(isa, const { indices(!(SPAN / 2), 0) });
        let hi = Self::splat(isa, const { indices(!(SPAN / 2), SPAN / 2) });
        (Self(isa.shuffle_i8(a, lo.0), isa), Self(isa.shuffle_i8(a, hi.0), isa))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        let Self(a, isa) = self;
        let swapped = match SPAN {
            64 => isa.swap_256(a, a),
            32 => isa.swap_128(a, a),
            _ => isa.shuffle_i8(a, Self::splat(isa, const { indices(!0, SPAN / 2) }).0),
        };
        Self(swapped, isa)
    }
}

impl WideRegister for Zmm {
    type Half = Ymm<Avx512>;
    const ZIPPED_LANES: usize = 16;

    #[inline(always)]
    fn split(self) -> (Self::Half, Self::Half) {
        let Self(a, isa) = self;
        (Ymm(isa.low(a), isa), Ymm(isa.high(a), isa))
    }

    #[inline(always)]
    fn join(lo: Self::Half, hi: Self::Half) -> Self {
        let isa = lo.1;
        Self(isa.insert_high(isa.widen(lo.0), hi.0), isa)
    }

    #[inline(always)]
    fn shift_up_32(self, bits: u32) -> Self {
        Self(self.1.shift_up_32(self.0, must_cast([bits; 16])), self.1)
    }

    #[inline(always)]
    fn shift_down_32(self, bits: u32) -> Self {
        Self(self.1.shift_down_32(self.0, must_cast([bits; 16])), self.1)
    }

    #[inline(always)]
    fn zip_32(self, other: Self) -> (Self, Self) {
        const LO: [u32; 16] = [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23];
        const HI: [u32; 16] = [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31];
        let Self(a, isa) = self;
        (
            Self(isa.permute_32(a, must_cast(LO), other.0), isa),
            Self(isa.permute_32(a, must_cast(HI), other.0), isa),
        )
    }
}
