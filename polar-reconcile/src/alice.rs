//! The end that discloses.

use crate::{Error, Plan, bits, check::RunningCheck, message::Message};
use std::{fmt, iter::FusedIterator};

/// The end whose key is right: an iterator over her messages, made by [`Plan::alice`].
///
/// Take a message only when Bob needs it, since each discloses more. They end at the plan's cap,
/// or else when all of the key is disclosed.
pub struct Alice {
    plan: Plan,
    /// The key times F^⊗n.
    u: Vec<u8>,
    checks: Vec<u8>,
    sent: u8,
}

impl Plan {
    /// Alice's end for one key, given as one bit a byte.
    ///
    /// # Errors
    ///
    /// If the key has another length than the plan's, or a byte is neither 0 nor 1.
    pub fn alice(&self, key: &[u8]) -> Result<Alice, Error> {
        self.check_len(key.len())?;
        bits::validate(key)?;
        let u = bits::transform(&self.padded(key.iter().copied(), 0))?;
        let (mut check, mut checks) = (RunningCheck::new(), Vec::new());
        for section in u.chunks(self.section_len()).take(self.sections()) {
            check = check.after(&bits::transform(section)?);
            checks.extend(check.bytes(self.sections()));
        }
        Ok(Alice { plan: self.clone(), u, checks, sent: 0 })
    }
}

impl Alice {
    /// The bits that depend on the key in all messages taken so far, those of the checks included.
    #[must_use]
    pub fn disclosed(&self) -> usize {
        self.plan.disclosed(self.sent)
    }

    /// The number of messages taken so far.
    #[must_use]
    pub fn rounds(&self) -> usize {
        self.sent.into()
    }
}

impl Iterator for Alice {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        if self.sent == self.plan.last_round() {
            return None;
        }
        self.sent += 1;
        let positions = self.plan.positions(self.sent);
        let syndrome: Vec<u8> = positions.iter().map(|&at| self.u[at as usize]).collect();
        let checks = if self.sent == 1 { &self.checks[..] } else { &[] };
        Some(Message { checks, syndrome: &bits::pack(&syndrome) }.to_bytes(&self.plan, self.sent))
    }
}

impl FusedIterator for Alice {}

/// Leaves out the key.
impl fmt::Debug for Alice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Alice")
            .field("plan", &self.plan)
            .field("rounds", &self.sent)
            .finish_non_exhaustive()
    }
}
