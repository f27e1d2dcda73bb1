//! The options that choose a construction.

use anyhow::Result;
use polar_code::{Awgn, Channel, Construction};

/// A method and the channel that it designs for.
#[derive(clap::Args)]
#[command(next_help_heading = "Construction")]
#[command(group = clap::ArgGroup::new("design_channel").requires("method"))]
pub struct DesignOptions {
    /// Tal-Vardy, Gaussian approximation, Bhattacharyya for erasures, the 5G NR sequence, or Reed-Muller
    #[arg(long, value_parser = ["tal-vardy", "ga", "bec", "5g", "rm"], group = "source")]
    method: Option<String>,
    /// Design for Gaussian noise at this Eb/N0, per message bit (tal-vardy, ga, rm)
    #[arg(long, group = "design_channel", value_name = "DB", allow_negative_numbers = true)]
    design_ebn0: Option<f64>,
    /// Design for Gaussian noise of this standard deviation (tal-vardy, ga, rm)
    #[arg(long, group = "design_channel", value_name = "S")]
    design_sigma: Option<f64>,
    /// Design for this probability of an erasure (bec)
    #[arg(long, group = "design_channel", value_name = "P")]
    design_erasure: Option<f64>,
    /// Design for this probability of a flipped bit (tal-vardy)
    #[arg(long, group = "design_channel", value_name = "P")]
    design_crossover: Option<f64>,
}

fn needs_channel(method: &str) -> bool {
    !matches!(method, "5g" | "rm")
}

impl DesignOptions {
    /// Drops the `design-` from an option, for a command that has no other channel.
    pub fn without_prefix(option: clap::Arg) -> clap::Arg {
        let names = ["ebn0", "sigma", "erasure", "crossover"];
        let short = option.get_id().as_str().strip_prefix("design_");
        match names.into_iter().find(|&name| short == Some(name)) {
            Some(name) => option.long(name),
            None => option,
        }
    }

    pub fn method(&self) -> Option<&str> {
        self.method.as_deref()
    }

    /// Whether there is a `--method` that needs a channel, and no option gave it one.
    pub fn lacks_channel(&self) -> bool {
        let channels =
            [self.design_ebn0, self.design_sigma, self.design_erasure, self.design_crossover];
        self.method().is_some_and(needs_channel) && channels.iter().all(Option::is_none)
    }

    /// The construction, if there is a `--method`. One that needs a channel, and was given none,
    /// designs for `fallback`.
    pub fn construction(&self, fallback: Option<Channel>) -> Result<Option<Construction>> {
        let Some(method) = &self.method else { return Ok(None) };
        let noise = self.design_ebn0.map(Awgn::EbN0).or(self.design_sigma.map(Awgn::Sigma));
        let channel = noise
            .map(Channel::Awgn)
            .or(self.design_erasure.map(Channel::Erasure))
            .or(self.design_crossover.map(Channel::Crossover))
            .or(fallback.filter(|_| needs_channel(method)));
        Ok(Some(Construction::from_method(method, channel)?))
    }
}
