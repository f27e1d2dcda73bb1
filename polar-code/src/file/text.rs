//! Text files: values however they are separated, under whatever heading.

use alloc::{format, vec::Vec};
use core::iter;

use super::{
    Format, ReadError, ReadOptions,
    content::{Content, Syntax, boolean, number, whole},
    header,
    quote::quoted,
    table,
    tokens::{Line, Lines, tokens, words},
};

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<Content, ReadError> {
    let mut lines = Lines::new(text);
    if let Some(mut content) = header::parse(lines.clone())? {
        read_values(lines, &mut content, options)?;
        return Ok(content);
    }

    let filled = lines.clone().filter(|line| line.tokens().next().is_some());
    // A whole number under such a title is the first of the values.
    if aff3ct_noise(filled.clone()).is_some_and(|noise| number(noise).and_then(whole).is_none()) {
        let formats = &[Format::MostReliableFirst];
        let mut content = Content { formats, ..Content::new(Syntax::Aff3ct) };
        read_values(filled.skip(2), &mut content, options)?;
        return Ok(content);
    }

    let mut content = Content::new(Syntax::Text);
    let first = skip_titles(&mut lines, &mut content).ok_or_else(|| no_values(text))?;
    let mut lines = iter::once(first).chain(lines).filter(|line| line.tokens().next().is_some());

    if let Some(length) = aff3ct_length(lines.clone()) {
        content.syntax = Syntax::Aff3ct;
        content.formats = &[Format::MostReliableFirst];
        read_values(lines.skip(3), &mut content, options)?;
        let count = content.values.len();
        if count != length {
            let cause = format!("the file states {length} indices and lists {count}");
            return Err(ReadError::new(cause, "get a whole copy of it").at(first.number));
        }
        return Ok(content);
    }

    if let Some((n, k)) = sizes(lines.clone()) {
        (content.n, content.k) = (Some(n), k.or(content.k));
        lines.next();
    }
    read_values(lines.clone(), &mut content, options)?;
    table::keep_values(lines, &mut content)?;
    Ok(content)
}

/// Refuses source code that defines several arrays, such as a C header with a mask for each length.
pub(super) fn check_one_array(text: &str) -> Result<(), ReadError> {
    let arrays = Lines::new(text).filter_map(|line| {
        let (label, list) = line.data.split_once('=')?;
        let name = label.split(['[', ':']).next()?.split_whitespace().next_back()?;
        let is_array = list.contains(['[', '{']) || label.contains('[') && list.trim().is_empty();
        is_array.then(|| (line.number, quoted(name)))
    });
    let (lines, names): (Vec<_>, Vec<_>) = arrays.take(6).unzip();
    let [_, second, ..] = lines[..] else { return Ok(()) };
    let cause = format!("the file has several arrays: {}", names.join(", "));
    Err(ReadError::new(cause, "keep one in a file").at(second))
}

fn no_values(text: &str) -> ReadError {
    let remedy = "write a 0/1 mask or the frozen indices in it";
    let first_word = Lines::new(text)
        .find_map(|line| Some((line.number, line.tokens().find(|token| number(token).is_none())?)));
    match first_word {
        Some((line, word)) => {
            let cause = format!("{} is not a number, and no line of values follows", quoted(word));
            ReadError::new(cause, remedy).at(line)
        }
        None if text.trim().is_empty() => ReadError::new("the file is empty", remedy),
        None => ReadError::new("the file is empty but for comments or brackets", remedy),
    }
}

/// Passes over titles and column headers, and returns the first line of values without its label.
fn skip_titles<'a>(lines: &mut Lines<'a>, content: &mut Content) -> Option<Line<'a>> {
    while let Some(line) = lines.next() {
        if let Some(data) = after_label(line.data) {
            return Some(Line { data, ..line });
        }
        if is_title(line.data) {
            note_sizes(line.data, content);
        } else if line.tokens().next().is_some() && !is_pandas_header(line, lines.clone()) {
            return Some(line);
        }
    }
    None
}

/// Whether the line is the `,0` that pandas writes above row 0 of a column with no name.
fn is_pandas_header(line: Line<'_>, mut rest: Lines<'_>) -> bool {
    let starts_with_0 = |line: Line<'_>, width| {
        line.tokens().next().and_then(number) == Some(0.0) && line.tokens().take(3).count() == width
    };
    line.data.trim_start_matches('"').starts_with([',', ';', '\t'])
        && starts_with_0(line, 1)
        && rest
            .find(|next| next.tokens().next().is_some())
            .is_some_and(|next| starts_with_0(next, 2))
}

/// The list in a line such as `frozen = [0, 1,` or `mask: 1 1 0 0`.
fn after_label(line: &str) -> Option<&str> {
    let (label, list) = line.split_once(['=', ':'])?;
    let is_named = label.trim_start().starts_with(char::is_alphabetic) && !label.ends_with("dtype");
    // A number or two may as well be a date or a size in a title.
    let is_list = list.contains(['[', '{']) || tokens(list).nth(2).is_some();
    let starts_with_values = tokens(list).take(3).all(|token| number(token).is_some());
    (is_named && is_list && starts_with_values).then_some(list)
}

