//! The fork of a row that is one register: a bitonic sorting network.
//!
//! Each candidate becomes a key: its metric, with its slot's offset in the low bits, and in the
//! lowest whether it is the second. So no two keys tie, and a key tells where it came from.
//!
//! The keys stay in two registers, `lo` and `hi`, and every step compares one with the other: a
//! `min` beside a `max`. A *run* is a sorted sequence that has the same slots in both. Each path's
//! two candidates are a run of one slot, and runs merge in pairs until one spans the frame.

use crate::{
    list::{
        metrics::contested,
        shape::{Fork, Shape},
        slot::{SlotLlr, has_bits, repeat_byte},
    },
    simd::{
        Register, inlined,
        shuffle::{Integers, Short, constant, pattern, splat_8},
    },
};

/// [`Shape::fork`].
#[inline(always)]
pub fn fork<X: Shape>(size: usize, rows: Fork<X::Register>, may_pass: bool) -> Option<X::Register> {
    let Fork { metrics, seconds, is_second: mask } = rows;
    let (first, second) = (metrics[0], seconds[0]);
    let isa = first.isa();
    let mut passes = splat_8::<X::Register>(isa, 0);
    if may_pass {
        let [best_second, worst_first] = contested::<X>(size, &[first], &[second]);
        passes = X::Llr::equal(X::Llr::max(best_second, worst_first), best_second);
        if passes.signs_i8() == u64::MAX >> (64 - X::Register::BYTES) {
            return None;
        }
    }

    let number_bits = X::PATHS * X::Llr::SLOT - 1;
    let metric_bits = X::Llr::splat::<X::Register>(isa, !number_bits);
    let offsets = X::identity(isa, 0).and(X::Llr::splat(isa, number_bits));
    // An `i8` metric has those bits to spare. A float gives up its last ones, but only in its key.
    let (lo, hi) = if X::Llr::CLIPS {
        (first, second)
    } else {
        (first.and(metric_bits), second.and(metric_bits))
    };
    let (lo, hi) = (lo.or(offsets), hi.or(offsets.or(X::Llr::splat(isa, 1))));
    let mut keys = inlined!(isa, |size, lo, hi| best_half::<X>(size, lo, hi));
    if X::IS_BATCH && may_pass {
        keys = passes.select_i8(lo, keys);
    }

    let numbers = repeat_byte::<X::Llr, _>(keys, 0);
    let offsets = numbers.and(splat_8(isa, (number_bits + 1 - X::Llr::SLOT) as u8));
    let parents = offsets.or(constant(isa, pattern!(|byte| byte % X::Llr::SLOT)));
    let is_second = has_bits(numbers, splat_8(isa, 1));
    metrics[0] = if X::Llr::CLIPS {
        keys.and(metric_bits)
    } else {
        is_second.select_f32(X::gather(&[second], &parents), X::gather(&[first], &parents))
    };
    mask[0] = is_second;
    Some(parents)
}

/// The lesser half of each frame's keys, in no order, from pairs `lo` < `hi`.
///
/// A merge first compares each run with its neighbour reversed. That parts the lesser half from
/// the greater, and is all that the last merge has to do. The others go on to sort both halves.
#[inline(always)]
fn best_half<X: Shape>(size: usize, mut lo: X::Register, mut hi: X::Register) -> X::Register {
    // `SPAN: spans` merges into runs of `SPAN` bytes, and sorts them within each of the `spans`.
    macro_rules! merge {
        ($($span:literal: $($within:literal)*;)*) => {$(
            if const { X::Llr::SLOT < $span && $span <= X::Llr::SLOT * X::PATHS } {
                (lo, hi) = order::<X>(lo, reversed::<X, $span>(hi));
                if const { $span == X::Llr::SLOT * X::PATHS } || is_short_list::<X>($span, size) {
                    return lo;
                }
                $(if const { X::Llr::SLOT < $within } {
                    (lo, hi) = order_halves::<X, $within>(lo, hi);
                })*
            }
        )*};
    }
    if !is_short_list::<X>(X::Llr::SLOT, size) {
        merge! {
            4: 4;
            8: 4 8;
            16: 4 8 16;
            32: 4 8 16 32;
            64: ;
        }
        let _ = hi;
    }
    lo
}

/// Whether a list of `size` takes just so many `bytes`, where that is less than it could have.
#[inline(always)]
fn is_short_list<X: Shape>(bytes: usize, size: usize) -> bool {
    let is_short = X::PATHS == 8 && size == bytes / X::Llr::SLOT;
    if is_short {
        core::hint::cold_path();
    }
    is_short
}

#[inline(always)]
fn order<X: Shape>(a: X::Register, b: X::Register) -> (X::Register, X::Register) {
    (X::Llr::min(a, b), X::Llr::max(a, b))
}

/// Compares the halves of every `SPAN` bytes of `lo`, and likewise of `hi`. The results of `lo`
/// go to the lower halves, and those of `hi` to the upper.
#[inline(always)]
fn order_halves<X: Shape, const SPAN: usize>(
    lo: X::Register,
    hi: X::Register,
) -> (X::Register, X::Register) {
    let upper =
        constant(lo.isa(), pattern!(|byte| if byte & (SPAN / 2) == 0 { 0_u8 } else { 0xFF }));
    let lower = splat_8::<X::Register>(lo.isa(), 0xFF).xor(upper);
    // With constant masks, LLVM makes one blend of each line.
    let own = lo.and(lower).or(hi.and(upper));
    let others = hi.and(lower).or(lo.and(upper));
    order::<X>(own, swapped::<X, SPAN>(others))
}

/// The halves of every `SPAN` bytes exchanged.
#[inline(always)]
fn swapped<X: Shape, const SPAN: usize>(keys: X::Register) -> X::Register {
    if const { SPAN == 4 } { reversed::<X, 4>(keys) } else { keys.swap_halves::<SPAN>() }
}

/// The slots of every `SPAN` bytes in reverse.
#[inline(always)]
fn reversed<X: Shape, const SPAN: usize>(mut keys: X::Register) -> X::Register {
    let has_shuffle = <X::Register as Integers>::Short::SHUFFLES;
    if has_shuffle {
        let indices = pattern!(|byte| (byte ^ (SPAN - X::Llr::SLOT)) % 16);
        keys = keys.shuffle_once(constant(keys.isa(), indices));
    }
    macro_rules! swap {
        ($($span:literal),*) => {$(
            if const { X::Llr::SLOT < $span && $span <= SPAN } && ($span > 16 || !has_shuffle) {
                keys = keys.swap_halves::<$span>();
            }
        )*};
    }
    swap!(4, 8, 16, 32, 64);
    keys
}
