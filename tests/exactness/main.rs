//! Every decoder, on every back end of this CPU, against the plain oracles.
//!
//! It is small enough to build optimised, and to run under emulation.

mod backends;
mod batch;

mod crcs;
mod encoders;

mod links;
mod list_batches;
mod list_search;
mod lists;
mod misuse;
mod precoders;
mod primitives;
mod quantizer;
mod runtime;
mod scan;
mod settings;
mod shortcut;
mod special_values;
mod unrolled;
