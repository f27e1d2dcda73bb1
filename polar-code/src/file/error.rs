//! The reader's error, worded for the library, the macro, the command or Python.

use alloc::{boxed::Box, format, string::String, string::ToString};
use core::fmt::{self, Display};
use std::path::{Path, PathBuf};

use super::{Format, quote::printable};
use crate::CodeError;

/// Why a file gave no code, or may have given the wrong one: one line with the file, the place in
/// it, the cause and the remedy.
#[derive(Clone)]
pub struct ReadError(Box<Details>);

#[derive(Clone)]
struct Details {
    path: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
    /// One wording for each [`Spelling`].
    remedies: [String; 4],
    culprit: Culprit,
}

/// What the macro's error should point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// The file itself.
    File,
    /// The caller's N.
    N,
    /// The caller's K.
    K,
    /// The caller's format.
    Format,
}

/// How the caller writes the reader's options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `ReadOptions::k(4)`.
    Library,
    /// `K = 4`.
    Macro,
    /// `-k 4`.
    Command,
    /// `k=4`.
    Python,
}

impl ReadError {
    /// The line at fault, counted from 1, if there is one.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    #[doc(hidden)]
    #[must_use]
    pub fn culprit(&self) -> Culprit {
        self.0.culprit
    }

    /// Names the file, in place of any earlier name.
    #[doc(hidden)]
    #[must_use]
    pub fn in_file(mut self, path: impl AsRef<Path>) -> Self {
        self.0.path = Some(path.as_ref().into());
        self
    }

    /// The whole message, with options written as `spelling` has them.
    #[doc(hidden)]
    #[must_use]
    pub fn worded(&self, spelling: Spelling) -> String {
        let Details { path, line, cause, remedies, .. } = &*self.0;
        let file = path.as_ref().map(|path| printable(path.to_string_lossy().chars()));
        let place = match (file, line) {
            (Some(file), Some(line)) => format!("{file}, line {line}: "),
            (Some(file), None) => format!("{file}: "),
            (None, Some(line)) => format!("line {line}: "),
            (None, None) => String::new(),
        };
        let remedy = &remedies[spelling as usize];
        let separator = if remedy.is_empty() { "" } else { "; " };
        format!("{place}{cause}{separator}{remedy}")
    }

    pub(super) fn new(cause: impl Into<String>, remedy: &str) -> Self {
        Self::with_options(cause, |_| remedy.into())
    }

    /// An error whose remedy names options.
    pub(super) fn with_options(
        cause: impl Into<String>,
        remedy: impl Fn(Spelling) -> String,
    ) -> Self {
        let remedies = Spelling::ALL.map(remedy);
        let (cause, culprit) = (cause.into(), Culprit::File);
        Self(Box::new(Details { path: None, line: None, cause, remedies, culprit }))
    }

    /// Adds that the file would read in another format than the caller's.
    pub(super) fn or_format(self, format: Format) -> Self {
        self.or(|s| format!("use {}, which fits the file", s.format(format)))
            .blaming(Culprit::Format)
    }

    /// Adds another remedy.
    pub(super) fn or(mut self, other: impl Fn(Spelling) -> String) -> Self {
        for (remedy, spelling) in self.0.remedies.iter_mut().zip(Spelling::ALL) {
            let joint = if remedy.is_empty() { "" } else { ", " };
            *remedy = format!("{remedy}{joint}or {}", other(spelling));
        }
        self
    }

    pub(super) fn at(mut self, line: impl Into<Option<usize>>) -> Self {
        self.0.line = line.into();
        self
    }

    pub(super) fn blaming(mut self, culprit: Culprit) -> Self {
        self.0.culprit = culprit;
        self
    }
}

/// An N or a K that no code has. Such a message already ends in its remedy.
pub(super) fn invalid_size(error: &CodeError, culprit: Culprit) -> ReadError {
    let message = error.to_string();
    match message.split_once("; ") {
        Some((cause, remedy)) => ReadError::with_options(cause, |s| s.respell(remedy)),
        None => ReadError::new(message, ""),
    }
    .blaming(culprit)
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Spelling::Library))
    }
}

/// Shows the message, since this is what `unwrap` and a failing `main` print.
impl fmt::Debug for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ReadError({self})")
    }
}

impl core::error::Error for ReadError {}

impl Spelling {
    const ALL: [Self; 4] = [Self::Library, Self::Macro, Self::Command, Self::Python];

    /// The message of a [`CodeError`], whose remedy is worded for the macro.
    #[must_use]
    pub fn respell(self, message: &str) -> String {
        match self {
            Self::Command => message.replace("with length = ", "with --length "),
            _ => message.into(),
        }
    }

    pub(super) fn n(self, n: impl Display) -> String {
        match self {
            Self::Library => format!("`ReadOptions::n({n})`"),
            Self::Macro => format!("`N = {n}`"),
            Self::Command => format!("`-n {n}`"),
            Self::Python => format!("`n={n}`"),
        }
    }

    pub(super) fn k(self, k: impl Display) -> String {
        match self {
            Self::Library => format!("`ReadOptions::k({k})`"),
            Self::Macro => format!("`K = {k}`"),
            Self::Command => format!("`-k {k}`"),
            Self::Python => format!("`k={k}`"),
        }
    }

    pub(super) fn format(self, format: Format) -> String {
        match self {
            Self::Library => format!("`ReadOptions::format(Format::{format:?})`"),
            Self::Macro => format!("`format = \"{format}\"`"),
            Self::Command => format!("`--format {format}`"),
            Self::Python => format!("`format=\"{format}\"`"),
        }
    }

    pub(super) fn reversed_codewords(self) -> &'static str {
        match self {
            Self::Library => "`Code::with_codeword_order`",
            Self::Macro => "`codeword_order = \"bit-reversed\"`",
            Self::Command => "`--codeword-order bit-reversed`",
            Self::Python => "`codeword_order=\"bit-reversed\"`",
        }
    }

    pub(super) fn bit_reversed(self, reversed: bool) -> String {
        match self {
            Self::Library => format!("`ReadOptions::bit_reversed({reversed})`"),
            Self::Macro => format!("`bit_reversed = {reversed}`"),
            Self::Command if reversed => "`--bit-reversed`".into(),
            Self::Command => "`--bit-reversed=false`".into(),
            Self::Python => format!("`bit_reversed={}`", if reversed { "True" } else { "False" }),
        }
    }
}
