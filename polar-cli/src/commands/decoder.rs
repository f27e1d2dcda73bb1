//! The options that choose a decoder.

use polar_runtime::{Algorithm, Error};

/// Which decoder to use. It is the receiver's own choice, and no part of the code.
#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Decoder")]
pub struct DecoderOptions {
    /// Follow L paths, and let the CRC choose among them [default: 1, or 8 with --nr]
    #[arg(long, value_name = "L", value_parser = one_count)]
    pub list: Option<usize>,
    /// Use the list only on frames whose CRC fails without it
    #[arg(long)]
    pub adaptive: bool,
    /// Decode by soft cancellation, in f32
    #[arg(long, value_name = "ITERATIONS", value_parser = one_count)]
    pub scan: Option<usize>,
}

pub fn one_count(text: &str) -> anyhow::Result<usize> {
    anyhow::ensure!(!text.contains(','), "only simulate takes several; give one number");
    text.parse().map_err(|_| anyhow::anyhow!("give a whole number, such as 8"))
}

impl DecoderOptions {
    pub fn algorithm(self) -> Result<Algorithm, Error> {
        Algorithm::from_options(self.list, self.adaptive, self.scan)
    }
}
