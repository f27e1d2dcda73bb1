//! Files that read as a sensible code, but more likely mean another.

use alloc::{format, string::String};

use super::{
    Format, ReadError, Spelling,
    candidate::Values,
    partial_order::{Violations, far_fewer, is_like_chance},
};
use crate::Code;

/// The violations of an order's rate-1/2 code, in which its faults show best.
fn half_rate(n: usize, frozen: impl Iterator<Item = usize>) -> Option<Violations> {
    Code::from_frozen(n, frozen).ok().as_ref().map(Violations::of)
}

fn order_violations(values: &Values<'_>, format: Format) -> Option<Violations> {
    let n = values.list().len();
    let skipped = if format == Format::LeastReliableFirst { 0 } else { n / 2 };
    half_rate(n, values.positions().skip(skipped).take(n / 2))
}

/// Refuses the inverse of an order, each position's rank, which starts and ends as an order does.
pub(super) fn check_not_ranks(values: &Values<'_>, format: Format) -> Result<(), ReadError> {
    let n = values.list().len();
    let is_frozen = |rank| (rank < n / 2) == (format == Format::LeastReliableFirst);
    let frozen = values.positions().enumerate().filter(|&(_, rank)| is_frozen(rank));
    let as_ranks = half_rate(n, frozen.map(|(position, _)| position));
    let both = as_ranks.zip(order_violations(values, format));
    if !both.is_some_and(|(as_ranks, as_order)| far_fewer(as_ranks.fewest(), as_order.fewest())) {
        return Ok(());
    }
    Err(ReadError::with_options(
        "the file seems to give each position's rank, not the positions in order of rank",
        |s| {
            let rises = format == Format::LeastReliableFirst;
            let ranks =
                s.format(if rises { Format::Reliabilities } else { Format::Unreliabilities });
            format!(
                "use {ranks} or save its argsort, or say that it is an order with {}",
                s.format(format)
            )
        },
    ))
}

/// Refuses a set that is far nearer the partial order after bit reversal.
pub(super) fn check_not_reversed(
    values: &Values<'_>,
    format: Format,
    code: &Code,
) -> Result<(), ReadError> {
    let looks_reversed = |violations: Violations| violations.suggest_bit_reversal();
    let is_suspect = looks_reversed(Violations::of(code))
        || (format.is_order() && order_violations(values, format).is_some_and(looks_reversed));
    if !is_suspect || values.code(format, true).is_ok_and(|reversed| reversed == *code) {
        return Ok(());
    }
    Err(ReadError::with_options(
        "the positions look bit-reversed: as stored they break the reliability partial order, \
         and reversed they follow it",
        reverse_or_keep,
    ))
}

/// The warning for a set that the other bit order would make clearly better.
///
/// A set found by simulation breaks the order either way, so it passes [`check_not_reversed`].
pub(super) fn doubt_bit_order(
    values: &Values<'_>,
    format: Format,
    code: &Code,
    is_reversed: bool,
) -> Option<ReadError> {
    let taken = Some(Violations::of(code).total()).filter(|&broken| broken > 0)?;
    let other_code = values.code(format, !is_reversed).ok()?;
    let other = Violations::of(&other_code).total();
    // Unasked, a few steps either way are chance.
    let margin = if is_reversed { 0 } else { 4 };
    let is_nearer = other + margin <= taken - taken.div_ceil(5);
    // Chance among the good positions breaks many steps at no cost, and drowns those that matter.
    let (strength, other_strength) = (strength(code), strength(&other_code));
    let is_stronger =
        code.n() >= 64 && other <= taken + taken / 8 && other_strength > 1.5 * strength;
    if !(is_nearer || is_stronger) {
        return None;
    }
    let measure = |broken, strength: f64| {
        format!(
            "breaks {broken} steps of the partial order and bears {:.0}% erasures",
            100.0 * strength
        )
    };
    let (taken, other) = (measure(taken, strength), measure(other, other_strength));
    Some(if is_reversed {
        let cause =
            format!("bit reversal spoils the set: reversed it {taken}, as stored it {other}");
        ReadError::with_options(cause, |s| {
            let (reversal, codewords) = (s.bit_reversed(true), s.reversed_codewords());
            format!("leave out {reversal}; for GNU Radio's codewords use {codewords}")
        })
    } else {
        let cause =
            format!("the set may be bit-reversed: as stored it {taken}, reversed it {other}");
        ReadError::with_options(cause, reverse_or_keep)
    })
}

/// The greatest share of erasures at which SC loses no information bit more than once in 20.
fn strength(code: &Code) -> f64 {
    fn of_node(code: &Code, start: usize, len: usize) -> f64 {
        if len == 1 {
            return if code.is_frozen(start) { 1.0 } else { 0.05 };
        }
        // A node erased with probability z has children erased with 1 − (1 − z)² and z².
        let [left, right] = [start, start + len / 2].map(|start| of_node(code, start, len / 2));
        (1.0 - (1.0 - left).sqrt()).min(right.sqrt())
    }
    of_node(code, 0, code.n())
}

/// The warning for a set that no design would give. A short one may be anyone's experiment.
pub(super) fn doubt_design(format: Format, code: &Code) -> Option<ReadError> {
    let violations = Violations::of(code);
    (code.n() >= 64 && is_like_chance(violations.fewest(), code)).then(|| {
        let cause = format!(
            "read as {}, the set breaks {} steps of the reliability partial order, far more than a design would",
            format.description(),
            violations.total(),
        );
        ReadError::with_options(cause, |s| format!("check the file, or confirm it with {}", s.format(format)))
    })
}

fn reverse_or_keep(s: Spelling) -> String {
    let (reverse, keep) = (s.bit_reversed(true), s.bit_reversed(false));
    format!("use {reverse} to reverse them, or {keep} to take them as stored")
}

/// Refuses indices whose first could be their count or N. Where K is known, the count shows this.
pub(super) fn check_no_leading_size(values: &Values<'_>, format: Format) -> Result<(), ReadError> {
    let [first, ref rest @ ..] = *values.list() else { return Ok(()) };
    let is_size = first as usize == rest.len()
        || (first.is_power_of_two() && rest.iter().all(|&index| index < first));
    let stands_alone =
        matches!(&values.content.rows[..], [a, b, ..] if a.count * a.width == 1 && b.width > 1);
    let is_out_of_place = rest.len() >= 4 && first > rest[0] && rest.is_sorted();
    if !(is_size && (stands_alone || is_out_of_place)) {
        return Ok(());
    }
    Err(ReadError::with_options(format!("the first value, {first}, may be a size"), |s| {
        format!("remove it, or say that it is an index with {}", s.format(format))
    })
    .at(values.content.line(0)))
}
