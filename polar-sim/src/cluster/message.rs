//! What ranks tell each other, as 64-bit words.

use crate::error::{Error, Result};
use crate::ledger::{Miss, Outcome};
use std::ops::Range;

/// From the leader.
#[derive(Debug, PartialEq)]
pub enum Order {
    /// Drop all work, and turn to this job.
    Begin {
        job: u64,
        fingerprint: u64,
    },
    /// Simulate these frames of it.
    Lease(Range<u64>),
    Finish,
}

/// From a follower.
#[derive(Debug, PartialEq)]
pub enum Report {
    /// What is done, and how many more frames are wanted.
    Progress {
        job: u64,
        wanted: u64,
        outcomes: Vec<Outcome>,
    },
    /// This rank got a signal.
    Interrupted,
    Failed(String),
    /// The answer to [`Order::Finish`], and a rank's last message.
    Gone,
}

fn garbled() -> Error {
    Error::Cluster("the ranks do not understand each other; run one build on all".into())
}

impl Order {
    #[must_use]
    pub fn encode(&self) -> [u64; 3] {
        match *self {
            Self::Begin { job, fingerprint } => [0, job, fingerprint],
            Self::Lease(Range { start, end }) => [1, start, end],
            Self::Finish => [2, 0, 0],
        }
    }

    pub fn decode(words: &[u64]) -> Result<Self> {
        match *words {
            [0, job, fingerprint] => Ok(Self::Begin { job, fingerprint }),
            [1, start, end] if start < end => Ok(Self::Lease(start..end)),
            [2, 0, 0] => Ok(Self::Finish),
            _ => Err(garbled()),
        }
    }
}

impl Report {
    #[must_use]
    pub fn encode(&self) -> Vec<u64> {
        match self {
            Self::Progress { job, wanted, outcomes } => {
                let mut words = vec![0, *job, *wanted];
                for Outcome { frames, misses } in outcomes {
                    words.extend([frames.start, frames.end, misses.len() as u64]);
                    words.extend(misses.iter().flat_map(|miss| {
                        [miss.frame, u64::from(miss.bit_errors) << 1 | u64::from(miss.passed)]
                    }));
                }
                words
            }
            Self::Interrupted => vec![1],
            Self::Failed(text) => std::iter::once(2).chain(text.bytes().map(u64::from)).collect(),
            Self::Gone => vec![3],
        }
    }

    pub fn decode(words: &[u64]) -> Result<Self> {
        match *words {
            [0, job, wanted, ref rest @ ..] => {
                Ok(Self::Progress { job, wanted, outcomes: outcomes(rest).ok_or_else(garbled)? })
            }
            [1] => Ok(Self::Interrupted),
            [2, ref text @ ..] => {
                let bytes: Vec<_> = text.iter().map(|&word| word as u8).collect();
                Ok(Self::Failed(String::from_utf8_lossy(&bytes).into()))
            }
            [3] => Ok(Self::Gone),
            _ => Err(garbled()),
        }
    }
}

fn outcomes(mut words: &[u64]) -> Option<Vec<Outcome>> {
    let mut outcomes = Vec::new();
    while let [start, end, count, ref rest @ ..] = *words {
        let misses = rest.as_chunks().0.get(..usize::try_from(count).ok()?)?;
        words = &rest[2 * misses.len()..];
        let miss = |&[frame, rest]: &[u64; 2]| Miss {
            frame,
            bit_errors: (rest >> 1) as u32,
            passed: rest & 1 == 1,
        };
        outcomes.push(Outcome { frames: start..end, misses: misses.iter().map(miss).collect() });
    }
    words.is_empty().then_some(outcomes)
}
