//! Successive-cancellation list decoding, with one path in each lane of a register.
//!
//! | Module | Job |
//! |---|---|
//! | [`node`], [`walk`], [`parity`] | the pruned tree, and the way through it |
//! | [`keys`], [`loops`] | kernels for any number of paths |
//! | [`narrow`] | up to 8 paths, which fork in a sorting network |
//! | [`broad`] | more paths, which replace one another |
//! | [`survivors`] | the final list |
//!
//! All of it is generic, so that only an application that decodes with a list compiles it.

mod broad;
mod keys;
mod loops;
mod narrow;
mod node;
mod parity;
mod survivors;
mod walk;

use crate::{
    backend::{Cpu, on_cpu},
    simd::{Register, outlined, shuffle::ListIsa},
};
use broad::{Broad, BroadLane};
use bytemuck::{cast_slice_mut, must_cast};
use loops::view_mut;
use narrow::{Narrow, NarrowLane};
pub use node::Information;
pub use parity::MAX_CHECKS;
pub use survivors::Survivors;
use survivors::{Rank, pack_broad, pack_narrow, plane_len, rank};
pub use walk::MAX_PATHS;
use walk::{Paths, SPREAD_LEN};

/// The longest code.
pub const MAX_N: usize = 1 << 20;
/// The longest list whose metrics fit a register.
pub const MAX_NARROW: usize = narrow::WIDTH;

/// An LLR type that lists of any size decode.
pub trait ListLane: NarrowLane + BroadLane {}

impl ListLane for i8 {}
impl ListLane for f32 {}

/// One frame to decode.
pub struct Frame<'a, L> {
    pub cpu: Cpu,
    /// The information positions.
    pub information: &'a [u64],
    /// The positions of [`parity`] checks, which take the memory of a code twice as long.
    pub checks: &'a [usize],
    /// A power of two.
    pub size: usize,
    pub llrs: &'a [L],
}

/// A way to decode a frame, in memory of at least [`memory_len`] that starts on a cache line.
pub type Run<L> = for<'a> fn(&Frame<L>, &'a mut [L]) -> Survivors<'a>;

/// The sizes in bytes of: the values that all paths share, α, β, the planes of the final list, its
/// ranks, and the leaves' own memory. Each is whole cache lines.
const fn parts(n: usize, size: usize, llr_bytes: usize) -> [usize; 6] {
    let n = plane_len(n);
    let (width, work) = if size <= MAX_NARROW {
        (narrow::WIDTH, 0)
    } else {
        let width = broad::width(size, llr_bytes);
        (width, broad::work_bytes(width))
    };
    let values = n * width * llr_bytes;
    [2 * n * llr_bytes, values, values, n * width / 8, width * size_of::<Rank>(), work]
}

/// The LLRs' worth of memory that a list of up to `size` takes. That of `i8` serves `f32` too.
#[must_use]
pub const fn memory_len(n: usize, size: usize, llr_bytes: usize) -> usize {
    let [shared, alpha, beta, planes, ranks, work] = parts(n, size, llr_bytes);
    (shared + alpha + beta + planes + ranks + work) / llr_bytes
}

struct Memory<'a, L> {
    shared: &'a mut [L],
    alpha: &'a mut [L],
    beta: &'a mut [L],
    planes: &'a mut [u8],
    ranks: &'a mut [Rank],
    work: &'a mut [u8],
}

impl<'a, L: ListLane> Memory<'a, L> {
    #[inline(always)]
    fn new(memory: &'a mut [L], n: usize, size: usize) -> Self {
        const { assert!(cfg!(target_endian = "little"), "lists need a little-endian processor") };
        let mut rest: &mut [u8] = cast_slice_mut(memory);
        let mut take = |len| rest.split_off_mut(..len).expect("the memory has `memory_len`");
        let [shared, alpha, beta, planes, ranks, work] = parts(n, size, size_of::<L>());
        Self {
            shared: cast_slice_mut(take(shared)),
            alpha: cast_slice_mut(take(alpha)),
            beta: cast_slice_mut(take(beta)),
            planes: take(planes),
            ranks: cast_slice_mut(take(ranks)),
            work: take(work),
        }
    }
}

/// A codeword's path metric: the magnitudes of the LLRs that it contradicts.
#[cfg(feature = "alloc")]
pub fn metric<L: ListLane>(llrs: &[L], codeword: &[u64]) -> f32 {
    let cost = |(at, &llr): (usize, &L)| {
        let llr = f64::from(Into::<f32>::into(llr));
        if codeword[at / 64] >> (at % 64) & 1 == 1 { llr } else { -llr }.max(0.0)
    };
    llrs.iter().enumerate().map(cost).sum::<f64>() as f32
}

