//! The bytes of a message, whose layout is in `docs/reconciliation.md`.
//!
//! Nothing in the header depends on the key. That rules out a checksum of the message, so finding
//! altered bytes is left to the link's authentication.

use crate::{MessageError, Plan, bits};
use std::cmp::Ordering;

const MAGIC: [u8; 2] = *b"PR";
const VERSION: u8 = 1;
const HEADER_BYTES: usize = 12;

/// What a message discloses.
pub struct Message<'a> {
    /// Empty after the first round.
    pub checks: &'a [u8],
    /// The bits of u at the round's positions, packed.
    pub syndrome: &'a [u8],
}

impl<'a> Message<'a> {
    pub fn to_bytes(&self, plan: &Plan, round: u8) -> Vec<u8> {
        let id = plan.id().to_le_bytes();
        [&MAGIC[..], &[VERSION, round], &id, self.checks, self.syndrome].concat()
    }

    /// Reads the message that follows `received` others.
    pub fn parse(bytes: &'a [u8], plan: &Plan, received: u8) -> Result<Self, MessageError> {
        let actual = bytes.len();
        if bytes.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
            return Err(MessageError::Malformed);
        }
        if let Some(&version) = bytes.get(MAGIC.len()).filter(|&&version| version != VERSION) {
            return Err(MessageError::Version { version });
        }
        let Some((&[_, _, _, round, id @ ..], body)) = bytes.split_first_chunk::<HEADER_BYTES>()
        else {
            return Err(MessageError::Cut { actual });
        };
        if u64::from_le_bytes(id) != plan.id() {
            return Err(MessageError::OtherPlan);
        }
        check_turn(plan, round, received)?;

        let check_bytes = if round == 1 { plan.check_bytes() } else { 0 };
        let syndrome_bits = plan.syndrome_bits(round) - plan.syndrome_bits(received);
        let expected = HEADER_BYTES + check_bytes + syndrome_bits.div_ceil(8);
        match actual.cmp(&expected) {
            Ordering::Less => return Err(MessageError::Cut { actual }),
            Ordering::Greater => return Err(MessageError::TooLong { expected, actual }),
            Ordering::Equal => {}
        }
        let (checks, syndrome) = body.split_at(check_bytes);
        if bits::unpack(&syndrome[syndrome_bits / 8..]).skip(syndrome_bits % 8).any(|bit| bit == 1)
        {
            return Err(MessageError::Malformed);
        }
        Ok(Self { checks, syndrome })
    }
}

fn check_turn(plan: &Plan, round: u8, received: u8) -> Result<(), MessageError> {
    if !(1..=plan.uncapped_rounds()).contains(&round) {
        Err(MessageError::Malformed)
    } else if round > plan.last_round() {
        Err(MessageError::PastCap { round: round.into() })
    } else if round <= received {
        Err(MessageError::Repeated { round: round.into(), received: received.into() })
    } else if round > received + 1 {
        Err(MessageError::OutOfOrder { round: round.into(), expected: usize::from(received) + 1 })
    } else {
        Ok(())
    }
}
