//! A plan as bytes: its arguments, which are all that it depends on.

use super::Plan;
use crate::{Error, check::CRC};

/// Seven letters and the version.
const SIGNATURE: u64 = u64::from_le_bytes(*b"PR-PLAN\x01");
const NO_CAP: u64 = u64::MAX;

impl Plan {
    /// The plan in 48 bytes, to store or to send to the other end.
    #[must_use]
    pub fn to_bytes(&self) -> Vec<u8> {
        let (key_len, list_size) = (self.key_len as u64, self.list_size as u64);
        let cap = self.max_disclosed.map_or(NO_CAP, |cap| cap as u64);
        let words = [SIGNATURE, key_len, self.crossover.to_bits(), list_size, cap];
        let mut bytes = words.map(u64::to_le_bytes).concat();
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        bytes
    }

    /// Reads what [`to_bytes`](Self::to_bytes) gave. That takes as long as [`new`](Self::new).
    ///
    /// # Errors
    ///
    /// If the bytes are anything else.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (words, []) = bytes.as_chunks() else { return Err(Error::SavedPlan) };
        let words: [[u8; 8]; 6] = words.try_into().map_err(|_| Error::SavedPlan)?;
        let [signature, key_len, crossover, list_size, cap, crc] = words.map(u64::from_le_bytes);
        if signature != SIGNATURE || crc != CRC.checksum(words[..5].as_flattened()) {
            return Err(Error::SavedPlan);
        }
        let size = |word| usize::try_from(word).unwrap_or(usize::MAX);
        let plan = Self::new(size(key_len), f64::from_bits(crossover), size(list_size))?;
        if cap == NO_CAP { Ok(plan) } else { plan.with_max_disclosed(size(cap)) }
    }
}
