//! The order in which meanings are tried: positions, then positions under a header, then scores.

use alloc::format;

use super::{
    Culprit, ReadError, ReadOptions, Reading,
    content::{Content, Syntax},
    infer,
    partial_order::{Violations, far_fewer},
    scores,
};

pub(super) fn read(content: &Content, options: &ReadOptions) -> Result<Reading, ReadError> {
    match options.format {
        Some(format) if format.is_scores() && content.may_be_anything() => {
            return scores::read(content, options, format);
        }
        Some(format) if format.is_scores() => {
            let cause = "the file holds a mask or positions, not one reliability value a position";
            let error =
                ReadError::with_options(cause, |s| format!("leave out {}", s.format(format)));
            return Err(error.blaming(Culprit::Format));
        }
        _ => {}
    }
    let below_header = || {
        let rest = without_column_numbers(content)?;
        positions(&rest, options).or_else(|error| or_scores(&rest, options, error)).ok()
    };
    match positions(content, options) {
        Ok(reading) => {
            // Where K is known, the count shows a header.
            let violations = Violations::of(&reading.code).total();
            if reading.inferred
                && options.k.or(content.k).is_none()
                && violations > 0
                && let Some(other) = below_header()
                && far_fewer(Violations::of(&other.code).total(), violations)
            {
                return Err(header_or_index(&reading, &other).at(content.line(0)));
            }
            Ok(reading)
        }
        Err(error) if below_header().is_some() => Err(error
            .or(|_| "remove the first row if it only numbers the columns, as pandas does".into())),
        Err(error) => or_scores(content, options, error),
    }
}

fn positions(content: &Content, options: &ReadOptions) -> Result<Reading, ReadError> {
    match &content.fraction {
        Some(error) => Err(error.clone()),
        None => infer::interpret(content, options),
    }
}

fn or_scores(
    content: &Content,
    options: &ReadOptions,
    error: ReadError,
) -> Result<Reading, ReadError> {
    if options.format.is_none() && content.may_be_anything() {
        scores::infer(content, options, error)
    } else {
        Err(error)
    }
}

/// The values after a first row of 0, 1, 2 and so on, which is the header of unnamed columns.
fn without_column_numbers(content: &Content) -> Option<Content> {
    let width = content.rows.first()?.width;
    let (header, rest) = content.values.split_at_checked(width as usize)?;
    let is_header = content.syntax == Syntax::Text
        && content.rows.iter().all(|rows| rows.width == width)
        && !rest.is_empty()
        && header.iter().copied().eq(0..width);
    is_header.then(|| Content {
        values: rest.into(),
        reals: content.reals.get(header.len()..).unwrap_or_default().into(),
        fraction: content.fraction.clone(),
        n: content.n,
        k: content.k,
        formats: content.formats,
        ..Content::new(content.syntax)
    })
}

fn header_or_index(reading: &Reading, other: &Reading) -> ReadError {
    let cause = format!(
        "the first row seems to be the header that pandas writes: with it the set breaks the \
         reliability partial order, and without it the file is {} (K = {})",
        other.format.description(),
        other.code.k(),
    );
    ReadError::with_options(cause, |s| {
        format!("remove the row, or say that it holds values with {}", s.format(reading.format))
    })
}
