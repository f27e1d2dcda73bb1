//! The decoder of a code that is known only at run time.

use super::{Decode, Engine, Job, Llr};
use crate::{
    Code, Precoder,
    backend::{Cpu, on_cpu},
    block::Lane,
    frame::{Framing, HeapRoom, OwnedFraming},
    scratch::HeapScratch,
    tree::{
        Kind,
        precoded::Precoded,
        root::{self, Frame},
        table::{Entry, Table, Walk},
    },
};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;
use polar_code::plan::{self, Plan, Pruning};

/// A Fast-SSC decoder for any [`Code`]. It gives the same bits as an unrolled one.
///
/// Cloning is cheaper than planning again: give a clone to each thread.
///
/// ```
/// use polar_runtime::{Code, Decode, RuntimeDecoder, RuntimeEncoder};
///
/// let code = Code::from_frozen(8, [0, 1, 4])?;
/// let mut codeword = [0; 8];
/// RuntimeEncoder::new(&code).encode(&[1, 0, 1, 1, 0], &mut codeword)?;
///
/// let llrs = codeword.map(|bit| if bit == 0 { 3.5 } else { -3.5 });
/// let mut message = [0; 5];
/// RuntimeDecoder::<f32>::new(&code).decode(&llrs, &mut message)?;
/// assert_eq!(message, [1, 0, 1, 1, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RuntimeDecoder<L: Llr> {
    framing: OwnedFraming,
    successive: Successive<L::__Lane>,
    room: HeapRoom<L::__Lane>,
    cpu: Cpu,
}

impl<L: Llr> RuntimeDecoder<L> {
    /// Plans the decoder, sets up its memory and picks the back end.
    #[must_use]
    pub fn new(code: &Code) -> Self {
        let framing = OwnedFraming::new(code);
        Self {
            room: HeapRoom::new(&framing.borrow()),
            framing,
            successive: Successive::new(code),
            cpu: Cpu::detect(),
        }
    }

    #[inline(never)]
    fn run_in_full(&mut self, job: Job<L>) -> bool {
        let (cpu, framing, successive) = (self.cpu, self.framing.borrow(), &mut self.successive);
        job.run(cpu, &framing, &mut self.room, |llrs| (successive.search(cpu, llrs), None))
    }
}

/// The search for a codeword by successive cancellation.
#[derive(Clone)]
pub(super) struct Successive<L> {
    /// Empty for a precoded code, whose tree is read from its information set.
    pub table: Box<[Entry]>,
    precoded: Option<Box<Code>>,
    scratch: HeapScratch<L>,
}

impl<L: Lane> Successive<L> {
    pub fn new(code: &Code) -> Self {
        let precoded = code.precoder().map(|_| Box::new(code.clone()));
        let table = if precoded.is_some() { Box::default() } else { table(code) };
        Self { table, precoded, scratch: HeapScratch::new(code.n()) }
    }

    pub fn bytes(&self) -> usize {
        self.scratch.bytes()
    }

    #[inline]
    pub fn search(&mut self, cpu: Cpu, llrs: &[L]) -> &mut [u64] {
        let (spare, bits) = self.scratch.parts();
        decode(cpu, &self.table, self.precoded.as_deref(), Frame { llrs, spare, bits });
        bits
    }

    /// The table, and beside it a search that writes to the caller's codeword.
    #[inline(always)]
    pub fn parts(&mut self, cpu: Cpu) -> (&[Entry], impl FnMut(&[L], &mut [u64])) {
        let (table, precoded, scratch) =
            (&*self.table, self.precoded.as_deref(), &mut self.scratch);
        (table, move |llrs: &[L], bits: &mut [u64]| {
            decode(cpu, table, precoded, Frame { llrs, spare: scratch.parts().0, bits });
        })
    }
}

/// Generic, so that only applications that use it compile its subtrees.
#[inline]
fn decode<L: Lane>(cpu: Cpu, table: &[Entry], precoded: Option<&Code>, frame: Frame<L>) {
    if let Some(code) = precoded {
        let taps = code.precoder().map_or(1, Precoder::taps) as u16;
        Precoded { information: code.information_words(), taps, length: code.length() }
            .decode(cpu, frame);
    } else {
        let table = &Table::new(table, &[]);
        on_cpu!(cpu, |isa| root::decode(isa, Walk::root(table), frame));
    }
}

fn table(code: &Code) -> Box<[Entry]> {
    let plan = Plan::new(code, Pruning::FastSsc);
    let mut table = Vec::with_capacity(plan.nodes().len());
    for (node, pattern) in plan.nodes().iter().zip(plan.patterns()) {
        let kind = match node.kind {
            plan::Kind::Frozen => Kind::Frozen,
            plan::Kind::Info => Kind::Info,
            plan::Kind::Repetition => Kind::Repetition,
            plan::Kind::Spc => Kind::Spc,
            plan::Kind::Split(..) => Kind::Split,
        };
        table.push(Entry::new(kind, node.kind.children(), pattern).with_shortcut(node.len, &table));
    }
    table.into()
}

impl<L: Llr> Decode<L> for RuntimeDecoder<L> {}

impl<L: Llr> Engine<L> for RuntimeDecoder<L> {
    #[inline]
    fn __framing(&self) -> Framing<'_> {
        self.framing.borrow()
    }

    fn __table(&self) -> &[Entry] {
        &self.successive.table
    }

    fn __cpu(&self) -> Cpu {
        self.cpu
    }

    fn __set_cpu(&mut self, cpu: Cpu) {
        self.cpu = cpu;
    }

    fn __scratch_bytes(&self) -> usize {
        self.successive.bytes() + self.room.bytes()
    }

    fn __run(&mut self, job: Job<L>) -> bool {
        if job.syndrome.is_some() || !self.framing.is_plain() {
            return self.run_in_full(job);
        }
        // Keeping a whole `Framing` across the search would add a tenth at N = 128.
        let codeword = self.successive.search(self.cpu, L::__lanes(job.llrs));
        self.framing.borrow().write(self.cpu, codeword, job.output, job.bytes);
        true
    }
}

impl<L: Llr> fmt::Debug for RuntimeDecoder<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::describe(self, "RuntimeDecoder", f)
    }
}
