//! The checks by which Bob knows Alice's sections.
//!
//! One CRC runs over the codewords of the sections in turn. They are a linear image of the key, one
//! to one, so its 64 bits after the last section check the whole key. Its low bits after each
//! earlier section let Bob choose from his list there.

use crate::bits;
use crc::{CRC_64_NVME, Crc, Digest, Table};

/// A row of F^⊗n is a power of 1 + x, which most CRC polynomials have as a factor. This one is
/// primitive, so none of its bits repeats a bit of the syndrome.
pub static CRC: Crc<u64, Table<16>> = Crc::<u64, Table<16>>::new(&CRC_64_NVME);

const KEY_BYTES: usize = 8;
/// A failed list of 256 passes 24 bits once in 65,000 tries, which only costs more rounds.
const SECTION_BYTES: usize = 3;

/// The bytes of all checks of a key with this many sections.
pub const fn total_bytes(sections: usize) -> usize {
    (sections - 1) * SECTION_BYTES + KEY_BYTES
}

/// The CRC of the sections so far.
#[derive(Clone)]
pub struct RunningCheck {
    digest: Digest<'static, u64, Table<16>>,
    sections: usize,
}

impl RunningCheck {
    pub fn new() -> Self {
        Self { digest: CRC.digest(), sections: 0 }
    }

    /// The number of sections so far.
    pub fn sections(&self) -> usize {
        self.sections
    }

    #[must_use]
    pub fn after(&self, codeword: &[u8]) -> Self {
        let mut digest = self.digest.clone();
        digest.update(&bits::pack(codeword));
        Self { digest, sections: self.sections + 1 }
    }

    /// The check of the latest section, in a key of `sections`.
    pub fn bytes(&self, sections: usize) -> Vec<u8> {
        let len = if self.sections == sections { KEY_BYTES } else { SECTION_BYTES };
        self.digest.clone().finalize().to_le_bytes()[..len].to_vec()
    }

    /// Whether the latest section has its check among Alice's `checks`.
    pub fn passes(&self, checks: &[u8], sections: usize) -> bool {
        checks[(self.sections - 1) * SECTION_BYTES..].starts_with(&self.bytes(sections))
    }
}
