//! Successive-cancellation list decoding, with one path in each lane of a register.
//!
//! | Module | Job |
//! |---|---|
//! | [`node`], [`paths`], [`walk`], [`parity`] | the pruned tree, and the way through it |
//! | [`recount`] | metrics that saturation cannot mislead |
//! | [`keys`], [`loops`] | kernels for any number of paths |
//! | [`narrow`] | up to 8 paths, or 32 in `i8`, which fork in a sorting network |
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
mod paths;
mod recount;
mod survivors;
mod walk;

use crate::{
    backend::{Cpu, on_cpu},
    kernels::choose,
    simd::{Register, outlined, shuffle::ListIsa},
};
use broad::{Broad, BroadLane};
use bytemuck::cast_slice_mut;
use loops::{view, view_mut};
use narrow::{Layouts, Narrow, NarrowLane};
#[cfg(feature = "alloc")]
pub use node::Information;
#[cfg(feature = "alloc")]
pub use parity::MAX_CHECKS;
pub use paths::MAX_PATHS;
use paths::{Paths, SPREAD_LEN};
pub use survivors::Survivors;
use survivors::{Packing, Rank, pack_broad, pack_narrow, plane_len, rank};

/// The longest code.
#[cfg(feature = "alloc")]
pub const MAX_N: usize = 1 << 20;
/// The longest list that takes the fewest lanes.
pub const EIGHT: usize = 8;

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

/// Sees each final list, and says whether a CRC vouches for one of its paths. That spares the test
/// for a [`recount`].
pub type Vouches<'a> = &'a mut dyn FnMut(&Survivors) -> bool;

/// A way to decode a frame, in memory of at least [`memory_len`] that starts on a cache line.
pub type Run<L> = for<'a> fn(&Frame<L>, &'a mut [L], Vouches) -> Survivors<'a>;

/// The sizes in bytes of: the values that all paths share, α, β, the planes of the final list, its
/// ranks, and the leaves' own memory. Each is whole cache lines.
const fn parts(n: usize, size: usize, llr_bytes: usize) -> [usize; 6] {
    let n = plane_len(n);
    let (width, work) = match (size, llr_bytes) {
        (..=EIGHT, _) => (EIGHT, 0),
        (..=i8::MOST_PATHS, 1) => (i8::MOST_PATHS, 0),
        _ => (size, broad::work_bytes(size)),
    };
    let values = n * width * llr_bytes;
    [2 * n * llr_bytes, values, values, n * width / 8, width * size_of::<Rank>(), work]
}

/// The LLRs' worth of memory that a list of up to `size` takes.
#[must_use]
pub const fn memory_len(n: usize, size: usize, llr_bytes: usize) -> usize {
    let [shared, alpha, beta, planes, ranks, work] = parts(n, size, llr_bytes);
    (shared + alpha + beta + planes + ranks + work) / llr_bytes
}

/// Enough LLRs of either type.
#[must_use]
pub const fn any_memory_len(n: usize, size: usize) -> usize {
    let (bytes, floats) = (memory_len(n, size, 1), memory_len(n, size, 4));
    if bytes > floats { bytes } else { floats }
}

struct Memory<'a, L> {
    shared: &'a mut [L],
    alpha: &'a mut [L],
    beta: &'a mut [L],
    planes: &'a mut [u8],
    ranks: &'a mut [Rank],
    work: &'a mut [u8],
    /// Whether to [`recount`].
    recounts: bool,
}

impl<'a, L: ListLane> Memory<'a, L> {
    #[inline(always)]
    fn new(memory: &'a mut [L], frame: &Frame<L>) -> Self {
        let (n, size) = (frame.llrs.len() << u8::from(!frame.checks.is_empty()), frame.size);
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
            recounts: false,
        }
    }

    /// Runs a `pass` over the tree, and another if saturation may have misled the first.
    #[inline(always)]
    fn decode(
        mut self,
        frame: &Frame<L>,
        vouches: Vouches,
        pass: impl Fn(&mut Self) -> Packing,
    ) -> Survivors<'a> {
        let (cpu, n) = (frame.cpu, frame.llrs.len());
        let packing = loop {
            let packing = pass(&mut self);
            let survivors = Survivors::new(cpu, n, &self.ranks[..frame.size], self.planes, packing);
            if vouches(&survivors) || self.recounts || !recount::can_matter::<L>(n) {
                break packing;
            }
            let best = cast_slice_mut(self.beta);
            survivors.codeword(0, best);
            if !recount::is_underpriced(cpu, frame.llrs, best, self.alpha) {
                break packing;
            }
            self.recounts = true;
        };
        Survivors::new(cpu, n, &self.ranks[..frame.size], self.planes, packing)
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

