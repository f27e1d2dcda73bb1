//! The types of number that raw input may hold.

use clap::ValueEnum;
use polar_code::input::Element;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum RawType {
    F32,
    F64,
    F16,
    I8,
    I16,
    /// Pairs of f32, of which the real parts are read, or both with --modulation qpsk
    Complex64,
    /// Any other type that a recording may state.
    #[value(skip)]
    Other {
        element: Element,
        is_complex: bool,
    },
}

impl RawType {
    pub fn new(element: Element, is_complex: bool) -> Self {
        let is_same = |named: &Self| (named.element(), named.is_complex()) == (element, is_complex);
        let named = Self::value_variants().iter().copied().find(is_same);
        named.unwrap_or(Self::Other { element, is_complex })
    }

    fn element(self) -> Element {
        let name = match self {
            Self::F32 | Self::Complex64 => "<f4",
            Self::F64 => "<f8",
            Self::F16 => "<f2",
            Self::I8 => "|i1",
            Self::I16 => "<i2",
            Self::Other { element, .. } => return element,
        };
        Element::parse(name).expect("these are names of .npy types")
    }

    fn is_complex(self) -> bool {
        matches!(self, Self::Complex64 | Self::Other { is_complex: true, .. })
    }

    pub fn is_float(self) -> bool {
        self.element().is_float()
    }

    /// The real type of its parts.
    pub fn parts(self) -> Self {
        Self::new(self.element(), false)
    }

    /// The bytes of one value.
    pub fn size(self) -> usize {
        self.element().size() << u8::from(self.is_complex())
    }

    /// Replaces `numbers` with the values in `bytes`.
    pub fn widen(self, bytes: &[u8], numbers: &mut Vec<f64>) {
        let element = self.element();
        numbers.resize(bytes.len() / element.size(), 0.0);
        element.widen(bytes, numbers);
        if self.is_complex() {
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
