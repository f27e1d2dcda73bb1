//! What can go wrong in a call.

use crate::Backend;
use core::str::FromStr;

impl FromStr for Backend {
    type Err = Error;

    /// Reads what `Display` writes, in either case.
    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).ok_or(Error::UnknownBackend)
    }
}

/// Why a call failed. After each of these, its output is untouched.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A slice has the wrong length.
    #[error("got {actual} {what}; pass exactly {expected} ({rule})")]
    #[non_exhaustive]
    Length {
        /// The length it needs.
        expected: usize,
        /// The length it has.
        actual: usize,
        #[doc(hidden)]
        what: &'static str,
        #[doc(hidden)]
        rule: &'static str,
    },
    /// A batch ends within a frame.
    #[error("got {actual} LLRs, which ends within a frame; pass a multiple of N = {n}")]
    #[non_exhaustive]
    PartialFrame {
        /// The length of a frame.
        n: usize,
        /// The length of the batch.
        actual: usize,
    },
    /// A message byte is neither 0 nor 1.
    #[error("message byte {index} is {value}; pass one bit a byte, 0 or 1, or use encode_packed")]
    #[non_exhaustive]
    NotABit {
        /// Its place in the message.
        index: usize,
        /// The byte.
        value: u8,
    },
    /// This CPU, or this build, lacks a back end.
    #[error(
        "the {backend} back end cannot run here; use {} or another of Backend::available()",
        Backend::detect()
    )]
    #[non_exhaustive]
    Unavailable {
        /// The back end asked for.
        backend: Backend,
    },
    /// No back end has the name.
    #[error("unknown back end; use portable, sse2, sse4.1, avx2, avx512 or neon")]
    UnknownBackend,
    /// A quantiser's scale is not positive and finite.
    #[error("the scale is {scale}; use a positive, finite one, such as 4")]
    #[non_exhaustive]
    Scale {
        /// The scale asked for.
        scale: f32,
    },
}

impl Error {
    #[inline]
    pub(crate) fn check_length(
        what: &'static str,
        rule: &'static str,
        expected: usize,
        actual: usize,
    ) -> Result<(), Self> {
        if actual == expected { Ok(()) } else { Err(Self::Length { expected, actual, what, rule }) }
    }
}
