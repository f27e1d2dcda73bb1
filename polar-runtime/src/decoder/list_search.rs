//! From a final list to one codeword, for the run-time decoder and the macro's alike.

use crate::{
    backend::Cpu,
    frame::Framing,
    list::{EIGHT, Frame, Run},
};

/// A shorter CRC passes too many wrong paths to vouch for a list.
const TRUSTED_CRC_WIDTH: usize = 11;

/// How lists are tried on a frame.
#[derive(Clone, Copy)]
pub struct Search<L> {
    pub run: Run<L>,
    pub size: usize,
    /// Whether shorter lists go first.
    pub adaptive: bool,
    trusts_crc: bool,
}

impl<L> Search<L> {
    pub const fn new(run: Run<L>, size: usize, adaptive: bool, framing: &Framing) -> Self {
        let (mut k, mut word) = (0, 0);
        while word < framing.information.len() {
            k += framing.information[word].count_ones() as usize;
            word += 1;
        }
        Self { run, size, adaptive, trusts_crc: k >= framing.message_len + TRUSTED_CRC_WIDTH }
    }

    /// Writes the best codeword that passes the CRC, or else the best, and says which it is.
    #[inline]
    pub fn find(
        &self,
        cpu: Cpu,
        framing: &Framing,
        llrs: &[L],
        memory: &mut [L],
        codeword: &mut [u64],
    ) -> bool {
        // A list of 2 takes half the time of 8, which is too much to be worth a try.
        let mut size = if self.adaptive { self.size.min(EIGHT) } else { self.size };
        loop {
            let frame = Frame { cpu, information: framing.information, checks: &[], size, llrs };
            let mut passed = false;
            let survivors = (self.run)(&frame, memory, &mut |survivors| {
                passed = (0..survivors.len()).any(|rank| {
                    survivors.codeword(rank, codeword);
                    framing.passes_crc(cpu, codeword)
                });
                passed && self.trusts_crc
            });
            if passed {
                return true;
            }
            if size == self.size {
                survivors.codeword(0, codeword);
                return false;
            }
            size = self.size.min(4 * size);
        }
    }
}
