//! NumPy arrays as slices. The last axis is a frame, and any others count frames.

mod input;
mod llrs;
mod output;
mod packed;

pub use input::{Input, Rows, bits, check_flat, indices, mask, reals};
pub use {llrs::Llrs, output::Output, packed::Packing};
