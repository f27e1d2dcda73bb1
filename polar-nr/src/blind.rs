//! The blind search of the PDCCH.

use crate::{
    ChainCache, Dci, Decoder, Error, Scrambling, SoftBit, error::Allowed::OneOf,
    threshold::significance,
};
use alloc::vec::Vec;
use core::ops::Range;

/// The LLRs in one control-channel element (CCE), which has 54 QPSK symbols.
pub const CCE_LENGTH: usize = 108;

/// A place where DCI may have been sent, and its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    /// The index of its first CCE.
    pub first_cce: usize,
    /// The aggregation level, which is its number of CCEs: 1, 2, 4, 8 or 16.
    pub level: usize,
    /// A, the number of bits in its payload.
    pub payload_len: usize,
}

impl Candidate {
    fn length(self) -> usize {
        self.level * CCE_LENGTH
    }

    fn llrs(self) -> Range<usize> {
        self.first_cce * CCE_LENGTH..(self.first_cce + self.level) * CCE_LENGTH
    }

    /// Candidates of one size share a code.
    fn size(self) -> (usize, usize) {
        (self.payload_len, self.length())
    }

    fn check(self, llrs: usize) -> Result<(), Error> {
        let Self { first_cce, level, payload_len } = self;
        let rule = "TS 38.211, 7.3.2.1: the CCEs of a PDCCH";
        OneOf(&[1, 2, 4, 8, 16]).check("the aggregation level", level, rule)?;
        Dci::new(payload_len, self.length())?;
        if !llrs.is_multiple_of(CCE_LENGTH) || first_cce.saturating_add(level) > llrs / CCE_LENGTH {
            return Err(Error::Place { first_cce, level, llrs });
        }
        Ok(())
    }
}

/// DCI that a blind search found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grant {
    /// The RNTI with which it passed its CRC.
    pub rnti: u16,
    /// Where it was found.
    pub candidate: Candidate,
    /// Its [fit](Decoder::fit), to compare with [`fit_threshold`](crate::fit_threshold).
    pub fit: f32,
    bits: [u8; Dci::MAX_PAYLOAD_LEN],
}

impl Grant {
    /// The payload, one bit a byte.
    #[must_use]
    pub fn payload(&self) -> &[u8] {
        &self.bits[..self.candidate.payload_len]
    }

    fn significance(&self) -> f64 {
        significance(self.fit, self.candidate.payload_len, self.candidate.length())
    }

    /// Whether both are readings of one transmission.
    fn repeats(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.candidate.llrs(), other.candidate.llrs());
        let overlap = ours.start < theirs.end && theirs.start < ours.end;
        ours.start == theirs.start
            || overlap && self.rnti == other.rnti && self.payload() == other.payload()
    }
}

impl<S: SoftBit> Decoder<S> {
    /// Tries all `candidates` of a search space for the RNTIs that `rntis` accepts, and replaces
    /// `grants` with those that pass, by rising first CCE.
    ///
    /// `llrs` holds the CCEs of the control resource set in order, [`CCE_LENGTH`] values each.
    /// Where grants overlap and are the same, or start at the same CCE, it keeps the one whose fit
    /// noise is least likely to reach. It allocates nothing while `grants` has room.
    ///
    /// ```
    /// use polar_nr::{Candidate, ChainCache, Dci, Decoder};
    ///
    /// let (mut chains, mut codeword, mut llrs) = (ChainCache::new(), [0; 216], [0_i8; 4 * 108]);
    /// chains.get(Dci::new(40, 216)?.with_rnti(17921)).encode(&[1; 40], &mut codeword)?;
    /// llrs[216..].copy_from_slice(&codeword.map(|bit| if bit == 0 { 9 } else { -9 }));
    ///
    /// let candidates = [0, 2].map(|first_cce| Candidate { first_cce, level: 2, payload_len: 40 });
    /// let (mut decoder, mut grants) = (Decoder::default(), Vec::new());
    /// decoder.blind_search(&mut chains, &llrs, &candidates, None, |_| true, &mut grants)?;
    /// assert_eq!((grants.len(), grants[0].rnti, grants[0].candidate), (1, 17921, candidates[1]));
    /// # Ok::<(), polar_nr::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a candidate has a level or a size that the standard forbids, or lies outside `llrs`.
    pub fn blind_search(
        &mut self,
        chains: &mut ChainCache,
        llrs: &[S],
        candidates: &[impl Copy + Into<Candidate>],
        scrambling: Option<Scrambling>,
        mut rntis: impl FnMut(u16) -> bool,
        grants: &mut Vec<Grant>,
    ) -> Result<(), Error> {
        let candidates = || candidates.iter().map(|&candidate| candidate.into());
        candidates().try_for_each(|candidate: Candidate| candidate.check(llrs.len()))?;
        scrambling.map(Dci::sequence).transpose()?;
        grants.clear();
        let mut size = (0, 0);
        while let Some(next) = candidates().map(Candidate::size).filter(|&it| it > size).min() {
            size = next;
            let chain = chains.get(Dci::new(size.0, size.1)?);
            chain.set_scrambling(scrambling)?;
            for candidate in candidates().filter(|candidate| candidate.size() == size) {
                let (llrs, mut bits) = (&llrs[candidate.llrs()], [0; Dci::MAX_PAYLOAD_LEN]);
                let payload = &mut bits[..size.0];
                if let Some(rnti) = self.search(chain, llrs, payload, &mut rntis)? {
                    let fit = self.fit(chain, llrs, payload, Some(rnti))?;
                    grants.push(Grant { rnti, candidate, fit, bits });
                }
            }
        }
        drop_repeats(grants);
        Ok(())
    }
}

fn drop_repeats(grants: &mut Vec<Grant>) {
    grants.sort_unstable_by(|a, b| b.significance().total_cmp(&a.significance()));
    let mut kept = 0;
    for index in 0..grants.len() {
        if !grants[..kept].iter().any(|better| better.repeats(&grants[index])) {
            grants.swap(kept, index);
            kept += 1;
        }
    }
    grants.truncate(kept);
    grants.sort_unstable_by_key(|grant| grant.candidate.first_cce);
}
