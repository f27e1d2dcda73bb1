//! The decoders, and the one trait they share.

mod batch;
#[cfg(feature = "alloc")]
mod runtime;
mod unrolled;

use crate::{
    Backend, Error,
    backend::Cpu,
    block::Lane,
    frame::{Framing, Output},
    tree::table::Entry,
};
use batch::Batch;
use core::fmt::{self, Debug};
#[cfg(feature = "alloc")]
pub use runtime::RuntimeDecoder;
pub use unrolled::{
    InlineDecoder, UnrolledCode, UnrolledDecoder, decode_once, encode_once, try_encode,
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
pub trait Llr: Copy + Default + Debug + PartialOrd + Send + Sync + 'static + SealedLlr {}

impl Llr for f32 {}
impl Llr for i8 {}

/// Seals [`Llr`], and keeps [`Lane`]'s items out of users' generic code.
pub trait SealedLlr: Sized {
    /// The type itself.
    #[doc(hidden)]
    type __Lane: Lane;

    #[doc(hidden)]
    fn __lanes(llrs: &[Self]) -> &[Self::__Lane];

    #[doc(hidden)]
    fn __lanes_mut(llrs: &mut [Self]) -> &mut [Self::__Lane];

    /// Decodes as many frames as it can side by side, and returns their number. It is not generic,
    /// so it is compiled once, and the linker drops it from applications that do not call it.
    #[doc(hidden)]
    fn __decode_batch(batch: Batch<Self>) -> usize;
}

macro_rules! sealed_llrs {
    ($($llr:ty),*) => {$(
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
            fn __decode_batch(batch: Batch<Self>) -> usize {
                batch.decode()
            }
        }
    )*};
}

sealed_llrs!(f32, i8);

/// What [`Decode`] is written in terms of.
pub trait Engine<L> {
    #[doc(hidden)]
    fn __framing(&self) -> Framing<'_>;
    /// Empty where the code is too long for frames to be decoded side by side.
    #[doc(hidden)]
    fn __table(&self) -> &[Entry];
    #[doc(hidden)]
    fn __cpu(&self) -> Cpu;
    #[doc(hidden)]
    fn __set_cpu(&mut self, cpu: Cpu);
    #[doc(hidden)]
    fn __scratch_bytes(&self) -> usize;
    /// Decodes one frame, given the right lengths.
    #[doc(hidden)]
    fn __run(&mut self, llrs: &[L], output: Output, bytes: &mut [u8]);
}

/// A CPU decoder for LLRs of type `L`.
///
/// Slices may have any alignment. No method allocates, and a wrong length writes nothing.
/// The result is always a codeword or its message; only a check of your own, such as a CRC, tells
/// whether it is the one that was sent.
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
pub trait Decode<L: Llr>: Debug + Send + Sync + Engine<L> {
    /// Decodes N LLRs into the K bits of the message, one a byte.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    fn decode(&mut self, llrs: &[L], message: &mut [u8]) -> Result<(), Error> {
        run(self, llrs, Output::Message, message)
    }

    /// Decodes N LLRs into the ⌈K/8⌉ bytes of the message, its first bit in the top bit of the
    /// first byte. Spare bits of the last byte are 0.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    fn decode_packed(&mut self, llrs: &[L], message: &mut [u8]) -> Result<(), Error> {
        run(self, llrs, Output::PackedMessage, message)
    }

    /// Decodes N LLRs into the N bits of the codeword, one a byte.
    ///
    /// # Errors
    ///
    /// If a slice has another length.
    fn decode_codeword(&mut self, llrs: &[L], codeword: &mut [u8]) -> Result<(), Error> {
        run(self, llrs, Output::Codeword, codeword)
    }

    /// Decodes any number of frames, back to back, into their messages, one bit a byte.
    ///
    /// The bits are those of [`decode`](Self::decode). Where it is faster, 8 or 16 frames share
    /// each register; that takes up to 200 kB of stack (1 MB unoptimised), which is more
    /// than musl gives a C thread.
    ///
    /// # Errors
    ///
    /// If `llrs` is no whole number of frames, or `messages` has not K bytes for each.
    fn decode_batch(&mut self, llrs: &[L], messages: &mut [u8]) -> Result<(), Error> {
        let framing = self.__framing();
        let Framing { n, k, .. } = framing;
        if !llrs.len().is_multiple_of(n) {
            return Err(Error::PartialFrame { n, actual: llrs.len() });
        }
        Error::check_length(
            "message bytes",
            "K for each frame",
            llrs.len() / n * k,
            messages.len(),
        )?;
        let done = L::__decode_batch(Batch {
            cpu: self.__cpu(),
            framing,
            table: self.__table(),
            llrs,
            messages,
        });
        for (llrs, message) in llrs.chunks_exact(n).zip(messages.chunks_exact_mut(k)).skip(done) {
            self.__run(llrs, Output::Message, message);
        }
        Ok(())
    }

    /// The number of LLRs in a frame.
    fn n(&self) -> usize {
        self.__framing().n
    }

    /// The number of bits in a message.
    fn k(&self) -> usize {
        self.__framing().k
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

#[inline]
fn run<L>(
    decoder: &mut (impl Engine<L> + ?Sized),
    llrs: &[L],
    output: Output,
    bytes: &mut [u8],
) -> Result<(), Error> {
    decoder.__framing().check(llrs.len(), output, bytes.len())?;
    decoder.__run(llrs, output, bytes);
    Ok(())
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
