//! A tree known at compile time: one zero-sized type for each distinct subtree.

use super::{Kind, Shape, Subtree};
use crate::{
    block::Block,
    kernels::{
        bits, choose, longest_in_lanes, memory, registers, shortcut,
        subtree::{FrozenBits, Spare},
        transform::within_word,
    },
    simd::{
        inlined,
        routine::{Function, Routine},
    },
};
use core::marker::PhantomData;

/// An inner node, as the macro describes it.
pub trait Children: 'static {
    type Left: Subtree + Default;
    type Right: Subtree + Default;
    const LEN: usize;
}

/// A node named by its structure, so that all decoders of a crate share its code. The name grows
/// with the subtree, so the macro gives long nodes names of their own.
pub struct Short<Left, Right, const LEN: usize>(Left, Right);

impl<Left, Right, const LEN: usize> Children for Short<Left, Right, LEN>
where
    Left: Subtree + Default + 'static,
    Right: Subtree + Default + 'static,
{
    type Left = Left;
    type Right = Right;
    const LEN: usize = LEN;
}

/// The subtree that `C` describes.
pub struct Split<C>(PhantomData<C>);

impl<C> Clone for Split<C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Split<C> {}

impl<C> Default for Split<C> {
    #[inline(always)]
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<C: Children> Split<C> {
    #[inline(always)]
    fn children() -> (C::Left, C::Right) {
        (C::Left::default(), C::Right::default())
    }

    #[inline(always)]
    fn unless_skipped<B: Block>(alpha: B) -> B {
        if shortcut::passes(alpha, Self::FROZEN.mask) { alpha } else { Self::in_full(alpha) }
    }

    #[inline(always)]
    fn in_full<B: Block>(alpha: B) -> B {
        choose! { (alpha)
            if matches!(Self::SHAPE, Shape::TwoBits) => registers::two_bits::<B>,
            if matches!(Self::SHAPE, Shape::FourBits) => registers::four_bits::<B>,
            if B::LEN == 32 && Self::FROZEN.are_of_plain_sc() => Self::shared::<B>,
            if !B::BATCHED && matches!(Self::SHAPE, Shape::RepSpc8) => registers::rep_spc::<B>,
            if !B::BATCHED && matches!(Self::SHAPE, Shape::Hamming16) => registers::hamming::<B>,
            if cfg!(debug_assertions) => Self::simplified::<B>,
            // LLVM might leave a longer one as a call, with its α and β passed through memory.
            if B::LEN <= 16 && !Self::FROZEN.are_of_plain_sc() => Self::simplified::<B>,
            else => Self::split::<B>,
        }
    }

    /// One copy for all its uses: inlined, plain SC would overflow the instruction caches.
    #[inline(always)]
    fn shared<B: Block>(alpha: B) -> B {
        const { Routine::of::<Self>() }.call(alpha.isa(), alpha)
    }

    /// Optimised by itself before it is inlined.
    #[inline(always)]
    fn simplified<B: Block>(alpha: B) -> B {
        inlined!(alpha.isa(), |alpha| Self::split::<B>(alpha))
    }

    #[inline(always)]
    fn split<B: Block>(alpha: B) -> B {
        registers::split(Self::children(), alpha)
    }

    #[inline]
    fn split_in_memory<T: Block, const CHANNEL: bool>(
        isa: T::Isa,
        _: Self,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    ) {
        memory::split::<T, CHANNEL>(isa, Self::children(), &alpha[..C::LEN], stages, beta);
    }

    #[inline]
    fn split_in_bits<T: Block, const CHANNEL: bool>(
        isa: T::Isa,
        _: Self,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        bits::split::<T, CHANNEL>(isa, Self::children(), &alpha[..C::LEN], spare, bits);
    }

    #[inline]
    fn in_bits_unless_skipped<T: Block, const CHANNEL: bool>(
        isa: T::Isa,
        node: Self,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        if !shortcut::passes_in_bits::<T::Vector>(isa, node, alpha, spare.stages, bits) {
            Self::split_in_bits::<T, CHANNEL>(isa, node, alpha, spare, bits);
        }
    }

    #[inline(always)]
    fn word_is_rejected(bits: &[u64], _: &mut [u64]) -> bool {
        within_word(bits[0]) & Self::FROZEN.mask != 0
    }

    #[inline(always)]
    fn words_are_rejected(bits: &[u64], spare: &mut [u64]) -> bool {
        shortcut::split_rejects(Self::children(), &bits[..C::LEN / 64], spare)
    }
}

impl<C: Children, B: Block> Function<B> for Split<C> {
    #[inline(always)]
    fn call(alpha: B) -> B {
        Self::split(alpha)
    }
}

const fn frozen<S: Subtree>(len: usize) -> FrozenBits {
    match S::SHAPE {
        Shape::Leaf(kind) => FrozenBits::of_leaf(kind, len),
        _ => S::FROZEN,
    }
}

impl<C: Children> Subtree for Split<C> {
    const SHAPE: Shape = match (C::LEN, C::Left::SHAPE, C::Right::SHAPE) {
        (2, Shape::Leaf(Kind::Info), Shape::Leaf(Kind::Info)) => Shape::TwoBits,
        (4, Shape::TwoBits, Shape::TwoBits) => Shape::FourBits,
        (8, Shape::Leaf(Kind::Repetition), Shape::Leaf(Kind::Spc)) => Shape::RepSpc8,
        (16, Shape::RepSpc8, Shape::Leaf(Kind::Spc)) => Shape::Hamming16,
        _ => Shape::Other,
    };
    const LEN: Option<usize> = Some(C::LEN);
    const FROZEN: FrozenBits =
        FrozenBits::of_split(frozen::<C::Left>(C::LEN / 2), frozen::<C::Right>(C::LEN / 2), C::LEN);

    #[inline(always)]
    fn kind(self) -> Kind {
        Kind::Split
    }

    #[inline(always)]
    fn starts_with_f(self) -> bool {
        const { !Self::FROZEN.are_few(C::LEN) && !matches!(C::Left::SHAPE, Shape::Leaf(Kind::Frozen)) }
    }

    #[inline]
    fn rejects(self, bits: &[u64], spare: &mut [u64]) -> bool {
        choose! { (bits, spare)
            if C::LEN <= 64 => Self::word_is_rejected,
            else => Self::words_are_rejected,
        }
    }

    #[inline(always)]
    fn in_registers<B: Block>(self, alpha: B) -> B {
        choose! { (alpha)
            if !B::BATCHED && Self::FROZEN.are_few(C::LEN) => Self::unless_skipped::<B>,
            else => Self::in_full::<B>,
        }
    }

    #[inline(always)]
    fn in_memory<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    ) {
        choose! { (isa, self, alpha, stages, beta)
            if C::LEN <= T::LEN => memory::tile::<T, Self, CHANNEL>,
            else => Self::split_in_memory::<T, CHANNEL>,
        }
    }

    #[inline(always)]
    fn in_bits<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        choose! { (isa, self, alpha, spare, bits)
            if C::LEN <= longest_in_lanes::<T>() => bits::through_lanes::<T, Self, CHANNEL>,
            if Self::FROZEN.are_few(C::LEN) => Self::in_bits_unless_skipped::<T, CHANNEL>,
            else => Self::split_in_bits::<T, CHANNEL>,
        }
    }
}
