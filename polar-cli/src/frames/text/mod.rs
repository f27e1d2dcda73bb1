//! Frames as text.

mod columns;
mod fields;
mod heading;
mod layout;
mod lines;
mod numbering;

use super::sample::Sample;
use super::source::{Arrival, Source, Stream};
use anyhow::{Context, Result, bail};
use fields::{fields, not_a_number, number};
use layout::Layout;
use lines::Lines;

pub struct Text<S: Sample> {
    lines: Lines,
    parser: Parser<S>,
    /// How many of the parser's values have been delivered.
    delivered: usize,
}

struct Parser<S: Sample> {
    layout: Layout,
    width: usize,
    values: Vec<S::Value>,
    last_line: u64,
}

impl<S: Sample> Text<S> {
    /// Waits for the lines that settle the layout.
    pub fn new(stream: Box<dyn Stream>, width: usize) -> Result<Self> {
        let mut lines = Lines::new(stream);
        let layout = Layout::find(&mut lines, width, S::KIND)?;
        let mut parser = Parser { layout, width, values: Vec::new(), last_line: 0 };
        if parser.layout.is_transposed {
            while let Some(line) = lines.pop() {
                parser.take(line.number, &line.text)?;
            }
            let (table, frames) = (&parser.values, parser.layout.per_line);
            let column = |frame| table[frame..].iter().copied().step_by(frames);
            parser.values = (0..frames).flat_map(column).collect();
        }
        Ok(Self { lines, parser, delivered: 0 })
    }
}

impl<S: Sample> Source<S::Value> for Text<S> {
    fn read(&mut self, buffer: &mut [S::Value]) -> Arrival {
        let Self { lines, parser, delivered } = self;
        Arrival::counting(|frames| {
            for frame in buffer.chunks_mut(parser.width) {
                while parser.values.len() - *delivered < frame.len() {
                    parser.values.drain(..std::mem::take(delivered));
                    match lines.next(*frames == 0)? {
                        Some((number, line)) => parser.take(number, &line)?,
                        None if *frames == 0 => return parser.finish(),
                        None => return Ok(()),
                    }
                }
                frame.copy_from_slice(&parser.values[*delivered..][..frame.len()]);
                *delivered += frame.len();
                *frames += 1;
            }
            Ok(())
        })
    }

    fn doubt(&self) -> Option<&str> {
        self.parser.layout.headings.doubt.as_deref()
    }
}

impl<S: Sample> Parser<S> {
    fn take(&mut self, line_number: u64, line: &str) -> Result<()> {
        if fields(line).next().is_none() {
            return Ok(());
        }
        self.last_line = line_number;
        if let Some((count, total)) = self.layout.columns.mismatch(line) {
            bail!("line {line_number} has {count} columns, but the header has {total}");
        }
        let before = self.values.len();
        if let Some(digits) = self.layout.bit_string(line) {
            let bits = digits.bytes().filter_map(|digit| S::from_number(f64::from(digit - b'0')));
            self.values.extend(bits);
        } else {
            for (index, field) in self.layout.columns.fields(line).enumerate() {
                let value = Self::value(field)
                    .with_context(|| format!("line {line_number}, value {}", index + 1))?;
                self.values.push(value);
            }
        }
        let (count, expected) = (self.values.len() - before, self.layout.per_line);
        if count != expected {
            let rule = if expected == self.width { "a frame has" } else { "those before have" };
            bail!("line {line_number} has {count} values, but {rule} {expected}");
        }
        if let Some(places) = &self.layout.places {
            let as_written = self.values[before..].to_vec();
            for (&place, value) in places.iter().zip(as_written) {
                self.values[before + place] = value;
            }
        }
        Ok(())
    }

    fn value(field: &str) -> Result<S::Value> {
        let number = number(field).with_context(|| not_a_number(field, S::KIND))?;
        S::from_number(number).with_context(|| S::complaint(number))
    }

    fn finish(&self) -> Result<()> {
        let (line, count, width) = (self.last_line, self.values.len(), self.width);
        match self.layout.blame_start(count) {
            _ if count == 0 => Ok(()),
            Some(blame) => bail!("{blame} (the frames that were written are then shifted)"),
            None => bail!("line {line}: the last frame is cut off after {count} of {width} values"),
        }
    }
}
