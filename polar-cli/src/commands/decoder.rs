//! The options that choose a decoder.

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
    #[arg(conflicts_with_all = ["list", "adaptive"])]
    pub scan: Option<usize>,
}

fn one_count(text: &str) -> anyhow::Result<usize> {
    anyhow::ensure!(!text.contains(','), "only simulate takes several; give one number");
    text.parse().map_err(|_| anyhow::anyhow!("give a whole number, such as 8"))
}

/// What the options come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    Sc,
    List { size: usize, adaptive: bool },
    Scan { iterations: usize },
}

impl DecoderOptions {
    /// Refuses what would have no effect on this code.
    pub fn check(self, code: &polar_runtime::Code) -> anyhow::Result<()> {
        anyhow::ensure!(
            !self.adaptive || code.crc().is_some(),
            "--adaptive needs a CRC to tell when to stop; give the code one with --crc"
        );
        Ok(())
    }

    /// The decoder for a plain code. The library checks the sizes when it builds it.
    pub fn algorithm(self) -> anyhow::Result<Algorithm> {
        anyhow::ensure!(!self.adaptive || self.list.is_some(), "--adaptive needs --list");
        Ok(match (self.scan, self.list) {
            (Some(iterations), _) => Algorithm::Scan { iterations },
            (None, None | Some(1)) => Algorithm::Sc,
            (None, Some(size)) => Algorithm::List { size, adaptive: self.adaptive },
        })
    }
}
