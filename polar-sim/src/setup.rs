//! What tells one curve from another.

use crate::channel::Medium;
use crate::names::named;
use crate::{Channel, Decoder, Error, Fading, Tally};
use polar_runtime::{CodewordOrder, Crc, Precoder, Quantizer};
use std::fmt;
use std::str::FromStr;

/// The type that a decoder computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LlrType {
    /// Single precision.
    F32,
    /// 8 bits, saturating.
    I8,
}

named!(LlrType, "LLR type", F32 = "f32", I8 = "i8");

/// What LLRs are multiplied by before they are rounded to `i8`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scale {
    /// This positive factor.
    Fixed(f32),
    /// That of [`Quantizer::fit`] on the first frames of each point.
    Auto,
}

impl Default for Scale {
    fn default() -> Self {
        Self::Fixed(Quantizer::default().scale())
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(scale) => scale.fmt(f),
            Self::Auto => f.pad("auto"),
        }
    }
}

impl FromStr for Scale {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.parse() {
            Ok(scale) => Ok(Self::Fixed(Quantizer::new(scale)?.scale())),
            Err(_) if text == "auto" => Ok(Self::Auto),
            Err(_) => Err(Error::Setting("the scale must be a positive number, or auto".into())),
        }
    }
}

/// Everything that the counts at a point depend on, but for the channel's parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setup {
    /// N; for a 5G chain, E.
    pub n: usize,
    /// K, a CRC included; for a 5G chain, A.
    pub k: usize,
    /// The frozen set's fingerprint, the method that designs one at each point, or the 5G chain.
    pub code: String,
    /// Whether the code is systematic.
    pub systematic: bool,
    /// The code's CRC.
    pub crc: Option<Crc>,
    /// The code's precoder.
    pub precoder: Option<Precoder>,
    /// The bits sent for a message.
    pub length: usize,
    /// The bits in a message.
    pub message_len: usize,
    /// The order in which bits are sent.
    pub codeword_order: CodewordOrder,
    /// The channel, its modulation and its fading.
    pub medium: Medium,
    /// How frames are decoded.
    pub decoder: Decoder,
    /// The type that they are decoded in.
    pub llr: LlrType,
    /// The quantiser's scale, where there is one: `i8` over Gaussian noise.
    pub scale: Option<Scale>,
    /// What chooses the messages and the noise.
    pub seed: u64,
}

/// How the fingerprint of a frozen set begins.
pub const FINGERPRINT: &str = "fnv1a-";

/// How the name of a 5G chain begins.
pub const CHAIN: &str = "nr ";

pub fn fnv1a(bytes: impl Iterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, step)
}

impl Setup {
    /// Message bits over bits sent.
    #[must_use]
    pub fn rate(&self) -> f64 {
        self.message_len as f64 / self.length as f64
    }
}

/// What the command prints and decides by.
#[doc(hidden)]
impl Setup {
    /// Whether a decoder can tell that a frame is wrong.
    #[must_use]
    pub fn has_check(&self) -> bool {
        self.crc.is_some() || self.code.starts_with(CHAIN)
    }

    /// Whether this is SC on one bare frozen set over BPSK or a binary channel, which the first
    /// version of the results file describes in full.
    #[must_use]
    pub fn is_plain(&self) -> bool {
        self.code.starts_with(FINGERPRINT)
            && (self.crc, self.length, self.codeword_order)
                == (None, self.n, CodewordOrder::Natural)
            && self.precoder.is_none()
            && self.medium == Medium::plain(self.medium.channel)
            && self.medium.channel != Channel::EsN0
            && self.decoder == Decoder::Sc
            && self.scale != Some(Scale::Auto)
    }

    /// The code or the chain in words.
    #[must_use]
    pub fn describe_code(&self) -> String {
        if self.code.starts_with(CHAIN) {
            return self.code.clone();
        }
        let [sizes, length, _, form, crc, precoder, order, ..] = self.listed_traits();
        let length = (self.length != self.n).then_some(length);
        let order = (self.codeword_order != CodewordOrder::Natural).then_some(order);
        let precoder = self.precoder.and(Some(precoder));
        let words = [Some(sizes), Some(form), self.crc.and(Some(crc)), precoder, length, order];
        words.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    /// Each trait in words for people, always in the same order. Setups are equal if these are.
    #[must_use]
    pub fn traits(&self) -> Vec<String> {
        self.listed_traits().into()
    }

    fn listed_traits(&self) -> [String; 15] {
        let Medium { channel, modulation, fading } = self.medium;
        let is_frozen_set = self.code.starts_with(FINGERPRINT);
        [
            format!("({}, {})", self.n, self.k),
            if self.length == self.n {
                "full length".into()
            } else {
                format!("length {}", self.length)
            },
            if is_frozen_set { format!("frozen set {}", self.code) } else { self.code.clone() },
            if self.systematic { "systematic" } else { "non-systematic" }.into(),
            self.crc.map_or_else(|| "no CRC".into(), |crc| crc.to_string()),
            self.precoder.map_or_else(|| "no precoder".into(), |taps| format!("precoder {taps}")),
            format!("{} order", self.codeword_order),
            channel.family().into(),
            format!("--{channel}"),
            modulation.to_string().to_uppercase(),
            if fading == Fading::None { "no fading".into() } else { format!("{fading} fading") },
            self.decoder.to_string(),
            self.llr.to_string(),
            self.scale.map_or_else(String::new, |scale| format!("scale {scale}")),
            format!("seed {}", self.seed),
        ]
    }
}

/// What was counted at one point of one curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// What tells its curve from others.
    pub setup: Setup,
    /// The value of the channel's parameter.
    pub parameter: f64,
    /// The counts, and from them the rates.
    pub tally: Tally,
}

impl Point {
    #[doc(hidden)]
    #[must_use]
    pub fn new(setup: Setup, parameter: f64, tally: Tally) -> Self {
        Self { setup, parameter, tally }
    }

    /// The point's place on an axis, if its channel has that parameter.
    #[must_use]
    pub fn on_axis(&self, axis: Channel) -> Option<f64> {
        let Medium { channel, modulation, .. } = self.setup.medium;
        let symbol_over_bit = 10.0 * libm::log10(self.setup.rate() * modulation.bits() as f64);
        match (channel, axis) {
            (Channel::EbN0, Channel::EsN0) => Some(self.parameter + symbol_over_bit),
            (Channel::EsN0, Channel::EbN0) => Some(self.parameter - symbol_over_bit),
            _ => (channel == axis).then_some(self.parameter),
        }
    }
}
