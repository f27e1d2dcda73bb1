//! Lists too long for their metrics to fit in registers. A position's values are a row of 64 bytes
//! or more.

mod lane;
mod leaves;
mod reorder;
mod select;

use super::{
    Frame,
    loops::{self, view, view_mut},
    node::Information,
    paths::{MAX_PATHS, Paths, SPREAD_LEN},
    walk::{reversed_pair, split},
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register, outlined,
        shuffle::{ListIsa, constant},
    },
};
use bytemuck::{cast_slice_mut, from_bytes_mut};
pub use lane::BroadLane;
use lane::Metric;
use leaves::{IDENTITY, KEY_ROWS, LONGEST_LEAF, Work};
use reorder::gather;
use select::Nodes;

/// The bytes of the register that steps through a row.
const REGISTER: usize = 32;

/// The bytes that the leaves work in.
pub const fn work_bytes(size: usize) -> usize {
    2 * size_of::<Nodes>() + MAX_PATHS * (4 + 4 + 8) + KEY_ROWS * size * 4
}

pub struct Broad<'a, I, L: BroadLane> {
    isa: I,
    information: Information<'a>,
    recounts: bool,
    work: Work<'a, L>,
}

impl<'a, I: ListIsa, L: BroadLane> Broad<'a, I, L> {
    /// `memory` has [`work_bytes`], and is aligned.
    pub fn new(isa: I, frame: &Frame<'a, L>, recounts: bool, mut memory: &'a mut [u8]) -> Self {
        let (information, size) = (Information(frame.information), frame.size);
        let mut take = |len| memory.split_off_mut(..len).expect("the memory has `work_bytes`");
        let work = Work {
            tournaments: cast_slice_mut(take(2 * size_of::<Nodes>())),
            flips: from_bytes_mut(take(8 * MAX_PATHS)),
            metrics: from_bytes_mut(take(4 * MAX_PATHS)),
            candidates: from_bytes_mut(take(4 * MAX_PATHS)),
            keys: cast_slice_mut(memory),
            size,
            origins: IDENTITY,
        };
        work.metrics[..size].fill(L::VACANT);
        work.metrics[0] = 0;
        Self { isa, information, recounts, work }
    }

    /// Each path's lane and metric, which is ∞ where there is none.
    pub fn final_metrics(&mut self) -> impl Iterator<Item = (usize, f32)> {
        self.work.rebase();
        let metrics = self.work.metrics[..self.work.size].iter().enumerate();
        metrics.map(|(path, &metric)| (L::lane(path), L::to_float(metric)))
    }

    #[inline(always)]
    fn gather(&self, from: &[L], to: &mut [L]) {
        gather::<I::Medium, L>(self.isa, &self.work.origins[..self.work.size], from, to);
    }

    #[inline(always)]
    fn leaf(&mut self, kind: Kind, alpha: &[L], beta: &mut [L]) {
        self.work.leaf(self.isa.narrow(), kind, alpha, beta);
    }

    /// `value` in every lane.
    #[inline(always)]
    fn splat(&self, value: L) -> I::Medium {
        let mut lanes = [0_u32; 16];
        cast_slice_mut(&mut lanes).fill(value);
        constant(self.isa, &bytemuck::must_cast(lanes))
    }
}

