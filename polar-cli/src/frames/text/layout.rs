//! How a text lays out its frames, as its first lines show.
//!
//! One frame a line and one value a line are settled by the first line of values. Only text that is
//! neither makes a pipe wait for more.

use super::super::sample::Kind;
use super::super::source::quoted;
use super::columns::Columns;
use super::fields::{
    fields, is_bit_string, is_hexadecimal, may_have_decimal_commas, not_a_number, number,
};
use super::heading::{Headings, counting};
use super::lines::{Line, Lines, MAX_HELD};
use super::numbering;
use anyhow::{Result, bail, ensure};

/// So many values hardly rise by chance.
const INDEX_ROWS: usize = 16;

pub struct Layout {
    pub headings: Headings,
    pub columns: Columns,
    /// The values on each line.
    pub per_line: usize,
    /// Each column's place in the frame, if their names number them out of order.
    pub places: Option<Vec<usize>>,
    /// Whether each column is a frame.
    pub is_transposed: bool,
    /// The number of the first line of values, if that is a lone `0`.
    lone_zero: Option<u64>,
    width: usize,
    kind: Kind,
}

impl Layout {
    /// Takes the headings off `lines`, and leaves the values.
    pub fn find(lines: &mut Lines, width: usize, kind: Kind) -> Result<Self> {
        let mut this = Self {
            headings: Headings::take(lines, width, kind)?,
            columns: Columns::All,
            per_line: width,
            places: None,
            is_transposed: false,
            lone_zero: None,
            width,
            kind,
        };
        let Some(first) = lines.peek(0)?.cloned() else {
            let Some(last) = this.headings.lines.last() else { return Ok(this) };
            if let Some(word) = fields(&last.text).next().filter(|word| is_hexadecimal(word, kind))
            {
                bail!("line {}: {}", last.number, not_a_number(word, kind));
            }
            bail!("line {}: found words, but no frame of numbers", last.number);
        };
        this.per_line = this.count(&first.text);
        // A title above a whole frame may look like a header by chance, but hardly above a row 0.
        let is_row_0 = kind == Kind::Llr && width > 2 && first.text.starts_with("0,");
        let may_be_indexed = this.headings.is_numbered || is_row_0 || !this.is_plain();
        // A row of units may follow the names.
        let named = this.headings.lines.iter().rev().enumerate().find_map(|(above, header)| {
            Columns::named(&header.text, &first.text, width, may_be_indexed && above == 0)
        });
        if let Some(columns) = named {
            this.columns = columns;
        } else if !this.is_plain() {
            this.check_commas(lines, &first)?;
            if this.has_index(lines)? {
                this.columns = Columns::AfterIndex;
            }
        }
        this.per_line = this.count(&first.text);
        if !this.is_plain() {
            this.find_table(lines, &first)?;
        } else if this.per_line < width {
            this.lone_zero = fields(&first.text).eq(["0"]).then_some(first.number);
            this.check_start(lines)?;
        } else if kind == Kind::Llr && width > 1 && lines.is_file() && this.has_index(lines)? {
            this.headings.doubt = Some(
                "the first column rises as an index does, and is read as LLRs; \
                 if it is one, save without it"
                    .into(),
            );
        }
        if this.is_transposed || this.per_line < width {
            this.check_row_order(lines)?;
        } else {
            this.order_columns();
        }
        lines.set_max_len(65_536 + (64 * width).max(2 * first.text.len()));
        Ok(this)
    }

    fn is_plain(&self) -> bool {
        self.per_line == 1 || self.per_line == self.width
    }

