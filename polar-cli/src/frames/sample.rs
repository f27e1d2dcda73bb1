//! What a frame's values may be.

use super::raw_type::RawType;
use anyhow::{Error, Result, anyhow};
use bytemuck::Pod;

/// What a value stands for, which settles the ways that text may spell it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Llr,
    Bit,
    Byte,
}

/// A type of value in a frame.
pub trait Sample: 'static {
    /// How it is held in memory, and in a raw file.
    type Value: Pod + Default + Send + Sync + Into<f64>;

    /// The raw type that has the bytes of `Value`.
    const RAW_TYPE: RawType = RawType::I8;

    const KIND: Kind = Kind::Llr;

    /// The value that a number stands for, if there is one.
    fn from_number(number: f64) -> Option<Self::Value>;

    /// Why `number` stands for no value.
    fn complaint(number: f64) -> String;

    /// Whether a bit pattern from a raw file is a value.
    fn is_valid(_: Self::Value) -> bool {
        true
    }
}

/// One bit in a byte.
pub enum Bit {}

/// A bit of a message, which could have been packed.
pub enum MessageBit {}

/// A bit of a frame as it was sent, which could have been packed.
pub enum CodewordBit {}

/// Eight packed bits.
pub enum Byte {}

impl Sample for f32 {
    type Value = Self;
    const RAW_TYPE: RawType = RawType::F32;

    fn from_number(number: f64) -> Option<Self> {
        (!number.is_nan()).then_some(number as Self)
    }

    fn complaint(_: f64) -> String {
        "NaN is not an LLR; use 0 where nothing is known".into()
    }

    fn is_valid(value: Self) -> bool {
        !value.is_nan()
    }
}

impl Sample for i8 {
    type Value = Self;

    fn from_number(number: f64) -> Option<Self> {
        exactly(number as Self, number)
    }

    fn complaint(number: f64) -> String {
        if number.is_nan() {
            return f32::complaint(number);
        }
        format!("{number:?} is not an integer from -128 to 127; pass --quantize to scale and round")
    }
}

/// A value that is 0 or 1.
pub trait Binary: 'static {
    /// What to do about a file that has eight of them in a byte.
    const IF_PACKED: &str;
}

impl Binary for Bit {
    const IF_PACKED: &str = "give one bit a byte, as numpy.unpackbits does";
}

impl Binary for MessageBit {
    const IF_PACKED: &str = "for 8 bits a byte pass --packed";
}

impl Binary for CodewordBit {
    const IF_PACKED: &str = "for 8 bits a byte pass --packed-codewords";
}

impl<B: Binary> Sample for B {
    type Value = u8;
    const KIND: Kind = Kind::Bit;

    fn from_number(number: f64) -> Option<u8> {
        Byte::from_number(number).filter(|&value| Self::is_valid(value))
    }

    fn complaint(number: f64) -> String {
        let cause = format!("{} is not a bit (0 or 1)", shown(number));
        match Byte::from_number(number) {
            Some(b'0' | b'1') => format!("{cause}; for text pass --input-format text"),
            Some(_) => format!("{cause}; {}", B::IF_PACKED),
            None => cause,
        }
    }

    fn is_valid(value: u8) -> bool {
        value <= 1
    }
}

impl Sample for Byte {
    type Value = u8;
    const KIND: Kind = Kind::Byte;

    #[expect(clippy::cast_sign_loss, reason = "the cast is checked")]
    fn from_number(number: f64) -> Option<u8> {
        exactly(number as u8, number)
    }

    fn complaint(number: f64) -> String {
        format!("{} is not a byte (0 to 255)", shown(number))
    }
}

/// A number with an exponent where it needs one, and with no fraction where it has none.
fn shown(number: f64) -> String {
    format!("{number:?}").trim_end_matches(".0").into()
}

#[expect(clippy::float_cmp, reason = "a rounded value is a misread one")]
fn exactly<T: Copy + Into<f64>>(value: T, number: f64) -> Option<T> {
    (value.into() == number).then_some(value)
}

/// Fills the frame that has this `number`, from 0.
pub fn narrow<S: Sample>(numbers: &[f64], frame: &mut [S::Value], number: u64) -> Result<()> {
    // Without an early exit the usual case vectorises.
    let mut is_valid = true;
    for (value, &number) in frame.iter_mut().zip(numbers) {
        let narrowed = S::from_number(number);
        is_valid &= narrowed.is_some();
        *value = narrowed.unwrap_or_default();
    }
    if is_valid {
        return Ok(());
    }
    let index = numbers.iter().take_while(|&&number| S::from_number(number).is_some()).count();
    Err(bad_value::<S>(number, index, numbers[index]))
}

/// Names a bad value by its place. Messages count frames and values from 1.
pub fn bad_value<S: Sample>(frame: u64, index: usize, value: f64) -> Error {
    anyhow!("frame {}, value {}: {}", frame + 1, index + 1, S::complaint(value))
}
