//! List decoding for a caller whose code changes from frame to frame, and who checks paths itself.

use super::{Llr, single_path::SinglePath};
use crate::{
    Backend, Code, Error,
    backend::Cpu,
    list::{Candidates, Dynamic, Frames, ListLane, Memory, Precoding, Search, ShiftRegister, Tree},
    scratch::Line,
};
use alloc::boxed::Box;
use bytemuck::cast_slice_mut;
use core::fmt;

/// The most paths in a list.
const MAX_PATHS: usize = 256;
/// The most that N times the list's size may be. That takes 1.2 GB in `i8`, and 4.6 GB in `f32`.
const MAX_VALUES: usize = 1 << 30;

/// Which bits of u carry information, for a [`ListSearch`]. Position `i` is bit `i % 64` of word
/// `i / 64`. It borrows its words, and takes no time to make.
#[derive(Clone, Copy, Debug)]
pub struct InformationSet<'a> {
    n: usize,
    information: &'a [u64],
    /// The checks' positions, and their period.
    checks: Option<(&'a [u64], usize)>,
}

impl<'a> InformationSet<'a> {
    /// The code of length `n` whose other positions are frozen to 0.
    #[inline]
    #[must_use]
    pub fn new(n: usize, information: &'a [u64]) -> Self {
        Self { n, information, checks: None }
    }

    /// Makes these frozen `positions` parity checks. Each is the XOR of the information bits that
    /// lie a multiple of `period` before it, which is from 2 to 15.
    #[inline]
    #[must_use]
    pub fn with_parity_checks(self, positions: &'a [u64], period: usize) -> Self {
        Self { checks: Some((positions, period)), ..self }
    }

    #[inline]
    fn check(&self, max_n: usize) -> Result<(), Error> {
        let (n, words) = (self.n, self.n.div_ceil(64));
        let has_words = |mask: &[u64]| mask.len() >= words;
        let problem = if !(2..=max_n).contains(&n) || !n.is_power_of_two() {
            "N must be a power of two, from 2 to the length that the search was made for"
        } else if !has_words(self.information) || self.checks.is_some_and(|(at, _)| !has_words(at))
        {
            "each mask needs N / 64 words, rounded up"
        } else if self.information[..words]
            .iter()
            .all(|&word| word & u64::MAX >> (64 - n.min(64)) == 0)
        {
            "at least one position must carry information"
        } else if self.checks.is_some_and(|(_, period)| !(2..=15).contains(&period)) {
            "the period of parity checks must be from 2 to 15"
        } else {
            return Ok(());
        };
        Err(Error::InformationSet { problem })
    }
}

/// A list decoder for all codes up to a length, which shows its caller each frame's list.
///
/// A [`ListDecoder`](crate::ListDecoder) is set up for one code, and applies that code's CRC. This
/// one suits links whose code changes all the time, or whose check is their own. It allocates
/// nothing once it is made.
///
/// ```
/// use polar_runtime::{InformationSet, ListSearch};
///
/// let code = InformationSet::new(8, &[0b1110_1000]);
/// let mut codeword = [0];
/// ListSearch::new(1024, 4)?.decode(code, &[-9_i8, -7, 8, 6, -6, 1, 7, 8], |_frame, list| {
///     list.codeword(0, &mut codeword)
/// })?;
/// assert_eq!(codeword, [0b0011_0011]);
/// # Ok::<(), polar_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct ListSearch<L: Llr> {
    max_n: usize,
    size: usize,
    adaptive: bool,
    single: SinglePath<L::__Lane>,
    /// For the last period of parity checks.
    register: Box<(usize, Option<ShiftRegister>)>,
    memory: HeapMemory,
    cpu: Cpu,
}

impl<L: Llr> ListSearch<L> {
    /// A search with `list_size` paths, 1, 2, 4, … 256, on codes of up to `max_n` bits.
    ///
    /// # Errors
    ///
    /// As [`ListDecoder::new`](crate::ListDecoder::new).
    pub fn new(max_n: usize, list_size: usize) -> Result<Self, Error> {
        check_limits(max_n, list_size)?;
        let longest = max_n.next_power_of_two();
        Ok(Self {
            max_n,
            size: list_size,
            adaptive: false,
            memory: HeapMemory::new::<L::__Lane>(longest, list_size)?,
            single: SinglePath::new(longest),
            register: Box::default(),
            cpu: Cpu::detect(),
        })
    }

    /// Whether to try successive cancellation first, and the list only if that is not accepted.
    /// A code with parity checks always takes the list.
    #[must_use]
    pub fn adaptive(self, adaptive: bool) -> Self {
        Self { adaptive, ..self }
    }

    /// Decodes frames of N LLRs in natural order, back to back, several at once where that is faster.
    ///
    /// `accept` gets a frame's number and its list, and says whether it found a path to its liking.
    /// If not, it may be shown a better list for that frame; the last is the result. Frames may come
    /// in any order.
    ///
    /// # Errors
    ///
    /// If `code` is not valid or too long, or `llrs` is no whole number of frames.
    #[inline]
    pub fn decode(
        &mut self,
        code: InformationSet,
        llrs: &[L],
        mut accept: impl FnMut(usize, &Candidates) -> bool,
    ) -> Result<(), Error> {
        self.decode_erased(code, L::__lanes(llrs), &mut accept)
    }

