//! From N LLRs in natural order to the caller's.

use super::Framing;
use crate::Error;

impl Framing<'_> {
    /// Checks the lengths of one frame's LLRs and of the soft outputs.
    pub(crate) fn check_soft(
        &self,
        llrs: usize,
        frame: usize,
        message: usize,
    ) -> Result<(), Error> {
        let rule = self.length_rule("N, one for each bit of the codeword");
        Error::check_length("LLRs", rule, self.length, llrs)?;
        Error::check_length("extrinsic LLRs", rule, self.length, frame)?;
        let rule = self.crc_rule("K, one for each bit", "K less the CRC, one for each bit");
        Error::check_length("message LLRs", rule, self.message_len, message)
    }

    /// Writes the values that are sent, in their order.
    pub(crate) fn send(&self, natural: &[f32], frame: &mut [f32]) {
        match &self.reversal {
            Some(reversal) => {
                reversal.for_each_place(self.length, |place, index| frame[place] = natural[index]);
            }
            None => frame.copy_from_slice(&natural[..self.length]),
        }
    }

    /// Writes the values at the message's positions.
    pub(crate) fn pick_message(&self, natural: &[f32], mut message: &mut [f32]) {
        for (values, mut mask) in natural.chunks(64).zip(self.message.iter().copied()) {
            let picked;
            (picked, message) = message.split_at_mut(mask.count_ones() as usize);
            if picked.len() == values.len() {
                picked.copy_from_slice(values);
                continue;
            }
            for value in picked {
                *value = values[mask.trailing_zeros() as usize];
                mask &= mask - 1;
            }
        }
    }
}
