//! The decoders behind the types that `polar_decoder!` defines.

use super::{
    Decode, Engine, Job, Llr, SealedLlr, engine,
    list_frames::{Lists, search_for},
};
use crate::{
    Error,
    backend::{Cpu, on_cpu},
    block::Lane,
    frame::{Framing, InlineRoom, Message, Output, Room},
    kernels::subtree::Spare,
    list::{Memory, Search, ShiftRegister},
    scratch::{self, OnStack, beta_len, flatten},
    tree::{
        Subtree,
        precoded::Precoded,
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
    /// As `__Stages`, but empty where frames are in natural order.
    #[doc(hidden)]
    type __Room<L: Lane>: Pod + Send + Sync;
    #[doc(hidden)]
    type __Bits: Pod + Send + Sync;
    #[doc(hidden)]
    const __FRAMING: Framing<'static>;
    #[doc(hidden)]
    const __TABLE: &'static [Entry];
    /// Above 1, the list's memory follows β in `__Beta`.
    #[doc(hidden)]
    const __LIST_SIZE: usize;
    #[doc(hidden)]
    const __ADAPTIVE: bool;
}

type Scratch<C, L> = scratch::Scratch<
    <C as UnrolledCode>::__Stages<<L as SealedLlr>::__Lane>,
    <C as UnrolledCode>::__Beta<<L as SealedLlr>::__Lane>,
    <C as UnrolledCode>::__Bits,
>;

/// The room of a decoder whose memory is not on the heap.
type RoomOf<C, L> = InlineRoom<<C as UnrolledCode>::__Room<<L as SealedLlr>::__Lane>>;

/// The decoder of `C` with its working memory, as `C::with_scratch()` gives it.
///
/// The memory is on the heap, or inside the value without the `alloc` feature.
pub struct UnrolledDecoder<C: UnrolledCode, L: Llr> {
    #[cfg(feature = "alloc")]
    scratch: alloc::boxed::Box<Scratch<C, L>>,
    #[cfg(not(feature = "alloc"))]
    scratch: Scratch<C, L>,
    #[cfg(feature = "alloc")]
    room: crate::frame::HeapRoom<L::__Lane>,
    #[cfg(not(feature = "alloc"))]
    room: RoomOf<C, L>,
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
            #[cfg(feature = "alloc")]
            room: crate::frame::HeapRoom::new(&C::__FRAMING),
            #[cfg(not(feature = "alloc"))]
            room: InlineRoom::ZEROED,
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
    room: RoomOf<C, L>,
    /// `None` until the first frame, since a `const fn` cannot ask the CPU.
    cpu: Option<Cpu>,
}

impl<C: UnrolledCode, L: Llr> InlineDecoder<C, L> {
    /// A decoder that picks its back end at the first frame.
    #[must_use]
    pub const fn new() -> Self {
        Self { scratch: bytemuck::zeroed(), room: InlineRoom::ZEROED, cpu: None }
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
                size_of::<Scratch<C, L>>() + self.room.bytes()
            }

            #[inline(always)]
            fn __run(&mut self, job: Job<L>) -> bool {
                let cpu = *self.cpu.get_or_insert_with(Cpu::detect);
                run::<C, L, _>(cpu, &mut self.scratch, &mut self.room, job)
            }

            #[inline]
            fn __frames(&mut self, llrs: &[L], output: Output, messages: &mut [u8], passed: &mut [bool]) -> usize {
                if const { C::__LIST_SIZE == 1 } {
                    return engine::frames(self, llrs, output, messages, passed);
                }
                let (cpu, mut stack) = (self.__cpu(), OnStack::<u8, BATCH_STACK>::UNSET);
                let bytes = const { list_search::<C, L>().batch_bytes(C::__FRAMING.n) };
                let batch = stack.zeroed(if bytes <= BATCH_STACK { bytes } else { 0 });
                lists::<C, L>(cpu, &mut self.scratch, batch).many(&mut self.room, llrs, output, messages, passed)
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

/// Inlined, so that a call links only the steps that its code and its job can need.
#[inline(always)]
fn run<C: UnrolledCode, L: Llr, R: Room<L::__Lane>>(
    cpu: Cpu,
    scratch: &mut Scratch<C, L>,
    room: &mut R,
    job: Job<L>,
) -> bool {
    if job.syndrome.is_some() && !R::GROWS {
        return in_coset_on_stack::<C, L>(cpu, scratch, job);
    }
    in_room::<C, L>(cpu, scratch, room, job)
}

#[inline(never)]
fn in_coset_on_stack<C: UnrolledCode, L: Llr>(
    cpu: Cpu,
    scratch: &mut Scratch<C, L>,
    job: Job<L>,
) -> bool {
    let mut room = InlineRoom::<C::__Stages<L::__Lane>, [C::__Bits; 2]>::ZEROED;
    in_room::<C, L>(cpu, scratch, &mut room, job)
}

#[inline(always)]
fn in_room<C: UnrolledCode, L: Llr>(
    cpu: Cpu,
    scratch: &mut Scratch<C, L>,
    room: &mut impl Room<L::__Lane>,
    job: Job<L>,
) -> bool {
    if const { C::__LIST_SIZE > 1 } {
        return lists::<C, L>(cpu, scratch, &mut []).one(room, job);
    }
    job.run(cpu, const { &C::__FRAMING }, room, |llrs| (search::<C, L>(cpu, scratch, llrs), None))
}

#[inline(never)]
fn search<'a, C: UnrolledCode, L: Llr>(
    cpu: Cpu,
    scratch: &'a mut Scratch<C, L>,
    llrs: &[L::__Lane],
) -> &'a mut [u64] {
    let (spare, bits) = scratch.parts();
    successive::<C, _>(cpu, Frame { llrs, spare, bits });
    bits
}

#[inline(always)]
fn successive<C: UnrolledCode, L: Lane>(cpu: Cpu, frame: Frame<L>) {
    let &Framing { n, information, precoder: taps, length, .. } = const { &C::__FRAMING };
    let frame = Frame { llrs: &frame.llrs[..n], ..frame };
    if const { C::__FRAMING.is_precoded() } {
        Precoded { information, taps, length }.decode(cpu, frame);
    } else {
        decode::<C::__Root, _>(cpu, frame);
    }
}

/// The stack that a batch of lists may take. It holds 8 paths up to N = 4096.
const BATCH_STACK: usize = 200 << 10;

const fn list_search<C: UnrolledCode, L: Llr>() -> Search<L::__Lane> {
    search_for(&C::__FRAMING, C::__LIST_SIZE, C::__ADAPTIVE)
}

#[inline(always)]
#[expect(clippy::type_complexity, reason = "a closure has no name")]
fn lists<'a, C: UnrolledCode, L: Llr>(
    cpu: Cpu,
    scratch: &'a mut Scratch<C, L>,
    batch: &'a mut [u8],
) -> Lists<'a, L, impl FnMut(&[L::__Lane], &mut [u64])> {
    let (Spare { stages, beta, .. }, codeword) = scratch.parts::<L::__Lane>();
    let (beta, single) = beta.split_at_mut(beta_len(C::__FRAMING.n));
    Lists {
        cpu,
        framing: C::__FRAMING,
        tree: C::__FRAMING.tree(const { &ShiftRegister::of(C::__FRAMING.precoder) }.as_ref()),
        search: const { &list_search::<C, L>() },
        table: C::__TABLE,
        successive: move |llrs: &[_], bits: &mut [u64]| {
            if const { C::__ADAPTIVE } {
                successive::<C, _>(cpu, Frame { llrs, spare: Spare::new(stages, beta), bits });
            }
        },
        memory: Memory { single: bytemuck::cast_slice_mut(single), batch },
        codeword,
    }
}

