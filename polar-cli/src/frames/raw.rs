//! Frames with no header.

use super::raw_type::RawType;
use super::records::Records;
use super::sample::{Kind, Sample, bad_value, narrow};
use super::signature::Container;
use super::source::{Arrival, Source, Stream};
use anyhow::{Error, Result, bail, ensure};
use std::io::{self, Read};
use std::marker::PhantomData;

/// Keeps a copy of the first bytes, so that they can be read again as another type.
struct Recorder {
    stream: Box<dyn Stream>,
    head: Vec<u8>,
    limit: usize,
}

impl Read for Recorder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.head.extend_from_slice(&buffer[..count.min(self.limit - self.head.len())]);
        Ok(count)
    }
}

pub struct Raw<S> {
    records: Records<Recorder>,
    width: usize,
    delivered: u64,
    /// The stored type, unless it is the sample's own, which goes straight to the caller's buffer.
    foreign: Option<RawType>,
    block: Vec<u8>,
    numbers: Vec<f64>,
    sample: PhantomData<fn() -> S>,
}

impl<S: Sample> Raw<S> {
    pub fn new(stream: Box<dyn Stream>, width: usize, stored: Option<RawType>) -> Self {
        let foreign = stored.filter(|&stored| stored != S::RAW_TYPE);
        let size = width * foreign.unwrap_or(S::RAW_TYPE).size();
        let limit = (8 * width).clamp(1 << 18, 1 << 24);
        Self {
            records: Records::new(Recorder { stream, head: Vec::new(), limit }, size),
            width,
            delivered: 0,
            foreign,
            block: Vec::new(),
            numbers: Vec::new(),
            sample: PhantomData,
        }
    }

    /// Reads whole frames into `bytes`, and returns their number.
    fn fetch(records: &mut Records<Recorder>, bytes: &mut [u8], delivered: u64) -> Result<usize> {
        let whole = records.read(bytes)?;
        let (size, surplus) = (records.size(), records.surplus());
        // Only the first frame is looked at, as no more is sure to have been read.
        let first_frame = &bytes[..if whole > 0 { size } else { surplus }];
        if let (0, Some(container)) = (delivered, Container::of(first_frame)) {
            bail!(container.refusal());
        }
        ensure!(
            whole > 0 || surplus == 0,
            "frame {} is cut off after {surplus} of its {size} bytes",
            delivered + 1
        );
        Ok(whole)
    }

    /// A few packed frames are shorter than one of bits, and their values tell more than their count.
    fn explain(&self, error: Error, buffer: &[S::Value]) -> Error {
        let is_first_of_bits = S::KIND == Kind::Bit && self.delivered == 0;
        let values = &buffer[..if is_first_of_bits { self.records.surplus() } else { 0 }];
        first_invalid::<S>(values)
            .filter(|_| Container::of(self.head()).is_none())
            .map_or(error, |index| bad_value::<S>(0, index, values[index].into()))
    }

    fn read_in_place(&mut self, buffer: &mut [S::Value], frames: &mut usize) -> Result<()> {
        let whole =
            Self::fetch(&mut self.records, bytemuck::cast_slice_mut(buffer), self.delivered);
        let whole = whole.map_err(|error| self.explain(error, buffer))?;
        if cfg!(target_endian = "big") {
            let bytes: &mut [u8] = bytemuck::cast_slice_mut(buffer);
            let values = bytes[..whole * self.records.size()].chunks_mut(size_of::<S::Value>());
            values.for_each(<[u8]>::reverse);
        }
        for values in buffer.chunks(self.width).take(whole) {
            if let Some(index) = first_invalid::<S>(values) {
                return Err(bad_value::<S>(self.delivered, index, values[index].into()));
            }
            self.delivered += 1;
            *frames += 1;
        }
        Ok(())
    }
}

impl<S: Sample> Source<S::Value> for Raw<S> {
    fn read(&mut self, buffer: &mut [S::Value]) -> Arrival {
        Arrival::counting(|frames| {
            let Some(stored) = self.foreign else { return self.read_in_place(buffer, frames) };
            self.block.resize(buffer.len() * stored.size(), 0);
            let whole = Self::fetch(&mut self.records, &mut self.block, self.delivered)?;
            let records = self.block.chunks(self.records.size()).take(whole);
            for (bytes, frame) in records.zip(buffer.chunks_mut(self.width)) {
                stored.widen(bytes, &mut self.numbers);
                narrow::<S>(&self.numbers, frame, self.delivered)?;
                self.delivered += 1;
                *frames += 1;
            }
            Ok(())
        })
    }

    fn head(&self) -> &[u8] {
        &self.records.reader.head
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn first_invalid<S: Sample>(values: &[S::Value]) -> Option<usize> {
    // Without an early exit the usual case vectorises.
    if values.iter().fold(true, |valid, &value| valid & S::is_valid(value)) {
        return None;
    }
    values.iter().position(|&value| !S::is_valid(value))
}
