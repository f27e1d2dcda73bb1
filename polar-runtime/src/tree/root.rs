//! From a whole frame to the tier of its length.

use super::Subtree;
use crate::{
    block::{Block, Lane, Tiled},
    kernels::{bits, choose, memory, subtree::Spare},
};

/// One frame, and memory for it as [`crate::scratch`] sizes it.
pub struct Frame<'a, L> {
    pub llrs: &'a [L],
    pub spare: Spare<'a, L>,
    /// Receives the codeword.
    pub bits: &'a mut [u64],
}

/// Decodes a frame on the tiles of `isa`.
#[inline]
pub fn decode<I: Tiled, L: Lane, S: Subtree>(isa: I, root: S, frame: Frame<L>) {
    choose! { (isa, root, frame)
        if S::LEN.is_none() => of_any_length::<L::Tile<I>, S>,
        if matches!(S::LEN, Some(n) if n >= L::Tile::<I>::LEN) => tiled::<L::Tile<I>, S>,
        else => fit::<L::Tile<I>, S>,
    }
}

#[inline]
fn of_any_length<T: Block, S: Subtree>(isa: T::Isa, root: S, frame: Frame<T::Llr>) {
    if frame.llrs.len() >= T::LEN {
        tiled::<T, S>(isa, root, frame);
    } else {
        fit::<T::Half, S>(isa, root, frame);
    }
}

#[inline]
fn tiled<T: Block, S: Subtree>(isa: T::Isa, root: S, frame: Frame<T::Llr>) {
    choose! { (isa, root, frame)
        if T::LEN >= 64 => in_words::<T, S>,
        else => in_small_tiles::<T, S>,
    }
}

#[inline]
fn in_words<T: Block, S: Subtree>(
    isa: T::Isa,
    root: S,
    Frame { llrs, spare, bits }: Frame<T::Llr>,
) {
    choose! { (root, isa, llrs, spare, bits)
        if T::Llr::SATURATES => S::in_bits::<T, true>,
        else => S::in_bits::<T, false>,
    }
}

#[inline]
fn in_small_tiles<T: Block, S: Subtree>(isa: T::Isa, root: S, frame: Frame<T::Llr>) {
    let n = frame.llrs.len();
    if n >= 64 {
        return in_words::<T, S>(isa, root, frame);
    }
    let Frame { llrs, spare, bits } = frame;
    root.in_memory::<T, true>(isa, llrs, spare.stages, &mut spare.beta[..n]);
    pack::<T>(isa, n, spare.beta, bits);
}

/// Halves the block until the frame fills it.
#[inline]
fn fit<B: Block, S: Subtree>(isa: B::Isa, root: S, frame: Frame<B::Llr>) {
    choose! { (isa, root, frame)
        if matches!(S::LEN, Some(n) if n < B::LEN) => fit::<B::Half, S>,
        if S::LEN.is_some() || B::LEN <= 2 => one_block::<B, S>,
        else => fit_any_length::<B, S>,
    }
}

#[inline]
fn fit_any_length<B: Block, S: Subtree>(isa: B::Isa, root: S, frame: Frame<B::Llr>) {
    if frame.llrs.len() < B::LEN {
        fit::<B::Half, S>(isa, root, frame);
    } else {
        one_block::<B, S>(isa, root, frame);
    }
}

#[inline]
fn one_block<B: Block, S: Subtree>(
    isa: B::Isa,
    root: S,
    Frame { llrs, spare, bits }: Frame<B::Llr>,
) {
    let repeated: [B::Llr; 16];
    let alpha = if const { B::LEN < B::LANES } {
        repeated = core::array::from_fn(|lane| llrs[lane % B::LEN]);
        &repeated
    } else {
        llrs
    };
    memory::tile::<B, S, true>(isa, root, alpha, spare.stages, spare.beta);
    pack::<B>(isa, B::LEN, spare.beta, bits);
}

/// Packs `n` β. Below a whole word, the rest of `beta` is left over from other work.
#[inline]
fn pack<B: Block>(isa: B::Isa, n: usize, beta: &[B::Llr], bits: &mut [u64]) {
    bits::info::<B::Vector>(isa, beta, bits);
    if n < 64 {
        bits[0] &= (1 << n) - 1;
    }
}
