//! Whether LLRs suit the range of `i8`.

use polar_runtime::Quantizer;

/// How the decoder gets its LLRs.
#[derive(Clone, Copy)]
pub enum Levels {
    /// As `f32`, or scaled to fit.
    Any,
    I8,
    Scaled(Quantizer),
}

impl Levels {
    /// Erasures and known bits are meant, so they are not counted.
    pub fn doubt(self, llrs: &[f32]) -> Option<String> {
        let (scale, remedy) = match self {
            Self::Any => return None,
            Self::I8 => (1.0, "scale them down, or pass --scale auto"),
            Self::Scaled(quantizer) => (quantizer.scale(), "pass --scale auto"),
        };
        let levels = llrs.iter().filter(|&&llr| llr != 0.0 && llr.is_finite());
        let levels = levels.map(|llr| llr.abs() * scale);
        let percent = |test: fn(&f32) -> bool| {
            (100 * levels.clone().filter(test).count()).checked_div(levels.clone().count())
        };
        let (zero, saturated) = (percent(|&level| level <= 0.5)?, percent(|&level| level > 126.5)?);
        if zero > 33 {
            return Some(format!("{zero}% of the LLRs round to 0 in i8; {remedy}"));
        }
        (saturated > 50).then(|| {
            format!("{saturated}% of the LLRs are saturated, which leaves i8 no headroom; {remedy}")
        })
    }
}
