//! Frames that are spread over their array, a value in each stripe.

use super::super::source::Stream;
use anyhow::{Result, ensure};
use std::io::{Cursor, Read, SeekFrom};

/// What is not in a plain file has to be held in memory.
const MAX_HELD: u64 = 1 << 30;

pub struct Strided {
    start: u64,
    /// The bytes from one stripe to the next.
    stride: u64,
    /// The frames that reach into the last stripe, which is all of them unless the file is cut off.
    whole_frames: u64,
    width: usize,
    /// The bytes of a value.
    size: usize,
}

impl Strided {
    /// Finds the stripes in `stream`, which it replaces with one that can seek.
    pub fn new(
        stream: &mut Box<dyn Stream>,
        frames: u64,
        width: usize,
        size: usize,
    ) -> Result<Self> {
        let stride = frames * size as u64;
        if stream.stream_position().is_err() {
            let length = stride * width as u64;
            ensure!(
                length <= MAX_HELD,
                "the array's frames are interleaved, which in a pipe or an archive is read up to \
                 1 GiB; save it transposed, or as a .npy file"
            );
            let mut bytes = Vec::new();
            stream.take(length + 1).read_to_end(&mut bytes)?;
            *stream = Box::new(Cursor::new(bytes));
        }
        let start = stream.stream_position()?;
        let bytes = stream.seek(SeekFrom::End(0))?.saturating_sub(start);
        stream.seek(SeekFrom::Start(start))?;
        let last_stripe = bytes.saturating_sub(stride * (width as u64 - 1));
        let whole_frames = frames.min(last_stripe / size as u64);
        Ok(Self { start, stride, whole_frames, width, size })
    }

    /// Fills `block` with the frames from `first` on, and returns their number.
    pub fn read(&self, stream: &mut dyn Stream, first: u64, block: &mut [u8]) -> Result<usize> {
        let Self { width, size, .. } = *self;
        let frames = (self.whole_frames - first).min((block.len() / width / size) as u64) as usize;
        let mut stripe = vec![0; frames * size];
        for index in (0..width).take_while(|_| frames > 0) {
            let offset = index as u64 * self.stride + first * size as u64;
            stream.seek(SeekFrom::Start(self.start + offset))?;
            stream.read_exact(&mut stripe)?;
            for (frame, value) in block.chunks_mut(width * size).zip(stripe.chunks(size)) {
                frame[index * size..][..size].copy_from_slice(value);
            }
        }
        Ok(frames)
    }
}
