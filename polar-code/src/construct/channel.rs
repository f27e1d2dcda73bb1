//! The channels that codes are designed for.

use super::{ConstructError, error::Cause, math};
use core::f64::consts::LN_10;

/// The noise level of BPSK (±1) over additive white Gaussian noise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Awgn {
    /// Eb/N0 in dB, per information bit. Constructions take −40 to 40.
    EbN0(f64),
    /// The standard deviation of the noise. Constructions take 0.001 to 10,000.
    Sigma(f64),
}

impl Awgn {
    /// The standard deviation of the noise for a code of this rate: σ² = 1 / (2·rate·Eb/N0).
    ///
    /// ```
    /// # use polar_code::Awgn;
    /// assert!((Awgn::EbN0(3.0).sigma(0.5) - 0.708).abs() < 0.001);
    /// ```
    #[must_use]
    pub fn sigma(self, rate: f64) -> f64 {
        match self {
            Self::EbN0(_) => math::sqrt(2.0 / self.mean_llr(rate)),
            Self::Sigma(sigma) => sigma,
        }
    }

    /// The mean of the channel's LLR, 2/σ². Its variance is twice that.
    pub(super) fn mean_llr(self, rate: f64) -> f64 {
        match self {
            Self::EbN0(db) => 4.0 * rate * math::exp(db / 10.0 * LN_10),
            Self::Sigma(sigma) => 2.0 / (sigma * sigma),
        }
    }
}

/// A channel as the macro and the command name it: by its one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    /// `ebn0` or `sigma`.
    Awgn(Awgn),
    /// `erasure`: the binary erasure channel.
    Erasure(f64),
    /// `crossover`: the binary symmetric channel.
    Crossover(f64),
}

impl Channel {
    /// The channel with this parameter, if the name is `ebn0`, `sigma`, `erasure` or `crossover`.
    #[must_use]
    pub fn from_parameter(name: &str, value: f64) -> Option<Self> {
        match name {
            "ebn0" => Some(Self::Awgn(Awgn::EbN0(value))),
            "sigma" => Some(Self::Awgn(Awgn::Sigma(value))),
            "erasure" => Some(Self::Erasure(value)),
            "crossover" => Some(Self::Crossover(value)),
            _ => None,
        }
    }

    /// The inverse of [`Self::from_parameter`].
    #[must_use]
    pub fn parameter(self) -> (&'static str, f64) {
        match self {
            Self::Awgn(Awgn::EbN0(db)) => ("ebn0", db),
            Self::Awgn(Awgn::Sigma(sigma)) => ("sigma", sigma),
            Self::Erasure(probability) => ("erasure", probability),
            Self::Crossover(probability) => ("crossover", probability),
        }
    }

    /// Over a perfect or a useless channel all bits are alike, so neither is a design point.
    pub(crate) fn check_design_point(self) -> Result<(), ConstructError> {
        let (name, value) = self.parameter();
        let (valid, range) = match self {
            Self::Awgn(Awgn::EbN0(_)) => ((-40.0..=40.0).contains(&value), "-40 to 40 (dB)"),
            Self::Awgn(Awgn::Sigma(_)) => ((1e-3..=1e4).contains(&value), "0.001 to 10000"),
            Self::Erasure(_) => (value > 0.0 && value < 1.0, "a probability above 0 and below 1"),
            Self::Crossover(_) => {
                (value > 0.0 && value < 0.5, "a probability above 0 and below 0.5")
            }
        };
        if valid { Ok(()) } else { Err(ConstructError(Cause::OutOfRange { name, value, range })) }
    }
}
