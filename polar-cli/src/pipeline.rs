//! Carries frames from an input through workers to an output, in order.
//!
//! Each thread takes a chunk all the way, so no data passes between cores, and one thread decodes
//! while others read or write.

use crate::frames::Arrival;
use anyhow::{Context, Result};
use std::sync::{Condvar, Mutex};
use std::thread;

/// How many frames of `n` values to take at once: about `values` of them, but the 64 that batches
/// need to be fast as long as that is a few megabytes.
pub fn batch_frames(n: usize, values: usize) -> usize {
    (values / n).max(64).min((1 << 21) / n).max(1)
}

struct Intake<R> {
    read: R,
    /// The number of the next chunk, until the input is over.
    next: Option<u64>,
}

struct Outlet<W> {
    write: W,
    /// The number of the chunk to write next, or why no more are.
    turn: Result<u64>,
}

const POISONED: &str = "another thread of the pipeline panicked";

/// Runs a thread for each worker until the input ends or something fails. `read` fills a worker
/// with frames, and `work` and `write` are told how many.
pub fn run<T: Send>(
    workers: Vec<T>,
    read: impl FnMut(&mut T) -> Arrival + Send,
    work: impl Fn(&mut T, usize) -> Result<()> + Sync,
    write: impl FnMut(&mut T, usize) -> Result<()> + Send,
) -> Result<()> {
    let intake = Mutex::new(Intake { read, next: Some(0) });
    let outlet = Mutex::new(Outlet { write, turn: Ok(0) });
    let turn_passed = Condvar::new();
    let carry = |mut worker: T| {
        loop {
            let Some((number, read)) = intake.lock().expect(POISONED).take(&mut worker) else {
                return;
            };
            let made = work(&mut worker, read.frames);
            let is_early =
                |outlet: &mut Outlet<_>| matches!(outlet.turn, Ok(turn) if turn < number);
            let outlet = outlet.lock().expect(POISONED);
            let mut outlet = turn_passed.wait_while(outlet, is_early).expect(POISONED);
            if outlet.turn.is_ok() {
                outlet.turn = made
                    .and_then(|()| (outlet.write)(&mut worker, read.frames))
                    .and_then(|()| read.fault.map_or(Ok(number + 1), Err));
                turn_passed.notify_all();
            }
            if outlet.turn.is_err() {
                return;
            }
        }
    };
    let count = workers.len();
    thread::scope(|scope| {
        // Nothing is read until every thread has started.
        let mut intake = intake.lock().expect(POISONED);
        let start = |worker| thread::Builder::new().spawn_scoped(scope, || carry(worker)).map(drop);
        workers.into_iter().try_for_each(start).inspect_err(|_| intake.next = None)
    })
    .with_context(|| format!("cannot start {count} threads; ask for fewer with --threads"))?;
    outlet.into_inner().expect(POISONED).turn.map(drop)
}

impl<R> Intake<R> {
    fn take<T>(&mut self, worker: &mut T) -> Option<(u64, Arrival)>
    where
        R: FnMut(&mut T) -> Arrival,
    {
        let number = self.next?;
        let read = (self.read)(worker);
        self.next = (read.frames > 0 && read.fault.is_none()).then_some(number + 1);
        Some((number, read))
    }
}
