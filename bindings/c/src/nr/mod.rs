//! The control channels of 5G NR.

mod batch;
mod blind;
mod block;
mod chain;
mod decode;
mod decoder;
mod fit;
mod mib;
