//! Lines of text with any line ending, and a look at those to come.

use super::super::source::Stream;
use super::fields::fields;
use anyhow::{Result, ensure};
use polar_code::input::Utf8Reader;
use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, SeekFrom};

/// The most text that is held in memory to find a layout, or to turn columns into frames.
pub const MAX_HELD: usize = 256 << 20;

/// A line that has fields.
#[derive(Clone)]
pub struct Line {
    /// From 1.
    pub number: u64,
    pub text: String,
}

struct Splitter<R> {
    reader: BufReader<Utf8Reader<R>>,
    /// The line so far.
    line: Vec<u8>,
    max_len: usize,
    /// The number of the line last returned.
    number: u64,
    /// Whether `line` has been returned, and how it ended.
    ending: Option<u8>,
}

impl<R: Read> Splitter<R> {
    fn new(reader: R) -> Self {
        let reader = BufReader::with_capacity(1 << 18, Utf8Reader::new(reader));
        Self { reader, line: Vec::new(), max_len: MAX_HELD, number: 0, ending: None }
    }

    fn next(&mut self, may_wait: bool) -> Result<Option<(u64, Cow<'_, str>)>> {
        loop {
            if !may_wait && self.reader.buffer().is_empty() {
                return Ok(None);
            }
            let bytes = self.reader.fill_buf()?;
            if let Some(ending) = self.ending.take() {
                self.line.clear();
                if ending == b'\r' && bytes.starts_with(b"\n") {
                    self.reader.consume(1);
                    continue;
                }
            }
            let len = bytes.iter().position(|byte| b"\r\n".contains(byte));
            self.ending = len.map(|len| bytes[len]);
            if bytes.is_empty() {
                if self.line.is_empty() {
                    return Ok(None);
                }
                self.ending = Some(b'\n');
            }
            self.line.extend_from_slice(&bytes[..len.unwrap_or(bytes.len())]);
            let used = len.map_or(bytes.len(), |len| len + 1);
            self.reader.consume(used);
            ensure!(
                self.line.len() <= self.max_len,
                "line {} is too long, at over {} bytes; put one frame on each line",
                self.number + 1,
                self.max_len
            );
            if self.ending.is_some() {
                self.number += 1;
                return Ok(Some((self.number, String::from_utf8_lossy(&self.line))));
            }
        }
    }
}

pub struct Lines {
    splitter: Splitter<Box<dyn Stream>>,
    /// Where the text starts, if it is in a file.
    start: Option<u64>,
    ahead: VecDeque<Line>,
    /// The memory that `ahead` has taken.
    held: usize,
}

impl Lines {
    pub fn new(mut stream: Box<dyn Stream>) -> Self {
        let start = stream.stream_position().ok();
        Self { splitter: Splitter::new(stream), start, ahead: VecDeque::new(), held: 0 }
    }

    /// Refuses longer lines from now on.
    pub fn set_max_len(&mut self, max_len: usize) {
        self.splitter.max_len = max_len;
    }

    /// The next line and its number. `None` at the end or, unless `may_wait`, when the line has
    /// not all been read yet.
    pub fn next(&mut self, may_wait: bool) -> Result<Option<(u64, Cow<'_, str>)>> {
        match self.ahead.pop_front() {
            Some(line) => Ok(Some((line.number, line.text.into()))),
            None => self.splitter.next(may_wait),
        }
    }

    /// The line that comes after `index` others, not counting those without fields.
    pub fn peek(&mut self, index: usize) -> Result<Option<&Line>> {
        while self.ahead.len() <= index {
            let Some((number, text)) = self.splitter.next(true)? else { break };
            if fields(&text).next().is_some() {
                self.held += text.len() + size_of::<Line>();
                self.ahead.push_back(Line { number, text: text.into_owned() });
            }
        }
        Ok(self.ahead.get(index))
    }

    /// Whether exactly `count` lines with fields are left, and all could be held.
    pub fn are(&mut self, count: usize) -> Result<bool> {
        for index in 0..count {
            if self.is_full() || self.peek(index)?.is_none() {
                return Ok(false);
            }
        }
        Ok(self.peek(count)?.is_none())
    }

    /// Whether looking ahead never waits.
    pub fn is_file(&self) -> bool {
        self.start.is_some()
    }

    /// Whether to look no further ahead.
    pub fn is_full(&self) -> bool {
        self.held > MAX_HELD
    }

    /// Takes the line that `peek(0)` gave.
    pub fn pop(&mut self) -> Option<Line> {
        self.ahead.pop_front()
    }

    /// The number of lines with fields in the whole text, unless it can be read only once.
    pub fn count(&mut self) -> Result<Option<u64>> {
        let Some(start) = self.start else { return Ok(None) };
        let stream = self.splitter.reader.get_mut().get_mut();
        let position = stream.stream_position()?;
        stream.seek(SeekFrom::Start(start))?;
        let (mut again, mut count) = (Splitter::new(&mut *stream), 0);
        while let Some((_, line)) = again.next(true)? {
            count += u64::from(fields(&line).next().is_some());
        }
        stream.seek(SeekFrom::Start(position))?;
        Ok(Some(count))
    }
}
