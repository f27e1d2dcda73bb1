//! The leaves, for all paths at once. Each keeps the best pairs of a path and one of its codewords.

use super::{
    metrics::{charge, clipped_cost, cost, rebase, rebase_interval},
    place::{Place, can_be},
    rows::{self, Column, bit_of_key, flip},
    shape::{BLOCK, Fork, Shape, columns, reorder, take, take_rows},
    slot::SlotLlr,
    tree::Tree,
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register, apart,
        shuffle::{Integers, splat_8, splat_16},
    },
};
use core::borrow::{Borrow, BorrowMut};

/// The longest leaf whose first round needs no test. It nearly always gains, and a fork is quicker
/// than a branch that is hard to predict. Lists of 1 or 2 never test.
const ALWAYS_FORKS: usize = 8;
/// The rows that a leaf works in.
const LEAF_ROWS: usize = 11;
/// Those of a short subtree: its descendants' α, two rows at each of its four levels, two to part
/// a slot's LLRs, and a leaf's. A multiple of 4 makes whole cache lines.
pub const WORK_ROWS: usize = (BLOCK + 2 * 4 + 2 + LEAF_ROWS).next_multiple_of(4);

/// The paths, between two nodes.
pub struct List<'a, X: Shape> {
    pub tree: &'a Tree<'a>,
    /// The paths of each frame.
    pub size: usize,
    /// Whether long nodes count the metrics anew: see `recount`.
    pub recounts: bool,
    /// [`WORK_ROWS`] rows, which are free between nodes.
    pub work: &'a mut [X::Register],
    pub metrics: X::Row,
    /// The precoder's state, if the code has one.
    pub state: X::Row,
    /// For each survivor of the last node, the slot that it had when it entered that node.
    pub origins: X::Row,
}

/// A leaf, and the rows that it has.
pub struct Leaf<'a, R> {
    pub kind: Kind,
    pub start: usize,
    pub len: usize,
    /// It may be overwritten.
    pub alpha: &'a mut [R],
    /// A row for each block, or for the part of one.
    pub beta: &'a mut [R],
}

