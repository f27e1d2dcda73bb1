//! Where in a stream the frames start.

/// The values that a search may decode in all, which takes some tens of milliseconds.
const BUDGET: usize = 1 << 23;

/// A few frames and one more, in which each offset is tried.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    llrs: &'a [f32],
    length: usize,
}

impl<'a> Probe<'a> {
    /// Those of `frames` frames of `length` values. The last come first, since a capture may start
    /// with noise.
    pub fn all(llrs: &'a [f32], length: usize, frames: usize) -> impl Iterator<Item = Self> {
        let frames = frames.min((llrs.len() / length).saturating_sub(1)).max(1);
        llrs.rchunks_exact((frames + 1) * length).map(move |llrs| Self { llrs, length })
    }

    /// Whether no shift by a power of two lessens `misfit`. A polar code is made of shorter ones,
    /// so frames fit in part at a wrong offset, but better once its lowest bit is put right.
    pub fn seems_aligned(self, misfit: impl FnMut(&[f32]) -> f64) -> bool {
        self.best_of((0..self.length.ilog2()).map(|bit| 1 << bit), misfit).is_none()
    }

    /// The offset of the least `misfit`, if that is not 0, among the nearest that the budget allows.
    pub fn best_offset(self, misfit: impl FnMut(&[f32]) -> f64) -> Option<usize> {
        let shifts = BUDGET / 2 / (self.llrs.len() - self.length);
        self.best_of(1..=shifts.min(self.length / 2), misfit)
    }

    /// Tries each shift early and late.
    fn best_of(
        self,
        shifts: impl Iterator<Item = usize>,
        mut misfit: impl FnMut(&[f32]) -> f64,
    ) -> Option<usize> {
        let Self { llrs, length } = self;
        let offsets = [0].into_iter().chain(shifts.flat_map(|shift| [shift, length - shift]));
        let measured = |offset| (offset, misfit(&llrs[offset..][..llrs.len() - length]));
        let (offset, _) = offsets.map(measured).min_by(|a, b| a.1.total_cmp(&b.1))?;
        (offset > 0).then_some(offset)
    }
}
