//! `polar inspect`.

use super::options::{Hints, PropertyOptions, bytes};
use crate::figure::{self, FigureFile};
use crate::tree::{self, View};
use anyhow::Result;
use polar_code::plan::{Plan, Pruning, Step};
use polar_code::{Code, Properties, Reading};
use polar_runtime::{Decode, RuntimeDecoder};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

/// Without `--full`, a long code's listing stops after a few screens.
const BRIEF_STEPS: usize = 500;
const BRIEF_LEAVES: usize = 24;
const LINE_WIDTH: usize = 80;

#[derive(clap::Args)]
pub struct Inspect {
    /// The code file
    file: PathBuf,
    /// Print all of a long schedule and tree
    #[arg(long)]
    full: bool,
    /// Show this many levels of the tree below its root [default: as many as fit]
    #[arg(long)]
    depth: Option<u32>,
    /// Draw the tree as .svg or .png; may be repeated
    #[arg(long, value_name = "FILE")]
    plot: Vec<PathBuf>,
    /// A title for the drawing
    #[arg(long, requires = "plot")]
    title: Option<String>,
    #[command(flatten)]
    properties: PropertyOptions,
    #[command(flatten)]
    hints: Hints,
}

impl Inspect {
    pub fn run(self) -> Result<()> {
        let files = FigureFile::all(&self.plot, &[&self.file])?;
        let reading = self.hints.read(&self.file, self.properties)?;
        let code = self.properties.complete(&reading, &self.file)?;
        let plan = Plan::new(&code, Pruning::FastSsc);
        let view = |leaves| match self.depth {
            Some(depth) => View::to_depth(&plan, depth),
            None => View::fitting(&plan, leaves),
        };
        for file in files {
            file.save(&figure::tree::draw(
                view(figure::tree::PAGE_LEAVES),
                self.title.as_deref(),
            )?)?;
        }

        let (steps, leaves) =
            if self.full { (usize::MAX, usize::MAX) } else { (BRIEF_STEPS, BRIEF_LEAVES) };
        let out = &mut BufWriter::new(io::stdout().lock());
        let schedule = plan.schedule();
        write_summary(&code, &reading, &plan, &schedule, out)?;
        writeln!(out, "\nSchedule")?;
        write_wrapped(schedule.iter().take(steps), out)?;
        if schedule.len() > steps {
            writeln!(out, "… and {} more, which --full prints", schedule.len() - steps)?;
        }
        writeln!(out, "\nTree")?;
        view(leaves).write(out)?;
        Ok(out.flush()?)
    }
}

fn write_summary(
    code: &Code,
    reading: &Reading,
    plan: &Plan,
    schedule: &[Step],
    out: &mut impl Write,
) -> io::Result<()> {
    let in_f32 = bytes(RuntimeDecoder::<f32>::new(code).scratch_bytes());
    let in_i8 = bytes(RuntimeDecoder::<i8>::new(code).scratch_bytes());
    let nodes = tree::occurrences(plan).map(|(node, count)| (tree::name(node.kind), count));
    let operations = schedule.iter().map(|step| (step.operation, 1));
    writeln!(out, "N           {}", code.n())?;
    writeln!(out, "K           {}", code.k())?;
    writeln!(out, "Rate        {:.4}", code.rate())?;
    write_properties(code, out)?;
    writeln!(out, "Read as     {reading}")?;
    if let Some(distance) = code.distance_from_order() {
        writeln!(out, "Frozen set  {distance}")?;
    }
    writeln!(out, "Scratch     {in_f32} in f32, {in_i8} in i8")?;
    writeln!(out, "Nodes       {}", breakdown(nodes))?;
    writeln!(out, "Operations  {}", breakdown(operations))
}

/// A line for each way in which the code differs from a plain one.
fn write_properties(code: &Code, out: &mut impl Write) -> io::Result<()> {
    let Properties { crc, precoder, systematic, length, codeword_order } = Properties::of(code);
    if let Some(crc) = crc {
        writeln!(out, "CRC         {crc}, after a message of {} bits", code.message_len())?;
    }
    if let Some(precoder) = precoder {
        writeln!(out, "Precoder    {precoder}; the schedule and the tree are those without it")?;
    }
    if systematic.is_some() {
        writeln!(out, "Encoding    systematic")?;
    }
    if let Some(length) = length {
        writeln!(out, "Length      {length}, shortened by {}", code.n() - length)?;
    }
    if let Some(order) = codeword_order {
        writeln!(out, "Codewords   {order}")?;
    }
    Ok(())
}

/// A total and its parts, as in `3: 2 F, 1 G`.
fn breakdown<K: Ord + Display>(items: impl Iterator<Item = (K, usize)>) -> String {
    let mut counts = BTreeMap::new();
    for (key, count) in items {
        *counts.entry(key).or_insert(0) += count;
    }
    let parts: Vec<_> = counts.iter().map(|(key, count)| format!("{count} {key}")).collect();
    format!("{}: {}", counts.values().sum::<usize>(), parts.join(", "))
}

fn write_wrapped(words: impl Iterator<Item: Display>, out: &mut impl Write) -> io::Result<()> {
    let mut column = 0;
    for word in words.map(|word| word.to_string()) {
        if column + word.len() > LINE_WIDTH {
            writeln!(out)?;
            column = 0;
        }
        write!(out, "{}{word}", if column == 0 { "" } else { " " })?;
        column += word.len() + 1;
    }
    writeln!(out)
}
