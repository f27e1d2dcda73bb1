//! `polar simulate`.

mod journal;
mod table;

use super::llr::llr_parser;
use super::options::{CodeOptions, cores, parse_scale, stem, threads_parser};
use super::ranges::{self, Sweep};
use crate::figure::{FigureFile, rates, rates::Curve};
use anyhow::{Result, ensure};
use journal::Journal;
use polar_runtime::Quantizer;
use polar_sim::__private::{Limits, Point, Setup, Simulator};
use polar_sim::{Channel, LlrType};
use signal_hook::consts::{SIGINT, SIGTERM};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{error, fmt};
use table::Table;

#[derive(clap::Args)]
pub struct Simulate {
    #[command(flatten)]
    channel: ChannelOptions,
    /// The types to decode in, as in f32,i8; all get the same messages and noise
    #[arg(long, value_name = "TYPES", value_delimiter = ',', default_value = "f32")]
    #[arg(value_parser = llr_parser())]
    llr: Vec<LlrType>,
    /// Over AWGN, i8 gets round(SCALE × LLR) [default: 4]
    #[arg(long, value_parser = parse_scale)]
    scale: Option<Quantizer>,
    /// End a point at this many frame errors, or inf
    #[arg(long, value_name = "E", default_value = "100", value_parser = ranges::count)]
    errors: u64,
    /// End a point at this many frames, or inf
    #[arg(long, value_name = "F", default_value = "1e9", value_parser = ranges::count)]
    frames: u64,
    /// End a point after this long
    #[arg(long, value_name = "SECONDS", value_parser = ranges::seconds)]
    time: Option<f64>,
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Threads, which change no count [default: one a core]
    #[arg(long, value_parser = threads_parser())]
    threads: Option<usize>,
    /// Save the counts here, every second
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Count on from what the CSV holds
    #[arg(long, requires = "csv")]
    resume: bool,
    /// Plot FER and BER as .svg or .png; may be repeated
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,
    /// A title above the plot
    #[arg(long, requires = "plot")]
    title: Option<String>,
    #[command(flatten)]
    code: CodeOptions,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct ChannelOptions {
    /// BPSK over Gaussian noise: Eb/N0 in dB, as values and FROM:STEP:TO ranges between commas
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    ebn0: Option<Sweep>,
    /// The binary erasure channel: probabilities of an erasure
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    erasure: Option<Sweep>,
    /// The binary symmetric channel: probabilities of a flipped bit
    #[arg(long, value_name = "RANGE", allow_hyphen_values = true)]
    crossover: Option<Sweep>,
}

impl ChannelOptions {
    fn chosen(&self) -> Result<(Channel, &[f64])> {
        let (channel, sweep) = match self {
            Self { ebn0: Some(sweep), .. } => (Channel::Awgn, sweep),
            Self { erasure: Some(sweep), .. } => (Channel::Bec, sweep),
            Self { crossover: Some(sweep), .. } => (Channel::Bsc, sweep),
            _ => unreachable!("clap requires one of the group"),
        };
        sweep.values().iter().try_for_each(|&value| channel.check(value))?;
        Ok((channel, sweep.values()))
    }
}

/// A signal ended the run early, after its counts were saved.
#[derive(Debug)]
pub struct Interrupted {
    can_resume: bool,
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.can_resume {
            "interrupted; run the same command with --resume to go on"
        } else {
            "interrupted; a run with --csv can be resumed"
        })
    }
}

impl error::Error for Interrupted {}

impl Simulate {
    pub fn run(self) -> Result<()> {
        let (channel, parameters) = self.channel.chosen()?;
        let code = self.code.read()?;
        let scale = self.scale.unwrap_or_default().scale();
        let setups: Vec<_> = [LlrType::F32, LlrType::I8]
            .into_iter()
            .filter(|llr| self.llr.contains(llr))
            .map(|llr| Setup::new(&code, channel, llr, scale, self.seed))
            .collect();
        ensure!(
            self.scale.is_none() || setups.iter().any(|setup| setup.scale.is_some()),
            "--scale applies only to --llr i8 with --ebn0"
        );
        let mut others = Vec::from_iter(self.code.path());
        let mut journal =
            Journal::open(self.csv.as_deref(), &others, self.resume.then_some(&setups[..]))?;
        others.extend(self.csv.as_deref());
        let plots = FigureFile::all(&self.plot, &others)?;

        let limits = Limits {
            errors: self.errors,
            frames: self.frames,
            seconds: self.time.unwrap_or(f64::INFINITY),
        };
        let simulator = Simulator::new(&code, self.threads.unwrap_or_else(cores), limits);
        let interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, interrupted.clone())?;
        }
        let table = Table::start(channel, limits, !journal.takes_standard_output())?;
        let outcome = visit(&simulator, &setups, parameters, &mut journal, &table, &interrupted);

        // However the run ended, keep what it counted.
        journal.save()?;
        if !plots.is_empty() && !journal.points().is_empty() {
            let curves =
                Curve::all(journal.points(), &self.code.path().map(stem).unwrap_or_default());
            let figure = rates::draw(&curves, self.title.as_deref())?;
            plots.iter().try_for_each(|plot| plot.save(&figure))?;
        }
        ensure!(outcome?.is_continue(), Interrupted { can_resume: self.csv.is_some() });
        Ok(())
    }
}

/// Simulates every point in turn, unless it is interrupted.
fn visit(
    simulator: &Simulator,
    setups: &[Setup],
    parameters: &[f64],
    journal: &mut Journal,
    table: &Table,
    interrupted: &AtomicBool,
) -> Result<ControlFlow<()>> {
    for &parameter in parameters {
        for setup in setups {
            let point = |tally| Point { setup: setup.clone(), parameter, tally };
            let mut saved = Ok(());
            let tally =
                simulator.run(setup, parameter, journal.tally(setup, parameter), |tally| {
                    table.show_progress(&point(tally));
                    saved = journal.record(point(tally));
                    if saved.is_err() || interrupted.load(Ordering::Relaxed) {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                })?;
            let recorded = journal.record(point(tally));
            table.print(&point(tally))?;
            saved.and(recorded)?;
            if interrupted.load(Ordering::Relaxed) {
                return Ok(ControlFlow::Break(()));
            }
        }
    }
    Ok(ControlFlow::Continue(()))
}
