//! What the values of a code file can mean.

use alloc::{string::String, vec::Vec};
use core::{fmt, str::FromStr};

use super::quote::quoted;

/// What the values of a code file mean. `Display` and `FromStr` use the names given here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `frozen-mask`: N values, 1 where the bit is frozen.
    FrozenMask,
    /// `info-mask`: N values, 1 where the bit carries information.
    InfoMask,
    /// `frozen-indices`: the frozen positions, counted from 0, in any order.
    FrozenIndices,
    /// `info-indices`: the information positions, counted from 0, in any order.
    InfoIndices,
    /// `frozen-indices-from-1`: the frozen positions, counted from 1, in any order.
    FrozenIndicesFrom1,
    /// `info-indices-from-1`: the information positions, counted from 1, in any order.
    InfoIndicesFrom1,
    /// `least-reliable-first`: every position of this or a longer code, counted from 0 or 1.
    LeastReliableFirst,
    /// `most-reliable-first`: every position of this or a longer code, counted from 0 or 1.
    MostReliableFirst,
    /// `reliabilities`: N numbers, greater for a better position, such as capacities or ranks.
    Reliabilities,
    /// `unreliabilities`: N numbers, greater for a worse position, such as error counts or
    /// Bhattacharyya parameters.
    Unreliabilities,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::FrozenMask,
        Self::InfoMask,
        Self::FrozenIndices,
        Self::InfoIndices,
        Self::FrozenIndicesFrom1,
        Self::InfoIndicesFrom1,
        Self::LeastReliableFirst,
        Self::MostReliableFirst,
        Self::Reliabilities,
        Self::Unreliabilities,
    ];

    /// The formats that give each position a score, which may be any number.
    pub(super) const SCORES: [Self; 2] = [Self::Reliabilities, Self::Unreliabilities];
    /// All the others.
    pub(super) const WHOLE: &'static [Self] =
        Self::ALL.split_at(Self::ALL.len() - Self::SCORES.len()).0;

    /// The name that `Display` prints and `FromStr` takes.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::FrozenMask => "frozen-mask",
            Self::InfoMask => "info-mask",
            Self::FrozenIndices => "frozen-indices",
            Self::InfoIndices => "info-indices",
            Self::FrozenIndicesFrom1 => "frozen-indices-from-1",
            Self::InfoIndicesFrom1 => "info-indices-from-1",
            Self::LeastReliableFirst => "least-reliable-first",
            Self::MostReliableFirst => "most-reliable-first",
            Self::Reliabilities => "reliabilities",
            Self::Unreliabilities => "unreliabilities",
        }
    }

    /// What the values mean, in a few words.
    #[must_use]
    pub const fn description(self) -> &'static str {
        match self {
            Self::FrozenMask => "a mask with 1 = frozen",
            Self::InfoMask => "a mask with 1 = information",
            Self::FrozenIndices => "frozen indices from 0",
            Self::InfoIndices => "information indices from 0",
            Self::FrozenIndicesFrom1 => "frozen indices from 1",
            Self::InfoIndicesFrom1 => "information indices from 1",
            Self::LeastReliableFirst => "a reliability order, least reliable first",
            Self::MostReliableFirst => "a reliability order, most reliable first",
            Self::Reliabilities => "one value a position, greater for a better one",
            Self::Unreliabilities => "one value a position, greater for a worse one",
        }
    }

    pub(super) fn is_mask(self) -> bool {
        matches!(self, Self::FrozenMask | Self::InfoMask)
    }

    pub(super) fn is_order(self) -> bool {
        matches!(self, Self::LeastReliableFirst | Self::MostReliableFirst)
    }

    pub(super) fn is_scores(self) -> bool {
        Self::SCORES.contains(&self)
    }

    pub(super) fn marks_frozen(self) -> bool {
        matches!(self, Self::FrozenMask | Self::FrozenIndices | Self::FrozenIndicesFrom1)
    }

    pub(super) fn counts_from_1(self) -> bool {
        matches!(self, Self::FrozenIndicesFrom1 | Self::InfoIndicesFrom1)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = ParseFormatError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|format| format.name() == name);
        found.copied().ok_or_else(|| ParseFormatError { name: name.into() })
    }
}

/// A name that is no [`Format`]. The message lists those that are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not a code-file format; use one of {}", quoted(name), all_names())]
pub struct ParseFormatError {
    name: String,
}

fn all_names() -> String {
    Format::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
}
