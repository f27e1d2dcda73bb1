//! Messages over MPI. No call here blocks, since the standard lets a send wait for its receive, and
//! the other rank may be sending too, or be lost.

use super::{LEADER_PATIENCE, POLL_INTERVAL, Post};
use mpi::Threading;
use mpi::environment::{Universe, library_version};
use mpi::request::{Request, Scope, scope};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Equivalence, Source};
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Write};
use std::thread;

/// A transfer that has begun usually ends within this many tests, so there is no sleep among them.
const EAGER_TESTS: u64 = 1000;

struct Mpi {
    world: SimpleCommunicator,
    /// What arrived while a send was under way.
    inbox: RefCell<VecDeque<(usize, Vec<u64>)>>,
    is_closed: Cell<bool>,
    /// Finalises MPI when it is dropped, which must come last.
    _universe: Universe,
}

pub fn is_open_mpi() -> bool {
    library_version().is_ok_and(|version| version.contains("Open MPI"))
}

/// This process's rank and its link to the others, unless MPI finds it alone.
pub(super) fn connect() -> Option<(i32, Box<dyn Post>)> {
    let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)?;
    let world = universe.world();
    let (rank, (inbox, is_closed)) = (world.rank(), Default::default());
    (world.size() > 1)
        .then(|| (rank, Box::new(Mpi { world, inbox, is_closed, _universe: universe }) as _))
}

impl Mpi {
    /// Waits for a transfer, and ends the job if the other `rank` never does its part.
    fn complete<'a>(
        &self,
        mut request: Request<'a, [u64], impl Scope<'a>>,
        rank: usize,
        mut meanwhile: impl FnMut(),
    ) {
        for tests in 0..EAGER_TESTS + LEADER_PATIENCE {
            let Err(pending) = request.test() else { return };
            request = pending;
            meanwhile();
            if tests >= EAGER_TESTS {
                thread::sleep(POLL_INTERVAL);
            }
        }
        // A request that is pending cannot be left, so no error can be returned.
        let _ =
            writeln!(io::stderr(), "error: rank {rank} is lost; resume the run without that node");
        self.world.abort(1)
    }

    fn fetch(&self) -> Option<(usize, Vec<u64>)> {
        // A probe that finds nothing may itself have fetched a message from the network.
        let probe = || self.world.any_process().immediate_matched_probe();
        let (message, status) = probe().or_else(probe)?;
        let rank = status.source_rank().unsigned_abs() as usize;
        let mut words =
            vec![0; usize::try_from(status.count(u64::equivalent_datatype())).unwrap_or(0)];
        scope(|scope| {
            self.complete(
                message.immediate_matched_receive_into(scope, &mut words[..]),
                rank,
                || (),
            );
        });
        Some((rank, words))
    }
}

impl Post for Mpi {
    fn ranks(&self) -> usize {
        self.world.size().unsigned_abs() as usize
    }

    fn send(&self, rank: usize, words: &[u64]) {
        let process = self.world.process_at_rank((rank as u32).cast_signed());
        let take_mail = || self.inbox.borrow_mut().extend(self.fetch());
        scope(|scope| self.complete(process.immediate_send(scope, words), rank, take_mail));
    }

    fn receive(&self) -> Option<(usize, Vec<u64>)> {
        self.inbox.borrow_mut().pop_front().or_else(|| self.fetch())
    }

    fn close(&self) {
        self.is_closed.set(true);
    }
}

impl Drop for Mpi {
    fn drop(&mut self) {
        if !self.is_closed.get() {
            self.world.abort(1);
        }
    }
}
