//! What the kernels know of a node's children.

use crate::block::Block;

/// What a node may overwrite besides its own bits.
pub struct Spare<'a, L> {
    pub stages: &'a mut [L],
    pub beta: &'a mut [L],
    /// Whether the first stage has the node's F already: see [`Subtree::starts_with_f`].
    pub has_f: bool,
}

impl<'a, L> Spare<'a, L> {
    #[inline(always)]
    pub fn new(stages: &'a mut [L], beta: &'a mut [L]) -> Self {
        Self { stages, beta, has_f: false }
    }
}

/// How a node is decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Frozen,
    Info,
    Repetition,
    Spc,
    Split,
}

/// The subtrees that have a kernel in registers, and their parts. Only plain SC has `TwoBits` and
/// `FourBits`, which have no frozen bit.
#[derive(Clone, Copy)]
pub enum Shape {
    Leaf(Kind),
    TwoBits,
    FourBits,
    RepSpc8,
    Hamming16,
    Other,
}

/// The frozen bits of a node.
#[derive(Clone, Copy, Debug)]
pub struct FrozenBits {
    count: u32,
    /// Their positions, in a node of up to 64 values.
    pub mask: u64,
}

impl FrozenBits {
    /// Of a node that is never skipped.
    pub const UNKNOWN: Self = Self { count: u32::MAX, mask: 0 };

    pub const fn of_leaf(kind: Kind, len: usize) -> Self {
        let count = match kind {
            Kind::Frozen => len as u32,
            Kind::Repetition => len as u32 - 1,
            Kind::Spc => 1,
            Kind::Info => 0,
            Kind::Split => return Self::UNKNOWN,
        };
        Self { count, mask: !u64::MAX.unbounded_shl(count) }
    }

    /// Only plain SC splits a node without frozen bits, and it is meant to take every step.
    pub const fn of_split(left: Self, right: Self, len: usize) -> Self {
        match left.count.saturating_add(right.count) {
            0 => Self::UNKNOWN,
            count => Self { count, mask: left.mask | right.mask.unbounded_shl(len as u32 / 2) },
        }
    }

    /// Whether [`Self::of_split`] met such a node.
    pub const fn are_of_plain_sc(self) -> bool {
        self.count == Self::UNKNOWN.count
    }

    /// Whether a split's hard decisions are a codeword often enough for a test to pay.
    ///
    /// Where a code works, that depends on this count and hardly on the node's length: about 96 %
    /// for 6 frozen bits, and 75 % for 16. A longer node saves more, so it can fail more often.
    pub const fn are_few(self, len: usize) -> bool {
        let most = match len {
            8 => 4,
            16 => 6,
            32 => 10,
            64 => 12,
            1024.. => 32,
            _ => 0,
        };
        self.count <= most
    }
}

/// A node with all that is below it. Each method turns its α into its β, in one tier of
/// [`crate::kernels`].
pub trait Subtree: Copy {
    /// What its type says of its structure.
    const SHAPE: Shape = Shape::Other;
    /// Its length, if its type says.
    const LEN: Option<usize> = None;
    /// Its frozen bits, if its type says.
    const FROZEN: FrozenBits = FrozenBits::UNKNOWN;

    fn kind(self) -> Kind;

    /// Whether it is a split that does nothing before its F, so that a long parent may do that.
    #[inline(always)]
    fn starts_with_f(self) -> bool {
        false
    }

    /// Whether 64 or more `bits` are no codeword. `spare` has as many words.
    fn rejects(self, bits: &[u64], spare: &mut [u64]) -> bool;

    fn in_registers<B: Block>(self, alpha: B) -> B;

    /// The same where β become bits at once. [`Self::in_bits`] sends a table's leaves another way.
    #[inline(always)]
    fn in_tile<B: Block>(self, alpha: B) -> B {
        self.in_registers(alpha)
    }

    /// For a tile `T` or more.
    fn in_memory<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    );

    /// For a tile `T` or more, and 64 values or more.
    fn in_bits<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    );
}
