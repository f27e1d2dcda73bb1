//! One pass through the tree: the choice of a shape, and the memory that it works in.

use super::{
    blocks::{self, batch_slots, frames_in},
    candidates::{Candidates, Standing, standing},
    fork::{Batch, MAX_PATHS, Network, Network8, Threshold},
    leaves::{List, WORK_ROWS},
    metrics,
    shape::{BLOCK, Shape, columns},
    slot::SlotLlr,
    tree::Tree,
    walk,
};
use crate::{
    backend::{Cpu, on_cpu},
    block::Lane,
    simd::{
        outlined,
        plain::registers,
        portable::Portable,
        shuffle::{ListIsa, Short, splat_8},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};
use core::{
    borrow::{Borrow, BorrowMut},
    convert::identity,
};

/// The longest list that is decoded in batches, and the fewest slots that a row has.
pub const EIGHT: usize = 8;
/// The bytes of a batch's widest row.
const BATCH_ROW: usize = 64;
/// The most frames in a batch.
pub const MAX_FRAMES: usize = most_frames(1);

/// What to decode.
pub struct Pass<'a, L> {
    pub cpu: Cpu,
    pub tree: &'a Tree<'a>,
    /// The paths of each frame: a power of two.
    pub size: usize,
    /// Whether to count the metrics anew: see `recount`.
    pub recounts: bool,
    /// One frame, padded to a block; or the frames of a batch. Floats start on a cache line.
    pub llrs: &'a mut [L],
}

/// Makes a pass, in memory of at least [`memory_bytes`] that starts on a cache line.
pub type Kernel<L> = for<'a> fn(Pass<L>, &'a mut [u8]) -> FinalLists<'a>;

/// What a pass leaves in its memory.
pub struct FinalLists<'a> {
    n: usize,
    size: usize,
    beta: &'a [u16],
    /// The 16-bit lanes of a row.
    stride: u16,
    standings: &'a [Standing],
    /// Room for twice a frame's LLRs.
    spare: &'a mut [u8],
}

impl FinalLists<'_> {
    /// A frame's list, and memory that is free.
    #[inline(always)]
    pub fn of(&mut self, frame: usize) -> (Candidates<'_>, &mut [u8]) {
        let standings = &self.standings[frame * batch_slots(self.size)..][..self.size];
        (Candidates::new(self.n, self.beta, self.stride, standings), self.spare)
    }
}

type ShortOf<I> = <I as ListIsa>::Short;
type MediumOf<I> = <I as ListIsa>::Medium;
type LongOf<I> = <I as ListIsa>::Long;
type BatchOf<I> = <I as ListIsa>::Batch;

/// An LLR type that lists decode.
pub trait ListLane: SlotLlr {
    /// For one frame with up to 8 paths, then with 16, and so on. The last takes any more.
    const KERNELS: &[Kernel<Self>];
    /// For up to [`batch_frames`] frames, if the type has batches.
    const BATCH_KERNEL: Option<Kernel<Self>>;
}

/// The kernel of a shape, which may name the instruction set `I`. With `ListIsa::narrow`, AVX-512
/// shares the code of AVX2.
macro_rules! kernel {
    ($shape:ty, $instructions:path) => {{
        type On<I> = $shape;
        fn on<'a, I: ListIsa>(
            isa: I,
            pass: Pass<<On<I> as Shape>::Llr>,
            memory: &'a mut [u8],
        ) -> FinalLists<'a> {
            // SSE2 is too rare to be worth its own code for the longer lists.
            if const { !I::Short::SHUFFLES && On::<I>::PATHS > EIGHT } {
                run::<On<Portable>>(Portable, pass, memory)
            } else {
                run::<On<I>>(isa, pass, memory)
            }
        }
        // An inline function is compiled by each crate that calls it, and any other here.
        #[cfg_attr(feature = "prebuilt-lists", inline(never))]
        #[cfg_attr(not(feature = "prebuilt-lists"), inline)]
        fn kernel<'a>(
            pass: Pass<<On<Portable> as Shape>::Llr>,
            memory: &'a mut [u8],
        ) -> FinalLists<'a> {
            on_cpu!(pass.cpu, |isa| on($instructions(isa), pass, memory))
        }
        kernel
    }};
}

impl ListLane for i8 {
    const KERNELS: &[Kernel<Self>] = &[
        kernel!(Network8<ShortOf<I>>, ListIsa::narrow),
        kernel!(Network<i8, MediumOf<I>>, ListIsa::narrow),
        kernel!(Network<i8, LongOf<I>>, identity),
        kernel!(Threshold<i8, I, { MAX_PATHS * 2 / 64 }>, identity),
    ];
    const BATCH_KERNEL: Option<Kernel<Self>> = Some(kernel!(Batch<BatchOf<I>>, identity));
}

impl ListLane for f32 {
    const KERNELS: &[Kernel<Self>] = &[
        kernel!(Network<f32, MediumOf<I>>, ListIsa::narrow),
        kernel!(Network<f32, LongOf<I>>, identity),
        kernel!(Threshold<f32, I, { MAX_PATHS * 4 / 64 }>, identity),
    ];
    const BATCH_KERNEL: Option<Kernel<Self>> = None;
}

