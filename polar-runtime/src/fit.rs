//! How well a codeword agrees with the LLRs that it was decoded from.

use crate::Error;

/// The fit of a frame: Σ yᵢsᵢ / √(E·Σ yᵢ²), where y are its E LLRs, and s is +1 for each 0 of
/// `codeword` and −1 for each 1. Encode the decoded message again to get that codeword.
///
/// The fit is 1 without noise, does not depend on the scale, and is about √(SNR / (1 + SNR)) for
/// the word that was sent. NaN counts as 0, and ±∞ as an LLR of the others' mean power. A frame
/// of zeros has a fit of 0.
///
/// ```
/// let fit = polar_runtime::fit(&[3.0_f32, -3.0, 3.0, 3.0], &[0, 1, 0, 1])?;
/// assert_eq!(fit, 0.5);
/// # Ok::<(), polar_runtime::Error>(())
/// ```
///
/// # Errors
///
/// If the two slices differ in length.
pub fn fit<T: Copy + Into<f32>>(llrs: &[T], codeword: &[u8]) -> Result<f32, Error> {
    Error::check_length("codeword bytes", "one for each LLR", llrs.len(), codeword.len())?;
    let (mut correlation, mut energy) = sums(llrs, codeword, |llr| llr);
    if !energy.is_finite() {
        let known = llrs.iter().filter(|&&llr| llr.into().is_infinite()).count();
        let (_, rest) = sums(llrs, codeword, |llr| if llr.is_finite() { llr } else { 0.0 });
        let magnitude =
            if rest > 0.0 { libm::sqrt(rest / (llrs.len() - known) as f64) } else { 1.0 };
        (correlation, energy) = sums(llrs, codeword, |llr| match llr {
            _ if llr.is_nan() => 0.0,
            _ if llr.is_infinite() => magnitude.copysign(llr),
            _ => llr,
        });
    }
    Ok(if energy > 0.0 { correlation / libm::sqrt(llrs.len() as f64 * energy) } else { 0.0 } as f32)
}

/// Σ yᵢsᵢ and Σ yᵢ², where y is `value` of each LLR. No square of an `f32` overflows an `f64`.
fn sums<T: Copy + Into<f32>>(llrs: &[T], bits: &[u8], value: impl Fn(f64) -> f64) -> (f64, f64) {
    // Separate sums can be added in vectors.
    const LANES: usize = 8;
    let (mut correlations, mut energies) = ([0.0; LANES], [0.0; LANES]);
    for (llrs, bits) in llrs.chunks(16 * LANES).zip(bits.chunks(16 * LANES)) {
        let mut signed = [[0.0; LANES]; 16];
        for ((signed, &llr), &bit) in signed.as_flattened_mut().iter_mut().zip(llrs).zip(bits) {
            *signed = f32::from_bits(llr.into().to_bits() ^ u32::from(bit != 0) << 31);
        }
        for line in &signed[..llrs.len().div_ceil(LANES)] {
            for lane in 0..LANES {
                let signed = value(line[lane].into());
                correlations[lane] += signed;
                energies[lane] += signed * signed;
            }
        }
    }
    (correlations.iter().sum(), energies.iter().sum())
}

#[cfg(test)]
mod tests {
    use super::fit;

    fn is_near(fit: Result<f32, crate::Error>, expected: f32) -> bool {
        (fit.unwrap() - expected).abs() < 1e-6
    }

    #[test]
    fn the_fit_is_the_cosine_on_any_scale() {
        // Σ ys = 25 and Σ y² = 121, over 9 LLRs.
        let (llrs, bits) = ([1_i8, -2, 2, 4, -4, 0, 0, 8, -4], [0, 1, 0, 0, 1, 1, 0, 0, 1]);
        assert!(is_near(fit(&llrs, &bits), 25.0 / 33.0));
        for scale in [1e-40, 1.0, 1e37] {
            let scaled = llrs.map(|llr| f32::from(llr) * scale);
            assert!((fit(&scaled, &bits).unwrap() - 25.0 / 33.0).abs() < 1e-4);
        }
        assert!(is_near(fit(&[i16::MIN; 20], &[0; 20]), -1.0));
    }

    #[test]
    fn known_bits_nan_and_silence_give_a_number() {
        assert!(is_near(fit(&[f32::INFINITY, -2.0, f32::NEG_INFINITY], &[0, 1, 1]), 1.0));
        assert!(is_near(fit(&[f32::INFINITY; 4], &[0, 0, 0, 1]), 0.5));
        assert!(is_near(fit(&[f32::NAN, f32::NAN, f32::NAN, 7.0], &[0; 4]), 0.5));
        assert!(is_near(fit(&[0_i8; 4], &[0; 4]), 0.0) && is_near(fit::<f32>(&[], &[]), 0.0));
        assert!(fit(&[1_i8; 4], &[0; 3]).is_err());
    }
}
