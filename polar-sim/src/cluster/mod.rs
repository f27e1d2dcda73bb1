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

/// Carries messages between ranks, in order.
trait Post {
    fn ranks(&self) -> usize;
    fn send(&self, rank: usize, words: &[u64]);
    /// A message that has arrived, and its sender.
    fn receive(&self) -> Option<(usize, Vec<u64>)>;
}

/// Equal on two ranks if they would count the same.
fn fingerprint(simulation: &Simulation, parameter: f64) -> u64 {
    fnv1a(format!("{:?} {parameter:?}", simulation.setup().traits()).bytes())
}
