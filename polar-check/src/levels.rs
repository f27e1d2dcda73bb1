//! Whether LLRs suit the range of `i8`.

use crate::{Doubt, Input};

/// Erasures and known bits are meant, so they are not counted. `has_errors` says whether any bits
/// need correcting, without which saturation does no harm.
pub fn doubt(input: Input, llrs: &[f32], has_errors: impl FnOnce() -> bool) -> Option<Doubt> {
    let scale = input.scale?;
    let remedy = input.wording.pick("pass --scale auto", "pass scale=\"auto\"");
    let levels = llrs.iter().filter(|&&llr| llr != 0.0 && llr.is_finite());
    let levels = levels.map(|llr| llr.abs() * scale);
    let percent = |test: fn(&f32) -> bool| {
        (100 * levels.clone().filter(test).count()).checked_div(levels.clone().count())
    };
    let (zero, saturated) = (percent(|&level| level <= 0.5)?, percent(|&level| level > 126.5)?);
    if zero > 33 {
        return Some(Doubt::likely(format!("{zero}% of the LLRs round to 0 in i8; {remedy}")));
    }
    (saturated > 50 && (input.wants_headroom || has_errors())).then(|| {
        Doubt::likely(format!(
            "{saturated}% of the LLRs are saturated, which leaves i8 no headroom; \
             scale them down, or {remedy}"
        ))
    })
}