/// The kernel for one frame with `size` paths. Called in a constant, it compiles no other.
pub const fn single<L: ListLane>(size: usize) -> Kernel<L> {
    let doublings = size.div_ceil(EIGHT).ilog2() as usize;
    L::KERNELS[if doublings < L::KERNELS.len() { doublings } else { L::KERNELS.len() - 1 }]
}

/// The frames that share a row in a batch of up to [`EIGHT`] paths in `i8`.
#[inline]
pub fn batch_frames(cpu: Cpu, size: usize) -> usize {
    fn on<I: ListIsa>(_: I, size: usize) -> usize {
        if I::HAS_BATCHES { frames_in::<Batch<BatchOf<I>>>(size) } else { 1 }
    }
    on_cpu!(cpu, |isa| on(isa, size))
}

/// The most that that can be.
pub const fn most_frames(size: usize) -> usize {
    BATCH_ROW / i8::SLOT / batch_slots(size)
}

/// The bytes of: the shared α, every path's α, β, the leaves' rows, and the standings. Each is whole cache lines.
const fn parts<L: SlotLlr>(n: usize, slots: usize, frames: usize) -> [usize; 5] {
    // A node's descendants together have as many values as it has. Four blocks make whole
    // cache lines of β, and leave a code of one block room for its α as well.
    let n = if n < 4 * BLOCK { 4 * BLOCK } else { n };
    let copies = if frames > 1 { 2 * frames } else { 1 };
    let (frame, beta) = (n * size_of::<L>(), n / BLOCK * slots * L::SLOT);
    [
        copies * frame,
        slots * frame,
        beta,
        WORK_ROWS * slots * L::SLOT,
        slots * size_of::<Standing>(),
    ]
}

/// The memory of a pass with one frame, or with a batch.
pub const fn memory_bytes<L: ListLane>(n: usize, size: usize, is_batch: bool) -> usize {
    let [shared, alpha, beta, work, standings] = if is_batch {
        parts::<L>(n, BATCH_ROW / i8::SLOT, most_frames(size))
    } else {
        parts::<L>(n, if size < EIGHT { EIGHT } else { size }, 1)
    };
    shared + alpha + beta + work + standings
}

fn run<'a, X: Shape>(isa: X::Isa, pass: Pass<X::Llr>, mut memory: &'a mut [u8]) -> FinalLists<'a> {
    const { assert!(cfg!(target_endian = "little"), "lists need a little-endian processor") };
    if const { X::IS_BATCH && !X::Isa::HAS_BATCHES } {
        unreachable!("its batches have one frame");
    }
    let Pass { tree, size, recounts, llrs, .. } = pass;
    let (n, frames) = (tree.n, frames_in::<X>(size));
    let (columns, slots) = (columns::<X>(size), columns::<X>(size) * X::SLOTS);
    let [shared, alpha, beta, work, standings] = parts::<X::Llr>(n, slots, frames)
        .map(|len| memory.split_off_mut(..len).expect("the memory has `memory_bytes`"));
    let standings = cast_slice_mut(standings);
    let (llrs, stages, beta_bytes) = (cast_slice_mut::<_, u8>(llrs), &mut *alpha, &mut *beta);
    let final_standings = &mut *standings;
    outlined!(isa, |llrs, stages, beta_bytes| {
        let (root, spare) = if const { X::IS_BATCH } {
            let (root, spare) = shared.split_at_mut(frames * n);
            blocks::interleave::<X>(size, n, llrs, root);
            (root, spare)
        } else {
            saturate::<X>(isa, n, llrs);
            (llrs, shared)
        };
        let (zeros, work) = (X::fill(splat_8(isa, 0)), registers(isa, work));
        let mut list =
            List::<X> { tree, size, recounts, work, metrics: zeros, state: zeros, origins: zeros };
        for (column, metrics) in list.metrics.borrow_mut()[..columns].iter_mut().enumerate() {
            *metrics = metrics::initial::<X>(isa, size, column);
        }
        let beta = &mut registers(isa, beta_bytes)[..n.div_ceil(BLOCK) * columns];
        let shared = (root.as_chunks().0, spare.as_chunks_mut().0);
        walk::shared(&mut list, 0, shared, (registers(isa, stages), beta));

        for (slot, path) in final_standings[..slots].iter_mut().enumerate() {
            *path = standing(
                slot * X::Llr::SLOT / 2,
                metrics::to_float::<X>(list.metrics.borrow(), slot),
            );
        }
    });
    let stride = (slots * X::Llr::SLOT / 2) as u16;
    FinalLists { n, size, beta: cast_slice(beta), stride, standings, spare: alpha }
}

/// Limits floats such that no sum of them overflows, and takes out NaN.
#[inline(always)]
fn saturate<X: Shape>(isa: X::Isa, n: usize, llrs: &mut [u8]) {
    if const { X::Llr::SATURATES } {
        for llrs in registers::<<X::Isa as ListIsa>::Medium>(isa, llrs) {
            *llrs = X::Llr::saturate(*llrs, n);
        }
    }
}