#[inline]
fn decode<S: Subtree + Default, L: Lane>(cpu: Cpu, frame: Frame<L>) {
    on_cpu!(cpu, |isa| root::decode(isa, S::default(), frame));
}

/// Scratch memory that is still safe on a thread's stack.
const STACK_LIMIT: usize = 256 << 10;

/// `C::decode` of a code without a CRC.
#[inline]
pub fn decode_once<C: UnrolledCode, L: Llr, const K: usize>(llrs: &[L]) -> [u8; K] {
    let mut message = [0; K];
    without_decoder::<C, L>(Job::new(llrs, Output::Message, &mut message));
    message
}

/// `C::decode` of a code with one.
///
/// # Errors
///
/// If the CRC fails.
#[inline]
pub fn decode_checked<C: UnrolledCode, L: Llr, const K: usize>(
    llrs: &[L],
) -> Result<[u8; K], Error> {
    let mut message = [0; K];
    let passed = without_decoder::<C, L>(Job::new(llrs, Output::Message, &mut message));
    Error::check_crc(usize::from(!passed), 1).map(|()| message)
}

#[inline(always)]
fn without_decoder<C: UnrolledCode, L: Llr>(job: Job<L>) -> bool {
    if const { size_of::<Scratch<C, L>>() + size_of::<RoomOf<C, L>>() > STACK_LIMIT } {
        UnrolledDecoder::<C, L>::new().__run(job)
    } else {
        let (mut scratch, mut room) = (Zeroable::zeroed(), RoomOf::<C, L>::ZEROED);
        run::<C, L, _>(Cpu::detect(), &mut scratch, &mut room, job)
    }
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
