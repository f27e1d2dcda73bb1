//! The control channels of 5G NR.

mod chain;
mod decoder;
