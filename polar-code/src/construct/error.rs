//! Why a construction is refused.

use crate::CodeError;
use alloc::string::String;
use core::fmt;

/// Why a code cannot be constructed. The message names the cause and the remedy.
#[derive(Clone, PartialEq, thiserror::Error)]
#[error(transparent)]
pub struct ConstructError(pub(super) Cause);

/// Shows the message, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for ConstructError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ConstructError({self})")
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(super) enum Cause {
    #[error(transparent)]
    Code(CodeError),
    #[error("{name} = {value:?} is out of range; use {range}")]
    OutOfRange { name: &'static str, value: f64, range: &'static str },
    #[error("the 5G sequence ends at N = 1024; for N = {n} use tal-vardy or ga")]
    PastNrSequence { n: usize },
    #[error("unknown construction {method:?}; use tal-vardy, ga, bec, 5g or rm")]
    UnknownMethod { method: String },
    #[error("{method} needs a channel to design for; give {takes}")]
    MissingChannel { method: &'static str, takes: &'static str },
    #[error("{method} does not take {given}; give {takes}, or use {other}")]
    WrongChannel {
        method: &'static str,
        given: &'static str,
        takes: &'static str,
        other: &'static str,
    },
    #[error("5g is one fixed order for every channel; leave out {given}")]
    NeedlessChannel { given: &'static str },
}

impl ConstructError {
    /// Whether the channel parameter that was given is at fault, so that the macro can point at it.
    #[doc(hidden)]
    #[must_use]
    pub fn blames_channel(&self) -> bool {
        matches!(
            self.0,
            Cause::OutOfRange { .. } | Cause::WrongChannel { .. } | Cause::NeedlessChannel { .. }
        )
    }
}

impl From<CodeError> for ConstructError {
    fn from(error: CodeError) -> Self {
        Self(Cause::Code(error))
    }
}