/// Decodes with a list of any size.
#[inline]
pub fn decode<'a, L: ListLane, const CHECKS: bool>(
    frame: &Frame<L>,
    memory: &'a mut [L],
) -> Survivors<'a> {
    if frame.size <= MAX_NARROW {
        narrow::<L, CHECKS>(frame, memory)
    } else {
        broad::<L, CHECKS>(frame, memory)
    }
}

/// Decodes with a list of up to [`MAX_NARROW`]. Without `CHECKS` there must be none.
pub fn narrow<'a, L: ListLane, const CHECKS: bool>(
    frame: &Frame<L>,
    memory: &'a mut [L],
) -> Survivors<'a> {
    let Frame { cpu, information, checks, size, llrs } = *frame;
    let n = llrs.len();
    let mut memory = Memory::new(memory, if checks.is_empty() { n } else { 2 * n }, size);
    let parts = &mut memory;
    on_cpu!(cpu, |isa| outlined!(isa, |parts, llrs| {
        let mut paths = Narrow::new(isa, Information(information), size);
        root::<_, CHECKS>(&mut paths, checks, llrs, parts);
        pack_narrow(isa, &parts.beta[..n.max(8) * narrow::WIDTH], parts.planes);
        rank_eight(paths.metrics(), parts.ranks);
    }));
    memory.finish(cpu, n, size, size_of::<L>() == 1)
}

/// Sorts by counting, which has no branch.
#[inline(always)]
fn rank_eight(metrics: [f32; narrow::WIDTH], ranks: &mut [Rank]) {
    let bits: [u32; narrow::WIDTH] = must_cast(metrics);
    for lane in 0..narrow::WIDTH {
        let ahead = |other: &usize| bits[*other] < bits[lane] + u32::from(*other < lane);
        ranks[(0..narrow::WIDTH).filter(ahead).count()] = rank(lane, metrics[lane]);
    }
}

/// Decodes with a list of more than [`MAX_NARROW`].
pub fn broad<'a, L: ListLane, const CHECKS: bool>(
    frame: &Frame<L>,
    memory: &'a mut [L],
) -> Survivors<'a> {
    let Frame { cpu, information, checks, size, llrs } = *frame;
    let n = llrs.len();
    let mut memory = Memory::new(memory, if checks.is_empty() { n } else { 2 * n }, size);
    let (work, parts) = (core::mem::take(&mut memory.work), &mut memory);
    on_cpu!(cpu, |isa| outlined!(isa, |parts, llrs, work| {
        let mut paths = Broad::new(isa, Information(information), size, work);
        root::<_, CHECKS>(&mut paths, checks, llrs, parts);
        pack_broad(isa, &parts.beta[..n * paths.width()], paths.width(), parts.planes);
        for (slot, (lane, metric)) in parts.ranks.iter_mut().zip(paths.metrics()) {
            *slot = rank(lane, metric);
        }
    }));
    memory.ranks[..size].sort_unstable();
    memory.finish(cpu, n, size, false)
}

#[inline(always)]
fn root<P: Paths, const CHECKS: bool>(
    paths: &mut P,
    checks: &[usize],
    llrs: &[P::Lane],
    memory: &mut Memory<P::Lane>,
) {
    let (n, width) = (llrs.len(), paths.width());
    let (copy, stages) = memory.shared.split_at_mut(n.max(SPREAD_LEN));
    let values = saturated(paths.isa(), llrs, copy);
    let beta = &mut memory.beta[..n * width];
    if const { CHECKS } && !checks.is_empty() {
        for (at, values) in values.chunks_exact(SPREAD_LEN).enumerate() {
            paths.spread(values, &mut memory.alpha[(n + at * SPREAD_LEN) * width..]);
        }
        let alpha = &mut memory.alpha[..2 * n * width];
        return parity::checked_node(paths, (checks, &[0; MAX_PATHS]), 0, alpha, beta);
    }
    walk::first_node(paths, 0, (values, stages), (memory.alpha, beta));
}

/// The LLRs such that no sum of them overflows, and without NaN.
#[inline(always)]
fn saturated<'a, I: ListIsa, L: keys::Keyed>(isa: I, llrs: &'a [L], copy: &'a mut [L]) -> &'a [L] {
    if !L::SATURATES {
        return llrs;
    }
    copy[..llrs.len()].copy_from_slice(llrs);
    for values in view_mut::<I::Medium, L>(copy) {
        *values = L::saturate(I::Medium::from_bytes(isa, *values), llrs.len()).to_bytes();
    }
    &copy[..llrs.len()]
}

impl<'a, L> Memory<'a, L> {
    #[inline(always)]
    fn finish(self, cpu: Cpu, n: usize, size: usize, paired: bool) -> Survivors<'a> {
        let mut ranks = &self.ranks[..size];
        while let [_, .., last] = *ranks
            && last >= rank(0, f32::INFINITY)
        {
            ranks = &ranks[..ranks.len() - 1];
        }
        Survivors { cpu, n, ranks, planes: self.planes, paired }
    }
}
