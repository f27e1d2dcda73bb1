//! A node in one register.

use super::{Block, Lane, Lanewise, Tiled, Times4};
use crate::simd::{Register, WideRegister};
use core::marker::PhantomData;

/// A node of `SPAN` bytes.
///
/// Below 16 bytes it is repeated to fill the register, so that a half is one shuffle and no result
/// needs a broadcast. If `BATCHED`, each 4 bytes of the register hold another frame.
#[derive(Clone, Copy)]
pub struct Packed<R, L, const SPAN: usize, const BATCHED: bool = false>(pub R, pub PhantomData<L>);

impl<R: Register<Isa: Tiled>, L: Lane, const SPAN: usize, const BATCHED: bool> Lanewise
    for Packed<R, L, SPAN, BATCHED>
{
    type Isa = R::Isa;
    type Llr = L;
    type Memory = R::Bytes;

    #[inline(always)]
    fn isa(self) -> R::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn zero(isa: R::Isa) -> Self {
        Self(R::splat(isa, 0), PhantomData)
    }

    #[inline(always)]
    fn load(isa: R::Isa, memory: &R::Bytes) -> Self {
        Self(R::from_bytes(isa, *memory), PhantomData)
    }

    #[inline(always)]
    fn store(self, memory: &mut R::Bytes) {
        *memory = self.0.to_bytes();
    }

    #[inline(always)]
    fn f(self, hi: Self) -> Self {
        Self(L::f(self.0, hi.0), PhantomData)
    }

    #[inline(always)]
    fn g(self, hi: Self, beta: Self) -> Self {
        Self(L::g(self.0, hi.0, beta.0), PhantomData)
    }

    #[inline(always)]
    fn g_0r(self, hi: Self) -> Self {
        Self(L::g_0r(self.0, hi.0), PhantomData)
    }

    #[inline(always)]
    fn hard(self) -> Self {
        Self(self.0.and(R::splat(self.isa(), L::SIGNS)), PhantomData)
    }

    #[inline(always)]
    fn saturate(self, n: usize) -> Self {
        Self(L::saturate(self.0, n), PhantomData)
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(self.0.xor(other.0), PhantomData)
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0.and(other.0), PhantomData)
    }

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.xor(R::splat(self.isa(), u128::MAX)), PhantomData)
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self(L::magnitude(self.0), PhantomData)
    }

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        Self(L::least(self.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(L::minus(self.0, other.0), PhantomData)
    }

    #[inline(always)]
    fn signless(self) -> Self {
        Self(L::signless(self.0), PhantomData)
    }

    #[inline(always)]
    fn if_signless(self, then: Self, otherwise: Self) -> Self {
        if L::ZERO_HAS_SIGN {
            return otherwise;
        }
        Self(self.signless().0.select_i8(then.0, otherwise.0), PhantomData)
    }

    #[inline(always)]
    fn to_bits(self) -> u64 {
        L::to_bits(self.0)
    }

    #[inline(always)]
    fn from_bits(isa: R::Isa, bits: u64) -> Self {
        Self(L::from_bits(isa, bits), PhantomData)
    }

    #[inline(always)]
    fn with_signs(isa: R::Isa, word: u64, first: usize) -> Self {
        Self(L::with_signs(isa, word, first), PhantomData)
    }
}

/// Nodes whose halves are narrower registers.
macro_rules! wide_block {
    ($span:literal => $half:literal where $($bound:tt)*) => {
        impl<R: $($bound)*, L: Lane> Block for Packed<R, L, $span> {
            type Half = Packed<R::Half, L, $half>;
            type Vector = Self;
            type Stride = Times4<Self>;
            const LEN: usize = $span / size_of::<L>();
            const BATCHED: bool = false;

            #[inline(always)]
            fn halves(self) -> (Self::Half, Self::Half) {
                let (lo, hi) = self.0.split();
                (Packed(lo, PhantomData), Packed(hi, PhantomData))
            }

            #[inline(always)]
            fn combine(left: Self::Half, right: Self::Half) -> Self {
                Self(R::join(left.0.xor(right.0), right.0), PhantomData)
            }

            #[inline(always)]
            fn combine_0r(right: Self::Half) -> Self {
                Self(R::join(right.0, right.0), PhantomData)
            }

            #[inline(always)]
            fn is_odd(self) -> bool {
                L::is_odd(self.0, Self::LEN)
            }
        }
    };
}

wide_block!(64 => 32 where WideRegister<Isa: Tiled, Half: WideRegister>);
wide_block!(32 => 16 where WideRegister<Isa: Tiled>);

/// Nodes whose halves stay in the same register.
macro_rules! repeated_blocks {
    ($($span:literal => $half:literal),*) => {$(
        impl<R: Register<Isa: Tiled>, L: Lane, const BATCHED: bool> Block for Packed<R, L, $span, BATCHED> {
            type Half = Packed<R, L, $half, BATCHED>;
            type Vector = Self;
            type Stride = Times4<Self>;
            const LEN: usize = $span / size_of::<L>();
            const BATCHED: bool = BATCHED;

            #[inline(always)]
            fn halves(self) -> (Self::Half, Self::Half) {
                let (lo, hi) = self.0.repeat_halves::<{ 2 * $half }>();
                (Packed(lo, PhantomData), Packed(hi, PhantomData))
            }

            #[inline(always)]
            fn halves_in_any_order(self) -> (Self::Half, Self::Half) {
                let swapped = self.0.swap_halves::<{ 2 * $half }>();
                (Packed(self.0, PhantomData), Packed(swapped, PhantomData))
            }

            #[inline(always)]
            fn swapped(self) -> Self {
                Self(self.0.swap_halves::<{ 2 * $half }>(), PhantomData)
            }

            #[inline(always)]
            fn swapped_within_halves(self) -> Self {
                Self(Packed::<R, L, $half, BATCHED>(self.0, PhantomData).swapped().0, PhantomData)
            }

            /// The left child is long done, so masking it adds no latency.
            #[inline(always)]
            fn combine(left: Self::Half, right: Self::Half) -> Self {
                const LOWER_HALVES: u128 = u128::MAX / ((1 << (8 * $half)) + 1);
                Self(left.0.and(R::splat(left.isa(), LOWER_HALVES)).xor(right.0), PhantomData)
            }

            #[inline(always)]
            fn combine_0r(right: Self::Half) -> Self {
                Self(right.0, PhantomData)
            }

            #[inline(always)]
            fn is_odd(self) -> bool {
                L::is_odd(self.0, Self::LEN)
            }
        }
    )*};
}

repeated_blocks!(16 => 8, 8 => 4, 4 => 2, 2 => 1, 1 => 1);