    fn decode_erased(
        &mut self,
        code: InformationSet,
        llrs: &[L::__Lane],
        accept: &mut dyn FnMut(usize, &Candidates) -> bool,
    ) -> Result<(), Error> {
        code.check(self.max_n)?;
        let InformationSet { n, information, checks } = code;
        if llrs.len() & (n - 1) != 0 {
            return Err(Error::PartialFrame { n, actual: llrs.len() });
        }
        let precoding = checks.and_then(|(positions, period)| {
            if self.register.0 != period {
                *self.register = (period, Some(ShiftRegister::cyclic(period)));
            }
            Some(Precoding { register: self.register.1.as_ref()?, dynamic: Dynamic::At(positions) })
        });
        let search = match (self.size, checks) {
            (1, None) => Search::SC,
            (size, _) => Search::one_list(size, self.adaptive && checks.is_none(), true),
        };
        let (cpu, tree) = (self.cpu, Tree { n, information, precoding });
        let mut frames = Natural { cpu, tree, llrs, single: Some(&mut self.single), accept };
        search.decode::<true>(
            (cpu, &tree),
            self.memory.parts(),
            llrs.len() >> n.ilog2(),
            &mut frames,
        );
        Ok(())
    }

    /// The number of paths that it follows.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.size
    }

    /// The back end in use: [`Backend::detect`] unless another was set.
    #[must_use]
    pub fn backend(&self) -> Backend {
        self.cpu.backend()
    }

    /// Forces a back end.
    ///
    /// # Errors
    ///
    /// If this CPU lacks it.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.cpu = Cpu::new(backend).ok_or(Error::Unavailable { backend })?;
        Ok(())
    }

    /// The size of its working memory.
    #[must_use]
    pub fn scratch_bytes(&self) -> usize {
        self.memory.bytes() + self.single.bytes() + size_of_val(&*self.register)
    }
}

impl<L: Llr> fmt::Debug for ListSearch<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListSearch")
            .field("max_n", &self.max_n)
            .field("list_size", &self.size)
            .field("adaptive", &self.adaptive)
            .field("backend", &self.backend())
            .finish_non_exhaustive()
    }
}

/// Frames in natural order, whose lists go to a closure.
pub(super) struct Natural<'a, L> {
    pub cpu: Cpu,
    pub tree: Tree<'a>,
    pub llrs: &'a [L],
    /// Needed only by a search that tries SC.
    pub single: Option<&'a mut SinglePath<L>>,
    pub accept: &'a mut dyn FnMut(usize, &Candidates) -> bool,
}

impl<L: ListLane> Frames<L> for Natural<'_, L> {
    fn passes_sc(&mut self, frame: usize) -> bool {
        let (n, Some(single)) = (self.tree.n, &mut self.single) else { return false };
        let codeword = single.decode(self.cpu, &self.tree, &self.llrs[frame * n..][..n]);
        (self.accept)(frame, &Candidates::only(n, codeword))
    }

    #[inline(always)]
    fn llrs(&mut self, frame: usize) -> &[L] {
        &self.llrs[frame * self.tree.n..][..self.tree.n]
    }

    fn passes_list(&mut self, frame: usize, list: &Candidates) -> bool {
        (self.accept)(frame, list)
    }
}

pub(super) fn check_limits(n: usize, size: usize) -> Result<(), Error> {
    if !size.is_power_of_two() || size > MAX_PATHS {
        return Err(Error::ListSize { size });
    }
    if n > Code::MAX_N.min(MAX_VALUES / size) {
        return Err(Error::ListLength { n });
    }
    Ok(())
}

/// A list's [`Memory`], on the heap.
#[derive(Clone, Default)]
pub(super) struct HeapMemory {
    lines: Box<[Line]>,
    single_bytes: usize,
}

impl HeapMemory {
    /// For a list that is within the limits, and the shorter ones that an adaptive search starts with.
    pub fn new<L: ListLane>(n: usize, size: usize) -> Result<Self, Error> {
        // On a 32-bit target, the sums below must not overflow.
        let values = (n * size.max(8)).saturating_mul(size_of::<L>());
        if values > usize::MAX / 4 {
            return Err(Error::Memory { bytes: values });
        }
        let single_bytes = Search::<L>::memory_bytes(n, size);
        let bytes = single_bytes + Search::<L>::batch_bytes_for(n, size.min(8));
        let lines = bytemuck::try_zeroed_slice_box(bytes.div_ceil(size_of::<Line>()));
        Ok(Self { lines: lines.map_err(|()| Error::Memory { bytes })?, single_bytes })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.lines)
    }

    #[inline(always)]
    pub fn parts(&mut self) -> Memory<'_> {
        let (single, batch) = cast_slice_mut(&mut self.lines).split_at_mut(self.single_bytes);
        Memory { single, batch }
    }
}
