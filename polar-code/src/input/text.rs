//! From text in UTF-8 or UTF-16, with or without a byte-order mark, to UTF-8.

use alloc::{string::String, vec::Vec};
use std::io::{self, Read};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Or a legacy code page. Values are ASCII, so its other bytes can only be in titles and
    /// comments, where replacing them loses nothing.
    Utf8,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    /// The encoding of a text that starts with these bytes, and the length of its byte-order mark.
    #[must_use]
    pub fn detect(start: &[u8]) -> (Self, usize) {
        match start {
            [0xFF, 0xFE, ..] => (Self::Utf16 { big_endian: false }, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16 { big_endian: true }, 2),
            [b'\t'..=b'~', 0, ..] => (Self::Utf16 { big_endian: false }, 0),
            [0, b'\t'..=b'~', ..] => (Self::Utf16 { big_endian: true }, 0),
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            _ => (Self::Utf8, 0),
        }
    }
}

/// Gives a stream of text as UTF-8 without a byte-order mark. It never waits for more input than
/// the next character needs, so it can sit on a live pipe.
#[derive(Debug)]
pub struct Utf8Reader<R> {
    reader: R,
    encoding: Option<Encoding>,
    /// Input that is no whole character yet.
    unread: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
}

impl<R: Read> Utf8Reader<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, encoding: None, unread: Vec::new(), ready: io::Cursor::default() }
    }

    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    fn detect(&mut self) -> io::Result<Encoding> {
        self.reader.by_ref().take(2).read_to_end(&mut self.unread)?;
        if self.unread == [0xEF, 0xBB] {
            self.reader.by_ref().take(1).read_to_end(&mut self.unread)?;
        }
        let (encoding, mark) = Encoding::detect(&self.unread);
        self.unread.drain(..mark);
        match encoding {
            Encoding::Utf8 => self.ready = io::Cursor::new(core::mem::take(&mut self.unread)),
            Encoding::Utf16 { big_endian } => self.transcode(big_endian),
        }
        Ok(*self.encoding.insert(encoding))
    }

    /// Moves the whole characters of `unread` to `ready`.
    fn transcode(&mut self, big_endian: bool) {
        let unit = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let units = match self.unread.as_chunks().0 {
            [whole @ .., last] if (0xD800..0xDC00).contains(&unit(*last)) => whole,
            all => all,
        };
        let chars = char::decode_utf16(units.iter().copied().map(unit));
        let text: String = chars.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        self.unread.drain(..2 * units.len());
        self.ready = io::Cursor::new(text.into_bytes());
    }
}

impl<R: Read> Read for Utf8Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let encoding = self.encoding.map_or_else(|| self.detect(), Ok)?;
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let Encoding::Utf16 { big_endian } = encoding else { return self.reader.read(buffer) };
            let count = self.reader.read(buffer)?;
            if count > 0 {
                self.unread.extend_from_slice(&buffer[..count]);
                self.transcode(big_endian);
            } else if core::mem::take(&mut self.unread).is_empty() {
                return Ok(0);
            } else {
                self.ready = io::Cursor::new("\u{fffd}".into());
            }
        }
    }
}
