//! The reliability partial order, which holds for every channel.
//!
//! A position gets more reliable when a 0 of its index becomes 1, or when a 1 moves up into a 0
//! next to it. A designed code rarely freezes the better of two such positions and uses the worse.

use alloc::{format, string::String};

use crate::Code;

/// How many steps of the partial order lead from an information position to a frozen one.
pub(super) struct Violations {
    setting: u32,
    moving_up: u32,
    /// What `moving_up` would be after bit reversal, which leaves `setting` as it is.
    moving_down: u32,
}

impl Violations {
    pub fn of(code: &Code) -> Self {
        let words = code.information_words();
        let bits = code.n().ilog2();
        let (mut setting, mut moving_up, mut moving_down) = (0, 0, 0);
        for bit in 0..bits {
            for (at, &low) in words.iter().enumerate() {
                // Both steps lead from position i, in `low`, to i + 2^bit, in `high`.
                let high = window(words, 64 * at + (1 << bit));
                setting += (low & !high & !with_bit(bit, at)).count_ones();
                if bit + 1 < bits {
                    let movable = with_bit(bit, at) & !with_bit(bit + 1, at);
                    moving_up += (low & !high & movable).count_ones();
                    moving_down += (!low & high & movable).count_ones();
                }
            }
        }
        Self { setting, moving_up, moving_down }
    }

    pub fn total(&self) -> u32 {
        self.setting + self.moving_up
    }

    pub fn total_if_reversed(&self) -> u32 {
        self.setting + self.moving_down
    }

    /// The violations in the bit order that has fewer.
    pub fn fewest(&self) -> u32 {
        self.setting + self.moving_up.min(self.moving_down)
    }

    pub fn suggest_bit_reversal(&self) -> bool {
        let &Self { setting, moving_up, moving_down } = self;
        // Some short codes of the 5G sequence break half as many moves as their reversal does.
        let is_short_design = setting == 0 && moving_up > 0 && 2 * moving_down <= moving_up;
        is_short_design || far_fewer(setting + moving_down, setting + moving_up)
    }
}

/// Whether a set obeys the order where its rival breaks it. Codes found by simulation or by an
/// approximation break it in a few places, so a small share is let pass.
pub(super) fn far_fewer(violations: u32, rival: u32) -> bool {
    violations < rival.div_ceil(4)
}

/// The number of steps at length `n`: N/2 for each bit, and N/4 for each two neighbouring bits.
fn steps(n: usize) -> usize {
    let bits = n.ilog2() as usize;
    bits * n / 2 + (bits - 1) * n / 4
}

/// Whether the set breaks over a third of the steps that a random one of its size would.
pub(super) fn is_like_chance(violations: u32, code: &Code) -> bool {
    let rate = code.k() as f64 / code.n() as f64;
    3.0 * f64::from(violations) > steps(code.n()) as f64 * rate * (1.0 - rate)
}

impl Code {
    /// The slip that the frozen set seems to come from, if it breaks the reliability partial order
    /// and would obey it inverted, bit-reversed or counted from 1. Any set is a valid code, but
    /// such a one loses most frames. A code of under 16 bits is too short to tell.
    #[must_use]
    pub fn frozen_set_warning(&self) -> Option<&'static str> {
        let (n, own) = (self.n(), Violations::of(self));
        if n < 16 || self.length() < n || own.total() == 0 {
            return None;
        }
        let is_better = |other: Result<Self, _>| {
            other.is_ok_and(|other| far_fewer(Violations::of(&other).fewest(), own.fewest()))
        };
        if is_better(Self::from_frozen(n, self.information())) {
            Some(
                "the frozen set looks inverted: these seem to be the information positions; give the others",
            )
        } else if !self.is_frozen(0)
            && is_better(Self::from_frozen(n, self.frozen().map(|index| index - 1)))
        {
            Some("the frozen positions look counted from 1; subtract 1 from each")
        } else {
            own.suggest_bit_reversal().then_some(
                "the frozen positions look bit-reversed; reverse the bits of each index, \
                 and for words in that order choose the bit-reversed codeword order",
            )
        }
    }

    /// In a few words, how far the frozen set is from the reliability partial order, unless it
    /// obeys it. The order does not hold for a shortened code.
    #[doc(hidden)]
    #[must_use]
    pub fn distance_from_order(&self) -> Option<String> {
        let violations = Violations::of(self);
        let (broken, if_reversed) = (violations.total(), violations.total_if_reversed());
        (broken > 0 && self.length() == self.n()).then(|| {
            let steps = steps(self.n());
            format!(
                "breaks {broken} of the reliability partial order's {steps} steps, \
                 and {if_reversed} if bit-reversed"
            )
        })
    }
}

/// The 64 bits from position `start` on.
fn window(words: &[u64], start: usize) -> u64 {
    let word = |at| u128::from(words.get(at).copied().unwrap_or(0));
    ((word(start / 64 + 1) << 64 | word(start / 64)) >> (start % 64)) as u64
}

/// The positions in word `at` whose index has `bit` set.
fn with_bit(bit: u32, at: usize) -> u64 {
    match bit.checked_sub(6) {
        None => !(u64::MAX / ((1 << (1 << bit)) + 1)),
        Some(bit) if at >> bit & 1 == 1 => u64::MAX,
        Some(_) => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count_plainly(n: usize, is_frozen: impl Fn(usize) -> bool) -> u32 {
        let mut count = 0;
        for worse in (0..n).filter(|&index| !is_frozen(index)) {
            for bit in (0..n.ilog2()).map(|bit| 1 << bit) {
                let is_step = worse & bit == 0 || (2 * bit < n && worse & (2 * bit) == 0);
                count += u32::from(is_step && is_frozen(worse + bit));
            }
        }
        count
    }

    #[test]
    fn counts_as_the_definition_does() {
        for bits in 1..=10 {
            for seed in 1..20 {
                let n = 1_usize << bits;
                let frozen = (0..n - 1).filter(|index| (index + seed).pow(2) * seed % 23 < 9);
                let code = Code::from_frozen(n, frozen.map(|index| (index + seed) % n)).unwrap();
                let reversed = |index: usize| index.reverse_bits() >> (usize::BITS - bits);
                let Violations { setting, moving_up, moving_down } = Violations::of(&code);
                assert_eq!(setting + moving_up, count_plainly(n, |i| code.is_frozen(i)));
                assert_eq!(
                    setting + moving_down,
                    count_plainly(n, |i| code.is_frozen(reversed(i)))
                );
            }
        }
    }
}
