//! The extension module of the Python package `polar-fec`.
//!
//! It checks arguments, turns arrays into slices and shares frames among threads. All coding is
//! done by the Rust crates. `python/polar_fec/_native.pyi` has the types of what it exports.

mod arguments;
mod arrays;
mod code;
mod decoder;
mod design;
mod nr;
mod quantizer;
mod reconcile;
mod simulate;
mod work;

use pyo3::prelude::*;

/// The compiled part of polar_fec. Import its names from polar_fec and its modules.
#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        code::Code,
        decoder::Decoder,
        design::{design, normal_approximation},
        nr::{Bch, BlindSearch, Chain, Dci, Mib, MibPayload, Uci, fit_threshold},
        quantizer::Quantizer,
        reconcile::{Alice, Bob, MessageError, Plan, ReconciliationError},
        simulate::simulate,
    };
    use pyo3::prelude::*;

    #[pymodule_export]
    #[allow(non_upper_case_globals, reason = "Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// The instruction set that the decoders use on this CPU, such as "avx2".
    #[pyfunction]
    fn backend() -> String {
        polar_runtime::Backend::detect().to_string()
    }
}
