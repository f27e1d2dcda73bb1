//! A tree known at run time: the paper's instruction-based decoder.

use super::{Frozen, Info, Kind, Repetition, Spc, Subtree, precompiled};
use crate::{
    block::Block,
    kernels::{
        bits, longest_in_lanes, memory, registers, shortcut,
        subtree::{FrozenBits, Spare},
        transform::within_word,
    },
    simd::{Isa, outlined},
};
use core::cell::Cell;

/// One distinct node. A table lists children before parents, and the root last.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    kind: Kind,
    /// Its place among the precompiled subtrees of its length.
    pattern: u8,
    left: u32,
    right: u32,
    frozen: FrozenBits,
    /// Whether it is skipped when its hard decisions are a codeword.
    is_tested: bool,
}

impl Entry {
    /// The children matter only to a split. `pattern` is from `Plan::patterns`.
    #[must_use]
    pub const fn new(kind: Kind, (left, right): (u32, u32), pattern: Option<u8>) -> Self {
        let pattern = match pattern {
            Some(pattern) => pattern,
            None => u8::MAX,
        };
        Self { kind, pattern, left, right, frozen: FrozenBits::UNKNOWN, is_tested: false }
    }

    /// Lets it be skipped, given its length and the entries before it.
    #[cfg(feature = "alloc")]
    pub(crate) fn with_shortcut(self, len: usize, table: &[Self]) -> Self {
        let child = |index: u32| table[index as usize].frozen;
        if self.kind == Kind::Split {
            let frozen = FrozenBits::of_split(child(self.left), child(self.right), len);
            Self { frozen, is_tested: frozen.are_few(len), ..self }
        } else {
            Self { frozen: FrozenBits::of_leaf(self.kind, len), ..self }
        }
    }
}

/// The entries of a tree, and the input that will be decoded next.
pub struct Table<'a> {
    entries: &'a [Entry],
    upcoming: Cell<&'a [u8]>,
}

impl<'a> Table<'a> {
    #[inline(always)]
    pub fn new(entries: &'a [Entry], upcoming: &'a [u8]) -> Self {
        Self { entries, upcoming: Cell::new(upcoming) }
    }

    /// Fetches a few more lines. Tiles leave the memory idle, so it costs them next to nothing.
    #[inline(always)]
    fn prefetch(&self, isa: impl Isa) {
        if let Some((lines, rest)) = self.upcoming.get().split_first_chunk::<{ 16 * 64 }>() {
            lines.as_chunks::<64>().0.iter().for_each(|line| isa.prefetch(&line[0]));
            self.upcoming.set(rest);
        }
    }
}

/// A node of a table. Short subtrees run as unrolled code where there is some.
#[derive(Clone, Copy)]
pub struct Walk<'a> {
    entry: &'a Entry,
    table: &'a Table<'a>,
}

impl<'a> Walk<'a> {
    #[inline(always)]
    pub fn root(table: &'a Table<'a>) -> Self {
        Self { entry: &table.entries[table.entries.len() - 1], table }
    }

    /// The nodes of the two halves: a split's children, or a frozen or repetition leaf taken apart.
    #[inline(always)]
    pub fn halves(self) -> (Self, Self) {
        const FROZEN: &Entry = &Entry::new(Kind::Frozen, (0, 0), None);
        match self.kind() {
            Kind::Split => self.children(),
            _ => (Self { entry: FROZEN, ..self }, self),
        }
    }

    #[inline(always)]
    fn children(self) -> (Self, Self) {
        let child = |index: u32| Self { entry: &self.table.entries[index as usize], ..self };
        (child(self.entry.left), child(self.entry.right))
    }

    #[inline(always)]
    fn split<B: Block>(self, alpha: B) -> B {
        registers::split(self.children(), alpha)
    }

    /// A node that has no quicker way, in a function that all nodes of its length share.
    #[inline(always)]
    fn general<B: Block>(self, alpha: B) -> B {
        // A copy of its own, or `alpha` would be stored on the quick ways too.
        let mut result = alpha;
        let (node, value) = (self, &mut result);
        outlined!(alpha.isa(), |node, value| *value = node.by_kind(*value));
        result
    }

