//! The better half of 16 or 64 keys, by a sorting network.
//!
//! The keys stay in two registers, and each step compares one with the other, so a step is a
//! shuffle and then a `min` beside a `max`.

use crate::simd::{
    Register,
    double::Double,
    shuffle::{Integers, Medium, Short, Shuffle, constant, pattern},
};

/// Eight keys.
pub trait Sortable: Copy {
    /// The lesser and the greater of each lane.
    fn order(self, other: Self) -> (Self, Self);
    /// Lanes taken from `self` and `other` in turn.
    fn interleave(self, other: Self) -> (Self, Self);
    /// Each lane from the one that its hexadecimal digit names, the first lane's on the left.
    fn arrange<const LANES: u32>(self) -> Self;
}

/// Keys of 16 bits: eight in each 16 bytes.
#[derive(Clone, Copy)]
pub struct Keys16<S>(pub S);

const fn digit(digits: u32, place: usize) -> usize {
    (digits >> (28 - 4 * (place % 8)) & 7) as usize
}

impl<S: Integers> Sortable for Keys16<S> {
    #[inline(always)]
    fn order(self, other: Self) -> (Self, Self) {
        (Self(self.0.min_16(other.0)), Self(self.0.max_16(other.0)))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (lo, hi) = self.0.zip::<2>(other.0);
        (Self(lo), Self(hi))
    }

    #[inline(always)]
    fn arrange<const LANES: u32>(self) -> Self {
        let indices = pattern!(|byte| 2 * digit(LANES, byte / 2) + byte % 2);
        Self(self.0.shuffle(constant(self.0.isa(), indices)))
    }
}

/// Keys of 32 bits. Two short registers are quicker than one that is shuffled across its halves.
impl<S: Short> Sortable for Double<S> {
    #[inline(always)]
    fn order(self, other: Self) -> (Self, Self) {
        (self.min_32(other), self.max_32(other))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        let (lo, hi) = (self.0.zip::<4>(other.0), self.1.zip::<4>(other.1));
        (Self(lo.0, lo.1), Self(hi.0, hi.1))
    }

    #[inline(always)]
    fn arrange<const LANES: u32>(self) -> Self {
        if LANES == 0x4567_0123 {
            return Self(self.1, self.0);
        }
        let indices = pattern!(|byte| if byte % 4 == 0 { digit(LANES, byte / 4) } else { 0 });
        self.permute_32(constant(self.isa(), indices))
    }
}

/// The best keys of pairs `lesser` ≤ `greater`, in no order.
///
/// Each merge is a bitonic one. A list of fewer than 8 leaves early, and its lanes, 8 / `size`
/// apart, mix only among themselves.
#[inline(always)]
pub fn best_of_16<K: Sortable>(size: usize, lesser: K, greater: K) -> K {
    let twos = merge_twos(lesser, greater);
    let (lo, hi) = merge_fours(twos.0, twos.1);
    if size < 8 {
        core::hint::cold_path();
        return if size == 4 {
            lo
        } else if size == 2 {
            twos.0
        } else {
            lesser
        };
    }
    let (lo, hi) = sort_eights(lo, hi);
    lo.order(hi.arrange::<0x7654_3210>()).0
}

/// The same for 32 pairs. A list of 16 leaves early, and each half of the lanes keeps to itself.
#[inline(always)]
pub fn best_of_64<M: Medium>(size: usize, lesser: Double<M>, greater: Double<M>) -> Double<M> {
    let (lo, hi) = merge_twos(Keys16(lesser), Keys16(greater));
    let (lo, hi) = merge_fours(lo, hi);
    let (lo, hi) = sort_eights(lo, hi);
    let (lo, hi) = lo.arrange::<0x0716_2534>().order(hi.arrange::<0x7061_5243>());
    // In each 16 bytes, a key's rank is now twice its lane, plus one in `hi`.
    let (lo, hi) = three_steps(lo, hi);

    let indices = pattern!(|byte| (byte % 16) ^ if byte & 16 == 0 { 0_usize } else { 14 });
    let second_reversed = constant(lesser.isa(), indices);
    let hi = hi.0.shuffle(second_reversed);
    let (lo, hi) =
        Keys16(lo.0.shuffle(second_reversed)).order(Keys16(Double(swap(hi.0), swap(hi.1))));
    if size == 16 {
        return lo.0;
    }
    let (Keys16(lo), Keys16(hi)) = three_steps(lo, hi);
    let (first, second) = (order_ends(lo.0, hi.0), order_ends(lo.1, hi.1));
    let reversed = Keys16(Double(swap(second.1), swap(first.1))).arrange::<0x7654_3210>();
    Double(first.0, second.0).min_16(reversed.0)
}

/// The first step of merging two sorted runs of 2: the lesser two keys of the four, and the others.
#[inline(always)]
fn merge_twos<K: Sortable>(lesser: K, greater: K) -> (K, K) {
    lesser.order(greater.arrange::<0x4567_0123>())
}

/// Finishes that merge, and takes the first step of the next.
#[inline(always)]
fn merge_fours<K: Sortable>(lo: K, hi: K) -> (K, K) {
    let (lo, hi) = step(lo, hi);
    lo.arrange::<0x0257_1346>().order(hi.arrange::<0x5702_4613>())
}

/// Finishes that one, which leaves a sorted run of 8 in each half of the lanes.
#[inline(always)]
fn sort_eights<K: Sortable>(lo: K, hi: K) -> (K, K) {
    let (lo, hi) = step(lo, hi);
    step(lo, hi)
}

#[inline(always)]
fn three_steps<K: Sortable>(lo: K, hi: K) -> (K, K) {
    let (lo, hi) = sort_eights(lo, hi);
    step(lo, hi)
}

#[inline(always)]
fn swap<M: Medium>(keys: M) -> M {
    let (first, last) = keys.ends();
    M::from_ends(last, first)
}

/// Compares the keys that are 16 bytes apart.
#[inline(always)]
fn order_ends<M: Medium>(a: M, b: M) -> (M, M) {
    let (a, b) = (a.ends(), b.ends());
    let (firsts, lasts) = (M::from_ends(a.0, b.0), M::from_ends(a.1, b.1));
    (firsts.min_16(lasts), firsts.max_16(lasts))
}

/// Compares the lanes that are four apart.
#[inline(always)]
fn step<K: Sortable>(a: K, b: K) -> (K, K) {
    let (first, last) = a.interleave(b);
    first.order(last)
}
