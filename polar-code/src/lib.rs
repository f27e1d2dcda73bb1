//! What a polar code is: its frozen set, how to construct one, and its files.
//!
//! Applications get these types from `polar-runtime`, which re-exports them.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod code;
mod construct;
mod crc;
#[cfg(feature = "std")]
mod file;
mod order;
mod precoder;
mod properties;

pub use code::{Code, CodeError};
pub use construct::{Awgn, ConstructError, Construction};
pub use crc::{Crc, CrcError};
#[cfg(feature = "std")]
pub use file::{Format, ParseFormatError, ReadError, ReadOptions, Reading, WriteOptions};
pub use order::{CodewordOrder, ParseCodewordOrderError};
pub use precoder::{Precoder, PrecoderError};

// What the other crates of this project share. It is not a stable interface.
#[cfg(feature = "std")]
#[doc(hidden)]
pub use file::{Culprit, Spelling};
#[doc(hidden)]
pub use {
    construct::{Channel, NR_SEQUENCE},
    properties::{OrNone, Properties},
};
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod plan;
