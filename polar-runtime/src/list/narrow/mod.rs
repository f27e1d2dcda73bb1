//! Lists of up to 8 paths, whose metrics fit a register.

mod layout;
mod leaves;
mod metrics;
mod select;
mod unrolled;

use super::{
    loops::{self, view, view_mut},
    node::Information,
    walk::{Paths, SPREAD_LEN, reversed_pair, split},
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register, outlined,
        shuffle::{ListIsa, Shuffle, constant, pattern, splat_8},
    },
};
pub use layout::NarrowLane;
use layout::{Layout, Order, position};
use leaves::Survivors;
use metrics::Metrics;

/// The lanes of a position. A shorter list has copies of itself in the spare ones.
pub const WIDTH: usize = 8;

type Row<I, L> = <<L as NarrowLane>::Metrics<I> as Metrics>::Row;
type Short<I, L> = <<L as NarrowLane>::Short<I> as Layout>::Register;
type Leaf<I, L> = <<L as NarrowLane>::Leaf<I> as Layout>::Register;
type Long<I, L> = <<L as NarrowLane>::Long<I> as Layout>::Register;

pub struct Narrow<'a, I: ListIsa, L: NarrowLane> {
    survivors: Survivors<Row<I, L>>,
    information: Information<'a>,
    size: usize,
}

impl<'a, I: ListIsa, L: NarrowLane> Narrow<'a, I, L> {
    #[inline(always)]
    pub fn new(isa: I, information: Information<'a>, size: usize) -> Self {
        let lanes = constant::<Row<I, L>>(isa, pattern!(|byte| byte / L::Metrics::<I>::LANE));
        let is_first = lanes.sub_i8(splat_8(isa, (WIDTH / size) as u8));
        let metrics = is_first.select_i8(splat_8(isa, 0), L::Metrics::<I>::vacant(isa));
        let survivors = Survivors { metrics, origins: L::Metrics::<I>::identity(isa) };
        Self { survivors, information, size }
    }

    /// Each lane's metric, which is ∞ where it holds no path, or a copy of one.
    #[inline(always)]
    pub fn metrics(&self) -> [f32; WIDTH] {
        let (metrics, copies) =
            (L::Metrics::<I>::to_floats(self.survivors.metrics), WIDTH / self.size);
        core::array::from_fn(
            |lane| if lane & (copies - 1) == 0 { metrics[lane] } else { f32::INFINITY },
        )
    }

    /// A node of `LEN` values, from 16 up; or with 0, of any greater length.
    #[inline(always)]
    fn node<const LEN: usize>(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (paths, len) = (self, if LEN == 0 { beta.len() / WIDTH } else { LEN });
        match paths.information.kind(start, len, L::LONGEST_LEAF) {
            Kind::Split => outlined!(paths.isa(), |paths, alpha, beta| {
                let len = if LEN == 0 { beta.len() / WIDTH } else { LEN };
                let child = const {
                    match LEN {
                        16 => Self::eight,
                        32 => Self::node::<16>,
                        64 => Self::node::<32>,
                        _ => Self::long,
                    }
                };
                split!(paths, false, start, len, alpha, beta, child);
            }),
            kind => paths.long_leaf(kind, &alpha[len * WIDTH..], beta),
        }
    }

    /// A node of 64 values or more.
    #[inline(always)]
    fn long(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        if beta.len() == 64 * WIDTH {
            self.node::<64>(start, alpha, beta);
        } else {
            self.node::<0>(start, alpha, beta);
        }
    }

    #[inline(always)]
    fn long_leaf(&mut self, kind: Kind, alpha: &[L], beta: &mut [L]) {
        let paths = self;
        outlined!(paths.isa(), |paths, alpha, beta| {
            let (alpha, beta) = (view::<Leaf<I, L>, _>(alpha), view_mut::<Leaf<I, L>, _>(beta));
            let Self { size, survivors: Survivors { metrics, .. }, .. } = *paths;
            paths.survivors = leaves::leaf::<L::Leaf<I>, false>(kind, size, metrics, alpha, beta);
        });
    }

    #[inline(always)]
    fn eight(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (bits, paths) = (self.information.bits(start, 8), self);
        if !unrolled::is_unrolled(bits) {
            return paths.irregular(start, alpha, beta);
        }
        let alpha = &alpha[8 * WIDTH..];
        outlined!(paths.isa(), |paths, alpha, beta| {
            let (alpha, beta) = (view::<Short<I, L>, _>(alpha), view_mut::<Short<I, L>, _>(beta));
            let Self { size, survivors: Survivors { metrics, .. }, .. } = *paths;
            paths.survivors = unrolled::eight::<L::Short<I>>(bits, size, metrics, alpha, beta);
        });
    }

    /// A node of up to 8 values that is not unrolled. Its leaves have two values.
    fn irregular(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let paths = self;
        outlined!(paths.isa(), |paths, alpha, beta| {
            let len = beta.len() / WIDTH;
            if len > 2 {
                return split!(paths, true, start, len, alpha, beta, Self::irregular);
            }
            match paths.information.kind(start, 2, L::LONGEST_LEAF) {
                Kind::Split => reversed_pair(paths, alpha, beta),
                kind => paths.leaf_of_two(kind, &alpha[2 * WIDTH..], beta),
            }
        });
    }

    /// The registers of `values`, given to every path.
    #[inline(always)]
    fn spreader(&self, values: &[u8; 16], register: usize) -> Long<I, L> {
        let isa = self.isa();
        let first = pattern!(|byte| position::<L>(byte) * size_of::<L>() + byte % size_of::<L>());
        let skipped = (register * L::Long::<I>::POSITIONS * size_of::<L>()) as u8;
        let indices = constant::<Long<I, L>>(isa, first).add_i8(splat_8(isa, skipped));
        Long::<I, L>::repeat(Register::from_bytes(isa, *values)).shuffle(indices)
    }
}

