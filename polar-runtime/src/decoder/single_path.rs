//! Fast-SSC straight from an information set, for a caller who has no time to plan a tree.

use crate::{
    backend::{Cpu, on_cpu},
    block::{Block, Lane},
    kernels::{bits, memory, registers, shortcut, subtree::Spare, transform::within_word},
    list::{Tree, bits_of},
    scratch::HeapScratch,
    simd::outlined,
    tree::{
        Frozen, Info, Kind, Repetition, Spc, Subtree,
        root::{self, Frame},
    },
};

/// Memory for one path, on codes up to a length.
#[derive(Clone)]
pub struct SinglePath<L>(HeapScratch<L>);

impl<L: Lane> SinglePath<L> {
    /// `max_n` is a power of two.
    pub fn new(max_n: usize) -> Self {
        Self(HeapScratch::new(max_n))
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    /// Decodes N LLRs in natural order into the words of the codeword. All frozen bits are 0.
    #[inline]
    pub fn decode(&mut self, cpu: Cpu, tree: &Tree, llrs: &[L]) -> &[u64] {
        let (node, (spare, bits)) =
            (Node { tree, start: 0, len: llrs.len() as u32 }, self.0.parts());
        let bits = &mut bits[..llrs.len().div_ceil(64)];
        on_cpu!(cpu, |isa| root::decode(isa, node, Frame { llrs, spare, bits }));
        bits
    }
}

/// Two words, so that it is passed in registers.
#[derive(Clone, Copy)]
struct Node<'a> {
    tree: &'a Tree<'a>,
    start: u32,
    len: u32,
}

impl Node<'_> {
    #[inline(always)]
    fn children(self) -> (Self, Self) {
        let len = self.len / 2;
        (Self { len, ..self }, Self { start: self.start + len, len, ..self })
    }
}

/// Calls a method on the leaf that `node` is, or else evaluates `split`.
macro_rules! leaf_or {
    ($node:expr, |$leaf:ident| $call:expr, $split:expr) => {
        match $node.kind() {
            Kind::Frozen => leaf_or!(@ $leaf = Frozen, $call),
            Kind::Info => leaf_or!(@ $leaf = Info, $call),
            Kind::Repetition => leaf_or!(@ $leaf = Repetition, $call),
            Kind::Spc => leaf_or!(@ $leaf = Spc, $call),
            Kind::Split => $split,
        }
    };
    (@ $leaf:ident = $value:expr, $call:expr) => {{
        let $leaf = $value;
        $call
    }};
}

impl Subtree for Node<'_> {
    #[inline(always)]
    fn kind(self) -> Kind {
        self.tree.plain_kind(self.start as usize, self.len as usize, usize::MAX)
    }

    fn rejects(self, bits: &[u64], spare: &mut [u64]) -> bool {
        match bits {
            &[word] => {
                within_word(word) & !bits_of(self.tree.information, self.start as usize, 64) != 0
            }
            _ => shortcut::split_rejects(self.children(), bits, spare),
        }
    }

    #[inline(always)]
    fn in_registers<B: Block>(self, alpha: B) -> B {
        // With its length a constant, a node's kind is a few comparisons.
        let sized = |node| Node { len: B::LEN as u32, ..node };
        if const { B::LEN <= 1 } {
            return if sized(self).kind() == Kind::Frozen { B::zero(alpha.isa()) } else { alpha };
        }
        let node = self;
        outlined!(alpha.isa(), |node, alpha| leaf_or!(
            sized(node),
            |leaf| leaf.in_registers(alpha),
            registers::split(sized(node).children(), alpha)
        ))
    }

    fn in_memory<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    ) {
        leaf_or!(
            self,
            |leaf| leaf.in_memory::<T, CHANNEL>(isa, alpha, stages, beta),
            memory::tile_or_split::<T, CHANNEL>(isa, (self, self.children()), alpha, stages, beta)
        );
    }

    fn in_bits<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        leaf_or!(
            self,
            |leaf| leaf.in_bits::<T, CHANNEL>(isa, alpha, spare, bits),
            bits::lanes_or_split::<T, CHANNEL>(isa, (self, self.children()), alpha, spare, bits)
        );
    }
}