/// Decodes with a list of any size. Without `CHECKS` there must be none.
#[inline]
pub fn decode<'a, L: ListLane, const CHECKS: bool>(
    frame: &Frame<L>,
    memory: &'a mut [L],
    vouches: Vouches,
) -> Survivors<'a> {
    run::<L, CHECKS>(frame.llrs.len(), frame.size)(frame, memory, vouches)
}

/// Decodes with a list of any size whose metrics fit in registers.
#[inline]
pub fn up_to_most<'a, L: ListLane>(
    frame: &Frame<L>,
    memory: &'a mut [L],
    vouches: Vouches,
) -> Survivors<'a> {
    let run: Run<L> = if frame.size > EIGHT { most::<L, false> } else { eight::<L, false> };
    run(frame, memory, vouches)
}

/// The way to decode with a list of `size`. Chosen in a constant, it is the only one compiled.
pub const fn run<L: ListLane, const CHECKS: bool>(n: usize, size: usize) -> Run<L> {
    match size {
        2 if const { !CHECKS } && n >= SPREAD_LEN => two::<L, false>,
        ..=EIGHT => eight::<L, CHECKS>,
        _ if const { L::MOST_PATHS > EIGHT } && size <= L::MOST_PATHS => most::<L, CHECKS>,
        _ => broad::<L, CHECKS>,
    }
}

/// Defines a way to decode in the [`Narrow`] layouts of a name.
macro_rules! narrow {
    ($($name:ident: $layouts:ident, $isa:path;)*) => {$(
        fn $name<'a, L: ListLane, const CHECKS: bool>(frame: &Frame<L>, memory: &'a mut [L], vouches: Vouches) -> Survivors<'a> {
            #[inline(always)]
            fn on<I: ListIsa, L: ListLane, const CHECKS: bool>(isa: I, frame: &Frame<L>, memory: &mut Memory<L>) -> Packing {
                choose!((isa, frame, memory)
                    if <L::$layouts<I> as Layouts>::IS_USED => narrow::<L::$layouts<I>, CHECKS>,
                    else => narrow::<L::Eight<I>, CHECKS>,
                )
            }
            Memory::new(memory, frame).decode(frame, vouches, |memory| {
                on_cpu!(frame.cpu, |isa| on::<_, L, CHECKS>($isa(isa), frame, memory))
            })
        }
    )*};
}

narrow! {
    two: Two, ListIsa::narrow;
    eight: Eight, ListIsa::narrow;
    most: Most, core::convert::identity;
}

#[inline(always)]
fn narrow<X: Layouts, const CHECKS: bool>(
    isa: X::Isa,
    frame: &Frame<X::Lane>,
    memory: &mut Memory<X::Lane>,
) -> Packing {
    outlined!(isa, |frame, memory| {
        let mut paths = Narrow::<X>::new(isa, frame, memory.recounts);
        root::<_, CHECKS>(&mut paths, frame, memory);
        let (n, width) = (frame.llrs.len().max(8), paths.width());
        for (path, slot) in memory.ranks[..frame.size].iter_mut().enumerate() {
            let (lane, metric) = paths.path(path);
            *slot = rank(lane, metric);
        }
        pack_narrow(isa, &memory.beta[..n * width], width, memory.planes)
    })
}

fn broad<'a, L: ListLane, const CHECKS: bool>(
    frame: &Frame<L>,
    memory: &'a mut [L],
    vouches: Vouches,
) -> Survivors<'a> {
    Memory::new(memory, frame).decode(frame, vouches, |memory| {
        on_cpu!(frame.cpu, |isa| outlined!(isa, |frame, memory| {
            let work = core::mem::take(&mut memory.work);
            let mut paths = Broad::new(isa, frame, memory.recounts, work);
            root::<_, CHECKS>(&mut paths, frame, memory);
            pack_broad(
                isa,
                &memory.beta[..frame.llrs.len() * frame.size],
                frame.size,
                memory.planes,
            );
            for (slot, (lane, metric)) in memory.ranks.iter_mut().zip(paths.final_metrics()) {
                *slot = rank(lane, metric);
            }
            memory.work = work;
        }));
        Packing::Bits
    })
}

#[inline(always)]
fn root<P: Paths, const CHECKS: bool>(
    paths: &mut P,
    &Frame { checks, llrs, .. }: &Frame<P::Lane>,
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
    let (n, mut padded) = (llrs.len(), [L::default(); 8]);
    let whole = if llrs.len() < padded.len() {
        padded[..llrs.len()].copy_from_slice(llrs);
        &padded
    } else {
        llrs
    };
    for (copy, &llrs) in view_mut::<I::Medium, L>(copy).iter_mut().zip(view::<I::Medium, L>(whole))
    {
        *copy = L::saturate(I::Medium::from_bytes(isa, llrs), n).to_bytes();
    }
    &copy[..llrs.len()]
}
