//! Files with one value a position, such as error counts or Bhattacharyya parameters.
//!
//! They are sorted into a reliability order, which is then read as any other.

use alloc::{format, vec::Vec};
use core::cmp::Ordering;

use super::{
    Culprit, Format, ReadError, ReadOptions, Reading, Spelling, candidate::reverse,
    content::Content, infer, partial_order::far_fewer,
};
use crate::Code;

/// Reads a file that gave `error` as a mask, indices or an order, if it has the look of scores.
pub(super) fn infer(
    content: &Content,
    options: &ReadOptions,
    error: ReadError,
) -> Result<Reading, ReadError> {
    let scores = content.numbers();
    let count = scores.len();
    let is_real =
        2 * scores.iter().filter(|score| score.fract() != 0.0 || **score < 0.0).count() > count;
    if let Err(wrong_count) = check_count(count, options.n.or(content.n)) {
        return Err(if is_real { wrong_count } else { error });
    }
    let look = if is_real { Look::Scores } else { Look::of(&scores, options.k.or(content.k)) };
    match (look, direction(&scores)) {
        (Look::Scores, _) if count >= 8 && is_strictly_sorted(&scores) => Err(ReadError::new(
            "the reliability values are sorted, so they no longer say whose they are",
            "save them in the order of the positions",
        )),
        _ if has_thousands_separators(&scores) => Err(ReadError::with_options(
            "the values may be counts with a thousands separator, such as 4,800 or 4.800 beside 600",
            |s| {
                format!(
                    "remove it, or take it as a decimal mark with {}",
                    s.format(Format::Unreliabilities)
                )
            },
        )),
        (Look::Scores, Some(format)) => {
            Ok(Reading { inferred: true, ..read(content, options, format)? })
        }
        (Look::Scores, None) if is_real => Err(ReadError::with_options(
            "the file seems to hold one reliability value a position, but its direction is unclear",
            |s| {
                let [rising, falling] = Format::SCORES.map(|format| s.format(format));
                format!("use {rising} if a greater value is better, or {falling} if it is worse")
            },
        )),
        (Look::Indices, Some(format)) => {
            Err(error.or(|s| format!("use {} if it is {}", s.format(format), format.description())))
        }
        (Look::Scores, None) if count >= 8 => Err(error.or(|s| {
            let [rising, falling] = Format::SCORES.map(|format| s.format(format));
            format!("use {rising} or {falling} if it is one value a position")
        })),
        _ => Err(error),
    }
}

/// What numbers that are mostly whole look like.
enum Look {
    Scores,
    /// Each value comes once, so they may as well be indices with a wrong N or K.
    Indices,
    /// A mask, an order or a sorted list, with a slip in it.
    Slip,
}

impl Look {
    fn of(scores: &[f64], k: Option<usize>) -> Self {
        let count = scores.len();
        let mut distinct = scores.to_vec();
        distinct.sort_unstable_by(f64::total_cmp);
        distinct.dedup();
        let is_most = |part: usize| 4 * part >= 3 * count;
        let positions = distinct.iter().filter(|&&score| score <= count as f64).count();
        let is_sorted = scores.is_sorted() || scores.iter().rev().is_sorted();
        let is_mask = distinct.len() <= 3;
        if is_mask || is_most(positions) || (is_sorted && is_most(distinct.len())) {
            Self::Slip
        } else if distinct.len() == count || k.is_some_and(|k| k >= count) {
            Self::Indices
        } else {
            Self::Scores
        }
    }
}

fn is_strictly_sorted(scores: &[f64]) -> bool {
    scores.is_sorted_by(|a, b| a < b) || scores.is_sorted_by(|a, b| a > b)
}

/// Whether the first count, which should be the greatest, was read as a thousandth of itself.
fn has_thousands_separators(scores: &[f64]) -> bool {
    let is_split = |score: &f64| *score > 1.0 && (score * 1e3 - (score * 1e3).round()).abs() < 1e-6;
    let (whole, fractions): (Vec<f64>, Vec<f64>) =
        scores.iter().partition(|score| score.fract() == 0.0);
    !fractions.is_empty()
        && fractions.iter().all(is_split)
        && scores[scores.len() - 1] < scores[0]
        && whole.iter().any(|&count| count > scores[0] && count < 1e3)
}

