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
/// The LLRs of the largest group.
pub(super) const MAX_GROUP_BYTES: usize = MAX_FRAMES * MAX_FRAME_BYTES;

/// Whole frames, and room for their messages.
pub struct Batch<'a, L> {
    pub cpu: Cpu,
    pub framing: Framing<'a>,
    pub table: &'a [Entry],
    pub llrs: &'a [L],
    pub messages: &'a mut [u8],
    pub arranger: Option<Arranger<'a, L>>,
}

/// How frames that are shortened or bit-reversed become natural ones. As a pointer, it is linked
/// only where there may be such frames.
pub struct Arranger<'a, L> {
    pub arrange: Arrange<L>,
    /// [`Batch::room_len`] LLRs.
    pub room: &'a mut [L],
}

type Arrange<L> = fn(Cpu, Framing, &[L], Option<&[u64]>, &mut [L]);

/// What the CRC said of the frames so far.
#[derive(Default)]
pub struct Verdicts<'a> {
    /// Receives each, unless it is empty.
    pub(super) passed: &'a mut [bool],
    pub(super) frames: usize,
    pub(super) failures: usize,
}

impl Verdicts<'_> {
    #[inline(always)]
    pub(super) fn push(&mut self, passed: bool) {
        if let Some(slot) = self.passed.get_mut(self.frames) {
            *slot = passed;
        }
        self.frames += 1;
        self.failures += usize::from(!passed);
    }
}

impl<L: Lane> Batch<'_, L> {
    /// The LLRs of a group in natural order, or 0 if the frames go one by one.
    #[inline(always)]
    pub(super) fn room_len(&self) -> usize {
        let longest = if size_of::<L>() == 1 { MAX_FRAME_BYTES } else { MAX_F32_N };
        let Framing { n, length, .. } = self.framing;
        let gains = !self.table.is_empty() && (64..=longest).contains(&n);
        if gains && self.llrs.len() >= MAX_FRAMES / 2 * length { MAX_FRAMES * n } else { 0 }
    }

    /// Decodes as many whole groups of frames as it can, and gives a verdict for each frame done.
    #[inline(always)]
    pub(super) fn decode(self, verdicts: &mut Verdicts) {
        if self.room_len() > 0 {
            on_cpu!(self.cpu, |isa| isa.with_batch_register((self, verdicts)));
        }
    }

    /// A function of its own, so that only it pays for its large stack frame.
    #[inline(never)]
    fn groups<R: WideRegister<Isa: Tiled>>(self, isa: R::Isa, verdicts: &mut Verdicts) {
        let Self { cpu, framing, table, llrs, messages, mut arranger } = self;
        let (frames, frame_bytes) = (R::BYTES / 4, framing.n * size_of::<L>());
        let interleaved = frame_bytes.min(MAX_INTERLEAVED_BYTES);
        let mut stages =
            OnStack::<R::Bytes, { (MAX_FRAME_BYTES + 2 * MAX_INTERLEAVED_BYTES) / 4 }>::UNSET;
        let stages = cast_slice_mut(stages.zeroed((frame_bytes + 2 * interleaved) / 4));
        let mut bits = OnStack::<u64, { MAX_FRAMES * MAX_FRAME_BYTES / 64 }>::UNSET;
        let bits = bits.zeroed(frames * framing.n / 64);

        let messages = messages.chunks_exact_mut(frames * framing.message_len);
        for (mut llrs, messages) in llrs.chunks_exact(frames * framing.length).zip(messages) {
            if let Some(Arranger { arrange, room }) = &mut arranger {
                let naturals = room.chunks_exact_mut(framing.n);
                for (frame, natural) in llrs.chunks_exact(framing.length).zip(naturals) {
                    arrange(cpu, framing, frame, None, natural);
                }
                llrs = &room[..frames * framing.n];
            }
            let group = Group::<R> { isa, frame_words: framing.n / 64 };
            group.node::<L, true>(Walk::root(&table), llrs, stages, bits);
            for codeword in bits.chunks_exact_mut(group.frame_words) {
                verdicts.push(framing.passes_crc(cpu, codeword));
            }
            framing.write(cpu, bits, Output::Message, messages);
        }
    }
}

impl<L: Lane> RegisterJob for (Batch<'_, L>, &mut Verdicts<'_>) {
    type Output = ();

    #[inline(always)]
    fn run<R: WideRegister<Isa: Tiled>>(self, isa: R::Isa) {
        let (batch, verdicts) = self;
        if batch.llrs.len() >= R::BYTES / 4 * batch.framing.length {
            batch.groups::<R>(isa, verdicts);
        }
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
