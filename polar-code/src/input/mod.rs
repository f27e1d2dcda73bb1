//! The byte-level readers that code files and the command's frame files share.

mod element;
pub mod npy;
mod text;

pub use element::Element;
pub use text::{Encoding, Utf8Reader};
