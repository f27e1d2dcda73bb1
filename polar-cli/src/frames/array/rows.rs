//! Reads an array's frames a block at a time.

use super::super::records::Records;
use super::super::sample::{Sample, narrow};
use super::super::source::{Arrival, Source, Stream};
use super::shape::{self, Storage};
use super::strided::Strided;
use anyhow::{Result, ensure};
use polar_code::input::{Element, npy::Header};
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Range;

/// Strided frames are fetched in blocks of this many bytes, as each takes a seek for each stripe.
const BLOCK: usize = 8 << 20;

pub struct Rows<S> {
    records: Records<Box<dyn Stream>>,
    strided: Option<Strided>,
    element: Element,
    count: u64,
    delivered: u64,
    block: Vec<u8>,
    /// The frames of `block` not yet delivered.
    waiting: Range<usize>,
    numbers: Vec<f64>,
    doubt: Option<&'static str>,
    sample: PhantomData<fn() -> S>,
}

impl<S> Rows<S> {
    pub fn new(mut data: Box<dyn Stream>, header: &Header, width: usize) -> Result<Self> {
        let (count, element) = (header.count() / width as u64, header.element);
        let (strided, block) = match shape::storage(header, width)? {
            Storage::Contiguous => (None, BLOCK / 32),
            Storage::Strided => {
                (Some(Strided::new(&mut data, count, width, element.size())?), BLOCK)
            }
        };
        let size = width * element.size();
        Ok(Self {
            records: Records::new(data, size),
            strided,
            element,
            count,
            delivered: 0,
            block: vec![0; (block / size).clamp(1, count.clamp(1, 1 << 20) as usize) * size],
            waiting: 0..0,
            numbers: vec![0.0; width],
            doubt: shape::doubt(header, width),
            sample: PhantomData,
        })
    }

    fn fetch(&mut self) -> Result<()> {
        let left = self.count - self.delivered;
        if left == 0 {
            let more = self.records.reader.read(&mut [0])?;
            ensure!(more == 0, "more data follows the array's {} frames", self.count);
            return Ok(());
        }
        let frames = if let Some(strided) = &self.strided {
            strided.read(&mut self.records.reader, self.delivered, &mut self.block)?
        } else {
            let bytes = (left * self.records.size() as u64).min(self.block.len() as u64);
            self.records.read(&mut self.block[..bytes as usize])?
        };
        ensure!(frames > 0, "frame {} of {} is cut off", self.delivered + 1, self.count);
        self.waiting = 0..frames;
        Ok(())
    }
}

impl<S: Sample> Source<S::Value> for Rows<S> {
    fn read(&mut self, buffer: &mut [S::Value]) -> Arrival {
        Arrival::counting(|frames| {
            if self.waiting.is_empty() {
                self.fetch()?;
            }
            let size = self.records.size();
            for frame in buffer.chunks_mut(self.numbers.len()) {
                let Some(row) = self.waiting.next() else { break };
                self.element.widen(&self.block[row * size..][..size], &mut self.numbers);
                narrow::<S>(&self.numbers, frame, self.delivered)?;
                self.delivered += 1;
                *frames += 1;
            }
            Ok(())
        })
    }

    fn doubt(&self) -> Option<&str> {
        self.doubt
    }
}
