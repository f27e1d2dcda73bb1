//! Low-latency decoders and encoders for polar codes.
//!
//! [`polar_decoder!`] unrolls a Fast-SSC decoder for one code at compile time. It runs on the
//! widest vector instructions of the CPU it finds, with no build flags.
//!
//! ```
//! use polar_runtime::{Decode, Quantizer, polar_decoder};
//!
//! polar_decoder!(N = 128, K = 64, construct = "5g");
//!
//! let message = [1; 64];
//! let codeword = Polar128x64::encode(&message);
//! let mut llrs = codeword.map(|bit| if bit == 0 { 4.0 } else { -4.0 });
//! llrs[7] *= -0.5; // a bit arrives wrong
//! assert_eq!(Polar128x64::decode(&llrs), message);
//!
//! // For a stream of frames: 8-bit LLRs, memory set up once, bytes out.
//! let mut decoder = Polar128x64::with_scratch::<i8>();
//! let (mut quantized, mut bytes) = ([0; 128], [0; 8]);
//! Quantizer::default().quantize(&llrs, &mut quantized)?;
//! decoder.decode_packed(&quantized, &mut bytes)?;
//! assert_eq!(bytes, [0xFF; 8]);
//! # Ok::<(), polar_runtime::Error>(())
//! ```
//!
//! For a code that is known only at run time, or longer than 2^20, make a [`Code`] and use
//! [`RuntimeDecoder`] and [`RuntimeEncoder`]. [`ListDecoder`] follows several paths, and
//! [`ScanDecoder`] gives soft output. [`DecoderSettings`] chooses among them at run time, and can
//! decode floats in 8 bits. All decoders implement [`Decode`].
//!
//! # Conventions
//!
//! - x = u·F^⊗n in natural order. Frozen bits are 0, and the message fills the information
//!   positions in rising order.
//! - A positive LLR means bit 0.
//! - On `f32` input without ties, the result is that of min-sum successive cancellation, bit for
//!   bit. [`Llr`] gives the rule for ties, which every back end follows.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | the macro's types, [`InlineDecoder`], [`Quantizer`], [`primitives`] |
//! | `alloc` | [`Code`], its constructions, the run-time, list and SCAN decoders, the encoder |
//! | `std` (default) | code files, and CPU detection on x86-64 |
//! | `prebuilt-lists` | nothing; lists are compiled once, and not in each crate that uses them |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod backend;
#[doc(hidden)]
mod block;
mod decoder;
#[cfg(feature = "alloc")]
mod encoder;
mod error;
#[cfg(feature = "alloc")]
mod fit;
#[doc(hidden)]
mod frame;
#[doc(hidden)]
mod kernels;
mod list;
pub mod primitives;
mod quantizer;
#[cfg(feature = "alloc")]
mod scan;
mod scratch;
mod simd;
#[doc(hidden)]
mod tree;

pub use backend::Backend;
pub use decoder::{Decode, InlineDecoder, Llr, UnrolledCode, UnrolledDecoder};
pub use error::Error;
#[cfg(feature = "std")]
pub use polar_code::{Format, ParseFormatError, ReadError, ReadOptions, Reading, WriteOptions};
pub use polar_macro::polar_decoder;
pub use quantizer::Quantizer;
#[cfg(feature = "alloc")]
pub use {
    decoder::{
        Algorithm, AnyDecoder, DecoderSettings, InformationSet, ListDecoder, ListSearch, Precision,
        RuntimeDecoder, ScanDecoder,
    },
    encoder::RuntimeEncoder,
    fit::fit,
    list::Candidates,
    polar_code::{
        Awgn, Code, CodeError, CodewordOrder, ConstructError, Construction, Crc, CrcError,
        ParseCodewordOrderError, Precoder, PrecoderError,
    },
    quantizer::AutoQuantizer,
};

/// What the macro's expansion names. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::{
        block::Lane,
        decoder::{decode_checked, decode_once, encode_once, try_encode},
        frame::{Framing, Message, ParityRows, Reversal, Rows},
        list::any_memory_len,
        scratch::{beta_len, stages_len},
        tree::{
            Frozen, Info, Kind, Repetition, Spc,
            table::Entry,
            unrolled::{Children, Short, Split},
        },
    };
}
