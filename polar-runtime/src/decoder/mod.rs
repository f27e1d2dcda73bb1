//! The decoders, and the one trait they share.

#[cfg(feature = "alloc")]
mod any;
mod batch;
mod engine;
#[cfg(feature = "alloc")]
mod factory;
#[cfg(feature = "alloc")]
mod list;
mod list_frames;
#[cfg(feature = "alloc")]
mod list_search;
#[cfg(feature = "alloc")]
mod quantizing;
#[cfg(feature = "alloc")]
mod runtime;
#[cfg(feature = "alloc")]
mod scan;
#[cfg(feature = "alloc")]
mod single_path;
mod unrolled;

use crate::{
    Backend, Error,
    backend::Cpu,
    frame::{Framing, Output},
    list::ListLane,
};
use batch::{Batch, Verdicts};
use core::fmt::{self, Debug};
use engine::{Engine, Job};
pub use unrolled::{
    InlineDecoder, UnrolledCode, UnrolledDecoder, decode_checked, decode_once, encode_once,
    try_encode,
};
#[cfg(feature = "alloc")]
pub use {
    any::AnyDecoder,
    factory::{Algorithm, DecoderSettings, Precision},
    list::ListDecoder,
    list_search::{InformationSet, ListSearch},
    runtime::RuntimeDecoder,
    scan::ScanDecoder,
};

/// A type of log-likelihood ratio: `f32` or `i8`. A positive LLR means bit 0.
///
/// Every `i8` is valid; sums saturate, and where magnitudes are compared −128 counts as −127.
/// In `f32`, ±∞ is a known bit:
/// inputs saturate at ±2^127 / N, so that no sum overflows. NaN gives some codeword, and no panic.
///
/// More types may be added, so name the type of integer literals: `-9_i8`.
///
/// # Ties
///
/// A hard decision is the sign bit, so 0 and +0.0 give 0, and −0.0 gives 1. Where an SPC node must
/// flip one of several equally weak bits, it takes the one whose index in the node is lowest when
/// bit-reversed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no LLR type",
    label = "convert these to `f32`, or quantise them to `i8`"
)]
#[expect(private_bounds, reason = "it seals the trait")]
pub trait Llr: Copy + Default + Debug + PartialOrd + Send + Sync + 'static + SealedLlr {}

impl Llr for f32 {}
impl Llr for i8 {}

/// Seals [`Llr`], and keeps [`ListLane`]'s items out of users' generic code.
pub(crate) trait SealedLlr: Sized {
    /// The type itself.
    type __Lane: ListLane;

    fn __lanes(llrs: &[Self]) -> &[Self::__Lane];

    fn __lanes_mut(llrs: &mut [Self]) -> &mut [Self::__Lane];

    /// Decodes as many frames as it can side by side. It is not generic, so it is compiled once,
    /// and the linker drops it from applications that do not call it.
    fn __decode_batch(batch: Batch<Self::__Lane>, verdicts: &mut Verdicts);

    /// [`Framing::arrange`], compiled once likewise.
    fn __arrange(
        cpu: Cpu,
        framing: Framing,
        frame: &[Self::__Lane],
        leader: Option<&[u64]>,
        natural: &mut [Self::__Lane],
    );
}

macro_rules! sealed_llrs {
    ($($llr:ty: $known_zero:expr),*) => {$(
        impl SealedLlr for $llr {
            type __Lane = Self;

            #[inline(always)]
            fn __lanes(llrs: &[Self]) -> &[Self] {
                llrs
            }

            #[inline(always)]
            fn __lanes_mut(llrs: &mut [Self]) -> &mut [Self] {
                llrs
            }

            #[inline(never)]
            fn __decode_batch(batch: Batch<Self>, verdicts: &mut Verdicts) {
                batch.decode(verdicts);
            }

            #[inline(never)]
            fn __arrange(
                cpu: Cpu,
                framing: Framing,
                frame: &[Self],
                leader: Option<&[u64]>,
                natural: &mut [Self],
            ) {
                framing.arrange(cpu, (frame, $known_zero), leader, natural);
            }
        }
    )*};
}

