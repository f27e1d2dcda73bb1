//! The search among the paths of a code block for one that passes its CRC.

use crate::polar::{MAX_N, PolarCode, Words, bit, ones};
use polar_runtime::{Backend, Candidates, Error, ListSearch, Llr};

#[derive(Clone)]
pub struct Search<L: Llr> {
    pub list_size: usize,
    pub adaptive: bool,
    list: ListSearch<L>,
}

/// One code block to decode.
pub struct Block<'a, L> {
    pub code: &'a PolarCode,
    /// Those of the mother code.
    pub llrs: &'a [L],
    pub payload: &'a mut [u8],
    /// Whether a mask on the CRC passes.
    pub wanted: &'a mut dyn FnMut(u16) -> bool,
}

/// An LLR type that the runtime decodes.
pub trait SearchLlr: Llr {
    /// Writes the payload, and returns the mask with which it passed. This is not generic, so it
    /// is compiled once, here, and the linker drops the type that an application does not use.
    fn search(search: &mut Search<Self>, block: Block<Self>) -> Option<u16>;
}

impl SearchLlr for f32 {
    #[inline(never)]
    fn search(search: &mut Search<Self>, block: Block<Self>) -> Option<u16> {
        search.run(block)
    }
}

impl SearchLlr for i8 {
    #[inline(never)]
    fn search(search: &mut Search<Self>, block: Block<Self>) -> Option<u16> {
        search.run(block)
    }
}

impl<L: Llr> Search<L> {
    pub fn new(list_size: usize) -> Result<Self, Error> {
        Ok(Self { list_size, adaptive: false, list: ListSearch::new(MAX_N, list_size)? })
    }

    pub fn adaptive(self, adaptive: bool) -> Self {
        Self { adaptive, list: self.list.adaptive(adaptive), ..self }
    }

    pub fn backend(&self) -> Backend {
        self.list.backend()
    }

    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.list.set_backend(backend)
    }

    pub fn scratch_bytes(&self) -> usize {
        self.list.scratch_bytes()
    }

    #[inline(always)]
    fn run(&mut self, mut block: Block<L>) -> Option<u16>
    where
        L: Into<f32>,
    {
        let (backend, mut found) = (self.backend(), None);
        let decoded = self.list.decode(block.code.information_set(), block.llrs, |_, paths| {
            backend.run(
                #[inline(always)]
                || {
                    let mut x = Words::default();
                    found = choose(paths, &mut block, &mut x);
                    block.code.read_payload(&mut x, block.payload);
                },
            );
            found.is_some()
        });
        decoded.ok().and(found)
    }
}

/// Leaves in `x` the likeliest path that passes, and returns its mask; or else the likeliest of all.
#[inline(always)]
fn choose<L: Copy + Into<f32>>(
    paths: &Candidates,
    block: &mut Block<L>,
    x: &mut Words,
) -> Option<u16> {
    // The likeliest path that is DCI for somebody else.
    let mut rival = None;
    for rank in 0..paths.count() {
        paths.codeword(rank, &mut x[..block.code.words()]);
        let Some(mask) = block.code.crc_mask(x, block.payload.len()) else { continue };
        if (block.wanted)(mask) {
            if rival.as_ref().is_none_or(|rival| !is_far_likelier(rival, x, block.llrs)) {
                return Some(mask);
            }
        } else if block.code.has_rnti() && rival.is_none() {
            rival = Some(*x);
        }
    }
    paths.codeword(0, &mut x[..block.code.words()]);
    None
}

/// Whether, where the two differ, the LLRs that speak for `rival` weigh three times those for `x`.
///
/// The same payload under a similar RNTI is a near codeword, so a list often holds it even where
/// there is no noise. Noise, in turn, often makes that neighbour the likelier, but by little.
#[cold]
fn is_far_likelier<L: Copy + Into<f32>>(rival: &Words, x: &Words, llrs: &[L]) -> bool {
    let mut weights = [0.0; 2];
    for position in ones(&core::array::from_fn(|word| rival[word] ^ x[word])).map(usize::from) {
        let llr: f32 = llrs[position].into();
        weights[usize::from(u8::from(llr < 0.0) == bit(rival, position))] += llr.abs();
    }
    weights[1] > 3.0 * weights[0]
}
