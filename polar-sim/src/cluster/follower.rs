//! Every rank but the first.

use super::message::{Order, Report};
use super::{POLL_INTERVAL, Post, fingerprint};
use crate::Simulation;
use crate::crew::{Crew, Desk, lock};
use crate::error::{Error, Result};
use crate::ledger::{Outcome, Outcomes};
use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A lease lasts an eighth of the time that the point has run, within these bounds. So a short
/// point soon has its frames back, and a long one costs the leader four messages a second.
const SHORTEST_LEASE: Duration = Duration::from_millis(10);
const LONGEST_LEASE: Duration = Duration::from_millis(250);

/// A rank that holds frames reports at least this often, to show that it lives.
const HEARTBEAT: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Work {
    leases: VecDeque<Range<u64>>,
    /// Frames leased so far, taken by a thread, and simulated.
    leased: u64,
    claimed: u64,
    simulated: u64,
    unreported: Outcomes,
    stopped: bool,
}

/// The frames that this rank holds.
#[derive(Default)]
struct Queue {
    work: Mutex<Work>,
    changed: Condvar,
}

impl Desk for Queue {
    fn claim(&self, count: u64) -> Option<Range<u64>> {
        let is_idle = |work: &mut Work| work.leases.is_empty() && !work.stopped;
        let waited = self.changed.wait_while(lock(&self.work), is_idle);
        let mut work = waited.unwrap_or_else(PoisonError::into_inner);
        let lease = work.leases.pop_front().filter(|_| !work.stopped)?;
        let end = lease.end.min(lease.start.saturating_add(count));
        if end < lease.end {
            work.leases.push_front(end..lease.end);
        }
        work.claimed += end - lease.start;
        Some(lease.start..end)
    }

    fn record(&self, outcome: Outcome) {
        let mut work = lock(&self.work);
        work.simulated += outcome.frames.end - outcome.frames.start;
        work.unreported.add(outcome);
    }

    fn stop(&self) {
        lock(&self.work).stopped = true;
        self.changed.notify_all();
    }
}

/// Simulates what the leader hands out.
pub struct Follower {
    post: Box<dyn Post>,
    /// The polls since the leader was last heard, and the most that there may be.
    silence: Cell<u64>,
    pub(super) patience: u64,
}

impl Follower {
    #[cfg(any(feature = "mpi", test))]
    pub(super) fn new(post: Box<dyn Post>) -> Self {
        Self { post, silence: Cell::new(0), patience: super::LEADER_PATIENCE }
    }

    /// Works until the leader finishes. `point` gives the simulation and the parameter of a job.
    /// Failures go to the leader, and so does the news that `interrupted` was set.
    ///
    /// It fails only if the leader is lost. Dropping this then ends the job and this process at once.
    pub fn follow(
        &self,
        interrupted: &AtomicBool,
        mut point: impl FnMut(usize) -> Result<(Simulation, f64), String>,
    ) -> Result<()> {
        let mut order = None;
        loop {
            // Jobs that ended while this rank was busy are skipped.
            while let Some(later) = self.poll(interrupted) {
                order = Some(later);
            }
            self.check_silence()?;
            let next = match order.take() {
                Some(Ok(Order::Finish)) => {
                    self.tell(&Report::Gone);
                    self.post.close();
                    return Ok(());
                }
                Some(Ok(Order::Begin { job, fingerprint })) => {
                    let work = AssertUnwindSafe(|| {
                        let point = point(job as usize).map_err(Error::Cluster)?;
                        self.work((job, fingerprint), &point, interrupted)
                    });
                    // Told of a panic, the leader can save all that it has counted.
                    catch_unwind(work).unwrap_or_else(|_| Err(Error::Cluster("it panicked".into())))
                }
                Some(Err(error)) => Err(error),
                Some(Ok(Order::Lease(_))) | None => {
                    thread::sleep(POLL_INTERVAL);
                    continue;
                }
            };
            match next {
                Ok(next) => order = Some(Ok(next)),
                Err(error) => self.tell(&Report::Failed(error.to_string())),
            }
        }
    }

    fn tell(&self, report: &Report) {
        self.post.send(0, &report.encode());
    }

    fn poll(&self, interrupted: &AtomicBool) -> Option<Result<Order>> {
        if interrupted.swap(false, Ordering::Relaxed) {
            self.tell(&Report::Interrupted);
        }
        let message = self.post.receive();
        self.silence.update(|polls| if message.is_some() { 0 } else { polls + 1 });
        message.map(|(_, words)| Order::decode(&words))
    }

    fn check_silence(&self) -> Result<()> {
        if self.silence.get() <= self.patience {
            return Ok(());
        }
        Err(Error::Cluster(
            "rank 0: silent for ten minutes; resume the run without that node".into(),
        ))
    }

    /// Works on one job, and returns the order that ends it.
    #[expect(clippy::cast_sign_loss, reason = "a speed is not negative")]
    fn work(
        &self,
        (job, expected): (u64, u64),
        (simulation, parameter): &(Simulation, f64),
        interrupted: &AtomicBool,
    ) -> Result<Order> {
        if fingerprint(simulation, *parameter) != expected {
            let text = "its code or options are not those of rank 0; give all ranks the same";
            return Err(Error::Cluster(text.into()));
        }
        let (link, threads) = (simulation.link(*parameter)?, simulation.thread_count());
        let queue = Queue::default();
        Crew::work(&*link, threads, &queue, |crew| {
            let began = Instant::now();
            let (mut told, mut has_asked) = (began, false);
            loop {
                match self.poll(interrupted).transpose()? {
                    Some(Order::Lease(frames)) => {
                        let mut work = lock(&queue.work);
                        work.leased += frames.end - frames.start;
                        work.leases.push_back(frames);
                        queue.changed.notify_all();
                        has_asked = false;
                    }
                    Some(order) => return Ok(order),
                    None => self.check_silence()?,
                }
                let mut work = lock(&queue.work);
                let elapsed = began.elapsed().max(POLL_INTERVAL);
                let term = (elapsed / 8).clamp(SHORTEST_LEASE, LONGEST_LEASE);
                let lease = ((work.simulated as f64 * term.div_duration_f64(elapsed)) as u64)
                    .max(threads as u64 * link.batch())
                    .next_multiple_of(link.batch());
                // Asking while half a lease is left hides the time that the answer takes.
                let asks = !has_asked && work.leased - work.claimed <= lease / 2;
                let is_idle = work.simulated == work.leased;
                let is_due =
                    if is_idle { !work.unreported.is_empty() } else { told.elapsed() >= HEARTBEAT };
                let outcomes = (asks || is_due).then(|| work.unreported.take());
                drop(work);
                if let Some(outcomes) = outcomes {
                    let wanted = if asks { lease } else { 0 };
                    self.tell(&Report::Progress { job, wanted, outcomes });
                    (told, has_asked) = (Instant::now(), has_asked || asks);
                }
                if !crew.wait(POLL_INTERVAL)? {
                    return Err(Error::Cluster("its threads have stopped".into()));
                }
            }
        })
    }
}
