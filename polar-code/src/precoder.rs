//! The convolution that a PAC code applies before the polar transform.

use alloc::string::String;
use core::{fmt, str::FromStr};

/// The convolution of a polarization-adjusted convolutional (PAC) code: uᵢ = Σ cⱼ·vᵢ₋ⱼ, where v has
/// the message at the information positions and zeros at the frozen ones.
///
/// It is written as a polynomial in octal whose first bit is c₀, as Arıkan does.
///
/// ```
/// # use polar_code::Precoder;
/// let precoder = Precoder::new(0o133)?; // c = 1011011
/// assert_eq!(precoder, "0o133".parse()?);
/// assert_eq!(precoder.taps(), 0b110_1101);
/// # Ok::<(), polar_code::PrecoderError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Precoder(u16);

impl Precoder {
    /// The precoder whose coefficients c₀, c₁, … are the bits of `polynomial` from its top 1 down.
    ///
    /// # Errors
    ///
    /// If it has fewer than 2 or more than 16 bits, or its last bit is 0.
    pub fn new(polynomial: u64) -> Result<Self, PrecoderError> {
        Err(PrecoderError(match u16::try_from(polynomial) {
            Err(_) => Cause::TooLong(polynomial),
            Ok(short) if short.count_ones() < 2 => Cause::NoMemory(short),
            Ok(even) if even.is_multiple_of(2) => Cause::Even(even),
            Ok(polynomial) => return Ok(Self(polynomial)),
        }))
    }

    /// The coefficients, with cⱼ in bit j: the polynomial's mirror image.
    #[must_use]
    pub const fn taps(self) -> u64 {
        (self.0.reverse_bits() >> self.0.leading_zeros()) as u64
    }
}

impl FromStr for Precoder {
    type Err = PrecoderError;

    /// Demands the `0o`, since papers write 133 for the octal number.
    fn from_str(text: &str) -> Result<Self, PrecoderError> {
        match text.strip_prefix("0o").and_then(|digits| u64::from_str_radix(digits, 8).ok()) {
            Some(polynomial) => Self::new(polynomial),
            None => Err(PrecoderError(Cause::NotOctal(text.chars().take(40).collect()))),
        }
    }
}

impl fmt::Display for Precoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#o}", self.0)
    }
}

impl fmt::Debug for Precoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Precoder({self})")
    }
}

/// Why a polynomial is no precoder. The message names the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct PrecoderError(Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error("{0:?} is no precoder; write its polynomial in octal after 0o, such as 0o133")]
    NotOctal(String),
    #[error("the precoder {0:#o} has a memory of more than 15 bits; use at most 0o177777")]
    TooLong(u64),
    #[error("the precoder {0:#o} has fewer than two taps; use one such as 0o133, or none")]
    NoMemory(u16),
    #[error(
        "the precoder {:#o} ends in a 0, which is no tap; write {:#o}, whose first bit is c0",
        .0, .0 >> .0.trailing_zeros()
    )]
    Even(u16),
}
