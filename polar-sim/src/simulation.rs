//! The description of a run, and the loop that counts a point.

use crate::channel::Medium;
use crate::crew::{Crew, lock};
use crate::error::{Result, require};
use crate::ledger::{Ledger, Limits};
use crate::link::{Link, link};
use crate::receiver::{Received, Receiver};
use crate::scheme::Scheme;
use crate::setup::Setup;
use crate::transmitter::Transmitter;
use crate::{Channel, Decoder, Fading, LlrType, Modulation, Scale, Tally};
use polar_nr::Chain;
use polar_runtime::Code;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// One error-rate curve: a code, a channel, a decoder, and when a point has been counted enough.
///
/// Settings are checked when it runs. A point ends at the first of its limits.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    scheme: Arc<Scheme>,
    medium: Medium,
    decoder: Decoder,
    llr: LlrType,
    scale: Scale,
    seed: u64,
    limits: Limits,
    threads: usize,
}

/// Other processes that take frames from a ledger.
pub(crate) trait Followers {
    /// How often they must be served.
    fn interval(&self) -> Duration;
    /// Answers those that are waiting, but not past `until`.
    fn serve(&mut self, ledger: &Mutex<Ledger>, batch: u64, until: Instant) -> Result<()>;
}

impl Simulation {
    /// BPSK by Eb/N0 and SC in `f32`, on all cores, to 100 frame errors or 10⁹ frames.
    pub fn new(code: Code) -> Self {
        Self::of(Scheme::Code(code))
    }

    /// The same for a chain of 5G NR, with a list of 8.
    pub fn for_chain(chain: Chain) -> Self {
        Self::of(Scheme::Chain(chain)).decoder(Decoder::List { size: 8, adaptive: false })
    }

    fn of(scheme: Scheme) -> Self {
        Self {
            scheme: Arc::new(scheme),
            medium: Medium::plain(Channel::EbN0),
            decoder: Decoder::Sc,
            llr: LlrType::F32,
            scale: Scale::default(),
            seed: 0,
            limits: Limits { errors: 100, frames: 1_000_000_000, seconds: f64::INFINITY },
            threads: thread::available_parallelism().map_or(1, usize::from).min(1024),
        }
    }

    /// The channel, which gives a point's parameter its meaning.
    pub fn channel(self, channel: Channel) -> Self {
        Self { medium: Medium { channel, ..self.medium }, ..self }
    }

    /// The modulation, over Gaussian noise.
    pub fn modulation(self, modulation: Modulation) -> Self {
        Self { medium: Medium { modulation, ..self.medium }, ..self }
    }

    /// The fading, over Gaussian noise.
    pub fn fading(self, fading: Fading) -> Self {
        Self { medium: Medium { fading, ..self.medium }, ..self }
    }

    /// The decoder. All get the same messages and noise.
    pub fn decoder(self, decoder: Decoder) -> Self {
        let is_sc = matches!(decoder, Decoder::List { size: 1, .. });
        Self { decoder: if is_sc { Decoder::Sc } else { decoder }, ..self }
    }

    /// The type to decode in. Both get the same messages and noise.
    pub fn llr(self, llr: LlrType) -> Self {
        Self { llr, ..self }
    }

    /// The quantiser's scale, 4 by default. It applies to `i8` over Gaussian noise.
    pub fn scale(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// Chooses the messages and the noise. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ends a point at this many frame errors; `u64::MAX` for never.
    pub fn errors(self, errors: u64) -> Self {
        Self { limits: Limits { errors, ..self.limits }, ..self }
    }

    /// Ends a point at this many frames; `u64::MAX` for never.
    pub fn frames(self, frames: u64) -> Self {
        Self { limits: Limits { frames, ..self.limits }, ..self }
    }

    /// Ends a point after this long. Unlike the other limits, it makes counts depend on speed.
    pub fn time(self, time: Duration) -> Self {
        Self { limits: Limits { seconds: time.as_secs_f64(), ..self.limits }, ..self }
    }

    /// The number of threads, from 1 to 1024. It changes no count.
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

    /// Counts on from `start`, which is the default or what the same point gave before; the limits
    /// include it. `report` gets the counts ten times a second, on the calling thread, and may
    /// break off.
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
        self.count(parameter, start, None, report)
    }

    pub(crate) fn count(
        &self,
        parameter: f64,
        start: Tally,
        mut ranks: Option<&mut dyn Followers>,
        mut report: impl FnMut(Tally) -> ControlFlow<()>,
    ) -> Result<Tally> {
        let Limits { errors, frames, seconds } = self.limits;
        require!(errors > 0 && frames > 0 && seconds > 0.0, "a limit is 0; use a positive one");
        if self.limits.progress(&start) >= 1.0 {
            return Ok(start);
        }
        let link = self.link(parameter)?;
        let ledger = Mutex::new(Ledger::new(start, self.limits));
        let interval = ranks.as_ref().map_or(REPORT_INTERVAL, |ranks| ranks.interval());
        Crew::work(&*link, self.threads, &ledger, |crew| {
            let mut next_report = Instant::now() + REPORT_INTERVAL;
            loop {
                if !crew.wait(interval)? {
                    if lock(&ledger).is_closed() {
                        return Ok(lock(&ledger).tally());
                    }
                    // Only other ranks still hold frames.
                    thread::sleep(interval);
                }
                if let Some(ranks) = &mut ranks {
                    ranks.serve(&ledger, link.batch(), next_report)?;
                }
                if Instant::now() >= next_report {
                    let tally = lock(&ledger).tally();
                    if report(tally).is_break() {
                        lock(&ledger).stop();
                    }
                    next_report = Instant::now() + REPORT_INTERVAL;
                }
            }
        })
    }

    pub(crate) fn link(&self, parameter: f64) -> Result<Box<dyn Link>> {
        let threads = self.threads;
        require!(
            (1..=1024).contains(&threads),
            "{threads} threads are out of range; use 1 to 1024"
        );
        let transmitter = self.transmitter(parameter)?;
        Ok(match self.llr {
            LlrType::F32 => link(transmitter, self.receiver::<f32>()?),
            LlrType::I8 => link(transmitter, self.receiver::<i8>()?),
        })
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
    }
}

#[doc(hidden)]
impl Simulation {
    /// The same settings for another code.
    pub fn with_code(self, code: Code) -> Self {
        Self { scheme: Arc::new(Scheme::Code(code)), ..self }
    }

    /// Fails now if the channel or the decoder would be refused later.
    pub fn check(&self) -> Result<()> {
        self.medium.check()?;
        match (self.decoder, self.llr) {
            (Decoder::Sc, _) => Ok(()),
            (_, LlrType::F32) => self.receiver::<f32>().map(drop),
            (_, LlrType::I8) => self.receiver::<i8>().map(drop),
        }
    }

    #[must_use]
    pub fn limits(&self) -> Limits {
        self.limits
    }

    #[must_use]
    pub fn setup(&self) -> Setup {
        let Self { medium, decoder, llr, seed, .. } = *self;
        let scale = (llr == LlrType::I8 && medium.channel.is_gaussian()).then_some(self.scale);
        Setup { medium, decoder, llr, scale, seed, ..self.scheme.setup() }
    }

    pub fn transmitter(&self, parameter: f64) -> Result<Transmitter> {
        self.medium.check()?;
        // A point's value keys its noise, so −0 must be 0.
        Transmitter::new(&self.scheme, &self.setup(), parameter + 0.0)
    }

    pub fn receiver<L: Received>(&self) -> Result<Box<dyn Receiver<L>>> {
        L::receiver(&self.scheme, self.decoder)
    }
}
