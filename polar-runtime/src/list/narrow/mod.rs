//! Lists whose metrics fit in registers: up to 8 paths, or 32 in `i8`.

mod copies;
mod floats;
mod layout;
mod leaves;
mod metrics;
mod select;
mod unrolled;
mod words;

use super::{
    Frame,
    keys::Keyed,
    loops::{self, view, view_mut},
    node::Information,
    paths::{Paths, SPREAD_LEN},
    walk::{reversed_pair, split},
};
use crate::{
    kernels::{choose, subtree::Kind},
    simd::{
        Register, inlined, outlined,
        shuffle::{ListIsa, Shuffle, constant, pattern, splat_8},
    },
};
use copies::{COPIES, copy_out, gather};
use layout::{Copies, Layout, Order, position};
pub use layout::{Layouts, NarrowLane};
use leaves::Survivors;
use metrics::Metrics;

type Row<X> = <<X as Layouts>::Metrics as Metrics>::Row;
type Short<X> = <<X as Layouts>::Short as Layout>::Register;
type Long<X> = <<X as Layouts>::Long as Layout>::Register;

/// The origins come last. With room behind them, LLVM would load more than was just stored, which
/// stalls.
#[repr(C)]
pub struct Narrow<'a, X: Layouts> {
    information: Information<'a>,
    recounts: bool,
    size: usize,
    survivors: Survivors<Row<X>>,
}

impl<'a, I: ListIsa, L: Keyed, X: Layouts<Isa = I, Lane = L>> Narrow<'a, X> {
    const WIDTH: usize = X::Short::WIDTH;

    #[inline(always)]
    pub fn new(isa: I, frame: &Frame<'a, L>, recounts: bool) -> Self {
        let (information, size) = (Information(frame.information), frame.size);
        let lanes = constant::<Row<X>>(isa, pattern!(|byte| byte / X::Metrics::LANE));
        let (path_bits, zero) = (X::Metrics::lane(size - 1, size) as u8, splat_8(isa, 0));
        let is_first = lanes.and(splat_8(isa, path_bits)).eq_i8(zero);
        let metrics = is_first.select_i8(zero, X::Metrics::vacant(isa));
        let survivors = Survivors { metrics, origins: X::Metrics::identity(isa) };
        Self { information, recounts, size, survivors }
    }

    /// A path's lane and its metric, which is ∞ if there is no such path.
    #[inline(always)]
    pub fn path(&self, path: usize) -> (usize, f32) {
        let lane = X::Metrics::lane(path, self.size) % X::Metrics::PATHS;
        (lane, X::Metrics::to_float(self.survivors.metrics, lane))
    }

    /// Any node: the shortest are unrolled, and the next have loops of known length.
    fn specialised(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        match beta.len() / Self::WIDTH {
            ..16 if const { Self::WIDTH > 2 } => self.general(start, alpha, beta),
            16 => self.sixteen(start, alpha, beta),
            32 => self.node::<32>(start, alpha, beta),
            _ => self.long(start, alpha, beta),
        }
    }

    /// A node of `LEN` values, 32 or 64; or with 0, of any greater length.
    #[inline(always)]
    fn node<const LEN: usize>(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (paths, len) = (self, if LEN == 0 { beta.len() / Self::WIDTH } else { LEN });
        match paths.information.kind(start, len, L::LONGEST_LEAF) {
            Kind::Split => outlined!(paths.isa(), |paths, alpha, beta| {
                let len = if LEN == 0 { multiple(beta.len() / Self::WIDTH, 128) } else { LEN };
                let child = const {
                    match LEN {
                        32 => Self::sixteen,
                        64 => Self::node::<32>,
                        _ => Self::long,
                    }
                };
                split!(paths, false, start, len, alpha, beta, child);
            }),
            kind => paths.leaf::<X::Long, 16>(kind, &alpha[len * Self::WIDTH..], beta),
        }
    }

    /// A node of 64 values or more.
    #[inline(always)]
    fn long(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        if beta.len() == 64 * Self::WIDTH {
            self.node::<64>(start, alpha, beta);
        } else {
            self.node::<0>(start, alpha, beta);
        }
    }

    #[inline(always)]
    fn leaf<Y, const LEAST: usize>(&mut self, kind: Kind, alpha: &[L], beta: &mut [L])
    where
        Y: Layout<Isa = I, Lane = L, Metrics = X::Metrics>,
    {
        let paths = self;
        outlined!(paths.isa(), |paths, alpha, beta| {
            let lanes = multiple(beta.len(), LEAST * Self::WIDTH);
            let alpha = view::<Y::Register, _>(&alpha[..lanes]);
            let beta = view_mut::<Y::Register, _>(&mut beta[..lanes]);
            let Self { size, survivors: Survivors { metrics, .. }, .. } = *paths;
            let short = LEAST < 16 && Self::WIDTH == 8 && lanes <= 8 * Self::WIDTH;
            paths.survivors = leaves::leaf::<Y>((kind, short), Y::size(size), metrics, alpha, beta);
        });
    }

