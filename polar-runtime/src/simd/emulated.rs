//! Registers in plain Rust, for list decoding on the portable back end.
//!
//! Their operations are calls: inlined, they would take longer to build than all
//! other back ends together.

use super::{
    Register,
    plain::{Plain, plain},
    portable::Portable,
    shuffle::{Integers, ListIsa, Medium, Short},
};
use bytemuck::must_cast;
use core::array::from_fn;

impl ListIsa for Portable {
    type Short = Emulated<16>;
    type Medium = Emulated<32>;
    type Long = Emulated<64>;
    type Batch = Emulated<32>;
    type Narrow = Self;
    const HAS_BATCHES: bool = false;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct Emulated<const N: usize>([u8; N]);

plain!([] Emulated<16> => Portable);
plain!([] Emulated<32> => Portable);
plain!([] Emulated<64> => Portable);

/// A row reads `method: lane type => |a, b| result;`.
macro_rules! each_lane {
    ($($name:ident: $lane:ty => |$a:ident, $b:ident| $result:expr;)*) => {$(
        #[inline(never)]
        fn $name(mut self, other: Self) -> Self {
            let lanes = self.0.as_chunks_mut().0.iter_mut();
            for (lane, &other) in lanes.zip(other.0.as_chunks().0) {
                let ($a, $b) = (<$lane>::from_ne_bytes(*lane), <$lane>::from_ne_bytes(other));
                *lane = $result.to_ne_bytes();
            }
            self
        }
    )*};
}

impl<const N: usize> Emulated<N> {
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
    fn rotate_16(mut self, bits: u32, mask: u16) -> Self {
        for lane in self.0.as_chunks_mut().0 {
            *lane = (u16::from_ne_bytes(*lane).rotate_left(bits) & mask).to_ne_bytes();
        }
        self
    }

    #[inline(never)]
    fn zip_lanes(self, other: Self, lane: usize, start: usize) -> Self {
        Self(from_fn(|at| {
            [self, other][usize::from(at & lane != 0)].0
                [(at & !15) + start + ((at % 16 / 2) & !(lane - 1)) + at % lane]
        }))
    }

    #[inline(always)]
    fn repeated(short: [u8; 16]) -> Self {
        let mut bytes = [0; N];
        bytes.as_chunks_mut().0.fill(short);
        Self(bytes)
    }
}

impl<const N: usize> Register for Emulated<N> {
    type Isa = Portable;
    type Bytes = [u8; N];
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
    fn from_bytes(_: Portable, bytes: [u8; N]) -> Self {
        Self(bytes)
    }

    #[inline(always)]
    fn to_bytes(self) -> [u8; N] {
        self.0
    }

    #[inline(always)]
    fn splat(_: Portable, pattern: u128) -> Self {
        Self::repeated(pattern.to_le_bytes())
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

    #[inline(never)]
    fn swap_halves<const SPAN: usize>(self) -> Self {
        Self(from_fn(|at| self.0[at ^ (SPAN / 2)]))
    }
}

/// [`Integers::lookup`], which SSE2 lacks too.
#[inline(never)]
pub fn lookup(table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
    let mut found = indices;
    for byte in &mut found {
        *byte = table[usize::from(*byte % 16)] * u8::from(*byte < 16);
    }
    found
}

/// Each 16-bit lane from its own `group` of lanes in `table`, given the indices of both its bytes.
/// That is quicker than a [`lookup`] of each byte.
#[inline]
pub fn gather_16(group: usize, table: &[u16], indices: &[[u8; 2]], lanes: &mut [u16]) {
    for (at, (lane, [low, _])) in lanes.iter_mut().zip(indices).enumerate() {
        *lane = table[at / group * group + usize::from(low / 2) % group];
    }
}

impl<const N: usize> Integers for Emulated<N>
where
    Self: Plain<Proof = Portable>,
{
    type Short = Emulated<16>;

    each_lane! {
        or: u32 => |a, b| a | b;
        add_16: u16 => |a, b| a.wrapping_add(b);
        sub_16: u16 => |a, b| a.wrapping_sub(b);
        saturating_add_16: u16 => |a, b| a.saturating_add(b);
        min_16: u16 => |a, b| a.min(b);
        max_16: u16 => |a, b| a.max(b);
        eq_16: i16 => |a, b| -i16::from(a == b);
        add_32: u32 => |a, b| a.wrapping_add(b);
        sub_32: u32 => |a, b| a.wrapping_sub(b);
        min_32: u32 => |a, b| a.min(b);
        max_32: u32 => |a, b| a.max(b);
        eq_32: i32 => |a, b| -i32::from(a == b);
    }

    #[inline(always)]
    fn repeat(short: Emulated<16>) -> Self {
        Self::repeated(short.0)
    }

    #[inline(never)]
    fn shuffle(mut self, indices: Self) -> Self {
        for (table, &indices) in self.0.as_chunks_mut().0.iter_mut().zip(indices.0.as_chunks().0) {
            *table = lookup(*table, indices);
        }
        self
    }

    #[inline(never)]
    fn abs_i8(self) -> Self {
        Self(self.0.map(|byte| byte.cast_signed().unsigned_abs()))
    }

    #[inline(never)]
    fn sum_pairs_i8(mut self) -> Self {
        for pair in self.0.as_chunks_mut().0 {
            let [even, odd] = pair.map(|byte: u8| i16::from(byte.cast_signed()));
            *pair = (even + odd).to_ne_bytes();
        }
        self
    }

    fn shl_16(self, bits: usize) -> Self {
        self.rotate_16(bits as u32, u16::MAX << bits)
    }

    fn shr_16(self, bits: usize) -> Self {
        self.rotate_16(16 - bits as u32, u16::MAX >> bits)
    }

    #[inline(always)]
    fn lookup(self, indices: Self) -> Self {
        self.shuffle(indices)
    }

    fn zip(self, other: Self, lane: usize) -> (Self, Self) {
        (self.zip_lanes(other, lane, 0), self.zip_lanes(other, lane, 8))
    }
}

impl Short for Emulated<16> {
    const SHUFFLES: bool = false;
}

impl Medium for Emulated<32> {
    #[inline(always)]
    fn from_ends(first: Emulated<16>, last: Emulated<16>) -> Self {
        Self(must_cast([first.0, last.0]))
    }

    #[inline(always)]
    fn ends(self) -> (Emulated<16>, Emulated<16>) {
        let [first, last]: [[u8; 16]; 2] = must_cast(self.0);
        (Emulated(first), Emulated(last))
    }
}
