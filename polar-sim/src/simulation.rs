//! The description of a run.

use crate::error::Result;
use crate::point::{Limits, Simulator};
use crate::setup::Setup;
use crate::{Channel, LlrType, Tally};
use polar_runtime::{Code, Quantizer};
use std::ops::ControlFlow;

/// One error-rate curve: a code, a channel, a decoder, and when a point has been counted enough.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    code: Code,
    channel: Channel,
    llr: LlrType,
    seed: u64,
    limits: Limits,
    threads: usize,
}

impl Simulation {
    /// BPSK over Gaussian noise and SC in `f32`, on all cores, to 100 frame errors or 10⁹ frames.
    pub fn new(code: Code) -> Self {
        Self {
            code,
            channel: Channel::Awgn,
            llr: LlrType::F32,
            seed: 0,
            limits: Limits { errors: 100, frames: 1_000_000_000, seconds: f64::INFINITY },
            threads: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }

    /// The channel, which gives a point's parameter its meaning.
    pub fn channel(self, channel: Channel) -> Self {
        Self { channel, ..self }
    }

    /// The type to decode in.
    pub fn llr(self, llr: LlrType) -> Self {
        Self { llr, ..self }
    }

    /// Chooses the messages and the noise.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends a point at this many frame errors.
    pub fn errors(self, errors: u64) -> Self {
        Self { limits: Limits { errors, ..self.limits }, ..self }
    }

    /// Ends a point at this many frames.
    pub fn frames(self, frames: u64) -> Self {
        Self { limits: Limits { frames, ..self.limits }, ..self }
    }

    /// The number of threads, which changes no count.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Counts the errors at one value of the channel's parameter.
    ///
    /// # Errors
    ///
    /// If a setting or the parameter is out of range, or a thread cannot start.
    pub fn run(&self, parameter: f64) -> Result<Tally> {
        self.run_from(parameter, Tally::default(), |_| ControlFlow::Continue(()))
    }

    /// Counts on from `start`. `report` gets the counts ten times a second, on the calling thread,
    /// and may break off.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run).
    pub fn run_from(
        &self,
        parameter: f64,
        start: Tally,
        report: impl FnMut(Tally) -> ControlFlow<()>,
    ) -> Result<Tally> {
        let scale = Quantizer::default().scale();
        let setup = Setup::new(&self.code, self.channel, self.llr, scale, self.seed);
        Simulator::new(&self.code, self.threads, self.limits).run(&setup, parameter, start, report)
    }
}
