//! The leaves, for eight paths. Each keeps the best pairs of a path and one of its codewords.
//!
//! With `SHORT`, a leaf has at most 8 values, and its caller rebases the metrics.

use super::{
    layout::{Bytes, Layout, LeafLayout, Order, Row, position},
    metrics::{Metrics, has_bits},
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
pub struct Survivors<R> {
    pub metrics: R,
    pub origins: R,
}

/// One row from the parts of a register, by an `operation` on registers of any width.
macro_rules! fold {
    ($parts:expr, $operation:path) => {{
        let [even, odd] = $parts;
        let (first, last) = X::rows(if X::Lane::PARTS == 2 { $operation(even, odd) } else { even });
        if X::POSITIONS > 2 { $operation(first, last) } else { first }
    }};
}

#[inline(always)]
pub fn leaf<X: LeafLayout, const SHORT: bool>(
    kind: Kind,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    match kind {
        Kind::Frozen => frozen::<X, SHORT>(metrics, alpha, beta),
        Kind::Repetition => repetition::<X, SHORT>(size, metrics, alpha, beta),
        Kind::Spc => flips::<X, SHORT, true>(size, metrics, alpha, beta),
        _ => flips::<X, SHORT, false>(size, metrics, alpha, beta),
    }
}

#[inline(always)]
fn column<X: Layout>(isa: X::Isa, registers: &[Bytes<X>]) -> Column<'_, X::Register> {
    Column { isa, registers, stride: 1 }
}

#[inline(always)]
fn costs<X: LeafLayout>(isa: X::Isa, alpha: &[Bytes<X>], bit: bool) -> Row<X> {
    fold!(column::<X>(isa, alpha).costs::<X::Lane>(bit), X::Lane::add_sums)
}

/// Rate-0: every path pays for its negative values.
#[inline(always)]
pub fn frozen<X: LeafLayout, const SHORT: bool>(
    mut metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    if SHORT {
        metrics = X::Metrics::charge_short(metrics, costs::<X>(isa, alpha, false));
    } else {
        for alpha in alpha.chunks(X::Lane::LONGEST_LEAF / X::POSITIONS) {
            metrics = X::Metrics::charge(metrics, [costs::<X>(isa, alpha, false); 2])[0];
        }
    }
    beta.fill(X::Register::splat(isa, 0).to_bytes());
    Survivors { metrics, origins: X::Metrics::identity(isa) }
}