    #[inline(always)]
    fn by_kind<B: Block>(self, alpha: B) -> B {
        match self.kind() {
            Kind::Split if const { !is_inlined::<B>() } => self.split(alpha),
            Kind::Repetition => Repetition.in_registers(alpha),
            Kind::Spc => Spc.in_registers(alpha),
            Kind::Frozen => Frozen.in_registers(alpha),
            Kind::Info | Kind::Split => unreachable!("`in_registers` decodes these"),
        }
    }
}

/// Whether splits of `B` are inlined into their tile: those above the precompiled subtrees.
const fn is_inlined<B: Block>() -> bool {
    let precompiled = precompiled::len::<B>();
    precompiled > 0 && B::LEN > precompiled && !cfg!(debug_assertions)
}

impl Subtree for Walk<'_> {
    #[inline(always)]
    fn kind(self) -> Kind {
        self.entry.kind
    }

    #[inline(always)]
    fn starts_with_f(self) -> bool {
        self.kind() == Kind::Split
            && !self.entry.is_tested
            && self.children().0.kind() != Kind::Frozen
    }

    fn rejects(self, bits: &[u64], spare: &mut [u64]) -> bool {
        match (self.kind(), bits) {
            (Kind::Split, &[word]) => within_word(word) & self.entry.frozen.mask != 0,
            (Kind::Split, _) => shortcut::split_rejects(self.children(), bits, spare),
            (kind, _) => shortcut::leaf_rejects(kind, bits),
        }
    }

    #[inline(always)]
    fn in_registers<B: Block>(self, alpha: B) -> B {
        if const { B::LEN <= 1 } {
            return if self.kind() == Kind::Frozen { B::zero(alpha.isa()) } else { alpha };
        }
        if const { B::LEN == 64 && !B::BATCHED }
            && self.entry.is_tested
            && shortcut::passes(alpha, self.entry.frozen.mask)
        {
            return alpha;
        }
        match self.kind() {
            Kind::Info => alpha,
            Kind::Split if const { is_inlined::<B>() } => self.split(alpha),
            _ => {
                match const { precompiled::subtrees::<B>() }.get(usize::from(self.entry.pattern)) {
                    Some(decoder) => decoder.call(alpha.isa(), alpha),
                    None => self.general(alpha),
                }
            }
        }
    }

    #[inline(always)]
    fn in_tile<B: Block>(self, alpha: B) -> B {
        if const { is_inlined::<B>() } { self.split(alpha) } else { self.in_registers(alpha) }
    }

    fn in_memory<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    ) {
        match self.entry.kind {
            Kind::Split if alpha.len() == T::LANES => {
                memory::tile::<T, Self, CHANNEL>(isa, self, alpha, stages, beta);
            }
            Kind::Split => memory::split::<T, CHANNEL>(isa, self.children(), alpha, stages, beta),
            Kind::Frozen => Frozen.in_memory::<T, CHANNEL>(isa, alpha, stages, beta),
            Kind::Info => Info.in_memory::<T, CHANNEL>(isa, alpha, stages, beta),
            Kind::Repetition => Repetition.in_memory::<T, CHANNEL>(isa, alpha, stages, beta),
            Kind::Spc => Spc.in_memory::<T, CHANNEL>(isa, alpha, stages, beta),
        }
    }

    fn in_bits<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        match self.entry.kind {
            Kind::Split if alpha.len() <= longest_in_lanes::<T>() => {
                if const { T::BATCHED } {
                    self.table.prefetch(isa);
                }
                bits::through_lanes::<T, Self, CHANNEL>(isa, self, alpha, spare, bits);
            }
            Kind::Split
                if const { !T::BATCHED }
                    && self.entry.is_tested
                    && shortcut::passes_in_bits::<T::Vector>(
                        isa,
                        self,
                        alpha,
                        spare.stages,
                        bits,
                    ) => {}
            Kind::Split => bits::split::<T, CHANNEL>(isa, self.children(), alpha, spare, bits),
            Kind::Frozen => Frozen.in_bits::<T, CHANNEL>(isa, alpha, spare, bits),
            Kind::Info => Info.in_bits::<T, CHANNEL>(isa, alpha, spare, bits),
            Kind::Repetition => Repetition.in_bits::<T, CHANNEL>(isa, alpha, spare, bits),
            Kind::Spc => Spc.in_bits::<T, CHANNEL>(isa, alpha, spare, bits),
        }
    }
}
