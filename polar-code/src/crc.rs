//! The cyclic redundancy check that may follow a message.

use alloc::string::String;
use core::{fmt, str::FromStr};

/// A CRC of 1 to 64 bits. It starts from zero, has no reflection or final XOR, takes the message's
/// first bit as the highest power, and follows the message with its top bit first.
///
/// As text it is one of 3GPP's six (`crc6`, `crc11`, `crc16`, `crc24a`, `crc24b`, `crc24c`), or
/// `WIDTH:POLYNOMIAL` with the polynomial in hexadecimal, without its top term.
///
/// ```
/// # use polar_code::Crc;
/// assert_eq!("crc16".parse::<Crc>()?, Crc::new(16, 0x1021)?);
/// assert_eq!(Crc::new(32, 0x04c1_1db7)?.to_string(), "32:0x04c11db7");
/// # Ok::<(), polar_code::CrcError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Crc {
    width: usize,
    polynomial: u64,
}

/// 3GPP TS 38.212, section 5.1.
const NAMED: [(&str, Crc); 6] = [
    ("crc6", Crc { width: 6, polynomial: 0x21 }),
    ("crc11", Crc { width: 11, polynomial: 0x621 }),
    ("crc16", Crc { width: 16, polynomial: 0x1021 }),
    ("crc24a", Crc { width: 24, polynomial: 0x86_4cfb }),
    ("crc24b", Crc { width: 24, polynomial: 0x80_0063 }),
    ("crc24c", Crc { width: 24, polynomial: 0xb2_b117 }),
];

impl Crc {
    /// The CRC whose generator is x^`width` plus `polynomial`, in which bit i stands for x^i.
    ///
    /// # Errors
    ///
    /// If `width` is not 1 to 64, or `polynomial` is zero or has more than `width` bits.
    pub fn new(width: usize, polynomial: u64) -> Result<Self, CrcError> {
        if !(1..=64).contains(&width) {
            Err(CrcError(Cause::Width { width }))
        } else if polynomial == 0 {
            Err(CrcError(Cause::Zero))
        } else if polynomial >> (width - 1) > 1 {
            Err(CrcError(Cause::TooWide { width, polynomial }))
        } else {
            Ok(Self { width, polynomial })
        }
    }

    /// The number of bits that the CRC adds to a message.
    #[must_use]
    pub const fn width(self) -> usize {
        self.width
    }

    /// The generator without its top term.
    #[must_use]
    pub const fn polynomial(self) -> u64 {
        self.polynomial
    }

    /// The CRC of `bits`, a bit a step; bit `width − 1` is sent first. Any byte but 0 is a 1.
    /// That of a message followed by its CRC is zero.
    #[doc(hidden)]
    #[must_use]
    pub fn checksum(self, bits: &[u8]) -> u64 {
        bits.iter().fold(0, |register, &bit| self.step(register, bit != 0))
    }

    /// The register after one more bit.
    #[doc(hidden)]
    #[must_use]
    pub const fn step(self, register: u64, bit: bool) -> u64 {
        let feedback = (register >> (self.width - 1) & 1) ^ bit as u64;
        (register << 1 & u64::MAX >> (64 - self.width)) ^ (feedback * self.polynomial)
    }
}

impl FromStr for Crc {
    type Err = CrcError;

    fn from_str(text: &str) -> Result<Self, CrcError> {
        if let Some(&(_, crc)) = NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            return Ok(crc);
        }
        let numbers = text.split_once(':').and_then(|(width, polynomial)| {
            let digits = polynomial.strip_prefix("0x").or(polynomial.strip_prefix("0X"))?;
            Some((width.parse().ok()?, u64::from_str_radix(digits, 16).ok()?))
        });
        match numbers {
            Some((width, polynomial)) => Self::new(width, polynomial),
            None => Err(CrcError(Cause::Unknown { text: text.chars().take(40).collect() })),
        }
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMED.iter().find(|(_, crc)| crc == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{}:0x{:02$x}", self.width, self.polynomial, self.width.div_ceil(4)),
        }
    }
}

impl fmt::Debug for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Crc({self})")
    }
}

/// Why a name, or a width and a polynomial, are no CRC. The message names the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct CrcError(Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error(
        "unknown CRC {text:?}; use crc6, crc11, crc16, crc24a, crc24b, crc24c, or WIDTH:POLYNOMIAL \
         without the top term, such as 32:0x04c11db7"
    )]
    Unknown { text: String },
    #[error("a CRC of {width} bits is out of range; use 1 to 64")]
    Width { width: usize },
    #[error("the polynomial 0 checks nothing; give the terms below the top one, as in 8:0x07")]
    Zero,
    #[error("the polynomial {polynomial:#x} has more than {width} bits; leave out its top term")]
    TooWide { width: usize, polynomial: u64 },
}
