//! `polar construct`.

use super::construction::DesignOptions;
use super::options::{PropertyOptions, code_destination, write_code};
use crate::files::STANDARD;
use anyhow::{Context, Result};
use polar_code::{Properties, WriteOptions};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true, mut_args = DesignOptions::without_prefix)]
#[command(mut_arg("method", |method| method.required(true)))]
pub struct Construct {
    /// The code's length, a power of two
    #[arg(short)]
    n: usize,
    /// The number of information bits, those of the CRC included
    #[arg(short)]
    k: usize,
    /// The code file to write
    #[arg(short, long, value_name = "FILE", default_value = STANDARD)]
    output: PathBuf,
    #[command(flatten)]
    design: DesignOptions,
    #[command(flatten)]
    properties: PropertyOptions,
}

impl Construct {
    pub fn run(self) -> Result<()> {
        let construction = self.design.construction(None)?.context("give a --method")?;
        let destination = code_destination(&self.output, &[])?;
        destination.check_writable()?;
        let code = self.properties.construct(self.n, self.k, construction)?;
        let command = Properties::of(&code).command(self.n, self.k, construction);
        write_code(&code, &WriteOptions::new().note(command), &destination)
    }
}
