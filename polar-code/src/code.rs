//! The frozen set and its validation.

use crate::{CodewordOrder, Crc, Precoder};
use alloc::{vec, vec::Vec};
use core::fmt;

/// An (N, K) polar code: which bits of u are frozen in x = u·F^⊗n, and where the message goes.
///
/// Any frozen set that leaves an information bit is valid, also one that no construction gives.
/// A code is all that the two ends of a link share, so it also holds the CRC, the precoder, the
/// number of bits sent and their order.
///
/// ```
/// # use polar_code::Code;
/// let code = Code::from_frozen(8, [0, 1, 4])?;
/// assert_eq!((code.n(), code.k()), (8, 5));
/// assert!(code.information().eq([2, 3, 5, 6, 7]));
/// # Ok::<(), polar_code::CodeError>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Code {
    n: usize,
    k: usize,
    /// Bit `i % 64` of word `i / 64` is set where position `i` carries information.
    information: Vec<u64>,
    systematic: bool,
    crc: Option<Crc>,
    precoder: Option<Precoder>,
    length: usize,
    codeword_order: CodewordOrder,
}

/// Why a length, a dimension or a frozen set is no polar code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodeError {
    /// N is not 2, 4, 8, …
    #[error("N = {n} is not a power of two from 2 up; use {}", nearest_length(*n))]
    #[non_exhaustive]
    LengthNotPowerOfTwo {
        /// The length asked for.
        n: usize,
    },
    /// N is past [`Code::MAX_N`].
    #[error("N = {n} is past the limit; use a length of at most {}", Code::MAX_N)]
    #[non_exhaustive]
    TooLong {
        /// The length asked for.
        n: usize,
    },
    /// K is zero or above N.
    #[error("K = {k} is out of range; a code of length {n} carries 1 to {n} information bits")]
    #[non_exhaustive]
    Dimension {
        /// The code's length.
        n: usize,
        /// The number of information bits asked for.
        k: usize,
    },
    /// An index is N or more.
    #[error("index {index} is out of range; for N = {n} use indices from 0 to {}", n - 1)]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The code's length.
        n: usize,
        /// The offending index.
        index: usize,
    },
    /// An index is listed twice.
    #[error("index {index} is repeated; list each position once")]
    #[non_exhaustive]
    RepeatedIndex {
        /// The offending index.
        index: usize,
    },
    /// The CRC takes all K information positions.
    #[error(
        "the {} bits of {crc} leave no message, since K = {k} counts the CRC too; use a greater K or a shorter CRC",
        crc.width()
    )]
    #[non_exhaustive]
    CrcTooLong {
        /// The number of information positions.
        k: usize,
        /// The CRC asked for.
        crc: Crc,
    },
    /// The number of bits to send is below K or above N.
    #[error("length = {length} is out of range; the ({n}, {k}) code can send {k} to {n} bits")]
    #[non_exhaustive]
    LengthOutOfRange {
        /// The length before shortening.
        n: usize,
        /// The number of information positions.
        k: usize,
        /// The number of bits to send.
        length: usize,
    },
    /// A position that shortening leaves out carries information.
    #[error(
        "length = {length} needs every position from {length} up frozen, but {index} is not; construct the code for that length"
    )]
    #[non_exhaustive]
    NotShortenable {
        /// The number of bits to send.
        length: usize,
        /// The last information position.
        index: usize,
    },
    /// The code is to be both systematic and precoded.
    #[error("a code with a precoder cannot be systematic; leave out one of the two")]
    SystematicPrecoder,
}

fn nearest_length(n: usize) -> impl fmt::Display {
    let nearest = n.clamp(2, Code::MAX_N).next_power_of_two();
    fmt::from_fn(move |f| {
        write!(f, "a length such as {nearest}")?;
        if n > 2 {
            write!(f, ", and to send only {n} bits shorten it with length = {n}")
        } else {
            Ok(())
        }
    })
}

impl Code {
    /// The greatest length, 2^24.
    pub const MAX_N: usize = 1 << 24;

