//! The lines above the frames: titles, names of columns, and numbers of columns.

use super::super::sample::Kind;
use super::columns::Columns;
use super::fields::{fields, number};
use super::lines::{Line, Lines};
use super::numbering::is_sorted_as_text;
use anyhow::{Result, ensure};

/// How many lines of titles and column names may precede the frames.
const MAX_WORDED: usize = 3;

#[derive(Default)]
pub struct Headings {
    pub lines: Vec<Line>,
    /// Whether the last of them is a row of numbers.
    pub is_numbered: bool,
    /// Why a header or an index may have been taken for values.
    pub doubt: Option<String>,
}

impl Headings {
    /// Takes the headings off the start of `lines`.
    pub fn take(lines: &mut Lines, width: usize, kind: Kind) -> Result<Self> {
        let mut this = Self::default();
        while this.lines.len() < MAX_WORDED
            && lines.peek(0)?.is_some_and(|line| is_worded(&line.text, width))
        {
            this.lines.extend(lines.pop());
        }
        let Some(line) = lines.peek(0)? else { return Ok(this) };
        // Under the names of the values, a first cell that is empty is no corner of a header.
        if this
            .lines
            .iter()
            .any(|names| Columns::named(&names.text, &line.text, width, false).is_some())
        {
            return Ok(this);
        }
        if counts_as_text(fields(&line.text)) {
            this.lines.extend(lines.pop());
            return Ok(Self { is_numbered: true, ..this });
        }
        let has_corner = line.text.starts_with([',', ';']) && fields(&line.text).count() == width;
        let run = counting(fields(&line.text));
        if !has_corner && run.is_none() {
            return Ok(this);
        }
        let Line { number, text } = line.clone();
        let Some((first, count)) = run else {
            // Any numbers may name the columns beside an index.
            this.is_numbered = lines.peek(1)?.is_some_and(|next| {
                !next.text.starts_with([',', ';']) && fields(&next.text).count() == width + 1
            });
            this.lines.extend(this.is_numbered.then(|| lines.pop()).flatten());
            return Ok(this);
        };
        if numbers_the_columns(lines, &text, (first, count), width, kind)? {
            this.lines.extend(lines.pop());
            this.is_numbered = true;
        } else if count == width && width > 2 {
            ensure!(
                first == 1 || !text.contains([',', ';']),
                "line {number}: 0,1,2,… may be a header or a frame; \
                 start a header with #, or write a frame as 0.0,1,2,…"
            );
            this.doubt = (width > 3).then(|| {
                format!("line {number} counts up, and is read as a frame; start a header with #")
            });
        }
        Ok(this)
    }
}

/// The first value and the length of a run 0, 1, 2, … or 1, 2, 3, … of bare integers.
pub fn counting<'a>(mut fields: impl Iterator<Item = &'a str>) -> Option<(usize, usize)> {
    let first = fields.next()?.parse().ok().filter(|&first| first <= 1)?;
    let step = |count, field: &str| (field.parse() == Ok(first + count)).then_some(count + 1);
    Some((first, fields.try_fold(1, step)?))
}

/// Whether the fields are such a run, sorted as text: 0, 1, 10, 11, …, 2, ….
fn counts_as_text<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    let integers: Option<Vec<_>> =
        fields.map(|field| field.parse::<u32>().ok().and(Some(field))).collect();
    integers.is_some_and(|run| matches!(run[..], ["0" | "1", ..]) && is_sorted_as_text(&run))
}

/// Such a heading starts with a word. Its numbers are too few for a damaged frame, or they count up.
fn is_worded(line: &str, width: usize) -> bool {
    if fields(line).next().is_none_or(|first| number(first).is_some()) {
        return false;
    }
    let numbers = fields(line).filter(|field| number(field).is_some());
    // pandas calls an index that it has read back "Unnamed: 0".
    let counts = |skipped| {
        let run = numbers.clone().skip(skipped);
        counting(run.clone()).is_some_and(|run| run.1 > 2) || counts_as_text(run)
    };
    numbers.clone().count() * 2 < width || counts(0) || counts(1)
}

/// Whether the next line, `text`, which counts up, is a header and not values.
fn numbers_the_columns(
    lines: &mut Lines,
    text: &str,
    (first, count): (usize, usize),
    width: usize,
    kind: Kind,
) -> Result<bool> {
    let has_corner = text.trim_start_matches('"').starts_with([',', ';', '\t', '|', ' ']);
    // One value a line is settled without waiting for the next.
    if count < 3 && !has_corner && (count == 1 || count == width) {
        return Ok(false);
    }
    let Some(next) = lines.peek(1)? else { return Ok(false) };
    let next_count = fields(&next.text).count();
    let is_above_index = next_count > count && (has_corner || count >= width);
    let has_fractions = fields(&next.text).any(|field| field.parse::<i64>().is_err());
    let is_as_pandas = first == 0 && count > 2 && text.contains([',', ';', '\t', '|']);
    // A short run may be a frame that someone typed, and any run may be a test message.
    let is_no_frame = match kind {
        Kind::Llr => is_as_pandas || count >= if has_fractions { 8 } else { 16 },
        Kind::Bit => first + count > 2,
        Kind::Byte => first + count > 256,
    };
    if is_above_index || is_no_frame || count == width || count == 1 {
        return Ok(is_above_index || is_no_frame);
    }
    lines.are(width + 1)
}
