//! Path metrics: the sum of the magnitudes that a path's decisions contradict. Less is better.
//!
//! A slot that holds no path is *vacant*. It has the worst metric there is, and keeps it. All but
//! one slot of a frame start so.
//!
//! An `f32` metric is a float, and ∞ if vacant. An `i8` one is an integer above the fork's
//! [`Shape::SPARE_BITS`]. Its sums saturate, so a path that falls too far behind becomes vacant:
//! by 4095 with 8 slots, 2047 with 16, 1023 with 32, and 65535 with more.

use super::{
    place::Place,
    shape::{BLOCK, Shape},
    slot::{SlotLlr, arranged},
};
use crate::simd::{
    Register, apart,
    plain::{lanes, recast},
    shuffle::{Integers, pattern, splat_8},
};

/// The positions that may pass between two [`rebase`]s. Each costs up to 128, and together they
/// may take half the range of a metric.
pub const fn rebase_interval<X: Shape>() -> usize {
    let positions = (1 << 16 >> X::SPARE_BITS) / 2 / 128;
    if positions < BLOCK { positions } else { BLOCK }
}

/// The least metric that counts as vacant.
pub const fn vacant<L: SlotLlr>(spare_bits: usize) -> usize {
    if L::IS_INTEGER {
        0xFFFF >> spare_bits << spare_bits
    } else {
        f32::INFINITY.to_bits() as usize
    }
}

/// A column of the metrics at the start: 0 in each frame's first slot, and vacant elsewhere.
#[inline(always)]
pub fn initial<X: Shape>(isa: X::Isa, size: usize, column: usize) -> X::Register {
    let path = X::identity(isa, column).and(X::Llr::splat(isa, (size - 1) * X::Llr::SLOT));
    let (zero, vacant) = (splat_8(isa, 0), X::Llr::splat(isa, vacant::<X::Llr>(X::SPARE_BITS)));
    X::Llr::equal(path, zero).select_i8(zero, vacant)
}

/// A slot's metric in the units of the LLRs, and ∞ if it is vacant.
#[inline(always)]
pub fn to_float<X: Shape>(metrics: &[X::Register], slot: usize) -> f32 {
    if !X::Llr::IS_INTEGER {
        return lanes(metrics)[slot];
    }
    let metric: u16 = lanes(metrics)[slot];
    let is_vacant = usize::from(metric) >= vacant::<X::Llr>(X::SPARE_BITS);
    if is_vacant { f32::INFINITY } else { (metric >> X::SPARE_BITS).into() }
}

/// All ones in the vacant slots of `i8` metrics. In `f32` there is no need: ∞ stays ∞.
#[inline(always)]
pub fn vacancies<L: SlotLlr, R: Integers>(metrics: R, spare_bits: usize) -> R {
    let vacant = L::splat(metrics.isa(), vacant::<L>(spare_bits));
    if L::IS_INTEGER { metrics.and(vacant).eq_16(vacant) } else { L::splat(metrics.isa(), 0) }
}

/// A sum of magnitudes in the units of a metric. It must fit.
#[inline(always)]
pub fn cost<X: Shape>(sum: X::Register) -> X::Register {
    if X::Llr::IS_INTEGER { sum.shl_16(X::SPARE_BITS) } else { sum }
}

/// The same for any sum. One that does not fit makes a slot vacant.
#[inline(always)]
pub fn clipped_cost<X: Shape>(sum: X::Register) -> X::Register {
    let most = X::Llr::splat(sum.isa(), 0xFFFF >> X::SPARE_BITS);
    cost::<X>(if X::Llr::IS_INTEGER { sum.min_16(most) } else { sum })
}

