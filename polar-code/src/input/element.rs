//! How an array stores one number.

/// A type of number, in either byte order.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    size: usize,
    is_float: bool,
    big_endian: bool,
    widen: fn(&[u8], &mut [f64], bool),
}

macro_rules! widen {
    ($stored:ty, $convert:expr) => {
        |bytes, numbers, big_endian| {
            let pairs = numbers.iter_mut().zip(bytes.as_chunks().0);
            if big_endian {
                pairs.for_each(|(to, from)| *to = $convert(<$stored>::from_be_bytes(*from)));
            } else {
                pairs.for_each(|(to, from)| *to = $convert(<$stored>::from_le_bytes(*from)));
            }
        }
    };
}

impl Element {
    /// The type that has this name in a `.npy` header, such as `<f4`: a bool, or an integer or a
    /// float of at most 64 bits.
    #[must_use]
    pub fn parse(name: &str) -> Option<Self> {
        let &[order @ (b'<' | b'>' | b'|' | b'='), kind, size] = name.as_bytes() else {
            return None;
        };
        let widen: fn(&[u8], &mut [f64], bool) = match &[kind, size] {
            b"f2" => widen!(u16, half_float),
            b"f4" => widen!(f32, f64::from),
            b"f8" => widen!(f64, f64::from),
            b"i1" => widen!(i8, f64::from),
            b"i2" => widen!(i16, f64::from),
            b"i4" => widen!(i32, f64::from),
            b"i8" => widen!(i64, |value| value as f64),
            b"u1" | b"b1" => widen!(u8, f64::from),
            b"u2" => widen!(u16, f64::from),
            b"u4" => widen!(u32, f64::from),
            b"u8" => widen!(u64, |value| value as f64),
            _ => return None,
        };
        let big_endian = order == b'>' || order == b'=' && cfg!(target_endian = "big");
        Some(Self { size: usize::from(size - b'0'), is_float: kind == b'f', big_endian, widen })
    }

    /// The bytes of one number.
    #[must_use]
    pub fn size(self) -> usize {
        self.size
    }

    #[must_use]
    pub fn is_float(self) -> bool {
        self.is_float
    }

    /// Reads as many numbers as both slices have room for.
    pub fn widen(self, bytes: &[u8], numbers: &mut [f64]) {
        (self.widen)(bytes, numbers, self.big_endian);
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
