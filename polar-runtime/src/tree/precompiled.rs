//! Every short subtree that obeys the reliability partial order, unrolled ahead of time.
//!
//! There are only 10 of length 8, 27 of length 16 and 119 of length 32.

use super::Subtree;
use crate::{
    block::{Block, Lanewise, Tiled},
    simd::routine::{Function, Routine},
};

// Defines `subtrees_8`, `subtrees_16` and `subtrees_32`, which list the `decoder` of each subtree.
polar_macro::precompiled_subtrees!();

/// The one length at which blocks like `B` have decoders. A batch fills more registers for each
/// value, so it gains less from longer ones.
pub const fn len<B: Block>() -> usize {
    match (B::BATCHED, size_of::<B::Llr>()) {
        (false, _) => B::Isa::PRECOMPILED,
        (true, 1) => 16,
        (true, _) => 8,
    }
}

/// The decoders of `B`, by pattern.
pub const fn subtrees<B: Block>() -> &'static [Decoder<B>] {
    const {
        match B::LEN {
            _ if B::LEN != len::<B>() => &[],
            8 => &const { subtrees_8::<B>() },
            16 => &const { subtrees_16::<B>() },
            _ => &const { subtrees_32::<B>() },
        }
    }
}

pub type Decoder<B> = Routine<<B as Lanewise>::Isa, B>;

const fn decoder<S: Subtree + Default, B: Block>() -> Decoder<B> {
    Routine::of::<InRegisters<S>>()
}

struct InRegisters<S>(S);

impl<S: Subtree + Default, B: Block> Function<B> for InRegisters<S> {
    #[inline(always)]
    fn call(alpha: B) -> B {
        S::default().in_registers(alpha)
    }
}
