//! What the tests and benchmarks of every crate share.

#![allow(clippy::missing_panics_doc, reason = "checks are there to panic")]

pub mod check;
mod frames;
pub mod link;
pub mod list;
pub mod nr;
pub mod oracle;
pub mod scan;

pub use frames::{Frames, TestLlr, gaussian, transmit};
