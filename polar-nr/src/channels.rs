//! The sizes that DCI, BCH and UCI may have, and the code that each size gets.

use crate::{
    Error, Scrambling,
    error::Allowed::{OneOf, Range},
    polar::{Link, MAX_E, Shape},
    sequence::Sequence,
};

/// Downlink control information on the PDCCH (section 7.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dci {
    pub(crate) payload_len: usize,
    pub(crate) length: usize,
    pub(crate) rnti: u16,
}

impl Dci {
    /// A shorter payload is padded with zeros.
    const MIN_PAYLOAD_LEN: usize = 12;
    pub(crate) const MAX_PAYLOAD_LEN: usize = 140;
    pub(crate) const LARGEST: Self =
        Self { payload_len: Self::MAX_PAYLOAD_LEN, length: MAX_E, rnti: 0 };

    /// A payload bits in E rate-matched bits, with RNTI 0. Aggregation level L gives E = 108·L.
    ///
    /// # Errors
    ///
    /// Unless A is 1 to 140, and E is max(A, 12) + 24 to 8192.
    #[inline]
    pub fn new(payload_len: usize, length: usize) -> Result<Self, Error> {
        let rule = "TS 38.212, 5.3.1.1: the interleaver of DCI takes 164 bits, 24 of them the CRC";
        Range(1..=Self::MAX_PAYLOAD_LEN).check("A", payload_len, rule)?;
        let dci = Self { payload_len, length, rnti: 0 };
        let rule = "TS 38.212, 5.3.1 and 5.4.1: E holds the payload, padded to 12 bits, and 24 CRC \
                    bits, and is at most 8192";
        Range(dci.shape().k()..=MAX_E).check("E", length, rule)?;
        Ok(dci)
    }

    /// The same with the RNTI that masks its CRC.
    #[must_use]
    pub fn with_rnti(self, rnti: u16) -> Self {
        Self { rnti, ..self }
    }

    pub(crate) fn shape(self) -> Shape {
        let padding = Self::MIN_PAYLOAD_LEN.saturating_sub(self.payload_len);
        Shape { link: Link::Dci { padding }, data_len: self.payload_len, e: self.length }
    }

    pub(crate) fn sequence(
        Scrambling { n_id, n_rnti, ssb }: Scrambling,
    ) -> Result<Sequence, Error> {
        check_no_ssb(ssb)?;
        Ok(Sequence::new(u32::from(n_rnti) << 16 | u32::from(n_id)))
    }
}

/// The broadcast channel from its CRC on (sections 7.1.3 to 7.1.5): 32 bits, already interleaved
/// and scrambled, in 864. [`Mib`](crate::Mib) adds those two steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bch;

impl Bch {
    pub(crate) const SHAPE: Shape = Shape { link: Link::Bch, data_len: 32, e: 864 };

    /// It has no parameters.
    #[must_use]
    pub fn new() -> Self {
        Self
    }

    pub(crate) fn sequence(
        Scrambling { n_id, n_rnti, ssb }: Scrambling,
    ) -> Result<Sequence, Error> {
        check_cell_id(n_id)?;
        Range(0..=0).check("n_RNTI", n_rnti.into(), "TS 38.211, 7.3.3.1: the PBCH has none")?;
        let rule = "TS 38.213, 4.1: a half frame has at most 64 SS/PBCH blocks";
        Range(0..=63).check("the SSB index", ssb.into(), rule)?;
        Ok(Sequence::new(n_id.into()).skip(usize::from(ssb % 8) * Self::SHAPE.e))
    }
}

/// Uplink control information on the PUCCH or the PUSCH (sections 6.3.1 and 6.3.2).
///
/// | A | Code |
/// |---|---|
/// | 1 to 11 | the small block codes, with no CRC |
/// | 12 to 19 | polar, with CRC-6 and three parity-check bits |
/// | 20 to 1706 | polar, with CRC-11; two segments if A ≥ 1013, or if A ≥ 360 and E ≥ 1088 |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Uci {
    pub(crate) payload_len: usize,
    pub(crate) length: usize,
    pub(crate) qm: usize,
}

