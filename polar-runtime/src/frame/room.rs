//! Memory for a frame that cannot be decoded where it is: one that is shortened, bit-reversed or
//! in a coset.

use crate::scratch::{flatten, stages_len};
use bytemuck::Pod;

/// Memory for LLRs of type `L`.
pub trait Room<L> {
    /// Whether it can make room for a coset, whatever it was made for.
    const GROWS: bool;

    /// [`stages_len`] LLRs, and for a coset twice the words of a codeword.
    fn parts(&mut self, n: usize, coset: bool) -> (&mut [L], &mut [u64]);
}

/// Two arrays, of which the second is empty where there is no coset.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct InlineRoom<Llrs, Words = [u64; 0]>(Llrs, Words);

impl<Llrs: Pod, Words: Pod> InlineRoom<Llrs, Words> {
    pub const ZEROED: Self = Self(bytemuck::zeroed(), bytemuck::zeroed());

    pub fn bytes(&self) -> usize {
        size_of_val(self)
    }
}

impl<L: Pod, Llrs: Pod, Words: Pod> Room<L> for InlineRoom<Llrs, Words> {
    const GROWS: bool = false;

    #[inline(always)]
    fn parts(&mut self, n: usize, _: bool) -> (&mut [L], &mut [u64]) {
        (&mut flatten(&mut self.0)[..stages_len(n)], flatten(&mut self.1))
    }
}

/// Memory on the heap. A code in natural order has none until its first coset.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub struct HeapRoom<L> {
    llrs: alloc::boxed::Box<[L]>,
    words: alloc::boxed::Box<[u64]>,
}

#[cfg(feature = "alloc")]
impl<L: Pod + Default> HeapRoom<L> {
    /// The LLRs that may be skipped to reach the start of a cache line.
    const SLACK: usize = 64 / size_of::<L>();

    #[inline]
    pub fn new(framing: &super::Framing) -> Self {
        let mut room = Self::default();
        if !framing.is_natural() {
            room.parts(framing.n, false);
        }
        room
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.llrs) + size_of_val(&*self.words)
    }
}

#[cfg(feature = "alloc")]
impl<L: Pod + Default> Room<L> for HeapRoom<L> {
    const GROWS: bool = true;

    #[inline]
    fn parts(&mut self, n: usize, coset: bool) -> (&mut [L], &mut [u64]) {
        if self.llrs.is_empty() {
            self.llrs = bytemuck::zeroed_slice_box(stages_len(n) + Self::SLACK);
        }
        if coset && self.words.is_empty() {
            self.words = bytemuck::zeroed_slice_box(2 * n.div_ceil(64));
        }
        let start = self.llrs.as_ptr().align_offset(64).min(Self::SLACK);
        (&mut self.llrs[start..][..stages_len(n)], &mut self.words)
    }
}
