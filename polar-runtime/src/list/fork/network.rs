//! The fork of a row that is one register: a bitonic sorting network.
//!
//! Each candidate becomes a sort key: its metric, with its slot's offset in the low bits, and in the
//! lowest whether it is the second. So no two paths tie, and a key tells where it came from. A vacant
//! key may be all ones, and then names the last slot, in a batch perhaps another frame's. What it
//! takes from there is never used, since a vacant slot stays vacant.
//!
//! The keys stay in two registers, `lo` and `hi`, and every step compares one with the other: a
//! `min` beside a `max`. A *run* of k slots is 2k sorted keys, in the order lo₀, hi₀, lo₁, hi₁, ….
//! Each path's two candidates are a run of one slot, and runs merge in pairs until one spans the frame.

use crate::{
    list::{
        metrics::contested,
        shape::{Fork, Shape},
        slot::{SlotLlr, arranged, has_bits, repeat_byte},
    },
    simd::{
        Register, inlined,
        shuffle::{Integers, constant, pattern, splat_8},
    },
};

/// [`Shape::fork`]. It gives `false` if it skips the fork.
#[inline(always)]
pub fn fork<X: Shape>(size: usize, rows: Fork<X::Register>, may_skip: bool) -> bool {
    let Fork { metrics, seconds, is_second: mask, parents: origins } = rows;
    let (first, second) = (metrics[0], seconds[0]);
    let isa = first.isa();
    let mut is_settled = splat_8::<X::Register>(isa, 0);
    if may_skip {
        let [best_second, worst_first] =
            inlined!(isa, |size, first, second| contested::<X>(size, &[first], &[second]));
        is_settled = X::Llr::equal(X::Llr::max(best_second, worst_first), best_second);
        if is_settled.signs_i8() == u64::MAX >> (64 - X::Register::BYTES) {
            return false;
        }
    }

    let number_bits = X::PATHS * X::Llr::SLOT - 1;
    let metric_bits = X::Llr::splat::<X::Register>(isa, !number_bits);
    let offsets = X::identity(isa, 0).and(X::Llr::splat(isa, number_bits));
    // An `i8` metric has those bits to spare. A float gives up its last ones, but only in its key.
    let (lo, hi) = if X::Llr::IS_INTEGER {
        (first, second)
    } else {
        (first.and(metric_bits), second.and(metric_bits))
    };
    let (lo, hi) = (lo.or(offsets), hi.or(offsets.or(X::Llr::splat(isa, 1))));
    let mut keys = inlined!(isa, |size, lo, hi| best_half::<X>(size, lo, hi));
    if X::IS_BATCH && may_skip {
        keys = is_settled.select_i8(lo, keys);
    }

    let numbers = repeat_byte::<X::Llr, _>(keys, 0);
    let offsets = numbers.and(splat_8(isa, (number_bits + 1 - X::Llr::SLOT) as u8));
    let parents = offsets.or(constant(isa, pattern!(|byte| byte % X::Llr::SLOT)));
    let is_second = has_bits(numbers, splat_8(isa, 1));
    metrics[0] = if X::Llr::IS_INTEGER {
        keys.and(metric_bits)
    } else {
        is_second.select_f32(X::gather(&[second], &parents), X::gather(&[first], &parents))
    };
    mask[0] = is_second;
    origins[0] = parents;
    true
}

/// The lesser half of each frame's keys, in no order, from pairs `lo` < `hi`.
#[inline(always)]
fn best_half<X: Shape>(size: usize, mut lo: X::Register, mut hi: X::Register) -> X::Register {
    if is_short_list::<X>(X::Llr::SLOT, size) {
        return lo;
    }
    // Each step makes runs of so many bytes. The last needs only their lesser half.
    macro_rules! steps {
        ($($span:literal),*) => {$(
            if const { X::Llr::SLOT < $span && $span <= X::Llr::SLOT * X::PATHS } {
                if const { $span == X::Llr::SLOT * X::PATHS } || is_short_list::<X>($span, size) {
                    let mirror = pattern!(|byte| (byte ^ ($span - X::Llr::SLOT)) % 16);
                    return X::Llr::min(lo, far_halves_swapped::<_, $span>(arranged(hi, mirror)));
                }
                (lo, hi) = merge::<X, $span>(lo, hi);
            }
        )*};
    }
    steps!(4, 8, 16, 32, 64);
    // No row is longer, so one of the steps has returned.
    X::Llr::min(lo, hi)
}

