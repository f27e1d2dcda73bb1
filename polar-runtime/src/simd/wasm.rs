//! The WebAssembly back end. A module either has SIMD or does not load, so nothing is detected.

use super::{
    Isa, Register,
    double::Double,
    plain::plain,
    routine::Routines,
    shuffle::{Integers, ListIsa, Short, constant, pattern},
    zip::{Piece, Zip},
};
use bytemuck::must_cast;
use core::arch::wasm32::{self as wasm, v128};

/// The `simd128` feature, which this module's `cfg` shows to be part of the target.
#[derive(Clone, Copy, Debug)]
pub struct Simd128(());

impl Simd128 {
    #[allow(clippy::unnecessary_wraps, reason = "all tokens are detected alike")]
    pub fn detect() -> Option<Self> {
        Some(Self(()))
    }
}

impl Isa for Simd128 {}

impl Routines for Simd128 {}

/// A 16-byte register.
#[derive(Clone, Copy)]
pub struct V128(v128, Simd128);

plain!([] V128 => Simd128);

/// Lanes of `lane` bytes taken from `a` and `b` in turn.
#[inline(always)]
fn zip(a: v128, b: v128, lane: usize) -> [v128; 2] {
    match lane {
        1 => [
            wasm::u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
            wasm::u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(
                a, b,
            ),
        ],
        2 => [
            wasm::u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(a, b),
            wasm::u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(a, b),
        ],
        _ => [wasm::u32x4_shuffle::<0, 4, 1, 5>(a, b), wasm::u32x4_shuffle::<2, 6, 3, 7>(a, b)],
    }
}

impl Zip for Simd128 {
    #[inline(always)]
    fn zip_piece(self, lane: usize, a: Piece, b: Piece) -> [Piece; 2] {
        must_cast(zip(must_cast(a), must_cast(b), lane))
    }
}

impl Register for V128 {
    type Isa = Simd128;
    type Bytes = [u8; 16];
    const SELECTS_BY_SIGN: bool = false;

    #[inline(always)]
    fn isa(self) -> Simd128 {
        self.1
    }

    #[inline(always)]
    fn from_bytes(isa: Simd128, bytes: [u8; 16]) -> Self {
        Self(must_cast(bytes), isa)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        must_cast(self.0)
    }

    #[inline(always)]
    fn splat(isa: Simd128, pattern: u128) -> Self {
        Self(must_cast(pattern), isa)
    }

    lanewise! { |isa, a, b|
        and => wasm::v128_and(a, b);
        xor => wasm::v128_xor(a, b);
        add_i8 => wasm::i8x16_add_sat(a, b);
        sub_i8 => wasm::i8x16_sub_sat(a, b);
        min_i8 => wasm::i8x16_min(a, b);
        max_i8 => wasm::i8x16_max(a, b);
        eq_i8 => wasm::i8x16_eq(a, b);
        add_f32 => wasm::f32x4_add(a, b);
        sub_f32 => wasm::f32x4_sub(a, b);
        min_abs_f32 => wasm::u32x4_min(wasm::f32x4_abs(a), wasm::f32x4_abs(b));
        // With the limit first, a NaN becomes the limit, as on the other back ends.
        clamp_f32 => wasm::f32x4_pmax(wasm::f32x4_neg(b), wasm::f32x4_pmin(b, a));
    }

    #[inline(always)]
    fn select_i8(self, negative: Self, positive: Self) -> Self {
        let mask = wasm::i8x16_lt(self.0, wasm::i8x16_splat(0));
        Self(wasm::v128_bitselect(negative.0, positive.0, mask), self.1)
    }

    #[inline(always)]
    fn select_f32(self, negative: Self, positive: Self) -> Self {
        Self(wasm::v128_bitselect(negative.0, positive.0, wasm::i32x4_shr(self.0, 31)), self.1)
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        wasm::i8x16_bitmask(self.0).into()
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        wasm::i32x4_bitmask(self.0).into()
    }

    #[inline(always)]
    fn mask_i8(isa: Simd128, bits: u64) -> Self {
        // Each of the two bytes goes to eight lanes, which test one bit each.
        let bytes = Self(wasm::u16x8_splat(bits as u16), isa);
        let bit = constant(isa, pattern!(|byte| 1_u8 << (byte % 8)));
        bytes.shuffle(constant(isa, pattern!(|byte| byte / 8))).and(bit).eq_i8(bit)
    }

    #[inline(always)]
    fn mask_f32(isa: Simd128, bits: u64) -> Self {
        let bit = Self(wasm::u32x4(1, 2, 4, 8), isa);
        Self(wasm::u32x4_splat(bits as u32), isa).and(bit).eq_32(bit)
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let lo = constant(self.1, pattern!(|byte| byte & !(SPAN / 2)));
        let hi = constant(self.1, pattern!(|byte| byte | (SPAN / 2)));
        (self.shuffle(lo), self.shuffle(hi))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        self.shuffle(constant(self.1, pattern!(|byte| byte ^ (SPAN / 2))))
    }
}

impl ListIsa for Simd128 {
    type Short = V128;
    type Medium = Double<V128>;
    type Long = Double<Double<V128>>;
    type Batch = Double<V128>;
    type Narrow = Self;
    const HAS_BATCHES: bool = true;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }
}

impl Integers for V128 {
    type Short = Self;

    lanewise! { |isa, a, b|
        shuffle => wasm::u8x16_swizzle(a, b);
        lookup => wasm::u8x16_swizzle(a, b);
        or => wasm::v128_or(a, b);
        add_16 => wasm::u16x8_add(a, b);
        sub_16 => wasm::u16x8_sub(a, b);
        saturating_add_16 => wasm::u16x8_add_sat(a, b);
        min_16 => wasm::u16x8_min(a, b);
        max_16 => wasm::u16x8_max(a, b);
        eq_16 => wasm::u16x8_eq(a, b);
        add_32 => wasm::u32x4_add(a, b);
        sub_32 => wasm::u32x4_sub(a, b);
        min_32 => wasm::u32x4_min(a, b);
        max_32 => wasm::u32x4_max(a, b);
        eq_32 => wasm::u32x4_eq(a, b);
    }

    #[inline(always)]
    fn repeat(short: Self) -> Self {
        short
    }

    #[inline(always)]
    fn abs_i8(self) -> Self {
        Self(wasm::i8x16_abs(self.0), self.1)
    }

    #[inline(always)]
    fn sum_pairs_i8(self) -> Self {
        Self(wasm::i16x8_extadd_pairwise_i8x16(self.0), self.1)
    }

    #[inline(always)]
    fn shl_16(self, bits: usize) -> Self {
        Self(wasm::u16x8_shl(self.0, bits as u32), self.1)
    }

    #[inline(always)]
    fn shr_16(self, bits: usize) -> Self {
        Self(wasm::u16x8_shr(self.0, bits as u32), self.1)
    }

    #[inline(always)]
    fn zip(self, other: Self, lane: usize) -> (Self, Self) {
        let [lo, hi] = zip(self.0, other.0, lane);
        (Self(lo, self.1), Self(hi, self.1))
    }
}

impl Short for V128 {
    const SHUFFLES: bool = true;
}
