//! The blind search of the PDCCH.

use crate::{
    Chain, ChainCache, Dci, Decoder, Error, Scrambling, SoftBit, batch, error::Allowed::OneOf,
    polar::PolarCode, search::Rules, sequence::Sequence, threshold::significance,
};
use alloc::vec::Vec;
use core::{iter, ops::Range};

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
    #[inline]
    fn length(self) -> usize {
        self.level * CCE_LENGTH
    }

    #[inline]
    fn llrs(self) -> Range<usize> {
        self.first_cce * CCE_LENGTH..(self.first_cce + self.level) * CCE_LENGTH
    }

    /// The level of a chain that decodes it. Level 16 only repeats the code of level 8 further.
    #[inline]
    fn code_level(self) -> usize {
        self.level.min(8)
    }

    #[inline]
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

    fn chain<'a>(
        &self,
        chains: &'a mut ChainCache,
        scrambling: Option<Scrambling>,
    ) -> Result<&'a Chain, Error> {
        let chain = chains.get(Dci::new(self.candidate.payload_len, self.candidate.length())?);
        chain.set_scrambling(scrambling)?;
        Ok(chain)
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
    /// It allocates nothing while `grants` has room for all that pass.
    ///
    /// Of two overlapping grants it drops the one whose fit noise is likelier to reach, if they are
    /// the same, if they start at the same CCE, or if it lies within the other, whose word fits its
    /// LLRs at least half as well.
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
        let candidates = || candidates.iter().map(|&candidate| -> Candidate { candidate.into() });
        // For each payload size, the levels that occur. Each is a power of two, and so one bit.
        let mut levels = [0; Dci::MAX_PAYLOAD_LEN + 1];
        for candidate in candidates() {
            candidate.check(llrs.len())?;
            levels[candidate.payload_len] |= candidate.code_level() as u8;
        }
        let sequence = self.sequence(scrambling.map(Dci::sequence).transpose()?);
        let mut rules = Rules { wanted: &mut rntis, strict: self.strict };
        grants.clear();
        for (payload_len, levels) in
            levels.into_iter().enumerate().filter(|&(_, levels)| levels != 0)
        {
            for level in [1, 2, 4, 8].into_iter().filter(|level| usize::from(levels) & level != 0) {
                let code = chains.code_of(Dci::new(payload_len, level * CCE_LENGTH)?);
                let group = candidates()
                    .filter(|it| it.payload_len == payload_len && it.code_level() == level);
                self.try_group(code, group, (llrs, sequence), &mut rules, grants);
            }
        }
        for grant in grants.iter_mut() {
            let chain = grant.chain(chains, scrambling)?;
            grant.fit =
                self.fit(chain, &llrs[grant.candidate.llrs()], grant.payload(), Some(grant.rnti))?;
        }
        self.resolve_overlaps(chains, llrs, scrambling, grants)
    }

    /// Decodes candidates that share `code`, and adds those that pass to `grants`, with no fit yet.
    fn try_group(
        &mut self,
        code: &PolarCode,
        mut group: impl Iterator<Item = Candidate>,
        (llrs, sequence): (&[S], Option<Sequence>),
        rules: &mut Rules,
        grants: &mut Vec<Grant>,
    ) {
        while let Some(first) = group.next() {
            let mut members = [first; batch::CAPACITY];
            for (member, candidate) in members.iter_mut().zip(iter::once(first).chain(&mut group)) {
                self.batch.push(code, &llrs[candidate.llrs()], sequence, candidate.payload_len);
                *member = candidate;
            }
            for (block, &candidate) in self.batch.decode(code, rules).iter_mut().zip(&members) {
                let Some(rnti) = block.mask else { continue };
                let mut bits = [0; Dci::MAX_PAYLOAD_LEN];
                code.read_payload(&mut block.x, &mut bits[..candidate.payload_len]);
                grants.push(Grant { rnti, candidate, fit: 0.0, bits });
            }
        }
    }

    fn resolve_overlaps(
        &mut self,
        chains: &mut ChainCache,
        llrs: &[S],
        scrambling: Option<Scrambling>,
        grants: &mut Vec<Grant>,
    ) -> Result<(), Error> {
        // Within a real grant the LLRs are no Gaussian noise, so the threshold stops fewer false ones.
        let mut explains = |outer: &Grant, inner: &Grant| {
            let (whole, part) = (outer.candidate.llrs(), inner.candidate.llrs());
            if part.start < whole.start || part.end > whole.end {
                return Ok::<_, Error>(false);
            }
            let (chain, start) = (outer.chain(chains, scrambling)?, part.start - whole.start);
            Ok(self.fit_of_part(chain, outer.rnti, outer.payload(), start, &llrs[part])?
                > inner.fit / 2.0)
        };
        grants.sort_unstable_by(|a, b| b.significance().total_cmp(&a.significance()));
        let mut kept = 0;
        'grants: for index in 0..grants.len() {
            for better in &grants[..kept] {
                if better.repeats(&grants[index]) || explains(better, &grants[index])? {
                    continue 'grants;
                }
            }
            grants.swap(kept, index);
            kept += 1;
        }
        grants.truncate(kept);
        grants.sort_unstable_by_key(|grant| grant.candidate.first_cce);
        Ok(())
    }
}
