//! 32-byte registers: AVX2.

use super::{X86, Xmm, indices};
use crate::simd::{Register, WideRegister, min_abs_times_signs, repeat_32};
use bytemuck::must_cast;
use safe_arch::m256i;

#[derive(Clone, Copy)]
pub struct Ymm<T>(pub(super) m256i, pub(super) T);

impl<T: X86> Register for Ymm<T> {
    type Isa = T;
    type Bytes = [u8; 32];
    const SELECTS_BY_SIGN: bool = true;

    #[inline(always)]
    fn isa(self) -> T {
        self.1
    }

    #[inline(always)]
    fn from_bytes(isa: T, bytes: [u8; 32]) -> Self {
        Self(must_cast(bytes), isa)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 32] {
        must_cast(self.0)
    }

    #[inline(always)]
    fn splat(isa: T, pattern: u128) -> Self {
        Self(must_cast([pattern, pattern]), isa)
    }

    lanewise! { |isa, a, b|
        and => isa.avx2().and(a, b);
        xor => isa.avx2().xor(a, b);
        add_i8 => isa.avx2().add_i8(a, b);
        sub_i8 => isa.avx2().sub_i8(a, b);
        min_i8 => isa.avx2().min_i8(a, b);
        max_i8 => isa.avx2().max_i8(a, b);
        eq_i8 => isa.avx2().eq_i8(a, b);
        add_f32 => isa.avx2().add_f32(a, b);
        sub_f32 => isa.avx2().sub_f32(a, b);
        min_abs_f32 => if T::HAS_AVX512 {
            isa.avx512().min_abs_f32_256(a, b)
        } else {
            let (avx2, magnitude) = (isa.avx2(), Self::splat(isa, const { repeat_32(!0 >> 1) }).0);
            avx2.min_f32(avx2.and(a, magnitude), avx2.and(b, magnitude))
        };
        signed_min_abs_f32 => if T::HAS_AVX512 {
            min_abs_times_signs(Self(a, isa), Self(b, isa)).0
        } else {
            // As integers, floats of one sign are in the order of their magnitudes. Of unlike signs,
            // the unsigned minimum is the positive one and the signed minimum the negative one. So
            // the last step chooses from ±min(|a|, |b|) for like signs, and else from −|a| and −|b|.
            let (avx2, sign) = (isa.avx2(), Self::splat(isa, const { repeat_32(1 << 31) }).0);
            avx2.min_u32(avx2.xor(avx2.min_u32(a, b), sign), avx2.min_i32(a, b))
        };
        clamp_f32 => {
            let (avx2, sign) = (isa.avx2(), Self::splat(isa, const { repeat_32(1 << 31) }).0);
            avx2.max_f32(avx2.min_f32(a, b), avx2.xor(b, sign))
        };
    }

    #[inline(always)]
    fn select_i8(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        if T::HAS_AVX512 {
            Self(isa.avx512().blend_i8_256(positive.0, negative.0, signs), isa)
        } else {
            Self(isa.avx2().blend_i8(positive.0, negative.0, signs), isa)
        }
    }

    #[inline(always)]
    fn select_f32(self, negative: Self, positive: Self) -> Self {
        let Self(signs, isa) = self;
        if T::HAS_AVX512 {
            Self(isa.avx512().blend_f32_256(positive.0, negative.0, signs), isa)
        } else {
            Self(isa.avx2().blend_f32(positive.0, negative.0, signs), isa)
        }
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        self.1.avx2().signs_i8(self.0).into()
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        self.1.avx2().signs_f32(self.0).into()
    }

    #[inline(always)]
    fn mask_i8(isa: T, bits: u64) -> Self {
        // Each of the four bytes goes to eight lanes, which test one bit each.
        let byte_of_lane = must_cast([[0_u8; 8], [1; 8], [2; 8], [3; 8]]);
        let spread = Self(isa.avx2().shuffle_i8(must_cast([bits as u32; 8]), byte_of_lane), isa);
        let bit = Self::splat(isa, 0x8040_2010_0804_0201_8040_2010_0804_0201);
        spread.and(bit).eq_i8(bit)
    }

    #[inline(always)]
    fn mask_f32(isa: T, bits: u64) -> Self {
        let (avx2, bit) = (isa.avx2(), must_cast([1_u32, 2, 4, 8, 16, 32, 64, 128]));
        Self(avx2.eq_32(avx2.and(must_cast([bits as u32; 8]), bit), bit), isa)
    }

    #[inline(always)]
    fn with_signs_i8(isa: T, word: u64, first: usize) -> Self {
        let byte = first as u8 / 8;
        let byte_of_lane = must_cast([[byte; 8], [byte + 1; 8], [byte + 2; 8], [byte + 3; 8]]);
        let spread = Self(isa.avx2().shuffle_i8(must_cast([word; 4]), byte_of_lane), isa);
        let bit = Self::splat(isa, 0x8040_2010_0804_0201_8040_2010_0804_0201);
        spread.and(bit).eq_i8(bit)
    }

    #[inline(always)]
    fn with_signs_f32(isa: T, word: u64, first: usize) -> Self {
        let (half, top) = ((word >> (first & 32)) as u32, 31 - first as u32 % 32);
        let shifts = [top, top - 1, top - 2, top - 3, top - 4, top - 5, top - 6, top - 7];
        Self(isa.avx2().shift_up_32(must_cast([half; 8]), must_cast(shifts)), isa)
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let Self(a, isa) = self;
        let lo = Self::splat(isa, const { indices(!(SPAN / 2), 0) });
        let hi = Self::splat(isa, const { indices(!(SPAN / 2), SPAN / 2) });
        (Self(isa.avx2().shuffle_i8(a, lo.0), isa), Self(isa.avx2().shuffle_i8(a, hi.0), isa))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        if const { SPAN == 32 } {
            let (lo, hi) = self.split();
            return Self::join(hi, lo);
        }
        Self(
            self.1
                .avx2()
                .shuffle_i8(self.0, Self::splat(self.1, const { indices(!0, SPAN / 2) }).0),
            self.1,
        )
    }
}

impl<T: X86> WideRegister for Ymm<T> {
    type Half = Xmm<T>;
    const ZIPPED_LANES: usize = 4;

    #[inline(always)]
    fn split(self) -> (Xmm<T>, Xmm<T>) {
        let Self(a, isa) = self;
        (Xmm(isa.avx2().low(a), isa), Xmm(isa.avx2().high(a), isa))
    }

    #[inline(always)]
    fn join(lo: Xmm<T>, hi: Xmm<T>) -> Self {
        Self(lo.1.avx2().join(hi.0, lo.0), lo.1)
    }

    #[inline(always)]
    fn shift_up_32(self, bits: u32) -> Self {
        Self(self.1.avx2().shift_up_32(self.0, must_cast([bits; 8])), self.1)
    }

    #[inline(always)]
    fn shift_down_32(self, bits: u32) -> Self {
        Self(self.1.avx2().shift_down_32(self.0, must_cast([bits; 8])), self.1)
    }

    #[inline(always)]
    fn zip_32(self, other: Self) -> (Self, Self) {
        let Self(a, isa) = self;
        let avx2 = isa.avx2();
        (Self(avx2.unpack_low_32(a, other.0), isa), Self(avx2.unpack_high_32(a, other.0), isa))
    }
}
