//! Reading bytes as a slow pipe would give them, for the tests and the fuzzer.

use super::{Arrival, Description, Input, Sample};
use std::io::{self, Cursor, Read, Seek, SeekFrom};

struct Trickle {
    bytes: Cursor<Vec<u8>>,
    step: usize,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.step);
        self.bytes.read(&mut buffer[..len])
    }
}

impl Seek for Trickle {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

/// The values before the first fault and its message, read at most `step` bytes and `frames`
/// frames at a time.
pub fn drain<S: Sample>(
    bytes: &[u8],
    is_file: bool,
    description: Description,
    step: usize,
    frames: usize,
) -> (Vec<f64>, String) {
    let (mut values, width) = (Vec::new(), description.width);
    let mut read = || {
        let stream = Trickle { bytes: Cursor::new(bytes.to_vec()), step };
        let mut source = Input::open(stream, is_file, description)?.frames::<S>()?;
        let mut buffer = vec![S::Value::default(); frames * width];
        loop {
            let Arrival { frames, fault } = source.read(&mut buffer);
            values.extend(buffer[..frames * width].iter().map(|&value| value.into()));
            if frames == 0 || fault.is_some() {
                return fault.map_or(Ok(()), Err);
            }
        }
    };
    let message = read().err().map(|error| format!("{error:#}")).unwrap_or_default();
    (values, message)
}
