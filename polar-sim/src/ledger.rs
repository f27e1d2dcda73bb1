//! Hands out frames, and counts them in order however they come back.

use crate::Tally;
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

/// A point ends at the first of these. They include what was counted before a resume.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub errors: u64,
    pub frames: u64,
    pub seconds: f64,
}

impl Limits {
    /// How near `tally` is to its end: 1 or more once it is there.
    #[must_use]
    pub fn progress(&self, tally: &Tally) -> f64 {
        let errors = tally.frame_errors as f64 / self.errors as f64;
        errors.max(tally.frames as f64 / self.frames as f64).max(tally.seconds / self.seconds)
    }
}

/// A frame that was lost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Miss {
    pub frame: u64,
    pub bit_errors: u32,
    /// Whether the decoder took it for right.
    pub passed: bool,
}

/// Consecutive frames that were simulated, and the misses among them, in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub frames: Range<u64>,
    pub misses: Vec<Miss>,
}

/// Outcomes by their first frame. Neighbours are joined, so there are only as many as gaps.
#[derive(Default)]
pub struct Outcomes(BTreeMap<u64, Outcome>);

impl Outcomes {
    pub fn add(&mut self, outcome: Outcome) {
        let (start, after) = (outcome.frames.start, self.0.remove(&outcome.frames.end));
        match self.0.range_mut(..start).next_back() {
            Some((_, before)) if before.frames.end == start => {
                before.extend(std::iter::once(outcome).chain(after));
            }
            _ => self.0.entry(start).or_insert(outcome).extend(after),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self) -> Vec<Outcome> {
        std::mem::take(&mut self.0).into_values().collect()
    }
}

impl Outcome {
    fn extend(&mut self, later: impl IntoIterator<Item = Self>) {
        for later in later {
            self.frames.end = later.frames.end;
            self.misses.extend(later.misses);
        }
    }
}

/// The state of one point.
pub struct Ledger {
    tally: Tally,
    limits: Limits,
    began: Instant,
    /// The first frame not yet handed out.
    next: u64,
    /// What came back before the frames ahead of it.
    early: Outcomes,
    stopped: bool,
}

impl Ledger {
    pub fn new(tally: Tally, limits: Limits) -> Self {
        let (began, early) = (Instant::now(), Outcomes::default());
        Self { tally, limits, began, next: tally.frames, early, stopped: false }
    }

    pub fn tally(&self) -> Tally {
        Tally { seconds: self.tally.seconds + self.began.elapsed().as_secs_f64(), ..self.tally }
    }

    fn has_enough_errors(&self) -> bool {
        self.tally.frame_errors >= self.limits.errors
    }

    /// Whether frames that are still out need not be waited for.
    pub fn is_closed(&self) -> bool {
        self.stopped || self.has_enough_errors() || self.tally.frames >= self.limits.frames
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    pub fn unclaimed(&self) -> u64 {
        self.limits.frames.saturating_sub(self.next)
    }

    pub fn claim(&mut self, count: u64) -> Option<Range<u64>> {
        let frames = self.next..self.next + count.min(self.unclaimed());
        self.next = frames.end;
        (!frames.is_empty() && !self.is_closed()).then_some(frames)
    }

    /// Counts up to the very frame that reaches the error limit, so no count depends on batches.
    pub fn record(&mut self, outcome: Outcome) {
        self.early.add(outcome);
        if !self.has_enough_errors()
            && let Some(Outcome { frames, misses }) = self.early.0.remove(&self.tally.frames)
        {
            self.tally.frames = frames.end;
            for miss in misses {
                self.tally.add_error(miss.bit_errors, miss.passed);
                if self.has_enough_errors() {
                    self.tally.frames = miss.frame + 1;
                    break;
                }
            }
        }
        self.stopped |= self.tally().seconds >= self.limits.seconds;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_count_in_order_and_stop_at_the_last_error_wanted() {
        for order in [[2, 1, 3, 0], [1, 3, 2, 0], [3, 1, 0, 2], [0, 1, 2, 3]] {
            let limits = Limits { errors: 3, frames: u64::MAX, seconds: f64::INFINITY };
            let mut ledger = Ledger::new(Tally::default(), limits);
            let miss = |&frame: &u64| Miss { frame, bit_errors: frame as u32, passed: frame == 11 };
            let outcomes = [&[2][..], &[11], &[20, 24], &[39]].map(|missed| Outcome {
                frames: ledger.claim(10).unwrap(),
                misses: missed.iter().map(miss).collect(),
            });
            for index in order {
                ledger.record(outcomes[index].clone());
            }
            let expected = Tally {
                frames: 21,
                frame_errors: 3,
                undetected_errors: 1,
                bit_errors: 33,
                bit_errors_squared: 525,
                seconds: 0.0,
            };
            assert_eq!((ledger.tally, ledger.claim(10)), (expected, None), "{order:?}");
        }
    }
}
