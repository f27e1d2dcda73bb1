//! Code files.
//!
//! Reading has two stages. The syntax (`text`, `json`, `npy`) gives a `Content`: a list of
//! numbers and whatever the file states about them. Then `meaning` settles what the numbers mean.
//! The bits of a `hex` mask have no order until they have a meaning, so it does both at once.

mod candidate;
mod content;
mod encoding;
mod error;
mod fields;
mod format;
mod header;
mod hex;
mod infer;
mod json;
mod lookalike;
mod meaning;
mod npy;
mod partial_order;
mod quote;
mod scores;
mod table;
mod text;
mod tokens;
mod write;

use alloc::{borrow::Cow, format, vec::Vec};
use core::fmt;
use std::{fs::File, io, io::Read, path::Path};

use crate::{Code, Properties};
use content::Syntax;
pub use error::{Culprit, ReadError, Spelling};
pub use format::{Format, ParseFormatError};
pub use write::WriteOptions;

impl Code {
    /// Reads a code file whose meaning is plain from its content. [`ReadOptions`] reads the rest.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, holds no code, or could mean more than one.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        ReadOptions::new().read(path).map(Reading::into_code)
    }
}

/// Reads a code file, given what the file itself does not say.
///
/// A file is a mask, a list of indices, a reliability order or a value for each position (see
/// [`Format`]), saved as text, CSV, JSON, `.npy` or `.pc`. Its name plays no part. Where more than
/// one meaning is plausible, the reader does not guess: its error names the option that settles
/// the matter. A lesser doubt is among [`Reading::warnings`].
///
/// ```
/// # use polar_code::{Format, ReadOptions};
/// let reading = ReadOptions::new().n(8).read_bytes(b"[1, 2, 5]")?;
/// assert_eq!(reading.format(), Format::FrozenIndicesFrom1);
/// assert!(reading.code().frozen().eq([0, 1, 4]));
/// # Ok::<(), polar_code::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    n: Option<usize>,
    k: Option<usize>,
    format: Option<Format>,
    bit_reversed: Option<bool>,
    length: Option<usize>,
}

impl ReadOptions {
    /// The size of the largest file that is read, 512 MiB.
    pub const MAX_BYTES: usize = 512 << 20;

    /// Options that leave everything to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// The code's length. It is checked against the file, or cuts a longer reliability order down.
    pub fn n(self, n: impl Into<Option<usize>>) -> Self {
        Self { n: n.into(), ..self }
    }

    /// The number of information bits. It is checked against the file, or splits a reliability
    /// order or reliability values.
    pub fn k(self, k: impl Into<Option<usize>>) -> Self {
        Self { k: k.into(), ..self }
    }

    /// What the file's values mean.
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Whether the file's positions are bit-reversed (`true`) or meant as stored (`false`).
    ///
    /// If this is not said, they are taken as stored, and a set that looks reversed is an error.
    pub fn bit_reversed(self, bit_reversed: impl Into<Option<bool>>) -> Self {
        Self { bit_reversed: bit_reversed.into(), ..self }
    }

    /// The length to which [`Code::with_length`] is to shorten the code. A reliability order then
    /// gives its best K positions below that length, and other files are judged by those positions.
    pub fn shortened_to(self, length: impl Into<Option<usize>>) -> Self {
        Self { length: length.into(), ..self }
    }

    /// `code` without the frozen positions that shortening explains. They are the best of all, so
    /// only the rest looks like a design.
    fn unshortened<'a>(&self, code: &'a Code) -> Cow<'a, Code> {
        let is_explained = |&length: &usize| {
            length < code.n() && (length..code.n()).all(|index| code.is_frozen(index))
        };
        let rest = |length| Code::from_frozen(code.n(), code.frozen().filter(|&at| at < length));
        let rest = self.length.filter(is_explained).and_then(|length| rest(length).ok());
        rest.map_or(Cow::Borrowed(code), Cow::Owned)
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is larger than [`Self::MAX_BYTES`], holds no code, disagrees
    /// with the options, or could mean more than one code.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading, ReadError> {
        let path = path.as_ref();
        let reading = load(path).and_then(|bytes| self.read_bytes(&bytes));
        let mut reading = reading.map_err(|error| error.in_file(path))?;
        reading.warnings = reading.warnings.into_iter().map(|doubt| doubt.in_file(path)).collect();
        Ok(reading)
    }

    /// Reads a file that is already in memory.
    ///
    /// # Errors
    ///
    /// As [`Self::read`].
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Reading, ReadError> {
        check_size(bytes.len() as u64)?;
        let content = if bytes.starts_with(npy::MAGIC) {
            npy::parse(bytes)?
        } else {
            let text = encoding::decode(bytes)?;
            if json::is_object(&text) {
                json::parse(&text)?
            } else {
                match text::parse(&text, self) {
                    Ok(content) => content,
                    Err(error) => {
                        text::check_one_array(&text)?;
                        return hex::read(&text, self).unwrap_or(Err(error));
                    }
                }
            }
        };
        meaning::read(&content, self)
    }
}

fn load(path: &Path) -> Result<Vec<u8>, ReadError> {
    let unreadable = |error: io::Error| {
        ReadError::new(format!("cannot read the file: {error}"), "check the path")
    };
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size)?;
    // A pipe has no size, so the read is bounded too.
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|_| {
        ReadError::new(
            "there is too little memory to read the file",
            "check that it is a code file",
        )
    })?;
    file.take(ReadOptions::MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

fn check_size(size: u64) -> Result<(), ReadError> {
    if size <= ReadOptions::MAX_BYTES as u64 {
        return Ok(());
    }
    Err(ReadError::new(
        format!("the file is larger than the limit of {} MiB", ReadOptions::MAX_BYTES >> 20),
        "check that it is a code file",
    ))
}

/// A code, and how its file was read. `Display` says the latter in one line.
#[derive(Clone, Debug)]
pub struct Reading {
    code: Code,
    syntax: Syntax,
    format: Format,
    /// Whether the reader chose the format, which neither the caller nor the file named.
    inferred: bool,
    bit_reversed: bool,
    /// The number of values in the file.
    count: usize,
    stated: Properties,
    warnings: Vec<ReadError>,
}

impl Reading {
    /// The code.
    #[must_use]
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The code, by value.
    #[must_use]
    pub fn into_code(self) -> Code {
        self.code
    }

    /// What the file's values were taken to mean.
    #[must_use]
    pub fn format(&self) -> Format {
        self.format
    }

    /// Whether the file's positions were bit-reversed to give the code.
    #[must_use]
    pub fn is_bit_reversed(&self) -> bool {
        self.bit_reversed
    }

    /// Reasons to doubt that this is the code that was meant, each with its remedy.
    #[must_use]
    pub fn warnings(&self) -> &[ReadError] {
        &self.warnings
    }

    /// The error, if the caller's properties contradict the file's.
    #[doc(hidden)]
    #[must_use]
    pub fn conflict(&self, given: &Properties) -> Option<ReadError> {
        fields::conflict(&self.stated, given)
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { syntax, format, count, .. } = self;
        let inferred = if self.inferred { ", inferred" } else { "" };
        write!(f, "{syntax}: {} ({format}{inferred})", format.description())?;
        if format.is_order() && *count > self.code.n() {
            write!(f, ", cut down from N = {count}")?;
        }
        if self.bit_reversed {
            f.write_str(", bit-reversed")?;
        }
        Ok(())
    }
}
