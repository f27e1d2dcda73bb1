//! End-to-end tests: each runs the real binary in a folder of its own.

mod bench;
mod codes;
mod crcs;
mod curves;
mod decoders;
mod design;
mod doubts;
mod figures;
mod frames;
#[cfg(feature = "gpu")]
mod gpu;
mod manual;
mod nr;
mod oracle;
mod outputs;
mod released;
mod resume;
mod simulate;
mod support;
