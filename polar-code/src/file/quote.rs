//! Text from a file, made fit for a message.

use alloc::{format, string::String};

/// A piece of the file for a message: short, and with nothing that a terminal would act on.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 32;
    let cut = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{}{cut}`", printable(text.chars().take(LONGEST)))
}

pub(super) fn printable(text: impl Iterator<Item = char>) -> String {
    text.map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect()
}
