//! The control channels of 5G NR, as in 3GPP TS 38.212: from payload bits to rate-matched bits,
//! and from LLRs back to the payload and a verdict.
//!
//! Describe a channel with [`Dci`], [`Bch`], [`Mib`] or [`Uci`], and turn it into a [`Chain`],
//! which encodes. One [`Decoder`] serves any number of chains, with no set-up between them.
//!
//! ```
//! use polar_nr::{Chain, Dci, Decoder};
//!
//! let chain = Chain::from(Dci::new(40, 108)?.with_rnti(17921));
//! let (payload, mut codeword) = ([1; 40], [0; 108]);
//! chain.encode(&payload, &mut codeword)?;
//!
//! let mut llrs = codeword.map(|bit| if bit == 0 { 20_i8 } else { -20 });
//! llrs[7] = -llrs[7]; // a bit arrives wrong
//!
//! let (mut decoder, mut decoded) = (Decoder::default(), [0; 40]); // a list of 8
//! decoder.decode(&chain, &llrs, &mut decoded)?;
//! assert_eq!(decoded, payload);
//! # Ok::<(), polar_nr::Error>(())
//! ```
//!
//! Bits are one a byte, in the standard's order. A positive LLR means bit 0. A chain with a
//! [`Scrambling`] also takes that step of TS 38.211, [`qpsk`] makes symbols, and
//! [`Decoder::blind_search`] goes from the symbols of a search space to its grants.
//!
//! The crate is `no_std` and needs `alloc`. Its default feature `std` adds CPU detection on x86-64.

#![no_std]

extern crate alloc;

mod batch;
mod blind;
mod cache;
mod chain;
mod channels;
mod decoder;
mod error;
mod mib;
mod polar;
mod reed_muller;
mod sample;
mod scrambling;
mod search;
mod sequence;
mod small_block;
mod tables;
mod threshold;

pub use blind::{CCE_LENGTH, Candidate, Grant};
pub use cache::ChainCache;
pub use chain::{AnyChannel, Chain};
pub use channels::{Bch, Dci, Uci};
pub use decoder::{Decoder, SoftBit};
pub use error::Error;
pub use mib::{Mib, MibPayload};
pub use polar_runtime::Backend;
pub use scrambling::{Scrambling, qpsk};
pub use threshold::fit_threshold;

#[cfg(doctest)]
#[doc = include_str!("../manual.md")]
struct Manual;
