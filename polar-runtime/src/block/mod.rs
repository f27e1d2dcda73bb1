//! A node's values in registers, at every size, behind one interface.
//!
//! A node that fills several registers is a [`Pair`] of its halves. One that fits a register is
//! [`Packed`]. In registers a β is any value with the right sign bit; [`Lanewise::hard`] makes it
//! {+0, −0} or {0, −128} for memory.

mod lane;
mod packed;
mod pair;
mod scalar;
mod tiles;

use crate::simd::{WideRegister, routine::Routines};
use bytemuck::Pod;
pub use {lane::Lane, packed::Packed, pair::Pair, scalar::Scalar};

pub type Times4<B> = Pair<Pair<B>>;
pub type Times8<B> = Pair<Times4<B>>;
pub type Times16<B> = Pair<Times8<B>>;

/// Arithmetic on each lane by itself.
pub trait Lanewise: Copy + 'static {
    type Isa: Tiled;
    type Llr: Lane;
    /// The lanes in memory, at the alignment of one LLR.
    type Memory: Pod;
    /// The number of LLRs in [`Self::Memory`].
    const LANES: usize = size_of::<Self::Memory>() / size_of::<Self::Llr>();

    fn isa(self) -> Self::Isa;
    fn zero(isa: Self::Isa) -> Self;
    fn load(isa: Self::Isa, memory: &Self::Memory) -> Self;
    fn store(self, memory: &mut Self::Memory);

    /// f(a, b) = sgn(a)·sgn(b)·min(|a|, |b|).
    fn f(self, hi: Self) -> Self;
    /// g(a, b, β) = b + a where β is 0, else b − a.
    fn g(self, hi: Self, beta: Self) -> Self;
    /// g(a, b, 0).
    fn g_0r(self, hi: Self) -> Self;
    /// The sign bits alone.
    fn hard(self) -> Self;
    /// Saturates the channel LLRs of a code of length `n`, so that no sum of them overflows.
    fn saturate(self, n: usize) -> Self;

    fn xor(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn not(self) -> Self;

    /// |a|, where −128 counts as −127, as it does in F.
    fn magnitude(self) -> Self;
    /// The smaller of two magnitudes.
    fn least(self, other: Self) -> Self;
    /// The difference of two magnitudes: negative where `self` is the smaller.
    fn minus(self, other: Self) -> Self;
    /// Negative where a value has no sign: an `i8` zero, but not an `f32` one.
    fn signless(self) -> Self;
    /// `then` where `self` is signless, and elsewhere `otherwise`.
    fn if_signless(self, then: Self, otherwise: Self) -> Self;

    /// One bit a lane: its sign. For up to 64 lanes.
    fn to_bits(self) -> u64;
    /// All of a lane set for each of the low bits of `bits`. For up to 64 lanes.
    fn from_bits(isa: Self::Isa, bits: u64) -> Self;
    /// The β that are the bits of `word` from `first` on, a multiple of the lanes. Those of
    /// `i8` are 0 or −1.
    #[inline(always)]
    fn with_signs(isa: Self::Isa, word: u64, first: usize) -> Self {
        Self::from_bits(isa, word >> first)
    }
}

/// The values of one node, for one frame or for several side by side.
pub trait Block: Lanewise {
    /// A child's values. Below one value it is never used.
    type Half: Block<Isa = Self::Isa, Llr = Self::Llr>;
    /// The one register that it is made of.
    type Vector: Block<Isa = Self::Isa, Llr = Self::Llr>;
    /// What a loop over memory takes in one step. No tile is smaller.
    type Stride: Block<Isa = Self::Isa, Llr = Self::Llr>;
    /// The node's length.
    const LEN: usize;
    /// Whether it holds several frames.
    const BATCHED: bool;

    fn halves(self) -> (Self::Half, Self::Half);
    /// For an operation that commutes: each lane may have its two values either way round, which
    /// saves a shuffle.
    #[inline(always)]
    fn halves_in_any_order(self) -> (Self::Half, Self::Half) {
        self.halves()
    }

    /// With its halves exchanged.
    #[inline(always)]
    fn swapped(self) -> Self {
        let (lo, hi) = self.halves();
        Self::combine(lo.xor(hi), lo)
    }

    /// With the halves of each half exchanged.
    #[inline(always)]
    fn swapped_within_halves(self) -> Self {
        let (lo, hi) = self.halves();
        Self::combine(lo.xor(hi).swapped(), hi.swapped())
    }

    /// The paper's Combine: (left ⊕ right, right).
    fn combine(left: Self::Half, right: Self::Half) -> Self;
    /// The paper's `Combine_0R`: (right, right).
    fn combine_0r(right: Self::Half) -> Self;
    /// Whether an odd number of one frame's values are negative.
    fn is_odd(self) -> bool;
}

/// An instruction set, with the sizes that suit it. `tiles.rs` has each one's.
pub trait Tiled: Routines {
    /// The largest `i8` node that an unrolled decoder keeps in registers.
    type I8Tile: Block<Isa = Self, Llr = i8>;
    /// The same for `f32`.
    type F32Tile: Block<Isa = Self, Llr = f32>;
    /// The length of the subtrees that the run-time decoder has unrolled: 16, 32, or 0 for none.
    const PRECOMPILED: usize;
    /// Where β are bits. Every set with a batch register has them above a batch's tiles.
    const BETA_BITS: BetaBits = BetaBits::InLongNodes;

    /// The set that serves for this one in code that is seldom used, and so should build fast.
    #[inline(always)]
    fn stand_in(self) -> impl Tiled {
        self
    }

    /// Runs `job` on the register in which frames are decoded side by side, if there is one. One
    /// frame already keeps 16-byte registers busy, so those gain nothing.
    #[inline(always)]
    fn with_batch_register<J: RegisterJob>(self, _: J) -> Option<J::Output> {
        None
    }
}

/// The nodes whose β are bits and not lanes. Bits spare memory and Combine, but G must spread them.
#[allow(dead_code, reason = "only x86-64 has all three")]
pub enum BetaBits {
    InLongNodes,
    /// Above tiles, except for one frame of `i8`, which would wait longer for G than it saves.
    UnlessOneI8Frame,
    AboveTiles,
}

/// A closure that is generic over the register.
pub trait RegisterJob {
    type Output;

    fn run<R: WideRegister<Isa: Tiled>>(self, isa: R::Isa) -> Self::Output;
}

/// The whole blocks of `llrs`.
#[inline(always)]
pub fn view<B: Lanewise>(llrs: &[B::Llr]) -> &[B::Memory] {
    bytemuck::cast_slice(&llrs[..llrs.len() / B::LANES * B::LANES])
}

#[inline(always)]
pub fn view_mut<B: Lanewise>(llrs: &mut [B::Llr]) -> &mut [B::Memory] {
    let len = llrs.len() / B::LANES * B::LANES;
    bytemuck::cast_slice_mut(&mut llrs[..len])
}
