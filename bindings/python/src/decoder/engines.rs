//! The Rust decoders behind a `Decoder`, run over arrays of frames.

use super::{Decoder, check::Check};
use crate::{
    arguments::refused,
    arrays::{Input, Output, Rows},
    work::{Pieces, Pool, lock},
};
use numpy::Element;
use polar_runtime::{Algorithm, AnyDecoder, Code, Error, Llr, Precision};
use pyo3::prelude::*;
use std::{iter, ops::Range, sync::Mutex};

/// An iteration of SCAN takes about as long as this many paths of a list.
const SCAN_COST: usize = 8;

pub type Listed<'py> = (Output<'py, u8>, Output<'py, f32>, Output<'py, bool>);
pub type Soft<'py> = (Output<'py, f32>, Output<'py, f32>, Output<'py, bool>);

/// What a call asks for, beside its LLRs.
#[expect(clippy::struct_excessive_bools, reason = "each is a choice of its own")]
pub struct Job<'py> {
    pub py: Python<'py>,
    pub syndromes: Option<Input<'py, u8>>,
    pub codewords: bool,
    /// Only for messages outside any coset.
    pub packed: bool,
    pub checked: bool,
    /// Whether the LLRs have had a warning already.
    pub is_doubted: bool,
}

/// The decoders for one type of LLR, each made when it is first needed.
#[derive(Default)]
pub struct Engines<L: Llr> {
    usual: Pool<Box<dyn AnyDecoder<L>>>,
    /// Lists of one path, for `decode_list` in place of SC.
    single_paths: Pool<Box<dyn AnyDecoder<L>>>,
    /// Held while a fitted scale is in use. It follows the frames, so one decoder must see them all.
    turn: Mutex<()>,
    check: Check,
}

impl Decoder {
    pub(super) fn rust_code(&self) -> &Code {
        &self.code.get().code
    }

    fn pieces<L>(&self, llrs: &Rows<'_, L>) -> Pieces {
        let passes = self.scan.map_or(self.list_size, |iterations| iterations * SCAN_COST);
        Pieces::new(llrs.count(), self.rust_code().n().saturating_mul(passes))
    }

    fn usable_threads(&self) -> usize {
        if self.settings.precision == Precision::Fitted { 1 } else { self.threads }
    }
}

fn verdict(result: Result<(), Error>) -> PyResult<bool> {
    Error::verdict(result).map_err(refused)
}

impl<L: Llr + Element + Into<f32>> Engines<L> {
    pub fn lend<R>(
        &self,
        owner: &Decoder,
        needs_list: bool,
        work: impl FnOnce(&mut dyn AnyDecoder<L>) -> PyResult<R>,
    ) -> PyResult<R> {
        let (mut settings, mut pool) = (owner.settings, &self.usual);
        if needs_list && owner.list_size == 1 && owner.scan.is_none() {
            settings.algorithm = Algorithm::List { size: 1, adaptive: false };
            pool = &self.single_paths;
        }
        let _turn = (settings.precision == Precision::Fitted).then(|| lock(&self.turn));
        let build = || settings.build(owner.rust_code()).map_err(refused);
        pool.lend(build, |decoder| work(&mut **decoder))
    }

