//! The end that corrects.

use crate::{
    Error, Plan, bits,
    message::Message,
    search::{Disclosure, Resume, Search},
};
use std::fmt;

/// A wrong section that passes its short check by chance makes all later ones fail. So the search
/// starts over once in this many rounds, and in the last.
const RESTART_INTERVAL: u8 = 10;

/// The end whose copy is noisy, made by [`Plan::bob`] or [`Plan::bob_from_llrs`].
pub struct Bob {
    plan: Plan,
    received: u8,
    state: State,
}

enum State {
    Searching { search: Box<dyn Resume>, disclosure: Disclosure },
    Done { key: Vec<u8>, corrected: usize },
}

impl Plan {
    /// Bob's end for one noisy copy of a key, given as one bit a byte.
    ///
    /// # Errors
    ///
    /// If the copy has another length than the plan's, or a byte is neither 0 nor 1.
    pub fn bob(&self, noisy: &[u8]) -> Result<Bob, Error> {
        self.check_len(noisy.len())?;
        bits::validate(noisy)?;
        // Min-sum ignores the scale, and ±1 leaves the most room for sums.
        let llrs = noisy.iter().map(|&bit| 1 - 2 * bit.cast_signed());
        Ok(Bob::new(self, Box::new(Search::new(self, llrs))))
    }

    /// Bob's end for an LLR of each bit, on any scale. A positive one means 0, and ±∞ a known bit.
    ///
    /// # Errors
    ///
    /// If there are not as many as the plan's key has bits, or one is NaN.
    pub fn bob_from_llrs(&self, llrs: &[f32]) -> Result<Bob, Error> {
        self.check_len(llrs.len())?;
        if let Some(index) = llrs.iter().position(|llr| llr.is_nan()) {
            return Err(Error::NotANumber { index });
        }
        Ok(Bob::new(self, Box::new(Search::new(self, llrs.iter().copied()))))
    }
}

impl Bob {
    fn new(plan: &Plan, search: Box<dyn Resume>) -> Self {
        let disclosure = Disclosure { u: vec![0; plan.n()], checks: Vec::new(), round: 0 };
        Self { plan: plan.clone(), received: 0, state: State::Searching { search, disclosure } }
    }

    /// Takes Alice's next message, and says whether he now has a key that passes her check.
    ///
    /// Messages that were already on their way by then should be passed too, so that
    /// [`disclosed`](Self::disclosed) counts them.
    ///
    /// # Errors
    ///
    /// [`Error::Message`] if this is not her next message, whole; he can then go on as if it had
    /// never come. [`Error::CapReached`] or [`Error::Inconsistent`] if it was her last, and he has
    /// no key.
    pub fn receive(&mut self, message: &[u8]) -> Result<bool, Error> {
        let plan = &self.plan;
        let message = Message::parse(message, plan, self.received)?;
        self.received += 1;
        let State::Searching { search, disclosure } = &mut self.state else { return Ok(true) };

        let (round, is_last) = (self.received, self.received == plan.last_round());
        disclosure.round = round;
        disclosure.checks.extend(message.checks);
        for (&at, bit) in plan.positions(round).iter().zip(bits::unpack(message.syndrome)) {
            disclosure.u[at as usize] = bit;
        }
        if is_last || round.is_multiple_of(RESTART_INTERVAL) {
            search.restart();
        }
        if let Some((key, corrected)) = search.resume(plan, disclosure)? {
            self.state = State::Done { key, corrected };
            return Ok(true);
        }
        match plan.max_disclosed() {
            _ if !is_last => Ok(false),
            Some(max_disclosed) if round < plan.uncapped_rounds() => {
                Err(Error::CapReached { disclosed: self.disclosed(), max_disclosed })
            }
            _ => Err(Error::Inconsistent),
        }
    }

    /// Alice's key, one bit a byte, once it has passed her check.
    #[must_use]
    pub fn key(&self) -> Option<&[u8]> {
        match &self.state {
            State::Done { key, .. } => Some(key),
            State::Searching { .. } => None,
        }
    }

    /// The number of bits in which the [`key`](Self::key) differs from his copy, or from the signs
    /// of his LLRs.
    #[must_use]
    pub fn corrected(&self) -> Option<usize> {
        match self.state {
            State::Done { corrected, .. } => Some(corrected),
            State::Searching { .. } => None,
        }
    }

    /// The bits that depend on the key in all messages accepted, those of the checks included.
    #[must_use]
    pub fn disclosed(&self) -> usize {
        self.plan.disclosed(self.received)
    }

    /// The number of messages accepted.
    #[must_use]
    pub fn rounds(&self) -> usize {
        self.received.into()
    }
}

/// Leaves out the key.
impl fmt::Debug for Bob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bob")
            .field("plan", &self.plan)
            .field("rounds", &self.received)
            .finish_non_exhaustive()
    }
}
