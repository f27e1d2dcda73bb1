//! Code blocks of one code, gathered so that the list decoder takes several at once.

use crate::{
    polar::{MAX_N, PolarCode, Recovery},
    sample::{Sample, Sum},
    search::{Block, Rules, SearchLlr},
    sequence::Sequence,
};
use alloc::boxed::Box;
use core::mem;
use polar_runtime::{Error, ListSearch};

/// The most code blocks in a batch. The widest registers take four at once, and an adaptive decoder
/// needs more to find so many that fail.
pub const CAPACITY: usize = 8;

type Llr<S> = <<S as Sample>::Sum as Sum>::Llr;

#[derive(Clone)]
pub struct Batch<S: Sample> {
    pub list: ListSearch<Llr<S>>,
    memory: Box<Memory<S::Sum>>,
    len: usize,
}

#[derive(Clone)]
#[repr(C, align(64))]
struct Memory<T: Sum> {
    recovery: Recovery<T>,
    /// The N LLRs of each block's mother code, back to back.
    llrs: [T::Llr; CAPACITY * MAX_N],
    blocks: [Block; CAPACITY],
}

impl<S: Sample<Sum: Sum<Llr: SearchLlr>>> Batch<S> {
    pub fn new(list_size: usize) -> Result<Self, Error> {
        let list = ListSearch::new(MAX_N, list_size)?;
        let (llrs, blocks) = ([Default::default(); _], [Block::default(); _]);
        Ok(Self {
            list,
            memory: Box::new(Memory { recovery: Recovery::new(), llrs, blocks }),
            len: 0,
        })
    }

    pub fn adaptive(self, adaptive: bool) -> Self {
        Self { list: self.list.adaptive(adaptive), ..self }
    }

    pub fn scratch_bytes(&self) -> usize {
        self.list.scratch_bytes() + size_of_val(&*self.memory)
    }

    /// Adds a code block, given its rate-matched LLRs and its share of the payload.
    pub fn push(
        &mut self,
        code: &PolarCode,
        llrs: &[S],
        sequence: Option<Sequence>,
        payload_len: usize,
    ) {
        let (Memory { recovery, llrs: natural, blocks }, n) =
            (&mut *self.memory, code.rate_matching.n());
        let natural = &mut natural[self.len * n..][..n];
        let can_pass = self.list.backend().run(
            #[inline(always)]
            || {
                let heard = code.rate_matching.recover(llrs, sequence, recovery, natural);
                // Zeros decode to the all-zero word, which passes the CRCs of BCH and UCI.
                heard >= code.least_heard() && !S::any_nan(llrs)
            },
        );
        let block = &mut blocks[self.len];
        (block.can_pass, block.payload_len, block.mask) = (can_pass, payload_len, None);
        self.len += 1;
    }

    /// Decodes the blocks, returns them in order, and is then empty.
    #[inline]
    pub fn decode(&mut self, code: &PolarCode, rules: &mut Rules) -> &mut [Block] {
        let (Memory { llrs, blocks, .. }, len) = (&mut *self.memory, mem::take(&mut self.len));
        let (llrs, blocks) = (&llrs[..len * code.rate_matching.n()], &mut blocks[..len]);
        SearchLlr::search(&mut self.list, code, llrs, blocks, rules);
        blocks
    }
}
