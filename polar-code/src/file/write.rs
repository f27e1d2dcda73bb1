//! Writing this project's own files.

use alloc::string::String;
use std::io::{self, BufWriter, Write};

use super::{Format, fields, header::SIGNATURE};
use crate::{Code, Properties};

/// Writes a code file that reads back with no options, whatever its frozen set, and that
/// `numpy.loadtxt` loads.
///
/// The file stores all of the code. It has the lowest version that can, so that older releases
/// read every code that they can use.
///
/// ```
/// # use polar_code::{Code, WriteOptions};
/// let code = Code::from_frozen(8, [0, 1, 4])?;
/// let mut file = Vec::new();
/// WriteOptions::new().note("the paper's example").write(&code, &mut file)?;
/// assert!(file.ends_with(b"\n1 1 0 0 1 0 0 0\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct WriteOptions {
    indices: bool,
    note: String,
}

impl WriteOptions {
    /// Options for a mask of N values, 1 = frozen, with no note.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to write the frozen indices, rising from 0, in place of the mask.
    pub fn indices(self, indices: bool) -> Self {
        Self { indices, ..self }
    }

    /// Free text for the header, such as the command that reproduces the code.
    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// Writes `code` through a buffer, and flushes `output`.
    ///
    /// # Errors
    ///
    /// If `output` fails.
    pub fn write(&self, code: &Code, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        let format = if self.indices { Format::FrozenIndices } else { Format::FrozenMask };
        let properties = Properties::of(code);
        writeln!(output, "# {SIGNATURE} {}", fields::version(&properties))?;
        writeln!(output, "# N = {}", code.n())?;
        writeln!(output, "# K = {}", code.k())?;
        writeln!(output, "# format = {format} ({})", format.description())?;
        for (name, value) in fields::stated(&properties) {
            writeln!(output, "# {name} = {value}")?;
        }
        for line in self.note.split(['\n', '\r']).filter(|line| !line.is_empty()) {
            writeln!(output, "# note: {}", line.replace(char::is_control, " "))?;
        }

        // One line, because `loadtxt` refuses a short last row and makes a matrix of full ones.
        let mut gap = "";
        if self.indices {
            for index in code.frozen() {
                write!(output, "{gap}{index}")?;
                gap = " ";
            }
        } else {
            for index in 0..code.n() {
                output.write_all(gap.as_bytes())?;
                output.write_all(if code.is_frozen(index) { b"1" } else { b"0" })?;
                gap = " ";
            }
        }
        writeln!(output)?;
        output.flush()
    }
}
