//! What can go wrong in a call.

use crate::Backend;
use core::{fmt, str::FromStr};

impl FromStr for Backend {
    type Err = Error;

    /// Reads what `Display` writes, in either case.
    fn from_str(name: &str) -> Result<Self, Error> {
        Self::named(name).ok_or(Error::UnknownBackend)
    }
}

/// Why a call failed. Its output is then untouched, except after [`Error::Crc`].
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
        /// What the slice holds, in words.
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
    /// A decoded message does not match its CRC, so it is not the one that was sent. The best guess
    /// has been written, and a batch has been decoded to its end.
    #[error("{}", crc_failures(*failures, *frames))]
    #[non_exhaustive]
    Crc {
        /// The number of frames that failed.
        failures: usize,
        /// The number of frames decoded.
        frames: usize,
    },
    /// A byte of a message, a syndrome or a frame of bits is neither 0 nor 1.
    #[error(
        "{what} byte {index} is {value}; pass one bit a byte, 0 or 1{}",
        if *what == "message" { ", or use encode_packed" } else { "" }
    )]
    #[non_exhaustive]
    NotABit {
        /// Its place in the slice.
        index: usize,
        /// The byte.
        value: u8,
        /// What the slice holds, in words.
        what: &'static str,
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
    #[error("unknown back end; use portable, sse2, sse4.1, avx2, avx512, neon or simd128")]
    UnknownBackend,
    /// A list's size is not 1, 2, 4, … 256.
    #[error("the list size is {size}; use a power of two from 1 to 256, such as 8")]
    #[non_exhaustive]
    ListSize {
        /// The size asked for.
        size: usize,
    },
    /// A code is too long for a list.
    #[error(
        "N = {n} is too long for this list; N times the list size may be at most 2^30, and N 2^24"
    )]
    #[non_exhaustive]
    ListLength {
        /// The code's length.
        n: usize,
    },
    /// A code given as an information set is not valid.
    #[error("the information set is not valid: {problem}")]
    #[non_exhaustive]
    InformationSet {
        /// The rule that it breaks.
        problem: &'static str,
    },
    /// A decoder's working memory could not be allocated.
    #[error("the decoder needs {bytes} bytes, which cannot be had; use a shorter list, or i8")]
    #[non_exhaustive]
    Memory {
        /// The size asked for.
        bytes: usize,
    },
    /// The number of SCAN iterations is out of range.
    #[error("{iterations} SCAN iterations are out of range; use 1 to {limit}")]
    #[non_exhaustive]
    Iterations {
        /// The number asked for.
        iterations: usize,
        /// The greatest number.
        limit: usize,
    },
    /// The code is too long for SCAN.
    #[error("N = {n} is past the limit of {limit} for SCAN; use a shorter code, or the SC decoder")]
    #[non_exhaustive]
    ScanLength {
        /// The code's length.
        n: usize,
        /// The greatest length.
        limit: usize,
    },
    /// SCAN was asked to decode in `i8`.
    #[error("SCAN decodes only in f32; give it floats, and no scale")]
    ScanInI8,
    /// SCAN was asked for together with a list.
    #[error("SCAN keeps no list; leave out scan, or the list and adaptive")]
    ScanWithList,
    /// Adaptive decoding was asked for without the size of its list.
    #[error("adaptive decoding needs a list; give it a size, such as 8")]
    AdaptiveWithoutList,
    /// Adaptive decoding was asked for on a code without a CRC.
    #[error("adaptive decoding needs a CRC to tell when SC has failed; give the code one")]
    AdaptiveWithoutCrc,
    /// No algorithm has the name.
    #[error("unknown algorithm; use sc, or list, adaptive or scan and a number, as in \"list 8\"")]
    UnknownAlgorithm,
    /// The whole list was asked of a decoder that keeps none.
    #[error("this decoder keeps no list; make one with a list size, such as 8")]
    NoList,
    /// Soft output was asked of a decoder that has none.
    #[error("only SCAN has soft output; make a decoder with scan, and 1 iteration or more")]
    NoSoftOutput,
    /// The code has a precoder, which what was asked for cannot honour.
    #[error("{by} cannot honour a precoder; leave out one of the two")]
    #[non_exhaustive]
    Precoded {
        /// What cannot, such as "SCAN".
        by: &'static str,
    },
    /// A quantiser's scale is not positive and finite.
    #[error("the scale is {scale}; use a positive, finite one, such as 4")]
    #[non_exhaustive]
    Scale {
        /// The scale asked for.
        scale: f32,
    },
}

fn crc_failures(failures: usize, frames: usize) -> impl fmt::Display {
    fmt::from_fn(move |f| match frames {
        1 => f.write_str("the frame failed its CRC; drop it, or have it sent again"),
        _ => write!(
            f,
            "{failures} of {frames} frames failed their CRC; decode_batch_checked says which"
        ),
    })
}

impl Error {
    /// Whether a call passed its CRC, for a caller to whom [`Error::Crc`] is a result like any other.
    ///
    /// # Errors
    ///
    /// Any other error of the call.
    #[inline]
    pub fn verdict(outcome: Result<(), Self>) -> Result<bool, Self> {
        match outcome {
            Err(Self::Crc { .. }) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }

    /// [`Error::Crc`], if there are `failures`.
    #[inline]
    pub(crate) fn check_crc(failures: usize, frames: usize) -> Result<(), Self> {
        if failures == 0 { Ok(()) } else { Err(Self::Crc { failures, frames }) }
    }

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
