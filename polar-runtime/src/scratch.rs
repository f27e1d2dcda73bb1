//! The decoders' working memory.

#![allow(unsafe_code)]

use crate::kernels::{BETA_LEN, subtree::Spare};
use bytemuck::{Pod, Zeroable, cast_slice_mut};
use core::{mem::MaybeUninit, slice};

/// The number of α values for a code of length `n`: at least a register's.
#[must_use]
pub const fn stages_len(n: usize) -> usize {
    if n < 64 { 64 } else { n }
}

/// The number of β lanes for a code of length `n`: at least the 64 that make one word.
#[must_use]
pub const fn beta_len(n: usize) -> usize {
    if n < 64 {
        64
    } else if n > BETA_LEN {
        BETA_LEN
    } else {
        n
    }
}

/// Starts on a cache line, which aligns every stage of a register or more.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Aligned<T>(T);

/// The memory of an unrolled decoder. No frame reads what an earlier one left in it.
#[repr(C)]
pub struct Scratch<Stages, Beta, Bits> {
    stages: Aligned<Stages>,
    beta: Aligned<Beta>,
    bits: Aligned<Bits>,
}

// SAFETY: every field wraps a `Pod`, for which all zeros are valid.
unsafe impl<Stages: Pod, Beta: Pod, Bits: Pod> Zeroable for Scratch<Stages, Beta, Bits> {}

impl<Stages: Pod, Beta: Pod, Bits: Pod> Scratch<Stages, Beta, Bits> {
    #[inline(always)]
    pub fn parts<L: Pod>(&mut self) -> (Spare<'_, L>, &mut [u64]) {
        let spare = Spare::new(flatten(&mut self.stages.0), flatten(&mut self.beta.0));
        (spare, flatten(&mut self.bits.0))
    }
}

#[inline(always)]
pub fn flatten<A: Pod, T: Pod>(array: &mut A) -> &mut [T] {
    cast_slice_mut(slice::from_mut(array))
}

/// Stack memory of which only the part in use is cleared.
pub struct OnStack<T, const LEN: usize>(Aligned<[MaybeUninit<T>; LEN]>);

impl<T: Pod, const LEN: usize> OnStack<T, LEN> {
    /// A constant, because unoptimised code would copy what a function returns.
    pub const UNSET: Self = Self(Aligned([const { MaybeUninit::uninit() }; LEN]));

    #[inline(always)]
    pub fn zeroed(&mut self, len: usize) -> &mut [T] {
        let part = &mut self.0.0[..len];
        part.fill(MaybeUninit::zeroed());
        // SAFETY: all of `part` was just set to zeros, which are valid for a `Pod`.
        unsafe { part.assume_init_mut() }
    }
}

/// The memory of a run-time decoder, laid out like [`Scratch`].
#[cfg(feature = "alloc")]
pub struct HeapScratch<L> {
    lines: alloc::boxed::Box<[Line]>,
    n: usize,
    llr: core::marker::PhantomData<L>,
}

#[cfg(feature = "alloc")]
pub type Line = Aligned<[u8; 64]>;

// SAFETY: it is exactly 64 bytes, without padding, and any bytes are valid.
unsafe impl Zeroable for Aligned<[u8; 64]> {}
// SAFETY: as above.
unsafe impl Pod for Aligned<[u8; 64]> {}

#[cfg(feature = "alloc")]
impl<L: Pod> HeapScratch<L> {
    pub fn new(n: usize) -> Self {
        let bytes = (stages_len(n) + beta_len(n)) * size_of::<L>() + n.div_ceil(8);
        let lines = zeroed_lines(bytes.div_ceil(size_of::<Line>()));
        Self { lines, n, llr: core::marker::PhantomData }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.lines)
    }

    #[inline(always)]
    pub fn parts(&mut self) -> (Spare<'_, L>, &mut [u64]) {
        let (stages, rest) =
            cast_slice_mut::<_, L>(&mut self.lines).split_at_mut(stages_len(self.n));
        let (beta, bits) = rest.split_at_mut(beta_len(self.n));
        (Spare::new(stages, beta), &mut cast_slice_mut(bits)[..self.n.div_ceil(64)])
    }
}

/// No frame reads what an earlier one left, so there is nothing to copy.
#[cfg(feature = "alloc")]
impl<L> Clone for HeapScratch<L> {
    fn clone(&self) -> Self {
        Self { lines: zeroed_lines(self.lines.len()), ..*self }
    }
}

#[cfg(feature = "alloc")]
fn zeroed_lines(len: usize) -> alloc::boxed::Box<[Line]> {
    let mut lines = alloc::boxed::Box::new_uninit_slice(len);
    #[cfg(all(feature = "std", target_os = "linux", target_arch = "x86_64"))]
    prefer_huge_pages(&mut lines);
    lines.fill(MaybeUninit::zeroed());
    // SAFETY: all lines were just set to zeros, which are valid for a `Pod`.
    unsafe { lines.assume_init() }
}

/// Asks for pages of 2 MiB where they fit. The memory must not have been touched yet.
#[cfg(all(feature = "std", target_os = "linux", target_arch = "x86_64"))]
fn prefer_huge_pages(lines: &mut [MaybeUninit<Line>]) {
    use core::ffi::{c_int, c_void};
    const HUGE_PAGE: usize = 2 << 20;
    const MADV_HUGEPAGE: c_int = 14;
    // `std` links the C library.
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }

    let skipped = lines.as_ptr().align_offset(HUGE_PAGE).min(lines.len());
    let pages = &mut lines[skipped..];
    let bytes = size_of_val(pages) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        // SAFETY: the range lies in `lines`, and this advice changes no contents. A refusal is harmless.
        unsafe { madvise(pages.as_mut_ptr().cast(), bytes, MADV_HUGEPAGE) };
    }
}