/// Whether a list of `size` takes just so many `bytes`, where it could have more.
#[inline(always)]
fn is_short_list<X: Shape>(bytes: usize, size: usize) -> bool {
    let is_short = X::PATHS == 8 && size == bytes / X::Llr::SLOT;
    if is_short {
        // This keeps the steps of a full list in one straight line.
        core::hint::cold_path();
    }
    is_short
}

/// Merges neighbouring runs into runs of `SPAN` bytes.
///
/// Comparing one run with the other reversed parts the lesser half of their keys from the greater.
/// Each half is then sorted by comparing keys that are half of it apart, then a quarter, and so on.
/// A zip brings the keys that are half of 16 bytes apart into the same slot of `lo` and `hi`, and
/// makes the next such pairs half of 16 bytes apart in turn.
#[inline(always)]
fn merge<X: Shape, const SPAN: usize>(
    lo: X::Register,
    hi: X::Register,
) -> (X::Register, X::Register) {
    let lo = if const { SPAN <= 16 } {
        arranged(lo, pattern!(|byte| before_zips::<X>(SPAN, byte)))
    } else {
        lo
    };
    let hi =
        arranged(hi, pattern!(|byte| (before_zips::<X>(SPAN, byte) ^ (SPAN - X::Llr::SLOT)) % 16));
    let (mut lo, mut hi) = order::<X>(lo, far_halves_swapped::<_, SPAN>(hi));
    for _ in 0..(SPAN.min(16) / X::Llr::SLOT).ilog2() {
        let (first, last) = lo.zip(hi, X::Llr::SLOT);
        (lo, hi) = order::<X>(first, last);
    }
    if const { SPAN > 16 } {
        // The last pairs are 16 bytes apart, which is too far for a zip.
        let upper = constant::<X::Register>(
            lo.isa(),
            pattern!(|byte| if byte & 16 == 0 { 0_u8 } else { 0xFF }),
        );
        let lower = upper.xor(splat_8(lo.isa(), 0xFF));
        let (own, others) = (lo.and(lower).or(hi.and(upper)), hi.and(lower).or(lo.and(upper)));
        (lo, hi) = order::<X>(own, others.swap_halves::<32>());
    }
    (lo, hi)
}

/// The byte that must go to `byte` for the zips of a merge into runs of `span` bytes.
///
/// From its top bit, a slot's number within 16 bytes says: which merge, which of its two runs, and
/// where in that run. The zips take them in the opposite order, and leave the merged run in place.
const fn before_zips<X: Shape>(span: usize, byte: usize) -> usize {
    let (slot, within) = (byte % 16 / X::Llr::SLOT, byte % X::Llr::SLOT);
    if span > 16 || span <= X::Llr::SLOT {
        return byte % 16;
    }
    let (merges, run_slots) = (16 / span, span / 2 / X::Llr::SLOT);
    let (place, run, merge) = (slot / merges / 2, slot / merges % 2, slot % merges);
    ((2 * merge + run) * run_slots + place) * X::Llr::SLOT + within
}

#[inline(always)]
fn order<X: Shape>(a: X::Register, b: X::Register) -> (X::Register, X::Register) {
    (X::Llr::min(a, b), X::Llr::max(a, b))
}

/// What reversing `SPAN` bytes takes beyond a shuffle within each 16.
#[inline(always)]
fn far_halves_swapped<R: Integers, const SPAN: usize>(keys: R) -> R {
    let keys = if const { SPAN >= 32 } { keys.swap_halves::<32>() } else { keys };
    if const { SPAN >= 64 } { keys.swap_halves::<64>() } else { keys }
}
