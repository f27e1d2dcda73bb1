//! Walks a table for several frames at once.
//!
//! Near the leaves each frame has 4 bytes of every register: 4 `i8` LLRs or one `f32`, so one
//! 32-bit transpose serves both types. The chain of dependent steps there, which bounds a single
//! frame, is paid once for all. Longer nodes fill the registers anyway, and go frame by frame.

use super::{Kind, Subtree, table::Walk};
use crate::{
    block::{Block, Lane, Tiled, Times8},
    kernels::{
        bits, choose,
        interleave::{self, Abreast, GroupBits, MAX_FRAMES, MAX_INTERLEAVED_BYTES},
        memory,
        subtree::Spare,
    },
    simd::{Register, WideRegister},
};
use core::marker::PhantomData;

/// The words of an interleaved node's bits, in all frames.
pub const INTERLEAVED_WORDS: usize = MAX_FRAMES * MAX_INTERLEAVED_BYTES / 64;

/// The bytes of α that each frame needs, if it has `frame_bytes` itself.
pub const fn stage_bytes(frame_bytes: usize) -> usize {
    if frame_bytes <= MAX_INTERLEAVED_BYTES { 2 * frame_bytes } else { frame_bytes }
}

/// As many frames as `R` has 32-bit lanes.
pub struct Group<'a, R: Register, L> {
    pub isa: R::Isa,
    /// The distance from one frame's bits to the next's.
    pub frame_words: usize,
    /// The β of frames side by side.
    pub interleaved: &'a mut [u64],
    pub llr: PhantomData<L>,
}

/// What the single-frame kernels step by.
type Vector<R, L> = <<L as Lane>::Tile<<R as Register>::Isa> as Block>::Vector;
type Stride<R, L> = <Vector<R, L> as Block>::Stride;

impl<R: WideRegister<Isa: Tiled>, L: Lane> Group<'_, R, L> {
    const FRAMES: usize = R::BYTES / 4;

    /// Decodes all frames, whose `llrs` lie back to back.
    #[inline(always)]
    pub fn root(&mut self, root: Walk, llrs: &[L], stages: &mut [L], bits: &mut [u64]) {
        choose! { (self, root, llrs, stages, bits)
            if L::SATURATES => Self::node::<true>,
            else => Self::node::<false>,
        }
    }

    fn node<const CHANNEL: bool>(
        &mut self,
        node: Walk,
        alpha: &[L],
        stages: &mut [L],
        bits: &mut [u64],
    ) {
        let (isa, len) = (self.isa, alpha.len() / Self::FRAMES);
        if Self::is_interleaved(node, len) {
            let (interleaved, stages) = stages.split_at_mut(alpha.len());
            interleave::interleave::<R, L, CHANNEL>(isa, alpha, interleaved);
            return self.side_by_side(node, interleaved, stages, bits);
        }
        if matches!(node.kind(), Kind::Split | Kind::Repetition) {
            return self.split::<CHANNEL>(node.halves(), alpha, stages, bits);
        }
        for (alpha, bits) in alpha.chunks_exact(len).zip(self.of_each_frame(bits, len)) {
            match node.kind() {
                Kind::Info => bits::info::<Vector<R, L>>(isa, alpha, bits),
                Kind::Spc => bits::spc::<Vector<R, L>, CHANNEL>(isa, alpha, bits),
                _ => bits.fill(0),
            }
        }
    }

    fn is_interleaved(node: Walk, len: usize) -> bool {
        matches!(node.kind(), Kind::Split | Kind::Repetition)
            && len * size_of::<L>() <= MAX_INTERLEAVED_BYTES
    }

    fn of_each_frame<'b>(
        &self,
        bits: &'b mut [u64],
        len: usize,
    ) -> impl Iterator<Item = &'b mut [u64]> + use<'b, R, L> {
        bits.chunks_mut(self.frame_words).take(Self::FRAMES).map(move |bits| &mut bits[..len / 64])
    }

    fn split<const CHANNEL: bool>(
        &mut self,
        (left, right): (Walk, Walk),
        alpha: &[L],
        stages: &mut [L],
        bits: &mut [u64],
    ) {
        let (isa, len) = (self.isa, alpha.len() / Self::FRAMES);
        let (half, words) = (len / 2, len / 128);
        let (child, stages) = stages.split_at_mut(alpha.len() / 2);

        if Self::is_interleaved(left, half) {
            interleave::f::<R, L, CHANNEL>(isa, alpha, child);
            self.side_by_side(left, child, stages, bits);
        } else {
            for (alpha, child) in alpha.chunks_exact(len).zip(child.chunks_exact_mut(half)) {
                memory::f::<Stride<R, L>, CHANNEL>(isa, alpha, child);
            }
            self.node::<false>(left, child, stages, bits);
        }

        if Self::is_interleaved(right, half) {
            let left = GroupBits { words: &*bits, stride: self.frame_words };
            interleave::g::<R, L, CHANNEL>(isa, alpha, left, child);
            self.side_by_side(right, child, stages, &mut bits[words..]);
        } else {
            let frames = alpha.chunks_exact(len).zip(self.of_each_frame(bits, len));
            for ((alpha, bits), child) in frames.zip(child.chunks_exact_mut(half)) {
                match right.kind() {
                    Kind::Info => bits::r_info::<Vector<R, L>, CHANNEL>(isa, alpha, bits),
                    Kind::Spc => bits::r_spc::<Vector<R, L>, CHANNEL>(isa, alpha, child, bits),
                    _ => bits::g::<Vector<R, L>, CHANNEL>(isa, alpha, &bits[..words], child),
                }
            }
            if matches!(right.kind(), Kind::Info | Kind::Spc) {
                return;
            }
            self.node::<false>(right, child, stages, &mut bits[words..]);
        }

        interleave::combine::<R>(isa, GroupBits { words: bits, stride: self.frame_words }, words);
    }

    fn side_by_side(&mut self, node: Walk, alpha: &[L], stages: &mut [L], bits: &mut [u64]) {
        let (spare, interleaved) = (Spare::new(stages, &mut []), &mut *self.interleaved);
        node.in_bits::<Times8<Abreast<R, L>>, false>(
            self.isa,
            alpha,
            spare,
            &mut interleaved[..alpha.len() / 64],
        );
        let bits = GroupBits { words: bits, stride: self.frame_words };
        interleave::separate::<R, L>(self.isa, interleaved, alpha.len() / Self::FRAMES, bits);
    }
}
