//! One value, without branches, for the portable back end.

use super::{Block, Lane, Lanewise, lane::channel_limit};
use crate::simd::portable::Portable;
use bytemuck::must_cast;

/// A node of length 1.
#[derive(Clone, Copy)]
pub struct Scalar<L>(L);

/// The operations that see only bits, given the unsigned integer of the LLR's size.
macro_rules! bitwise {
    ($llr:ty, $bits:ty) => {
        type Isa = Portable;
        type Llr = $llr;
        type Memory = $llr;

        #[inline(always)]
        fn isa(self) -> Portable {
            Portable
        }

        #[inline(always)]
        fn zero(_: Portable) -> Self {
            Self(<$llr>::default())
        }

        #[inline(always)]
        fn load(_: Portable, memory: &$llr) -> Self {
            Self(*memory)
        }

        #[inline(always)]
        fn store(self, memory: &mut $llr) {
            *memory = self.0;
        }

        #[inline(always)]
        fn hard(self) -> Self {
            self.and(Self(must_cast(!(<$bits>::MAX >> 1))))
        }

        #[inline(always)]
        fn xor(self, other: Self) -> Self {
            Self(must_cast(must_cast::<_, $bits>(self.0) ^ must_cast::<_, $bits>(other.0)))
        }

        #[inline(always)]
        fn and(self, other: Self) -> Self {
            Self(must_cast(must_cast::<_, $bits>(self.0) & must_cast::<_, $bits>(other.0)))
        }

        #[inline(always)]
        fn not(self) -> Self {
            Self(must_cast(!must_cast::<_, $bits>(self.0)))
        }

        /// Magnitudes of both types order as unsigned integers.
        #[inline(always)]
        fn least(self, other: Self) -> Self {
            Self(must_cast(must_cast::<_, $bits>(self.0).min(must_cast(other.0))))
        }

        #[inline(always)]
        fn minus(self, other: Self) -> Self {
            Self(self.0 - other.0)
        }

        #[inline(always)]
        fn if_signless(self, then: Self, otherwise: Self) -> Self {
            otherwise.xor(self.signless().and(then.xor(otherwise)))
        }

        #[inline(always)]
        fn to_bits(self) -> u64 {
            (must_cast::<_, $bits>(self.0) >> (<$bits>::BITS - 1)).into()
        }

        #[inline(always)]
        fn from_bits(_: Portable, bits: u64) -> Self {
            Self(must_cast((bits as $bits & 1).wrapping_neg()))
        }
    };
}

impl Lanewise for Scalar<i8> {
    bitwise!(i8, u8);

    #[inline(always)]
    fn f(self, hi: Self) -> Self {
        Self(self.0.min(hi.0).max(self.0.max(hi.0).saturating_neg()))
    }

    #[inline(always)]
    fn g(self, hi: Self, beta: Self) -> Self {
        let (sum, difference) = (hi.0.saturating_add(self.0), hi.0.saturating_sub(self.0));
        Self(core::hint::select_unpredictable(beta.0 < 0, difference, sum))
    }

    #[inline(always)]
    fn g_0r(self, hi: Self) -> Self {
        Self(hi.0.saturating_add(self.0))
    }

    #[inline(always)]
    fn saturate(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self(self.0.saturating_abs())
    }

    #[inline(always)]
    fn signless(self) -> Self {
        Self(-i8::from(self.0 == 0))
    }
}

impl Lanewise for Scalar<f32> {
    bitwise!(f32, u32);

    #[inline(always)]
    fn f(self, hi: Self) -> Self {
        self.magnitude().least(hi.magnitude()).xor(self.xor(hi).hard())
    }

    #[inline(always)]
    fn g(self, hi: Self, beta: Self) -> Self {
        self.xor(beta.hard()).g_0r(hi)
    }

    #[inline(always)]
    fn g_0r(self, hi: Self) -> Self {
        Self(hi.0 + self.0)
    }

    #[inline(always)]
    fn saturate(self, n: usize) -> Self {
        self.magnitude().least(Self(channel_limit(n))).xor(self.hard())
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn signless(self) -> Self {
        Self(0.0)
    }
}

impl<L: Lane> Block for Scalar<L>
where
    Self: Lanewise<Isa = Portable, Llr = L>,
{
    type Half = Self;
    type Vector = Self;
    type Stride = Self;
    const LEN: usize = 1;
    const BATCHED: bool = false;

    fn halves(self) -> (Self, Self) {
        unreachable!("one value has no halves")
    }

    fn combine(_: Self, _: Self) -> Self {
        unreachable!("one value has no halves")
    }

    fn combine_0r(_: Self) -> Self {
        unreachable!("one value has no halves")
    }

    #[inline(always)]
    fn is_odd(self) -> bool {
        self.to_bits() == 1
    }
}
