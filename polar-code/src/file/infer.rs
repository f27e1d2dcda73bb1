//! Settling what a file's values mean, or asking.
//!
//! A wrong guess gives a decoder that runs and returns garbage, so a format is inferred only where
//! no other is plausible.

use alloc::{format, string::String, vec::Vec};

use super::{
    Culprit, Format, ReadError, ReadOptions, Reading, Spelling,
    candidate::{Failure, Size, Values},
    content::{Content, Syntax},
    error::invalid_size,
    lookalike::{
        check_no_leading_size, check_not_ranks, check_not_reversed, doubt_bit_order, doubt_design,
    },
};
use crate::Code;

pub(super) fn interpret(content: &Content, options: &ReadOptions) -> Result<Reading, ReadError> {
    let values = Values::new(content, options)?;
    let bit_reversed = options.bit_reversed == Some(true);
    let named = named_format(content, options)?;
    let Candidate { format, code } = match named {
        Some(format) => read_as(&values, format, bit_reversed).map_err(|error| {
            match choose(&values, options) {
                Ok(other) if content.formats.len() > 1 && other.is_sensible(options) => {
                    error.or_format(other.format)
                }
                _ => error,
            }
        })?,
        None => choose(&values, options)?,
    };
    if named.is_none() && format.is_order() {
        check_not_ranks(&values, format)?;
    } else if named.is_none() && !format.is_mask() && values.k.is_none() {
        check_no_leading_size(&values, format)?;
    }
    let is_unsettled = options.bit_reversed.is_none() && content.syntax != Syntax::Own;
    let design = options.unshortened(&code);
    if is_unsettled {
        check_not_reversed(&values, format, &design)?;
    }
    let mut warnings = content.warnings.clone();
    if is_unsettled || bit_reversed {
        warnings.extend(doubt_bit_order(&values, format, &design, bit_reversed));
    }
    if warnings.is_empty() && named.is_none() {
        warnings.extend(doubt_design(format, &design));
    }
    let code =
        content.properties.apply(code).map_err(|error| invalid_size(&error, Culprit::File))?;
    Ok(Reading {
        code,
        syntax: content.syntax,
        format,
        inferred: named.is_none(),
        bit_reversed,
        count: content.values.len(),
        stated: content.properties,
        warnings,
    })
}

struct Candidate {
    format: Format,
    code: Code,
}

impl Candidate {
    fn fits(&self, k: Option<Size>) -> bool {
        k.is_none_or(|k| k.value == self.code.k())
    }

    /// Whether the worst position is frozen and the best is not, as in any designed code.
    fn is_sensible(&self, options: &ReadOptions) -> bool {
        let (code, n) = (options.unshortened(&self.code), self.code.n());
        (code.is_frozen(0) && !code.is_frozen(n - 1)) || (self.format.is_order() && code.k() == n)
    }

    /// Whether an odd set may be believed because only it has the right K. Not if it could as well
    /// be a slip: an index of N taken as counting from 1, or the frozen bits taken as information.
    fn is_believable(&self) -> bool {
        let Self { format, code } = self;
        let is_plain = format.marks_frozen() && !code.is_frozen(code.n() - 1);
        !format.counts_from_1()
            && !format.is_order()
            && (is_plain || code.is_frozen(0) || code.k() == code.n())
    }
}

fn named_format(content: &Content, options: &ReadOptions) -> Result<Option<Format>, ReadError> {
    match (content.formats, options.format) {
        (&[stated], Some(given)) if stated != given => Err(ReadError::with_options(
            format!("the file states that it holds {}", stated.description()),
            |s| format!("leave out {}", s.format(given)),
        )
        .blaming(Culprit::Format)),
        (&[stated], _) => Ok(Some(stated)),
        (_, given) => Ok(given),
    }
}

fn read_as(values: &Values<'_>, format: Format, reversed: bool) -> Result<Candidate, ReadError> {
    let candidate = match values.code(format, reversed) {
        Ok(code) => Candidate { format, code },
        Err(Failure::Invalid(error) | Failure::NeedsSize(error)) => return Err(error),
    };
    match values.k {
        Some(k) if !candidate.fits(values.k) => Err(wrong_count(&candidate, k, None)),
        _ => Ok(candidate),
    }
}

/// The formats that the values have the look of, the likeliest first.
fn formats_to_try(values: &Values<'_>) -> Vec<Format> {
    let list = values.list();
    let bits = list.iter().filter(|&&value| value <= 1).count();
    // A mask with a slip in it is still a mask, and gets a mask's error.
    let is_mask = bits > 2 && 2 * bits > list.len();
    let is_sorted = list.is_sorted() || list.iter().rev().is_sorted();
    // From N = 8 on, no reliability order is sorted.
    let is_order = values.is_complete() && (!is_sorted || list.len() <= 4);
    let starts_worst = values.positions().find(|&at| at == 0 || at + 1 == list.len()) == Some(0);
    let looks_right = |format: &Format| match format {
        Format::FrozenMask | Format::InfoMask => is_mask || (bits == 2 && list.len() == 2),
        Format::LeastReliableFirst => is_order && starts_worst,
        Format::MostReliableFirst => is_order && !starts_worst,
        _ => !is_mask && (!is_order || is_sorted),
    };
    let allowed = values.content.formats;
    let formats: Vec<_> = allowed.iter().copied().filter(looks_right).collect();
    if formats.is_empty() { allowed.into() } else { formats }
}

