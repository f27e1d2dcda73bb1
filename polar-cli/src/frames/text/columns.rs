//! Which of a table's columns hold values, as against an index or labels.

use super::fields::{fields_within, without_comment};
use super::numbering::{places, split};
use std::ops::Range;

pub enum Columns {
    All,
    /// All but the first, which numbers the rows.
    AfterIndex,
    /// Those that the header picks from its `total`.
    Named {
        delimiter: char,
        range: Range<usize>,
        total: usize,
    },
}

impl Columns {
    /// The columns that `header` names as values, if it has others and `row` has as many: a run of
    /// `width` numbered names, or else, if it `may_be_indexed`, all after a first one with no name.
    pub fn named(header: &str, row: &str, width: usize, may_be_indexed: bool) -> Option<Self> {
        let (header, row) = (without_comment(header), without_comment(row));
        let delimiter = ['\t', ';', '|', ',', ' '].into_iter().find(|&c| header.contains(c))?;
        let names: Vec<_> = cells(header, delimiter).map(|cell| bare(&header[cell])).collect();
        let total = Some(names.len()).filter(|&total| total > 1)?;
        // A title that stands in the second column leaves the others without names.
        let is_indexed = may_be_indexed
            && names[0].is_empty()
            && (names[1..].iter().all(|name| !name.is_empty()) || names[1].parse::<u32>().is_ok())
            && cells(row, delimiter).next().is_some_and(|cell| !bare(&row[cell]).is_empty());
        let range = numbered_run(&names, width).or(is_indexed.then_some(1..total))?;
        let fits = (1..total).contains(&range.len()) && cells(row, delimiter).count() == total;
        fits.then_some(Self::Named { delimiter, range, total })
    }

    /// The fields of the chosen columns.
    pub fn fields<'a>(&self, line: &'a str) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let line = without_comment(line);
        let part = match self {
            Self::Named { delimiter, range, .. } => {
                let mut chosen = cells(line, *delimiter).take(range.end).skip(range.start);
                let first = chosen.next().unwrap_or_default();
                &line[first.start..chosen.last().map_or(first.end, |last| last.end)]
            }
            _ => line,
        };
        fields_within(line, part).skip(usize::from(matches!(self, Self::AfterIndex)))
    }

    /// The numbers of columns in a line and in the header, if they differ.
    pub fn mismatch(&self, line: &str) -> Option<(usize, usize)> {
        let &Self::Named { delimiter, total, .. } = self else { return None };
        let count = cells(without_comment(line), delimiter).count();
        (count != total).then_some((count, total))
    }
}

/// Where the cells of a line are, the empty ones included. A delimiter within quotes is text.
fn cells(line: &str, delimiter: char) -> impl Iterator<Item = Range<usize>> {
    let (mut is_quoted, mut start) = (false, 0);
    let ends = line.char_indices().filter_map(move |(index, c)| {
        is_quoted ^= c == '"';
        (c == delimiter && !is_quoted).then_some(index)
    });
    ends.chain([line.len()]).map(move |end| std::mem::replace(&mut start, end + 1)..end)
}

fn bare(cell: &str) -> &str {
    cell.trim().trim_matches('"')
}

/// The one run of `width` names such as `llr0, llr1, …` or `1, 2, …`, rising or in any order.
fn numbered_run(names: &[&str], width: usize) -> Option<Range<usize>> {
    let only_run = |joins: fn(usize, usize) -> bool| {
        let follows = |before: &&str, name: &&str| {
            split(before).zip(split(name)).is_some_and(|(a, b)| a.0 == b.0 && joins(a.1, b.1))
        };
        let mut start = 0;
        let runs = names.chunk_by(follows).map(|run| {
            start += run.len();
            start - run.len()..start
        });
        let mut fitting = runs
            .filter(|run| run.len() == width && width > 1 && places(&names[run.clone()]).is_some());
        fitting.next().filter(|_| fitting.next().is_none())
    };
    only_run(|before, number| number.checked_sub(before) == Some(1))
        .or_else(|| only_run(|_, _| true))
}
