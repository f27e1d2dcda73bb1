//! The `polar_decoder!` macro. Use it through `polar-runtime`, which its expansion needs.
//!
//! It works in stages: `parse` reads the options, `validate` makes a code of them, `polar-code`
//! plans the decoder, and `emit` prints the plan as types.

mod diagnostics;
mod emit;
mod framing;
mod parse;
mod tree;
mod validate;

use diagnostics::Diagnostics;
use proc_macro::TokenStream;

/// Defines a zero-sized type that encodes and decodes one polar code, with a Fast-SSC decoder
/// unrolled for it.
///
/// | Option, in any order | Meaning |
/// |---|---|
/// | `N = 2048`, `K = 1707` | the bits in a codeword (2, 4, … 2^20) and its information bits; both required |
/// | `frozen = "path"` | a code file, relative to the calling crate's `Cargo.toml` |
/// | `frozen = [0, 1, 4]` | or the frozen indices, from 0 |
/// | `construct = "ga"` | or a construction: `"tal-vardy"`, `"ga"`, `"bec"`, `"5g"`, `"rm"` |
/// | `ebn0`, `sigma`, `erasure`, `crossover` | the channel to construct for |
/// | `format = "…"`, `bit_reversed = true` | how to read a file that is ambiguous |
/// | `systematic = true` | the message is the codeword's bits at the information positions |
/// | `crc = "crc11"` | a CRC in the last of the K bits: `"crc6"`, `"crc11"`, `"crc16"`, `"crc24a"`, `"crc24b"`, `"crc24c"`, `"crc32"`, or such as `"CRC-16/IBM-3740"` or `"32:0x04c11db7"` |
/// | `precoder = 0o133` | the convolution of a PAC code, in octal |
/// | `length = 1500` | shortens the code: only this many bits are sent |
/// | `codeword_order = "bit-reversed"` | the order in which they are sent; by default `"natural"` |
/// | `list = 8` | decodes with a list of 1, 2, 4, … 256 paths, and takes the best that passes the CRC |
/// | `adaptive = true` | with a CRC: tries the unrolled decoder first, and lists only while the CRC fails |
/// | `algorithm = "ssc"` | how far the tree is pruned: `"sc"`, `"ssc"` or `"fast-ssc"` (default) |
/// | `name = Downlink` | the type's name; by default `Polar2048x1707` |
/// | `vis = pub(crate)` | its visibility; by default `pub` |
/// | `crate = my::polar` | the path of `polar-runtime`, if it is renamed or re-exported |
///
/// Where a code file states `systematic`, `crc`, `precoder`, `length` or `codeword_order`, the
/// option is not needed, and one that contradicts the file is an error.
///
/// Doc comments and attributes before the options go on the type, which already derives `Clone`,
/// `Copy`, `Debug`, `Default`, `PartialEq`, `Eq` and `Hash`. It has these items:
///
/// | Item | Meaning |
/// |---|---|
/// | `encode(&[u8; MESSAGE_LEN]) -> [u8; LENGTH]` | one bit a byte |
/// | `encode_into(&[u8], &mut [u8])`, `encode_packed(&[u8], &mut [u8])` | the same for slices and for packed messages |
/// | `decode(&[L; LENGTH]) -> [u8; MESSAGE_LEN]` | from `f32` or `i8` LLRs, of which a positive one means 0; with a CRC, in a `Result` |
/// | `with_scratch::<L>()` | a decoder that keeps its memory, with the methods of `Decode` |
/// | `N`, `K`, `SYSTEMATIC`, `FROZEN`, `SCHEDULE` | constants |
/// | `LENGTH`, `MESSAGE_LEN` | with a CRC or shortening; otherwise they are N and K |
#[proc_macro]
pub fn polar_decoder(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let options = parse::options(input.into(), &mut diagnostics);
    match validate::decoder(&options, &mut diagnostics) {
        Some(decoder) if diagnostics.is_empty() => emit::decoder(&options, &decoder),
        _ => emit::failure(&options, diagnostics),
    }
    .into()
}

/// The subtrees that `polar-runtime` compiles ahead of time. Not a stable interface.
#[doc(hidden)]
#[proc_macro]
pub fn precompiled_subtrees(_: TokenStream) -> TokenStream {
    tree::catalog().into()
}
