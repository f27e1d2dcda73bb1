//! What `decode` writes: a result for each frame, and perhaps its status and its fit.

use super::receiver::Batch;
use crate::commands::stream::width;
use crate::frames::Packing;
use crate::output::{Output, Target};
use anyhow::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Values {
    Bits,
    PackedBits(Packing),
    Llrs,
}

/// The form of the results.
#[derive(Clone, Copy)]
pub struct Form {
    /// The bits or LLRs of a frame.
    pub width: usize,
    pub values: Values,
    pub drops_failures: bool,
    pub has_rnti: bool,
}

impl Form {
    pub fn make_room(self, batch: &mut Batch, frames: usize) {
        if self.values == Values::Llrs {
            batch.soft.resize(frames * self.width, 0.0);
        } else {
            batch.bits.resize(frames * self.width, 0);
        }
        batch.passed.resize(frames, false);
        batch.rntis.resize(frames, 0);
    }

    /// Leaves in `batch` what is to be written, or in `packed` if it is packed.
    pub fn apply(self, batch: &mut Batch, packed: &mut Vec<u8>) {
        if self.drops_failures {
            keep_passed(&mut batch.bits, self.width, &batch.passed);
            keep_passed(&mut batch.soft, self.width, &batch.passed);
        }
        if let Values::PackedBits(packing) = self.values {
            let bytes = width(self.width, true);
            packed.resize(batch.bits.len() / self.width * bytes, 0);
            for (bits, bytes) in batch.bits.chunks(self.width).zip(packed.chunks_mut(bytes)) {
                packing.pack(bits, bytes);
            }
        }
    }
}

fn keep_passed<T: Copy>(values: &mut Vec<T>, width: usize, passed: &[bool]) {
    let mut kept = 0;
    for frame in (0..values.len() / width).filter(|&frame| passed[frame]) {
        values.copy_within(frame * width..(frame + 1) * width, kept);
        kept += width;
    }
    values.truncate(kept);
}

enum Results {
    Bits(Output<u8>),
    Llrs(Output<f32>),
}

impl Results {
    fn finish(self, outcome: Result<()>) -> Result<()> {
        match self {
            Self::Bits(output) => output.finish(outcome),
            Self::Llrs(output) => output.finish(outcome),
        }
    }
}

pub struct Outlet {
    form: Form,
    results: Results,
    status: Option<Output<u16>>,
    fits: Option<Output<f32>>,
    /// The frames so far whose CRC failed.
    pub failures: u64,
}

impl Outlet {
    pub fn begin(
        form: Form,
        results: Target,
        status: Option<Target>,
        fits: Option<Target>,
    ) -> Result<Self> {
        let results = if form.values == Values::Llrs {
            Results::Llrs(results.begin(form.width)?)
        } else {
            Results::Bits(results.begin(width(form.width, form.values != Values::Bits))?)
        };
        let mut outlet = Self { form, results, status: None, fits: None, failures: 0 };
        let begin_others = || {
            let columns = 1 + usize::from(form.has_rnti);
            outlet.status = status.map(|status| status.begin(columns)).transpose()?;
            outlet.fits = fits.map(|fits| fits.begin(1)).transpose()?;
            Ok(())
        };
        match begin_others() {
            Ok(()) => Ok(outlet),
            failure => Err(outlet.finish(failure).expect_err("a failure stays one")),
        }
    }

    pub fn write(&mut self, batch: &Batch, packed: &[u8]) -> Result<()> {
        self.failures += batch.passed.iter().filter(|&&passed| !passed).count() as u64;
        // First, so that whoever has read a result finds its status.
        if let Some(status) = &mut self.status {
            let columns = 1 + usize::from(self.form.has_rnti);
            let row = |(&passed, &rnti)| [u16::from(passed), rnti].into_iter().take(columns);
            status
                .write(&batch.passed.iter().zip(&batch.rntis).flat_map(row).collect::<Vec<_>>())?;
        }
        if let Some(fits) = &mut self.fits {
            fits.write(&batch.fits)?;
        }
        match &mut self.results {
            Results::Bits(output) if self.form.values != Values::Bits => output.write(packed),
            Results::Bits(output) => output.write(&batch.bits),
            Results::Llrs(output) => output.write(&batch.soft),
        }
    }

    pub fn finish(self, outcome: Result<()>) -> Result<()> {
        let mut outcome = self.results.finish(outcome);
        if let Some(status) = self.status {
            outcome = status.finish(outcome);
        }
        match self.fits {
            Some(fits) => fits.finish(outcome),
            None => outcome,
        }
    }
}
