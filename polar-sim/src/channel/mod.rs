//! The channels: what they are called, and what their parameters mean.

mod gaussian;
mod modem;
mod noise;

use crate::error::{Result, require};
use crate::names::named;
use crate::random::Key;
use modem::Modem;
pub use noise::Noise;
use polar_runtime::Awgn;
use std::f64::consts::LN_2;

/// A family of channels, named by the parameter that a curve sweeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channel {
    /// Gaussian noise, by the energy of a message bit over N0, in dB.
    EbN0,
    /// Gaussian noise, by the energy of a symbol of the modulation over N0, in dB.
    EsN0,
    /// The binary erasure channel, by the probability of an erasure.
    Erasure,
    /// The binary symmetric channel, by the probability of a flip.
    Crossover,
}

named!(
    Channel,
    "channel",
    EbN0 = "ebn0",
    EsN0 = "esn0",
    Erasure = "erasure",
    Crossover = "crossover"
);

/// How bits become symbols: by Gray mapping, after a fixed pseudo-random interleaver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modulation {
    /// One bit a symbol.
    Bpsk,
    /// Two bits a symbol.
    Qpsk,
    /// Four bits a symbol, with max-log LLRs.
    Qam16,
    /// Six bits a symbol, with max-log LLRs.
    Qam64,
}

named!(Modulation, "modulation", Bpsk = "bpsk", Qpsk = "qpsk", Qam16 = "16qam", Qam64 = "64qam");

/// What scales each symbol before the noise is added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fading {
    /// Nothing.
    None,
    /// An independent complex Gaussian gain of mean power 1, which the receiver knows.
    Rayleigh,
}

named!(Fading, "fading", None = "none", Rayleigh = "rayleigh");

#[doc(hidden)]
impl Channel {
    /// What messages and plots call the parameter.
    #[must_use]
    pub fn parameter_name(self) -> &'static str {
        match self {
            Self::EbN0 => "Eb/N0 (dB)",
            Self::EsN0 => "Es/N0 (dB)",
            Self::Erasure => "Erasure probability",
            Self::Crossover => "Crossover probability",
        }
    }

    /// `AWGN`, `BEC` or `BSC`.
    #[must_use]
    pub fn family(self) -> &'static str {
        match self {
            Self::EbN0 | Self::EsN0 => "AWGN",
            Self::Erasure => "BEC",
            Self::Crossover => "BSC",
        }
    }

    /// Whether its noise is Gaussian, so that its parameter is in dB.
    #[must_use]
    pub fn is_gaussian(self) -> bool {
        matches!(self, Self::EbN0 | Self::EsN0)
    }

    /// Checks a value of the parameter, as a simulation does when it gets there.
    ///
    /// # Errors
    ///
    /// If it is out of range.
    pub fn check(self, parameter: f64) -> Result<()> {
        let (low, high) = match self {
            Self::EbN0 | Self::EsN0 => (-100.0, 100.0),
            Self::Erasure => (0.0, 1.0),
            Self::Crossover => (0.0, 0.5),
        };
        require!(
            (low..=high).contains(&parameter),
            "{} {parameter:?} is out of range; use {low} to {high}",
            self.parameter_name()
        );
        Ok(())
    }
}

impl Modulation {
    pub(crate) fn bits(self) -> usize {
        match self {
            Self::Bpsk => 1,
            Self::Qpsk => 2,
            Self::Qam16 => 4,
            Self::Qam64 => 6,
        }
    }
}

/// All that lies between the encoder and the decoder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Medium {
    /// The channel.
    pub channel: Channel,
    /// The modulation, which is BPSK on a binary channel.
    pub modulation: Modulation,
    /// The fading.
    pub fading: Fading,
}

impl Medium {
    pub(crate) fn plain(channel: Channel) -> Self {
        Self { channel, modulation: Modulation::Bpsk, fading: Fading::None }
    }

    pub(crate) fn check(self) -> Result<()> {
        require!(
            self.channel.is_gaussian() || self == Self::plain(self.channel),
            "the {} has no modulation or fading; they need Eb/N0 or Es/N0",
            self.channel.family()
        );
        Ok(())
    }

    /// Whether each bit meets Gaussian noise alone. QPSK is BPSK on two axes.
    fn is_binary(self) -> bool {
        self.modulation.bits() <= 2 && self.fading == Fading::None
    }

    /// The noise's deviation on each axis, if a bit sent has an energy of 1.
    fn sigma(self, parameter: f64, rate: f64) -> f64 {
        let is_per_symbol = self.channel == Channel::EsN0;
        let share = if is_per_symbol { 1.0 / self.modulation.bits() as f64 } else { rate };
        Awgn::EbN0(parameter).sigma(share)
    }

    /// The channel with this parameter, for frames of `length` bits at this rate.
    #[expect(clippy::cast_sign_loss, reason = "a probability is not negative")]
    pub(crate) fn noise(self, parameter: f64, rate: f64, length: usize) -> Noise {
        if !self.channel.is_gaussian() {
            let odds = (parameter * 2_f64.powi(32)).round() as u64;
            return Noise::Discrete { odds, erases: self.channel == Channel::Erasure };
        }
        let sigma = self.sigma(parameter, rate);
        if self.is_binary() {
            let (mean, deviation) = (2.0 / (sigma * sigma), 2.0 / sigma);
            Noise::Gaussian { mean: mean as f32, deviation: deviation as f32 }
        } else {
            let fades = self.fading == Fading::Rayleigh;
            Noise::Modulated(Modem::new(self.modulation.bits(), fades, sigma, length))
        }
    }

    /// The noise at which BPSK carries as much a bit as this Gaussian medium, to design a code for.
    #[doc(hidden)]
    #[must_use]
    pub fn equivalent_sigma(self, parameter: f64, rate: f64) -> f64 {
        const BITS: usize = 3 << 15;
        if self.is_binary() {
            return self.sigma(parameter, rate);
        }
        let bits: Vec<_> = Key::new(0).words(BITS).iter().map(|word| *word as u8 & 1).collect();
        let (mut noise, mut llrs) = (self.noise(parameter, rate, BITS), vec![0.0; BITS]);
        noise.apply(&bits, &Key::new(1).words(noise.words(BITS)), &mut llrs);
        let doubt = |(&llr, &bit): (&f32, &u8)| {
            libm::log1p(libm::exp(f64::from(if bit == 0 { -llr } else { llr }))) / LN_2
        };
        let information = 1.0 - llrs.iter().zip(&bits).map(doubt).sum::<f64>() / BITS as f64;
        // Brännström's closed form for the deviation of a Gaussian LLR with this information.
        let rest = 1.0 - libm::pow(information.clamp(1e-4, 1.0 - 1e-6), 1.0 / 1.1064);
        2.0 / libm::pow(-libm::log2(rest) / 0.3073, 0.5 / 0.8935)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_equivalent_noise_has_the_same_capacity() {
        // BPSK carries half a bit at σ = 0.979 (0.19 dB), and under Rayleigh fading at 1.83 dB.
        let medium = Medium { fading: Fading::Rayleigh, ..Medium::plain(Channel::EbN0) };
        let sigma = medium.equivalent_sigma(1.83, 0.5);
        assert!((sigma - 0.979).abs() < 0.015, "{sigma}");
    }
}
