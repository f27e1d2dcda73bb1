//! What a file holds, once its syntax is out of the way.

use alloc::{format, vec::Vec};
use core::fmt;

use super::{Format, ReadError, quote::quoted};
use crate::{Code, Properties};

/// The longest file has a few sizes, then two columns of the greatest length.
const MAX_VALUES: usize = 2 * Code::MAX_N + 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    /// This project's own file, whose header is believed.
    Own,
    Text,
    /// Two columns, one of which numbers the rows.
    Table,
    Aff3ct,
    Json,
    Npy,
    /// A mask packed into words, and the end of a word that comes first.
    Hex {
        lowest_first: bool,
    },
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Own => "polar-code file",
            Self::Text => "text",
            Self::Table => "table with numbered rows",
            Self::Aff3ct => "AFF3CT .pc file",
            Self::Json => "JSON",
            Self::Npy => "NumPy array",
            Self::Hex { lowest_first: true } => "hexadecimal, lowest bit first",
            Self::Hex { lowest_first: false } => "hexadecimal, top bit first",
        })
    }
}

pub(super) struct Content {
    pub syntax: Syntax,
    /// The values, with `u32::MAX` for any that is not whole.
    pub values: Vec<u32>,
    /// The values as they are, if one is not whole. Otherwise this is empty.
    pub reals: Vec<f64>,
    /// The refusal of the first value that is not whole, for the formats that take no such value.
    pub fraction: Option<ReadError>,
    /// Where the values stand. Empty for a binary file.
    pub rows: Vec<Rows>,
    /// The length that the file states.
    pub n: Option<usize>,
    /// The dimension that the file states.
    pub k: Option<usize>,
    /// The formats that the file's header, keys or types allow.
    pub formats: &'static [Format],
    /// What the header states beside the frozen set.
    pub properties: Properties,
    /// Doubts that do not stop the reading.
    pub warnings: Vec<ReadError>,
}

/// Consecutive lines with equally many values, so that 2^24 lines take no room.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub first_line: u32,
    pub count: u32,
    pub width: u32,
}

impl Content {
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            values: Vec::new(),
            reals: Vec::new(),
            fraction: None,
            rows: Vec::new(),
            n: None,
            k: None,
            formats: Format::WHOLE,
            properties: Properties::default(),
            warnings: Vec::new(),
        }
    }

    /// Whether the file leaves open what its values are.
    pub fn may_be_anything(&self) -> bool {
        self.formats == Format::WHOLE
    }

    /// Appends a finite number. `refusal` is its error where only whole numbers will do.
    pub fn push(
        &mut self,
        number: f64,
        refusal: impl FnOnce() -> ReadError,
    ) -> Result<(), ReadError> {
        if self.values.len() == MAX_VALUES {
            return Err(too_many_values());
        }
        let value = whole(number);
        if value.is_none() && self.fraction.is_none() {
            (self.reals, self.fraction) = (self.numbers(), Some(refusal()));
        }
        if self.fraction.is_some() {
            self.reals.push(number);
        }
        self.values.push(value.unwrap_or(u32::MAX));
        Ok(())
    }

    /// Appends the number that `token`, on `line`, spells.
    pub fn push_token(&mut self, token: &str, line: usize) -> Result<(), ReadError> {
        let number = number(token).ok_or_else(|| not_a_number(token).at(line))?;
        self.push(number, || not_a_value(&quoted(token)).at(line)).map_err(|error| error.at(line))
    }

    /// The values as they are.
    pub fn numbers(&self) -> Vec<f64> {
        match self.fraction {
            Some(_) => self.reals.clone(),
            None => self.values.iter().map(|&value| value.into()).collect(),
        }
    }

    /// Notes that the last `width` values stood on `line`.
    pub fn end_row(&mut self, line: usize, width: usize) {
        let (line, width) = (line as u32, width as u32);
        match self.rows.last_mut() {
            _ if width == 0 => {}
            Some(rows) if rows.width == width && rows.first_line + rows.count == line => {
                rows.count += 1;
            }
            _ => self.rows.push(Rows { first_line: line, count: 1, width }),
        }
    }

    /// Keeps the first (0) or the second (1) of each two values. Every row has whole pairs.
    pub fn keep_column(&mut self, column: usize) {
        self.values = self.values.iter().skip(column).step_by(2).copied().collect();
        self.reals = self.reals.iter().skip(column).step_by(2).copied().collect();
        for rows in &mut self.rows {
            rows.width /= 2;
        }
    }

    /// The line of `values[position]`.
    pub fn line(&self, mut position: usize) -> Option<usize> {
        for rows in &self.rows {
            let row = position / rows.width as usize;
            if row < rows.count as usize {
                return Some(rows.first_line as usize + row);
            }
            position -= (rows.count * rows.width) as usize;
        }
        None
    }
}

pub(super) fn too_many_values() -> ReadError {
    ReadError::new(
        format!("the file has more values than the longest code, N = {}", Code::MAX_N),
        "check that it is a code file",
    )
}

pub(super) fn boolean(token: &str) -> Option<bool> {
    let is = |word, numpy| token.eq_ignore_ascii_case(word) || token == numpy;
    if is("true", "np.True_") { Some(true) } else { is("false", "np.False_").then_some(false) }
}

/// The token as any finite number, with `true` as 1 and `false` as 0.
pub(super) fn number(token: &str) -> Option<f64> {
    if let Ok(value) = token.parse::<u32>() {
        return Some(value.into());
    }
    let float = token.parse().ok().filter(|value: &f64| value.is_finite());
    float.or_else(|| boolean(token).map(f64::from))
}

/// The token as an index or a value of a mask.
pub(super) fn value(token: &str) -> Result<u32, ReadError> {
    let number = number(token).ok_or_else(|| not_a_number(token))?;
    whole(number).ok_or_else(|| not_a_value(&quoted(token)))
}

fn not_a_number(token: &str) -> ReadError {
    let remedy = match token {
        "..." | "…" => "the list was shortened for printing, so save all of it",
        _ if token.parse().is_ok_and(f64::is_infinite) => "write a large finite value in its place",
        _ => "correct it, or put `#` before a comment",
    };
    ReadError::new(format!("{} is not a number", quoted(token)), remedy)
}

#[expect(clippy::cast_sign_loss, clippy::float_cmp, reason = "the round trip is the test")]
pub(super) fn whole(number: f64) -> Option<u32> {
    let value = number as u32;
    (f64::from(value) == number).then_some(value)
}

pub(super) fn not_a_value(what: &str) -> ReadError {
    ReadError::new(
        format!("{what} is not a whole number from 0 to {}", Code::MAX_N),
        "a code file holds a 0/1 mask, indices, or one reliability value for each position",
    )
}
