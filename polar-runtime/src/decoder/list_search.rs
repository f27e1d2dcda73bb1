//! From a final list to one codeword, for the run-time decoder and the macro's alike.

use crate::{
    backend::Cpu,
    frame::Framing,
    list::{EIGHT, Frame, Run},
};

/// How lists are tried on a frame.
#[derive(Clone, Copy)]
pub struct Search<L> {
    pub run: Run<L>,
    pub size: usize,
    /// Whether shorter lists go first.
    pub adaptive: bool,
}

impl<L> Search<L> {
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
        // Lists of 2 and 4 save too little over one of 8 to be worth a try.
        let mut size = if self.adaptive { self.size.min(EIGHT) } else { self.size };
        loop {
            let frame = Frame { cpu, information: framing.information, checks: &[], size, llrs };
            let survivors = (self.run)(&frame, memory);
            for rank in 0..survivors.len() {
                survivors.codeword(rank, codeword);
                if framing.passes_crc(cpu, codeword) {
                    return true;
                }
            }
            if size == self.size {
                survivors.codeword(0, codeword);
                return false;
            }
            size = self.size.min(4 * size);
        }
    }
}
