//! What a decoder must do to be a [`Decode`](super::Decode), and the steps that all of them share.

use super::{
    Llr,
    batch::{Arranger, Batch, MAX_GROUP_BYTES, Verdicts},
};
use crate::{
    Error,
    backend::Cpu,
    frame::{Framing, Output, Room},
    scratch::OnStack,
    tree::table::Entry,
};

/// What [`Decode`](super::Decode) is written in terms of.
pub(crate) trait Engine<L: Llr> {
    fn __framing(&self) -> Framing<'_>;
    /// Empty where frames cannot be decoded side by side.
    fn __table(&self) -> &[Entry];
    fn __cpu(&self) -> Cpu;
    fn __set_cpu(&mut self, cpu: Cpu);
    fn __scratch_bytes(&self) -> usize;
    /// Decodes one frame through [`Job::run`], and says whether it passed the CRC.
    fn __run(&mut self, job: Job<L>) -> bool;
    /// Decodes frames of the right lengths, and counts those that failed the CRC. `passed` is empty,
    /// or has a place for each.
    #[inline]
    fn __frames(
        &mut self,
        llrs: &[L],
        output: Output,
        messages: &mut [u8],
        passed: &mut [bool],
    ) -> usize {
        frames(self, llrs, output, messages, passed)
    }
}

/// One frame as the caller has it, with the right lengths.
pub struct Job<'a, L> {
    pub(crate) llrs: &'a [L],
    pub(crate) syndrome: Option<&'a [u8]>,
    pub(crate) output: Output,
    pub(crate) bytes: &'a mut [u8],
}

impl<'a, L: Llr> Job<'a, L> {
    #[inline(always)]
    pub(crate) fn new(llrs: &'a [L], output: Output, bytes: &'a mut [u8]) -> Self {
        Self { llrs, syndrome: None, output, bytes }
    }

    /// Does all but the search for the codeword, and says whether that passed the CRC.
    ///
    /// `search` gets N LLRs in natural order, of a codeword whose frozen bits are 0. It returns
    /// its best codeword, to be overwritten, and what [`Framing::passes_crc`] said of it, or `None`
    /// if it had no need to ask.
    #[inline(always)]
    pub(crate) fn run<'w, Verdict: Into<Option<bool>>>(
        self,
        cpu: Cpu,
        framing: &Framing,
        room: &mut impl Room<L::__Lane>,
        search: impl FnOnce(&[L::__Lane]) -> (&'w mut [u64], Verdict),
    ) -> bool {
        let (llrs, leader) = natural(cpu, framing, room, self.llrs, self.syndrome);
        let (codeword, passed) = search(llrs);
        let (passed, is_heard) = (passed.into(), framing.is_heard(self.llrs, codeword));
        if passed.is_none() && framing.checks_as_it_writes(self.output) {
            return framing.check_and_write(cpu, codeword, self.output, self.bytes) && is_heard;
        }
        let passed = is_heard && passed.unwrap_or_else(|| framing.passes_crc(cpu, codeword));
        if let (Some(leader), Output::Codeword) = (leader, self.output) {
            Framing::enter_coset(codeword, leader);
        }
        framing.write(cpu, codeword, self.output, self.bytes);
        passed
    }
}

/// A frame as N LLRs in natural order, moved out of any coset; and that coset's leader.
#[inline(always)]
pub(super) fn natural<'a, L: Llr>(
    cpu: Cpu,
    framing: &Framing,
    room: &'a mut impl Room<L::__Lane>,
    frame: &'a [L],
    syndrome: Option<&[u8]>,
) -> (&'a [L::__Lane], Option<&'a [u64]>) {
    if syndrome.is_none() && framing.is_natural() {
        return (L::__lanes(frame), None);
    }
    let (natural, words) = room.parts(framing.n, syndrome.is_some());
    let leader = syndrome.map(|syndrome| framing.coset_leader(cpu, syndrome, words).0);
    L::__arrange(cpu, *framing, L::__lanes(frame), leader, natural);
    (&natural[..framing.n], leader)
}

/// Checks the caller's slices, and decodes one frame.
#[inline(always)]
pub(super) fn one_frame<L: Llr>(
    decoder: &mut (impl Engine<L> + ?Sized),
    job: Job<L>,
) -> Result<(), Error> {
    let framing = decoder.__framing();
    framing.check(job.llrs.len(), job.output, job.bytes.len())?;
    if let Some(syndrome) = job.syndrome {
        framing.check_syndrome(decoder.__cpu(), syndrome)?;
    }
    Error::check_crc(usize::from(!decoder.__run(job)), 1)
}

/// Checks the caller's slices, and decodes frames. A failed CRC is an error unless there is `passed`.
#[inline]
pub(super) fn batch<L: Llr>(
    decoder: &mut (impl Engine<L> + ?Sized),
    llrs: &[L],
    output: Output,
    messages: &mut [u8],
    passed: Option<&mut [bool]>,
) -> Result<(), Error> {
    let count = decoder.__framing().check_batch(llrs.len(), output, messages.len())?;
    let Some(passed) = passed else {
        return Error::check_crc(decoder.__frames(llrs, output, messages, &mut []), count);
    };
    Error::check_length("CRC results", "one for each frame", count, passed.len())?;
    decoder.__frames(llrs, output, messages, passed);
    Ok(())
}

/// [`Engine::__frames`] by successive cancellation side by side where it can be, and else one by one.
#[inline]
pub(super) fn frames<L: Llr>(
    decoder: &mut (impl Engine<L> + ?Sized),
    llrs: &[L],
    output: Output,
    messages: &mut [u8],
    passed: &mut [bool],
) -> usize {
    let framing = decoder.__framing();
    let (length, message_bytes) = (framing.length, framing.bytes_of(output));
    let mut verdicts = Verdicts { passed, ..Verdicts::default() };
    let (cpu, table) = (decoder.__cpu(), decoder.__table());
    let lanes = L::__lanes(llrs);
    let batch = Batch { cpu, framing, table, llrs: lanes, output, messages, arranger: None };
    side_by_side::<L>(batch, &mut verdicts);
    let rest = llrs.chunks_exact(length).zip(messages.chunks_exact_mut(message_bytes));
    for (llrs, message) in rest.skip(verdicts.frames) {
        verdicts.push(decoder.__run(Job::new(llrs, output, message)));
    }
    verdicts.failures
}

/// Decodes as many frames as it can by successive cancellation, side by side.
#[inline(always)]
pub(super) fn side_by_side<L: Llr>(batch: Batch<L::__Lane>, verdicts: &mut Verdicts) {
    if batch.framing.is_natural() {
        L::__decode_batch(batch, verdicts);
    } else if batch.room_len() > 0 {
        with_room::<L>(batch, verdicts);
    }
}

/// A function of its own, so that only frames that must be arranged pay for its stack.
#[inline(never)]
fn with_room<L: Llr>(batch: Batch<L::__Lane>, verdicts: &mut Verdicts) {
    let mut room = OnStack::<u8, MAX_GROUP_BYTES>::UNSET;
    let room = bytemuck::cast_slice_mut(room.zeroed(batch.room_len() * size_of::<L>()));
    let arranger = Some(Arranger { arrange: L::__arrange, room });
    L::__decode_batch(Batch { arranger, ..batch }, verdicts);
}
