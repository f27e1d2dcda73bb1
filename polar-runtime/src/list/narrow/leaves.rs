//! The leaves, for all paths at once. Each keeps the best pairs of a path and one of its codewords.
//!
//! A `short` leaf has at most 8 values, and leaves it to the node of 8 to rebase the metrics.

use super::{
    layout::{Bytes, Layout, Order, Row, position},
    metrics::{Fork, Metrics, has_bits},
};
use crate::{
    kernels::subtree::Kind,
    list::{
        keys::{Column, Keyed},
        loops::Reorder,
    },
    simd::{
        Register,
        shuffle::{Integers, Shuffle, constant, pattern, splat_8},
    },
};

/// The paths after a node.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Survivors<R> {
    pub metrics: R,
    pub origins: R,
}

/// One row from the parts of a register, by an `operation` on registers of any width.
macro_rules! fold {
    ($parts:expr, $operation:path) => {{
        let [even, odd] = $parts;
        fold!(@joined if X::Lane::PARTS == 2 { $operation(even, odd) } else { even }, $operation)
    }};
    (@joined $register:expr, $operation:path) => {{
        let (first, last) = X::rows($register);
        let row =
            if X::Register::BYTES > Row::<X>::BYTES { $operation(first, last) } else { first };
        if const { X::WIDTH == 2 } {
            let row = $operation(row, row.swap_halves::<8>());
            $operation(row, row.swap_halves::<4>())
        } else {
            row
        }
    }};
}

#[inline(always)]
pub fn leaf<X: Layout>(
    (kind, short): (Kind, bool),
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let rebased = if short { metrics } else { X::Metrics::rebase(metrics) };
    match kind {
        Kind::Frozen => frozen::<X>(short, metrics, alpha, beta),
        Kind::Repetition => repetition::<X>(short, size, metrics, alpha, beta),
        _ => flips_long::<X>(matches!(kind, Kind::Spc), size, rebased, alpha, beta),
    }
}

#[inline(always)]
fn column<X: Layout>(isa: X::Isa, registers: &[Bytes<X>]) -> Column<'_, X::Register> {
    Column { isa, registers, stride: 1 }
}

#[inline(always)]
fn costs<X: Layout>(isa: X::Isa, alpha: &[Bytes<X>], bit: bool) -> Row<X> {
    fold!(@joined column::<X>(isa, alpha).joint_costs::<X::Lane>(bit), X::Lane::add_sums)
}

/// Every path pays for its negative values, however many there are.
#[inline(always)]
pub fn charge<X: Layout>(mut metrics: Row<X>, alpha: &[Bytes<X>]) -> Row<X> {
    for alpha in alpha.chunks(X::Lane::LONGEST_LEAF / X::POSITIONS) {
        metrics = X::Metrics::charge(metrics, [costs::<X>(metrics.isa(), alpha, false); 2])[0];
    }
    metrics
}

/// Rate-0: there is one codeword, and no fork.
#[inline(always)]
pub fn frozen<X: Layout>(
    short: bool,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    let metrics = if short {
        X::Metrics::charge_short(metrics, costs::<X>(isa, alpha, false))
    } else {
        charge::<X>(metrics, alpha)
    };
    beta.fill(X::Register::splat(isa, 0).to_bytes());
    Survivors { metrics, origins: X::Metrics::identity(isa) }
}

/// Repetition: one fork, between all zeros and all ones.
#[inline(always)]
pub fn repetition<X: Layout>(
    short: bool,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    let (zeros, ones) = (costs::<X>(isa, alpha, false), costs::<X>(isa, alpha, true));
    let candidates = if short {
        [X::Metrics::charge_short(metrics, zeros), X::Metrics::charge_short(metrics, ones)]
    } else {
        X::Metrics::charge(metrics, [zeros, ones])
    };
    let fork = X::Metrics::choose(size, candidates);
    beta.fill(X::widen(fork.second).to_bytes());
    Survivors { metrics: fork.metrics, origins: fork.parents }
}

/// Each path's least key from `floor` up.
#[inline(always)]
fn weakest<X: Layout>(alpha: &[Bytes<X>], floor: Row<X>) -> Row<X> {
    let (isa, len) = (floor.isa(), alpha.len() * X::POSITIONS);
    let even = constant(isa, pattern!(|byte| position::<X>(byte) * (1 - byte % 2)));
    let positions = [even, X::Lane::add_keys(even, X::Lane::splat_key(isa, 1))];
    let floors = [X::widen(floor); 2];
    let excess = column::<X>(isa, alpha).weakest::<X::Lane>(len, positions, X::POSITIONS, floors);
    X::Lane::add_keys(fold!(excess, X::Lane::least_key), floor)
}

#[inline(always)]
fn next_weakest<X: Layout>(alpha: &[Bytes<X>], key: Row<X>) -> Row<X> {
    weakest::<X>(alpha, X::Lane::add_keys(key, X::Lane::splat_key(key.isa(), 1)))
}

/// A key's position, in all bytes of its lane.
#[inline(always)]
fn place<X: Layout>(key: Row<X>, len: usize) -> Row<X> {
    let bytes = X::Metrics::low_bytes(key);
    if X::Lane::PARTS == 2 { bytes } else { bytes.and(splat_8(key.isa(), (len - 1) as u8)) }
}

/// 2 to the power of each byte.
#[inline(always)]
fn powers<R: Shuffle>(exponents: R) -> R {
    constant::<R>(exponents.isa(), pattern!(|byte| 1_u8 << (byte % 8))).shuffle(exponents)
}

