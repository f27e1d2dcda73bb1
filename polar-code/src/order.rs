//! The order in which a codeword's bits are sent.

use alloc::string::String;
use core::{fmt, str::FromStr};

/// The order in which a codeword's bits are sent. As text it is `natural` or `bit-reversed`.
///
/// It moves only the bits of the codeword: frozen positions and messages stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodewordOrder {
    /// x = u·F^⊗n, as in 5G NR.
    #[default]
    Natural,
    /// x = u·B·F^⊗n, as in Arıkan's paper and GNU Radio: place i of a frame holds the bit whose
    /// natural index is i with its n binary digits reversed. Shortened bits are then left out.
    BitReversed,
}

/// A text that names no [`CodewordOrder`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown codeword order {0:?}; use natural or bit-reversed")]
pub struct ParseCodewordOrderError(String);

impl FromStr for CodewordOrder {
    type Err = ParseCodewordOrderError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "natural" => Ok(Self::Natural),
            "bit-reversed" => Ok(Self::BitReversed),
            _ => Err(ParseCodewordOrderError(text.chars().take(40).collect())),
        }
    }
}

impl fmt::Display for CodewordOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Natural => "natural",
            Self::BitReversed => "bit-reversed",
        })
    }
}
