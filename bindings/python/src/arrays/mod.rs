//! NumPy arrays as slices. The last axis is a frame, and any others count frames.

mod input;
mod output;

pub use input::{Input, Llrs, Rows, bits, indices, mask, reals};
pub use output::Output;