sealed_llrs!(f32: f32::INFINITY, i8: i8::MAX);

/// A CPU decoder for LLRs of type `L`.
///
/// Slices may have any alignment, and a wrong length writes nothing. No frame allocates, but for
/// a decoder's first [coset](Self::decode_coset).
///
/// The result is always a codeword or its message; only a CRC tells whether it is the one that was
/// sent. Where the code has one and it fails, the result is written and the call gives
/// [`Error::Crc`]. So does a frame that says nothing: one whose LLRs are all 0 or NaN, or that
/// decodes to zeros from NaN or from fewer signs than a message has bits.
///
/// The trait is sealed.
///
/// ```
/// use polar_runtime::{Decode, polar_decoder};
///
/// polar_decoder!(N = 8, K = 5, frozen = [0, 1, 4]);
///
/// let mut decoder = Polar8x5::with_scratch::<i8>();
/// let mut codeword = [0; 8];
/// decoder.decode_codeword(&[-9, -7, -8, 2, -6, -9, -7, -8], &mut codeword)?;
/// assert_eq!(codeword, [1; 8]);
/// # Ok::<(), polar_runtime::Error>(())
/// ```
#[expect(private_bounds, reason = "it seals the trait")]
pub trait Decode<L: Llr>: Debug + Send + Sync + Engine<L> {
    /// Decodes a frame of [`n`](Self::n) LLRs into the [`k`](Self::k) bits of the message, one a
    /// byte.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or the CRC fails.
    #[inline]
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<(), Error> {
        engine::one_frame(self, Job::new(llrs, Output::Message, message))
    }

    /// As [`decode`](Self::decode), but a failed CRC is no error: it returns whether the frame
    /// passed. Without a CRC all pass.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    #[inline]
    fn decode_checked(&mut self, llrs: &[L], message: &mut [u8]) -> Result<bool, Error> {
        Error::verdict(self.decode(llrs, message))
    }

    /// Decodes a frame into the ⌈k/8⌉ bytes of the message, its first bit in the top bit of the
    /// first byte, or under a reflected CRC in the lowest. Spare bits of the last byte are 0.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or the CRC fails.
    #[inline]
    fn decode_packed(&mut self, llrs: &[L], message: &mut [u8]) -> Result<(), Error> {
        engine::one_frame(self, Job::new(llrs, Output::PackedMessage, message))
    }

    /// Decodes a frame into the bits of the codeword as they were sent, one a byte.
    ///
    /// # Errors
    ///
    /// If a slice has another length, or the CRC fails.
    #[inline]
    fn decode_codeword(&mut self, llrs: &[L], codeword: &mut [u8]) -> Result<(), Error> {
        engine::one_frame(self, Job::new(llrs, Output::Codeword, codeword))
    }

    /// Decodes a frame into the word that has this `syndrome`, as `RuntimeEncoder::syndrome` gives
    /// it: n − k bits, one a byte, which for a plain code are the values of the frozen bits.
    ///
    /// It needs memory for N more LLRs, which a decoder on the heap allocates at its first coset,
    /// and any other takes from the stack.
    ///
    /// # Errors
    ///
    /// If a slice has another length, a syndrome byte is neither 0 nor 1, or the CRC fails.
    fn decode_coset(
        &mut self,
        llrs: &[L],
        syndrome: &[u8],
        codeword: &mut [u8],
    ) -> Result<(), Error> {
        let job = Job::new(llrs, Output::Codeword, codeword);
        engine::one_frame(self, Job { syndrome: Some(syndrome), ..job })
    }

