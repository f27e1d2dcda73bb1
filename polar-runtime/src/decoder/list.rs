//! The list decoder of a code that is known only at run time.

use super::{
    Decode, Engine, Job, Llr,
    list_memory::{allocate, check_limits},
    list_search::Search,
    runtime::Successive,
};
use crate::{
    Code, Error,
    backend::Cpu,
    frame::{Framing, HeapRoom, Output, OwnedFraming},
    list::{self, Frame},
    scratch::Line,
    tree::table::Entry,
};
use alloc::{boxed::Box, vec};
use bytemuck::cast_slice_mut;
use core::fmt;

/// A successive-cancellation list decoder for any [`Code`] up to N = 2^20.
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
    search: Search<L::__Lane>,
    /// Present for a list of 1 and for adaptive decoding.
    successive: Option<Successive<L::__Lane>>,
    memory: Box<[Line]>,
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
    /// If the size is none of those, the code is too long, or the memory cannot be had. It is
    /// about 2·N LLRs for each path, and for 8 at least.
    pub fn new(code: &Code, list_size: usize) -> Result<Self, Error> {
        check_limits(code.n(), list_size)?;
        if code.precoder().is_some() && list_size > 1 {
            return Err(Error::Precoded { by: "a list" });
        }
        let memory =
            if list_size == 1 { Box::default() } else { allocate::<L>(code.n(), list_size)? };
        let framing = OwnedFraming::new(code);
        Ok(Self {
            search: Search::new(list::decode::<_, false>, list_size, false, &framing.borrow()),
            successive: (list_size == 1).then(|| Successive::new(code)),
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
        if self.search.size > 1 {
            let code = self.framing.code();
            self.search.adaptive = adaptive && code.crc().is_some();
            self.successive = self.search.adaptive.then(|| Successive::new(code));
        }
        self
    }

    /// The most paths that it follows.
    #[must_use]
    pub fn list_size(&self) -> usize {
        self.search.size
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
        let (cpu, framing, size) = (self.cpu, self.framing.borrow(), self.search.size);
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
        Job::new(llrs, Output::Message, best).run(cpu, &framing, &mut self.room, |llrs| {
            if let (Some(successive), 1) = (&mut self.successive, size) {
                codeword.copy_from_slice(successive.search(cpu, llrs));
            } else {
                let frame =
                    Frame { cpu, information: framing.information, checks: &[], size, llrs };
                let survivors =
                    (self.search.run)(&frame, cast_slice_mut(&mut self.memory), &mut |_| false);
                count = survivors.len();
                for (rank, message) in (1..count).zip(others.chunks_exact_mut(message_len)) {
                    survivors.codeword(rank, codeword);
                    (metrics[rank], passed[rank]) =
                        (survivors.excess(rank), framing.passes_crc(cpu, codeword));
                    framing.write(cpu, codeword, Output::Message, message);
                }
                survivors.codeword(0, codeword);
            }
            (metrics[0], passed[0]) = (0.0, framing.passes_crc(cpu, codeword));
            let least = list::metric(llrs, codeword);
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
            Some(successive) if self.search.size == 1 => &successive.table,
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
        size_of_val(&*self.memory) + size_of_val(&*self.codeword) + successive + self.room.bytes()
    }

    fn __run(&mut self, job: Job<L>) -> bool {
        let Self { search, successive, memory, codeword, room, .. } = self;
        let (cpu, framing) = (self.cpu, self.framing.borrow());
        job.run(cpu, &framing, room, |llrs| {
            if let Some(successive) = successive {
                let codeword = successive.search(cpu, llrs);
                let passed = framing.passes_crc(cpu, codeword);
                if passed || search.size == 1 {
                    return (codeword, passed);
                }
            }
            let passed = search.find(cpu, &framing, llrs, cast_slice_mut(memory), codeword);
            (codeword, passed)
        })
    }
}

impl<L: Llr> fmt::Debug for ListDecoder<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::describe(self, "ListDecoder", f)
    }
}
