//! What can go wrong.

/// Why a simulation could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or does not go with another.
    #[error("{0}")]
    Setting(String),
    /// The encoder or the decoder refused.
    #[error(transparent)]
    Coding(#[from] polar_runtime::Error),
    /// The encoder or the decoder of a 5G chain refused.
    #[error(transparent)]
    Chain(#[from] polar_nr::Error),
    /// The system would not start a thread.
    #[error("cannot start {threads} threads ({cause}); ask for fewer")]
    #[non_exhaustive]
    Threads {
        /// How many were asked for.
        threads: usize,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A results file cannot be read, or does not go with the simulation.
    #[error("{0}")]
    Results(String),
    #[doc(hidden)]
    #[error("{0}")]
    Cluster(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Fails with [`Error::Setting`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(crate::Error::Setting(format!($($message)+)));
        }
    };
}

pub(crate) use require;
