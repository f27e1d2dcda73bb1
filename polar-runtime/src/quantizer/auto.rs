//! The scale for a stream of frames whose level is unknown, and may change.

use super::Quantizer;
use alloc::boxed::Box;
use core::fmt;

/// The values that [`Quantizer::fit`] can use.
const SAMPLE: usize = 1 << 16;

/// The values of each frame that are looked at for a change of gain.
const PROBE: usize = 32;

/// The change of gain, up or down, that starts a new sample.
const DRIFT: f32 = 2.5;

/// Fits a [`Quantizer`] to the frames so far, anew each time their number doubles, up to 65,536
/// values. It starts again at a frame whose level is 2.5 times off, so it follows bursts.
///
/// A frame's scale depends only on that frame and those before it.
#[derive(Clone)]
pub struct AutoQuantizer {
    quantizer: Quantizer,
    room: Box<[f32]>,
    /// The size of the sample at the start of `room`.
    len: usize,
    /// The size of the sample when it was last fitted, and its [`level`] then.
    fitted: usize,
    level: Option<f32>,
}

impl AutoQuantizer {
    /// Sets up the memory for frames of `length` LLRs.
    #[inline]
    #[must_use]
    pub fn new(length: usize) -> Self {
        // The last frame overfills the sample by what `spread` takes of it.
        let room = bytemuck::zeroed_slice_box(SAMPLE + length.min(3 * SAMPLE));
        Self { quantizer: Quantizer::default(), room, len: 0, fitted: 0, level: None }
    }

    /// Takes in the next frame, and returns the quantiser for it.
    pub fn follow(&mut self, frame: &[impl Copy + Into<f32>]) -> Quantizer {
        // A few values differ from the sample by chance.
        let drift = if frame.len() < PROBE / 2 { 2.0 * DRIFT } else { DRIFT };
        let has_drifted = match (level(frame, PROBE, self.quantizer), self.level) {
            (Some(now), Some(then)) => !(then / drift..then * drift).contains(&now),
            (_, then) => then.is_none(),
        };
        if has_drifted {
            (self.len, self.fitted) = (0, 0);
        }
        if self.fitted < SAMPLE {
            for (place, value) in self.room[self.len..].iter_mut().zip(spread(frame, SAMPLE)) {
                *place = value;
                self.len += 1;
            }
            if self.len >= SAMPLE.min(2 * self.fitted) {
                let sample = &self.room[..self.len];
                self.quantizer = Quantizer::fit(sample);
                (self.fitted, self.level) = (self.len, level(sample, SAMPLE, self.quantizer));
            }
        }
        self.quantizer
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.room)
    }
}

impl fmt::Debug for AutoQuantizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AutoQuantizer").field("quantizer", &self.quantizer).finish_non_exhaustive()
    }
}

/// About `count` of the values, or all if there are fewer. An odd step meets every bit of a symbol.
fn spread(values: &[impl Copy + Into<f32>], count: usize) -> impl Iterator<Item = f32> {
    values.iter().step_by((values.len() / count).saturating_sub(1) | 1).map(|&value| value.into())
}

/// The mean magnitude in `i8` of about `count` values, less erasures and known bits.
fn level(values: &[impl Copy + Into<f32>], count: usize, quantizer: Quantizer) -> Option<f32> {
    let magnitudes = spread(values, count).filter(|value| value.is_normal()).map(f32::abs);
    let add = |(sum, count), magnitude: f32| {
        (sum + (magnitude * quantizer.scale()).min(127.0), count + 1.0)
    };
    let (sum, count): (f32, f32) = magnitudes.fold((0.0, 0.0), add);
    (count > 0.0).then(|| sum / count)
}
