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

/// Whether the launcher offers the interface through which ranks find each other.
#[cfg(feature = "mpi")]
fn has_process_manager() -> bool {
    ["PMIX_RANK", "PMI_RANK"].iter().any(|name| env::var_os(name).is_some())
}

/// Joins the other ranks, if a launcher started any. MPI ends the process if it cannot start, so
/// `warn` is told beforehand of a likely cause.
#[cfg_attr(not(feature = "mpi"), expect(unused_variables))]
pub fn join(warn: fn(&str)) -> Role {
    let ranks = SIZES.iter().find_map(|name| env::var(name).ok()?.parse::<usize>().ok());
    // Without a launcher MPI is left alone, as it would start a daemon of its own.
    #[cfg(feature = "mpi")]
    if ranks.map_or_else(has_process_manager, |ranks| ranks > 1) {
        if !has_process_manager() && super::mpi::is_open_mpi() {
            warn("these ranks have no PMIx, so Open MPI may fail; start them with srun --mpi=pmix");
        }
        match super::mpi::connect() {
            Some((0, post)) => return Role::Leader(Leader::new(post)),
            Some((_, post)) => return Role::Follower(Follower::new(post)),
            None => {}
        }
    }
    match ranks {
        Some(ranks @ 2..) => Role::Isolated { ranks },
        _ => Role::Leader(Leader::default()),
    }
}
