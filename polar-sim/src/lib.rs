//! Monte Carlo error rates of polar codes.
//!
//! ```
//! use polar_runtime::{Code, Construction};
//! use polar_sim::{Channel, Modulation, Simulation};
//!
//! let code = Code::construct(128, 64, Construction::Nr5g)?;
//! let simulation = Simulation::new(code).channel(Channel::EsN0).modulation(Modulation::Qam16);
//! let tally = simulation.errors(50).run(7.0)?;
//! assert_eq!(tally.frame_errors, 50);
//! println!("FER at 7 dB: {:.2e}", tally.fer().rate);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A frame's message and noise depend only on the seed, the channel's parameter and the frame's
//! number, and frames are counted in order. So neither threads nor interruptions change a count.

mod aligned;
mod channel;
#[doc(hidden)]
mod cluster;
mod crew;
mod design;
mod error;
#[doc(hidden)]
mod ledger;
mod limit;
mod link;
mod names;
mod random;
#[doc(hidden)]
mod receiver;
mod results;
mod scheme;
mod setup;
mod simulation;
mod tally;
#[doc(hidden)]
mod transmitter;

pub use channel::{Channel, Fading, Medium, Modulation};
pub use design::{Design, DesignProgress, Designed, Finalist};
pub use error::Error;
pub use limit::normal_approximation;
pub use polar_runtime::Algorithm as Decoder;
pub use results::Results;
pub use setup::{LlrType, Point, Scale, Setup};
pub use simulation::Simulation;
pub use tally::{Estimate, Tally};

/// What the `polar` command needs. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::{
        cluster::{Follower, Leader, Order, Report, Role, join},
        ledger::{Limits, Miss, Outcome},
        receiver::{Received, Receiver},
        results::{check_resumable, to_csv},
        transmitter::Transmitter,
    };
}