/// Rate-1 and SPC fork on each path's weakest bits in turn, until no flip beats the worst survivor.
/// In SPC the weakest of all is kept to mend the parity, and changes with every other flip.
struct Rounds<X: Layout> {
    survivors: Survivors<Row<X>>,
    spc: bool,
    size: usize,
    /// The bits that have not been tried.
    left: usize,
    /// The next bit to flip, for the paths as they entered.
    key: Row<X>,
    /// What that costs each survivor.
    cost: Row<X>,
    /// What changing the weakest bit as well would cost, or save.
    mending: Row<X>,
}

impl<X: Layout> Rounds<X> {
    /// Also gives each path's weakest place, and the mask of those that must flip it at once.
    #[inline(always)]
    fn new(
        spc: bool,
        size: usize,
        mut metrics: Row<X>,
        alpha: &[Bytes<X>],
    ) -> (Self, Row<X>, Row<X>) {
        let (isa, len) = (metrics.isa(), alpha.len() * X::POSITIONS);
        let zero = Row::<X>::splat(isa, 0);
        let first = weakest::<X>(alpha, zero);
        let (mut key, mut odd, mut mending) = (first, zero, zero);
        if spc {
            let signs = fold!(column::<X>(isa, alpha).parity::<X::Lane>(), Register::xor);
            let cost = X::Metrics::cost(first, len);
            odd = X::Metrics::negative(signs);
            metrics = X::Metrics::add(metrics, cost.and(odd));
            mending = X::Metrics::negate_where(cost, odd);
            key = next_weakest::<X>(alpha, first);
        }
        let survivors = Survivors { metrics, origins: X::Metrics::identity(isa) };
        let (left, cost) = (len - usize::from(spc), X::Metrics::cost(key, len));
        (Self { survivors, spc, size, left, key, cost, mending }, place::<X>(first, len), odd)
    }

    /// The next fork, and the place that each survivor's parent could flip in it.
    #[inline(always)]
    fn next(&mut self, alpha: &[Bytes<X>]) -> Option<(Fork<Row<X>>, Row<X>)> {
        let (Survivors { metrics, origins }, len) = (self.survivors, alpha.len() * X::POSITIONS);
        let extra =
            if self.spc { X::Metrics::add_signed(self.cost, self.mending) } else { self.cost };
        if self.left == 0 || self.size > 2 && !X::Metrics::is_worth(metrics, extra) {
            return None;
        }
        // The one round of a list of 2 is quicker than a branch that is hard to predict.
        if self.size <= 2 {
            self.left = 1;
        }
        let fork = X::Metrics::fork(self.size, metrics, extra);
        let after = X::Metrics::permute(origins, fork.parents);
        let flipped = X::Metrics::permute(place::<X>(self.key, len), after);
        self.survivors = Survivors { metrics: fork.metrics, origins: after };
        self.left -= 1;
        if self.left > 0 {
            self.key = next_weakest::<X>(alpha, self.key);
            // Two shuffles, of which the first does not wait for the fork.
            let cost = X::Metrics::permute(X::Metrics::cost(self.key, len), origins);
            self.cost = X::Metrics::permute(cost, fork.parents);
            let mending = X::Metrics::permute(self.mending, fork.parents);
            self.mending = X::Metrics::negate_where(mending, fork.second);
        }
        Some((fork, flipped))
    }
}

/// Rate-1 or SPC of up to 8 values. Each path notes its flips in a byte.
#[inline(always)]
pub fn flips_short<X: Layout>(
    spc: bool,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    let (mut rounds, weakest, odd) = Rounds::<X>::new(spc, size, metrics, alpha);
    let mut mend = if spc { powers(weakest) } else { odd };
    let mut notes = mend.and(odd);
    while let Some((fork, place)) = rounds.next(alpha) {
        if spc {
            mend = X::Metrics::permute(mend, fork.parents);
        }
        notes =
            X::Metrics::permute(notes, fork.parents).xor(powers(place).xor(mend).and(fork.second));
    }
    let (order, notes) = (Order::<X>::new(rounds.survivors.origins), X::widen(notes));
    for at in 0..alpha.len() {
        let bits = powers(X::positions(isa).add_32(splat_8(isa, (at * X::POSITIONS) as u8)));
        beta[at] = order.load(&alpha[at]).xor(has_bits(notes, bits)).to_bytes();
    }
    rounds.survivors
}

/// Rate-1 or SPC of any length. β follows each fork, while the next is being sorted.
#[inline(always)]
fn flips_long<X: Layout>(
    spc: bool,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let (isa, beta) = (metrics.isa(), &mut beta[..alpha.len()]);
    let step = splat_8(isa, X::POSITIONS as u8);
    let (mut rounds, mut weakest, odd) = Rounds::<X>::new(spc, size, metrics, alpha);
    let mut positions = X::positions(isa);
    for at in 0..alpha.len() {
        // Other bits than the sign do not matter; changing one keeps a copy from becoming a call.
        let flips = if spc {
            positions.eq_i8(X::widen(weakest)).and(X::widen(odd))
        } else {
            splat_8(isa, 1)
        };
        beta[at] = X::Register::from_bytes(isa, alpha[at]).xor(flips).to_bytes();
        positions = positions.add_32(step);
    }
    while let Some((fork, place)) = rounds.next(alpha) {
        weakest = X::Metrics::permute(weakest, fork.parents);
        let (order, mut positions) = (Order::<X>::new(fork.parents), X::positions(isa));
        for beta in &mut *beta {
            let mut flips = positions.eq_i8(X::widen(place));
            if spc {
                flips = flips.xor(positions.eq_i8(X::widen(weakest)));
            }
            *beta = order.load(beta).xor(flips.and(X::widen(fork.second))).to_bytes();
            positions = positions.add_32(step);
        }
    }
    rounds.survivors
}