    /// The code of length `n` with these frozen positions, counted from 0, in any order.
    ///
    /// # Errors
    ///
    /// If `n` is no valid length, an index is out of range or repeated, or every bit is frozen.
    pub fn from_frozen(
        n: usize,
        frozen: impl IntoIterator<Item = usize>,
    ) -> Result<Self, CodeError> {
        Self::check_length(n)?;
        let mut information = vec![u64::MAX >> 64_usize.saturating_sub(n); n.div_ceil(64)];
        let mut k = n;
        for index in frozen {
            if index >= n {
                return Err(CodeError::IndexOutOfRange { n, index });
            }
            let (word, bit) = (&mut information[index / 64], 1 << (index % 64));
            if *word & bit == 0 {
                return Err(CodeError::RepeatedIndex { index });
            }
            *word ^= bit;
            k -= 1;
        }
        Self::check_dimension(n, k)?;
        let (crc, precoder, codeword_order) = (None, None, CodewordOrder::Natural);
        Ok(Self { n, k, information, systematic: false, crc, precoder, length: n, codeword_order })
    }

    /// The code with one value a position, `true` where it is frozen.
    ///
    /// # Errors
    ///
    /// If the mask's length is no valid length, or every bit is frozen.
    pub fn from_frozen_mask(mask: &[bool]) -> Result<Self, CodeError> {
        Self::from_frozen(mask.len(), (0..mask.len()).filter(|&index| mask[index]))
    }

    /// Chooses where the message goes: at the information positions of the codeword (`true`), or
    /// at those of u (`false`, the default). Encoders and decoders refuse a code that is systematic
    /// and has a precoder.
    #[must_use]
    pub fn with_systematic(self, systematic: bool) -> Self {
        Self { systematic, ..self }
    }

    /// Puts a CRC in the last information positions, in place of any that the code had. Encoders
    /// append it and decoders check it, so a message is shorter by its width.
    ///
    /// # Errors
    ///
    /// If the CRC has K bits or more.
    pub fn with_crc(self, crc: Crc) -> Result<Self, CodeError> {
        Self::check_crc(self.k, crc)?;
        Ok(Self { crc: Some(crc), ..self })
    }

    /// The same code with no CRC: all K bits are the message.
    #[must_use]
    pub fn without_crc(self) -> Self {
        Self { crc: None, ..self }
    }

    /// Makes this a PAC code: the message and the frozen zeros pass through `precoder` to give u.
    /// In a shortened code the convolution stops at the length, and the rest of u is 0.
    ///
    /// # Errors
    ///
    /// If the code is systematic.
    pub fn with_precoder(self, precoder: Precoder) -> Result<Self, CodeError> {
        if self.systematic {
            return Err(CodeError::SystematicPrecoder);
        }
        Ok(Self { precoder: Some(precoder), ..self })
    }

    /// The same code with no precoder.
    #[must_use]
    pub fn without_precoder(self) -> Self {
        Self { precoder: None, ..self }
    }

    /// Shortens the code: only the first `length` bits of a codeword are sent, the rest being 0 in
    /// every codeword. [`Self::construct_shortened`] designs a frozen set for that.
    ///
    /// # Errors
    ///
    /// If `length` is not from K to N, or a position from `length` up is not frozen.
    pub fn with_length(self, length: usize) -> Result<Self, CodeError> {
        Self::check_shortening(self.n, self.k, length)?;
        match (length..self.n).rfind(|&index| !self.is_frozen(index)) {
            Some(index) => Err(CodeError::NotShortenable { length, index }),
            None => Ok(Self { length, ..self }),
        }
    }

    /// Chooses the order in which the bits of a codeword are sent. The default is natural.
    #[must_use]
    pub fn with_codeword_order(self, codeword_order: CodewordOrder) -> Self {
        Self { codeword_order, ..self }
    }

    /// The number of bits in a codeword before any shortening: a power of two.
    #[must_use]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The number of information positions, those of the CRC included.
    #[must_use]
    pub fn k(&self) -> usize {
        self.k
    }

