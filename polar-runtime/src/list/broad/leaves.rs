//! The leaves of a long list. Vectors find each path's sums and weakest bits; then
//! candidates replace paths one by one.

use super::{
    lane::{BroadLane, Metric},
    reorder::gather,
    select::{Nodes, Tournament},
};
use crate::{
    kernels::subtree::Kind,
    list::{
        keys::{Column, Parts},
        loops::view,
        paths::MAX_PATHS,
    },
    simd::{
        outlined,
        shuffle::{ListIsa, Medium},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};
use core::hint::select_unpredictable as select;

/// The longest leaf but a frozen one: a path notes its flips in a word.
pub const LONGEST_LEAF: usize = 64;
/// The rows of keys that a leaf needs: its parity or a sum, then its magnitudes in rising order.
pub const KEY_ROWS: usize = 1 + LONGEST_LEAF;

/// What the leaves keep for each path.
pub struct Work<'a, L: BroadLane> {
    pub metrics: &'a mut [Metric; MAX_PATHS],
    /// The metric of its best candidate.
    pub candidates: &'a mut [Metric; MAX_PATHS],
    /// The positions at which it differs from the path that it came from.
    pub flips: &'a mut [u64; MAX_PATHS],
    /// Two of them.
    pub tournaments: &'a mut [Nodes],
    /// [`KEY_ROWS`] of them for each path.
    pub keys: &'a mut [L::Key],
    pub size: usize,
    /// By lane.
    pub origins: [u8; MAX_PATHS],
}

pub const IDENTITY: [u8; MAX_PATHS] = {
    let (mut lanes, mut lane) = ([0; MAX_PATHS], 0);
    while lane < MAX_PATHS {
        lanes[lane] = lane as u8;
        lane += 1;
    }
    lanes
};

/// `store_row!(work, row, alpha, |column, at| parts)`: fills a row of keys, column by column.
macro_rules! store_row {
    ($work:ident, $row:expr, $isa:ident, $alpha:expr, |$column:ident, $at:pat_param| $parts:expr) => {{
        let (registers, stride) = (view::<M, L>($alpha), $work.size * size_of::<L>() / M::BYTES);
        for at in 0..stride {
            let ($column, $at) =
                (Column::<M> { isa: $isa, registers: &registers[at..], stride }, at);
            let parts: Parts<M> = $parts;
            let keys = &mut cast_slice_mut($work.keys)[($row * stride + at) * L::PARTS..];
            for part in 0..L::PARTS {
                keys[part] = parts[part].to_bytes();
            }
        }
    }};
}

