//! `polar design`.

use super::interrupt::{Interrupted, catch_signals};
use super::options::{code_destination, doubt_crc, threads_parser, write_code};
use super::ranges;
use crate::files::STANDARD;
use crate::terminal::note;
use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use polar_code::{Crc, WriteOptions};
use polar_sim::{DesignProgress, Designed};
use std::fmt::Write as _;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

#[derive(clap::Args)]
pub struct Design {
    /// The number of bits to send, up to 4096
    #[arg(long, value_name = "M")]
    length: usize,
    /// The number of bits in a message, without any CRC
    #[arg(long, value_name = "A")]
    message_bits: usize,
    /// The size of the list that will decode it; 1 is SC
    #[arg(long, value_name = "L", default_value_t = 8)]
    list: usize,
    /// The frame error rate to reach, with BPSK over Gaussian noise
    #[arg(long, value_name = "P", default_value = "1e-3", value_parser = ranges::rate)]
    target_fer: f64,
    /// Demand this CRC, to detect errors [default: whichever serves best, or none]
    #[arg(long)]
    crc: Option<Crc>,
    /// The code file to write
    #[arg(short, long, value_name = "FILE", default_value = STANDARD)]
    output: PathBuf,
    /// Frame errors to count for a finalist; the time is in proportion [default: 50 to 1000]
    #[arg(long, value_name = "E", value_parser = ranges::count)]
    errors: Option<u64>,
    /// Chooses the messages and the noise
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Threads, which change no result [default: one a core]
    #[arg(long, value_parser = threads_parser())]
    threads: Option<usize>,
}

impl Design {
    pub fn run(self) -> Result<()> {
        let destination = code_destination(&self.output, &[])?;
        destination.check_writable()?;
        doubt_crc(self.crc);
        let (search, mut command) = self.search();

        let (interrupted, mut progress) = (catch_signals()?, Progress::new()?);
        let designed = search.run_with(|state| {
            progress.show(state);
            let stops = interrupted.load(Ordering::Relaxed);
            if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        progress.bar.finish_and_clear();
        let designed = designed?;

        let is_complete = !designed.finalists.is_empty();
        command += if is_complete { "\n" } else { ", interrupted\n" };
        let options = WriteOptions::new().note(command + &designed.recipe);
        write_code(&designed.code, &options, &destination)?;
        let Designed { recipe, .. } = &designed;
        ensure!(is_complete, Interrupted(format!("wrote the best code so far: {recipe}")));
        if self.output == Path::new(STANDARD) {
            Ok(self.print(&designed, &mut io::stderr())?)
        } else {
            Ok(self.print(&designed, &mut io::stdout())?)
        }
    }

    /// The search, and the command that repeats it.
    fn search(&self) -> (polar_sim::Design, String) {
        let &Self { length, message_bits, list, target_fer, seed, .. } = self;
        let mut search = polar_sim::Design::new(length, message_bits, list, target_fer).seed(seed);
        let mut command = format!(
            "polar design --length {length} --message-bits {message_bits} --list {list} \
             --target-fer {target_fer:e} --seed {seed}"
        );
        if let Some(crc) = self.crc {
            search = search.crc(crc);
            let _ = write!(command, " --crc {crc}");
        }
        if let Some(errors) = self.errors {
            search = search.errors(errors);
            let _ = write!(command, " --errors {errors}");
        }
        if let Some(threads) = self.threads {
            search = search.threads(threads);
        }
        (search, command)
    }

    fn print(&self, designed: &Designed, out: &mut impl Write) -> io::Result<()> {
        let Self { list, target_fer, .. } = self;
        writeln!(
            out,
            "Eb/N0 for a frame error rate of {target_fer:e} with a list of {list} in i8, \
             on new noise (95% interval):"
        )?;
        for finalist in &designed.finalists {
            let (ebn0, uncertainty) = (finalist.ebn0, finalist.uncertainty);
            writeln!(out, "{ebn0:6.2} ± {uncertainty:.2} dB  {}", finalist.recipe)?;
        }
        if let (Some(limit), Some(winner)) = (designed.limit, designed.finalists.first()) {
            let (gap, side) =
                (winner.ebn0 - limit, if winner.ebn0 < limit { "below" } else { "above" });
            writeln!(
                out,
                "The winner is {:.2} dB {side} the normal approximation, which is at {limit:.2} dB.",
                gap.abs()
            )?;
        }
        if self.crc.is_none() && designed.code.crc().is_none_or(|crc| crc.width() < 11) {
            writeln!(
                out,
                "Many of its wrong frames go unnoticed; to detect them, pass --crc crc16."
            )?;
        }
        Ok(())
    }
}

/// A bar on a terminal, and elsewhere a line for each round.
struct Progress {
    bar: ProgressBar,
    candidates: usize,
}

impl Progress {
    const STEPS: u16 = 1000;

    fn new() -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {elapsed}  {msg}")?;
        Ok(Self { bar: ProgressBar::new(Self::STEPS.into()).with_style(style), candidates: 1 })
    }

    #[expect(clippy::cast_sign_loss, reason = "it is from 0 to 1")]
    fn show(&mut self, DesignProgress { done, candidates, .. }: DesignProgress) {
        self.bar.set_position((done * f64::from(Self::STEPS)) as u64);
        if candidates != std::mem::replace(&mut self.candidates, candidates) {
            let message = format!("comparing {candidates} codes");
            if self.bar.is_hidden() {
                note(format_args!("{:.0}%: {message}", 100.0 * done));
            }
            self.bar.set_message(message);
        }
    }
}
