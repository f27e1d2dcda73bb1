//! The code that a file's values give in one format.

use alloc::{format, vec, vec::Vec};

use super::{
    Culprit, Format, ReadError, ReadOptions, Spelling, content::Content, error::invalid_size,
};
use crate::Code;

/// N or K, and who said so.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub value: usize,
    /// What to point at when the values disagree with it.
    pub source: Culprit,
}

/// A file's values, with the sizes that the file or the caller gave.
pub(super) struct Values<'a> {
    pub content: &'a Content,
    pub n: Option<Size>,
    pub k: Option<Size>,
    /// The number of bits that will be sent, if the caller said.
    sent: Option<usize>,
    least: usize,
    greatest: usize,
    /// The position of the first value that repeats an earlier one.
    first_repeat: Option<usize>,
}

/// Why a format gives no code.
pub(super) enum Failure {
    /// It would, given N or K.
    NeedsSize(ReadError),
    Invalid(ReadError),
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Invalid(error)
    }
}

impl<'a> Values<'a> {
    pub fn new(content: &'a Content, options: &ReadOptions) -> Result<Self, ReadError> {
        let list = &content.values;
        let least = list.iter().min().map_or(0, |&value| value as usize);
        let greatest = list.iter().max().map_or(0, |&value| value as usize);
        let mut seen = vec![false; greatest.min(Code::MAX_N) + 1];
        let first_repeat = list.iter().position(|&value| {
            seen.get_mut(value as usize).is_some_and(|seen| core::mem::replace(seen, true))
        });
        let sent = options.length;
        let mut values = Self { content, n: None, k: None, sent, least, greatest, first_repeat };

        // The length that an order states is that of its mother code.
        let is_order = values.is_complete() && content.formats.iter().any(|f| f.is_order());
        let stated_n = content.n.filter(|&n| !(is_order && n == list.len()));
        if let Some(n) = options.n {
            Code::check_length(n).map_err(|error| invalid_size(&error, Culprit::N))?;
        }
        values.n = agree(stated_n, options.n, Culprit::N)?;
        values.k = agree(content.k, options.k, Culprit::K)?;
        if let Some(n) = values.n {
            Code::check_length(n.value).map_err(|error| invalid_size(&error, n.source))?;
        }
        if let Some(k) = values.k {
            let n = values.n.map_or(Code::MAX_N, |n| n.value);
            Code::check_dimension(n, k.value).map_err(|error| invalid_size(&error, k.source))?;
        }
        Ok(values)
    }