impl<I: ListIsa, L: BroadLane> Paths for Broad<'_, I, L> {
    type Isa = I;
    type Lane = L;
    type Origins = [u8; MAX_PATHS];
    type Metrics = [Metric; MAX_PATHS];

    #[inline(always)]
    fn isa(&self) -> I {
        self.isa
    }

    #[inline(always)]
    fn information(&self) -> Information<'_> {
        self.information
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.work.size
    }

    #[inline(always)]
    fn index(&self, position: usize, lane: usize) -> usize {
        position * self.work.size + lane
    }

    #[inline(always)]
    fn origins(&self) -> &Self::Origins {
        &self.work.origins
    }

    #[inline(always)]
    fn origin(origins: &Self::Origins, lane: usize) -> usize {
        origins[lane].into()
    }

    #[inline(always)]
    fn trace_back(&mut self, earlier: &Self::Origins) {
        for origin in &mut self.work.origins[..self.work.size] {
            *origin = earlier[usize::from(*origin)];
        }
    }

    #[inline(always)]
    fn recounts(&self) -> bool {
        self.recounts
    }

    #[inline(always)]
    fn metrics(&self) -> Self::Metrics {
        let mut by_lane = [0; MAX_PATHS];
        for (path, &metric) in self.work.metrics[..self.work.size].iter().enumerate() {
            by_lane[L::lane(path)] = metric;
        }
        by_lane
    }

    #[inline(always)]
    fn recharge(&mut self, entered: Option<&Self::Metrics>, values: &[L]) {
        let Work { metrics, origins, size, .. } = &mut self.work;
        for (path, metric) in metrics[..*size].iter_mut().enumerate() {
            if *metric != L::VACANT {
                *metric = entered.map_or(0, |entered| entered[usize::from(origins[L::lane(path)])]);
            }
        }
        self.work.charge::<I::Medium>(self.isa, values);
    }

    #[inline(always)]
    fn subtree(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (len, paths) = (beta.len() >> self.work.size.ilog2(), self);
        match paths.information.kind(start, len, LONGEST_LEAF) {
            Kind::Split if len == 2 => reversed_pair(paths, alpha, beta),
            Kind::Split => outlined!(paths.isa, |paths, alpha, beta| {
                let len = beta.len() >> paths.work.size.ilog2();
                if L::SATURATES && len >= LONGEST_LEAF {
                    paths.work.rebase();
                }
                split!(paths, true, start, len, alpha, beta, Self::subtree);
            }),
            kind => paths.leaf(kind, &alpha[beta.len()..], beta),
        }
    }

    #[inline(always)]
    fn leaf_of_two(&mut self, kind: Kind, alpha: &[L], beta: &mut [L]) {
        self.leaf(kind, alpha, beta);
    }

    #[inline(always)]
    fn f<const SHORT: bool>(&self, alpha: &[L], child: &mut [L]) {
        loops::f::<L, I::Long>(self.isa, view::<I::Long, _>(alpha), view_mut::<I::Long, _>(child));
    }

    #[inline(always)]
    fn g<const SHORT: bool>(&self, alpha: &mut [L], beta_left: &[L], child: &mut [L]) {
        let (lo, hi) = alpha.split_at_mut(child.len());
        self.gather(lo, child);
        self.gather(hi, lo);
        let inputs = view::<I::Long, _>(lo).iter().zip(view::<I::Long, _>(beta_left));
        for (child, (&hi, &beta)) in view_mut::<I::Long, _>(child).iter_mut().zip(inputs) {
            let (lo, hi) =
                (I::Long::from_bytes(self.isa, *child), I::Long::from_bytes(self.isa, hi));
            *child = L::g(lo, hi, I::Long::from_bytes(self.isa, beta)).to_bytes();
        }
    }

    #[inline(always)]
    fn combine<const SHORT: bool>(&self, beta: &mut [L], spare: &mut [L]) {
        let (left, right) = beta.split_at_mut(beta.len() / 2);
        self.gather(left, spare);
        let inputs = view::<I::Long, _>(spare).iter().zip(view::<I::Long, _>(right));
        for (sum, (&left, &right)) in view_mut::<I::Long, _>(left).iter_mut().zip(inputs) {
            let left = I::Long::from_bytes(self.isa, left);
            *sum = left.xor(I::Long::from_bytes(self.isa, right)).to_bytes();
        }
    }

    #[inline(always)]
    fn spread(&self, values: &[L], alpha: &mut [L]) {
        for (row, &value) in alpha.chunks_exact_mut(self.work.size).zip(&values[..SPREAD_LEN]) {
            view_mut::<I::Medium, _>(row).fill(self.splat(value).to_bytes());
        }
    }

    #[inline(always)]
    fn g_shared(&self, values: &[L], beta_left: &[L], child: &mut [L]) {
        let ((lo, hi), width) = (values.split_at(values.len() / 2), self.work.size);
        let per_row = (width * size_of::<L>() / REGISTER).ilog2();
        let rows = view_mut::<I::Medium, _>(child).iter_mut().zip(view::<I::Medium, _>(beta_left));
        for (at, (child, &beta)) in rows.enumerate() {
            let (lo, hi) = (self.splat(lo[at >> per_row]), self.splat(hi[at >> per_row]));
            *child = L::g(lo, hi, Register::from_bytes(self.isa, beta)).to_bytes();
        }
    }
}
