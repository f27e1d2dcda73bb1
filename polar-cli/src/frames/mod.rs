//! Frames of LLRs or bits in files and pipes, read and written as they come.
//!
//! This module uses nothing else of the crate, so that the fuzzer can include it by path.

mod array;
mod format;
mod input;
mod packed;
mod raw;
mod raw_type;
mod records;
mod sample;
mod sigmf;
mod signature;
mod source;
mod text;
mod writer;

pub use format::Format;
pub use input::{Description, Input};
pub use packed::Packing;
pub use raw_type::RawType;
pub use sample::{Bit, MessageBit, Sample};
pub use sigmf::other_half;
pub use source::{Arrival, Source};
pub use writer::{Writer, Written};

#[cfg(test)]
mod tests;
#[cfg(test)]
mod trickle;
