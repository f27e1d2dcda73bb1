//! What both ends agree on: which bits of u each round discloses.
//!
//! The ends make their plans apart, perhaps with different releases. So every constant here and the
//! order of every floating-point operation is part of the format, and only operations that
//! IEEE 754 defines to the last bit are used. `tests/reconcile/format.rs` guards this.

mod density;
mod reliability;
mod saved;
mod schedule;

use crate::{Error, check};
use schedule::Schedule;
use std::{
    fmt,
    hash::{Hash, Hasher},
    ops::RangeInclusive,
    sync::Arc,
};

const KEY_LENS: RangeInclusive<usize> = 1 << 10..=1 << 24;
const MAX_LIST_SIZE: usize = 256;

/// The rounds in which keys of one length and error rate are reconciled.
///
/// The same arguments give the same plan on every processor and in every later release. One plan
/// serves any number of keys, and a clone shares its memory.
#[derive(Clone)]
pub struct Plan {
    key_len: usize,
    crossover: f64,
    list_size: usize,
    max_disclosed: Option<usize>,
    id: u64,
    schedule: Arc<Schedule>,
}

impl Plan {
    /// The plan for keys of `key_len` bits, of which Bob has the share `crossover` wrong and
    /// decodes with `list_size` paths. A longer list discloses less, and takes longer.
    ///
    /// # Errors
    ///
    /// Unless the length is from 2^10 to 2^24, the error rate is above 0 and below 0.5, and the
    /// list size is 1, 2, 4, … 256.
    pub fn new(key_len: usize, crossover: f64, list_size: usize) -> Result<Self, Error> {
        if !KEY_LENS.contains(&key_len) {
            return Err(Error::KeyLength { key_len });
        }
        if !(crossover > 0.0 && crossover < 0.5) {
            return Err(Error::Crossover { crossover });
        }
        if !list_size.is_power_of_two() || list_size > MAX_LIST_SIZE {
            return Err(Error::ListSize { list_size });
        }
        let schedule = Schedule::new(key_len, crossover, list_size);
        let mut id = check::CRC.digest();
        for word in [key_len as u64, crossover.to_bits(), list_size as u64] {
            id.update(&word.to_le_bytes());
        }
        for &total in &schedule.totals {
            id.update(&(total as u32).to_le_bytes());
        }
        for position in &schedule.positions {
            id.update(&position.to_le_bytes());
        }
        let (id, schedule) = (id.finalize(), Arc::new(schedule));
        Ok(Self { key_len, crossover, list_size, max_disclosed: None, id, schedule })
    }

    /// Caps the disclosure: Alice's messages end before the one that would pass `max_disclosed`
    /// bits, and Bob gives [`Error::CapReached`] if the last is not enough. The messages themselves
    /// do not change.
    ///
    /// # Errors
    ///
    /// If the first message alone discloses more.
    pub fn with_max_disclosed(self, max_disclosed: usize) -> Result<Self, Error> {
        let first = self.disclosed(1);
        if max_disclosed < first {
            return Err(Error::CapTooLow { max_disclosed, first });
        }
        Ok(Self { max_disclosed: Some(max_disclosed), ..self })
    }

    /// The number of bits in a key.
    #[must_use]
    pub fn key_len(&self) -> usize {
        self.key_len
    }

    /// The share of wrong bits that it is made for.
    #[must_use]
    pub fn crossover(&self) -> f64 {
        self.crossover
    }

    /// The most paths that Bob follows.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.list_size
    }

    /// The cap on the disclosure, if there is one.
    #[must_use]
    pub fn max_disclosed(&self) -> Option<usize> {
        self.max_disclosed
    }

    /// What names the plan in a message. It covers the schedule, so it would also expose a
    /// processor that computed another.
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    /// The code's length. Zeros follow the key, and so end u too.
    pub(crate) fn n(&self) -> usize {
        self.key_len.next_power_of_two()
    }

    /// A key's `values`, and then `zero` up to the code's length.
    pub(crate) fn padded<T: Clone>(&self, values: impl Iterator<Item = T>, zero: T) -> Vec<T> {
        let mut padded = Vec::with_capacity(self.n());
        padded.extend(values);
        padded.resize(self.n(), zero);
        padded
    }

    /// Shorter sections are quicker to decode again, but each costs a check.
    pub(crate) fn section_len(&self) -> usize {
        (self.n() / 8).clamp(1 << 16, 1 << 18).min(self.n())
    }

    /// The number of sections that hold any of the key.
    pub(crate) fn sections(&self) -> usize {
        self.key_len.div_ceil(self.section_len())
    }

    pub(crate) fn check_bytes(&self) -> usize {
        check::total_bytes(self.sections())
    }

    /// The number of rounds that disclose the whole key.
    pub(crate) fn uncapped_rounds(&self) -> u8 {
        self.schedule.totals.len() as u8 - 1
    }

    pub(crate) fn last_round(&self) -> u8 {
        let cap = self.max_disclosed.unwrap_or(usize::MAX);
        (1..=self.uncapped_rounds()).take_while(|&round| self.disclosed(round) <= cap).count() as u8
    }

    /// The bits of u in the first `rounds` messages.
    pub(crate) fn syndrome_bits(&self, rounds: u8) -> usize {
        self.schedule.totals[usize::from(rounds)]
    }

    /// Those, and the checks.
    pub(crate) fn disclosed(&self, rounds: u8) -> usize {
        if rounds == 0 { 0 } else { self.syndrome_bits(rounds) + 8 * self.check_bytes() }
    }

    /// The positions of u that a round discloses, rising.
    pub(crate) fn positions(&self, round: u8) -> &[u32] {
        &self.schedule.positions[self.syndrome_bits(round - 1)..self.syndrome_bits(round)]
    }

    /// The positions that are known after `rounds`, in the section at `start` and counted from it.
    pub(crate) fn frozen(&self, start: usize, rounds: u8) -> impl Iterator<Item = usize> {
        let end = start + self.section_len();
        let disclosed = (1..=rounds).flat_map(move |round| {
            let positions = self.positions(round);
            let before = |limit| positions.partition_point(|&at| (at as usize) < limit);
            &positions[before(start)..before(end)]
        });
        disclosed.map(|&at| at as usize).chain(self.key_len..end).map(move |at| at - start)
    }

    pub(crate) fn check_len(&self, actual: usize) -> Result<(), Error> {
        let expected = self.key_len;
        if actual == expected { Ok(()) } else { Err(Error::Length { expected, actual }) }
    }
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        self.to_bytes() == other.to_bytes()
    }
}

impl Eq for Plan {}

impl Hash for Plan {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_bytes().hash(state);
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan")
            .field("key_len", &self.key_len)
            .field("crossover", &self.crossover)
            .field("list_size", &self.list_size)
            .field("max_disclosed", &self.max_disclosed)
            .finish_non_exhaustive()
    }
}
