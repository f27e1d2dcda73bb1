//! `--skip`: frames cut from one long row of values, at any offset.

use crate::frames::{Arrival, Source};
use crate::terminal::note;

pub struct Skipping<T> {
    /// Gives one value a frame.
    values: Box<dyn Source<T>>,
    length: usize,
    /// The values still to be skipped.
    pending: usize,
    /// The bytes of raw input that they all take.
    skipped_bytes: usize,
    /// The start of the next frame.
    partial: Vec<T>,
}

impl<T: Copy + Send + 'static> Skipping<T> {
    pub fn of(
        values: Box<dyn Source<T>>,
        length: usize,
        (skip, value_bytes): (usize, usize),
    ) -> Box<dyn Source<T>> {
        let skipped_bytes = skip.saturating_mul(value_bytes);
        Box::new(Self { values, length, pending: skip, skipped_bytes, partial: Vec::new() })
    }
}

impl<T: Copy + Send> Source<T> for Skipping<T> {
    fn read(&mut self, buffer: &mut [T]) -> Arrival {
        let mut filled = self.partial.len();
        buffer[..filled].copy_from_slice(&self.partial);
        loop {
            let room = if self.pending > 0 { self.pending.min(buffer.len()) } else { buffer.len() };
            let Arrival { frames: count, fault } = self.values.read(&mut buffer[filled..room]);
            if self.pending > 0 {
                self.pending -= count;
            } else {
                filled += count;
            }
            if filled < self.length && count > 0 && fault.is_none() {
                continue;
            }
            let frames = filled / self.length;
            self.partial = buffer[frames * self.length..filled].to_vec();
            // A capture that starts within a frame as a rule ends within one too.
            if count == 0 && fault.is_none() && !self.partial.is_empty() {
                note(format_args!(
                    "the last {filled} values are less than a frame, and were left out"
                ));
                self.partial.clear();
            }
            let fault = fault.map(|fault| fault.context("read as one value a frame for --skip"));
            return Arrival { frames, fault };
        }
    }

    fn head(&self) -> &[u8] {
        self.values.head().get(self.skipped_bytes..).unwrap_or_default()
    }
}
