//! Error rates of candidates, and the Eb/N0 at which a code reaches one.

use super::{Design, DesignProgress};
use crate::{Decoder, Error, LlrType, Scale, Simulation, Tally, tally::Z};
use polar_runtime::Code;
use std::ops::ControlFlow;

pub type Report<'a> = &'a mut dyn FnMut(DesignProgress) -> ControlFlow<()>;

/// Why a search ends early.
pub enum Stop {
    BrokenOff,
    Failed(Error),
}

/// What was counted at an Eb/N0.
#[derive(Clone, Copy)]
pub struct Reading {
    pub ebn0: f64,
    pub tally: Tally,
}

/// The logarithm of the frame error rate, which half an error keeps finite.
pub fn log_rate(tally: &Tally) -> f64 {
    libm::log((tally.frame_errors as f64).max(0.5) / tally.frames as f64)
}

pub struct Meter<'a> {
    pub design: &'a Design,
    pub seed: u64,
    pub progress: DesignProgress,
    pub report: Report<'a>,
}

impl Meter<'_> {
    /// Counts on from `start` to `errors`, or to the frames in which a rate of `least_fer` would
    /// give them. So a poor code costs little, and an unexpectedly good one not too much.
    #[expect(clippy::cast_sign_loss, reason = "rates are positive")]
    pub fn count(
        &mut self,
        code: &Code,
        start: Reading,
        errors: u64,
        least_fer: f64,
    ) -> Result<Reading, Stop> {
        let &Design { list_size: size, threads, .. } = self.design;
        let mut simulation = Simulation::new(code.clone())
            .decoder(Decoder::List { size, adaptive: false })
            .llr(LlrType::I8)
            .scale(Scale::Auto)
            .seed(self.seed)
            .errors(errors)
            .frames((errors as f64 / least_fer).ceil() as u64);
        if let Some(threads) = threads {
            simulation = simulation.threads(threads);
        }
        let mut is_broken = false;
        let mut report = |_| {
            is_broken = is_broken || (self.report)(self.progress).is_break();
            if is_broken { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let tally = simulation.run_from(start.ebn0, start.tally, &mut report);
        let tally = tally.map_err(Stop::Failed)?;
        if report(tally).is_break() { Err(Stop::BrokenOff) } else { Ok(Reading { tally, ..start }) }
    }

    /// A guess at how far the logarithm of the error rate falls in one dB near `fer`.
    fn slope(&self, fer: f64) -> f64 {
        let at_one_in_1000 = 0.7 + 0.37 * (self.design.message_len as f64).sqrt();
        at_one_in_1000 * (libm::log(fer) / libm::log(1e-3)).sqrt()
    }

    /// Steps from `ebn0` towards the rate `fer`, until a count of `errors` is near it.
    pub fn approach(
        &mut self,
        code: &Code,
        mut ebn0: f64,
        errors: u64,
        fer: f64,
    ) -> Result<Reading, Stop> {
        const MAX_STEPS: usize = 60;
        let tolerance = (1.5 / (errors as f64).sqrt()).max(0.5);
        let mut steps = 0;
        loop {
            let reading = self.count(code, Reading::fresh(ebn0), errors, fer / 2.0)?;
            steps += 1;
            if (log_rate(&reading.tally) - libm::log(fer)).abs() < tolerance || steps == MAX_STEPS {
                return Ok(reading);
            }
            ebn0 = self.extrapolate(&reading, fer);
        }
    }

    /// Where the rate is likely to be `fer`, a step of at most 2 dB from a reading.
    pub fn extrapolate(&self, Reading { ebn0, tally }: &Reading, fer: f64) -> f64 {
        ebn0 + ((log_rate(tally) - libm::log(fer)) / self.slope(fer)).clamp(-2.0, 2.0)
    }

    /// The Eb/N0 at which a code reaches the target, and half the width of its 95% interval.
    ///
    /// It lies on the straight line through a reading near the target and one at a higher rate.
    pub fn crossing(&mut self, code: &Code, guess: f64, errors: u64) -> Result<(f64, f64), Stop> {
        let target = self.design.target_fer;
        let near = self.approach(code, guess, errors, target)?;
        let (gap, log_near) = (1.5 / self.slope(target), log_rate(&near.tally));
        let far = self.count(code, Reading::fresh(near.ebn0 - gap), errors, target)?;
        // With few errors the two readings may even be in the wrong order.
        let fall = (log_rate(&far.tally) - log_near).max(0.3);
        let (gap, beyond) = (near.ebn0 - far.ebn0, (log_near - libm::log(target)) / fall);
        let variance = |reading: Reading| 1.0 / reading.tally.frame_errors.max(1) as f64;
        let spread =
            (1.0 + beyond) * (1.0 + beyond) * variance(near) + beyond * beyond * variance(far);
        Ok((near.ebn0 + beyond * gap, Z * spread.sqrt() * gap / fall))
    }
}

impl Reading {
    /// Nothing counted yet, at the nearest hundredth of a dB.
    pub fn fresh(ebn0: f64) -> Self {
        Self { ebn0: (ebn0.clamp(-20.0, 30.0) * 100.0).round() / 100.0, tally: Tally::default() }
    }
}
