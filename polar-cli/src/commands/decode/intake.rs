//! What `decode` reads: LLRs or hard decisions, and perhaps a syndrome for each frame.

use super::check::Check;
use super::receiver::Batch;
use crate::commands::stream::Frames;
use crate::frames::{Arrival, Sample, Source};
use anyhow::{Result, anyhow, ensure};
use polar_check::Doubt;
use polar_runtime::{AutoQuantizer, Llr, Quantizer};

/// An LLR type that frames can be read in.
pub trait Signed: Llr + Sample<Value = Self> + From<i8> + Into<f32> {
    fn negated(self) -> Self;
}

impl Signed for f32 {
    fn negated(self) -> Self {
        // Unlike −x, this keeps an erasure at +0.
        0.0 - self
    }
}

impl Signed for i8 {
    fn negated(self) -> Self {
        self.saturating_neg()
    }
}

/// Gives bits as the LLRs ±1, which leave `i8` the most room for its sums.
pub struct Decisions {
    source: Box<dyn Source<u8>>,
    bits: Vec<u8>,
    width: usize,
}

impl Decisions {
    pub fn of<L: Signed>(source: Box<dyn Source<u8>>, width: usize) -> Box<dyn Source<L>> {
        Box::new(Self { source, bits: Vec::new(), width })
    }
}

impl<L: Signed> Source<L> for Decisions {
    fn read(&mut self, llrs: &mut [L]) -> Arrival {
        self.bits.resize(llrs.len(), 0);
        let arrival = self.source.read(&mut self.bits);
        for (llr, bit) in llrs.iter_mut().zip(&self.bits[..arrival.frames * self.width]) {
            *llr = L::from(1 - 2 * bit.cast_signed());
        }
        arrival
    }

    fn doubt(&self) -> Option<&str> {
        self.source.doubt()
    }
}

pub enum Scaling {
    Fixed(Quantizer),
    Auto(AutoQuantizer),
}

pub struct Intake<L> {
    pub llrs: Frames<L>,
    pub length: usize,
    /// With the bits in each.
    pub syndromes: Option<(Frames<u8>, usize)>,
    pub scaling: Option<Scaling>,
    pub check: Check,
}

impl<L: Signed> Intake<L> {
    pub fn read(&mut self, llrs: &mut [L], batch: &mut Batch) -> Arrival {
        let Arrival { frames, fault } = self.llrs.read(llrs);
        let mut arrival = self.pair(frames, &mut batch.syndromes);
        let llrs = &llrs[..arrival.frames * self.length];
        if let (Some(fault), None) = (fault, &arrival.fault) {
            let syndromes = &batch.syndromes;
            let cause = self
                .check
                .ask(&self.llrs, |watch, bytes| watch.explain_fault(llrs, syndromes, bytes));
            // Frames that are known to be misread are not written, unless others have been.
            if cause.as_ref().is_some_and(Doubt::is_certain)
                && self.llrs.count == arrival.frames as u64
            {
                arrival.frames = 0;
            }
            arrival.fault = Some(match cause {
                Some(cause) => anyhow!("{fault:#}; {cause}"),
                None => fault,
            });
        } else {
            self.check.observe(&self.llrs, llrs, &batch.syndromes);
        }
        if let Some(scaling) = &mut self.scaling {
            batch.quantizers.clear();
            batch.quantizers.extend(llrs.chunks(self.length).map(|frame| match scaling {
                Scaling::Fixed(quantizer) => *quantizer,
                Scaling::Auto(fitter) => fitter.follow(frame),
            }));
        }
        arrival
    }

    /// Reads a syndrome for each frame that has arrived, and keeps only the frames that get one.
    fn pair(&mut self, arrived: usize, syndromes: &mut Vec<u8>) -> Arrival {
        let Some((source, width)) = &mut self.syndromes else {
            return Arrival { frames: arrived, fault: None };
        };
        syndromes.resize(arrived * *width, 0);
        Arrival::counting(|frames| {
            while *frames < arrived {
                let read = source.read(&mut syndromes[*frames * *width..]);
                *frames += read.frames;
                read.fault.map_or(Ok(()), Err)?;
                let (name, frame) = (&source.name, source.count + 1);
                ensure!(read.frames > 0, "{name}: frame {frame} has no syndrome; give one a frame");
            }
            Ok(())
        })
    }

    /// Reports what only the end shows, given whether the CRCs bore the input out.
    pub fn finish(mut self, is_borne_out: bool) {
        self.llrs.note_if_empty();
        if !is_borne_out {
            self.check.finish(&self.llrs);
        }
    }

    /// Fails if syndromes are left over, as they may then belong to other frames.
    pub fn check_syndromes(&mut self) -> Result<()> {
        let Some((source, width)) = &mut self.syndromes else { return Ok(()) };
        let more = source.read(&mut vec![0; *width]);
        let (name, count) = (&source.name, self.llrs.count);
        ensure!(more.frames == 0, "{name}: it has more syndromes than the input's {count} frames");
        more.fault.map_or(Ok(()), Err)
    }
}
