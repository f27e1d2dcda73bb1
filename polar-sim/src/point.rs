//! Simulates one point on many threads, and counts their frames in order.

use crate::error::{Error, Result};
use crate::link::{Link, Miss, Received, Transmitter};
use crate::setup::Setup;
use crate::{LlrType, Tally};
use polar_runtime::{Code, RuntimeDecoder};
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// A point ends at the first of these. They include what was counted before a resume.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub errors: u64,
    pub frames: u64,
    pub seconds: f64,
}

impl Limits {
    /// How near `tally` is to its end: 1 or more once it is there.
    pub fn progress(&self, tally: &Tally) -> f64 {
        let errors = tally.frame_errors as f64 / self.errors as f64;
        errors.max(tally.frames as f64 / self.frames as f64).max(tally.seconds / self.seconds)
    }
}

/// Hands out batches and counts them in the order of their frames, however they come back.
struct Ledger {
    tally: Tally,
    limits: Limits,
    /// The first frame not yet handed out.
    next: u64,
    /// Batches that came back early: their end and their misses, by their first frame.
    early: BTreeMap<u64, (u64, Vec<Miss>)>,
    stopped: bool,
}

impl Ledger {
    fn new(tally: Tally, limits: Limits) -> Self {
        Self { tally, limits, next: tally.frames, early: BTreeMap::new(), stopped: false }
    }

    fn has_enough_errors(&self) -> bool {
        self.tally.frame_errors >= self.limits.errors
    }

    fn claim(&mut self, batch: u64) -> Option<Range<u64>> {
        let frames = self.next..self.limits.frames.min(self.next + batch);
        self.next += batch;
        (!frames.is_empty() && !self.stopped && !self.has_enough_errors()).then_some(frames)
    }

    /// Counts up to the very frame that reaches the error limit, so no count depends on batches.
    fn record(&mut self, frames: Range<u64>, misses: Vec<Miss>) {
        self.early.insert(frames.start, (frames.end, misses));
        while !self.has_enough_errors()
            && let Some((end, misses)) = self.early.remove(&self.tally.frames)
        {
            self.tally.frames = end;
            for miss in misses {
                self.tally.add_error(miss.bit_errors);
                if self.has_enough_errors() {
                    self.tally.frames = miss.frame + 1;
                    break;
                }
            }
        }
    }
}

fn lock(ledger: &Mutex<Ledger>) -> MutexGuard<'_, Ledger> {
    ledger.lock().expect("no thread panics while it holds the ledger")
}

/// The threads that simulate one code.
pub struct Simulator<'a> {
    code: &'a Code,
    threads: usize,
    limits: Limits,
}

impl<'a> Simulator<'a> {
    pub fn new(code: &'a Code, threads: usize, limits: Limits) -> Self {
        Self { code, threads, limits }
    }

    /// Counts on from `start` until a limit is reached or `report`, which is called ten times a
    /// second, breaks off.
    pub fn run(
        &self,
        setup: &Setup,
        parameter: f64,
        start: Tally,
        report: impl FnMut(Tally) -> ControlFlow<()>,
    ) -> Result<Tally> {
        if self.limits.progress(&start) >= 1.0 {
            return Ok(start);
        }
        let transmitter = Transmitter::new(self.code, setup, parameter)?;
        match setup.llr {
            LlrType::F32 => self.run_as::<f32>(&transmitter, start, report),
            LlrType::I8 => self.run_as::<i8>(&transmitter, start, report),
        }
    }

    fn run_as<L: Received>(
        &self,
        transmitter: &Transmitter,
        start: Tally,
        mut report: impl FnMut(Tally) -> ControlFlow<()>,
    ) -> Result<Tally> {
        let decoder = RuntimeDecoder::<L>::new(self.code);
        let n = self.code.n();
        let batch = ((1 << 17) / n).max(64).min((1 << 21) / n).max(1) as u64;
        let ledger = &Mutex::new(Ledger::new(start, self.limits));
        let began = Instant::now();
        let snapshot = || Tally {
            seconds: start.seconds + began.elapsed().as_secs_f64(),
            ..lock(ledger).tally
        };
        let work = |mut link: Link<L>| loop {
            let Some(frames) = lock(ledger).claim(batch) else { return Ok::<_, Error>(()) };
            let misses = link.run(frames.clone())?;
            let mut ledger = lock(ledger);
            ledger.record(frames, misses);
            ledger.stopped |=
                start.seconds + began.elapsed().as_secs_f64() >= ledger.limits.seconds;
        };
        thread::scope(|scope| {
            let (finished, outcomes) = mpsc::channel();
            for _ in 0..self.threads {
                let (link, finished) =
                    (Link::new(transmitter.clone(), decoder.clone()), finished.clone());
                let spawned = thread::Builder::new()
                    .spawn_scoped(scope, move || drop(finished.send(work(link))));
                if let Err(cause) = spawned {
                    lock(ledger).stopped = true;
                    return Err(Error::Threads { threads: self.threads, cause });
                }
            }
            drop(finished);
            loop {
                match outcomes.recv_timeout(REPORT_INTERVAL) {
                    Ok(outcome) => outcome.inspect_err(|_| lock(ledger).stopped = true)?,
                    Err(RecvTimeoutError::Disconnected) => return Ok(snapshot()),
                    Err(RecvTimeoutError::Timeout) => {
                        if report(snapshot()).is_break() {
                            lock(ledger).stopped = true;
                        }
                    }
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_count_in_order_and_stop_at_the_last_error_wanted() {
        let limits = Limits { errors: 3, frames: u64::MAX, seconds: f64::INFINITY };
        let mut ledger = Ledger::new(Tally::default(), limits);
        let miss = |frame| Miss { frame, bit_errors: frame as u32 };
        let [first, second, third] = [(); 3].map(|()| ledger.claim(10).unwrap());
        ledger.record(third, vec![miss(20)]);
        ledger.record(second, vec![miss(11), miss(14), miss(19)]);
        assert_eq!(ledger.tally, Tally::default());
        ledger.record(first, vec![miss(2)]);
        let Tally { frames, frame_errors, bit_errors, bit_errors_squared, .. } = ledger.tally;
        assert_eq!((frames, frame_errors, bit_errors, bit_errors_squared), (15, 3, 27, 321));
        assert_eq!(ledger.claim(10), None);
    }
}
