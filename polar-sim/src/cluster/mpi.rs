//! Messages over MPI.

use super::Post;
use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};

struct Mpi {
    world: SimpleCommunicator,
    /// Finalises MPI when it is dropped, which must come last.
    _universe: Universe,
}

/// Whether a launcher that does not tell the number of ranks started this process.
pub fn has_launcher() -> bool {
    ["PMIX_RANK", "PMI_RANK"].iter().any(|name| std::env::var_os(name).is_some())
}

/// This process's rank and its link to the others, unless MPI finds it alone.
pub(super) fn connect() -> Option<(i32, Box<dyn Post>)> {
    let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
    let post = Mpi { world: universe.world(), _universe: universe };
    (post.ranks() > 1).then(|| (post.world.rank(), Box::new(post) as _))
}

impl Post for Mpi {
    fn ranks(&self) -> usize {
        self.world.size().unsigned_abs() as usize
    }

    fn send(&self, rank: usize, words: &[u64]) {
        self.world.process_at_rank((rank as u32).cast_signed()).send(words);
    }

    fn receive(&self) -> Option<(usize, Vec<u64>)> {
        // A probe that finds nothing may itself have fetched a message from the network.
        let probe = || self.world.any_process().immediate_matched_probe();
        let (words, status) = probe().or_else(probe)?.matched_receive_vec();
        Some((status.source_rank().unsigned_abs() as usize, words))
    }
}
