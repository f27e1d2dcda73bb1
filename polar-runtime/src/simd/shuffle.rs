//! What list decoding asks of a register: to move lanes by indices, and to sort integer keys.

use super::{Isa, Register};

/// The registers in which an instruction set keeps a list's paths side by side.
pub trait ListIsa: Isa {
    /// 16 bytes.
    type Short: Short<Isa = Self>;
    /// 32 bytes.
    type Medium: Medium<Isa = Self, Short = Self::Short>;
    /// What a loop over memory takes in one step: 64 bytes at most.
    type Long: Shuffle<Isa = Self, Short = Self::Short>;
    /// The set that lists of up to 8 run on, which gain nothing from more than 32 bytes.
    type Narrow: ListIsa;

    fn narrow(self) -> Self::Narrow;
}

/// A register whose bytes can move within each 16.
pub trait Shuffle: Register {
    /// The register of 16 bytes.
    type Short: Short<Isa = Self::Isa>;

    /// `short` in every 16 bytes.
    fn repeat(short: Self::Short) -> Self;
    /// Each byte from the place that `indices` gives, 0 to 15.
    fn shuffle(self, indices: Self) -> Self;
}

/// Arithmetic on unsigned lanes. It wraps, unless the name says otherwise.
pub trait Integers: Shuffle {
    /// Like [`Shuffle::shuffle`], with 0 for any index from 16 up.
    fn lookup(self, indices: Self) -> Self;
    /// The first and the last 16 bytes.
    fn ends(self) -> (Self::Short, Self::Short);

    /// In each 16 bytes, lanes of `LANE` bytes, 2 or 4, taken from `self` and `other` in turn.
    fn zip<const LANE: usize>(self, other: Self) -> (Self, Self);

    fn or(self, other: Self) -> Self;
    /// −128 gives 128.
    fn abs_i8(self) -> Self;
    /// The sum of the two signed bytes in each 16 bits.
    fn sum_pairs_i8(self) -> Self;

    fn add_16(self, other: Self) -> Self;
    fn sub_16(self, other: Self) -> Self;
    fn saturating_add_16(self, other: Self) -> Self;
    fn min_16(self, other: Self) -> Self;
    fn max_16(self, other: Self) -> Self;
    fn eq_16(self, other: Self) -> Self;
    fn shl_16<const BITS: i32>(self) -> Self;
    fn shr_16<const BITS: i32>(self) -> Self;

    fn add_32(self, other: Self) -> Self;
    fn sub_32(self, other: Self) -> Self;
    fn min_32(self, other: Self) -> Self;
    fn max_32(self, other: Self) -> Self;
}

/// A register of 16 bytes.
pub trait Short: Integers<Short = Self, Bytes = [u8; 16]> {
    /// Whether a shuffle is an instruction.
    const SHUFFLES: bool;

    /// The least 16-bit lane, in all of them.
    #[inline(always)]
    fn least_16(self) -> Self {
        least_16_by_halves(self)
    }
}

/// A register of 32 bytes.
pub trait Medium: Integers {
    /// Whether it is one register of the hardware's.
    const IS_NATIVE: bool;

    fn from_ends(first: Self::Short, last: Self::Short) -> Self;
    /// Each 32-bit lane from the place that `indices` gives, 0 to 7.
    fn permute_32(self, indices: Self) -> Self;

    /// Each 16-bit lane from a `table` of 64 bytes, given the indices of both its bytes.
    #[inline(always)]
    fn permute_16(table: [Self; 2], indices: Self) -> Self {
        permute_16_by_lookups(table, indices)
    }
}

#[inline(always)]
pub(super) fn least_16_by_halves<S: Short>(lanes: S) -> S {
    let lanes = lanes.min_16(lanes.swap_halves::<16>());
    let lanes = lanes.min_16(lanes.swap_halves::<8>());
    lanes.min_16(lanes.swap_halves::<4>())
}

#[inline(always)]
pub(super) fn permute_16_by_lookups<M: Medium>(table: [M; 2], indices: M) -> M {
    let ((first, second), (third, fourth)) = (table[0].ends(), table[1].ends());
    let first_half = lookup_part(0, first, indices).or(lookup_part(1, second, indices));
    first_half.or(lookup_part(2, third, indices).or(lookup_part(3, fourth, indices)))
}

/// The bytes that `indices` take from the `at`-th 16 of a table, and zeros for the others.
#[inline(always)]
pub fn lookup_part<R: Integers>(at: usize, part: R::Short, indices: R) -> R {
    R::repeat(part).lookup(indices.xor(splat_8(indices.isa(), 16 * at as u8)))
}

/// A constant register, from the first of `bytes`.
#[inline(always)]
pub fn constant<R: Register>(isa: R::Isa, bytes: &[u8; 64]) -> R {
    R::from_bytes(isa, bytemuck::cast_slice(bytes)[0])
}

/// `pattern!(|byte| expression)`: the 64 bytes that it gives, as a constant.
macro_rules! pattern {
    (|$byte:ident| $value:expr) => {
        &const {
            let (mut bytes, mut $byte) = ([0_u8; 64], 0_usize);
            while $byte < 64 {
                bytes[$byte] = $value as u8;
                $byte += 1;
            }
            bytes
        }
    };
}

pub(crate) use pattern;

/// `byte` in every lane.
#[inline(always)]
pub fn splat_8<R: Register>(isa: R::Isa, byte: u8) -> R {
    constant(isa, &[byte; 64])
}

#[inline(always)]
pub fn splat_16<R: Register>(isa: R::Isa, lane: u16) -> R {
    constant(isa, &bytemuck::must_cast([lane; 32]))
}

#[inline(always)]
pub fn splat_32<R: Register>(isa: R::Isa, lane: u32) -> R {
    constant(isa, &bytemuck::must_cast([lane; 16]))
}
