//! Finding out whether this process is one of several.

use super::{Follower, Leader};
use std::env;

/// Where launchers put the number of ranks: Open MPI's, MPICH's and Intel's, MVAPICH's, Slurm's.
const SIZES: [&str; 4] =
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"];

/// This process's part in a run.
pub enum Role {
    /// The first rank, or a process on its own.
    Leader(Leader),
    Follower(Follower),
    /// One of so many processes that cannot reach each other.
    Isolated {
        ranks: usize,
    },
}

/// Joins the other ranks, if a launcher started any.
#[must_use]
pub fn join() -> Role {
    let ranks = SIZES.iter().find_map(|name| env::var(name).ok()?.parse::<usize>().ok());
    // Without a launcher MPI is left alone, as it would start a daemon of its own.
    #[cfg(feature = "mpi")]
    if ranks.map_or_else(super::mpi::has_launcher, |ranks| ranks > 1)
        && let Some((rank, post)) = super::mpi::connect()
    {
        return if rank == 0 {
            Role::Leader(Leader::new(post))
        } else {
            Role::Follower(Follower::new(post))
        };
    }
    match ranks {
        Some(ranks @ 2..) => Role::Isolated { ranks },
        _ => Role::Leader(Leader::default()),
    }
}
