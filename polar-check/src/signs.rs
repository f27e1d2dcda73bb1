//! Values that say bit 1 nowhere. They decode to zeros, which pass a plain CRC.

use crate::{Doubt, Wording};

/// Fewer values do not show their shape.
const MIN_VALUES: usize = 64;

/// The values that are judged, once none of all has proved negative.
const SAMPLE: usize = 1 << 12;

pub const NAN: &str = "NaN is not an LLR, and can spoil its frame; use 0 where nothing is known";

/// Doubts LLRs of which none is negative: bits, zeros, NaN, probabilities or unsigned values. The
/// all-zero codeword under light noise gets no doubt.
///
/// It stops at the first negative value, so on good input it costs next to nothing.
pub fn doubt_signs<L: Copy + Into<f32>>(llrs: &[L], wording: Wording) -> Option<Doubt> {
    let has_negative = |part: &[L]| part.iter().fold(false, |any, &llr| any | (llr.into() < 0.0));
    if llrs.is_empty() || llrs.chunks(256).any(has_negative) {
        return None;
    }
    // Silence may come first.
    let Some(start) = llrs.iter().position(|&llr| llr.into() != 0.0) else {
        return Some(Doubt::likely("the LLRs are 0, so they carry no sign; check their source"));
    };
    let rest = &llrs[start.min(llrs.len().saturating_sub(SAMPLE))..];
    let sample: Vec<f32> = rest.iter().take(SAMPLE).map(|&llr| llr.into()).collect();
    if sample.iter().any(|llr| llr.is_nan()) {
        Some(Doubt::likely(NAN))
    } else if are_bits(&sample) {
        Some(doubt_bits(wording))
    } else {
        (sample.len() >= MIN_VALUES && !is_one_cluster(&sample)).then(|| {
            let mut text = "no LLR is negative, so every message is zero; unless that was sent, \
                turn probabilities or unsigned values into LLRs, which are negative for bit 1"
                .to_owned();
            text += wording.pick("", ", as numpy.log((1 - p) / p) is");
            Doubt::likely(text)
        })
    }
}

pub fn doubt_bits(wording: Wording) -> Doubt {
    let remedy = wording.pick("for bits pass --hard", "turn bits into LLRs with 1.0 - 2.0 * bits");
    Doubt::likely(format!("the values are all 0 or 1, and no LLR is negative; {remedy}"))
}

/// Whether the values are 0 and 1, with some of each.
pub fn are_bits(values: &[f32]) -> bool {
    values.iter().all(|value| [0.0, 1.0].contains(value))
        && values.contains(&0.0)
        && values.contains(&1.0)
}

/// Whether the values gather round one level far from zero, as the LLRs of the all-zero word do.
/// Those of two bits have a gap in the middle, or reach down to zero.
fn is_one_cluster(values: &[f32]) -> bool {
    let finite = values.iter().filter(|value| value.is_finite()).map(|&value| f64::from(value));
    let count = finite.clone().count() as f64;
    let mean = finite.clone().sum::<f64>() / count;
    let deviation =
        (finite.clone().map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt();
    let share = |test: &dyn Fn(&f64) -> bool| finite.clone().filter(test).count() as f64 / count;
    // A Gaussian has 38% within half a deviation of its mean.
    let has_gap = share(&|value| (value - mean).abs() <= deviation / 2.0) < 0.15;
    !(has_gap && deviation > mean / 100.0 || share(&|&value| value < mean / 2.0) >= 0.25)
}
