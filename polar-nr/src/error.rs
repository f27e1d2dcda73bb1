//! What can go wrong in a call.

use core::{fmt, ops::RangeInclusive};

/// Why a call failed. After each of these but [`Crc`](Self::Crc), its output is untouched.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size or another parameter breaks a rule, which the message names.
    #[error("{name} is {actual}; use {allowed} ({rule})")]
    #[non_exhaustive]
    Parameter {
        #[doc(hidden)]
        name: &'static str,
        #[doc(hidden)]
        actual: usize,
        #[doc(hidden)]
        allowed: Allowed,
        #[doc(hidden)]
        rule: &'static str,
    },
    /// A slice has the wrong length.
    #[error("got {actual} {what}; pass exactly {expected}")]
    #[non_exhaustive]
    Length {
        /// The length it needs.
        expected: usize,
        /// The length it has.
        actual: usize,
        #[doc(hidden)]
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

/// The values that a parameter may take.
#[derive(Clone, Debug, PartialEq)]
pub enum Allowed {
    Range(RangeInclusive<usize>),
    OneOf(&'static [usize]),
}

impl Allowed {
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
            Err(Error::Parameter { name, actual, allowed: self, rule })
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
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