impl<I: ListIsa, L: NarrowLane> Paths for Narrow<'_, I, L> {
    type Isa = I;
    type Lane = L;
    type Origins = Row<I, L>;

    #[inline(always)]
    fn isa(&self) -> I {
        self.survivors.metrics.isa()
    }

    #[inline(always)]
    fn information(&self) -> Information<'_> {
        self.information
    }

    #[inline(always)]
    fn width(&self) -> usize {
        WIDTH
    }

    #[inline(always)]
    fn index(&self, position: usize, lane: usize) -> usize {
        (position / L::PARTS * WIDTH + lane) * L::PARTS + position % L::PARTS
    }

    #[inline(always)]
    fn origins(&self) -> &Row<I, L> {
        &self.survivors.origins
    }

    #[inline(always)]
    fn origin(origins: &Row<I, L>, lane: usize) -> usize {
        L::Metrics::<I>::origin(*origins, lane)
    }

    #[inline(always)]
    fn trace_back(&mut self, earlier: &Row<I, L>) {
        self.survivors.origins = L::Metrics::<I>::permute(*earlier, self.survivors.origins);
    }

    fn subtree(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        match beta.len() / WIDTH {
            ..8 => self.irregular(start, alpha, beta),
            8 => self.eight(start, alpha, beta),
            16 => self.node::<16>(start, alpha, beta),
            32 => self.node::<32>(start, alpha, beta),
            _ => self.long(start, alpha, beta),
        }
    }

    #[inline(always)]
    fn leaf_of_two(&mut self, kind: Kind, alpha: &[L], beta: &mut [L]) {
        let paths = self;
        outlined!(paths.isa(), |paths, alpha, beta| {
            let alpha = view::<Short<I, L>, _>(&alpha[..2 * WIDTH]);
            let beta = view_mut::<Short<I, L>, _>(&mut beta[..2 * WIDTH]);
            let (size, metrics) = (paths.size, L::Metrics::<I>::rebase(paths.survivors.metrics));
            let kind = if kind == Kind::Spc { Kind::Repetition } else { kind };
            paths.survivors = leaves::leaf::<L::Short<I>, true>(kind, size, metrics, alpha, beta);
        });
    }

    #[inline(always)]
    fn f<const SHORT: bool>(&self, alpha: &[L], child: &mut [L]) {
        if SHORT {
            f::<L::Short<I>>(self.isa(), alpha, child);
        } else {
            f::<L::Long<I>>(self.isa(), alpha, child);
        }
    }

    #[inline(always)]
    fn g<const SHORT: bool>(&self, alpha: &mut [L], beta_left: &[L], child: &mut [L]) {
        if SHORT {
            g::<L::Short<I>>(self.survivors.origins, alpha, beta_left, child);
        } else {
            g::<L::Long<I>>(self.survivors.origins, alpha, beta_left, child);
        }
    }

    #[inline(always)]
    fn combine<const SHORT: bool>(&self, beta: &mut [L], _: &mut [L]) {
        let origins = self.survivors.origins;
        if SHORT {
            loops::combine(Order::<L::Short<I>>::new(origins), view_mut::<Short<I, L>, _>(beta));
        } else {
            loops::combine(Order::<L::Long<I>>::new(origins), view_mut::<Long<I, L>, _>(beta));
        }
    }

    #[inline(always)]
    fn spread(&self, values: &[L], alpha: &mut [L]) {
        let registers = 16 * WIDTH / Long::<I, L>::BYTES;
        let alpha = view_mut::<Long<I, L>, _>(&mut alpha[..SPREAD_LEN * WIDTH]);
        for (values, alpha) in
            view::<I::Short, _>(values).iter().zip(alpha.chunks_exact_mut(registers))
        {
            for (at, alpha) in alpha.iter_mut().enumerate() {
                *alpha = self.spreader(values, at).to_bytes();
            }
        }
    }

    #[inline(always)]
    fn g_shared(&self, values: &[L], beta_left: &[L], child: &mut [L]) {
        let registers = 16 * WIDTH / Long::<I, L>::BYTES;
        let (lo, hi) = values.split_at(values.len() / 2);
        let values = view::<I::Short, _>(lo).iter().zip(view::<I::Short, _>(hi));
        let beta_left = view::<Long<I, L>, _>(beta_left).chunks_exact(registers);
        let child = view_mut::<Long<I, L>, _>(child).chunks_exact_mut(registers);
        for ((lo, hi), (beta_left, child)) in values.zip(beta_left.zip(child)) {
            for at in 0..registers {
                let beta = Register::from_bytes(self.isa(), beta_left[at]);
                child[at] = L::g(self.spreader(lo, at), self.spreader(hi, at), beta).to_bytes();
            }
        }
    }
}

#[inline(always)]
fn f<X: Layout>(isa: X::Isa, alpha: &[X::Lane], child: &mut [X::Lane]) {
    let (alpha, child) = (view::<X::Register, _>(alpha), view_mut::<X::Register, _>(child));
    loops::f::<X::Lane, X::Register>(isa, alpha, child);
}

#[inline(always)]
fn g<X: Layout>(
    origins: layout::Row<X>,
    alpha: &[X::Lane],
    beta_left: &[X::Lane],
    child: &mut [X::Lane],
) {
    let (alpha, beta_left) = (view::<X::Register, _>(alpha), view::<X::Register, _>(beta_left));
    loops::g::<X::Lane, _>(
        Order::<X>::new(origins),
        alpha,
        beta_left,
        view_mut::<X::Register, _>(child),
    );
}
