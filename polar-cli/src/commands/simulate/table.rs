//! The table of finished points, and the progress bar under it.

use crate::terminal;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use polar_sim::__private::{Limits, Point};
use polar_sim::{Channel, Estimate};
use std::io::{self, Write};

const BAR_STEPS: u16 = 1000;

pub struct Table {
    /// Drawn on standard error, if that is a terminal.
    bar: ProgressBar,
    limits: Limits,
    /// Whether standard output is free for the table.
    on_stdout: bool,
}

impl Table {
    pub fn start(channel: Channel, limits: Limits, on_stdout: bool) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:20} {percent:>3}% {wide_msg}")?;
        let bar = ProgressBar::new(BAR_STEPS.into()).with_style(style);
        let table = Self { bar: bar.with_finish(ProgressFinish::AndClear), limits, on_stdout };
        let parameter = match channel {
            Channel::Awgn => "Eb/N0",
            Channel::Bec => "Erasure",
            Channel::Bsc => "Flip",
        };
        let interval = "95% interval";
        table.write([
            parameter, "LLR", "Frames", "Errors", "FER", interval, "BER", interval, "Mb/s",
        ])?;
        Ok(table)
    }

    #[expect(clippy::cast_sign_loss, reason = "progress is not negative")]
    pub fn show_progress(&self, Point { setup, parameter, tally }: &Point) {
        self.bar.set_message(format!(
            "{parameter} {}: {} errors in {} frames, {:.0} s",
            setup.llr, tally.frame_errors, tally.frames, tally.seconds
        ));
        self.bar.set_position((self.limits.progress(tally) * f64::from(BAR_STEPS)) as u64);
    }

    pub fn print(&self, Point { setup, parameter, tally }: &Point) -> io::Result<()> {
        if tally.frames == 0 {
            return Ok(());
        }
        let (fer, ber) = (tally.fer(), tally.ber(setup.k));
        let interval = |Estimate { low, high, .. }| format!("{low:.2e} to {high:.2e}");
        self.write([
            &format!("{parameter:?}"),
            &setup.llr.to_string(),
            &tally.frames.to_string(),
            &tally.frame_errors.to_string(),
            &format!("{:.2e}", fer.rate),
            &interval(fer),
            &format!("{:.2e}", ber.rate),
            &interval(ber),
            &format!("{:.1}", tally.mbps(setup.k)),
        ])
    }

    fn write(&self, cells: [&str; 9]) -> io::Result<()> {
        let line = terminal::row(cells, [7, 3, 11, 7, 8, 19, 8, 19, 7]);
        self.bar.suspend(|| {
            if self.on_stdout {
                writeln!(io::stdout(), "{line}")
            } else {
                writeln!(io::stderr(), "{line}")
            }
        })
    }
}