/// Whether the line is prose. Values with a slip among them are not: to skip them would lose data.
fn is_title(line: &str) -> bool {
    const MISTAKEN_FOR_VALUES: &[&str] =
        &["o", "l", "i", "na", "n/a", "nan", "inf", "none", "null"];
    let is_word = |word: &&str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER)
            && number(word).is_none()
            && !MISTAKEN_FOR_VALUES.iter().any(|value| word.eq_ignore_ascii_case(value))
    };
    let parts = tokens(line).take(64);
    let word_count = parts.clone().filter(is_word).count();
    let number_count = parts.clone().filter(|part| number(part).is_some()).count();
    if parts.clone().next().is_some_and(|first| number(first).is_some()) {
        return number_count == 1 && word_count > 1;
    }
    let is_rule = line.contains(['-', '=']) && line.chars().all(|c| "-=+:| \t".contains(c));
    // The sizes in `Polar (1024, 512)` do not count.
    let allowed = word_count + if line.contains('(') { 2 } else { 0 };
    (word_count > 0 || is_rule) && number_count <= allowed
}

/// Takes N and K from a title that says nothing else, such as `N = 8, K = 5`.
fn note_sizes(title: &str, content: &mut Content) {
    let (mut n, mut k) = (content.n, content.k);
    let mut words = words(title);
    while let Some(name) = words.next() {
        match (name, words.next().and_then(|word| word.parse().ok())) {
            ("N", Some(value)) => n = Some(value),
            ("K", Some(value)) => k = Some(value),
            _ => return,
        }
    }
    (content.n, content.k) = (n, k);
}

fn length(token: &str) -> Option<usize> {
    token.parse().ok().filter(|&n: &usize| n >= 2 && n.is_power_of_two())
}

/// The length in the head of a `.pc` file: N, the channel and its noise (or `*`), a line each.
fn aff3ct_length<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> Option<usize> {
    let n = length(lone_token(lines.next()?)?)?;
    aff3ct_noise(lines).map(|_| n)
}

fn lone_token(line: Line<'_>) -> Option<&str> {
    let mut tokens = line.tokens();
    tokens.next().filter(|_| tokens.next().is_none())
}

/// The noise in the rest of that head. Some files have only this rest.
fn aff3ct_noise<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> Option<&'a str> {
    let (channel, noise) = (lone_token(lines.next()?)?, lone_token(lines.next()?)?);
    let is_channel =
        ["awgn", "bec", "bsc", "unkn"].iter().any(|name| channel.eq_ignore_ascii_case(name));
    (is_channel && (noise == "*" || number(noise).is_some())).then_some(noise)
}

/// A first line of `N` or `N K`. It is told from values by what follows: only numbers below N,
/// either on a longer line or exactly N of them.
fn sizes<'a>(mut lines: impl Iterator<Item = Line<'a>> + Clone) -> Option<(usize, Option<usize>)> {
    let mut first = lines.next()?.tokens();
    let n = length(first.next()?).filter(|&n| n >= 4)?;
    let k = first.next().map(str::parse).transpose().ok()?;
    if first.next().is_some() {
        return None;
    }
    let is_set_apart = lines.clone().next()?.tokens().nth(2).is_some();
    let (mut count, mut greatest) = (0, 0.0_f64);
    for token in lines.flat_map(|line| line.tokens()) {
        (count, greatest) = (count + 1, greatest.max(number(token)?));
    }
    // With one index fewer than N, the line is rather the start of an order that counts from 1.
    let is_order = count + usize::from(k.is_some()) + 1 == n;
    // `4 3 2 1 0` down a column may well be frozen indices.
    let is_whole = count == n && (n >= 16 || greatest <= 1.0);
    (greatest < n as f64 && (is_whole || (is_set_apart && !is_order))).then_some((n, k))
}

fn read_values<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    content: &mut Content,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    let all_tokens = lines.clone().flat_map(|line| line.tokens());
    let may_be_mask = content.formats[0].is_mask() && options.format.is_none_or(Format::is_mask);
    let unspaced = may_be_mask && is_unspaced_mask(all_tokens.clone(), options.n.or(content.n));
    let is_boolean = all_tokens.clone().next().and_then(boolean).is_some();
    if content.syntax == Syntax::Text && (unspaced || is_boolean) {
        content.formats = &[Format::FrozenMask, Format::InfoMask];
    }

    for line in lines {
        let before = content.values.len();
        for token in line.tokens() {
            if unspaced {
                for digit in token.chars() {
                    content.push_token(digit.encode_utf8(&mut [0; 4]), line.number)?;
                }
            } else {
                content.push_token(token, line.number)?;
            }
        }
        content.end_row(line.number, content.values.len() - before);
    }
    Ok(())
}

/// Whether tokens such as `1100` are runs of a mask, as opposed to indices such as 10 and 11.
fn is_unspaced_mask<'a>(tokens: impl Iterator<Item = &'a str>, n: Option<usize>) -> bool {
    const LONGEST_INDEX: usize = 8;
    let is_binary = |text: &[u8]| text.iter().all(|byte| matches!(byte, b'0' | b'1'));
    let (mut digits, mut shortest, mut longest) = (0, usize::MAX, 0);
    for token in tokens.map(str::as_bytes) {
        if token.get(..=LONGEST_INDEX).is_some_and(is_binary) {
            return true;
        }
        if !is_binary(token) {
            return false;
        }
        digits += token.len();
        (shortest, longest) = (shortest.min(token.len()), longest.max(token.len()));
    }
    longest > 1 && (shortest > 1 || n == Some(digits))
}