impl<L: BroadLane> Work<'_, L> {
    #[inline(always)]
    fn key(&self, row: usize, path: usize) -> L::Key {
        self.keys[row * self.size + path]
    }

    /// Makes the best metric 0, which keeps the precision of floats.
    #[inline(always)]
    pub fn rebase(&mut self) {
        let metrics = &mut self.metrics[..self.size];
        let least = metrics.iter().fold(L::VACANT, |least, &metric| least.min(metric));
        for metric in metrics {
            *metric = L::sub(*metric, least);
        }
    }

    /// Every path pays for its negative values.
    #[inline(always)]
    pub fn charge<M: Medium>(&mut self, isa: M::Isa, alpha: &[L]) {
        for alpha in alpha.chunks(L::LONGEST_LEAF * self.size) {
            store_row!(self, 0, isa, alpha, |column, _| column.costs::<L>(false));
            for (metric, &sum) in self.metrics[..self.size].iter_mut().zip(&*self.keys) {
                *metric = L::add(*metric, sum.into());
            }
        }
    }

    #[inline(always)]
    pub fn leaf<I: ListIsa>(&mut self, isa: I, kind: Kind, alpha: &[L], beta: &mut [L]) {
        let work = self;
        outlined!(isa, |work, alpha, beta| match kind {
            Kind::Frozen => work.frozen::<I::Medium>(isa, alpha, beta),
            Kind::Repetition => work.repetition::<I::Medium>(isa, alpha, beta),
            _ => work.flips::<I::Medium>(isa, matches!(kind, Kind::Spc), alpha, beta),
        });
    }

    /// Rate-0: there is one codeword, and no fork.
    #[inline(always)]
    fn frozen<M: Medium>(&mut self, isa: M::Isa, alpha: &[L], beta: &mut [L]) {
        self.charge::<M>(isa, alpha);
        beta.fill(L::default());
        self.origins = IDENTITY;
    }

    /// Repetition: each path takes the cheaper codeword, and has the other as its one candidate.
    #[inline(always)]
    fn repetition<M: Medium>(&mut self, isa: M::Isa, alpha: &[L], beta: &mut [L]) {
        store_row!(self, 0, isa, alpha, |column, _| column.costs::<L>(false));
        store_row!(self, 1, isa, alpha, |column, _| column.costs::<L>(true));
        let size = self.size;
        let (bits, rest) = beta.split_at_mut(size);
        let sums = self.keys[..size].iter().zip(&self.keys[size..]);
        for (path, (&zeros, &ones)) in sums.enumerate() {
            let (zeros, ones, path): (u32, u32, _) = (zeros.into(), ones.into(), path % MAX_PATHS);
            self.candidates[path] = L::add(self.metrics[path], zeros.max(ones));
            self.metrics[path] = L::add(self.metrics[path], zeros.min(ones));
            bits[L::lane(path)] = L::default().flip_sign(ones < zeros);
        }
        self.origins = IDENTITY;
        let [best, worst] = &mut *self.tournaments else { unreachable!("there are two") };
        let mut best = Tournament::new(best, &self.candidates[..size], 0);
        let mut worst = Tournament::new(worst, &self.metrics[..size], !0);
        while let Some((metric, parent, child)) = replace(&best, &mut worst) {
            self.metrics[child] = metric;
            self.origins[L::lane(child)] = L::lane(parent) as u8;
            bits[L::lane(child)] = bits[L::lane(parent)].flip_sign(true);
            best.set(parent, Metric::MAX);
        }
        for row in rest.chunks_exact_mut(size) {
            for (to, from) in cast_slice_mut::<_, M::Bytes>(row).iter_mut().zip(cast_slice(bits)) {
                *to = *from;
            }
        }
    }

    /// Finds each path's next weakest bit, after those of the rows before.
    #[inline(always)]
    fn find_weakest<M: Medium>(&mut self, isa: M::Isa, alpha: &[L], len: usize, row: usize) {
        let work = self;
        outlined!(isa, |work, alpha, row| {
            let (zero, one) = (M::splat(isa, 0), L::splat_key(isa, 1));
            store_row!(work, row, isa, alpha, |column, at| {
                let mut floor = [zero; 2];
                if row > 1 {
                    let before =
                        &cast_slice(work.keys)[((row - 1) * column.stride + at) * L::PARTS..];
                    for part in 0..L::PARTS {
                        floor[part] = L::add_keys(M::from_bytes(isa, before[part]), one);
                    }
                }
                let excess = column.weakest::<L>(len, [zero; 2], 1, floor);
                [L::add_keys(excess[0], floor[0]), L::add_keys(excess[1], floor[1])]
            });
        });
    }

    /// Rate-1 and SPC. A path's candidates each flip one more bit, which is stronger than any that
    /// it has flipped; in SPC its weakest bit then mends the parity.
    #[inline(always)]
    fn flips<M: Medium>(&mut self, isa: M::Isa, spc: bool, alpha: &[L], beta: &mut [L]) {
        let size = self.size;
        let (len, first) = (alpha.len() >> size.ilog2(), 1 + usize::from(spc));
        (1..=first).for_each(|row| self.find_weakest::<M>(isa, alpha, len, row));
        if spc {
            store_row!(self, 0, isa, alpha, |column, _| column.parity::<L>());
        }
        let place = |key: L::Key| key.into() as usize & (len - 1);
        // What flipping the bit of `key` costs a path whose weakest bit is flipped, or is not.
        let extra = |key, weakest, odd| {
            let (cost, weakest) = (L::cost(key, len), L::cost(weakest, len));
            match (spc, odd) {
                (false, _) => cost,
                (true, odd) => select(odd, L::sub(cost, weakest), L::add(cost, weakest)),
            }
        };
        let mut odd = [false; MAX_PATHS];
        let [parity, weakest, next] = [0, 1, first].map(|row| &self.keys[row * size..][..size]);
        for (path, (metric, odd)) in self.metrics[..size].iter_mut().zip(&mut odd).enumerate() {
            *odd = spc && parity[path].into() >> (8 * size_of::<L::Key>() - 1) == 1;
            *metric = L::add(*metric, select(*odd, L::cost(weakest[path], len), 0));
            self.candidates[path] = L::add(*metric, extra(next[path], weakest[path], *odd));
        }

        self.origins = IDENTITY;
        let (mut sources, mut rows, mut found) = (IDENTITY, [first as u8; MAX_PATHS], first);
        let (mut children, mut born) = ([0_u8; MAX_PATHS], 0);
        let tournaments = core::mem::take(&mut self.tournaments);
        let [best, worst] = tournaments else { unreachable!("there are two") };
        let mut best = Tournament::new(best, &self.candidates[..size], 0);
        let mut worst = Tournament::new(worst, &self.metrics[..size], !0);
        while let Some((metric, parent, child)) = replace(&best, &mut worst) {
            let (source, row) = (usize::from(sources[parent]), usize::from(rows[parent]));
            let inherited = select(source == parent, 0, self.flips[parent]);
            self.flips[child] = inherited | 1 << place(self.key(row, source));
            (self.metrics[child], sources[child], odd[child]) =
                (metric, source as u8, !odd[parent]);
            (rows[parent], rows[child]) = (row as u8 + 1, row as u8 + 1);
            self.origins[L::lane(child)] = L::lane(source) as u8;
            children[born % MAX_PATHS] = child as u8;
            born += 1;
            if row == len {
                best.set(parent, Metric::MAX);
                continue;
            }
            if row == found {
                found += 1;
                self.find_weakest::<M>(isa, alpha, len, found);
            }
            let (next, weakest) = (self.key(row + 1, source), self.key(1, source));
            best.set(parent, L::add(self.metrics[parent], extra(next, weakest, odd[parent])));
            best.set(child, L::add(metric, extra(next, weakest, odd[child])));
        }
        self.tournaments = tournaments;

        gather::<M, L>(isa, &self.origins[..size], alpha, beta);
        let mut flip = |position: usize, path: usize, flip| {
            let beta = &mut beta[position * size + L::lane(path)];
            *beta = beta.flip_sign(flip);
        };
        if spc {
            for path in 0..size.min(MAX_PATHS) {
                flip(place(self.key(1, sources[path].into())), path, odd[path]);
            }
        }
        for &child in &children[..born] {
            let mut flips = self.flips[usize::from(child)];
            while flips != 0 {
                flip(flips.trailing_zeros() as usize, child.into(), true);
                flips &= flips - 1;
            }
        }
    }
}

/// If the best candidate beats the worst path: its metric, its parent, and that path, which is
/// then no longer the worst. The path's own candidate is no better than it, and can never win.
#[inline(always)]
fn replace(best: &Tournament, worst: &mut Tournament) -> Option<(Metric, usize, usize)> {
    let ((metric, parent), (inverted, child)) = (best.winner(), worst.winner());
    if metric >= !inverted {
        return None;
    }
    worst.set(child, !0);
    Some((metric, parent, child))
}
