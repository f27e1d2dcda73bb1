//! The types of LLR, and how each is added up and brought to the list decoder's range.

use core::ops::{AddAssign, Neg};
use polar_runtime::Llr;

/// What the channel gives.
pub trait Sample: Copy + Into<f32> {
    type Sum: Sum;

    /// NaN becomes 0.
    fn widen(self) -> Self::Sum;

    /// The value and 0; or for a known bit, 0 and its sign.
    fn split_known(self) -> (f32, f32);

    #[inline(always)]
    fn any_nan(_: &[Self]) -> bool {
        false
    }
}

/// What the repeats of a bit are added in.
pub trait Sum: Copy + Default + PartialEq + AddAssign + Neg<Output = Self> + Send + Sync {
    /// What the list decoder works in.
    type Llr: Llr;
    /// A bit that is known to be 0.
    const KNOWN: Self::Llr;

    /// Where the range is short, scales `nonzero` sums down to a mean magnitude of `level`.
    fn narrow(sums: &[Self], nonzero: u32, level: u32, llrs: &mut [Self::Llr]);
}

/// Keeps sums finite, so that ∞ − ∞ cannot arise: 2^96.
const FLOAT_LIMIT: f32 = (1_u128 << 96) as f32;

impl Sample for f32 {
    type Sum = Self;

    #[inline(always)]
    fn widen(self) -> Self {
        if self.is_nan() { 0.0 } else { self.clamp(-FLOAT_LIMIT, FLOAT_LIMIT) }
    }

    #[inline(always)]
    fn split_known(self) -> (f32, f32) {
        let value = self.widen();
        if value.abs() < FLOAT_LIMIT { (value, 0.0) } else { (0.0, value / FLOAT_LIMIT) }
    }

    #[inline(always)]
    fn any_nan(llrs: &[Self]) -> bool {
        llrs.iter().fold(false, |found, llr| found | llr.is_nan())
    }
}

macro_rules! integer_samples {
    ($($sample:ty),*) => {$(
        impl Sample for $sample {
            type Sum = i32;

            #[inline(always)]
            fn widen(self) -> i32 {
                self.into()
            }

            #[inline(always)]
            fn split_known(self) -> (f32, f32) {
                (self.into(), 0.0)
            }
        }
    )*};
}

integer_samples!(i8, i16);

impl Sum for f32 {
    type Llr = Self;
    const KNOWN: Self = Self::INFINITY;

    #[inline(always)]
    fn narrow(sums: &[Self], _: u32, _: u32, llrs: &mut [Self]) {
        llrs.copy_from_slice(sums);
    }
}

/// The level of hard decisions, or of LLRs that are nearly all alike. They have no weak values to
/// tell apart, and their wrong ones are as strong as any, so saturation would cost more.
const HARD_LEVEL: u32 = 4;

impl Sum for i32 {
    type Llr = i8;
    const KNOWN: i8 = i8::MAX;

    #[inline(always)]
    fn narrow(sums: &[Self], nonzero: u32, level: u32, llrs: &mut [i8]) {
        const FRACTION_BITS: u32 = 23;
        let total = u64::from(total_magnitude(sums, nonzero).max(1));
        let peak = sums.iter().fold(0, |peak, sum| sum.unsigned_abs().max(peak));
        let is_hard = 2 * u64::from(peak) * u64::from(nonzero) < 3 * total;
        let level = if is_hard { level.min(HARD_LEVEL) } else { level };
        let scale = (u64::from(level * nonzero) << FRACTION_BITS) / total;
        // With an odd factor no product is halfway between two values, so neither bit is favoured.
        let scale = scale.min(1 << FRACTION_BITS) as Self | 1;
        let limit = (127 << FRACTION_BITS | 1 << (FRACTION_BITS - 2)) / scale;
        for (llr, sum) in llrs.iter_mut().zip(sums) {
            let scaled = (*sum).max(-limit).min(limit) * scale;
            *llr = ((scaled + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS) as i8;
        }
    }
}

/// The sum of the magnitudes, with each held to four times their mean. A few very strong values,
/// such as known bits or a burst of interference, would otherwise scale all the others to zero.
#[inline(always)]
fn total_magnitude(sums: &[i32], nonzero: u32) -> u32 {
    let clipped = |limit: u32| sums.iter().map(|sum| sum.unsigned_abs().min(limit)).sum::<u32>();
    let mut total = clipped(u32::MAX);
    loop {
        let before = total;
        total = clipped(4 * total / nonzero.max(1));
        if total >= before - before / 8 {
            return total;
        }
    }
}
