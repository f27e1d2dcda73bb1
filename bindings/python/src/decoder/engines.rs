//! The Rust decoders behind a `Decoder`, run over arrays of frames.

use super::Decoder;
use crate::{
    arguments::refused,
    arrays::{Input, Output, Rows},
    work::{Pieces, Pool},
};
use numpy::Element;
use polar_runtime::{Code, Decode, Error, ListDecoder, Llr, RuntimeDecoder, ScanDecoder};
use pyo3::prelude::*;
use std::{iter, ops::Range};

/// An iteration of SCAN takes about as long as this many paths of a list.
const SCAN_COST: usize = 8;

pub type Listed<'py> = (Output<'py, u8>, Output<'py, f32>, Output<'py, bool>);
pub type Soft<'py> = (Output<'py, f32>, Output<'py, f32>, Output<'py, bool>);

/// A type that arrays are decoded in.
pub trait Lane: Llr + Element {
    /// `None` where SCAN has no such form.
    fn scan(_: &Code, _iterations: usize) -> Option<Result<Box<dyn Decode<Self>>, Error>> {
        None
    }
}

impl Lane for i8 {}

impl Lane for f32 {
    fn scan(code: &Code, iterations: usize) -> Option<Result<Box<dyn Decode<Self>>, Error>> {
        Some(ScanDecoder::new(code, iterations).map(|decoder| Box::new(decoder) as _))
    }
}

/// What a call asks for, beside its LLRs.
pub struct Job<'py> {
    pub py: Python<'py>,
    pub syndromes: Option<Input<'py, u8>>,
    pub codewords: bool,
    pub checked: bool,
}

/// The decoders for one type of LLR, each made when it is first needed.
#[derive(Default)]
pub struct Engines<L: Llr> {
    any: Pool<Box<dyn Decode<L>>>,
    lists: Pool<ListDecoder<L>>,
}

impl Decoder {
    fn rust_code(&self) -> &Code {
        &self.code.get().code
    }

    fn pieces<L>(&self, llrs: &Rows<'_, L>) -> Pieces {
        let passes = self.scan.map_or(self.list_size, |iterations| iterations * SCAN_COST);
        Pieces::new(llrs.count(), self.rust_code().n().saturating_mul(passes))
    }

    fn engine<L: Lane>(&self) -> Result<Box<dyn Decode<L>>, Error> {
        let code = self.rust_code();
        match (self.scan.and_then(|iterations| L::scan(code, iterations)), self.list_size) {
            (Some(scan), _) => scan,
            (None, 1) => Ok(Box::new(RuntimeDecoder::new(code))),
            (None, size) => Ok(Box::new(ListDecoder::new(code, size)?.adaptive(self.adaptive))),
        }
    }
}

/// Whether the CRC held, which is a result here and no error.
fn verdict(result: Result<(), Error>) -> PyResult<bool> {
    match result {
        Ok(()) => Ok(true),
        Err(Error::Crc { .. }) => Ok(false),
        Err(error) => Err(refused(error)),
    }
}

impl<L: Lane> Engines<L> {
    pub fn lend<R>(
        &self,
        owner: &Decoder,
        work: impl FnOnce(&mut dyn Decode<L>) -> PyResult<R>,
    ) -> PyResult<R> {
        self.any.lend(|| owner.engine().map_err(refused), |decoder| work(&mut **decoder))
    }

