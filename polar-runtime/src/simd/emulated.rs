//! A register of 16 bytes in plain Rust, for list decoding on the portable back end.
//!
//! Its operations are calls, compiled once: inlined, they would take longer to build than all
//! other back ends together.

use super::{
    Register,
    double::Double,
    portable::Portable,
    shuffle::{Integers, ListIsa, Short, Shuffle},
};
use bytemuck::must_cast;
use core::array::from_fn;

impl ListIsa for Portable {
    type Short = Emulated;
    type Medium = Double<Emulated>;
    type Long = Emulated;
    type Narrow = Self;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }
}

#[derive(Clone, Copy)]
pub struct Emulated([u8; 16]);

/// A row reads `method: lane type => |a, b| result;`.
macro_rules! each_lane {
    ($($name:ident: $lane:ty => |$a:ident, $b:ident| $result:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, other: Self) -> Self {
            type Lanes = [$lane; 16 / size_of::<$lane>()];
            let (a, b): (Lanes, Lanes) = (must_cast(self.0), must_cast(other.0));
            Self(must_cast::<Lanes, _>(from_fn(|lane| {
                let ($a, $b) = (a[lane], b[lane]);
                $result
            })))
        }
    )*};
}

impl Emulated {
    /// `negative` where a lane of `lane` bytes has its sign bit set.
    #[inline(never)]
    fn select(self, lane: usize, negative: Self, positive: Self) -> Self {
        Self(from_fn(|at| if self.0[at | (lane - 1)] < 0x80 { positive } else { negative }.0[at]))
    }

    #[inline(never)]
    fn signs(self, lane: usize) -> u64 {
        self.0.iter().rev().step_by(lane).fold(0, |signs, byte| signs << 1 | u64::from(byte >> 7))
    }

    fn mask(lane: usize, bits: u64) -> Self {
        Self(from_fn(|at| ((bits >> (at / lane)) as u8 & 1).wrapping_neg()))
    }

    /// Rotates each 16-bit lane, and keeps the bits of `mask`.
    #[inline(never)]
    fn rotate_16(self, bits: u32, mask: u16) -> Self {
        Self(must_cast(must_cast::<_, [u16; 8]>(self.0).map(|lane| lane.rotate_left(bits) & mask)))
    }

    #[inline(never)]
    fn zip_lanes(self, other: Self, lane: usize, start: usize) -> Self {
        Self(from_fn(|at| {
            [self, other][usize::from(at & lane != 0)].0
                [start + ((at / 2) & !(lane - 1)) + at % lane]
        }))
    }
}

impl Register for Emulated {
    type Isa = Portable;
    type Bytes = [u8; 16];
    const SELECTS_BY_SIGN: bool = false;

    each_lane! {
        and: u32 => |a, b| a & b;
        xor: u32 => |a, b| a ^ b;
        add_i8: i8 => |a, b| a.saturating_add(b);
        sub_i8: i8 => |a, b| a.saturating_sub(b);
        min_i8: i8 => |a, b| a.min(b);
        max_i8: i8 => |a, b| a.max(b);
        eq_i8: i8 => |a, b| -i8::from(a == b);
        add_f32: f32 => |a, b| a + b;
        sub_f32: f32 => |a, b| a - b;
        min_abs_f32: u32 => |a, b| (a << 1).min(b << 1) >> 1;
        clamp_f32: f32 => |a, limit| if a < limit { a.max(-limit) } else { limit };
    }

    #[inline(always)]
    fn isa(self) -> Portable {
        Portable
    }

    #[inline(always)]
    fn from_bytes(_: Portable, bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; 16] {
        self.0
    }

    #[inline(always)]
    fn splat(_: Portable, pattern: u128) -> Self {
        Self(pattern.to_le_bytes())
    }

    fn select_i8(self, negative: Self, positive: Self) -> Self {
        self.select(1, negative, positive)
    }

    fn signs_i8(self) -> u64 {
        self.signs(1)
    }

    fn mask_i8(_: Portable, bits: u64) -> Self {
        Self::mask(1, bits)
    }

    fn select_f32(self, negative: Self, positive: Self) -> Self {
        self.select(4, negative, positive)
    }

    fn signs_f32(self) -> u64 {
        self.signs(4)
    }

    fn mask_f32(_: Portable, bits: u64) -> Self {
        Self::mask(4, bits)
    }

    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self) {
        (Self(from_fn(|at| self.0[at & !(SPAN / 2)])), Self(from_fn(|at| self.0[at | (SPAN / 2)])))
    }

    fn swap_halves<const SPAN: usize>(self) -> Self {
        Self(from_fn(|at| self.0[at ^ (SPAN / 2)]))
    }
}

/// [`Integers::lookup`], which SSE2 lacks too.
#[inline(never)]
pub fn lookup(table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
    indices.map(|index| table[usize::from(index % 16)] * u8::from(index < 16))
}

impl Shuffle for Emulated {
    type Short = Self;

    #[inline(always)]
    fn repeat(short: Self) -> Self {
        short
    }

    #[inline(always)]
    fn shuffle(self, indices: Self) -> Self {
        self.lookup(indices)
    }
}

impl Integers for Emulated {
    each_lane! {
        or: u32 => |a, b| a | b;
        add_16: u16 => |a, b| a.wrapping_add(b);
        sub_16: u16 => |a, b| a.wrapping_sub(b);
        saturating_add_16: u16 => |a, b| a.saturating_add(b);
        saturating_sub_16: u16 => |a, b| a.saturating_sub(b);
        min_16: u16 => |a, b| a.min(b);
        max_16: u16 => |a, b| a.max(b);
        eq_16: i16 => |a, b| -i16::from(a == b);
        add_32: u32 => |a, b| a.wrapping_add(b);
        sub_32: u32 => |a, b| a.wrapping_sub(b);
        min_32: u32 => |a, b| a.min(b);
        max_32: u32 => |a, b| a.max(b);
    }

    #[inline(always)]
    fn lookup(self, indices: Self) -> Self {
        Self(lookup(self.0, indices.0))
    }

    #[inline(always)]
    fn ends(self) -> (Self, Self) {
        (self, self)
    }

    #[inline(never)]
    fn abs_i8(self) -> Self {
        Self(self.0.map(|byte| byte.cast_signed().unsigned_abs()))
    }

    fn shl_16<const BITS: i32>(self) -> Self {
        self.rotate_16(BITS.unsigned_abs(), u16::MAX << BITS)
    }

    fn shr_16<const BITS: i32>(self) -> Self {
        self.rotate_16(16 - BITS.unsigned_abs(), u16::MAX >> BITS)
    }

    fn zip<const LANE: usize>(self, other: Self) -> (Self, Self) {
        (self.zip_lanes(other, LANE, 0), self.zip_lanes(other, LANE, 8))
    }
}

impl Short for Emulated {
    const SHUFFLES: bool = false;
}
