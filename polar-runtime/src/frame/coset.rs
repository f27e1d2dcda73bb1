//! Syndromes, and the cosets that they name.
//!
//! A syndrome has one bit for each position that is sent and is not the message's: the bit of
//! u = x·F^⊗n (of v, with a precoder) at a frozen position, and at a CRC's position whether that bit
//! is wrong. The coset's leader here is its one word whose message is all zeros. Adding it turns the
//! coset into the code and keeps every message, so no decoder knows of cosets.

use super::{Framing, Message, crc::polar_transform, encode};
use crate::{Error, backend::Cpu};

impl Framing<'_> {
    pub(crate) fn check_syndrome(&self, cpu: Cpu, syndrome: &[u8]) -> Result<(), Error> {
        self.check_syndrome_len(syndrome.len())?;
        encode::check_bits(cpu, syndrome, "syndrome")
    }

    fn check_syndrome_len(&self, len: usize) -> Result<(), Error> {
        let is_plain = self.length == self.n && self.crc.is_none();
        let rule = if is_plain { "N − K" } else { "the bits sent less those of a message" };
        Error::check_length("syndrome bytes", rule, self.length - self.message_len, len)
    }

    /// The positions that a syndrome has a bit for.
    fn syndrome_masks(&self, masks: &mut [u64]) {
        let (whole, rest) = (self.length / 64, self.length % 64);
        masks.iter_mut().zip(self.message).for_each(|(mask, message)| *mask = !message);
        if let Some((partial, unsent)) = masks[whole..].split_first_mut() {
            *partial &= (1 << rest) - 1;
            unsent.fill(0);
        }
    }

    /// Puts the leader of a coset in the first half of `words`, and returns both halves.
    pub(crate) fn coset_leader<'w>(
        self,
        cpu: Cpu,
        syndrome: &[u8],
        words: &'w mut [u64],
    ) -> (&'w [u64], &'w mut [u64]) {
        let (leader, spare) = words.split_at_mut(self.information.len());
        self.syndrome_masks(spare);
        encode::scatter(cpu, spare, (Message::Bits(syndrome), false), leader);
        if !self.systematic {
            self.v_to_x(cpu, leader);
            return (leader, spare);
        }
        // Any word with these frozen bits, plus the codeword that clears its message and sets its CRC.
        for ((leader, spare), mask) in leader.iter_mut().zip(&mut *spare).zip(self.information) {
            (*leader, *spare) = (*leader & !mask, *leader & mask);
        }
        polar_transform(cpu, leader);
        for ((spare, leader), mask) in spare.iter_mut().zip(&*leader).zip(self.information) {
            *spare ^= leader & mask;
        }
        self.fill_in(cpu, spare);
        add(leader, spare);
        (leader, spare)
    }

    /// Moves a codeword into the coset of `leader`.
    pub(crate) fn enter_coset(codeword: &mut [u64], leader: &[u64]) {
        add(codeword, leader);
    }

    /// Checks the caller's slices, then writes the syndrome of a frame of bits. `words` has room
    /// for two codewords.
    #[cfg(feature = "alloc")]
    pub(crate) fn try_syndrome(
        &self,
        cpu: Cpu,
        bits: &[u8],
        words: &mut [u64],
        syndrome: &mut [u8],
    ) -> Result<(), Error> {
        use super::write::{Selection, write_message};

        self.check_not_systematic_precoded()?;
        let rule = self.length_rule("N, one for each bit");
        Error::check_length("frame bytes", rule, self.length, bits.len())?;
        self.check_syndrome_len(syndrome.len())?;
        encode::check_bits(cpu, bits, "frame")?;

        let (words, masks) = words.split_at_mut(self.information.len());
        words.fill(0);
        if let Some(reversal) = &self.reversal {
            reversal.for_each_place(self.length, |place, index| {
                words[index / 64] |= u64::from(bits[place]) << (index % 64);
            });
        } else {
            let sent = &mut masks[..self.length.div_ceil(64)];
            sent.fill(u64::MAX);
            sent[sent.len() - 1] >>= 64 * sent.len() - self.length;
            encode::scatter(cpu, sent, (Message::Bits(bits), false), words);
        }
        let mismatch = self.crc_mismatch(cpu, words, true);
        self.x_to_v(cpu, words);
        words.iter_mut().zip(self.information).for_each(|(word, mask)| *word &= !mask);
        self.add_to_crc(cpu, mismatch, words);
        self.syndrome_masks(masks);
        let selection = Selection { masks, in_place: true, ..Selection::default() };
        write_message(cpu, &selection, words, syndrome);
        Ok(())
    }
}

fn add(sum: &mut [u64], words: &[u64]) {
    sum.iter_mut().zip(words).for_each(|(sum, word)| *sum ^= word);
}
