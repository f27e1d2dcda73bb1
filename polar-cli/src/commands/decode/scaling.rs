//! Gives each frame its quantiser. With `--scale auto` that depends only on the frame and those
//! before it, so neither threads nor the way that reads fall change a result.

use polar_runtime::Quantizer;

/// The values that [`Quantizer::fit`] can use.
const SAMPLE: usize = 1 << 16;

/// The values of each frame that are looked at for a change of gain.
const PROBE: usize = 32;

/// The change of gain, up or down, that starts a new sample.
const DRIFT: f32 = 2.5;

pub struct Scaling {
    is_auto: bool,
    quantizer: Quantizer,
    sample: Vec<f32>,
    /// The size of the sample when it was last fitted, and its [`level`] then.
    fitted: usize,
    level: Option<f32>,
}

impl Scaling {
    /// Without a `fixed` quantiser, it fits its own.
    pub fn new(fixed: Option<Quantizer>) -> Self {
        let (is_auto, quantizer) = (fixed.is_none(), fixed.unwrap_or_default());
        Self { is_auto, quantizer, sample: Vec::new(), fitted: 0, level: None }
    }

    /// The quantiser of the next frame.
    pub fn next(&mut self, frame: &[impl Copy + Into<f32>]) -> Quantizer {
        if !self.is_auto {
            return self.quantizer;
        }
        // A few values differ from the sample by chance.
        let drift = if frame.len() < PROBE / 2 { 2.0 * DRIFT } else { DRIFT };
        let has_drifted = match (level(frame, PROBE, self.quantizer), self.level) {
            (Some(now), Some(then)) => !(then / drift..then * drift).contains(&now),
            (_, then) => then.is_none(),
        };
        if has_drifted {
            self.sample.clear();
            self.fitted = 0;
        }
        if self.fitted < SAMPLE {
            self.sample.extend(spread(frame, SAMPLE));
            if self.sample.len() >= SAMPLE.min(2 * self.fitted) {
                self.quantizer = Quantizer::fit(&self.sample);
                self.fitted = self.sample.len();
                self.level = level(&self.sample, SAMPLE, self.quantizer);
            }
        }
        self.quantizer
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