/// Whether indices whose length is unknown would be sensible at some length.
fn could_be_sensible(values: &Values<'_>, format: Format) -> bool {
    let worst = u32::from(format.counts_from_1());
    format.is_order() || (format.marks_frozen() && values.list().contains(&worst))
}

fn choose(values: &Values<'_>, options: &ReadOptions) -> Result<Candidate, ReadError> {
    let bit_reversed = options.bit_reversed == Some(true);
    let formats = formats_to_try(values);
    let (mut candidates, mut unsized_formats) = (Vec::<Candidate>::new(), Vec::new());
    let (mut size_error, mut first_error) = (None, None);
    for &format in &formats {
        match values.code(format, bit_reversed) {
            // Formats that give the same code are one reading.
            Ok(code) if candidates.iter().any(|other| other.code == code) => {}
            Ok(code) => candidates.push(Candidate { format, code }),
            Err(Failure::NeedsSize(error)) if could_be_sensible(values, format) => {
                unsized_formats.push(format);
                size_error.get_or_insert(error);
            }
            Err(Failure::NeedsSize(error) | Failure::Invalid(error)) => {
                first_error.get_or_insert((format, error));
            }
        }
    }
    // `1 0` is the mask of N = 2, unless a size says that it is a list.
    if formats[0].is_mask() && candidates.iter().any(|candidate| candidate.fits(values.k)) {
        unsized_formats.clear();
    }

    let (fitting, misfits): (Vec<_>, Vec<_>) =
        candidates.into_iter().partition(|candidate| candidate.fits(values.k));
    let (mut sensible, mut odd): (Vec<_>, Vec<_>) =
        fitting.into_iter().partition(|candidate| candidate.is_sensible(options));
    if sensible.len() == 1 && unsized_formats.is_empty() {
        return Ok(sensible.remove(0));
    }
    if !sensible.is_empty() {
        return Err(ask("the file can be read in more than one way", &sensible, &unsized_formats));
    }
    if let Some(error) = size_error {
        return Err(error);
    }
    if let (Some(k), Some(misfit)) = (values.k, misfits.iter().find(|c| c.is_sensible(options))) {
        return Err(wrong_count(misfit, k, odd.first()));
    }
    if values.k.is_some() && odd.len() == 1 && odd[0].is_believable() {
        return Ok(odd.remove(0));
    }
    match (first_error, values.k.zip(misfits.first())) {
        (Some((format, error)), _) if format == formats[0] && odd.is_empty() => Err(error),
        (_, Some((k, misfit))) if odd.is_empty() => Err(wrong_count(misfit, k, None)),
        (Some((_, error)), _) if odd.iter().all(|c| c.format.counts_from_1()) => Err(error),
        _ => Err(ask("no reading of the file freezes bit 0 and leaves bit N−1 free", &odd, &[])),
    }
}

/// Names each reading and the option that chooses it.
fn ask(cause: &str, candidates: &[Candidate], unsized_formats: &[Format]) -> ReadError {
    ReadError::with_options(cause, |s| {
        let sized = candidates.iter().map(|Candidate { format, code }| {
            let (n, k) = (code.n(), code.k());
            format!("{} for {} (N = {n}, K = {k})", s.format(*format), format.description())
        });
        let others = unsized_formats.iter().map(|&format| {
            let size = if format.is_order() { s.k("K") } else { s.n("N") };
            format!("{} and {size} for {}", s.format(format), format.description())
        });
        let choices: Vec<String> = sized.chain(others).collect();
        format!("say what it holds with {}", choices.join(", or "))
    })
}

/// The error for a count that disagrees with K. `fitting` is an odd reading that does agree.
fn wrong_count(misfit: &Candidate, k: Size, fitting: Option<&Candidate>) -> ReadError {
    let Candidate { format, code } = misfit;
    let (n, found) = (code.n(), code.k());
    let cause = format!(
        "read as {}, the file freezes {} of {n} bits, but K = {} needs {}",
        format.description(),
        n - found,
        k.value,
        n.checked_sub(k.value).map_or("a longer code".into(), |frozen| format!("{frozen} frozen")),
    );
    let remedy = |s: Spelling| {
        let correction = match k.source {
            Culprit::File => "correct the values or the K that the file states".into(),
            _ => format!("use {}", s.k(found)),
        };
        match fitting {
            Some(&Candidate { format, .. }) => {
                format!("{correction}, or {} if it is {}", s.format(format), format.description())
            }
            None if k.source == Culprit::File => correction,
            None => format!("{correction}, or correct the file"),
        }
    };
    ReadError::with_options(cause, remedy).blaming(k.source)
}
