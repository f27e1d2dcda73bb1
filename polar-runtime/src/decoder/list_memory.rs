//! The list decoder's memory, for any code up to a length. `polar-nr` decodes with it directly.

use super::Llr;
use crate::{
    Backend, Error,
    backend::Cpu,
    list::{self, Frame, MAX_CHECKS, MAX_N, MAX_PATHS, Survivors},
    scratch::Line,
};
use alloc::boxed::Box;
use bytemuck::cast_slice_mut;
use core::{fmt, marker::PhantomData};

/// A code, as the list decoder reads it.
#[derive(Clone, Debug)]
pub struct ListPlan {
    n: usize,
    information: Box<[u64]>,
    checks: Box<[usize]>,
}

impl ListPlan {
    /// Each of the `parity_checks` is the XOR of the information bits that lie a multiple of 5
    /// before it.
    ///
    /// # Panics
    ///
    /// If there are more than 8 checks, or any in a code shorter than 16.
    #[must_use]
    pub fn new(n: usize, information: &[u64], parity_checks: &[usize]) -> Self {
        assert!(parity_checks.len() <= if n < 16 { 0 } else { MAX_CHECKS });
        Self { n, information: information.into(), checks: parity_checks.into() }
    }
}

/// Memory for lists up to a size, on codes up to a length.
#[derive(Clone)]
pub struct ListMemory<L> {
    lines: Box<[Line]>,
    cpu: Cpu,
    llr: PhantomData<L>,
}

impl<L: Llr> ListMemory<L> {
    /// # Errors
    ///
    /// If either is past its limit, or the memory cannot be had.
    pub fn new(max_n: usize, max_list_size: usize) -> Result<Self, Error> {
        check_limits(max_n, max_list_size)?;
        // Parity checks take the memory of a code twice as long.
        let lines = allocate::<L>(2 * max_n, max_list_size)?;
        Ok(Self { lines, cpu: Cpu::detect(), llr: PhantomData })
    }

    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.cpu = Cpu::new(backend).ok_or(Error::Unavailable { backend })?;
        Ok(())
    }

    /// Its size.
    #[must_use]
    pub fn scratch_bytes(&self) -> usize {
        size_of_val(&*self.lines)
    }

    /// Decodes N LLRs in natural order, with a list whose size is a power of two.
    #[inline]
    pub fn decode(&mut self, plan: &ListPlan, size: usize, llrs: &[L]) -> Survivors<'_> {
        let ListPlan { n, information, checks } = plan;
        let frame =
            Frame { cpu: self.cpu, information, checks, size, llrs: L::__lanes(&llrs[..*n]) };
        list::decode::<_, true>(&frame, cast_slice_mut(&mut self.lines), &mut |_| false)
    }
}

impl<L> fmt::Debug for ListMemory<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListMemory").finish_non_exhaustive()
    }
}

pub(super) fn check_limits(n: usize, size: usize) -> Result<(), Error> {
    if !size.is_power_of_two() || size > MAX_PATHS {
        return Err(Error::ListSize { size });
    }
    if n > MAX_N {
        return Err(Error::ListLength { n });
    }
    Ok(())
}

/// The memory of a list that is within the limits.
pub(super) fn allocate<L>(n: usize, size: usize) -> Result<Box<[Line]>, Error> {
    let bytes = list::memory_len(n, size, size_of::<L>()).saturating_mul(size_of::<L>());
    bytemuck::try_zeroed_slice_box(bytes / size_of::<Line>()).map_err(|()| Error::Memory { bytes })
}

/// Turns the words of x into those of u.
#[inline(always)]
pub fn transform(words: &mut [u64]) {
    crate::kernels::transform::transform(words, words.len());
}
