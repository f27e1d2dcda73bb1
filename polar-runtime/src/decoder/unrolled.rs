//! The decoders behind the types that `polar_decoder!` defines.

use super::{Decode, Engine, Llr, SealedLlr};
use crate::{
    Error,
    backend::{Cpu, on_cpu},
    block::Lane,
    frame::{Framing, Message, Output},
    scratch::{self, flatten},
    tree::{
        Subtree,
        root::{self, Frame},
        table::Entry,
    },
};
use bytemuck::{Pod, Zeroable};
use core::fmt;

/// A type defined by [`polar_decoder!`](crate::polar_decoder), for use as a bound.
///
/// Only the macro may implement it: its items are hidden and change between releases.
pub trait UnrolledCode: Sized + 'static {
    #[doc(hidden)]
    type __Root: Subtree + Default;
    #[doc(hidden)]
    type __Stages<L: Lane>: Pod + Send + Sync;
    #[doc(hidden)]
    type __Beta<L: Lane>: Pod + Send + Sync;
    #[doc(hidden)]
    type __Bits: Pod + Send + Sync;
    #[doc(hidden)]
    const __FRAMING: Framing<'static>;
    #[doc(hidden)]
    const __TABLE: &'static [Entry];
}

type Scratch<C, L> = scratch::Scratch<
    <C as UnrolledCode>::__Stages<<L as SealedLlr>::__Lane>,
    <C as UnrolledCode>::__Beta<<L as SealedLlr>::__Lane>,
    <C as UnrolledCode>::__Bits,
>;

/// The decoder of `C` with its working memory, as `C::with_scratch()` gives it.
///
/// The memory is on the heap, or inside the value without the `alloc` feature.
pub struct UnrolledDecoder<C: UnrolledCode, L: Llr> {
    #[cfg(feature = "alloc")]
    scratch: alloc::boxed::Box<Scratch<C, L>>,
    #[cfg(not(feature = "alloc"))]
    scratch: Scratch<C, L>,
    cpu: Option<Cpu>,
}

impl<C: UnrolledCode, L: Llr> UnrolledDecoder<C, L> {
    /// Sets up the memory and picks the back end.
    #[must_use]
    pub fn new() -> Self {
        Self {
            #[cfg(feature = "alloc")]
            scratch: bytemuck::zeroed_box(),
            #[cfg(not(feature = "alloc"))]
            scratch: Zeroable::zeroed(),
            cpu: Some(Cpu::detect()),
        }
    }
}

/// The decoder of `C` with its working memory inside the value, so that it can be a `static`.
///
/// ```
/// use polar_runtime::{Decode, InlineDecoder, polar_decoder};
/// use std::sync::Mutex; // or your platform's
///
/// polar_decoder!(name = Link, N = 8, K = 5, frozen = [0, 1, 4]);
///
/// static DECODER: Mutex<InlineDecoder<Link, i8>> = Mutex::new(InlineDecoder::new());
///
/// let mut message = [1; 5];
/// DECODER.lock().unwrap().decode(&[20; 8], &mut message)?;
/// assert_eq!(message, [0; 5]);
/// # Ok::<(), polar_runtime::Error>(())
/// ```
pub struct InlineDecoder<C: UnrolledCode, L: Llr> {
    scratch: Scratch<C, L>,
    /// `None` until the first frame, since a `const fn` cannot ask the CPU.
    cpu: Option<Cpu>,
}

impl<C: UnrolledCode, L: Llr> InlineDecoder<C, L> {
    /// A decoder that picks its back end at the first frame.
    #[must_use]
    pub const fn new() -> Self {
        Self { scratch: bytemuck::zeroed(), cpu: None }
    }
}

macro_rules! unrolled_decoders {
    ($($name:ident),*) => {$(
        impl<C: UnrolledCode, L: Llr> Decode<L> for $name<C, L> {}

        impl<C: UnrolledCode, L: Llr> Engine<L> for $name<C, L> {
            #[inline]
            fn __framing(&self) -> Framing<'_> {
                C::__FRAMING
            }

            fn __table(&self) -> &[Entry] {
                C::__TABLE
            }

            fn __cpu(&self) -> Cpu {
                self.cpu.unwrap_or_else(Cpu::detect)
            }

            fn __set_cpu(&mut self, cpu: Cpu) {
                self.cpu = Some(cpu);
            }

            fn __scratch_bytes(&self) -> usize {
                size_of::<Scratch<C, L>>()
            }

            #[inline]
            fn __run(&mut self, llrs: &[L], output: Output, bytes: &mut [u8]) {
                let cpu = *self.cpu.get_or_insert_with(Cpu::detect);
                run::<C, L>(cpu, &mut self.scratch, llrs, output, bytes);
            }
        }

        impl<C: UnrolledCode, L: Llr> Default for $name<C, L> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<C: UnrolledCode, L: Llr> Clone for $name<C, L> {
            fn clone(&self) -> Self {
                Self { cpu: self.cpu, ..Self::new() }
            }
        }

        impl<C: UnrolledCode, L: Llr> fmt::Debug for $name<C, L> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                super::describe(self, stringify!($name), f)
            }
        }
    )*};
}

unrolled_decoders!(UnrolledDecoder, InlineDecoder);

#[inline(never)]
fn run<C: UnrolledCode, L: Llr>(
    cpu: Cpu,
    scratch: &mut Scratch<C, L>,
    llrs: &[L],
    output: Output,
    bytes: &mut [u8],
) {
    let (llrs, (spare, bits)) = (L::__lanes(&llrs[..C::__FRAMING.n]), scratch.parts());
    decode::<C::__Root, _>(cpu, Frame { llrs, spare, bits });
    const { &C::__FRAMING }.write(cpu, bits, output, bytes);
}

#[inline]
fn decode<S: Subtree + Default, L: Lane>(cpu: Cpu, frame: Frame<L>) {
    on_cpu!(cpu, |isa| root::decode(isa, S::default(), frame));
}

/// Scratch memory that is still safe on a thread's stack.
const STACK_LIMIT: usize = 256 << 10;

/// `C::decode`.
#[inline]
pub fn decode_once<C: UnrolledCode, L: Llr, const K: usize>(llrs: &[L]) -> [u8; K] {
    let mut message = [0; K];
    if const { size_of::<Scratch<C, L>>() > STACK_LIMIT } {
        UnrolledDecoder::<C, L>::new().__run(llrs, Output::Message, &mut message);
    } else {
        run::<C, L>(Cpu::detect(), &mut Zeroable::zeroed(), llrs, Output::Message, &mut message);
    }
    message
}

/// `C::encode`.
#[inline]
#[must_use]
pub fn encode_once<C: UnrolledCode, const N: usize>(message: &[u8]) -> [u8; N] {
    let mut bits = C::__Bits::zeroed();
    let mut codeword = [0; N];
    C::__FRAMING.encode(Cpu::detect(), Message::Bits(message), flatten(&mut bits), &mut codeword);
    codeword
}

/// `C::encode_into` and `C::encode_packed`.
///
/// # Errors
///
/// As those say.
#[inline]
pub fn try_encode<C: UnrolledCode>(message: Message, codeword: &mut [u8]) -> Result<(), Error> {
    C::__FRAMING.try_encode(Cpu::detect(), message, flatten(&mut C::__Bits::zeroed()), codeword)
}
