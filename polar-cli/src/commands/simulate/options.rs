//! The options of `polar simulate` that decide what is counted.

use crate::commands::construction::DesignOptions;
use crate::commands::decoder::DecoderOptions;
use crate::commands::llr::{llr_parser, names};
use crate::commands::nr::NrOptions;
use crate::commands::options::{CodeOptions, threads_parser};
use crate::commands::ranges::{self, Sweep};
use crate::commands::trial;
use anyhow::Result;
use polar_sim::{Channel, Decoder, Fading, LlrType, Modulation, Point, Scale};

#[derive(clap::Args)]
pub struct StudyOptions {
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Threads, which change no count [default: one a core]
    #[arg(long, value_parser = threads_parser())]
    pub threads: Option<usize>,
    #[command(flatten)]
    pub channel: ChannelOptions,
    #[command(flatten)]
    pub decoders: Decoders,
    #[command(flatten)]
    pub limits: LimitOptions,
    #[command(flatten)]
    pub code: CodeOptions,
    #[command(flatten)]
    pub design: DesignOptions,
    #[command(flatten)]
    pub nr: NrOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Channel", group = clap::ArgGroup::new("sweep").required(true))]
pub struct ChannelOptions {
    /// Gaussian noise: Eb/N0 in dB, as values and FROM:STEP:TO ranges between commas
    #[arg(long, value_name = "RANGE", group = "sweep", allow_hyphen_values = true)]
    ebn0: Option<Sweep>,
    /// Gaussian noise: Es/N0 in dB, for one symbol of the modulation
    #[arg(long, value_name = "RANGE", group = "sweep", allow_hyphen_values = true)]
    esn0: Option<Sweep>,
    /// The binary erasure channel: probabilities of an erasure
    #[arg(long, value_name = "RANGE", group = "sweep", allow_hyphen_values = true)]
    erasure: Option<Sweep>,
    /// The binary symmetric channel: probabilities of a flipped bit
    #[arg(long, value_name = "RANGE", group = "sweep", allow_hyphen_values = true)]
    crossover: Option<Sweep>,
    /// With Gray mapping and an interleaver
    #[arg(long, default_value = "bpsk", ignore_case = true)]
    #[arg(value_parser = names::<Modulation>(Modulation::NAMES))]
    pub modulation: Modulation,
    /// A new gain for each symbol, which the receiver knows
    #[arg(long, default_value = "none", ignore_case = true)]
    #[arg(value_parser = names::<Fading>(Fading::NAMES))]
    pub fading: Fading,
}

impl ChannelOptions {
    fn sweep(&self) -> (Channel, &Sweep) {
        match self {
            Self { ebn0: Some(sweep), .. } => (Channel::EbN0, sweep),
            Self { esn0: Some(sweep), .. } => (Channel::EsN0, sweep),
            Self { erasure: Some(sweep), .. } => (Channel::Erasure, sweep),
            Self { crossover: Some(sweep), .. } => (Channel::Crossover, sweep),
            _ => unreachable!("clap requires one of the group"),
        }
    }

    pub fn doubt(&self) -> Option<&str> {
        self.sweep().1.doubt()
    }

    pub fn chosen(&self) -> Result<(Channel, &[f64])> {
        let (channel, sweep) = self.sweep();
        sweep.values().iter().try_for_each(|&value| channel.check(value))?;
        Ok((channel, sweep.values()))
    }
}

/// Each size and type gives a curve, on the same messages and noise.
#[derive(clap::Args)]
#[command(next_help_heading = "Decoders, which all get the same messages and noise")]
pub struct Decoders {
    /// The types to decode in, as in f32,i8
    #[arg(long, value_name = "TYPES", value_delimiter = ',', default_value = "f32")]
    #[arg(value_parser = llr_parser())]
    llr: Vec<LlrType>,
    /// Over Gaussian noise, i8 gets round(SCALE × LLR); auto fits it to each point [default: 4]
    #[arg(long)]
    pub scale: Option<Scale>,
    /// The list sizes, as in 1,8,32 [default: 1, or 8 with --nr]
    #[arg(long, value_name = "SIZES", value_delimiter = ',')]
    list: Vec<usize>,
    /// Use a list only on frames whose CRC fails without it
    #[arg(long)]
    adaptive: bool,
    /// Decode by soft cancellation in f32, with these numbers of iterations
    #[arg(long, value_name = "ITERATIONS", value_delimiter = ',')]
    #[arg(conflicts_with_all = ["list", "adaptive"])]
    scan: Vec<usize>,
}

impl Decoders {
    pub fn all(&self, is_chain: bool) -> Result<Vec<(Decoder, LlrType)>> {
        let usual = DecoderOptions { list: None, adaptive: self.adaptive, scan: None };
        let lists = self.list.iter().map(|&size| DecoderOptions { list: Some(size), ..usual });
        let scans = self.scan.iter().map(|&count| DecoderOptions { scan: Some(count), ..usual });
        let is_usual = self.list.is_empty() && self.scan.is_empty();
        let mut all = Vec::new();
        for options in lists.chain(scans).chain(is_usual.then_some(usual)) {
            let decoder = trial::decoder(options, is_chain)?;
            for llr in [LlrType::F32, LlrType::I8] {
                if self.llr.contains(&llr) && !all.contains(&(decoder, llr)) {
                    all.push((decoder, llr));
                }
            }
        }
        Ok(all)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitOptions {
    /// End a point at this many frame errors, or inf
    #[arg(long, value_name = "E", default_value = "100", value_parser = ranges::count)]
    pub errors: u64,
    /// End a point at this many frames, or inf
    #[arg(long, value_name = "F", default_value = "1e9", value_parser = ranges::count)]
    pub frames: u64,
    /// End a point after this long
    #[arg(long, value_name = "SECONDS", value_parser = ranges::seconds)]
    pub time: Option<f64>,
    /// End a curve after its first point with this frame error rate or less
    #[arg(long, value_name = "RATE", value_parser = ranges::rate)]
    target_fer: Option<f64>,
    /// End a curve after its first point with this bit error rate or less
    #[arg(long, value_name = "RATE", value_parser = ranges::rate)]
    target_ber: Option<f64>,
}

impl LimitOptions {
    pub fn ends_curve(&self, Point { setup, tally, .. }: &Point) -> bool {
        self.target_fer.is_some_and(|target| tally.fer().rate <= target)
            || self.target_ber.is_some_and(|target| tally.ber(setup.message_len).rate <= target)
    }
}
