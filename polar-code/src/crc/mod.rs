//! The cyclic redundancy check that may follow a message.

mod catalogue;
mod text;

use alloc::string::String;
use core::fmt;

/// A CRC of 1 to 64 bits, with the parameters of the `RevEng` catalogue.
///
/// It runs over the bits of a message in their order. A reflected CRC is that of bytes sent lowest
/// bit first, and is itself sent so. Any other is sent from its top bit down.
///
/// As text it is one of 3GPP's six (`crc6`, `crc11`, `crc16`, `crc24a`, `crc24b`, `crc24c`), zlib's
/// `crc32`, a name of the catalogue such as `CRC-16/IBM-3740`, or `WIDTH:POLYNOMIAL` in hexadecimal
/// without the top term. Any of `:init=0x…`, `:reflected` and `:xorout=0x…` may follow that.
///
/// ```
/// # use polar_code::Crc;
/// let crc = Crc::new(16, 0x1021)?;
/// assert_eq!(crc, "crc16".parse()?);
/// assert_eq!(crc.with_init(0xffff)?.to_string(), "CRC-16/IBM-3740");
/// # Ok::<(), polar_code::CrcError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Crc {
    width: u8,
    polynomial: u64,
    init: u64,
    /// Whether bytes, and the CRC itself, are sent lowest bit first.
    refin: bool,
    /// Whether the register is mirrored at the end. Only CRC-12/UMTS has one without the other.
    refout: bool,
    xorout: u64,
}

impl Crc {
    /// The CRC whose generator is x^`width` plus `polynomial`, in which bit i stands for x^i. It
    /// starts from zero, and has no reflection or final XOR.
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
            Ok(Self::plain(width as u8, polynomial))
        }
    }

    const fn plain(width: u8, polynomial: u64) -> Self {
        Self { width, polynomial, init: 0, refin: false, refout: false, xorout: 0 }
    }

    /// Sets the start value, which is not mirrored for a reflected CRC.
    ///
    /// # Errors
    ///
    /// If it is wider than the CRC.
    pub fn with_init(self, init: u64) -> Result<Self, CrcError> {
        Ok(Self { init: self.fitting("init", init)?, ..self })
    }

    /// Chooses whether this is the CRC of bytes sent lowest bit first.
    #[must_use]
    pub fn with_reflection(self, reflected: bool) -> Self {
        Self { refin: reflected, refout: reflected, ..self }
    }

    /// Sets the final XOR, which comes after any reflection.
    ///
    /// # Errors
    ///
    /// If it is wider than the CRC.
    pub fn with_xorout(self, xorout: u64) -> Result<Self, CrcError> {
        Ok(Self { xorout: self.fitting("xorout", xorout)?, ..self })
    }

    fn fitting(self, name: &'static str, value: u64) -> Result<u64, CrcError> {
        let width = self.width();
        if value >> (width - 1) > 1 {
            return Err(CrcError(Cause::ValueTooWide { name, value, width }));
        }
        Ok(value)
    }

    /// The number of bits that the CRC adds to a message.
    #[must_use]
    pub const fn width(self) -> usize {
        self.width as usize
    }

    /// The generator without its top term.
    #[must_use]
    pub const fn polynomial(self) -> u64 {
        self.polynomial
    }

    /// Whether this is the CRC of bytes sent lowest bit first. Packed messages are then so too.
    #[must_use]
    pub const fn is_reflected(self) -> bool {
        self.refin
    }

    /// Whether it is as [`Self::new`] makes it: no start value, reflection or final XOR.
    #[must_use]
    pub fn is_plain(self) -> bool {
        self == Self::plain(self.width, self.polynomial)
    }

    /// The CRC of `bits`, one a byte in the order in which they are sent. Any byte but 0 is a 1.
    #[must_use]
    pub fn checksum(self, bits: &[u8]) -> u64 {
        let register = bits.iter().fold(self.init, |register, &bit| self.step(register, bit != 0));
        self.output(register) ^ self.xorout
    }

    /// A warning, if the polynomial is even. It then lacks a constant term, so the CRC is weaker
    /// than its width says, and it is likely to have been copied in mirrored notation.
    #[must_use]
    pub fn warning(self) -> Option<impl fmt::Display> {
        let mirror = Self { polynomial: self.mirrored(self.polynomial), ..self };
        self.polynomial.is_multiple_of(2).then_some(fmt::from_fn(move |f| {
            let (even, mirror) = (self.parameters(), mirror.parameters());
            write!(f, "the CRC {even} has an even polynomial, which misses more errors; ")?;
            if self.polynomial >> (self.width - 1) == 1 {
                write!(f, "if it is in the mirrored notation of C sources, use {mirror}")
            } else {
                f.write_str("give one with a constant term, its lowest bit")
            }
        }))
    }

    /// What a 1 adds to the register, if it is the message's last bit, the one before it, and so
    /// on. The register's top bit is bit 0.
    pub(crate) fn columns(self) -> impl Iterator<Item = u64> {
        core::iter::successors(Some(self.polynomial), move |&sum| Some(self.step(sum, false)))
            .map(move |register| self.mirrored(register))
    }

    /// Whether the register is sent from its lowest bit up.
    pub(crate) fn is_sent_backward(self) -> bool {
        self.refin != self.refout
    }

    /// The CRC of `len` zeros, with the first bit to be sent in bit 0.
    pub(crate) fn of_zeros(self, len: usize) -> u64 {
        let steps = if self.init == 0 { 0 } else { len };
        let register = (0..steps).fold(self.init, |register, _| self.step(register, false));
        let value = self.output(register) ^ self.xorout;
        if self.refin { value } else { self.mirrored(value) }
    }

    /// The shift register after one more bit, before any reflection or final XOR.
    #[must_use]
    pub const fn step(self, register: u64, bit: bool) -> u64 {
        let feedback = (register >> (self.width - 1) & 1) ^ bit as u64;
        (register << 1 & u64::MAX >> (64 - self.width)) ^ (feedback * self.polynomial)
    }

    fn output(self, register: u64) -> u64 {
        if self.refout { self.mirrored(register) } else { register }
    }

    pub(crate) fn mirrored(self, value: u64) -> u64 {
        value.reverse_bits() >> (64 - self.width)
    }
}

/// Why a name, or a width and a polynomial, are no CRC. The message names the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct CrcError(Cause);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error(
        "unknown CRC {text:?}; use crc6, crc11, crc16, crc24a, crc24b, crc24c, crc32, a full name \
         of the RevEng catalogue such as CRC-16/IBM-3740, or WIDTH:POLYNOMIAL without the top \
         term, such as 32:0x04c11db7"
    )]
    Unknown { text: String },
    #[error(
        "{text:?} is no parameter of a CRC; after the polynomial use :init=0x…, :reflected or \
         :xorout=0x…, each at most once"
    )]
    Parameter { text: String },
    #[error("a CRC of {width} bits is out of range; use 1 to 64")]
    Width { width: usize },
    #[error("the polynomial 0 checks nothing; give the terms below the top one, as in 8:0x07")]
    Zero,
    #[error("the polynomial {polynomial:#x} has more than {width} bits; leave out its top term")]
    TooWide { width: usize, polynomial: u64 },
    #[error("{name} = {value:#x} is wider than the CRC; use at most {width} bits")]
    ValueTooWide { name: &'static str, value: u64, width: usize },
}
