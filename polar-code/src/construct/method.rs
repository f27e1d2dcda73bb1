//! The constructions, and their names in the macro and the command.

use super::{Awgn, Channel, ConstructError, error::Cause};

/// A way to rank the bits of a code, with the channel it designs for. See [`Code::construct`].
///
/// [`Code::construct`]: crate::Code::construct
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Construction {
    /// Tal and Vardy's method for Gaussian noise: the most accurate, and the slowest.
    TalVardy(Awgn),
    /// Tal and Vardy's method for the binary symmetric channel.
    TalVardyBsc {
        /// The probability that a bit is flipped: above 0 and below 0.5.
        crossover: f64,
    },
    /// Takes every LLR to be Gaussian: close to Tal-Vardy, and fast at any length.
    GaussianApproximation(Awgn),
    /// Bhattacharyya parameters, which are exact for the binary erasure channel.
    Bhattacharyya {
        /// The probability that a bit is erased: above 0 and below 1.
        erasure: f64,
    },
    /// The reliability sequence of 5G NR (3GPP TS 38.212), for N up to 1024.
    Nr5g,
    /// The heaviest rows of F^⊗n, as in a Reed-Muller code, for lists and precoders. Among rows of
    /// one weight, the most reliable by [`Self::GaussianApproximation`] at this noise.
    ReedMuller(Awgn),
}

/// Where `rm` breaks its ties if it is given no channel.
const REED_MULLER_NOISE: Awgn = Awgn::EbN0(3.0);

impl Construction {
    /// The construction that a method's name (`tal-vardy`, `ga`, `bec`, `5g`, `rm`) and a channel
    /// mean. Fails if the name is unknown, or the channel is missing, unsuitable or out of range.
    #[doc(hidden)]
    pub fn from_method(method: &str, channel: Option<Channel>) -> Result<Self, ConstructError> {
        let construction = match (method, channel) {
            ("tal-vardy", Some(Channel::Awgn(noise))) => Self::TalVardy(noise),
            ("tal-vardy", Some(Channel::Crossover(crossover))) => Self::TalVardyBsc { crossover },
            ("ga", Some(Channel::Awgn(noise))) => Self::GaussianApproximation(noise),
            ("bec", Some(Channel::Erasure(erasure))) => Self::Bhattacharyya { erasure },
            ("5g", None) => Self::Nr5g,
            ("rm", Some(Channel::Awgn(noise))) => Self::ReedMuller(noise),
            ("rm", None) => Self::ReedMuller(REED_MULLER_NOISE),
            _ => return Err(ConstructError(mismatch(method, channel))),
        };
        channel.map_or(Ok(()), Channel::check_design_point)?;
        Ok(construction)
    }

    /// The command line that reproduces the (`n`, `k`) code, for the header of its file.
    #[cfg(feature = "std")]
    pub(crate) fn command(self, n: usize, k: usize) -> alloc::string::String {
        let method = match self {
            Self::TalVardy(_) | Self::TalVardyBsc { .. } => "tal-vardy",
            Self::GaussianApproximation(_) => "ga",
            Self::Bhattacharyya { .. } => "bec",
            Self::Nr5g => "5g",
            Self::ReedMuller(_) => "rm",
        };
        let command = alloc::format!("polar construct -n {n} -k {k} --method {method}");
        match self.channel().map(Channel::parameter) {
            Some((name, value)) => alloc::format!("{command} --{name} {value:?}"),
            None => command,
        }
    }

    pub(crate) fn channel(self) -> Option<Channel> {
        match self {
            Self::TalVardy(noise)
            | Self::GaussianApproximation(noise)
            | Self::ReedMuller(noise) => Some(Channel::Awgn(noise)),
            Self::TalVardyBsc { crossover } => Some(Channel::Crossover(crossover)),
            Self::Bhattacharyya { erasure } => Some(Channel::Erasure(erasure)),
            Self::Nr5g => None,
        }
    }
}

/// Why this method and this channel are no pair.
fn mismatch(method: &str, channel: Option<Channel>) -> Cause {
    let (method, takes) = match (method, channel) {
        ("tal-vardy", _) => ("tal-vardy", "ebn0, sigma or crossover"),
        ("ga", _) => ("ga", "ebn0 or sigma"),
        ("rm", _) => ("rm", "ebn0 or sigma"),
        ("bec", _) => ("bec", "erasure"),
        ("5g", Some(channel)) => return Cause::NeedlessChannel { given: channel.parameter().0 },
        _ => return Cause::UnknownMethod { method: method.into() },
    };
    let Some(channel) = channel else { return Cause::MissingChannel { method, takes } };
    let other = if matches!(channel, Channel::Erasure(_)) { "bec" } else { "tal-vardy" };
    Cause::WrongChannel { method, given: channel.parameter().0, takes, other }
}
