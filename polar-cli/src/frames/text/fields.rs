//! The fields of a line, and the numbers that they spell.

use super::super::sample::Kind;
use super::super::source::quoted;

/// What a spreadsheet leaves in place of a number. As a comment, it would hide its frame.
const ERROR_CELLS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

/// A comment starts with `#` or `%` after a space, which leaves `5%` and `1.#INF` to be refused.
pub fn without_comment(line: &str) -> &str {
    let mut splits = line.match_indices(['#', '%']).map(|(index, _)| line.split_at(index));
    let comment = splits.find(|(data, comment)| {
        data.chars().next_back().is_none_or(char::is_whitespace)
            && !ERROR_CELLS.iter().any(|cell| comment.starts_with(cell))
    });
    comment.map_or(line, |(data, _)| data)
}

/// The fields of a line, without its comment, quotes and brackets. Parentheses stay, as they may
/// mean a negative number.
pub fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    let line = without_comment(line);
    fields_within(line, line)
}

/// The fields in `part` of a `line` that has no comment.
pub fn fields_within<'a>(
    line: &str,
    part: &'a str,
) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
    // Where commas are decimal marks, spreadsheets separate with semicolons or tabs.
    let decimal_commas = line.contains(';') || line.trim().contains('\t') || line.contains('|');
    let separates = move |c| match c {
        ',' => !decimal_commas,
        ';' | '|' | '"' | '\'' | '[' | ']' | '{' | '}' | '\u{feff}' | '\u{1a}' => true,
        _ => char::is_whitespace(c),
    };
    part.split(separates).map(|field| field.trim_end_matches(',')).filter(|field| !field.is_empty())
}

/// The number that a field spells.
pub fn number(field: &str) -> Option<f64> {
    field.parse().ok().or_else(|| match field.to_lowercase().as_str() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        other => other.replace(',', ".").replace('\u{2212}', "-").parse().ok(),
    })
}

/// Whether a field that is no number could be bits in hexadecimal.
pub fn is_hexadecimal(field: &str, kind: Kind) -> bool {
    let digits = field.strip_prefix("0x").or(field.strip_prefix("0X")).unwrap_or(field);
    kind != Kind::Llr && digits.len() > 1 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Why a field spells no value.
pub fn not_a_number(field: &str, kind: Kind) -> String {
    let shown = quoted(field);
    match kind {
        _ if !is_hexadecimal(field, kind) => format!("{shown} is not a number"),
        Kind::Byte => {
            format!("{shown} looks hexadecimal; write bytes in decimal, or give them raw")
        }
        _ => format!("{shown} looks hexadecimal; write a 0 or a 1 for each bit"),
    }
}

/// Whether a field could be bits without separators, as in `0110`.
pub fn is_bit_string(field: &str) -> bool {
    field.bytes().all(|byte| b"01".contains(&byte))
}

/// Whether each comma of a line could be the decimal mark of a number between spaces.
pub fn may_have_decimal_commas(line: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    without_comment(line).split_whitespace().all(|word| {
        let (whole, fraction) = word.split_once(',').unwrap_or((word, "0"));
        let digits = fraction.split(['e', 'E']).next().unwrap_or(fraction);
        is_digits(whole.trim_start_matches(['-', '+', '\u{2212}'])) && is_digits(digits)
    })
}