/// Repetition: one fork, between all zeros and all ones.
#[inline(always)]
pub fn repetition<X: LeafLayout, const SHORT: bool>(
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    let (zeros, ones) = (costs::<X>(isa, alpha, false), costs::<X>(isa, alpha, true));
    let candidates = if SHORT {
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
fn weakest<X: LeafLayout>(alpha: &[Bytes<X>], floor: Row<X>) -> Row<X> {
    let (isa, len) = (floor.isa(), alpha.len() * X::POSITIONS);
    let even = constant(isa, pattern!(|byte| position::<X::Lane>(byte) * (1 - byte % 2)));
    let positions = [even, X::Lane::add_keys(even, X::Lane::splat_key(isa, 1))];
    let floors = [X::widen(floor); 2];
    let excess = column::<X>(isa, alpha).weakest::<X::Lane>(len, positions, X::POSITIONS, floors);
    X::Lane::add_keys(fold!(excess, X::Lane::least_key), floor)
}

#[inline(always)]
fn next_weakest<X: LeafLayout>(alpha: &[Bytes<X>], key: Row<X>) -> Row<X> {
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
    constant::<R>(exponents.isa(), pattern!(|byte| 1 << (byte % 8))).shuffle(exponents)
}

/// The most bits that a path flips in a leaf: one in each fork, and one for the parity.
const MAX_FLIPS: usize = 8;

/// Rate-1 and SPC: forks on each path's weakest bits in turn, until no flip beats the worst
/// survivor. In SPC the weakest of all is kept to mend the parity.
///
/// Each path notes its flips in a byte: by position in a short leaf, and by round in a long one.
#[inline(always)]
pub fn flips<X: LeafLayout, const SHORT: bool, const SPC: bool>(
    size: usize,
    mut metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let (isa, len) = (metrics.isa(), alpha.len() * X::POSITIONS);
    let zero = Row::<X>::splat(isa, 0);
    if !SHORT {
        metrics = X::Metrics::rebase(metrics);
    }
    let mut key = weakest::<X>(alpha, zero);
    let (mut origins, mut places, mut round) = (X::Metrics::identity(isa), [zero; MAX_FLIPS], 0);
    // What flipping the weakest bit as well would cost, or save, and its note.
    let (mut mending, mut mend, mut flipped) = (zero, zero, zero);
    if SPC {
        let odd = fold!(column::<X>(isa, alpha).parity::<X::Lane>(), Register::xor);
        let (odd, cost) = (X::Metrics::negative(odd), X::Metrics::cost(key, len));
        metrics = X::Metrics::add(metrics, cost.and(odd));
        mending = X::Metrics::negate_where(cost, odd);
        places[0] = place::<X>(key, len);
        mend = if SHORT { powers(places[0]) } else { splat_8(isa, 1) };
        flipped = mend.and(odd);
        (key, round) = (next_weakest::<X>(alpha, key), 1);
    }
    let rounds = len.min(size - 1 + usize::from(SPC)).min(MAX_FLIPS);
    let mut cost = X::Metrics::cost(key, len);
    while round < rounds {
        let extra = if SPC { X::Metrics::add_signed(cost, mending) } else { cost };
        if !X::Metrics::is_worth(metrics, extra) {
            break;
        }
        let fork = X::Metrics::fork(size, metrics, extra);
        let note = if SHORT {
            X::Metrics::permute(powers(place::<X>(key, len)).xor(mend), origins)
        } else {
            places[round] = place::<X>(key, len);
            splat_8::<Row<X>>(isa, 1 << round).xor(mend)
        };
        let note = if SHORT { X::Metrics::permute(note, fork.parents) } else { note };
        flipped = X::Metrics::permute(flipped, fork.parents).xor(note.and(fork.second));
        mending = X::Metrics::negate_where(X::Metrics::permute(mending, fork.parents), fork.second);
        // Two shuffles, of which the first does not wait for the fork.
        key = next_weakest::<X>(alpha, key);
        cost = X::Metrics::permute(X::Metrics::cost(key, len), origins);
        cost = X::Metrics::permute(cost, fork.parents);
        (metrics, origins) = (fork.metrics, X::Metrics::permute(origins, fork.parents));
        round += 1;
    }
    if SHORT {
        decide_short::<X>(origins, flipped, alpha, beta);
    } else {
        decide_long::<X>(origins, flipped, &places[..round], alpha, beta);
    }
    Survivors { metrics, origins }
}

#[inline(always)]
fn decide_short<X: LeafLayout>(
    origins: Row<X>,
    flipped: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) {
    let (isa, order, flipped) = (origins.isa(), Order::<X>::new(origins), X::widen(flipped));
    for at in 0..alpha.len() {
        let bits = powers(X::positions(isa).add_32(splat_8(isa, (at * X::POSITIONS) as u8)));
        beta[at] = order.load(&alpha[at]).xor(has_bits(flipped, bits)).to_bytes();
    }
}

#[inline(always)]
fn decide_long<X: LeafLayout>(
    origins: Row<X>,
    flipped: Row<X>,
    places: &[Row<X>],
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) {
    let (isa, order, beta) = (origins.isa(), Order::<X>::new(origins), &mut beta[..alpha.len()]);
    for at in 0..alpha.len() {
        beta[at] = order.load(&alpha[at]).to_bytes();
    }
    for (round, &place) in places.iter().enumerate() {
        let chosen = X::widen(has_bits(flipped, splat_8(isa, 1 << round)));
        let place = X::widen(X::Metrics::permute(place, origins));
        let mut positions = X::positions(isa);
        for beta in &mut *beta {
            let flips = positions.eq_i8(place).and(chosen);
            *beta = X::Register::from_bytes(isa, *beta).xor(flips).to_bytes();
            positions = positions.add_32(splat_8(isa, X::POSITIONS as u8));
        }
    }
}