    /// As [`decode_coset`](Self::decode_coset), but writes the word's message: the inverse of
    /// `RuntimeEncoder::encode_coset`, for a link whose frozen bits are not all 0.
    ///
    /// # Errors
    ///
    /// As [`decode_coset`](Self::decode_coset).
    fn decode_coset_message(
        &mut self,
        llrs: &[L],
        syndrome: &[u8],
        message: &mut [u8],
    ) -> Result<(), Error> {
        let job = Job::new(llrs, Output::Message, message);
        engine::one_frame(self, Job { syndrome: Some(syndrome), ..job })
    }

    /// Decodes any number of frames, back to back, into their messages, one bit a byte.
    ///
    /// The bits are those of [`decode`](Self::decode). Where it is faster, several frames share
    /// each register, in SC and in lists of up to 8 in `i8`. For SC that takes up to 200 kB of
    /// stack (1 MB unoptimised), which is more than musl gives a C thread, and 130 kB more if the
    /// code is shortened or bit-reversed. The macro's lists take up to 200 kB besides.
    ///
    /// # Errors
    ///
    /// If `llrs` is no whole number of frames, or `messages` has not k bytes for each. If any CRC
    /// fails, once all frames are decoded.
    fn decode_batch(&mut self, llrs: &[L], messages: &mut [u8]) -> Result<(), Error> {
        engine::batch(self, llrs, Output::Message, messages, None)
    }

    /// As [`decode_batch`](Self::decode_batch), but a failed CRC is no error: `passed` says for
    /// each frame whether its CRC holds. Without a CRC all pass.
    ///
    /// # Errors
    ///
    /// If `llrs` is no whole number of frames, or another slice has the wrong length for them.
    fn decode_batch_checked(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> Result<(), Error> {
        engine::batch(self, llrs, Output::Message, messages, Some(passed))
    }

    /// As [`decode_batch`](Self::decode_batch), with each message in the ⌈k/8⌉ bytes that
    /// [`decode_packed`](Self::decode_packed) writes.
    ///
    /// # Errors
    ///
    /// If `llrs` is no whole number of frames, or `messages` has not ⌈k/8⌉ bytes for each. If any
    /// CRC fails, once all frames are decoded.
    fn decode_batch_packed(&mut self, llrs: &[L], messages: &mut [u8]) -> Result<(), Error> {
        engine::batch(self, llrs, Output::PackedMessage, messages, None)
    }

    /// As [`decode_batch_checked`](Self::decode_batch_checked), with packed messages.
    ///
    /// # Errors
    ///
    /// If `llrs` is no whole number of frames, or another slice has the wrong length for them.
    fn decode_batch_packed_checked(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> Result<(), Error> {
        engine::batch(self, llrs, Output::PackedMessage, messages, Some(passed))
    }

    /// The number of LLRs in a frame, as `Code::length`: N, unless the code is shortened.
    fn length(&self) -> usize {
        self.__framing().length
    }

    /// The number of bits in a message, as `Code::message_len`: K, less the width of any CRC.
    fn message_len(&self) -> usize {
        self.__framing().message_len
    }

    /// The same as [`length`](Self::length), and so not the code's N if that is shortened.
    fn n(&self) -> usize {
        self.length()
    }

    /// The same as [`message_len`](Self::message_len), and so not the code's K if it has a CRC.
    fn k(&self) -> usize {
        self.message_len()
    }

    /// The back end in use: [`Backend::detect`] unless another was set.
    fn backend(&self) -> Backend {
        self.__cpu().backend()
    }

    /// Forces a back end.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        Cpu::new(backend).map(|cpu| self.__set_cpu(cpu)).ok_or(Error::Unavailable { backend })
    }

    /// The size of its working memory. The stack that `decode_batch` takes is not counted.
    fn scratch_bytes(&self) -> usize {
        self.__scratch_bytes()
    }
}

fn describe<L: Llr>(
    decoder: &impl Decode<L>,
    name: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    f.debug_struct(name)
        .field("n", &decoder.n())
        .field("k", &decoder.k())
        .field("backend", &decoder.backend())
        .finish_non_exhaustive()
}
