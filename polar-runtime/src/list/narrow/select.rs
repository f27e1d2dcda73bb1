//! The best 8 of 16 keys, by a sorting network.
//!
//! The keys stay in two registers, and each step compares one with the other, so a step is a
//! shuffle and then a `min` beside a `max`.

use crate::simd::{
    Register,
    double::Double,
    shuffle::{Integers, Medium, Short, constant, pattern},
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

/// Keys of 16 bits.
#[derive(Clone, Copy)]
pub struct Keys16<S>(pub S);

const fn digit(digits: u32, place: usize) -> usize {
    (digits >> (28 - 4 * (place % 8)) & 7) as usize
}

impl<S: Short> Sortable for Keys16<S> {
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
pub fn best<K: Sortable>(size: usize, lesser: K, greater: K) -> K {
    // Four sorted runs of four.
    let (lo, hi) = lesser.order(greater.arrange::<0x4567_0123>());
    if size < 4 {
        return if size == 2 { lo } else { lesser };
    }
    let (lo, hi) = step(lo, hi);
    // Two of eight.
    let (lo, hi) = lo.arrange::<0x0257_1346>().order(hi.arrange::<0x5702_4613>());
    if size == 4 {
        return lo;
    }
    let (lo, hi) = step(lo, hi);
    let (lo, hi) = step(lo, hi);
    lo.order(hi.arrange::<0x7654_3210>()).0
}

/// Compares the lanes that are four apart.
#[inline(always)]
fn step<K: Sortable>(a: K, b: K) -> (K, K) {
    let (first, last) = a.interleave(b);
    first.order(last)
}
