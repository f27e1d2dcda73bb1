//! Where in a stream the frames start.

/// The values that a search may decode in all, which takes some tens of milliseconds.
const BUDGET: usize = 1 << 23;

/// The offset into `llrs` at which `frames` frames of `length` values have the least `misfit`, if
/// that is not 0. The nearest offsets come first, early and late in turn, as far as the budget
/// goes; without `is_thorough` only those next to a multiple of a quarter frame are tried.
pub fn best(
    llrs: &[f32],
    (length, frames): (usize, usize),
    is_thorough: bool,
    mut misfit: impl FnMut(&[f32]) -> f64,
) -> Option<usize> {
    let whole = llrs.len() / length;
    let frames = frames.min(whole.checked_sub(1).filter(|&frames| frames > 0)?);
    // The last frames, since a capture may start with noise.
    let llrs = &llrs[(whole - frames - 1) * length..];
    let nearest = (1..=length / 2).flat_map(|shift| [shift, length - shift]);
    let nearest = nearest.take(if is_thorough { BUDGET / (frames * length) } else { 2 });
    // A polar code is made of shorter ones, so these fit in part.
    let quarters = (0..4).map(|quarter| quarter * length / 4);
    let measured = |offset| (offset, misfit(&llrs[offset..][..frames * length]));
    let (offset, _) = quarters.chain(nearest).map(measured).min_by(|a, b| a.1.total_cmp(&b.1))?;
    (offset > 0).then_some(offset)
}
