//! A node in several registers.

use super::{Block, Lanewise};
use core::marker::PhantomData;

/// The lower and the upper half of a node. `V` is its [`Block::Vector`].
#[derive(Clone, Copy)]
pub struct Pair<B: Block, V = <B as Block>::Vector>(B, B, PhantomData<V>);

macro_rules! on_both_halves {
    ($($name:ident($($operand:ident),*);)*) => {$(
        #[inline(always)]
        fn $name(self, $($operand: Self),*) -> Self {
            Self(self.0.$name($($operand.0),*), self.1.$name($($operand.1),*), PhantomData)
        }
    )*};
}

impl<B: Block, V: Copy + 'static> Lanewise for Pair<B, V> {
    type Isa = B::Isa;
    type Llr = B::Llr;
    type Memory = [B::Memory; 2];

    on_both_halves! {
        f(hi);
        g(hi, beta);
        g_0r(hi);
        hard();
        xor(other);
        and(other);
        not();
        magnitude();
        least(other);
        minus(other);
        signless();
        if_signless(then, otherwise);
    }

    #[inline(always)]
    fn isa(self) -> B::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn zero(isa: B::Isa) -> Self {
        let zero = B::zero(isa);
        Self(zero, zero, PhantomData)
    }

    #[inline(always)]
    fn load(isa: B::Isa, [lo, hi]: &Self::Memory) -> Self {
        Self(B::load(isa, lo), B::load(isa, hi), PhantomData)
    }

    #[inline(always)]
    fn store(self, [lo, hi]: &mut Self::Memory) {
        self.0.store(lo);
        self.1.store(hi);
    }

    #[inline(always)]
    fn saturate(self, n: usize) -> Self {
        Self(self.0.saturate(n), self.1.saturate(n), PhantomData)
    }

    #[inline(always)]
    fn to_bits(self) -> u64 {
        self.0.to_bits() | self.1.to_bits().unbounded_shl(B::LANES as u32)
    }

    #[inline(always)]
    fn from_bits(isa: B::Isa, bits: u64) -> Self {
        Self(
            B::from_bits(isa, bits),
            B::from_bits(isa, bits.unbounded_shr(B::LANES as u32)),
            PhantomData,
        )
    }
}

impl<B: Block, V: Block<Isa = B::Isa, Llr = B::Llr>> Block for Pair<B, V> {
    type Half = B;
    type Vector = V;
    type Stride = V::Stride;
    const LEN: usize = 2 * B::LEN;
    const BATCHED: bool = B::BATCHED;

    #[inline(always)]
    fn halves(self) -> (B, B) {
        (self.0, self.1)
    }

    #[inline(always)]
    fn combine(left: B, right: B) -> Self {
        Self(left.xor(right), right, PhantomData)
    }

    #[inline(always)]
    fn combine_0r(right: B) -> Self {
        Self(right, right, PhantomData)
    }

    #[inline(always)]
    fn is_odd(self) -> bool {
        self.0.xor(self.1).is_odd()
    }
}
