//! The search among the paths of a code block for one that passes its CRC.

use crate::polar::{MAX_N, PolarCode, Words};
use polar_runtime::{
    __private::{
        Vectors,
        list::{ListMemory, SinglePath},
    },
    Backend, Error, Llr,
};

#[derive(Clone)]
pub struct Search<L: Llr> {
    pub list_size: usize,
    pub adaptive: bool,
    vectors: Vectors,
    single: SinglePath<L>,
    list: ListMemory<L>,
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
        let (single, list) = (SinglePath::new(MAX_N), ListMemory::new(MAX_N, list_size)?);
        Ok(Self { list_size, adaptive: false, vectors: Vectors::detect(), single, list })
    }

    pub fn vectors(&self) -> Vectors {
        self.vectors
    }

    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.vectors = Vectors::new(backend)?;
        self.list.set_backend(backend)
    }

    pub fn scratch_bytes(&self) -> usize {
        self.single.scratch_bytes() + self.list.scratch_bytes()
    }

    #[inline(always)]
    fn run(&mut self, Block { code, llrs, payload, wanted }: Block<L>) -> Option<u16> {
        // Only the list knows parity-check bits. Their CRC-6 is also too weak to trust one path.
        let single_first = (self.adaptive || self.list_size == 1) && !code.has_parity_checks();
        self.vectors.run(
            #[inline(always)]
            || {
                let (mut x, words, mut found) = (Words::default(), code.words(), None);
                if single_first {
                    self.single.decode(self.vectors, &code.information, llrs, &mut x[..words]);
                    found = code.crc_mask(&x, payload.len()).filter(|&mask| wanted(mask));
                }
                if !single_first || (found.is_none() && self.list_size > 1) {
                    let paths = self.list.decode(&code.plan, self.list_size, llrs);
                    let mut rank = 0;
                    while found.is_none() && rank < paths.len() {
                        paths.codeword(rank, &mut x[..words]);
                        found = code.crc_mask(&x, payload.len()).filter(|&mask| wanted(mask));
                        rank += 1;
                    }
                    if found.is_none() {
                        paths.codeword(0, &mut x[..words]);
                    }
                }
                code.read_payload(&mut x, payload);
                found
            },
        )
    }
}
