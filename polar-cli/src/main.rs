//! The `polar` command: design a code, see it, decode captures and plot error rates.

mod commands;
mod energy;
mod figure;
mod files;
mod frames;
mod memory;
mod output;
mod pipeline;
mod terminal;
mod timing;
mod tree;

use clap::{Parser, error::ErrorKind};
use std::process::ExitCode;

/// Design polar codes, encode and decode frames, and measure error rates and speed
#[derive(Parser)]
#[command(name = "polar", version)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        // A bad value gets one line, like any other bad input.
        Err(error) if error.kind() == ErrorKind::ValueValidation => {
            terminal::note(error.to_string().lines().next().unwrap_or_default());
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if terminal::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) if error.is::<commands::Interrupted>() => {
            terminal::note(error);
            ExitCode::from(130)
        }
        Err(error) => {
            terminal::note(format_args!("error: {error:#}"));
            // Options that exclude each other have the status that clap gives those.
            let is_usage = error.downcast_ref() == Some(&polar_runtime::Error::ScanWithList);
            if is_usage { ExitCode::from(2) } else { ExitCode::FAILURE }
        }
    }
}
