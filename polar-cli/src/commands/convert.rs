//! `polar convert`.

use super::options::{Hints, PropertyOptions, code_destination, write_code};
use crate::files::STANDARD;
use anyhow::Result;
use polar_code::WriteOptions;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// N values, 1 = frozen
    #[value(alias = "frozen-mask")]
    Mask,
    /// The frozen positions, from 0
    #[value(alias = "frozen-indices")]
    Indices,
}

#[derive(clap::Args)]
pub struct Convert {
    /// The code file to read
    file: PathBuf,
    /// What to write
    #[arg(long, value_name = "FORM", default_value = "mask")]
    to: Form,
    /// The code file to write
    #[arg(short, long, value_name = "FILE", default_value = STANDARD)]
    output: PathBuf,
    #[command(flatten)]
    properties: PropertyOptions,
    #[command(flatten)]
    hints: Hints,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        let destination = code_destination(&self.output, &[&self.file])?;
        let reading = self.hints.read(&self.file, self.properties)?;
        // Here alone the options outrank the file: this is how a stored value is changed.
        let code = self.properties.replace(reading.into_code())?;
        let options = WriteOptions::new().indices(self.to == Form::Indices);
        write_code(&code, &options, &destination)
    }
}