impl<X: Shape> List<'_, X> {
    #[inline(always)]
    pub fn isa(&self) -> X::Isa {
        self.metrics.borrow()[0].isa()
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        columns::<X>(self.size)
    }

    #[inline(always)]
    pub fn origins(&self) -> &[X::Register] {
        &self.origins.borrow()[..self.columns()]
    }

    #[inline(always)]
    pub fn rebase(&mut self) {
        let columns = self.columns();
        rebase::<X>(self.size, &mut self.metrics.borrow_mut()[..columns]);
    }

    /// Decodes a leaf. With `PLAIN` the code has no precoder. Only rows of several columns need `work`.
    #[inline(always)]
    pub fn leaf<P: Place, const PLAIN: bool>(
        &mut self,
        leaf: Leaf<X::Register>,
        work: &mut [X::Register],
    ) {
        let (Leaf { kind, start, len, alpha, beta }, isa, columns) =
            (leaf, self.isa(), self.columns());
        // An array of its own stays in registers.
        let mut local = [splat_8(isa, 0); LEAF_ROWS];
        let mut work = if X::IS_ONE_COLUMN { &mut local } else { work };
        let cosets = take(&mut work, 1, columns);
        if const { !PLAIN }
            && let Some(precoding) = &self.tree.precoding
        {
            for (coset, &state) in cosets.iter_mut().zip(self.state.borrow()) {
                *coset = precoding.coset::<X>(state, start, len);
            }
            let first_block = alpha.len().min(X::BLOCK_ROWS * columns);
            rows::negate::<X>(&mut alpha[..first_block], cosets);
        }

        for (column, origins) in self.origins.borrow_mut()[..columns].iter_mut().enumerate() {
            *origins = X::identity(isa, column);
        }
        match kind {
            Kind::Frozen if const { can_be::<P>(Kind::Frozen) } => {
                apart!(isa, self.rate_0::<P>(alpha, work));
                beta.fill(splat_8(isa, 0));
            }
            Kind::Repetition if const { can_be::<P>(Kind::Repetition) } => {
                apart!(isa, self.repetition::<P>(len, alpha, beta, work));
            }
            // Straight-line code has a copy for each. Elsewhere, rate-1 and SPC share one.
            Kind::Spc if const { can_be::<P>(Kind::Spc) && P::LEN > 0 } => {
                apart!(isa, self.flips::<P>((true, len), alpha, beta, work));
            }
            _ if const { can_be::<P>(Kind::Info) } => {
                let is_spc = P::LEN == 0 && kind == Kind::Spc;
                apart!(isa, self.flips::<P>((is_spc, len), alpha, beta, work));
            }
            _ => {}
        }

        if const { !PLAIN }
            && let Some(precoding) = &self.tree.precoding
        {
            let (origins, states) =
                (&self.origins.borrow()[..columns], &mut self.state.borrow_mut()[..columns]);
            if kind != Kind::Frozen {
                reorder::<X>(origins, states, work);
                reorder::<X>(origins, cosets, work);
            }
            for (column, state) in states.iter_mut().enumerate() {
                let plain = Column::new(beta, columns, column);
                *state = precoding.advance::<X>(*state, (kind, len), &plain);
                beta[column] = beta[column].xor(cosets[column]);
            }
        }
    }

    /// Rate-0: there is one codeword, and no fork. Every path pays for its negative LLRs.
    #[inline(always)]
    pub fn rate_0<P: Place>(&mut self, mut alpha: &[X::Register], mut work: &mut [X::Register]) {
        let columns = self.columns();
        let (metrics, sums) =
            (&mut self.metrics.borrow_mut()[..columns], take(&mut work, 1, columns));
        // A sum of more might not fit in a slot.
        let rows = (alpha.len() >> columns.ilog2()).min(X::Llr::LONGEST_LEAF / X::POSITIONS);
        while let Some(part) = alpha.split_off(..rows.max(1) * columns) {
            for (column, sum) in sums.iter_mut().enumerate() {
                *sum = Column::<X, P>::new(part, columns, column).sum_against(false);
            }
            charge::<X, P>(self.size, metrics, sums, rows * X::POSITIONS);
        }
    }

    /// Repetition: one fork, between all zeros and all ones.
    #[inline(always)]
    fn repetition<P: Place>(
        &mut self,
        len: usize,
        alpha: &[X::Register],
        beta: &mut [X::Register],
        mut work: &mut [X::Register],
    ) {
        let (isa, columns) = (self.isa(), self.columns());
        let metrics = &mut self.metrics.borrow_mut()[..columns];
        take_rows!(work, columns => better, seconds, is_second, prefers_zeros);
        let parents = take(&mut work, 2, columns);
        for column in 0..columns {
            let alpha = Column::<X, P>::new(alpha, columns, column);
            let (zeros, ones) = (alpha.sum_against(false), alpha.sum_against(true));
            better[column] = X::Llr::min(zeros, ones);
            prefers_zeros[column] = X::Llr::equal(better[column], zeros);
            let saved = X::Llr::negated(better[column], splat_8(isa, 0xFF));
            seconds[column] = X::Llr::plus(X::Llr::max(zeros, ones), saved);
        }
        charge::<X, P>(self.size, metrics, better, len);
        for (second, &first) in seconds.iter_mut().zip(&*metrics) {
            let fits = len <= rebase_interval::<X>();
            *second = X::Llr::charged(
                first,
                if fits { cost::<X>(*second) } else { clipped_cost::<X>(*second) },
            );
        }
        if let Some(count) =
            X::fork(self.size, Fork { metrics, seconds, is_second, parents }, false)
        {
            X::follow(parents, count, &mut self.origins.borrow_mut()[..columns]);
            X::follow(parents, count, prefers_zeros);
        }
        let all = splat_16::<X::Register>(isa, u16::MAX >> BLOCK.saturating_sub(len));
        for (at, beta) in beta.iter_mut().enumerate() {
            let column = at & (columns - 1);
            *beta = prefers_zeros[column].xor(is_second[column]).and(all).xor(all);
        }
    }

    /// Rate-1 and SPC. Every path starts from its hard decisions, and forks on its weakest bits in
    /// turn, until no flip beats the worst survivor.
    ///
    /// In SPC, the weakest bit of all mends the parity, so it changes along with every other flip.
    #[inline(always)]
    fn flips<P: Place>(
        &mut self,
        (is_spc, len): (bool, usize),
        alpha: &[X::Register],
        beta: &mut [X::Register],
        mut work: &mut [X::Register],
    ) {
        if const { P::LEN == 0 } && len > rebase_interval::<X>() {
            self.rebase();
        }
        let (isa, size, columns) = (self.isa(), self.size, self.columns());
        let (metrics, origins) =
            (&mut self.metrics.borrow_mut()[..columns], &mut self.origins.borrow_mut()[..columns]);
        // The weakest bit that is yet to be tried, for the paths as they entered the leaf.
        take_rows!(work, columns => keys);
        // The same for the survivors, and its bit of β.
        take_rows!(work, columns => own_keys, own_bits);
        // The bit that mends the parity, and what changing it would cost, or save.
        take_rows!(work, columns => mend_keys, mend_bits, mend_costs);
        take_rows!(work, columns => seconds, is_second);
        let (parents, one) = (take(&mut work, 2, columns), X::Llr::splat(isa, 1));

        for column in 0..columns {
            let alpha = Column::<X, P>::new(alpha, columns, column);
            if const { P::LEN == 0 } && len >= BLOCK {
                for block in 0..len / BLOCK {
                    beta[block * columns + column] = alpha.block(block).hard_decisions();
                }
            } else {
                beta[column] = alpha.hard_decisions();
            }
            keys[column] = alpha.weakest(splat_8(isa, 0));
            if is_spc {
                let (key, is_odd) = (keys[column], alpha.is_odd());
                let (bit, cost) = (bit_of_key::<X>(key, len), cost_of::<X>(key, len));
                metrics[column] = X::Llr::charged(metrics[column], cost.and(is_odd));
                flip::<X, P>(&mut beta[column..], (columns, len), key, bit.and(is_odd));
                (mend_keys[column], mend_bits[column]) = (key, bit);
                mend_costs[column] = X::Llr::negated(cost, is_odd);
                keys[column] = alpha.weakest(X::Llr::add(key, one));
            }
            own_keys[column] = keys[column];
        }

        let (mut untried, mut may_skip) =
            (len - usize::from(is_spc), len > ALWAYS_FORKS && size > 2);
        loop {
            for column in 0..columns {
                let cost = cost_of::<X>(own_keys[column], len);
                let cost = if is_spc { X::Llr::plus(cost, mend_costs[column]) } else { cost };
                seconds[column] = X::Llr::charged(metrics[column], cost);
            }
            let Some(count) =
                X::fork(size, Fork { metrics, seconds, is_second, parents }, may_skip)
            else {
                break;
            };
            for (bit, &key) in own_bits.iter_mut().zip(&*own_keys) {
                *bit = bit_of_key::<X>(key, len);
            }
            X::follow(parents, count, beta);
            X::follow(parents, count, own_bits);
            if is_spc {
                X::follow(parents, count, mend_bits);
                X::follow(parents, count, mend_costs);
            }
            if const { P::LEN == 0 } && len > BLOCK {
                X::follow(parents, count, own_keys);
                X::follow(parents, count, mend_keys);
            }
            for column in 0..columns {
                let (beta, is_second) = (&mut beta[column..], is_second[column]);
                flip::<X, P>(
                    beta,
                    (columns, len),
                    own_keys[column],
                    own_bits[column].and(is_second),
                );
                if is_spc {
                    flip::<X, P>(
                        beta,
                        (columns, len),
                        mend_keys[column],
                        mend_bits[column].and(is_second),
                    );
                    mend_costs[column] = X::Llr::negated(mend_costs[column], is_second);
                }
            }
            X::follow(parents, count, origins);
            (untried, may_skip) = (untried - 1, true);
            // L − 1 rounds suffice. Longer lists stop by the fork's own test, which these skip.
            if untried == 0 || size <= 2 {
                break;
            }
            for (column, key) in keys.iter_mut().enumerate() {
                *key = Column::<X, P>::new(alpha, columns, column).weakest(X::Llr::add(*key, one));
            }
            for (own_key, origins) in own_keys.iter_mut().zip(&*origins) {
                *own_key = X::gather(keys, origins);
            }
        }
    }
}

/// What it costs to flip the bit of a `key`.
#[inline(always)]
fn cost_of<X: Shape>(key: X::Register, len: usize) -> X::Register {
    if X::Llr::IS_INTEGER && len << X::SPARE_BITS <= 256 {
        // The position drops out, so one shift does for two.
        return key.shr_16(8 - X::SPARE_BITS);
    }
    cost::<X>(X::Llr::magnitude_in(key, len))
}
