//! Bob's search for the key, one section at a time.
//!
//! A section is a subtree of the code. Above the sections he follows one path, by F and G. In each
//! he decodes with a list, and its check picks the path that goes on. So a round resumes at the
//! section that failed, and the list's memory is that of a section.

use crate::{Error, Plan, bits, check::RunningCheck};
use polar_runtime::{Code, ListDecoder, Llr, RuntimeEncoder, primitives};

/// All that Alice has told.
pub struct Disclosure {
    /// Her u, with 0 at the positions that she has not disclosed.
    pub u: Vec<u8>,
    pub checks: Vec<u8>,
    pub round: u8,
}

/// A [`Search`] in either type of LLR.
pub trait Resume: Send + Sync {
    /// Goes on until a section fails, or gives the key and the number of bits corrected.
    fn resume(&mut self, plan: &Plan, told: &Disclosure)
    -> Result<Option<(Vec<u8>, usize)>, Error>;

    /// Forgets the sections that have passed.
    fn restart(&mut self);
}

/// How an LLR type meets bits.
pub trait SoftBit: Llr {
    const KNOWN_ZERO: Self;

    /// A bit as the β of [`primitives`].
    fn beta(bit: u8) -> Self;

    /// Negated if `bit` is 1.
    fn flipped(self, bit: u8) -> Self;
}

impl SoftBit for i8 {
    const KNOWN_ZERO: Self = Self::MAX;

    fn beta(bit: u8) -> Self {
        (bit << 7).cast_signed()
    }

    fn flipped(self, bit: u8) -> Self {
        if bit == 0 { self } else { self.saturating_neg() }
    }
}

impl SoftBit for f32 {
    const KNOWN_ZERO: Self = Self::INFINITY;

    fn beta(bit: u8) -> Self {
        0.0.flipped(bit)
    }

    fn flipped(self, bit: u8) -> Self {
        if bit == 0 { self } else { -self }
    }
}

pub struct Search<L> {
    /// The α of each node on the way from the root to a section.
    alphas: Vec<Vec<L>>,
    /// The section that `alphas` lead to.
    entered: Option<usize>,
    /// The codewords of the sections that have passed, combined wherever a node is complete.
    word: Vec<u8>,
    check: RunningCheck,
}

impl<L: SoftBit> Search<L> {
    pub fn new(plan: &Plan, llrs: impl Iterator<Item = L>) -> Self {
        let depths = 1..=(plan.n() / plan.section_len()).ilog2();
        let mut alphas = vec![plan.padded(llrs, L::KNOWN_ZERO)];
        alphas.extend(depths.map(|depth| vec![L::default(); plan.n() >> depth]));
        Self { alphas, entered: None, word: vec![0; plan.n()], check: RunningCheck::new() }
    }

    /// Computes the α of the nodes that begin at `start`, which all earlier sections precede.
    fn enter(&mut self, start: usize) -> Result<(), Error> {
        for depth in 1..self.alphas.len() {
            let (above, below) = self.alphas.split_at_mut(depth);
            let (parent, node) = (&above[depth - 1], &mut below[0]);
            if start.is_multiple_of(parent.len()) {
                primitives::f(parent, node)?;
            } else if start.is_multiple_of(node.len()) {
                let left = &self.word[start - node.len()..start];
                let beta: Vec<L> = left.iter().map(|&bit| L::beta(bit)).collect();
                primitives::g(parent, &beta, node)?;
            }
        }
        Ok(())
    }

    /// Stores a section's codeword, and combines the nodes that it ends. The last ends them all.
    fn leave(&mut self, start: usize, codeword: &[u8], is_last: bool) {
        let end = start + codeword.len();
        self.word[start..end].copy_from_slice(codeword);
        for len in self.alphas.iter().rev().skip(1).map(Vec::len) {
            if is_last || end.is_multiple_of(len) {
                let (left, right) = self.word[start / len * len..][..len].split_at_mut(len / 2);
                bits::add(left, right);
            }
        }
    }

    /// The likeliest codeword of the section at `start` that passes, and the check after it.
    fn decode(
        &self,
        plan: &Plan,
        told: &Disclosure,
        start: usize,
    ) -> Result<Option<(Vec<u8>, RunningCheck)>, Error> {
        let alpha = &self.alphas[self.alphas.len() - 1];
        let checked = |codeword: Vec<u8>| {
            let check = self.check.after(&codeword);
            check.passes(&told.checks, plan.sections()).then_some((codeword, check))
        };
        // Adding this word of the coset turns the coset into the code, and back.
        let leader = bits::transform(&told.u[start..][..alpha.len()])?;
        let Ok(code) = Code::from_frozen(alpha.len(), plan.frozen(start, told.round)) else {
            // Every bit is disclosed, so the coset has no other word.
            return Ok(checked(leader));
        };
        let llrs: Vec<L> = alpha.iter().zip(&leader).map(|(llr, &bit)| llr.flipped(bit)).collect();

        let size = plan.list_size();
        let mut messages = vec![0; size * code.k()];
        let (metrics, passed) = (&mut vec![0.0; size], &mut vec![false; size]);
        let paths =
            ListDecoder::new(&code, size)?.decode_list(&llrs, &mut messages, metrics, passed)?;
        let mut encoder = RuntimeEncoder::new(&code);
        for message in messages.chunks(code.k()).take(paths) {
            let mut codeword = vec![0; leader.len()];
            encoder.encode(message, &mut codeword)?;
            bits::add(&mut codeword, &leader);
            if let Some(found) = checked(codeword) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

impl<L: SoftBit> Resume for Search<L> {
    fn resume(
        &mut self,
        plan: &Plan,
        told: &Disclosure,
    ) -> Result<Option<(Vec<u8>, usize)>, Error> {
        for section in self.check.sections()..plan.sections() {
            let start = section * plan.section_len();
            if self.entered.replace(section) != Some(section) {
                self.enter(start)?;
            }
            let Some((codeword, check)) = self.decode(plan, told, start)? else { return Ok(None) };
            self.leave(start, &codeword, section + 1 == plan.sections());
            self.check = check;
        }
        let mut key = std::mem::take(&mut self.word);
        key.truncate(plan.key_len());
        let signs = self.alphas[0].iter().map(|&llr| u8::from(llr < L::default()));
        let corrected: u32 = signs.zip(&key).map(|(sign, bit)| u32::from(sign ^ bit)).sum();
        Ok(Some((key, corrected as usize)))
    }

    fn restart(&mut self) {
        self.check = RunningCheck::new();
    }
}
