//! What list decoding asks of a register: to move lanes by indices, and to sort integer keys.

use super::{Isa, Register, plain::Plain};

/// The registers in which an instruction set keeps a list's paths side by side.
pub trait ListIsa: Isa {
    /// 16 bytes.
    type Short: Short<Isa = Self>;
    /// 32 bytes.
    type Medium: Medium<Isa = Self, Short = Self::Short>;
    /// 64 bytes.
    type Long: Integers<Isa = Self, Short = Self::Short>;
    /// What a batch of frames shares. Two registers, or one of 64 bytes, keep the CPU busy while
    /// a fork waits for its own results.
    type Batch: Integers<Isa = Self, Short = Self::Short>;
    /// This set without its 64-byte registers, for the lists that gain nothing from them.
    type Narrow: ListIsa;

    /// Whether batches are worth their code. On x86 they are not without AVX2, which few CPUs lack.
    const HAS_BATCHES: bool;

    fn narrow(self) -> Self::Narrow;
}

/// Shuffles within each 16 bytes, and arithmetic on unsigned lanes. That wraps, unless the name
/// says otherwise.
pub trait Integers: Register + Plain<Proof = Self::Isa> {
    /// The register of 16 bytes.
    type Short: Short<Isa = Self::Isa>;

    /// `short` in every 16 bytes.
    fn repeat(short: Self::Short) -> Self;
    /// Each byte from the place in its own 16 that `indices` gives, 0 to 15.
    fn shuffle(self, indices: Self) -> Self;

    /// The same, with 0 for any index from 16 up.
    fn lookup(self, indices: Self) -> Self;
    /// The same register, of which LLVM then knows nothing, where it might know better than we do.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }

    /// In each 16 bytes, lanes of `lane` bytes, 2 or 4, taken from `self` and `other` in turn.
    fn zip(self, other: Self, lane: usize) -> (Self, Self);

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
    /// `bits` is below 16.
    fn shl_16(self, bits: usize) -> Self;
    fn shr_16(self, bits: usize) -> Self;

    fn add_32(self, other: Self) -> Self;
    fn sub_32(self, other: Self) -> Self;
    fn min_32(self, other: Self) -> Self;
    fn max_32(self, other: Self) -> Self;
    fn eq_32(self, other: Self) -> Self;

    /// The lanes of `table` at the byte `offsets`, if the CPU can move lanes across a whole register.
    /// A `lane` has 2 or 4 bytes, and the table a power of two of registers.
    #[inline(always)]
    fn permute(_table: &[Self], _offsets: Self, _lane: usize) -> Option<Self> {
        None
    }

    /// The least 16-bit lane of a 16-byte register, in all its lanes, if one instruction finds it.
    #[inline(always)]
    fn least_16(self) -> Option<Self> {
        None
    }
}

/// A register of 16 bytes.
pub trait Short: Integers<Short = Self, Bytes = [u8; 16]> {
    /// Whether a shuffle is an instruction.
    const SHUFFLES: bool;
}

/// A register of 32 bytes.
pub trait Medium: Integers {
    fn from_ends(first: Self::Short, last: Self::Short) -> Self;
    fn ends(self) -> (Self::Short, Self::Short);
}

/// The bytes of a `table` at the `indices`, by one lookup for each 16 of them.
#[inline(always)]
pub fn permute_by_lookups<M: Medium, const COUNT: usize>(table: [M; COUNT], indices: M) -> M {
    let isa = indices.isa();
    let mut found = splat_8::<M>(isa, 0);
    for (at, register) in table.into_iter().enumerate() {
        let (first, last) = register.ends();
        let indices = indices.xor(splat_8(isa, 32 * at as u8));
        let (first, last) = (M::repeat(first), M::repeat(last));
        found = found.or(first.lookup(indices).or(last.lookup(indices.xor(splat_8(isa, 16)))));
    }
    found
}

/// A constant register, from the first of `bytes`.
///
/// This and the splats need no instruction set, so they are not forced inline. LLVM then simplifies
/// each once, and not at every use, which takes a quarter off a list's build.
#[inline]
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
#[inline]
pub fn splat_8<R: Register>(isa: R::Isa, byte: u8) -> R {
    constant(isa, &[byte; 64])
}

#[inline]
pub fn splat_16<R: Register>(isa: R::Isa, lane: u16) -> R {
    constant(isa, &bytemuck::must_cast([lane; 32]))
}

#[inline]
pub fn splat_32<R: Register>(isa: R::Isa, lane: u32) -> R {
    constant(isa, &bytemuck::must_cast([lane; 16]))
}
