//! The C library. Doc comments of public items become those of `include/polar.h`.
//! cbindgen expands no macros, so each type of LLR has its signatures written out.
//!
//! # Safety
//!
//! Every function asks the same of its caller: a pointer is NULL, or points to a live handle, a
//! terminated string, or as many elements as its length says; and no other thread uses what is
//! passed as mutable. A handle arrives as an `Option` of a reference or a box, which has the form of
//! a pointer. All other pointers are read in `pointer`.

#![allow(unsafe_code, reason = "the interface is C's")]
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc, reason = "one contract, above")]

mod code;
mod decoder;
mod encoder;
mod fit;
mod llr;
mod nr;
mod pointer;
mod status;

use std::ffi::c_char;

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn polar_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
