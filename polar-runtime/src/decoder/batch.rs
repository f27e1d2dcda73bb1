//! Cuts a batch into the groups of frames that are decoded side by side.

use crate::{
    backend::{Cpu, on_cpu},
    block::{Lane, RegisterJob, Tiled},
    frame::{Framing, Output},
    kernels::interleave::MAX_FRAMES,
    scratch::OnStack,
    simd::WideRegister,
    tree::{
        group::{Group, INTERLEAVED_WORDS, stage_bytes},
        table::{Entry, Table, Walk},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};
use core::marker::PhantomData;

/// The longest frame. Past it a group leaves the cache, and one at a time is as fast.
/// The macro emits a table up to the same length.
const MAX_FRAME_BYTES: usize = 8192;
/// The longest `f32` code that gains.
const MAX_F32_N: usize = 256;
/// The LLRs of the largest group.
pub(super) const MAX_GROUP_BYTES: usize = MAX_FRAMES * MAX_FRAME_BYTES;

/// Whole frames, and room for their messages.
pub struct Batch<'a, L> {
    pub cpu: Cpu,
    pub framing: Framing<'a>,
    pub table: &'a [Entry],
    pub llrs: &'a [L],
    /// A form of message.
    pub output: Output,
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
        let Self { cpu, framing, table, llrs, output, messages, mut arranger } = self;
        let (frames, frame_bytes) = (R::BYTES / 4, framing.n * size_of::<L>());
        let mut stages = OnStack::<R::Bytes, { MAX_FRAME_BYTES / 4 }>::UNSET;
        let stages = cast_slice_mut(stages.zeroed(stage_bytes(frame_bytes) / 4));
        let mut bits = OnStack::<u64, { MAX_GROUP_BYTES / 64 + INTERLEAVED_WORDS }>::UNSET;
        let (interleaved, bits) = bits
            .zeroed(INTERLEAVED_WORDS + frames * framing.n / 64)
            .split_at_mut(INTERLEAVED_WORDS);
        let mut group =
            Group::<R, L> { isa, frame_words: framing.n / 64, interleaved, llr: PhantomData };

        let message_bytes = framing.bytes_of(output);
        let messages = messages.chunks_exact_mut(frames * message_bytes);
        let groups = llrs.chunks_exact(frames * framing.length);
        let mut upcoming = groups.clone().skip(1).map(cast_slice);
        for (given, messages) in groups.zip(messages) {
            let mut llrs = given;
            let table = Table::new(table, upcoming.next().unwrap_or_default());
            if let Some(Arranger { arrange, room }) = &mut arranger {
                let naturals = room.chunks_exact_mut(framing.n);
                for (frame, natural) in llrs.chunks_exact(framing.length).zip(naturals) {
                    arrange(cpu, framing, frame, None, natural);
                }
                llrs = &room[..frames * framing.n];
            }
            group.root(Walk::root(&table), llrs, stages, bits);
            let codewords = bits.chunks_exact_mut(group.frame_words);
            for (frame, codeword) in given.chunks_exact(framing.length).zip(codewords) {
                verdicts
                    .push(framing.passes_crc(cpu, codeword) && framing.is_heard(frame, codeword));
            }
            if output == Output::Message {
                framing.write(cpu, bits, output, messages);
            } else {
                let codewords = bits.chunks_exact_mut(group.frame_words);
                for (codeword, message) in codewords.zip(messages.chunks_exact_mut(message_bytes)) {
                    framing.write(cpu, codeword, output, message);
                }
            }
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
