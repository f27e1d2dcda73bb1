//! The `AArch64` back end. NEON has no `movemask`, so signs are weighted and added across lanes.

#![allow(unsafe_code)]

use super::{
    Isa, Register,
    double::Double,
    plain::plain,
    repeat_32,
    shuffle::{Integers, ListIsa, Short},
    zip::{Piece, Zip},
};
use bytemuck::must_cast;
use core::arch::aarch64::{self as arch, uint8x16_t};

/// NEON, which this module's `cfg` shows to be part of the target.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    #[allow(clippy::unnecessary_wraps, reason = "all tokens are detected alike")]
    pub fn detect() -> Option<Self> {
        Some(Self(()))
    }
}

impl Isa for Neon {}

impl super::routine::Routines for Neon {}

/// A 16-byte register.
#[derive(Clone, Copy)]
pub struct Q(uint8x16_t, Neon);

plain!([] Q => Neon);

/// One instruction. Operands and result are cast bit for bit, so one register type serves all lanes.
macro_rules! neon {
    ($intrinsic:ident $(::<$immediate:literal>)? ($($operand:expr),*) as $result:ty) => {{
        // SAFETY: the target has NEON, and no instruction here touches memory.
        let result = unsafe { arch::$intrinsic $(::<$immediate>)? ($(must_cast($operand)),*) };
        must_cast::<_, $result>(result)
    }};
    ($($call:tt)*) => { neon!($($call)* as uint8x16_t) };
}

const BIT_OF_BYTE: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
const BIT_OF_WORD: [u32; 4] = [1, 2, 4, 8];

impl Zip for Neon {
    #[inline(always)]
    fn zip_piece(self, lane: usize, a: Piece, b: Piece) -> [Piece; 2] {
        if lane == 1 {
            [neon!(vzip1q_u8(a, b) as Piece), neon!(vzip2q_u8(a, b) as Piece)]
        } else {
            [neon!(vzip1q_u32(a, b) as Piece), neon!(vzip2q_u32(a, b) as Piece)]
        }
    }
}

impl Register for Q {
    type Isa = Neon;
    type Bytes = [u8; 16];
    const SELECTS_BY_SIGN: bool = false;

    #[inline(always)]
    fn isa(self) -> Neon {
        self.1
    }

    #[inline(always)]
    fn from_bytes(isa: Neon, bytes: [u8; 16]) -> Self {
        Self(must_cast(bytes), isa)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        must_cast(self.0)
    }

    #[inline(always)]
    fn splat(isa: Neon, pattern: u128) -> Self {
        Self(must_cast(pattern), isa)
    }

    lanewise! { |isa, a, b|
        and => neon!(vandq_u8(a, b));
        xor => neon!(veorq_u8(a, b));
        add_i8 => neon!(vqaddq_s8(a, b));
        sub_i8 => neon!(vqsubq_s8(a, b));
        min_i8 => neon!(vminq_s8(a, b));
        max_i8 => neon!(vmaxq_s8(a, b));
        eq_i8 => neon!(vceqq_u8(a, b));
        add_f32 => neon!(vaddq_f32(a, b));
        sub_f32 => neon!(vsubq_f32(a, b));
        min_abs_f32 => {
            let (a, b) = (neon!(vabsq_f32(a)), neon!(vabsq_f32(b)));
            neon!(vminq_u32(a, b))
        };
        clamp_f32 => {
            let (below, floor) = (neon!(vminnmq_f32(a, b)), neon!(vnegq_f32(b)));
            neon!(vmaxnmq_f32(below, floor))
        };
    }

    #[inline(always)]
    fn select_i8(self, negative: Self, positive: Self) -> Self {
        let mask = neon!(vcltzq_s8(self.0));
        Self(neon!(vbslq_u8(mask, negative.0, positive.0)), self.1)
    }

    #[inline(always)]
    fn select_f32(self, negative: Self, positive: Self) -> Self {
        let mask = neon!(vcltzq_s32(self.0));
        Self(neon!(vbslq_u8(mask, negative.0, positive.0)), self.1)
    }

    #[inline(always)]
    fn signs_i8(self) -> u64 {
        let mask = neon!(vcltzq_s8(self.0));
        let weights = neon!(vandq_u8(mask, BIT_OF_BYTE));
        // Lanes i and i + 8 become one 16-bit lane, so that one sum gives both bytes.
        let upper = neon!(vextq_u8::<8>(weights, weights));
        let pairs = neon!(vzip1q_u8(weights, upper));
        neon!(vaddvq_u16(pairs) as u16).into()
    }

    #[inline(always)]
    fn signs_f32(self) -> u64 {
        let mask = neon!(vcltzq_s32(self.0));
        let weights = neon!(vandq_u8(mask, BIT_OF_WORD));
        neon!(vaddvq_u32(weights) as u32).into()
    }

