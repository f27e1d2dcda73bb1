//! The frames of a code as a list's search takes them, for the run-time decoder and the macro's alike.

use super::{
    Job, Llr,
    batch::{Batch, Verdicts},
    engine::{natural, side_by_side},
};
use crate::{
    backend::Cpu,
    frame::{Framing, Output, Room},
    list::{Candidates, Dynamic, Frames, ListLane, Memory, Precoding, Search, ShiftRegister, Tree},
    tree::table::Entry,
};

/// A shorter CRC passes too many wrong paths to be trusted.
const TRUSTED_CRC_WIDTH: usize = 11;
/// The frames that SC decodes before their failures go to the lists. So many leave few batches
/// half empty.
const CHUNK: usize = 512;

/// The search for a list of `size`. Called in a constant, it compiles only the kernels it needs.
pub const fn search_for<L: ListLane>(framing: &Framing, size: usize, adaptive: bool) -> Search<L> {
    let (mut k, mut word) = (0, 0);
    while word < framing.information.len() {
        k += framing.information[word].count_ones() as usize;
        word += 1;
    }
    let trusts_crc = k >= framing.message_len + TRUSTED_CRC_WIDTH;
    match (size, adaptive) {
        (1, _) => Search::SC,
        (_, true) => Search::adaptive(size, trusts_crc),
        (_, false) => Search::one_list(size, false, trusts_crc),
    }
}

impl<'a> Framing<'a> {
    /// The code as a list reads it. `register` is that of its precoder.
    #[inline(always)]
    pub(super) fn tree(&self, register: Option<&'a ShiftRegister>) -> Tree<'a> {
        let dynamic = Dynamic::Before(self.length);
        let precoding = register.map(|register| Precoding { register, dynamic });
        Tree { n: self.n, information: self.information, precoding }
    }

    /// Writes the best `codeword` of a list that passes the CRC, or else the best, and says which.
    #[inline(always)]
    fn choose(&self, cpu: Cpu, list: &Candidates, codeword: &mut [u64]) -> bool {
        let mut rank = 0;
        while list.codeword(rank, codeword) {
            if self.passes_crc(cpu, codeword) {
                return true;
            }
            rank += 1;
        }
        list.codeword(0, codeword);
        false
    }
}

/// A list decoder's parts, wherever it keeps them.
pub struct Lists<'a, L: Llr, S> {
    pub cpu: Cpu,
    pub framing: Framing<'a>,
    pub tree: Tree<'a>,
    pub search: &'a Search<L::__Lane>,
    /// For SC on several frames at once, if it is not empty.
    pub table: &'a [Entry],
    /// Decodes N LLRs into a codeword by SC.
    pub successive: S,
    pub memory: Memory<'a>,
    pub codeword: &'a mut [u64],
}

impl<L: Llr, S: FnMut(&[L::__Lane], &mut [u64])> Lists<'_, L, S> {
    /// Decodes one frame, and says whether it passed.
    #[inline(always)]
    pub fn one(self, room: &mut impl Room<L::__Lane>, job: Job<L>) -> bool {
        let Self { cpu, framing, tree, search, successive, memory, codeword, .. } = self;
        let (framing, given) = (&framing, job.llrs);
        job.run(cpu, framing, room, |llrs| {
            let mut frame = One { cpu, framing, given, llrs, successive, codeword, passed: false };
            search.decode::<false>((cpu, &tree), memory, 1, &mut frame);
            (frame.codeword, frame.passed)
        })
    }

    /// Decodes frames, and counts those that failed. `passed` is empty, or has a place for each.
    #[inline(always)]
    pub fn many(
        self,
        room: &mut impl Room<L::__Lane>,
        llrs: &[L],
        output: Output,
        messages: &mut [u8],
        mut passed: &mut [bool],
    ) -> usize {
        let Self { cpu, framing, tree, search, table, mut successive, memory, codeword } = self;
        let (mut failures, message_bytes) = (0, framing.bytes_of(output));
        let chunks = llrs.chunks(CHUNK * framing.length);
        for (llrs, messages) in chunks.zip(messages.chunks_mut(CHUNK * message_bytes)) {
            let verdicts = &mut [false; CHUNK][..llrs.len() / framing.length];
            let mut by_sc = Verdicts { passed: verdicts, ..Verdicts::default() };
            if search.tries_sc() {
                let llrs = L::__lanes(llrs);
                let batch = Batch { cpu, framing, table, llrs, output, messages, arranger: None };
                side_by_side::<L>(batch, &mut by_sc);
            }
            let (done_by_sc, count) = (by_sc.frames, verdicts.len());
            let mut frames = Many {
                cpu,
                framing: &framing,
                room,
                llrs,
                output,
                messages,
                verdicts,
                done_by_sc,
                successive: &mut successive,
                codeword,
            };
            let memory = Memory { single: memory.single, batch: memory.batch };
            search.decode::<true>((cpu, &tree), memory, count, &mut frames);
            failures += verdicts.iter().filter(|&&passed| !passed).count();
            if let Some(passed) = passed.split_off_mut(..count) {
                passed.copy_from_slice(verdicts);
            }
        }
        failures
    }
}

