//! What a polar code is: its frozen set, how to construct one, and its files.
//!
//! Applications get these types from `polar-runtime`, which re-exports them.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod code;
pub use code::{Code, CodeError};

mod crc;
pub use crc::{Crc, CrcError};

mod order;
pub use order::{CodewordOrder, ParseCodewordOrderError};

mod precoder;
pub use precoder::{Precoder, PrecoderError};

mod properties;
#[doc(hidden)]
pub use properties::{OrNone, Properties};

mod construct;
#[doc(hidden)]
pub use construct::NR_SEQUENCE;
pub use construct::{Awgn, Channel, ConstructError, Construction};

#[doc(hidden)]
pub mod layout;
#[doc(hidden)]
pub mod plan;

#[cfg(feature = "std")]
#[doc(hidden)]
pub mod input;

#[cfg(feature = "std")]
mod file;
#[cfg(feature = "std")]
#[doc(hidden)]
pub use file::{Culprit, Spelling};
#[cfg(feature = "std")]
pub use file::{Format, ParseFormatError, ReadError, ReadOptions, Reading, WriteOptions};
