//! The list decoder of a code that is known only at run time.

use super::{
    Decode, Engine, Job, Llr,
    list_frames::{Lists, search_for},
    list_search::{HeapMemory, Natural, check_limits},
    runtime::Successive,
};
use crate::{
    Code, Error,
    backend::Cpu,
    frame::{Framing, HeapRoom, Output, OwnedFraming},
    list::{Candidates, ListLane, Search, ShiftRegister},
    tree::table::Entry,
};
use alloc::{boxed::Box, vec};
use core::fmt;

/// A successive-cancellation list decoder for any [`Code`].
///
/// It gives the best path that passes the code's CRC. If none does, it writes the best of all and
/// returns [`Error::Crc`].
///
/// ```
/// use polar_runtime::{Code, Construction, Decode, ListDecoder, RuntimeEncoder};
///
/// let code = Code::construct(128, 75, Construction::Nr5g)?.with_crc("crc11".parse()?)?;
/// let (message, mut codeword) = ([1; 64], [0; 128]);
/// RuntimeEncoder::new(&code).encode(&message, &mut codeword)?;
/// let mut llrs = codeword.map(|bit| if bit == 0 { 12_i8 } else { -12 });
/// llrs[7] *= -1;
///
/// let mut decoded = [0; 64];
/// ListDecoder::new(&code, 8)?.adaptive(true).decode(&llrs, &mut decoded)?;
/// assert_eq!(decoded, message);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct ListDecoder<L: Llr> {
    framing: OwnedFraming,
    size: usize,
    search: Search<L::__Lane>,
    /// Present for a list of 1 and for adaptive decoding.
    successive: Option<Successive<L::__Lane>>,
    /// Present for a precoded code.
    register: Option<Box<ShiftRegister>>,
    memory: HeapMemory,
    codeword: Box<[u64]>,
    room: HeapRoom<L::__Lane>,
    cpu: Cpu,
}

impl<L: Llr> ListDecoder<L> {
    /// A decoder that follows `list_size` paths: 1, 2, 4, … 256. With 1 it gives the bits of
    /// [`RuntimeDecoder`](crate::RuntimeDecoder).
    ///
    /// # Errors
    ///
    /// If the size is none of those, N times the size is past 2^30, or the memory cannot be had.
    /// That is a little over N LLRs for each path, and for 8 at least.
    pub fn new(code: &Code, list_size: usize) -> Result<Self, Error> {
        check_limits(code.n(), list_size)?;
        let memory = match list_size {
            1 => HeapMemory::default(),
            size => HeapMemory::new::<L::__Lane>(code.n(), size)?,
        };
        let framing = OwnedFraming::new(code);
        Ok(Self {
            size: list_size,
            search: search_for(&framing.borrow(), list_size, false),
            successive: (list_size == 1).then(|| Successive::new(code)),
            register: ShiftRegister::of(framing.borrow().precoder).map(Box::new),
            memory,
            codeword: vec![0; code.n().div_ceil(64)].into(),
            room: HeapRoom::new(&framing.borrow()),
            framing,
            cpu: Cpu::detect(),
        })
    }

    /// Whether to try successive cancellation first, and then lists of 8, 32 and 128 up to the
    /// full size, only while the CRC fails. On a good channel that is almost as fast as no list.
    ///
    /// Without a CRC nothing tells that a frame is right, so the full list is always used.
    #[must_use]
    pub fn adaptive(mut self, adaptive: bool) -> Self {
        if self.size > 1 {
            let code = self.framing.code();
            let adaptive = adaptive && code.crc().is_some();
            self.search = search_for(&self.framing.borrow(), self.size, adaptive);
            self.successive = adaptive.then(|| Successive::new(code));
        }
        self
    }

