//! From `f32` or `i16` LLRs to `i8`.

#[cfg(feature = "alloc")]
mod auto;
mod fit;
mod level;

use crate::{
    Error,
    backend::{Cpu, on_cpu},
    simd::{Isa, outlined},
};
#[cfg(feature = "alloc")]
pub use auto::AutoQuantizer;
use bytemuck::Pod;

/// Turns `f32` or `i16` LLRs into `i8` ones: scales them, rounds to the nearest (halves to even) and
/// saturates at ±127. NaN becomes 0, an unknown bit.
///
/// The default scale, 4, suits true LLRs, which for BPSK over AWGN are 2y/σ², and codes of rate 0.1
/// or more. For a lower rate, or for input on another scale, use [`Quantizer::fit`].
///
/// ```
/// use polar_runtime::Quantizer;
///
/// let mut quantized = [0; 4];
/// Quantizer::default().quantize(&[1.3, -0.1, 99.0, f32::NEG_INFINITY], &mut quantized)?;
/// assert_eq!(quantized, [5, 0, 127, -127]);
/// # Ok::<(), polar_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantizer {
    scale: f32,
}

impl Default for Quantizer {
    fn default() -> Self {
        Self { scale: 4.0 }
    }
}

impl Quantizer {
    /// A quantiser that multiplies by `scale`.
    ///
    /// # Errors
    ///
    /// If `scale` is not positive and finite.
    pub fn new(scale: f32) -> Result<Self, Error> {
        if scale > 0.0 && scale.is_finite() {
            Ok(Self { scale })
        } else {
            Err(Error::Scale { scale })
        }
    }

    /// The quantiser that suits LLRs like these, on whatever scale they are.
    ///
    /// Give it a few thousand or more, and keep the result for the frames that follow. It passes
    /// over what stands for a known or an erased bit: ±∞, values far above the rest, NaN and zeros.
    /// If nothing else is left, it is the default. Input that is in whole steps already, such as
    /// hard decisions, gets at most 1 for a step.
    ///
    /// ```
    /// use polar_runtime::Quantizer;
    ///
    /// let llrs = [0.0021, -0.0017, 0.0003, f32::INFINITY, -0.0024];
    /// let mut quantized = [0; 5];
    /// Quantizer::fit(&llrs).quantize(&llrs, &mut quantized)?;
    /// assert_eq!(quantized.map(i8::signum), [1, -1, 1, 1, -1]);
    /// # Ok::<(), polar_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn fit(llrs: &[f32]) -> Self {
        fit::scale(llrs.iter().copied()).map_or_else(Self::default, |scale| Self { scale })
    }

    /// [`fit`](Self::fit) for 16-bit LLRs. The scale is at most 1, and is 1 if all are zero.
    #[must_use]
    pub fn fit_i16(llrs: &[i16]) -> Self {
        let scale = fit::scale(llrs.iter().copied().map(f32::from));
        Self { scale: scale.map_or(1.0, |scale| scale.min(1.0)) }
    }

    /// The factor applied before rounding.
    #[must_use]
    pub fn scale(&self) -> f32 {
        self.scale
    }

    /// Quantises any number of LLRs.
    ///
    /// # Errors
    ///
    /// If the slices differ in length.
    pub fn quantize(&self, llrs: &[f32], quantized: &mut [i8]) -> Result<(), Error> {
        self.try_convert(llrs, quantized)
    }

    /// Quantises any number of 16-bit LLRs.
    ///
    /// # Errors
    ///
    /// If the slices differ in length.
    pub fn quantize_i16(&self, llrs: &[i16], quantized: &mut [i8]) -> Result<(), Error> {
        self.try_convert(llrs, quantized)
    }

    fn try_convert(self, llrs: &[impl Pod + Into<f32>], quantized: &mut [i8]) -> Result<(), Error> {
        Error::check_length("output LLRs", "one for each input", llrs.len(), quantized.len())?;
        self.convert(Cpu::detect(), llrs, quantized);
        Ok(())
    }

    pub(crate) fn convert<T: Pod + Into<f32>>(self, cpu: Cpu, llrs: &[T], quantized: &mut [i8]) {
        let scale = self.scale;
        on_cpu!(cpu, |isa| outlined!(isa, |scale, llrs, quantized| {
            let is_f32 = size_of::<T>() == size_of::<f32>();
            let done =
                if is_f32 { isa.quantize(scale, bytemuck::cast_slice(llrs), quantized) } else { 0 };
            for (quantized, &llr) in quantized[done..].iter_mut().zip(&llrs[done..]) {
                *quantized = round(llr.into() * scale);
            }
        }));
    }
}

/// Adding 1.5·2^23 leaves the rounded value in the low bits, and a greater value in greater bits.
/// Unlike `as`, that vectorises, and the last clamp becomes the saturating packs of the CPU.
#[inline(always)]
fn round(value: f32) -> i8 {
    const OFFSET: f32 = 12_582_912.0;
    let value = if value.is_nan() { 0.0 } else { value };
    let value = if value > -127.0 { value } else { -127.0 };
    let whole = (value + OFFSET).to_bits().cast_signed() - OFFSET.to_bits().cast_signed();
    whole.clamp(-128, 127) as i8
}
