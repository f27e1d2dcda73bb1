//! The header of a `.npy` file.

use super::Element;
use alloc::{string::String, vec::Vec};
use std::io::{self, Read};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// A hundred times what `numpy.load` accepts.
const MAX_HEADER: u64 = 1 << 20;
const MAX_DIMENSIONS: usize = 64;

/// What an array's header says. Its size in bytes fits an `i64`.
#[derive(Clone, Debug)]
pub struct Header {
    pub element: Element,
    pub shape: Vec<u64>,
    /// Whether the first axis is the one that runs fastest.
    pub fortran_order: bool,
}

/// Why there is no header. `Display` gives the cause.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("this is not a .npy file")]
    Magic,
    #[error("the .npy header is damaged: it is cut off")]
    CutOff,
    #[error("the .npy header is damaged")]
    Damaged,
    #[error("the array's type is `{0}`")]
    Type(String),
    #[error("the array has named fields")]
    Fields,
    #[error("{0}")]
    Io(io::Error),
}

impl Error {
    #[must_use]
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::Magic => "write it with numpy.save",
            Self::CutOff | Self::Damaged => "save it again with numpy.save",
            Self::Type(_) | Self::Fields => {
                "save it as booleans, or as real integers or floats of at most 64 bits"
            }
            Self::Io(_) => "check the file",
        }
    }
}

impl Header {
    /// Reads up to the array's first byte, and no further.
    ///
    /// # Errors
    ///
    /// If the header is not that of a plain array of numbers.
    pub fn read(reader: &mut impl Read) -> Result<Self, Error> {
        Self::parse(&Self::text(reader)?)
    }

    /// As [`Self::read`], but the array may be complex. Returns whether it is; `element` is then
    /// the type of each part.
    ///
    /// # Errors
    ///
    /// If the header is not that of a plain array of numbers.
    pub fn read_complex(reader: &mut impl Read) -> Result<(Self, bool), Error> {
        let text = Self::text(reader)?;
        let of_parts = text.replace("c8'", "f4'").replace("c16'", "f8'");
        Ok((Self::parse(&of_parts)?, of_parts != text))
    }

    fn text(reader: &mut impl Read) -> Result<String, Error> {
        let mut take = |count: u64| {
            let mut bytes = Vec::new();
            reader.by_ref().take(count).read_to_end(&mut bytes).map_err(Error::Io)?;
            if bytes.len() as u64 == count { Ok(bytes) } else { Err(Error::CutOff) }
        };
        match take(MAGIC.len() as u64) {
            Ok(magic) if magic == MAGIC => {}
            Ok(_) | Err(Error::CutOff) => return Err(Error::Magic),
            Err(error) => return Err(error),
        }
        let length = match take(2)?[0] {
            1 => take(2)?,
            2 | 3 => take(4)?,
            _ => return Err(Error::Damaged),
        };
        let length = length.iter().rfold(0, |length, &byte| length << 8 | u64::from(byte));
        if length > MAX_HEADER {
            return Err(Error::Damaged);
        }
        Ok(String::from_utf8_lossy(&take(length)?).into_owned())
    }

    /// Reads the three keys of a Python dictionary.
    fn parse(text: &str) -> Result<Self, Error> {
        let descr = field(text, "descr").ok_or(Error::Damaged)?;
        if descr.starts_with('[') {
            return Err(Error::Fields);
        }
        let name = descr.split(['\'', '"']).nth(1).ok_or(Error::Damaged)?;
        let shown = || name.chars().filter(char::is_ascii_graphic).take(32).collect();
        let element = Element::parse(name).ok_or_else(|| Error::Type(shown()))?;
        let fortran_order = match field(text, "fortran_order") {
            Some(value) if value.starts_with("True") => true,
            Some(value) if !value.starts_with("False") => return Err(Error::Damaged),
            _ => false,
        };
        Self::new(element, shape(text).ok_or(Error::Damaged)?, fortran_order).ok_or(Error::Damaged)
    }

    /// `None` for a shape that no file could hold.
    #[must_use]
    pub fn new(element: Element, shape: Vec<u64>, fortran_order: bool) -> Option<Self> {
        let mut sizes = shape.iter().map(|&size| size.max(1));
        let bytes = sizes.try_fold(element.size() as u64, u64::checked_mul)?;
        let is_possible = shape.len() <= MAX_DIMENSIONS && i64::try_from(bytes).is_ok();
        is_possible.then_some(Self { element, shape, fortran_order })
    }

    /// The number of values.
    #[must_use]
    pub fn count(&self) -> u64 {
        self.shape.iter().product()
    }

    /// The shape without its axes of length 1.
    #[must_use]
    pub fn axes(&self) -> Vec<u64> {
        self.shape.iter().copied().filter(|&size| size != 1).collect()
    }
}

/// The header from the value of `key` on.
fn field<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(key)?.1.split_once(':')?.1.trim_start())
}

fn shape(header: &str) -> Option<Vec<u64>> {
    let (sizes, _) = field(header, "shape")?.strip_prefix('(')?.split_once(')')?;
    // Python 2 wrote an `L` after each size.
    let sizes = sizes.splitn(MAX_DIMENSIONS + 1, ',').map(|size| size.trim().trim_end_matches('L'));
    sizes.filter(|size| !size.is_empty()).map(|size| size.parse().ok()).collect()
}
