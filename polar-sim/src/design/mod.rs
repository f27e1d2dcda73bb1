//! The search for the code that reaches an error rate at the least Eb/N0.
//!
//! `candidates` lists the codes, `search` drops the worse ones round by round, and `meter` does
//! the measuring. Every step is limited by counts and never by time, so a seed fixes the result.

mod candidates;
mod meter;
mod search;

use crate::error::{Result, require};
use crate::limit;
use polar_runtime::{Code, Crc};
use std::ops::ControlFlow;

/// What a code is wanted for: its sizes, its list decoder, and the frame error rate to reach with
/// BPSK over Gaussian noise.
///
/// ```
/// use polar_sim::Design;
///
/// let designed = Design::new(24, 12, 4, 0.1).errors(8).run()?;
/// assert_eq!((designed.code.length(), designed.code.message_len()), (24, 12));
/// println!("{} needs {:.2} dB", designed.recipe, designed.finalists[0].ebn0);
/// # Ok::<(), polar_sim::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Design {
    length: usize,
    message_len: usize,
    list_size: usize,
    target_fer: f64,
    crc: Option<Crc>,
    errors: Option<u64>,
    seed: u64,
    threads: Option<usize>,
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Designed {
    /// The winner, or the best so far if the search was broken off.
    pub code: Code,
    /// How that code was made, in words.
    pub recipe: String,
    /// The last few codes, best first. There are none if the search was broken off.
    pub finalists: Vec<Finalist>,
    /// The Eb/N0 in dB at which the [normal approximation](crate::normal_approximation) reaches
    /// the target, if there is one for these sizes.
    pub limit: Option<f64>,
}

/// A code, measured on noise that played no part in choosing it as a finalist.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finalist {
    /// The code.
    pub code: Code,
    /// How it was made, in words.
    pub recipe: String,
    /// The Eb/N0 in dB at which it reaches the target.
    pub ebn0: f64,
    /// Half the width of that figure's 95% confidence interval, in dB.
    pub uncertainty: f64,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignProgress {
    /// Roughly the part of the work that is done, from 0 to 1.
    pub done: f64,
    /// The number of codes that are still in the running.
    pub candidates: usize,
}

const MAX_LENGTH: usize = 4096;

impl Design {
    /// A search for the code that sends `message_len` bits in `length`, up to 4096, and that a list
    /// of `list_size` decodes at `target_fer`, from 1e-8 to 0.5. They are checked when it runs.
    pub fn new(length: usize, message_len: usize, list_size: usize, target_fer: f64) -> Self {
        let (crc, errors, threads) = (None, None, None);
        Self { length, message_len, list_size, target_fer, crc, errors, seed: 0, threads }
    }

    /// Demands this CRC, to detect errors. Otherwise the winner has whichever serves best, or none.
    pub fn crc(self, crc: Crc) -> Self {
        Self { crc: Some(crc), ..self }
    }

    /// The frame errors to count for a finalist, from 4 to a million. All other counts, and the
    /// time, are in proportion. The default is 400 for a length of 256 at 1e-3, and less for longer
    /// codes and lower rates.
    pub fn errors(self, errors: u64) -> Self {
        Self { errors: Some(errors), ..self }
    }

    /// Chooses the messages and the noise. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of threads, which changes no result. The default is one a core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Searches to the end.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, or a thread cannot start.
    pub fn run(&self) -> Result<Designed> {
        self.run_with(|_| ControlFlow::Continue(()))
    }

    /// Searches, and calls `report` at least ten times a second on the calling thread. If that
    /// breaks off, the result is the best code so far.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run).
    pub fn run_with(
        &self,
        mut report: impl FnMut(DesignProgress) -> ControlFlow<()>,
    ) -> Result<Designed> {
        self.check()?;
        search::run(self, &mut report)
    }

    fn check(&self) -> Result<()> {
        let &Self { length, message_len, target_fer, .. } = self;
        require!(
            (2..=MAX_LENGTH).contains(&length),
            "a length of {length} is out of range for a search; use 2 to {MAX_LENGTH}, \
             or construct a longer code with tal-vardy and a CRC"
        );
        require!(
            (1..=length).contains(&message_len),
            "{message_len} message bits are out of range; a length of {length} carries 1 to {length}"
        );
        if let Some(crc) = self.crc {
            require!(
                message_len + crc.width() <= length,
                "{message_len} message bits and {crc} do not fit in {length} bits; \
                 use a greater length or a shorter CRC"
            );
        }
        require!(
            (1e-8..=0.5).contains(&target_fer),
            "the target error rate {target_fer:?} is out of range; use 1e-8 to 0.5"
        );
        let errors = self.final_errors();
        require!(
            (4..=1_000_000).contains(&errors),
            "{errors} errors for a finalist are out of range; use 4 to 1000000"
        );
        Ok(())
    }

    /// A longer code's curve is steeper, so fewer errors place it as well. So is the curve at a
    /// lower rate, where each error also costs more.
    #[expect(clippy::cast_sign_loss, reason = "it is clamped")]
    fn final_errors(&self) -> u64 {
        let by_rate = (self.target_fer / 1e-3).sqrt();
        let errors = 400.0 * (256.0 / self.length as f64) * by_rate;
        self.errors.unwrap_or(errors.clamp(50.0, 1000.0) as u64)
    }

    fn limit(&self) -> Option<f64> {
        limit::ebn0_at(self.length, self.message_len, self.target_fer)
    }
}
