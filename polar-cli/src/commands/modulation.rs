//! The option that makes frames symbols in place of bits or LLRs.

use anyhow::{Result, ensure};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Modulation {
    Qpsk,
}

#[derive(Clone, Copy, clap::Args)]
pub struct ModulationOptions {
    /// Frames are complex symbols, whose real part carries the first bit; real files have the two parts in turn
    #[arg(long, ignore_case = true, help_heading = "Frames")]
    modulation: Option<Modulation>,
}

impl ModulationOptions {
    /// Whether frames of `length` bits are QPSK symbols.
    pub fn is_qpsk(self, length: usize) -> Result<bool> {
        ensure!(
            self.modulation.is_none() || length.is_multiple_of(2),
            "QPSK takes bits in pairs, and a frame has {length}; use an even length"
        );
        Ok(self.modulation.is_some())
    }
}