    /// The one field of a line that spells its bits without separators.
    pub fn bit_string<'a>(&self, line: &'a str) -> Option<&'a str> {
        let mut fields = (self.kind == Kind::Bit).then(|| self.columns.fields(line))?;
        fields.next().filter(|first| is_bit_string(first) && fields.next().is_none())
    }

    fn count(&self, line: &str) -> usize {
        self.bit_string(line).map_or_else(|| self.columns.fields(line).count(), str::len)
    }

    /// Takes the columns by the numbers in their names.
    fn order_columns(&mut self) {
        let columns =
            if let Columns::AfterIndex = self.columns { &Columns::All } else { &self.columns };
        let places = self.headings.lines.iter().rev().find_map(|header| {
            let names =
                columns.fields(&header.text).filter(|name| numbering::split(name).is_some());
            // What precedes the names of the values is that of an index.
            numbering::places(names.collect::<Vec<_>>().rchunks_exact(self.per_line).next()?)
        });
        self.places = places.filter(|places| !places.is_sorted());
        // Bits are often named from the top one down, and sent in that order.
        if self.places.take_if(|places| places.iter().rev().is_sorted()).is_some() {
            self.headings.doubt = Some(
                "the columns are numbered downwards, and are read from left to right; \
                 if the lowest was sent first, save them rising"
                    .into(),
            );
        }
    }

    /// Refuses a frame that runs down a column, if the labels of its rows were sorted as text.
    fn check_row_order(&self, lines: &mut Lines) -> Result<()> {
        // A column that nothing marks as labels has to show all of that order.
        let count = match self.columns {
            Columns::All if !self.is_transposed => return Ok(()),
            Columns::All => self.width,
            _ => self.width.min(3),
        };
        let mut labels = Vec::new();
        while labels.len() < count
            && let Some(line) = lines.peek(labels.len())?
        {
            labels.push(fields(&line.text).next().unwrap_or_default().to_owned());
            if labels.len() == 3 && !numbering::starts_as_text(&labels) {
                return Ok(());
            }
        }
        let labels: Vec<_> = labels.iter().map(String::as_str).collect();
        if labels.len() == 3 && count < self.width || numbering::is_sorted_as_text(&labels) {
            let first: Vec<_> = labels.into_iter().take(3).map(quoted).collect();
            bail!("the rows {} are sorted as text; sort them by their numbers", first.join(", "));
        }
        Ok(())
    }

    /// Refuses `1,5` where it could be one value as well as two.
    fn check_commas(&self, lines: &mut Lines, first: &Line) -> Result<()> {
        if self.kind != Kind::Llr || first.text.contains('\t') {
            return Ok(());
        }
        let mut has_comma = false;
        for index in 0..INDEX_ROWS {
            match lines.peek(index)? {
                Some(line) if !may_have_decimal_commas(&line.text) => return Ok(()),
                Some(line) => has_comma |= line.text.contains(','),
                None => break,
            }
        }
        ensure!(
            !has_comma,
            "line {}: its commas may be decimal marks or separators; write decimal points",
            first.number
        );
        Ok(())
    }

    /// Whether the first column counts the rows, or rises as a time does.
    fn has_index(&self, lines: &mut Lines) -> Result<bool> {
        let rises = |a: &String, b: &String| number(a).zip(number(b)).is_some_and(|(a, b)| a < b);
        let mut column = Vec::new();
        while column.len() < INDEX_ROWS && column.is_sorted_by(rises) && !lines.is_full() {
            let Some(line) = lines.peek(column.len())? else { break };
            column.push(self.columns.fields(&line.text).next().unwrap_or_default().to_owned());
        }
        let is_one_too_many = self.per_line == self.width + 1;
        let names = self.headings.lines.last().map_or(0, |line| fields(&line.text).count());
        let enough = match self.kind {
            _ if is_one_too_many && names >= self.width => 1,
            Kind::Llr if is_one_too_many => 2,
            _ => 3,
        };
        Ok(column.len() >= enough && counting(column.iter().map(String::as_str)).is_some()
            || column.len() == INDEX_ROWS && column.is_sorted_by(rises))
    }

    /// Accepts all frames on one line, or a frame in each column.
    fn find_table(&mut self, lines: &mut Lines, first: &Line) -> Result<()> {
        let (count, width) = (self.per_line, self.width);
        if count > 0 && count.is_multiple_of(width) && lines.are(1)? {
            return Ok(());
        }
        let is_ragged = lines.peek(1)?.is_some_and(|second| self.count(&second.text) != count);
        self.is_transposed = count > 0 && width > 1 && !is_ragged && lines.are(width)?;
        if self.is_transposed {
            return Ok(());
        }
        // A word among the values is the likelier cause.
        let mut values = self.columns.fields(&first.text).enumerate();
        if let Some((index, word)) = values.find(|(_, field)| number(field).is_none()) {
            bail!("line {}, value {}: {}", first.number, index + 1, not_a_number(word, self.kind));
        }
        let table = if lines.is_full() {
            format!("a frame a column is read up to {} MiB", MAX_HELD >> 20)
        } else if count == width + 1 {
            "nothing marks the first column as an index".into()
        } else {
            format!("a frame a column would take {width} lines")
        };
        let heading = self.headings.lines.last().map(|line| line.number);
        let heading = heading.map(|number| format!("; line {number} was read as a heading"));
        let (number, heading) = (first.number, heading.unwrap_or_default());
        bail!("line {number} has {count} values, but a frame has {width} (and {table}{heading})")
    }

    /// With one value a line, a misread first line shifts every frame. A file is counted first.
    fn check_start(&self, lines: &mut Lines) -> Result<()> {
        if self.lone_zero.is_none() && self.headings.lines.is_empty() {
            return Ok(());
        }
        let values = lines.count()?.map(|all| all.saturating_sub(self.headings.lines.len() as u64));
        match values.and_then(|values| self.blame_start((values % self.width as u64) as usize)) {
            Some(blame) => bail!(blame),
            None => Ok(()),
        }
    }

    /// The first line that would explain why `surplus` values are left after the last whole frame.
    pub fn blame_start(&self, surplus: usize) -> Option<String> {
        if let (1, Some(number)) = (surplus, self.lone_zero) {
            return Some(format!(
                "line {number}: 0 seems to be a header, as the values after it make whole frames; \
                 remove it, or save with header=False"
            ));
        }
        let lacking =
            (surplus > 0 && !self.headings.is_numbered).then_some(self.width - surplus)?;
        let line = self.headings.lines.iter().nth_back(lacking - 1)?;
        Some(format!(
            "line {}: {} is not a number, and as a heading it leaves the frames {lacking} short; \
             correct it, or complete the last frame",
            line.number,
            quoted(line.text.trim())
        ))
    }
}
