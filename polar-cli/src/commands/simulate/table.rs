//! The table of finished points, and the progress under it.

use super::time_left::TimeLeft;
use crate::terminal;
use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use polar_sim::__private::Limits;
use polar_sim::{Channel, Decoder, Estimate, Point, Setup, Tally};
use std::io::{self, Write};

const BAR_STEPS: u16 = 1000;

/// Where there is no terminal for a bar, a point with this many seconds left writes to the log:
/// after `FIRST_NOTE` seconds, and then at doubling intervals of up to an hour.
const LONG: f64 = 600.0;
const FIRST_NOTE: f64 = 5.0;

/// A heading, a width, and what stands under the heading.
type Column = (&'static str, usize, fn(&Point) -> String);

fn columns(setups: &[Setup]) -> Vec<Column> {
    fn interval(Estimate { low, high, .. }: Estimate) -> String {
        format!("{low:.2e} to {high:.2e}")
    }
    fn ber(point: &Point) -> Estimate {
        point.tally.ber(point.setup.message_len)
    }
    fn on_axis(point: &Point, axis: Channel) -> String {
        point.on_axis(axis).map(|value| format!("{value:.2}")).unwrap_or_default()
    }
    let channel = setups[0].medium.channel;
    let heading = match channel {
        Channel::EbN0 => "Eb/N0",
        Channel::EsN0 => "Es/N0",
        Channel::Erasure => "Erasure",
        _ => "Flip",
    };
    let is_plain = setups.iter().all(Setup::is_plain);
    let is_sc = setups.iter().all(|setup| setup.decoder == Decoder::Sc);
    let all: [(bool, Column); 13] = [
        (true, (heading, 7, |point| format!("{:?}", point.parameter))),
        (channel == Channel::EsN0, ("Eb/N0", 6, |point| on_axis(point, Channel::EbN0))),
        (
            channel == Channel::EbN0 && !is_plain,
            ("Es/N0", 6, |point| on_axis(point, Channel::EsN0)),
        ),
        (!is_sc, ("Decoder", 11, |point| point.setup.decoder.to_string())),
        (true, ("LLR", 3, |point| point.setup.llr.to_string())),
        (true, ("Frames", 11, |point| point.tally.frames.to_string())),
        (true, ("Errors", 7, |point| point.tally.frame_errors.to_string())),
        (
            setups[0].has_check(),
            ("Undetected", 10, |point| point.tally.undetected_errors.to_string()),
        ),
        (true, ("FER", 8, |point| format!("{:.2e}", point.tally.fer().rate))),
        (true, ("95% interval", 19, |point| interval(point.tally.fer()))),
        (true, ("BER", 8, |point| format!("{:.2e}", ber(point).rate))),
        (true, ("95% interval", 19, |point| interval(ber(point)))),
        (true, ("Mb/s", 7, |point| format!("{:.1}", mbps(point)))),
    ];
    all.into_iter().filter_map(|(is_shown, column)| is_shown.then_some(column)).collect()
}

/// Simulated message bits per microsecond.
fn mbps(Point { setup, tally, .. }: &Point) -> f64 {
    let bits = tally.frames as f64 * setup.message_len as f64;
    if tally.seconds > 0.0 { bits / tally.seconds / 1e6 } else { 0.0 }
}

pub struct Table {
    columns: Vec<Column>,
    /// Drawn on standard error, if that is a terminal.
    bar: ProgressBar,
    limits: Limits,
    /// Whether standard output is free for the table.
    on_stdout: bool,
    /// How far into this point the log next gets a line, in seconds.
    next_note: f64,
}

impl Table {
    pub fn start(setups: &[Setup], limits: Limits, on_stdout: bool) -> Result<Self> {
        let style = ProgressStyle::with_template("{bar:20} {percent:>3}% {wide_msg}")?;
        let bar = ProgressBar::new(BAR_STEPS.into()).with_style(style);
        let bar = bar.with_finish(ProgressFinish::AndClear);
        let table =
            Self { columns: columns(setups), bar, limits, on_stdout, next_note: FIRST_NOTE };
        table.write(|&(heading, ..)| heading.into())?;
        Ok(table)
    }

    /// `start` is what the point had counted before this run.
    #[expect(clippy::cast_sign_loss, reason = "progress is not negative")]
    pub fn show_progress(&mut self, Point { setup, parameter, tally, .. }: &Point, start: &Tally) {
        let left = TimeLeft::estimate(&self.limits, start, tally);
        let message = format!(
            "{parameter} {} {}: {}{} errors in {} frames, {:.0} s",
            setup.decoder,
            setup.llr,
            left.as_ref().map(|left| format!("{left}, ")).unwrap_or_default(),
            tally.frame_errors,
            tally.frames,
            tally.seconds,
        );
        let elapsed = tally.seconds - start.seconds;
        let is_long = left.is_some_and(|left| left.seconds >= LONG);
        if self.bar.is_hidden() && is_long && elapsed >= self.next_note {
            terminal::note(&message);
            self.next_note = elapsed + elapsed.clamp(60.0, 3600.0);
        }
        self.bar.set_message(message);
        self.bar.set_position((self.limits.progress(tally) * f64::from(BAR_STEPS)) as u64);
    }

    pub fn print(&mut self, point: &Point) -> io::Result<()> {
        self.next_note = FIRST_NOTE;
        if point.tally.frames == 0 { Ok(()) } else { self.write(|(.., cell)| cell(point)) }
    }

    fn write(&self, cell: impl Fn(&Column) -> String) -> io::Result<()> {
        let widths = self.columns.iter().map(|&(_, width, _)| width);
        let line = terminal::row(self.columns.iter().map(cell), widths);
        self.bar.suspend(|| {
            if self.on_stdout {
                writeln!(io::stdout(), "{line}")
            } else {
                writeln!(io::stderr(), "{line}")
            }
        })
    }
}
