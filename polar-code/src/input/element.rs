//! How an array stores one number.

use core::ffi::{c_long, c_ulong};

/// A type of number, in either byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    /// `f`, `i` or `u`.
    kind: u8,
    size: usize,
    big_endian: bool,
}

impl Element {
    /// The type that `numpy.dtype` gives for this name, such as `<f4`, `d` or `int16`: a bool, or an
    /// integer or a float of at most 64 bits.
    #[must_use]
    pub fn parse(name: &str) -> Option<Self> {
        let (kind, size) = match name.strip_prefix(['<', '>', '|', '=']).unwrap_or(name) {
            "f2" | "e" | "float16" | "half" => (b'f', 2),
            "f4" | "f" | "float32" | "single" => (b'f', 4),
            "f8" | "d" | "float64" | "double" | "float" => (b'f', 8),
            "i1" | "b" | "int8" | "byte" => (b'i', 1),
            "i2" | "h" | "int16" | "short" => (b'i', 2),
            "i4" | "i" | "int32" | "intc" => (b'i', 4),
            "i8" | "q" | "int64" | "longlong" => (b'i', 8),
            "l" | "long" => (b'i', size_of::<c_long>()),
            "p" | "int" | "int_" | "intp" => (b'i', size_of::<isize>()),
            "u1" | "B" | "uint8" | "ubyte" | "b1" | "?" | "bool" | "bool_" => (b'u', 1),
            "u2" | "H" | "uint16" | "ushort" => (b'u', 2),
            "u4" | "I" | "uint32" | "uintc" => (b'u', 4),
            "u8" | "Q" | "uint64" | "ulonglong" => (b'u', 8),
            "L" | "ulong" => (b'u', size_of::<c_ulong>()),
            "P" | "uint" | "uintp" => (b'u', size_of::<usize>()),
            _ => return None,
        };
        let big_endian =
            name.starts_with('>') || cfg!(target_endian = "big") && !name.starts_with('<');
        Some(Self { kind, size, big_endian: big_endian && size > 1 })
    }

    /// The bytes of one number.
    #[must_use]
    pub fn size(self) -> usize {
        self.size
    }

    #[must_use]
    pub fn is_float(self) -> bool {
        self.kind == b'f'
    }

    /// Reads as many numbers as both slices have room for.
    pub fn widen(self, bytes: &[u8], numbers: &mut [f64]) {
        macro_rules! widen {
            ($stored:ty, $convert:expr) => {{
                let pairs = numbers.iter_mut().zip(bytes.as_chunks().0);
                if self.big_endian {
                    pairs.for_each(|(to, from)| *to = $convert(<$stored>::from_be_bytes(*from)));
                } else {
                    pairs.for_each(|(to, from)| *to = $convert(<$stored>::from_le_bytes(*from)));
                }
            }};
        }
        match (self.kind, self.size) {
            (b'f', 2) => widen!(u16, half_float),
            (b'f', 4) => widen!(f32, f64::from),
            (b'f', _) => widen!(f64, f64::from),
            (b'i', 1) => widen!(i8, f64::from),
            (b'i', 2) => widen!(i16, f64::from),
            (b'i', 4) => widen!(i32, f64::from),
            (b'i', _) => widen!(i64, |value| value as f64),
            (_, 1) => widen!(u8, f64::from),
            (_, 2) => widen!(u16, f64::from),
            (_, 4) => widen!(u32, f64::from),
            _ => widen!(u64, |value| value as f64),
        }
    }

    /// The numbers in `bytes`.
    pub fn numbers(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        bytes.chunks_exact(self.size).map(move |bytes| {
            let mut number = [0.0];
            self.widen(bytes, &mut number);
            number[0]
        })
    }
}

/// IEEE 754 binary16.
fn half_float(bits: u16) -> f64 {
    let (exponent, fraction) = (bits >> 10 & 31, bits & 1023);
    let magnitude = match (exponent, fraction) {
        (0, _) => f64::from(fraction * 2),
        (31, 0) => f64::INFINITY,
        (31, _) => f64::NAN,
        _ => f64::from(1024 + fraction) * f64::from(1 << exponent),
    } / f64::from(1 << 25);
    if bits >> 15 == 0 { magnitude } else { -magnitude }
}
