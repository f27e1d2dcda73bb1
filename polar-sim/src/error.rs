//! What can go wrong.

/// Why a simulation could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or does not go with another.
    #[error("{0}")]
    Setting(String),
    /// Saved results are damaged, or those of another run.
    #[error("{0}")]
    Results(String),
    /// The encoder or the decoder refused.
    #[error(transparent)]
    Coding(#[from] polar_runtime::Error),
    /// The system would not start a thread.
    #[error("cannot start {threads} threads ({cause}); ask for fewer")]
    #[non_exhaustive]
    Threads {
        /// How many were asked for.
        threads: usize,
        /// What the system said.
        cause: std::io::Error,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
