//! The header of this project's own files.
//!
//! Version 1 passes over any comment that it does not know. Later ones refuse it: it may be a
//! damaged field, without which the file would give another code.

use alloc::{format, string::ToString, vec::Vec};
use core::slice;

use super::{
    Format, ReadError,
    content::{Content, Syntax},
    fields,
    quote::quoted,
    tokens::{Line, Lines, is_separator, tokens, words},
};
use crate::{Crc, Properties};

/// The first line, up to the version number. Every version will start so.
pub(super) const SIGNATURE: &str = "polar-code file, version";
const RESTORE: &str = "restore it, or write the file again";

/// What the header among the leading comments states, if there is one.
pub(super) fn parse(lines: Lines<'_>) -> Result<Option<Content>, ReadError> {
    let mut comments = lines.clone().take_while(|line| line.tokens().next().is_none());
    let leading = comments.clone();
    let signed = comments.find_map(|line| {
        let mut rest = words(line.comment);
        let is_signature = words(SIGNATURE).all(|word| rest.next() == Some(word));
        is_signature.then(|| (line.number, rest.next().unwrap_or_default(), rest.next()))
    });
    let Some((first_line, version, after_version)) = signed else {
        return check_not_beheaded(leading).map(|()| None);
    };

    let mut content = Content::new(Syntax::Own);
    match version {
        "1" => content.warnings.extend(comments.clone().find_map(ignored_field)),
        "2" | "3" if after_version.is_some() => return Err(run_together().at(first_line)),
        "2" | "3" => {
            content.properties = read_properties(comments.clone())?;
            let last_line = comments.clone().last().map_or(first_line, |line| line.number);
            check_no_fields(lines.filter(|line| !(first_line..=last_line).contains(&line.number)))?;
            if fields::version(&content.properties) < if version == "2" { 2 } else { 3 } {
                let cause = format!(
                    "the header is of version {version}, but has lost the line that made it so"
                );
                return Err(ReadError::new(cause, RESTORE).at(first_line));
            }
            let warning = content.properties.crc().and_then(Crc::warning);
            content.warnings.extend(warning.map(|text| ReadError::new(text.to_string(), "")));
        }
        _ => {
            let cause = format!(
                "the file is of version {}, and this release reads versions 1 to 3",
                quoted(version)
            );
            return Err(ReadError::new(cause, "update to a newer release").at(first_line));
        }
    }

    let (mut n, mut k, mut format) = (None, None, None);
    for line in comments {
        let mut words = words(line.comment);
        match (words.next(), words.next(), words.next()) {
            (Some("N"), Some(value), None) => n = n.or(value.parse().ok()),
            (Some("K"), Some(value), None) => k = k.or(value.parse().ok()),
            _ => format = format.or(stated_format(line)),
        }
    }
    let lacks = |field| {
        let cause = format!("the header has no valid `# {field} = …` line");
        ReadError::new(cause, RESTORE).at(first_line)
    };
    Ok(Some(Content {
        n: Some(n.ok_or_else(|| lacks("N"))?),
        k: Some(k.ok_or_else(|| lacks("K"))?),
        formats: slice::from_ref(format.ok_or_else(|| lacks("format"))?),
        ..content
    }))
}

fn stated_format(line: Line<'_>) -> Option<&'static Format> {
    let mut words = words(line.comment);
    let name = words.next().filter(|&word| word == "format").and(words.next())?;
    Format::ALL.iter().find(|format| format.name() == name)
}

/// The name and the value in `# name = value`, without what a spreadsheet puts around them.
fn field(line: Line<'_>) -> Option<(&str, &str)> {
    let (name, value) = line.comment.split_once('=')?;
    Some((name.trim_matches(is_separator), value.trim_matches(is_separator)))
}

fn property_name(line: Line<'_>) -> Option<&str> {
    field(line).map(|(name, _)| name).filter(|name| fields::NAMES.contains(name))
}

/// Reads the lines after the signature from version 2 on, each of which is a field or a note.
fn read_properties<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Properties, ReadError> {
    let (mut properties, mut seen) = (Properties::default(), Vec::new());
    for line in lines {
        if tokens(line.comment).next().is_none_or(|first| first.starts_with("note:")) {
            continue;
        }
        let read = match field(line) {
            Some((_, value)) if value.contains('#') => Err(run_together()),
            Some((name, _)) if seen.contains(&name) => {
                Err(ReadError::new(format!("the header states {name} twice"), "keep one line"))
            }
            Some((name @ ("N" | "K" | "format"), _)) => Ok(name),
            Some((name, value)) if fields::NAMES.contains(&name) => {
                fields::set(&mut properties, name, value).map(|()| name)
            }
            _ => Err(ReadError::new(
                format!("{} is no field of the header", quoted(line.comment.trim())),
                &format!(
                    "write `# NAME = VALUE` with one of N, K, format, {}, or `# note: TEXT`",
                    fields::NAMES.join(", ")
                ),
            )),
        };
        seen.push(read.map_err(|error| error.at(line.number))?);
    }
    Ok(properties)
}

fn run_together() -> ReadError {
    ReadError::new("more follows the field on this line of the header", "give each its own line")
}

fn check_no_fields<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> Result<(), ReadError> {
    let Some((line, name)) = lines.find_map(|line| Some((line.number, property_name(line)?)))
    else {
        return Ok(());
    };
    let cause = format!("the field {name} stands outside the header");
    Err(ReadError::new(cause, "move it below the header's first line").at(line))
}

/// The warning for a later version's field in a file of version 1, where it always was a comment.
fn ignored_field(line: Line<'_>) -> Option<ReadError> {
    let cause = format!("{} is ignored in a file of version 1", property_name(line)?);
    Some(
        ReadError::new(cause, "to have it count, make the first line say version 2")
            .at(line.number),
    )
}

/// Refuses a header with fields that has lost its first line, and would pass for comments.
fn check_not_beheaded<'a>(
    mut comments: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<(), ReadError> {
    let has_format = comments.clone().any(|line| stated_format(line).is_some());
    if !(has_format && comments.any(|line| property_name(line).is_some())) {
        return Ok(());
    }
    let cause = format!("the header lacks its first line, `# {SIGNATURE} 2`");
    Err(ReadError::new(cause, RESTORE).at(1))
}
