//! Several frames at once.
//!
//! Near the leaves each frame has 4 bytes of every register: 4 `i8` LLRs or one `f32`, so one
//! 32-bit transpose serves both types. The chain of dependent steps there, which bounds a single
//! frame, is paid once for all. Longer nodes fill the registers anyway, and go frame by frame.

use crate::{
    backend::{Cpu, on_cpu},
    block::{Block, Lane, Packed, RegisterJob, Tiled, Times16},
    frame::{Framing, Output},
    kernels::{
        bits,
        interleave::{MAX_FRAMES, interleave, separate},
        memory,
    },
    scratch::OnStack,
    simd::{Register, WideRegister},
    tree::{
        Kind, Subtree,
        table::{Entry, Walk},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};

/// The longest frame. Past it a group leaves the cache, and one at a time is as fast.
/// The macro emits a table up to the same length.
const MAX_FRAME_BYTES: usize = 8192;
/// The longest `f32` code that gains.
const MAX_F32_N: usize = 256;
/// The longest node decoded side by side. Longer ones would leave the first-level cache.
const MAX_INTERLEAVED_BYTES: usize = 1024;

/// Whole frames, and room for their messages.
pub struct Batch<'a, L> {
    pub cpu: Cpu,
    pub framing: Framing<'a>,
    pub table: &'a [Entry],
    pub llrs: &'a [L],
    pub messages: &'a mut [u8],
}

impl<L: Lane> Batch<'_, L> {
    /// Decodes as many whole groups of frames as it can, and returns the number of frames done.
    #[inline(always)]
    pub(super) fn decode(self) -> usize {
        let longest = if size_of::<L>() == 1 { MAX_FRAME_BYTES } else { MAX_F32_N };
        if self.table.is_empty() || !(64..=longest).contains(&self.framing.n) {
            return 0;
        }
        on_cpu!(self.cpu, |isa| isa.with_batch_register(self)).unwrap_or(0)
    }

    /// A function of its own, so that only it pays for its large stack frame.
    #[inline(never)]
    fn groups<R: WideRegister<Isa: Tiled>>(self, isa: R::Isa) {
        let Self { cpu, framing, table, llrs, messages } = self;
        let (frames, frame_bytes) = (R::BYTES / 4, framing.n * size_of::<L>());
        let interleaved = frame_bytes.min(MAX_INTERLEAVED_BYTES);
        let mut stages =
            OnStack::<R::Bytes, { (MAX_FRAME_BYTES + 2 * MAX_INTERLEAVED_BYTES) / 4 }>::UNSET;
        let stages = cast_slice_mut(stages.zeroed((frame_bytes + 2 * interleaved) / 4));
        let mut bits = OnStack::<u64, { MAX_FRAMES * MAX_FRAME_BYTES / 64 }>::UNSET;
        let bits = bits.zeroed(frames * framing.n / 64);

        let messages = messages.chunks_exact_mut(frames * framing.k);
        for (llrs, messages) in llrs.chunks_exact(frames * framing.n).zip(messages) {
            let group = Group::<R> { isa, frame_words: framing.n / 64 };
            group.node::<L, true>(Walk::root(&table), llrs, stages, bits);
            framing.write(cpu, bits, Output::Message, messages);
        }
    }
}

impl<L: Lane> RegisterJob for Batch<'_, L> {
    type Output = usize;

    #[inline(always)]
    fn run<R: WideRegister<Isa: Tiled>>(self, isa: R::Isa) -> usize {
        let frames = R::BYTES / 4;
        let groups = self.llrs.len() / (frames * self.framing.n);
        if groups > 0 {
            self.groups::<R>(isa);
        }
        groups * frames
    }
}

/// As many frames as `R` has 32-bit lanes.
#[derive(Clone, Copy)]
struct Group<R: WideRegister<Isa: Tiled>> {
    isa: R::Isa,
    /// The distance from one frame's bits to the next's.
    frame_words: usize,
}

/// What the single-frame kernels step by.
type Vector<R, L> = <<L as Lane>::Tile<<R as Register>::Isa> as Block>::Vector;
type Stride<R, L> = <Vector<R, L> as Block>::Stride;

impl<R: WideRegister<Isa: Tiled>> Group<R> {
    /// Decodes one node of all frames, whose `alpha` lie back to back.
    fn node<L: Lane, const CHANNEL: bool>(
        self,
        node: Walk,
        alpha: &[L],
        stages: &mut [L],
        bits: &mut [u64],
    ) {
        let Self { isa, frame_words } = self;
        let len = alpha.len() / (R::BYTES / 4);
        let (words, half) = (len / 64, len / 2);
        // Each frame's α, and where its child's α and its bits start.
        let frames = (0..R::BYTES / 4)
            .map(|frame| (&alpha[frame * len..][..len], frame * half, frame * frame_words));

        match node.kind() {
            Kind::Info => {
                for (alpha, _, word) in frames {
                    bits::info::<Vector<R, L>>(isa, alpha, &mut bits[word..][..words]);
                }
            }
            Kind::Spc => {
                for (alpha, _, word) in frames {
                    bits::spc::<Vector<R, L>, CHANNEL>(isa, alpha, &mut bits[word..][..words]);
                }
            }
            _ if len * size_of::<L>() <= MAX_INTERLEAVED_BYTES => {
                self.side_by_side::<L, CHANNEL>(node, alpha, stages, bits);
            }
            _ => {
                let (left, right) = node.halves();
                let (child, stages) = stages.split_at_mut(alpha.len() / 2);
                for (alpha, at, _) in frames.clone() {
                    memory::f::<Stride<R, L>, CHANNEL>(isa, alpha, &mut child[at..][..half]);
                }
                self.node::<L, false>(left, child, stages, bits);
                for (alpha, at, word) in frames.clone() {
                    let (left, child) = (&bits[word..][..words / 2], &mut child[at..][..half]);
                    bits::g::<Vector<R, L>, CHANNEL>(isa, alpha, left, child);
                }
                self.node::<L, false>(right, child, stages, &mut bits[words / 2..]);
                for (_, _, word) in frames {
                    let (left, right) = bits[word..][..words].split_at_mut(words / 2);
                    left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
                }
            }
        }
    }

    fn side_by_side<L: Lane, const CHANNEL: bool>(
        self,
        node: Walk,
        alpha: &[L],
        spare: &mut [L],
        bits: &mut [u64],
    ) {
        type Tile<R, L> = Times16<Packed<R, L, 4, true>>;
        let Self { isa, frame_words } = self;
        let (interleaved, spare) = spare.split_at_mut(alpha.len());
        let (beta, stages) = spare.split_at_mut(alpha.len());
        interleave::<R, L, CHANNEL>(isa, cast_slice(alpha), cast_slice_mut(interleaved));
        node.in_memory::<Tile<R, L>, false>(isa, interleaved, stages, beta);
        separate::<R, L>(isa, cast_slice(beta), bits, frame_words);
    }
}
