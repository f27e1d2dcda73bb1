//! What the check says, and in whose words.

use std::fmt;

/// Whose options a remedy names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wording {
    /// Those of the `polar` command.
    Command,
    /// Those of the Python package.
    Python,
}

impl Wording {
    pub(crate) fn pick<T>(self, command: T, python: T) -> T {
        match self {
            Self::Command => command,
            Self::Python => python,
        }
    }
}

/// What seems wrong with an input, and its remedy, as one line of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubt {
    text: String,
    is_certain: bool,
}

impl Doubt {
    /// The input is surely misread.
    pub fn certain(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_certain: true }
    }

    /// The input could be meant as it is.
    pub fn likely(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_certain: false }
    }

    /// Whether the input is surely misread.
    #[must_use]
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