/// Setting a bit of an index makes the position more reliable on any channel, in either bit order.
/// The values must nearly always move one way when that is done.
fn direction(scores: &[f64]) -> Option<Format> {
    let (mut rises, mut falls) = (0, 0);
    for bit in 0..scores.len().ilog2() {
        for block in scores.chunks_exact(2 << bit) {
            let (worse, better) = block.split_at(1 << bit);
            for (worse, better) in worse.iter().zip(better) {
                rises += u32::from(better > worse);
                falls += u32::from(better < worse);
            }
        }
    }
    match scores[0].partial_cmp(&scores[scores.len() - 1])? {
        Ordering::Less if far_fewer(falls, rises) => Some(Format::Reliabilities),
        Ordering::Greater if far_fewer(rises, falls) => Some(Format::Unreliabilities),
        _ => None,
    }
}

/// Unlike an order, scores hold for one length alone, so they are never cut down.
fn check_count(count: usize, n: Option<usize>) -> Result<(), ReadError> {
    let fault = match n {
        Some(n) if n != count => format!("but N = {n}"),
        _ if Code::check_length(count).is_err() => "which is no power of two from 2 to 2^24".into(),
        _ => return Ok(()),
    };
    Err(ReadError::new(
        format!("read as one reliability value a position, the file has {count} values, {fault}"),
        "give one value for each position, and no other column but row numbers",
    ))
}

/// Reads the values in `format`, which is one of [`Format::SCORES`].
pub(super) fn read(
    content: &Content,
    options: &ReadOptions,
    format: Format,
) -> Result<Reading, ReadError> {
    let mut scores = content.numbers();
    let n = scores.len();
    check_count(n, options.n.or(content.n))?;
    if options.k.or(content.k).is_none() {
        return Err(ReadError::with_options(
            format!(
                "the file gives a reliability value for each of {n} positions, and does not say K"
            ),
            |s: Spelling| format!("give the number of information bits with {}", s.k("K")),
        )
        .blaming(Culprit::File));
    }
    let sign = if format == Format::Reliabilities { 1.0 } else { -1.0 };
    // Adding 0 makes one value of −0 and +0.
    for score in &mut scores {
        *score = sign * *score + 0.0;
    }

    // Of equals the lower position is frozen first, as in GNU Radio.
    let is_reversed = options.bit_reversed == Some(true);
    let mut order: Vec<_> =
        (0..n).map(|at| if is_reversed { reverse(at, n) } else { at } as u32).collect();
    order.sort_by(|&a, &b| scores[a as usize].total_cmp(&scores[b as usize]));
    let order = Content {
        values: order,
        n: content.n,
        k: content.k,
        formats: &[Format::LeastReliableFirst],
        ..Content::new(content.syntax)
    };
    let mut reading = infer::interpret(&order, &options.clone().format(None))?;

    let sent = options.length.filter(|sent| (reading.code.k()..n).contains(sent)).unwrap_or(n);
    let is_sent = |&at: &usize| (if is_reversed { reverse(at, n) } else { at }) < sent;
    let ranked: Vec<_> = order.values.iter().map(|&at| at as usize).filter(is_sent).collect();
    let score = |rank: usize| scores[ranked[rank]];
    let frozen = sent - reading.code.k();
    let ties_with_cut = |rank: &usize| score(*rank).total_cmp(&score(frozen)).is_eq();
    if frozen > 0 && ties_with_cut(&(frozen - 1)) {
        let tied = (0..sent).filter(ties_with_cut).count();
        reading.warnings.push(ReadError::new(
            format!(
                "K cuts through {tied} positions of equal value, of which the lowest are frozen"
            ),
            "use finer values, or see that both ends break the tie alike",
        ));
    }
    Ok(Reading { format, ..reading })
}
