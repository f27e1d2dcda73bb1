//! What every reader of frames takes and gives.

use anyhow::{Error, Result};
use std::io::{self, Read, Seek, SeekFrom};

/// The outcome of one read. With no frames and no fault, the input has ended.
pub struct Arrival {
    /// The number of good frames now at the start of the buffer.
    pub frames: usize,
    /// What is wrong with the input right after them.
    pub fault: Option<Error>,
}

impl Arrival {
    /// Runs `read`, which counts the frames it delivers before any fault.
    pub fn counting(read: impl FnOnce(&mut usize) -> Result<()>) -> Self {
        let mut frames = 0;
        let fault = read(&mut frames).err();
        Self { frames, fault }
    }
}

/// A stream of frames.
pub trait Source<T>: Send {
    /// Waits for one frame, and adds as many as fit and need no further waiting.
    /// `buffer` has room for a whole number of frames, at least one.
    fn read(&mut self, buffer: &mut [T]) -> Arrival;

    /// Why the layout that was chosen may be the wrong one.
    fn doubt(&self) -> Option<&str> {
        None
    }

    /// The first bytes of a raw input, as far as they have been read.
    fn head(&self) -> &[u8] {
        &[]
    }
}

/// Bytes to read. `Seek` succeeds only for those of a plain file.
pub trait Stream: Read + Seek + Send {}

impl<T: Read + Seek + Send> Stream for T {}

/// Bytes that come once. It refuses to seek, which on a pipe may seem to succeed.
pub struct Sequential<R>(pub R);

impl<R: Read> Read for Sequential<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Sequential<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}

/// The user's text, short and harmless enough for a message.
pub fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(20).collect::<String>())
}
