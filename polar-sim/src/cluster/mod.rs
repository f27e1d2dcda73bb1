//! One simulation on several processes.
//!
//! The first rank, the leader, keeps the ledger and simulates too. Every other rank follows: it asks
//! for as many frames as it can simulate in a short while, and sends back the misses among them.
//! Only a rank's main thread talks, and it polls, as a blocking MPI call would spin on a core.

mod follower;
mod launch;
mod leader;
mod message;
#[cfg(feature = "mpi")]
mod mpi;
#[cfg(test)]
mod tests;

use crate::Simulation;
use crate::setup::fnv1a;
pub use follower::Follower;
pub use launch::{Role, join};
pub use leader::Leader;
pub use message::{Order, Report};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// How long a rank that holds frames may be silent.
#[cfg(any(feature = "mpi", test))]
const FOLLOWER_PATIENCE: u64 = polls(Duration::from_mins(1));

/// How long the leader may be, which between two points may have a long code to construct.
#[cfg(any(feature = "mpi", test))]
const LEADER_PATIENCE: u64 = polls(Duration::from_mins(10));

/// Waits are counted in polls, so that time for which a scheduler suspends the job does not count.
#[cfg(any(feature = "mpi", test))]
const fn polls(time: Duration) -> u64 {
    (time.as_millis() / POLL_INTERVAL.as_millis()) as u64
}

/// Carries messages between ranks, in order.
///
/// If it is dropped before it is closed, as in a panic, it ends the whole job: the others would wait
/// for this rank for ever.
trait Post {
    fn ranks(&self) -> usize;
    fn send(&self, rank: usize, words: &[u64]);
    /// A message that has arrived, and its sender.
    fn receive(&self) -> Option<(usize, Vec<u64>)>;
    /// Leaves in good order, as all other ranks are doing.
    fn close(&self);
}

/// Equal on two ranks if they would count the same.
fn fingerprint(simulation: &Simulation, parameter: f64) -> u64 {
    fnv1a(format!("{:?} {parameter:?}", simulation.setup().traits()).bytes())
}
