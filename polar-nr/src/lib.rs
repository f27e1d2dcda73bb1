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
//! Bits are one a byte, in the standard's order. A positive LLR means bit 0. Scrambling and
//! modulation (TS 38.211) are the caller's.
//!
//! The crate is `no_std` and needs `alloc`. Its default feature `std` adds CPU detection on x86-64.

#![no_std]

extern crate alloc;

mod chain;
mod channels;
mod decoder;
mod error;
mod mib;
mod polar;
mod sample;
mod search;
mod small_block;
mod tables;

pub use chain::Chain;
pub use channels::{Bch, Dci, Uci};
pub use decoder::{Decoder, SoftBit};
pub use error::Error;
pub use mib::{Mib, MibPayload};
pub use polar_runtime::Backend;

#[cfg(doctest)]
#[doc = include_str!("../../docs/nr.md")]
struct Manual;