    #[inline(always)]
    fn sixteen(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (bits, paths) = (self.information.bits(start, 16), self);
        match paths.information.kind(start, 16, L::LONGEST_LEAF) {
            Kind::Split if unrolled::is_unrolled(bits) => {
                let alpha = &alpha[16 * Self::WIDTH..];
                outlined!(paths.isa(), |paths, alpha, beta| {
                    let Self { size, survivors: Survivors { metrics, .. }, .. } = *paths;
                    let alpha = view::<Short<X>, _>(&alpha[..16 * Self::WIDTH]);
                    let beta = view_mut::<Long<X>, _>(&mut beta[..16 * Self::WIDTH]);
                    let size = X::Short::size(size);
                    paths.survivors =
                        unrolled::sixteen::<X::Short, Long<X>>(bits, size, metrics, alpha, beta);
                });
            }
            Kind::Split => choose!((paths, start, alpha, beta)
                if Self::WIDTH == 2 => Self::split_copies,
                else => Self::general_split,
            ),
            kind => paths.leaf::<X::Long, 16>(kind, &alpha[16 * Self::WIDTH..], beta),
        }
    }

    /// Any node of 16 that is no leaf, for a list of 2.
    fn split_copies(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        const LANES: usize = 16 * 2 * COPIES;
        let (isa, paths) = (self.isa(), self);
        outlined!(isa, |paths, alpha, beta| {
            let Self { information, recounts, size, survivors } = *paths;
            let mut full = Narrow::<Copies<X>> { information, recounts, size, survivors };
            let (copies, decided) = (&mut [L::default(); 2 * LANES], &mut [L::default(); LANES]);
            let own = view::<Short<X>, _>(&alpha[16 * 2..]);
            copy_out::<X::Short>(isa, own, view_mut::<Short<X>, _>(&mut copies[LANES..]));
            full.general_split(start, copies, decided);
            gather::<X::Short>(isa, view::<Short<X>, _>(decided), view_mut::<Short<X>, _>(beta));
            paths.survivors = full.survivors;
        });
    }

    /// Any node, in the shortest registers.
    #[inline(always)]
    fn general(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let (paths, len) = (self, beta.len() / Self::WIDTH);
        if len == 8 && Self::WIDTH == 8 {
            // Just where the unrolled code does, so that both round and saturate alike.
            let survivors = &mut paths.survivors;
            inlined!(survivors.metrics.isa(), |survivors| survivors.metrics =
                X::Metrics::rebase(survivors.metrics));
        }
        match paths.information.kind(start, len, L::LONGEST_LEAF) {
            Kind::Split if len == 2 => reversed_pair(paths, alpha, beta),
            Kind::Split => paths.general_split(start, alpha, beta),
            kind => paths.leaf::<X::Short, 2>(kind, &alpha[beta.len()..], beta),
        }
    }

    fn general_split(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        let paths = self;
        outlined!(paths.isa(), |paths, alpha, beta| {
            let len = beta.len() / Self::WIDTH;
            split!(paths, true, start, len, alpha, beta, Self::general);
        });
    }

    /// The shuffle that gives every path the first of 16 bytes of values. It is hidden from LLVM,
    /// which would make three instructions of it.
    #[inline(always)]
    fn spreading(&self) -> Long<X> {
        let indices =
            pattern!(|byte| position::<X::Long>(byte) * size_of::<L>() + byte % size_of::<L>());
        constant(self.isa(), core::hint::black_box(indices))
    }

    /// The `register`-th that 16 bytes of `values` fill, given to every path.
    #[inline(always)]
    fn spread_one(spreading: Long<X>, values: &[u8; 16], register: usize) -> Long<X> {
        let (isa, skipped) = (spreading.isa(), register * X::Long::POSITIONS * size_of::<L>());
        let indices = spreading.add_i8(splat_8(isa, skipped as u8));
        Long::<X>::repeat(Register::from_bytes(isa, *values)).shuffle(indices)
    }
}

