//! What can go wrong in a call.

use core::{fmt, ops::RangeInclusive};

/// Why a call failed. After each of these but [`Crc`](Self::Crc), its output is untouched.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size or another parameter breaks a rule, which the message names.
    #[error("{refusal}")]
    #[non_exhaustive]
    Parameter {
        #[doc(hidden)]
        refusal: Refusal,
    },
    /// A slice has the wrong length.
    #[error("got {actual} {what}; pass exactly {expected}")]
    #[non_exhaustive]
    Length {
        /// The length it needs.
        expected: usize,
        /// The length it has.
        actual: usize,
        /// What it holds, in words.
        what: &'static str,
    },
    /// A payload byte is neither 0 nor 1.
    #[error("payload byte {index} is {value}; pass one bit a byte, 0 or 1")]
    #[non_exhaustive]
    NotABit {
        /// Its place in the payload.
        index: usize,
        /// The byte.
        value: u8,
    },
    /// A candidate of a blind search does not lie within whole CCEs of the LLRs.
    #[error(
        "a candidate of level {level} at CCE {first_cce} does not fit {llrs} LLRs; pass whole CCEs, \
         of 108 LLRs or 54 symbols each, up to its last"
    )]
    #[non_exhaustive]
    Place {
        /// The candidate's first CCE.
        first_cce: usize,
        /// Its aggregation level.
        level: usize,
        /// The number of LLRs.
        llrs: usize,
    },
    /// A false-alarm rate is no probability.
    #[error("the false-alarm rate is {rate}; use one above 0 and at most 1, such as 1e-6")]
    #[non_exhaustive]
    FalseAlarmRate {
        /// The rate asked for.
        rate: f64,
    },
    /// An RNTI was set or sought in a chain that has none.
    #[error("only DCI has an RNTI; use a chain made from a Dci")]
    NoRnti,
    /// The block failed its check, as [`Decoder`](crate::Decoder) describes it. The best guess was
    /// written.
    #[error("the block failed its check; the payload is only the best guess")]
    #[non_exhaustive]
    Crc {},
    /// The list size or the back end was refused.
    #[error(transparent)]
    Decoder(#[from] polar_runtime::Error),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} is {actual}; use {allowed} ({rule})")]
pub struct Refusal {
    name: &'static str,
    actual: usize,
    allowed: Allowed,
    rule: &'static str,
}

/// The values that a parameter may take.
#[derive(Clone, Debug, PartialEq)]
pub enum Allowed {
    Range(RangeInclusive<usize>),
    OneOf(&'static [usize]),
}

impl Allowed {
    #[inline]
    pub(crate) fn check(
        self,
        name: &'static str,
        actual: usize,
        rule: &'static str,
    ) -> Result<(), Error> {
        let is_allowed = match &self {
            Self::Range(range) => range.contains(&actual),
            Self::OneOf(values) => values.contains(&actual),
        };
        if is_allowed {
            Ok(())
        } else {
            Err(Error::Parameter { refusal: Refusal { name, actual, allowed: self, rule } })
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(range) if range.start() == range.end() => write!(f, "{}", range.start()),
            Self::Range(range) => write!(f, "{} to {}", range.start(), range.end()),
            Self::OneOf(values) => values.iter().enumerate().try_for_each(|(index, value)| {
                let separator = match index {
                    0 => "",
                    _ if index + 1 == values.len() => " or ",
                    _ => ", ",
                };
                write!(f, "{separator}{value}")
            }),
        }
    }
}

impl Error {
    #[inline]
    pub(crate) fn check_length(
        what: &'static str,
        expected: usize,
        actual: usize,
    ) -> Result<(), Self> {
        if actual == expected { Ok(()) } else { Err(Self::Length { expected, actual, what }) }
    }
}
