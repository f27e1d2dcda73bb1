//! One module a subcommand, and the options that they share.

mod bench;
mod construct;
mod construction;
mod convert;
mod decode;
mod decoder;
mod design;
mod encode;
mod gpu;
mod inspect;
mod interrupt;
mod llr;
mod modulation;
mod nr;
mod options;
mod plot;
mod ranges;
mod search;
mod simulate;
mod stream;
mod syndrome;
mod trial;

pub use interrupt::Interrupted;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find the best code for a length, a message and a list, by simulation
    Design(design::Design),
    /// Construct a code by one method and write its file
    Construct(construct::Construct),
    /// Rewrite any code file as a mask or as frozen indices
    Convert(convert::Convert),
    /// Show a code, its decoding schedule and its tree
    Inspect(inspect::Inspect),
    /// Encode messages from a file or a pipe
    Encode(encode::Encode),
    /// Decode LLRs from a file or a pipe
    Decode(decode::Decode),
    /// Search slots of the 5G PDCCH for grants
    Search(search::Search),
    /// Compute the syndromes of bits, for key reconciliation
    Syndrome(syndrome::Syndrome),
    /// Measure error rates over a noisy channel
    Simulate(Box<simulate::Simulate>),
    /// Plot the error rates that simulations saved
    Plot(plot::Plot),
    /// Measure the decoder's latency, throughput, memory and energy
    Bench(bench::Bench),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Design(command) => command.run(),
            Self::Construct(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Encode(command) => command.run(),
            Self::Decode(command) => command.run(),
            Self::Search(command) => command.run(),
            Self::Syndrome(command) => command.run(),
            Self::Simulate(command) => command.run(),
            Self::Plot(command) => command.run(),
            Self::Bench(command) => command.run(),
        }
    }
}
