//! The classes of `polar_fec.nr`.

mod blind;
mod chain;
mod channels;
mod found;
mod input;
mod payload;

pub use blind::{BlindSearch, fit_threshold};
pub use chain::Chain;
pub use channels::{Bch, Dci, Mib, Uci};
pub use payload::MibPayload;