    /// The number of bits in a message: K less the CRC's width.
    #[must_use]
    pub fn message_len(&self) -> usize {
        self.k - self.crc.map_or(0, Crc::width)
    }

    /// The number of bits sent for a message: N, unless the code is shortened.
    #[must_use]
    pub fn length(&self) -> usize {
        self.length
    }

    /// The CRC that follows each message, if there is one.
    #[must_use]
    pub fn crc(&self) -> Option<Crc> {
        self.crc
    }

    /// The convolution before the transform, if there is one.
    #[must_use]
    pub fn precoder(&self) -> Option<Precoder> {
        self.precoder
    }

    /// The order in which the bits of a codeword are sent.
    #[must_use]
    pub fn codeword_order(&self) -> CodewordOrder {
        self.codeword_order
    }

    /// Message bits over bits sent: K / N for a code with no CRC and no shortening.
    #[must_use]
    pub fn rate(&self) -> f64 {
        self.message_len() as f64 / self.length as f64
    }

    /// Whether the message is the codeword's bits at the information positions.
    #[must_use]
    pub fn is_systematic(&self) -> bool {
        self.systematic
    }

    /// Whether `index` is a frozen position. No index past the end is.
    #[must_use]
    pub fn is_frozen(&self, index: usize) -> bool {
        index < self.n && self.information[index / 64] >> (index % 64) & 1 == 0
    }

    /// The frozen positions, rising.
    pub fn frozen(&self) -> impl Iterator<Item = usize> {
        (0..self.n).filter(|&index| self.is_frozen(index))
    }

    /// The information positions, rising: the order in which a message fills them.
    pub fn information(&self) -> impl Iterator<Item = usize> {
        (0..self.n).filter(|&index| !self.is_frozen(index))
    }

    /// The information positions as a mask: position i is bit i % 64 of word i / 64.
    #[must_use]
    pub fn information_words(&self) -> &[u64] {
        &self.information
    }

    /// Whether setting a bit of an information index always gives another information index, as it
    /// does in every constructed code that is not shortened.
    #[must_use]
    pub fn is_upward_closed(&self) -> bool {
        let words = &self.information;
        let mut steps = (0..self.n.ilog2()).map(|stage| 1_usize << stage);
        steps.all(|step| {
            words.iter().enumerate().all(|(at, &word)| {
                if step < 64 {
                    let lower_halves = u64::MAX / ((1 << step) + 1);
                    (word & lower_halves) << step & !word == 0
                } else {
                    word & !words[at | (step / 64)] == 0
                }
            })
        })
    }

    #[doc(hidden)]
    pub fn check_length(n: usize) -> Result<(), CodeError> {
        if n > Self::MAX_N {
            Err(CodeError::TooLong { n })
        } else if n < 2 || !n.is_power_of_two() {
            Err(CodeError::LengthNotPowerOfTwo { n })
        } else {
            Ok(())
        }
    }

    pub(crate) fn check_dimension(n: usize, k: usize) -> Result<(), CodeError> {
        if (1..=n).contains(&k) { Ok(()) } else { Err(CodeError::Dimension { n, k }) }
    }

    pub(crate) fn check_crc(k: usize, crc: Crc) -> Result<(), CodeError> {
        if crc.width() < k { Ok(()) } else { Err(CodeError::CrcTooLong { k, crc }) }
    }

    pub(crate) fn check_shortening(n: usize, k: usize, length: usize) -> Result<(), CodeError> {
        let valid = (k..=n).contains(&length);
        if valid { Ok(()) } else { Err(CodeError::LengthOutOfRange { n, k, length }) }
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Code");
        fields
            .field("n", &self.n)
            .field("k", &self.k)
            .field("systematic", &self.systematic)
            .field("crc", &self.crc)
            .field("length", &self.length)
            .field("codeword_order", &self.codeword_order);
        if let Some(precoder) = &self.precoder {
            fields.field("precoder", precoder);
        }
        fields.finish_non_exhaustive()
    }
}