    /// The frames, once the check has seen them.
    fn frames<'a>(
        &self,
        owner: &Decoder,
        llrs: &'a Input<'_, L>,
        job: &'a Job<'_>,
    ) -> PyResult<Frames<'a, L>> {
        let code = owner.rust_code();
        let (llrs, width) = (llrs.rows(code.length())?, code.length() - code.message_len());
        let syndromes = job.syndromes.as_ref().map(|bits| bits.rows_beside(llrs.leading, width));
        let syndromes = syndromes.transpose()?;
        if !job.is_doubted {
            let scale = match owner.settings.precision {
                Precision::Scaled(quantizer) => Some(quantizer.scale()),
                Precision::AsGiven if size_of::<L>() == 1 => Some(1.0),
                _ => None,
            };
            let syndromes = syndromes.map(|rows| rows.all()).unwrap_or_default();
            self.check.observe(job.py, (code, scale), llrs.all(), syndromes)?;
        }
        Ok(Frames { llrs, syndromes, codewords: job.codewords, packed: job.packed })
    }

    pub fn decode<'py>(
        &self,
        owner: &Decoder,
        llrs: &Input<'py, L>,
        job: &Job<'py>,
    ) -> PyResult<(Output<'py, u8>, Option<Output<'py, bool>>)> {
        let (py, code, frames) = (job.py, owner.rust_code(), self.frames(owner, llrs, job)?);
        let width = if job.codewords { code.length() } else { code.message_len() };
        let (width, leading) =
            (if job.packed { width.div_ceil(8) } else { width }, frames.llrs.leading);

        let mut bits = Output::new(py, leading, &[width])?;
        let mut passed = job.checked.then(|| Output::new(py, leading, &[])).transpose()?;
        let pieces = owner.pieces(&frames.llrs);
        let verdicts = passed.as_mut().map(Output::values).transpose()?.unwrap_or_default();
        let verdicts = pieces.of(verdicts, 1).map(Some).chain(iter::repeat_with(|| None));
        let outputs = pieces.of(bits.values()?, width).zip(verdicts);
        pieces.run(py, owner.usable_threads(), outputs, |range, (bits, passed)| {
            self.lend(owner, false, |decoder| frames.decode(decoder, range, bits, passed))
        })?;
        Ok((bits, passed))
    }

    pub fn decode_list<'py>(
        &self,
        owner: &Decoder,
        llrs: &Input<'py, L>,
        job: &Job<'py>,
    ) -> PyResult<Listed<'py>> {
        let (py, code, size) = (job.py, owner.rust_code(), owner.list_size);
        let (llrs, width) = (self.frames(owner, llrs, job)?.llrs, size * code.message_len());
        let mut messages = Output::new(py, llrs.leading, &[size, code.message_len()])?;
        let mut metrics = Output::new(py, llrs.leading, &[size])?;
        let mut passed = Output::new(py, llrs.leading, &[size])?;
        let pieces = owner.pieces(&llrs);
        let verdicts = pieces.of(metrics.values()?, size).zip(pieces.of(passed.values()?, size));
        let outputs = pieces.of(messages.values()?, width).zip(verdicts);
        pieces.run(
            py,
            owner.usable_threads(),
            outputs,
            |frames, (messages, (metrics, passed))| {
                let verdicts = metrics.chunks_mut(size).zip(passed.chunks_mut(size));
                let frames = frames.zip(messages.chunks_mut(width)).zip(verdicts);
                self.lend(owner, true, |decoder| {
                    for ((frame, messages), (metrics, passed)) in frames {
                        let paths = decoder.decode_list(llrs.row(frame), messages, metrics, passed);
                        metrics[paths.map_err(refused)?..].fill(f32::INFINITY);
                    }
                    Ok(())
                })
            },
        )?;
        Ok((messages, metrics, passed))
    }

    pub fn decode_soft<'py>(
        &self,
        owner: &Decoder,
        llrs: &Input<'py, L>,
        job: &Job<'py>,
    ) -> PyResult<Soft<'py>> {
        let (py, code) = (job.py, owner.rust_code());
        let (length, message_len) = (code.length(), code.message_len());
        let llrs = self.frames(owner, llrs, job)?.llrs;
        let mut extrinsic = Output::new(py, llrs.leading, &[length])?;
        let mut messages = Output::new(py, llrs.leading, &[message_len])?;
        let mut passed = Output::new(py, llrs.leading, &[])?;
        let pieces = owner.pieces(&llrs);
        let soft =
            pieces.of(extrinsic.values()?, length).zip(pieces.of(messages.values()?, message_len));
        let outputs = soft.zip(pieces.of(passed.values()?, 1));
        pieces.run(py, owner.threads, outputs, |frames, ((extrinsic, messages), passed)| {
            let soft = extrinsic.chunks_mut(length).zip(messages.chunks_mut(message_len));
            self.lend(owner, false, |decoder| {
                for ((frame, passed), (extrinsic, message)) in frames.zip(passed).zip(soft) {
                    *passed = verdict(decoder.decode_soft(llrs.row(frame), extrinsic, message))?;
                }
                Ok(())
            })
        })?;
        Ok((extrinsic, messages, passed))
    }
}

/// A job's input, which threads can share.
struct Frames<'a, L> {
    llrs: Rows<'a, L>,
    syndromes: Option<Rows<'a, u8>>,
    codewords: bool,
    packed: bool,
}

impl<L: Llr> Frames<'_, L> {
    fn decode(
        &self,
        decoder: &mut dyn AnyDecoder<L>,
        frames: Range<usize>,
        bits: &mut [u8],
        mut passed: Option<&mut [bool]>,
    ) -> PyResult<()> {
        if frames.len() > 1 && self.syndromes.is_none() && !self.codewords {
            let llrs = self.llrs.span(frames);
            let result = match (passed, self.packed) {
                (Some(passed), false) => decoder.decode_batch_checked(llrs, bits, passed),
                (Some(passed), true) => decoder.decode_batch_packed_checked(llrs, bits, passed),
                (None, false) => decoder.decode_batch(llrs, bits),
                (None, true) => decoder.decode_batch_packed(llrs, bits),
            };
            return verdict(result).map(drop);
        }
        for (index, bits) in bits.chunks_mut(bits.len() / frames.len()).enumerate() {
            let frame = frames.start + index;
            let llrs = self.llrs.row(frame);
            let holds =
                verdict(match (self.syndromes.map(|rows| rows.row(frame)), self.codewords) {
                    (None, false) if self.packed => decoder.decode_packed(llrs, bits),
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
