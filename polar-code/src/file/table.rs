//! Text whose numbers come in pairs, of which one is the value.

use alloc::{format, vec::Vec};

use super::{
    ReadError,
    content::{Content, Syntax},
    tokens::{Line, is_separator},
};

/// Drops the row numbers of a table from what `lines` gave, and mends what decimal commas split.
pub(super) fn keep_values<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    content: &mut Content,
) -> Result<(), ReadError> {
    if has_decimal_commas(lines.clone(), content) {
        content.keep_column(0);
    } else if let Some(column) = numbering_column(content) {
        content.syntax = Syntax::Table;
        content.keep_column(1 - column);
    } else if let Some(order) = folded_order(content) {
        *content =
            Content { values: order, n: content.n, k: content.k, ..Content::new(Syntax::Table) };
    } else if has_comma_fractions(lines.clone(), content) {
        *content = Content { n: content.n, k: content.k, ..Content::new(content.syntax) };
        for line in lines {
            let before = content.values.len();
            for field in fields(line) {
                content.push_token(&field.replace(',', "."), line.number)?;
            }
            content.end_row(line.number, content.values.len() - before);
        }
        if let Some(column) = numbering_column(content) {
            content.keep_column(1 - column);
        }
    } else {
        check_no_broken_table(content)?;
    }
    Ok(())
}

/// The values on a line, if a comma within one does not separate.
fn fields(line: Line<'_>) -> impl Iterator<Item = &str> {
    let fields = line.data.split(|c| c != ',' && is_separator(c));
    fields.map(|field| field.trim_matches(',')).filter(|field| !field.is_empty())
}

/// Whether the values are written like `0,94`, and split in two would be no mask and no list.
fn has_comma_fractions<'a>(lines: impl Iterator<Item = Line<'a>>, content: &Content) -> bool {
    let mut longest_fraction = 0;
    for field in lines.flat_map(fields) {
        match field.split_once(',') {
            Some((_, fraction)) if fraction.contains(',') || field.contains('.') => return false,
            Some((_, fraction)) => longest_fraction = longest_fraction.max(fraction.len()),
            None => {}
        }
    }
    let has_repeat = || {
        let mut sorted = content.values.clone();
        sorted.sort_unstable();
        sorted.windows(2).any(|pair| pair[0] == pair[1])
    };
    // A table of whole numbers with a cell missing is no such file.
    longest_fraction > 1
        && content.values.iter().any(|&value| value > 1)
        && !starts_with_row_numbers(content)
        && (content.fraction.is_some() || has_repeat())
}

fn starts_with_row_numbers(content: &Content) -> bool {
    content.rows[0].width == 2
        && matches!(content.values[..], [a @ (0 | 1), _, b, _, c, ..] if (b, c) == (a + 1, a + 2))
}

/// The order in a table of ranks and positions that is folded into several pairs of columns, as
/// in 3GPP TS 38.212. The ranks run down each pair.
fn folded_order(content: &Content) -> Option<Vec<u32>> {
    let (width, values) = (content.rows.first()?.width as usize, &content.values);
    let height = values.len() / width;
    let is_grid = content.rows.iter().all(|rows| rows.width as usize == width);
    if !is_grid || width < 4 || width % 2 == 1 || height < 2 {
        return None;
    }
    let column = |side: usize| {
        (0..values.len() / 2)
            .map(move |rank| values[rank % height * width + rank / height * 2 + side])
    };
    let counts = |list: &mut dyn Iterator<Item = u32>| {
        list.next().is_some_and(|first| first <= 1 && list.zip(first + 1..).all(|(a, b)| a == b))
    };
    let ranks = (0..2).find(|&side| counts(&mut column(side)))?;
    let order: Vec<_> = column(1 - ranks).collect();
    let mut sorted = order.clone();
    sorted.sort_unstable();
    counts(&mut sorted.into_iter()).then_some(order)
}

/// Whether every value is written like `1,0` or `7,00e+00`, which the tokens split in two.
fn has_decimal_commas<'a>(lines: impl Iterator<Item = Line<'a>>, content: &Content) -> bool {
    let mut fields = lines.flat_map(fields);
    let is_decimal = |field: &str| {
        field.split_once(',').is_some_and(|(units, fraction)| {
            let zeros = fraction.strip_suffix("e+00").or(fraction.strip_suffix("E+00"));
            units.parse::<u32>().is_ok() && zeros.unwrap_or(fraction).bytes().all(|b| b == b'0')
        })
    };
    content.values.len() > 4
        && content.rows.iter().all(|rows| rows.width % 2 == 0)
        && fields.all(is_decimal)
}

/// In a table of two columns, the one that counts the rows from 0 or 1.
fn numbering_column(content: &Content) -> Option<usize> {
    let (rows, _) = content.values.as_chunks::<2>();
    if rows.len() < 3 || content.rows.iter().any(|rows| rows.width != 2) {
        return None;
    }
    (0..2).find(|&column| {
        let start = rows[0][column];
        start <= 1 && rows.iter().zip(start..).all(|(row, number)| row[column] == number)
    })
}

/// Refuses two columns with a cell missing or split, whose row numbers would pass for values.
fn check_no_broken_table(content: &Content) -> Result<(), ReadError> {
    let pairs: u32 =
        content.rows.iter().filter(|rows| rows.width == 2).map(|rows| rows.count).sum();
    let lines: u32 = content.rows.iter().map(|rows| rows.count).sum();
    // The last line of a wrapped list is short, and no fault.
    let faulty = content.rows.split_last().and_then(|(last, others)| {
        others
            .iter()
            .find(|rows| rows.width != 2)
            .or((last.count * last.width > 1 && last.width != 2).then_some(last))
    });
    match faulty {
        Some(rows) if pairs >= 6 && 4 * pairs >= 3 * lines => {
            let cause = format!("the table has 2 columns, and this line has {}", rows.width);
            let remedy = "fill each cell with one number, with no thousands separator";
            Err(ReadError::new(cause, remedy).at(rows.first_line as usize))
        }
        _ => Ok(()),
    }
}
