//! The threads that simulate one point.

use crate::error::{Error, Result};
use crate::ledger::{Ledger, Outcome};
use crate::link::Link;
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

/// Where threads get frames to simulate, and leave the outcome.
pub trait Desk: Sync {
    /// Up to `count` frames, or none once the thread should end.
    fn claim(&self, count: u64) -> Option<Range<u64>>;
    fn record(&self, outcome: Outcome);
    fn stop(&self);
}

/// A panic reaches the caller when the threads are joined, so poison needs no report of its own.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Desk for Mutex<Ledger> {
    fn claim(&self, count: u64) -> Option<Range<u64>> {
        lock(self).claim(count)
    }

    fn record(&self, outcome: Outcome) {
        lock(self).record(outcome);
    }

    fn stop(&self) {
        lock(self).stop();
    }
}

/// Stops the desk when it is dropped, so that no error or panic leaves threads running.
struct Stopper<'a>(&'a dyn Desk);

impl Drop for Stopper<'_> {
    fn drop(&mut self) {
        self.0.stop();
    }
}

pub struct Crew {
    /// Closes when the last thread has ended.
    failures: mpsc::Receiver<Error>,
}

impl Crew {
    /// Has `threads` copies of `link` work at `desk` until `supervise` returns.
    pub fn work<T>(
        link: &dyn Link,
        threads: usize,
        desk: &dyn Desk,
        supervise: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let all_started = &OnceLock::new();
        thread::scope(|scope| {
            let _stopper = Stopper(desk);
            let (failed, failures) = mpsc::channel();
            // Threads start one by one and allocate nothing meanwhile. So where memory is short,
            // what fails is a start, which can be reported, and not an allocation, which aborts.
            let (started, starts) = mpsc::sync_channel(1);
            let outcome = (0..threads).try_for_each(|_| {
                let (started, failed) = (started.clone(), failed.clone());
                thread::Builder::new().spawn_scoped(scope, move || {
                    if started.send(()).is_ok() && *all_started.wait() {
                        let _ = toil(link, desk).map_err(|error| failed.send(error));
                    }
                })?;
                let _ = starts.recv();
                Ok(())
            });
            drop(failed);
            all_started.get_or_init(|| outcome.is_ok());
            outcome.map_err(|cause| Error::Threads { threads, cause })?;
            supervise(&Self { failures })
        })
    }

    /// Waits until the time is up or all threads have ended, and says whether any still works.
    pub fn wait(&self, time: Duration) -> Result<bool> {
        match self.failures.recv_timeout(time) {
            Ok(error) => Err(error),
            Err(cause) => Ok(cause == RecvTimeoutError::Timeout),
        }
    }
}

fn toil(link: &dyn Link, desk: &dyn Desk) -> Result<()> {
    // Frames that a failed thread claimed never come back, so the others must not count on.
    let stopper = Stopper(desk);
    let mut own = None;
    while let Some(frames) = desk.claim(link.batch()) {
        desk.record(own.get_or_insert_with(|| link.duplicate()).run(frames)?);
    }
    std::mem::forget(stopper);
    Ok(())
}
