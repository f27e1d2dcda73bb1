//! Masks packed into hexadecimal words, as in a C header.
//!
//! Nothing says which end of a word comes first, so each way is tried against the partial order.

use alloc::{format, string::String, vec::Vec};

use super::{
    Format, ReadError, ReadOptions, Reading,
    content::{Content, Syntax, too_many_values},
    infer,
    partial_order::{Violations, far_fewer, is_like_chance},
    tokens::{Lines, tokens},
};
use crate::Code;

const AS_BITS: &str = "write the mask as 0s and 1s, or indices in decimal";

/// The reading of a text whose values are all hexadecimal, or `None` for any other text.
pub(super) fn read(text: &str, options: &ReadOptions) -> Option<Result<Reading, ReadError>> {
    let words = Words::find(text)?;
    Some(words.bits(options.n).and_then(|(bits, width)| choose(&bits, width, options)))
}

/// The digits of each word.
struct Words<'a> {
    list: Vec<&'a str>,
    /// Whether leading zeros are written, so that the digits give a word's width.
    padded: bool,
}

impl<'a> Words<'a> {
    fn find(text: &'a str) -> Option<Self> {
        let is_hex =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_hexdigit());
        let prefixed = |token: &'a str| {
            let digits = token.strip_prefix("0x").or(token.strip_prefix("0X"))?;
            Some(digits.trim_end_matches(['u', 'U', 'l', 'L']))
        };
        // What stands before the list is a title or a declaration.
        let lines =
            Lines::new(text).map(|line| line.data.rsplit(['=', ':']).next().unwrap_or_default());
        let mut lines = lines.skip_while(|line| {
            tokens(line).next().is_none_or(|first| !is_hex(prefixed(first).unwrap_or(first)))
        });
        let all = lines.next().into_iter().chain(lines).flat_map(tokens);
        let has_prefix = prefixed(all.clone().next()?).is_some();
        let digits = |token| if has_prefix { prefixed(token) } else { Some(token) };
        let list: Vec<_> = all
            .take(Code::MAX_N / 4 + 1)
            .map(|token| digits(token).filter(|digits| is_hex(digits)))
            .collect::<Option<_>>()?;

        let is_even = list.iter().all(|word| word.len() == list[0].len());
        let has_letter = list.iter().any(|word| word.contains(char::is_alphabetic));
        let is_bare =
            is_even && has_letter && list[0].len() >= 2 && list.len() * list[0].len() >= 4;
        let padded = !has_prefix || (is_even && list.iter().any(|word| word.starts_with('0')));
        (has_prefix || is_bare).then_some(Self { list, padded })
    }

    /// All bits, each word's top one first, and the width of a word.
    fn bits(&self, n: Option<usize>) -> Result<(Vec<bool>, usize), ReadError> {
        let count = self.list.len();
        let longest = self.list.iter().map(|word| word.len()).max().unwrap_or(0);
        let digits = match n.filter(|&n| Code::check_length(n).is_ok()) {
            _ if self.padded => longest,
            Some(n) => longest.max(n / count / 4),
            // A lone number may have lost any number of leading zeros.
            None if count == 1 && !longest.is_power_of_two() => {
                return Err(ReadError::with_options("the hexadecimal mask does not say N", |s| {
                    format!("give the length with {}", s.n("N"))
                }));
            }
            None => longest.next_power_of_two(),
        };
        let total = count.saturating_mul(4 * digits);
        if total > Code::MAX_N {
            return Err(too_many_values());
        }
        if n.is_some_and(|n| n != total) || !total.is_power_of_two() {
            let fault = n.map_or("which is no power of two".into(), |n| format!("but N = {n}"));
            let cause = format!("read as a hexadecimal mask, the file has {total} bits, {fault}");
            return Err(ReadError::new(cause, &format!("give one bit a position; {AS_BITS}")));
        }
        let bits = self.list.iter().flat_map(|word| {
            let values = word.chars().filter_map(|digit| digit.to_digit(16));
            let values = core::iter::repeat_n(0, digits - word.len()).chain(values);
            values.flat_map(|value| [8, 4, 2, 1].map(|bit| value & bit != 0))
        });
        Ok((bits.collect(), 4 * digits))
    }
}

struct Candidate {
    format: Format,
    /// The run of bits within which the lowest comes first; 1 where the top bit does.
    run: usize,
    code: Code,
    violations: u32,
}

fn choose(bits: &[bool], width: usize, options: &ReadOptions) -> Result<Reading, ReadError> {
    let n = bits.len();
    let bit = |position: usize, run: usize| bits[position ^ (run - 1)];
    let mut candidates = Vec::<Candidate>::new();
    for format in [Format::FrozenMask, Format::InfoMask] {
        // One long word may be a string of bytes.
        for run in [1, width, if width == n { width.min(8) } else { width }] {
            let frozen = (0..n).filter(|&position| bit(position, run) == format.marks_frozen());
            let Ok(code) = Code::from_frozen(n, frozen) else { continue };
            let design = options.unshortened(&code);
            let violations = Violations::of(&design).fewest();
            if options.format.is_none_or(|given| given == format)
                && design.is_frozen(0)
                && !design.is_frozen(n - 1)
                && !is_like_chance(violations, &design)
                && candidates.iter().all(|other| other.code != code)
            {
                candidates.push(Candidate { format, run, code, violations });
            }
        }
    }
    let fewest = candidates.iter().map(|candidate| candidate.violations).min().unwrap_or(0);
    candidates.retain(|candidate| !far_fewer(fewest, candidate.violations));
    let fits = |candidate: &Candidate| options.k.is_none_or(|k| k == candidate.code.k());
    // If none has the right K, the reading of the mask says so.
    if candidates.iter().any(fits) {
        candidates.retain(fits);
    }

    let (format, run) = match &candidates[..] {
        [only] => (only.format, only.run),
        [a, b] if a.format != b.format => return Err(ask(&candidates)),
        _ => {
            let cause = "the values are hexadecimal, and the reliability partial order does not \
                         show how to read their bits as a mask";
            return Err(ReadError::new(cause, AS_BITS));
        }
    };
    let content = Content {
        values: (0..n).map(|position| bit(position, run).into()).collect(),
        ..Content::new(Syntax::Hex { lowest_first: run > 1 })
    };
    let reading = infer::interpret(&content, &options.clone().format(format))?;
    Ok(Reading { inferred: options.format.is_none(), ..reading })
}

/// Read from its other end with 0 and 1 swapped, a good mask is that of the dual code.
fn ask(candidates: &[Candidate]) -> ReadError {
    ReadError::with_options("the hexadecimal mask can be read from either end", |s| {
        let choice = |Candidate { format, run, code, .. }: &Candidate| {
            let end = if *run > 1 { "lowest" } else { "top" };
            let (option, meaning, k) = (s.format(*format), format.description(), code.k());
            format!("{option} for {meaning} and the {end} bit first (K = {k})")
        };
        let choices: Vec<String> = candidates.iter().map(choice).collect();
        format!("say what it holds with {}", choices.join(", or "))
    })
}