    /// The most paths that it follows.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.size
    }

    /// Decodes a frame with the full list, and writes all of it, best first: the messages back to
    /// back, their metrics, and whether each passed the CRC. Returns the number of paths.
    ///
    /// A metric is the sum of the magnitudes of the LLRs that the path's codeword contradicts; in
    /// `i8`, saturation can make it inexact for all but the first. There are fewer paths than the
    /// list size if the code has fewer codewords, or if `i8` ones fall 1023 or more behind.
    ///
    /// # Errors
    ///
    /// If `llrs` is not one frame, or an output has not a place for each of
    /// [`list_size`](Self::list_size) paths.
    pub fn decode_list(
        &mut self,
        llrs: &[L],
        messages: &mut [u8],
        metrics: &mut [f32],
        passed: &mut [bool],
    ) -> Result<usize, Error> {
        let (cpu, framing, size) = (self.cpu, self.framing.borrow(), self.size);
        let message_len = framing.message_len;
        framing.check(llrs.len(), Output::Message, message_len)?;
        Error::check_length(
            "message bytes",
            "a message for each path",
            size * message_len,
            messages.len(),
        )?;
        Error::check_length("metrics", "one for each path", size, metrics.len())?;
        Error::check_length("CRC results", "one for each path", size, passed.len())?;

        let (best, others) = messages.split_at_mut(message_len);
        let (codeword, mut count) = (&mut *self.codeword, 1);
        let given = llrs;
        let verdict =
            |word: &mut [u64]| framing.passes_crc(cpu, word) && framing.is_heard(given, word);
        Job::new(llrs, Output::Message, best).run(cpu, &framing, &mut self.room, |llrs| {
            if let (Some(successive), 1) = (&mut self.successive, size) {
                codeword.copy_from_slice(successive.search(cpu, llrs));
            } else {
                let mut write_others = |_, list: &Candidates| {
                    count = list.count();
                    for (rank, message) in (1..count).zip(others.chunks_exact_mut(message_len)) {
                        list.codeword(rank, codeword);
                        (metrics[rank], passed[rank]) = (list.excess(rank), verdict(codeword));
                        framing.write(cpu, codeword, Output::Message, message);
                    }
                    list.codeword(0, codeword);
                    false
                };
                let tree = framing.tree(self.register.as_deref());
                let mut frames =
                    Natural { cpu, tree, llrs, single: None, accept: &mut write_others };
                let search = Search::one_list(size, false, false);
                search.decode::<false>((cpu, &tree), self.memory.parts(), 1, &mut frames);
            }
            (metrics[0], passed[0]) = (0.0, verdict(codeword));
            let least = metric(llrs, codeword);
            metrics[..count].iter_mut().for_each(|metric| *metric += least);
            (codeword, passed[0])
        });
        Ok(count)
    }
}

impl<L: Llr> Decode<L> for ListDecoder<L> {}

impl<L: Llr> Engine<L> for ListDecoder<L> {
    #[inline]
    fn __framing(&self) -> Framing<'_> {
        self.framing.borrow()
    }

    fn __table(&self) -> &[Entry] {
        match &self.successive {
            Some(successive) => &successive.table,
            _ => &[],
        }
    }

    fn __cpu(&self) -> Cpu {
        self.cpu
    }

    fn __set_cpu(&mut self, cpu: Cpu) {
        self.cpu = cpu;
    }

    fn __scratch_bytes(&self) -> usize {
        let successive = self.successive.as_ref().map_or(0, Successive::bytes);
        self.memory.bytes() + size_of_val(&*self.codeword) + successive + self.room.bytes()
    }

    fn __run(&mut self, job: Job<L>) -> bool {
        let (lists, room) = self.lists();
        lists.one(room, job)
    }

    fn __frames(
        &mut self,
        llrs: &[L],
        output: Output,
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> usize {
        let (lists, room) = self.lists();
        lists.many(room, llrs, output, messages, passed)
    }
}

impl<L: Llr> ListDecoder<L> {
    #[inline(always)]
    #[expect(clippy::type_complexity, reason = "a closure has no name")]
    fn lists(
        &mut self,
    ) -> (Lists<'_, L, impl FnMut(&[L::__Lane], &mut [u64])>, &mut HeapRoom<L::__Lane>) {
        let (cpu, framing) = (self.cpu, self.framing.borrow());
        let (table, mut successive) = self.successive.as_mut().map(|sc| sc.parts(cpu)).unzip();
        let lists = Lists {
            cpu,
            tree: framing.tree(self.register.as_deref()),
            framing,
            search: &self.search,
            table: table.unwrap_or_default(),
            successive: move |llrs: &[_], codeword: &mut [u64]| {
                if let Some(successive) = &mut successive {
                    successive(llrs, codeword);
                }
            },
            memory: self.memory.parts(),
            codeword: &mut self.codeword,
        };
        (lists, &mut self.room)
    }
}

/// A codeword's path metric: the magnitudes of the LLRs that it contradicts.
fn metric<L: ListLane>(llrs: &[L], codeword: &[u64]) -> f32 {
    let mut metric = 0.0;
    for (llrs, &bits) in llrs.chunks(32).zip(bytemuck::cast_slice::<_, u32>(codeword)) {
        // In this form it has no branch, and vectorises.
        let mut costs = [0.0_f32; 32];
        for (at, (cost, &llr)) in costs.iter_mut().zip(llrs).enumerate() {
            let sign = u32::from(bits & 1 << at == 0) << 31;
            let against = f32::from_bits(Into::<f32>::into(llr).to_bits() ^ sign);
            *cost = if against > 0.0 { against } else { 0.0 };
        }
        for half in [16, 8, 4, 2, 1] {
            (0..half).for_each(|at| costs[at] += costs[at + half]);
        }
        metric += f64::from(costs[0]);
    }
    metric as f32
}

impl<L: Llr> fmt::Debug for ListDecoder<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::describe(self, "ListDecoder", f)
    }
}