    /// The sum of the sign bits keeps only their XOR.
    #[inline(always)]
    fn odd_i8(self, lanes: usize) -> bool {
        let signs = neon!(vandq_u8(self.0, repeat_32(0x8080_8080) >> (128 - 8 * lanes)));
        neon!(vaddvq_u8(signs) as u8) != 0
    }

    #[inline(always)]
    fn odd_f32(self, lanes: usize) -> bool {
        let signs = neon!(vandq_u8(self.0, repeat_32(1 << 31) >> (128 - 32 * lanes)));
        neon!(vaddvq_u32(signs) as u32) != 0
    }

    #[inline(always)]
    fn mask_i8(isa: Neon, bits: u64) -> Self {
        let bytes = neon!(vdupq_n_u16(bits as u16));
        let spread = neon!(vqtbl1q_u8(bytes, [[0_u8; 8], [1; 8]]));
        Self(neon!(vtstq_u8(spread, BIT_OF_BYTE)), isa)
    }

    #[inline(always)]
    fn mask_f32(isa: Neon, bits: u64) -> Self {
        let spread = neon!(vdupq_n_u32(bits as u32));
        Self(neon!(vtstq_u32(spread, BIT_OF_WORD)), isa)
    }

    #[inline(always)]
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        let Self(a, isa) = self;
        let (lo, hi) = match SPAN {
            16 => (neon!(vtrn1q_u64(a, a)), neon!(vtrn2q_u64(a, a))),
            8 => (neon!(vtrn1q_u32(a, a)), neon!(vtrn2q_u32(a, a))),
            4 => (neon!(vtrn1q_u16(a, a)), neon!(vtrn2q_u16(a, a))),
            _ => (neon!(vtrn1q_u8(a, a)), neon!(vtrn2q_u8(a, a))),
        };
        (Self(lo, isa), Self(hi, isa))
    }

    #[inline(always)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        let Self(a, isa) = self;
        let swapped = match SPAN {
            16 => neon!(vextq_u8::<8>(a, a)),
            8 => neon!(vrev64q_u32(a)),
            4 => neon!(vrev32q_u16(a)),
            _ => neon!(vrev16q_u8(a)),
        };
        Self(swapped, isa)
    }
}

impl ListIsa for Neon {
    type Short = Q;
    type Medium = Double<Q>;
    type Long = Double<Double<Q>>;
    type Batch = Double<Q>;
    type Narrow = Self;
    const HAS_BATCHES: bool = true;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }
}

impl Integers for Q {
    type Short = Self;

    lanewise! { |isa, a, b|
        shuffle => neon!(vqtbl1q_u8(a, b));
        lookup => neon!(vqtbl1q_u8(a, b));
        or => neon!(vorrq_u8(a, b));
        add_16 => neon!(vaddq_u16(a, b));
        sub_16 => neon!(vsubq_u16(a, b));
        saturating_add_16 => neon!(vqaddq_u16(a, b));
        min_16 => neon!(vminq_u16(a, b));
        max_16 => neon!(vmaxq_u16(a, b));
        eq_16 => neon!(vceqq_u16(a, b));
        add_32 => neon!(vaddq_u32(a, b));
        sub_32 => neon!(vsubq_u32(a, b));
        min_32 => neon!(vminq_u32(a, b));
        max_32 => neon!(vmaxq_u32(a, b));
        eq_32 => neon!(vceqq_u32(a, b));
    }

    #[inline(always)]
    fn repeat(short: Self) -> Self {
        short
    }

    #[inline(always)]
    fn abs_i8(self) -> Self {
        Self(neon!(vabsq_s8(self.0)), self.1)
    }

    #[inline(always)]
    fn sum_pairs_i8(self) -> Self {
        Self(neon!(vpaddlq_s8(self.0)), self.1)
    }

    #[inline(always)]
    fn shl_16(self, bits: usize) -> Self {
        Self(neon!(vshlq_u16(self.0, [bits as u16; 8])), self.1)
    }

    #[inline(always)]
    fn shr_16(self, bits: usize) -> Self {
        Self(neon!(vshlq_u16(self.0, [(bits as u16).wrapping_neg(); 8])), self.1)
    }

    #[inline(always)]
    fn least_16(self) -> Option<Self> {
        let least = neon!(vminvq_u16(self.0) as u16);
        Some(Self(neon!(vdupq_n_u16(least)), self.1))
    }

    #[inline(always)]
    fn zip(self, other: Self, lane: usize) -> (Self, Self) {
        let (a, b) = (self.0, other.0);
        let (lo, hi) = if lane == 2 {
            (neon!(vzip1q_u16(a, b)), neon!(vzip2q_u16(a, b)))
        } else {
            (neon!(vzip1q_u32(a, b)), neon!(vzip2q_u32(a, b)))
        };
        (Self(lo, self.1), Self(hi, self.1))
    }
}

impl Short for Q {
    const SHUFFLES: bool = true;
}
