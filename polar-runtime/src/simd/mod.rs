//! Instruction sets and their primitives.
//!
//! An instruction set is a zero-sized token that only CPU detection makes. A register carries its
//! token, so holding one proves that its instructions exist, and every primitive is safe to call.

/// `inlined!(isa, |a, b| expression)`: evaluates it through [`Isa::inlined`], with up to three
/// variables as its operands.
macro_rules! inlined {
    ($($input:tt)*) => { crate::simd::enter!(inlined, $($input)*) };
}

/// The same through [`Isa::outlined`].
macro_rules! outlined {
    ($($input:tt)*) => { crate::simd::enter!(outlined, $($input)*) };
}

macro_rules! enter {
    ($entry:ident, $isa:expr, |$a:ident $(, $b:ident $(, $c:ident)?)?| $body:expr) => {{
        #[allow(unused_parens)]
        crate::simd::Isa::$entry(
            $isa, $a, ($($b)?), ($($($c)?)?),
            #[inline(always)] move |$a, ($($b)?), ($($($c)?)?)| $body,
        )
    }};
}

/// Evaluates an expression through [`Isa::apart`].
macro_rules! apart {
    ($isa:expr, $body:expr) => {
        crate::simd::Isa::apart(
            $isa,
            #[inline(always)]
            || $body,
        )
    };
}

pub(crate) use {apart, enter, inlined, outlined};

/// Writes the `fn name(self, other: Self) -> Self` primitives of a `Register(raw, token)`, one a row.
#[allow(unused_macros, reason = "the portable back end has no registers")]
macro_rules! lanewise {
    (|$isa:ident, $a:ident, $b:ident| $($name:ident => $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($isa, $a, $b) = (self.1, self.0, other.0);
            Self($result, $isa)
        }
    )*};
}

pub mod double;
pub mod emulated;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub mod neon;
pub mod plain;
pub mod portable;
pub mod routine;
pub mod shuffle;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub mod wasm;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod x86;
pub mod zip;

use bytemuck::Pod;

/// An instruction set that this CPU has. The defaults suit one that is part of the target.
pub trait Isa: Copy + Send + Sync + 'static {
    /// Runs `body` as a function of its own, compiled for this instruction set.
    ///
    /// Mark `body` `#[inline(always)]`. Its operands go beside it, not in it, so that they travel
    /// in registers and are known not to alias.
    #[inline(never)]
    fn outlined<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        body(a, b, c)
    }

    /// Like [`Self::outlined`], but the compiler may inline the function once it has optimised it.
    ///
    /// Forced inlining copies a whole tile's unoptimised code before anything is simplified, which
    /// takes several times longer to compile.
    #[inline]
    fn inlined<A, B, C, R>(self, a: A, b: B, c: C, body: impl FnOnce(A, B, C) -> R) -> R {
        body(a, b, c)
    }

    /// Runs `body` inline, but in a debug build as a function of its own. Unoptimised, every inlined
    /// value has its own place on the stack, which would add up to megabytes.
    #[inline(always)]
    fn apart<R>(self, body: impl FnOnce() -> R) -> R {
        if cfg!(debug_assertions) { inlined!(self, |body| body()) } else { body() }
    }

    /// Starts to bring the cache line of `byte` into the second-level cache.
    #[inline(always)]
    #[allow(clippy::trivially_copy_pass_by_ref, reason = "it is the address that counts")]
    fn prefetch(self, _byte: &u8) {}

    /// Quantises the first of `llrs` as `Quantizer` does, where the CPU has a quicker way than the
    /// compiler finds, and returns how many.
    #[inline(always)]
    fn quantize(self, _scale: f32, _llrs: &[f32], _quantized: &mut [i8]) -> usize {
        0
    }

    /// Fast bit gathering and scattering, where the CPU has them.
    #[inline(always)]
    fn bit_shuffler(self) -> Option<impl BitShuffler> {
        None::<portable::Portable>
    }

    /// The XOR of each of `factors` times `other(its index)` as polynomials, where the CPU has an
    /// instruction for that product. Mark `other` `#[inline(always)]`.
    #[inline(always)]
    fn sum_of_carryless_products(
        self,
        _factors: &[u64],
        _other: impl Fn(usize) -> u64,
    ) -> Option<u128> {
        None
    }
}

/// Moves bits between the low end of a word and the positions of a mask.
pub trait BitShuffler: Copy {
    /// The bits of `word` under `mask`, side by side from bit 0, and how many they are.
    fn gather(self, word: u64, mask: u64) -> (u64, u32);
    /// The low bits of `word`, spread over the set bits of `mask`, and how many they are.
    fn scatter(self, word: u64, mask: u64) -> (u64, u32);
}