    pub fn list(&self) -> &'a [u32] {
        &self.content.values
    }

    /// Whether the values are every position of some length, from 0 or from 1.
    pub fn is_complete(&self) -> bool {
        let count = self.list().len();
        Code::check_length(count).is_ok()
            && self.first_repeat.is_none()
            && self.least <= 1
            && self.greatest - self.least == count - 1
    }

    /// The values of a complete list, counted from 0.
    pub fn positions(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.list().iter().map(|&value| value as usize - self.least)
    }

    /// The code in `format`. Its dimension may differ from `self.k`.
    pub fn code(&self, format: Format, bit_reversed: bool) -> Result<Code, Failure> {
        let mut frozen = if format.is_mask() {
            self.mask(format)?
        } else if format.is_order() {
            // An order is reversed at its own length, before it is cut down.
            return self.order(format, bit_reversed);
        } else {
            self.indices(format)?
        };
        if bit_reversed {
            let n = frozen.len();
            frozen = (0..n).map(|index| frozen[reverse(index, n)]).collect();
        }
        // The length is valid by now, so only the dimension can be wrong.
        Code::from_frozen_mask(&frozen).map_err(|_| {
            let cause = format!("read as {}, the file freezes every bit", format.description());
            ReadError::new(cause, "leave at least one information bit").into()
        })
    }

    fn mask(&self, format: Format) -> Result<Vec<bool>, ReadError> {
        let (list, count) = (self.list(), self.list().len());
        if let Some(position) = list.iter().position(|&value| value > 1) {
            let cause = format!("a mask holds only 0 and 1, and this has {}", list[position]);
            return Err(ReadError::new(cause, "correct it").at(self.content.line(position)));
        }
        let is_length = Code::check_length(count).is_ok();
        match self.n {
            Some(n) if n.value != count => {
                let cause = format!("the mask has {count} values, but N = {}", n.value);
                Err(if is_length && n.source == Culprit::N {
                    ReadError::with_options(cause, |s| {
                        format!("use {}, or another file", s.n(count))
                    })
                    .blaming(Culprit::N)
                } else {
                    ReadError::new(cause, "give one value for each position")
                })
            }
            _ if !is_length => Err(ReadError::new(
                format!("the mask has {count} values, which is no power of two from 2 to 2^24"),
                "give one value for each position",
            )),
            _ => Ok(list.iter().map(|&value| (value == 1) == format.marks_frozen()).collect()),
        }
    }

    fn indices(&self, format: Format) -> Result<Vec<bool>, Failure> {
        let first = usize::from(format.counts_from_1());
        self.check_indices(first, self.n.map(|n| n.value))?;
        let n = self.n.map(|n| n.value).or_else(|| self.implied_length(format));
        let n = n.ok_or_else(|| Failure::NeedsSize(self.unknown_length(format)))?;
        let mut frozen = vec![!format.marks_frozen(); n];
        for &index in self.list() {
            frozen[index as usize - first] = format.marks_frozen();
        }
        Ok(frozen)
    }

    /// Frozen indices give N only with K. Information indices end at the last position.
    fn implied_length(&self, format: Format) -> Option<usize> {
        let end = self.greatest + 1 - usize::from(format.counts_from_1());
        let n = if format.marks_frozen() { self.list().len() + self.k?.value } else { end };
        (n >= end && Code::check_length(n).is_ok()).then_some(n)
    }

    fn unknown_length(&self, format: Format) -> ReadError {
        let list = format!("read as {}, the file", format.description());
        match self.k.filter(|_| format.marks_frozen()) {
            Some(Size { value: k, source }) => {
                let count = self.list().len();
                let cause =
                    format!("{list} freezes {count} bits, which fits no length with K = {k}");
                let remedy =
                    |s: Spelling| format!("correct K, or give the length with {}", s.n("N"));
                ReadError::with_options(cause, remedy).blaming(source)
            }
            None => ReadError::with_options(format!("{list} does not say N"), |s| {
                format!("give the length with {}", s.n("N"))
            }),
        }
    }

    fn check_indices(&self, first: usize, n: Option<usize>) -> Result<(), ReadError> {
        let list = self.list();
        let end = n.unwrap_or(Code::MAX_N) - 1 + first;
        if let Some(at) = list.iter().position(|&index| !(first..=end).contains(&(index as usize)))
        {
            let length = n.map(|n| format!("for N = {n} ")).unwrap_or_default();
            let remedy = format!("{length}use indices from {first} to {end}");
            let cause = format!("index {} is out of range", list[at]);
            return Err(ReadError::new(cause, &remedy).at(self.content.line(at)));
        }
        self.first_repeat.map_or(Ok(()), |at| {
            let cause = format!("index {} is repeated", list[at]);
            Err(ReadError::new(cause, "list each position once").at(self.content.line(at)))
        })
    }

    fn order(&self, format: Format, bit_reversed: bool) -> Result<Code, Failure> {
        let length = self.list().len();
        if Code::check_length(length).is_err() {
            let cause = format!("the order has {length} indices, which is no code length");
            return Err(ReadError::new(cause, "list every position once").into());
        }
        self.check_indices(self.least.min(1), Some(length))?;
        if let Some(n) = self.n.filter(|n| n.value > length) {
            let cause = format!("the order has only {length} positions, but N = {}", n.value);
            let remedy = |s: Spelling| format!("use {} or less, or a longer order", s.n(length));
            return Err(ReadError::with_options(cause, remedy).blaming(n.source).into());
        }
        let n = self.n.map_or(length, |n| n.value);
        let Some(k) = self.k else {
            return Err(Failure::NeedsSize(ReadError::with_options(
                format!(
                    "the file is a reliability order of {length} positions, and does not say K"
                ),
                |s| format!("give the number of information bits with {}", s.k("K")),
            )));
        };
        // A length out of range is refused when it is applied.
        let sent = self.sent.filter(|sent| (k.value..n).contains(sent)).unwrap_or(n);
        let positions = self
            .positions()
            .map(|index| if bit_reversed { reverse(index, length) } else { index })
            .filter(|&index| index < sent);
        Code::check_dimension(n, k.value)
            .and_then(|()| match format {
                Format::LeastReliableFirst => {
                    Code::from_frozen(n, positions.take(sent - k.value).chain(sent..n))
                }
                _ => Code::from_frozen(n, positions.skip(k.value).chain(sent..n)),
            })
            .map_err(|error| invalid_size(&error, k.source).into())
    }
}

/// N or K, if the file and the caller do not differ on it.
fn agree(
    stated: Option<usize>,
    given: Option<usize>,
    option: Culprit,
) -> Result<Option<Size>, ReadError> {
    match (stated, given) {
        (Some(stated), Some(given)) if stated != given => Err(ReadError::with_options(
            format!("the file states {option:?} = {stated}, not {given}"),
            |s| {
                let setting = if option == Culprit::N { s.n(stated) } else { s.k(stated) };
                format!("use {setting}, or another file")
            },
        )
        .blaming(option)),
        (Some(value), _) => Ok(Some(Size { value, source: Culprit::File })),
        (None, given) => Ok(given.map(|value| Size { value, source: option })),
    }
}

pub(super) fn reverse(index: usize, n: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - n.ilog2())
}
