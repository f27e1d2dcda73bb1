//! Puts a decoder's input to `polar-check`, until that has made up its mind.

use crate::{arguments::warn, work::lock};
use polar_check::{Input, Watch, Wording};
use polar_runtime::Code;
use pyo3::prelude::*;
use std::sync::{
    Mutex,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// One bad frame or two are no sign of a slip.
const FIRST_VERDICT_FRAMES: usize = 8;

#[derive(Default)]
pub struct Check {
    is_over: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

struct Progress {
    watch: Watch,
    frames: usize,
    /// A decoder's input has no end, so it is judged each time that its frames have doubled.
    next_verdict: usize,
}

impl Check {
    /// `scale` is as in [`Input::scale`].
    pub fn observe<L: Copy + Into<f32> + Sync>(
        &self,
        py: Python<'_>,
        (code, scale): (&Code, Option<f32>),
        llrs: &[L],
        syndromes: &[u8],
    ) -> PyResult<()> {
        if self.is_over.load(Relaxed) {
            return Ok(());
        }
        let doubt = py.detach(|| {
            let mut slot = lock(&self.progress);
            let Progress { watch, frames, next_verdict } = slot.get_or_insert_with(|| {
                let mut input = Input::new(Wording::Python);
                input.scale = scale;
                let watch = Watch::of_code(code, input);
                Progress { watch, frames: 0, next_verdict: FIRST_VERDICT_FRAMES }
            });
            let mut doubt = watch.observe(llrs, syndromes, &());
            *frames += llrs.len() / code.length();
            if doubt.is_none() && frames >= next_verdict {
                (doubt, *next_verdict) = (watch.finish(&()), 2 * *frames);
            }
            if watch.is_over() {
                self.is_over.store(true, Relaxed);
                *slot = None;
            }
            doubt
        });
        doubt.map_or(Ok(()), |doubt| warn(py, doubt))
    }
}