impl<I: ListIsa, L: Keyed, X: Layouts<Isa = I, Lane = L>> Paths for Narrow<'_, X> {
    type Isa = I;
    type Lane = L;
    type Origins = Row<X>;
    type Metrics = Row<X>;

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
        Self::WIDTH
    }

    #[inline(always)]
    fn index(&self, position: usize, lane: usize) -> usize {
        let in_row = Row::<X>::BYTES / Self::WIDTH / size_of::<L>();
        (position / in_row * Self::WIDTH + lane) * in_row + position % in_row
    }

    #[inline(always)]
    fn origins(&self) -> &Row<X> {
        &self.survivors.origins
    }

    #[inline(always)]
    fn origin(origins: &Row<X>, lane: usize) -> usize {
        X::Metrics::origin(*origins, lane)
    }

    #[inline(always)]
    fn trace_back(&mut self, earlier: &Row<X>) {
        self.survivors.origins = X::Metrics::permute(*earlier, self.survivors.origins);
    }

    #[inline(always)]
    fn recounts(&self) -> bool {
        self.recounts
    }

    #[inline(always)]
    fn metrics(&self) -> Row<X> {
        self.survivors.metrics
    }

    #[inline(always)]
    fn recharge(&mut self, entered: Option<&Row<X>>, values: &[L]) {
        let Survivors { metrics, origins } = self.survivors;
        let vacancies = X::Metrics::vacancies(metrics).and(X::Metrics::vacant(self.isa()));
        let entered = match entered {
            Some(&entered) => X::Metrics::add(X::Metrics::permute(entered, origins), vacancies),
            None => vacancies,
        };
        self.survivors.metrics = leaves::charge::<X::Long>(entered, view::<Long<X>, _>(values));
    }

    #[inline(always)]
    fn subtree(&mut self, start: usize, alpha: &mut [L], beta: &mut [L]) {
        (const { if X::Short::UNROLLS { Self::specialised } else { Self::general } })(
            self, start, alpha, beta,
        );
    }

    #[inline(always)]
    fn leaf_of_two(&mut self, kind: Kind, alpha: &[L], beta: &mut [L]) {
        self.leaf::<X::Short, 2>(kind, alpha, beta);
    }

    #[inline(always)]
    fn f<const SHORT: bool>(&self, alpha: &[L], child: &mut [L]) {
        if SHORT {
            f::<X::Short>(self.isa(), alpha, child);
        } else {
            f::<X::Long>(self.isa(), alpha, child);
        }
    }

    #[inline(always)]
    fn g<const SHORT: bool>(&self, alpha: &mut [L], beta_left: &[L], child: &mut [L]) {
        if SHORT {
            g::<X::Short>(self.survivors.origins, alpha, beta_left, child);
        } else {
            g::<X::Long>(self.survivors.origins, alpha, beta_left, child);
        }
    }

    #[inline(always)]
    fn combine<const SHORT: bool>(&self, beta: &mut [L], _: &mut [L]) {
        let origins = self.survivors.origins;
        if SHORT {
            loops::combine(Order::<X::Short>::new(origins), view_mut::<Short<X>, _>(beta));
        } else {
            loops::combine(Order::<X::Long>::new(origins), view_mut::<Long<X>, _>(beta));
        }
    }

    #[inline(always)]
    fn spread(&self, values: &[L], alpha: &mut [L]) {
        let (registers, spreading) = (16 * Self::WIDTH / Long::<X>::BYTES, self.spreading());
        let alpha = view_mut::<Long<X>, _>(&mut alpha[..SPREAD_LEN * Self::WIDTH]);
        for (values, alpha) in
            view::<I::Short, _>(values).iter().zip(alpha.chunks_exact_mut(registers))
        {
            for (at, alpha) in alpha.iter_mut().enumerate() {
                *alpha = Self::spread_one(spreading, values, at).to_bytes();
            }
        }
    }

    #[inline(always)]
    fn g_shared(&self, values: &[L], beta_left: &[L], child: &mut [L]) {
        let (registers, spreading) = (16 * Self::WIDTH / Long::<X>::BYTES, self.spreading());
        let (lo, hi) = values.split_at(values.len() / 2);
        let values = view::<I::Short, _>(lo).iter().zip(view::<I::Short, _>(hi));
        let beta_left = view::<Long<X>, _>(beta_left).chunks_exact(registers);
        let child = view_mut::<Long<X>, _>(child).chunks_exact_mut(registers);
        for ((lo, hi), (beta_left, child)) in values.zip(beta_left.zip(child)) {
            for at in 0..registers {
                let beta = Register::from_bytes(self.isa(), beta_left[at]);
                child[at] = L::g(
                    Self::spread_one(spreading, lo, at),
                    Self::spread_one(spreading, hi, at),
                    beta,
                )
                .to_bytes();
            }
        }
    }
}

/// `len`, in such a way that loops over it need no test for an empty or a partial step.
#[inline(always)]
fn multiple(len: usize, of: usize) -> usize {
    (len / of).max(1) * of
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