/// The least of the slots that each frame has in a register, in all of them.
#[inline(always)]
fn least<X: Shape>(size: usize, mut least: X::Register) -> X::Register {
    // Outside a batch the spare slots are copies, so all slots may take part.
    let bytes = X::Llr::SLOT * if X::IS_BATCH { size } else { X::PATHS };
    macro_rules! fold {
        ($($span:literal),*) => {$(
            if const { X::Llr::SLOT < $span && $span <= X::Llr::SLOT * X::PATHS } && $span <= bytes {
                let other = if const { $span == 4 } {
                    arranged(least, pattern!(|byte| (byte % 16) ^ 2))
                } else {
                    least.swap_halves::<$span>()
                };
                least = X::Llr::min(least, other);
            }
        )*};
    }
    fold!(64, 32);
    if const { X::Llr::IS_INTEGER && !X::IS_BATCH }
        && let Some(least) = recast::<<X::Register as Integers>::Short, _>(&[least])[0].least_16()
    {
        return Integers::repeat(least);
    }
    fold!(16, 8, 4);
    least
}

/// Each frame's best metric, in all of its slots.
#[inline(always)]
fn best<X: Shape>(size: usize, metrics: &[X::Register]) -> X::Register {
    let mut best = metrics[0];
    for &metrics in &metrics[1..] {
        best = X::Llr::min(best, metrics);
    }
    apart!(best.isa(), least::<X>(size, best))
}

/// The bounds of a fork: each frame's best second candidate, and its worst first one. Only if the
/// one is less than the other does the fork change anything.
#[inline(always)]
pub fn contested<X: Shape>(
    size: usize,
    firsts: &[X::Register],
    seconds: &[X::Register],
) -> [X::Register; 2] {
    let (mut worst, isa) = (firsts[0], firsts[0].isa());
    for &firsts in &firsts[1..] {
        worst = X::Llr::max(worst, firsts);
    }
    // The greatest is the least of the complements.
    let ones = splat_8(isa, 0xFF);
    let worst = best::<X>(size, &[worst.xor(ones)]).xor(ones);
    // Vacant slots differ in their spare bits, and none is better than another.
    let significant = X::Llr::splat(isa, vacant::<X::Llr>(X::SPARE_BITS));
    [best::<X>(size, seconds), if X::Llr::IS_INTEGER { worst.and(significant) } else { worst }]
}

/// Makes them relative to each frame's best, so that it never saturates, and floats stay precise.
#[inline(always)]
pub fn rebase<X: Shape>(size: usize, metrics: &mut [X::Register]) {
    rebase_above::<X>(size, metrics, X::SPARE_BITS);
}

#[inline(always)]
fn rebase_above<X: Shape>(size: usize, metrics: &mut [X::Register], spare_bits: usize) {
    let best = best::<X>(size, metrics);
    for metrics in metrics {
        *metrics = if X::Llr::IS_INTEGER {
            metrics.sub_16(best).or(vacancies::<X::Llr, _>(*metrics, spare_bits))
        } else {
            metrics.sub_f32(best)
        };
    }
}

/// Adds the `sums` of the magnitudes that each path contradicts in a leaf of `len` values.
#[inline(always)]
pub fn charge<X: Shape, P: Place>(
    size: usize,
    metrics: &mut [X::Register],
    sums: &[X::Register],
    len: usize,
) {
    const { assert!(!X::UNROLLS || rebase_interval::<X>() >= 8) };
    if const { P::LEN > 0 } || len <= rebase_interval::<X>() {
        for (metrics, &sums) in metrics.iter_mut().zip(sums) {
            *metrics = X::Llr::charged(*metrics, cost::<X>(sums));
        }
        return;
    }
    // Even the best path may pay more than a metric holds, so the spare bits lend their room.
    for (metrics, &sums) in metrics.iter_mut().zip(sums) {
        let whole = if X::Llr::IS_INTEGER { metrics.shr_16(X::SPARE_BITS) } else { *metrics };
        *metrics = X::Llr::charged(whole.or(vacancies::<X::Llr, _>(*metrics, X::SPARE_BITS)), sums);
    }
    rebase_above::<X>(size, metrics, 0);
    for metrics in metrics {
        *metrics = clipped_cost::<X>(*metrics);
    }
}
