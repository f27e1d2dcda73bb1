//! The types of LLR, and how each is added up and brought to the list decoder's range.

use core::ops::{AddAssign, Neg};
use polar_runtime::{Llr, Quantizer};

/// What the channel gives.
pub trait Sample: Copy {
    type Sum: Sum;

    /// NaN becomes 0.
    fn widen(self) -> Self::Sum;

    /// [`polar_runtime::fit`]. A bound of `Into<f32>` would reach users' generic code.
    fn fit_of(llrs: &[Self], codeword: &[u8]) -> Result<f32, polar_runtime::Error>;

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

    /// Where the range is short, scales the sums down to a mean magnitude of `level`. Returns how
    /// many are not zero.
    fn narrow(sums: &[Self], level: u8, llrs: &mut [Self::Llr]) -> usize;
}

/// Keeps sums finite, so that ∞ − ∞ cannot arise: 2^96.
const FLOAT_LIMIT: f32 = (1_u128 << 96) as f32;

impl Sample for f32 {
    type Sum = Self;

    fn fit_of(llrs: &[Self], codeword: &[u8]) -> Result<f32, polar_runtime::Error> {
        polar_runtime::fit(llrs, codeword)
    }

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

            fn fit_of(llrs: &[Self], codeword: &[u8]) -> Result<f32, polar_runtime::Error> {
                polar_runtime::fit(llrs, codeword)
            }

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
    fn narrow(sums: &[Self], _: u8, llrs: &mut [Self]) -> usize {
        llrs.copy_from_slice(sums);
        sums.iter().map(|&sum| u32::from(sum != 0.0)).sum::<u32>() as usize
    }
}

impl Sum for i32 {
    type Llr = i8;
    const KNOWN: i8 = i8::MAX;

    #[inline(always)]
    fn narrow(sums: &[Self], level: u8, llrs: &mut [i8]) -> usize {
        Quantizer::quantize_to_level(sums, level, llrs).expect("there is an LLR for each sum")
    }
}
