//! Cuts a byte stream into records of one size, however its reads fall.

use std::io::{self, Read};

pub struct Records<R> {
    pub reader: R,
    size: usize,
    /// The start of the next record.
    carried: Vec<u8>,
}

impl<R: Read> Records<R> {
    pub fn new(reader: R, size: usize) -> Self {
        Self { reader, size, carried: Vec::new() }
    }

    /// Reads until a record is whole, and returns how many are: none only at the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = self.carried.len();
        buffer[..filled].copy_from_slice(&self.carried);
        while filled < self.size {
            match self.reader.read(&mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let records = filled / self.size;
        buffer[records * self.size..filled].clone_into(&mut self.carried);
        Ok(records)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The bytes read after the last whole record.
    pub fn surplus(&self) -> usize {
        self.carried.len()
    }
}