/// A vector register, as untyped as the hardware's. A mask has all bits of a lane set or clear.
pub trait Register: Copy + 'static {
    /// The proof that its instructions exist.
    type Isa: Isa;
    /// Its contents in memory, at any alignment.
    type Bytes: Pod;
    /// Its width.
    const BYTES: usize = size_of::<Self::Bytes>();
    /// Whether choosing by a sign bit takes one step.
    const SELECTS_BY_SIGN: bool;

    fn isa(self) -> Self::Isa;
    fn from_bytes(isa: Self::Isa, bytes: Self::Bytes) -> Self;
    fn to_bytes(self) -> Self::Bytes;
    /// The little-endian `pattern` in every 16 bytes.
    fn splat(isa: Self::Isa, pattern: u128) -> Self;

    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    /// Saturating.
    fn add_i8(self, other: Self) -> Self;
    /// Saturating.
    fn sub_i8(self, other: Self) -> Self;
    fn min_i8(self, other: Self) -> Self;
    fn max_i8(self, other: Self) -> Self;
    fn eq_i8(self, other: Self) -> Self;
    /// `negative` where `self` has its sign bit set, else `positive`.
    fn select_i8(self, negative: Self, positive: Self) -> Self;
    /// One bit a lane: its sign.
    fn signs_i8(self) -> u64;
    /// The mask of the low bits of `bits`.
    fn mask_i8(isa: Self::Isa, bits: u64) -> Self;

    fn add_f32(self, other: Self) -> Self;
    fn sub_f32(self, other: Self) -> Self;
    /// min(|self|, |other|).
    fn min_abs_f32(self, other: Self) -> Self;
    /// The same with the product of their signs, which a zero has too.
    #[inline(always)]
    fn signed_min_abs_f32(self, other: Self) -> Self {
        min_abs_times_signs(self, other)
    }
    /// Within ±`limit`.
    fn clamp_f32(self, limit: Self) -> Self;

    fn select_f32(self, negative: Self, positive: Self) -> Self;
    fn signs_f32(self) -> u64;
    fn mask_f32(isa: Self::Isa, bits: u64) -> Self;

    /// The mask of the bits of `word` from `first` on, a constant multiple of the lanes. The
    /// registers of one word can share its broadcast.
    #[inline(always)]
    fn with_signs_i8(isa: Self::Isa, word: u64, first: usize) -> Self {
        Self::mask_i8(isa, word >> first)
    }

    /// The same, but only the sign bits count.
    #[inline(always)]
    fn with_signs_f32(isa: Self::Isa, word: u64, first: usize) -> Self {
        Self::mask_f32(isa, word >> first)
    }

    /// Whether an odd number of the first `lanes` lanes are negative.
    #[inline(always)]
    fn odd_i8(self, lanes: usize) -> bool {
        is_odd(self.signs_i8(), lanes)
    }

    #[inline(always)]
    fn odd_f32(self, lanes: usize) -> bool {
        is_odd(self.signs_f32(), lanes)
    }

    /// In every group of `SPAN` bytes (2 to 16): its lower half twice, and its upper half twice.
    fn repeat_halves<const SPAN: usize>(self) -> (Self, Self);
    /// Exchanges the halves of every group of `SPAN` bytes, from 2 up to its own width.
    fn swap_halves<const SPAN: usize>(self) -> Self;
}

/// A register of more than 16 bytes.
pub trait WideRegister: Register {
    /// The register of half its width.
    type Half: Register<Isa = Self::Isa>;
    /// The length of the runs that [`Self::zip_32`] works within: all of its lanes, or half.
    const ZIPPED_LANES: usize;

    fn split(self) -> (Self::Half, Self::Half);
    fn join(lo: Self::Half, hi: Self::Half) -> Self;
    /// 32-bit lanes taken from `self` and `other` in turn.
    fn zip_32(self, other: Self) -> (Self, Self);
    /// Shifts each 32-bit lane toward its top bit.
    fn shift_up_32(self, bits: u32) -> Self;
    fn shift_down_32(self, bits: u32) -> Self;
}

#[inline(always)]
fn min_abs_times_signs<R: Register>(a: R, b: R) -> R {
    let sign = a.xor(b).and(R::splat(a.isa(), const { repeat_32(1 << 31) }));
    a.min_abs_f32(b).xor(sign)
}

#[inline(always)]
fn is_odd(signs: u64, lanes: usize) -> bool {
    (signs << (64 - lanes)).count_ones() % 2 == 1
}

/// `lane` four times, as a pattern for [`Register::splat`].
#[inline(always)]
pub const fn repeat_32(lane: u32) -> u128 {
    lane as u128 * 0x1_0000_0001_0000_0001_0000_0001
}
