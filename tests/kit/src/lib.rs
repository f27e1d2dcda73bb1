//! What the tests and benchmarks share. Its doctests are the Rust examples of the manual.

#![allow(clippy::missing_panics_doc, reason = "checks are there to panic")]

pub mod check;
mod frames;
pub mod oracle;

pub use frames::{Frames, TestLlr};

macro_rules! doctests {
    ($($name:ident: $page:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($page)]
        mod $name {}
    )*};
}

// polar-gpu compiles the example of docs/gpu.md.
doctests! {
    code_files: "../docs/code-files.md",
    constructions: "../docs/constructions.md",
    embedded: "../docs/embedded.md",
    macro_page: "../docs/macro.md",
    readme: "../README.md",
}
