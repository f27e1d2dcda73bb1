//! What tells one curve from another.

use super::Channel;
use polar_runtime::Code;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The type that a decoder computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LlrType {
    /// Single precision.
    F32,
    /// 8 bits, saturating.
    I8,
}

impl std::str::FromStr for LlrType {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "f32" => Ok(Self::F32),
            "i8" => Ok(Self::I8),
            _ => Err(crate::Error::Setting(format!("unknown LLR type {name:?}; use f32 or i8"))),
        }
    }
}

impl fmt::Display for LlrType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::F32 => "f32",
            Self::I8 => "i8",
        })
    }
}

/// Everything that the counts at a point depend on, but for the channel's parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub n: usize,
    pub k: usize,
    /// A fingerprint of the frozen set.
    pub code: String,
    pub systematic: bool,
    pub channel: Channel,
    pub llr: LlrType,
    /// The quantiser's scale, where there is one: `i8` over AWGN.
    pub scale: Option<f32>,
    pub seed: u64,
}

impl Setup {
    pub fn new(code: &Code, channel: Channel, llr: LlrType, scale: f32, seed: u64) -> Self {
        let fingerprint = (0..code.n()).fold(0xcbf2_9ce4_8422_2325, |hash: u64, index| {
            (hash ^ u64::from(code.is_frozen(index))).wrapping_mul(0x0100_0000_01b3)
        });
        Self {
            n: code.n(),
            k: code.k(),
            code: format!("fnv1a-{fingerprint:016x}"),
            systematic: code.is_systematic(),
            channel,
            llr,
            scale: (llr == LlrType::I8 && channel == Channel::Awgn).then_some(scale),
            seed,
        }
    }

    /// Each trait in words. Setups are equal if these are.
    pub fn traits(&self) -> [String; 7] {
        [
            format!("({}, {})", self.n, self.k),
            format!("frozen set {}", self.code),
            if self.systematic { "systematic" } else { "non-systematic" }.into(),
            self.channel.to_string(),
            self.llr.to_string(),
            self.scale.map_or_else(String::new, |scale| format!("scale {scale}")),
            format!("seed {}", self.seed),
        ]
    }
}
