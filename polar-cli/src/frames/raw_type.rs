//! The types of number that raw input may hold.

use polar_code::input::Element;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum RawType {
    F32,
    F64,
    F16,
    I8,
    I16,
    /// Pairs of f32, of which the real parts are read
    Complex64,
}

impl RawType {
    fn element(self) -> Element {
        let name = match self {
            Self::F32 | Self::Complex64 => "<f4",
            Self::F64 => "<f8",
            Self::F16 => "<f2",
            Self::I8 => "|i1",
            Self::I16 => "<i2",
        };
        Element::parse(name).expect("these are names of .npy types")
    }

    /// The bytes of one value.
    pub fn size(self) -> usize {
        if self == Self::Complex64 { 8 } else { self.element().size() }
    }

    /// Replaces `numbers` with the values in `bytes`.
    pub fn widen(self, bytes: &[u8], numbers: &mut Vec<f64>) {
        let element = self.element();
        numbers.resize(bytes.len() / element.size(), 0.0);
        element.widen(bytes, numbers);
        if self == Self::Complex64 {
            let count = numbers.len() / 2;
            for index in 0..count {
                numbers[index] = numbers[2 * index];
            }
            numbers.truncate(count);
        }
    }
}

impl fmt::Display for RawType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