impl Uci {
    /// The standard sets the block codes no limit; no slot comes near this one.
    const MAX_SMALL_BLOCK_LENGTH: usize = 1 << 20;
    pub(crate) const SMALLEST: Self = Self { payload_len: 1, length: 1, qm: 1 };

    /// A payload bits in E rate-matched bits, those of both segments together, with Qm = 2.
    ///
    /// # Errors
    ///
    /// Unless A is 1 to 1706, and each segment has room for its bits and at most 8192.
    pub fn new(payload_len: usize, length: usize) -> Result<Self, Error> {
        let rule = "TS 38.212, 5.2.1: UCI has at most 1706 bits";
        Range(1..=1706).check("A", payload_len, rule)?;
        let segment_bits = |segments| {
            let data_len = payload_len.div_ceil(segments);
            Shape { link: Link::Uci { filler: false }, data_len, e: length }.unfrozen_len()
        };
        let (lengths, rule) = match payload_len {
            ..12 => (
                payload_len..=Self::MAX_SMALL_BLOCK_LENGTH,
                "E holds the payload, and a block code is repeated to at most 2^20 bits",
            ),
            12..20 => (
                segment_bits(1)..=MAX_E,
                "TS 38.212, 5.3.1 and 5.4.1: E holds the payload, 6 CRC bits and 3 parity-check \
                 bits, and is at most 8192",
            ),
            20..360 => (
                segment_bits(1)..=MAX_E,
                "TS 38.212, 5.3.1 and 5.4.1: E holds the payload and 11 CRC bits, and is at most \
                 8192",
            ),
            360.. => (
                if payload_len < 1013 { segment_bits(1) } else { 2 * segment_bits(2) }
                    ..=2 * MAX_E + 1,
                "TS 38.212, 5.3.1, 5.4.1 and 6.3.1.2.1: each segment holds its share of the \
                 payload and 11 CRC bits, in at most 8192 bits",
            ),
        };
        Range(lengths).check("E", length, rule)?;
        Ok(Self { payload_len, length, qm: 2 })
    }

    /// The same with a modulation order, which matters only where A is 1 or 2.
    ///
    /// The encoder writes the placeholder x as 1, and y as the bit before it. The decoder ignores
    /// the LLR of x, and adds that of y to the one before it. A chain's scrambling keeps both so.
    ///
    /// # Errors
    ///
    /// Unless `qm` is 1, 2, 4, 6 or 8.
    pub fn with_qm(self, qm: usize) -> Result<Self, Error> {
        OneOf(&[1, 2, 4, 6, 8]).check("Qm", qm, "TS 38.212, 5.3.3: the bits of one symbol")?;
        Ok(Self { qm, ..self })
    }

    /// The polar code of each segment and their number, unless a block code is used.
    pub(crate) fn segments(self) -> Option<(Shape, usize)> {
        let (a, e) = (self.payload_len, self.length);
        let segments = if a >= 1013 || (a >= 360 && e >= 1088) { 2 } else { 1 };
        let link = Link::Uci { filler: a % segments != 0 };
        (a >= 12)
            .then(|| (Shape { link, data_len: a.div_ceil(segments), e: e / segments }, segments))
    }

    pub(crate) fn sequence(
        Scrambling { n_id, n_rnti, ssb }: Scrambling,
    ) -> Result<Sequence, Error> {
        let rule = "TS 38.211, 6.3.2.5.1: the scrambling identity of the PUCCH";
        Range(0..=1023).check("n_ID", n_id.into(), rule)?;
        check_no_ssb(ssb)?;
        Ok(Sequence::new(u32::from(n_rnti) << 15 | u32::from(n_id)))
    }
}

pub fn check_cell_id(cell_id: u16) -> Result<(), Error> {
    let rule = "TS 38.211, 7.4.2.1: there are 1008 physical cell identities";
    Range(0..=1007).check("the cell id", cell_id.into(), rule)
}

fn check_no_ssb(ssb: u8) -> Result<(), Error> {
    Range(0..=0).check("the SSB index", ssb.into(), "it scrambles only the broadcast channel")
}
