//! Quantising each block of integers at a scale of its own, without floats.

use super::Quantizer;
use crate::Error;

/// The level of hard decisions, or of LLRs that are nearly all alike. They have no weak values to
/// tell apart, and their wrong ones are as strong as any, so saturation would cost more.
const HARD_LEVEL: u8 = 4;

const FRACTION_BITS: u32 = 23;

impl Quantizer {
    /// Scales one block of integer LLRs down, so that those that are not 0 have a mean magnitude of
    /// `level`, or of at most 4 if they are nearly all alike, as hard decisions are. It never scales
    /// up, and a few very strong values do not set the scale. Returns how many are not 0.
    ///
    /// Unlike [`fit`](Self::fit) it is quick enough for every block, but the caller chooses the
    /// level: from about 4 at a low rate to 32 at a high one. It is inlined, and so has the vector
    /// instructions of its caller.
    ///
    /// ```
    /// let mut quantized = [0; 4];
    /// polar_runtime::Quantizer::quantize_to_level(&[3000, -500, 0, -1000], 15, &mut quantized)?;
    /// assert_eq!(quantized, [30, -5, 0, -10]);
    /// # polar_runtime::Quantizer::quantize_to_level(&[1 << 30, -1 << 28, 0, 1 << 28], 15, &mut quantized)?;
    /// # assert!((28..=32).contains(&quantized[0]));
    /// # Ok::<(), polar_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the slices differ in length.
    #[inline(always)]
    pub fn quantize_to_level(
        llrs: &[i32],
        level: u8,
        quantized: &mut [i8],
    ) -> Result<usize, Error> {
        Error::check_length("output LLRs", "one for each input", llrs.len(), quantized.len())?;
        let peak = u64::from(llrs.iter().fold(0, |peak, llr| llr.unsigned_abs().max(peak)));
        // Sums of 32 bits take half the time, and hold any block of 16-bit samples.
        let (nonzero, total) = if peak.saturating_mul(llrs.len() as u64) < 1 << 32 {
            measure(
                #[inline(always)]
                |limit| llrs.iter().map(|llr| llr.unsigned_abs().min(limit)).sum::<u32>().into(),
            )
        } else {
            measure(|limit| llrs.iter().map(|llr| u64::from(llr.unsigned_abs().min(limit))).sum())
        };
        let is_hard = peak.saturating_mul(2 * nonzero) < total.saturating_mul(3);
        let level = u64::from(if is_hard { level.min(HARD_LEVEL) } else { level });
        // The scale of a greater mean would round to nothing, so such values lose bits first.
        let shift =
            (total >> FRACTION_BITS).checked_div(nonzero).and_then(u64::checked_ilog2).unwrap_or(0);
        let scale = (level * nonzero).saturating_mul(1 << FRACTION_BITS) / (total >> shift).max(1);
        // With an odd factor no product is halfway between two values, so neither bit is favoured.
        let scale = scale.min(1 << FRACTION_BITS) as i32 | 1;
        let limit = (127 << FRACTION_BITS | 1 << (FRACTION_BITS - 2)) / scale;
        for (quantized, llr) in quantized.iter_mut().zip(llrs) {
            let scaled = (*llr >> shift).max(-limit).min(limit) * scale;
            *quantized = ((scaled + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS) as i8;
        }
        Ok(nonzero as usize)
    }
}

/// The number of values that are not 0, and the sum of the magnitudes with each held to four times
/// their mean. A few very strong values, such as known bits or a burst of interference, would
/// otherwise scale all the others to zero. `clipped` sums the magnitudes, each up to a limit.
#[inline(always)]
fn measure(clipped: impl Fn(u32) -> u64) -> (u64, u64) {
    let (nonzero, mut total) = (clipped(1), clipped(u32::MAX));
    loop {
        let before = total;
        let limit = total.saturating_mul(4) / nonzero.max(1);
        total = clipped(limit.try_into().unwrap_or(u32::MAX));
        if total >= before - before / 8 {
            return (nonzero, total);
        }
    }
}
