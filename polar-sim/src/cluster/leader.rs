//! The first rank.

use super::message::{Order, Report};
use super::{POLL_INTERVAL, Post, fingerprint};
use crate::crew::lock;
use crate::error::{Error, Result};
use crate::ledger::Ledger;
use crate::simulation::Followers;
use crate::{Simulation, Tally};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

/// What the leader knows of a follower.
#[derive(Clone, Copy, Default)]
struct Peer {
    /// Frames of this job that it has yet to report.
    owed: u64,
    /// The poll at which it was last heard.
    heard: u64,
}

/// Shares out the points of a run. With no followers it is a plain process.
#[derive(Default)]
pub struct Leader {
    post: Option<Box<dyn Post>>,
    /// By rank. The first is unused.
    peers: Vec<Peer>,
    job: u64,
    polls: u64,
    is_interrupted: bool,
    pub(super) patience: u64,
}

impl Leader {
    #[cfg(any(feature = "mpi", test))]
    pub(super) fn new(post: Box<dyn Post>) -> Self {
        let peers = vec![Peer::default(); post.ranks()];
        Self { peers, post: Some(post), patience: super::FOLLOWER_PATIENCE, ..Self::default() }
    }

    /// Whether a follower got a signal.
    #[must_use]
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted
    }

    /// [`Simulation::run_from`] on all ranks. Followers know the point as `job`; run each job once.
    pub fn run(
        &mut self,
        job: usize,
        (simulation, parameter): (&Simulation, f64),
        start: Tally,
        report: impl FnMut(Tally) -> ControlFlow<()>,
    ) -> Result<Tally> {
        if self.post.is_none() || simulation.limits().progress(&start) >= 1.0 {
            return simulation.run_from(parameter, start, report);
        }
        self.job = job as u64;
        self.peers.fill(Peer::default());
        self.tell_all(&Order::Begin {
            job: self.job,
            fingerprint: fingerprint(simulation, parameter),
        });
        simulation.count(parameter, start, Some(self), report)
    }

    fn tell_all(&self, order: &Order) {
        if let Some(post) = &self.post {
            (1..post.ranks()).for_each(|rank| post.send(rank, &order.encode()));
        }
    }

    /// Sends the followers home, and returns a failure that one of them had yet to report.
    pub fn finish(&mut self) -> Result<()> {
        self.tell_all(&Order::Finish);
        let Some(post) = &self.post else { return Ok(()) };
        let (mut present, mut idle, mut outcome) = (post.ranks() - 1, 0, Ok(()));
        while present > 0 {
            match post.receive().map(|(rank, words)| (rank, Report::decode(&words))) {
                Some((_, Ok(Report::Gone))) => present -= 1,
                Some((rank, Ok(Report::Failed(text)))) => {
                    outcome = outcome.and(failure(rank, &text));
                }
                Some(_) => {}
                None if idle > self.patience => {
                    return Err(Error::Cluster("a rank does not answer; ending without it".into()));
                }
                None => {
                    idle += 1;
                    thread::sleep(POLL_INTERVAL);
                }
            }
        }
        post.close();
        self.post = None;
        outcome
    }

    /// Whether ranks are still out, so that dropping this ends the job and this process at once.
    #[must_use]
    pub fn has_followers(&self) -> bool {
        self.post.is_some()
    }

    fn check_silence(&mut self) -> Result<()> {
        let is_lost = |peer: &Peer| peer.owed > 0 && self.polls - peer.heard > self.patience;
        let Some(rank) = self.peers.iter().position(is_lost) else { return Ok(()) };
        self.patience /= 60;
        failure(rank, "silent for a minute; resume the run without that node")
    }
}

fn failure(rank: usize, text: &str) -> Result<()> {
    Err(Error::Cluster(format!("rank {rank}: {text}")))
}

impl Followers for Leader {
    fn interval(&self) -> Duration {
        POLL_INTERVAL
    }

    fn serve(&mut self, ledger: &Mutex<Ledger>, batch: u64, until: Instant) -> Result<()> {
        let Some(post) = &self.post else { return Ok(()) };
        while let Some((rank, words)) = post.receive() {
            match Report::decode(&words)? {
                Report::Progress { job, wanted, outcomes } if job == self.job => {
                    // Leases shrink towards the frame limit, so that all ranks end together.
                    let shares = 2 * self.peers.len() as u64;
                    let (peer, mut ledger) = (&mut self.peers[rank], lock(ledger));
                    peer.heard = self.polls;
                    for outcome in outcomes {
                        peer.owed -= outcome.frames.end - outcome.frames.start;
                        ledger.record(outcome);
                    }
                    let count = wanted.min((ledger.unclaimed() / shares).max(batch));
                    let lease = ledger.claim(count);
                    drop(ledger);
                    if let Some(frames) = lease {
                        peer.owed += frames.end - frames.start;
                        post.send(rank, &Order::Lease(frames).encode());
                    }
                }
                Report::Progress { .. } | Report::Gone => {}
                Report::Interrupted => {
                    self.is_interrupted = true;
                    lock(ledger).stop();
                }
                Report::Failed(text) => return failure(rank, &text),
            }
            if Instant::now() >= until {
                break;
            }
        }
        self.polls += 1;
        self.check_silence()
    }
}