/// One frame, whose result stays a codeword.
struct One<'a, 'w, L: Llr, S> {
    cpu: Cpu,
    framing: &'a Framing<'a>,
    /// As the caller has it, and in natural order.
    given: &'a [L],
    llrs: &'a [L::__Lane],
    successive: S,
    codeword: &'w mut [u64],
    passed: bool,
}

impl<L: Llr, S: FnMut(&[L::__Lane], &mut [u64])> Frames<L::__Lane> for One<'_, '_, L, S> {
    #[inline(always)]
    fn passes_sc(&mut self, _: usize) -> bool {
        (self.successive)(self.llrs, self.codeword);
        self.passed = self.framing.passes_crc(self.cpu, self.codeword)
            && self.framing.is_heard(self.given, self.codeword);
        self.passed
    }

    #[inline(always)]
    fn llrs(&mut self, _: usize) -> &[L::__Lane] {
        self.llrs
    }

    fn passes_list(&mut self, _: usize, list: &Candidates) -> bool {
        self.passed = self.framing.choose(self.cpu, list, self.codeword);
        self.passed
    }
}

/// Frames back to back, whose results go to the caller's slices.
struct Many<'a, L, R, S> {
    cpu: Cpu,
    framing: &'a Framing<'a>,
    room: &'a mut R,
    llrs: &'a [L],
    output: Output,
    messages: &'a mut [u8],
    verdicts: &'a mut [bool],
    /// The first so many have been through SC already.
    done_by_sc: usize,
    successive: S,
    codeword: &'a mut [u64],
}

impl<'a, L: Llr, R, S> Many<'a, L, R, S> {
    #[inline(always)]
    fn given(&self, frame: usize) -> &'a [L] {
        &self.llrs[frame * self.framing.length..][..self.framing.length]
    }

    /// Makes the codeword a frame's result.
    #[inline(always)]
    fn write(&mut self, frame: usize, passes_crc: bool) {
        self.verdicts[frame] =
            passes_crc && self.framing.is_heard(self.given(frame), self.codeword);
        let len = self.framing.bytes_of(self.output);
        let message = &mut self.messages[frame * len..][..len];
        self.framing.write(self.cpu, self.codeword, self.output, message);
    }
}

impl<L: Llr, R: Room<L::__Lane>, S: FnMut(&[L::__Lane], &mut [u64])> Frames<L::__Lane>
    for Many<'_, L, R, S>
{
    #[inline(always)]
    fn passes_sc(&mut self, frame: usize) -> bool {
        if frame >= self.done_by_sc {
            let given = self.given(frame);
            (self.successive)(
                natural(self.cpu, self.framing, self.room, given, None).0,
                self.codeword,
            );
            let passes_crc = self.framing.passes_crc(self.cpu, self.codeword);
            self.write(frame, passes_crc);
        }
        self.verdicts[frame]
    }

    #[inline(always)]
    fn llrs(&mut self, frame: usize) -> &[L::__Lane] {
        let given = self.given(frame);
        natural(self.cpu, self.framing, self.room, given, None).0
    }

    fn passes_list(&mut self, frame: usize, list: &Candidates) -> bool {
        let passes_crc = self.framing.choose(self.cpu, list, self.codeword);
        self.write(frame, passes_crc);
        passes_crc
    }
}
