//! The classes of `polar_fec.nr`.

mod chain;
mod channels;
mod payload;

pub use chain::Chain;
pub use channels::{Bch, Dci, Mib, Uci};
pub use payload::MibPayload;