    pub fn decode<'py>(
        &self,
        owner: &Decoder,
        llrs: &Input<'py, L>,
        job: &Job<'py>,
    ) -> PyResult<(Output<'py, u8>, Option<Output<'py, bool>>)> {
        let &Job { py, codewords, checked, .. } = job;
        let (length, message_len) = (owner.rust_code().length(), owner.rust_code().message_len());
        let llrs = llrs.rows(length)?;
        let syndromes =
            job.syndromes.as_ref().map(|bits| bits.rows_beside(llrs.leading, length - message_len));
        let frames = Frames { llrs, syndromes: syndromes.transpose()?, codewords };
        let width = if codewords { length } else { message_len };

        let mut bits = Output::new(py, llrs.leading, &[width])?;
        let mut passed = checked.then(|| Output::new(py, llrs.leading, &[])).transpose()?;
        let pieces = owner.pieces(&llrs);
        let verdicts = passed.as_mut().map(Output::values).transpose()?.unwrap_or_default();
        let verdicts = pieces.of(verdicts, 1).map(Some).chain(iter::repeat_with(|| None));
        let outputs = pieces.of(bits.values()?, width).zip(verdicts);
        pieces.run(py, owner.threads, outputs, |range, (bits, passed)| {
            self.lend(owner, |decoder| frames.decode(decoder, range, bits, passed))
        })?;
        Ok((bits, passed))
    }

    pub fn decode_list<'py>(
        &self,
        py: Python<'py>,
        owner: &Decoder,
        llrs: &Input<'py, L>,
    ) -> PyResult<Listed<'py>> {
        let (code, size) = (owner.rust_code(), owner.list_size);
        let (llrs, width) = (llrs.rows(code.length())?, size * code.message_len());
        let mut messages = Output::new(py, llrs.leading, &[size, code.message_len()])?;
        let mut metrics = Output::new(py, llrs.leading, &[size])?;
        let mut passed = Output::new(py, llrs.leading, &[size])?;
        let pieces = owner.pieces(&llrs);
        let verdicts = pieces.of(metrics.values()?, size).zip(pieces.of(passed.values()?, size));
        let outputs = pieces.of(messages.values()?, width).zip(verdicts);
        pieces.run(py, owner.threads, outputs, |frames, (messages, (metrics, passed))| {
            let verdicts = metrics.chunks_mut(size).zip(passed.chunks_mut(size));
            let frames = frames.zip(messages.chunks_mut(width)).zip(verdicts);
            let decode = |decoder: &mut ListDecoder<L>| {
                for ((frame, messages), (metrics, passed)) in frames {
                    let paths = decoder.decode_list(llrs.row(frame), messages, metrics, passed);
                    metrics[paths.map_err(refused)?..].fill(f32::INFINITY);
                }
                Ok(())
            };
            self.lists.lend(|| ListDecoder::new(code, size).map_err(refused), decode)
        })?;
        Ok((messages, metrics, passed))
    }
}

/// A job's input, which threads can share.
struct Frames<'a, L> {
    llrs: Rows<'a, L>,
    syndromes: Option<Rows<'a, u8>>,
    codewords: bool,
}

impl<L: Llr> Frames<'_, L> {
    fn decode(
        &self,
        decoder: &mut dyn Decode<L>,
        frames: Range<usize>,
        bits: &mut [u8],
        mut passed: Option<&mut [bool]>,
    ) -> PyResult<()> {
        if frames.len() > 1 && self.syndromes.is_none() && !self.codewords {
            let llrs = self.llrs.span(frames);
            let result = match passed {
                Some(passed) => decoder.decode_batch_checked(llrs, bits, passed),
                None => decoder.decode_batch(llrs, bits),
            };
            return verdict(result).map(drop);
        }
        for (index, bits) in bits.chunks_mut(bits.len() / frames.len()).enumerate() {
            let frame = frames.start + index;
            let llrs = self.llrs.row(frame);
            let holds =
                verdict(match (self.syndromes.map(|rows| rows.row(frame)), self.codewords) {
                    (None, false) => decoder.decode(llrs, bits),
                    (None, true) => decoder.decode_codeword(llrs, bits),
                    (Some(syndrome), false) => decoder.decode_coset_message(llrs, syndrome, bits),
                    (Some(syndrome), true) => decoder.decode_coset(llrs, syndrome, bits),
                })?;
            if let Some(passed) = &mut passed {
                passed[index] = holds;
            }
        }
        Ok(())
    }
}

pub fn decode_soft<'py>(
    py: Python<'py>,
    owner: &Decoder,
    iterations: usize,
    llrs: &Input<'py, f32>,
) -> PyResult<Soft<'py>> {
    let code = owner.rust_code();
    let (length, message_len) = (code.length(), code.message_len());
    let llrs = llrs.rows(length)?;
    let mut extrinsic = Output::new(py, llrs.leading, &[length])?;
    let mut messages = Output::new(py, llrs.leading, &[message_len])?;
    let mut passed = Output::new(py, llrs.leading, &[])?;
    let pieces = owner.pieces(&llrs);
    let soft =
        pieces.of(extrinsic.values()?, length).zip(pieces.of(messages.values()?, message_len));
    let outputs = soft.zip(pieces.of(passed.values()?, 1));
    pieces.run(py, owner.threads, outputs, |frames, ((extrinsic, messages), passed)| {
        let soft = extrinsic.chunks_mut(length).zip(messages.chunks_mut(message_len));
        let decode = |decoder: &mut ScanDecoder| {
            for ((frame, passed), (extrinsic, message)) in frames.zip(passed).zip(soft) {
                *passed = verdict(decoder.decode_soft(llrs.row(frame), extrinsic, message))?;
            }
            Ok(())
        };
        owner.scans.lend(|| ScanDecoder::new(code, iterations).map_err(refused), decode)
    })?;
    Ok((extrinsic, messages, passed))
}
