//! A file or a pipe that frames are written to.

use crate::files::{self, Destination, Unfinished};
use crate::frames::{Format, Writer, Written};
use crate::terminal::note;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::path::Path;

/// An output that has not been touched yet.
pub struct Target {
    destination: Destination,
    format: Format,
}

impl Target {
    /// Without a `format`, the name chooses it; `plain` is for a name that says nothing.
    pub fn new(
        path: &Path,
        format: Option<Format>,
        plain: Format,
        inputs: &[&Path],
    ) -> Result<Self> {
        let destination = Destination::new(path, inputs)?;
        ensure!(
            format.is_some() || !Format::is_foreign(path),
            "{}: polar does not write this kind of file; end the name in .npy, .txt, .csv or .bin",
            destination.name()
        );
        let named = Some(Format::of(path)).filter(|&named| named != Format::Raw);
        Ok(Self { destination, format: format.or(named).unwrap_or(plain) })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let (this, other) = (&self.destination, &other.destination);
        if this.is_standard_output() || other.is_standard_output() {
            return this.is_standard_output() && other.is_standard_output();
        }
        Destination::new(this.path(), &[other.path()]).is_err()
    }

    pub fn begin<T: Written>(self, width: usize) -> Result<Output<T>> {
        let (name, format) = (self.destination.name(), self.format);
        if format.belies(self.destination.path(), T::DESCR) {
            note(format_args!("warning: {name}: the extension belies what is written to it"));
        }
        let (file, unfinished) = self.destination.begin()?;
        let start = || {
            ensure!(
                format != Format::Npy || files::can_rewrite(&file)?,
                ".npy cannot go to a pipe or be appended with >>; name a file with -o"
            );
            Ok(Writer::new(file, format, width)?)
        };
        match start() {
            Ok(writer) => Ok(Output { writer, unfinished, name }),
            Err(error) => Err(unfinished.abandon(error, 0).context(name)),
        }
    }
}

pub struct Output<T> {
    writer: Writer<File, T>,
    unfinished: Unfinished,
    name: String,
}

impl<T: Written> Output<T> {
    pub fn write(&mut self, values: &[T]) -> Result<()> {
        self.writer.write(values).with_context(|| self.name.clone())
    }

    /// Puts the file in its place if the run succeeded, and otherwise loses nothing.
    pub fn finish(self, outcome: Result<()>) -> Result<()> {
        let frames = self.writer.into_frame_count();
        match outcome {
            Ok(()) => self.unfinished.commit(),
            Err(error) => Err(self.unfinished.abandon(error, frames)),
        }
    }
}
