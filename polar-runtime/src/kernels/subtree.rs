//! What the kernels know of a node's children.

use crate::block::Block;

/// What a node may overwrite besides its own bits.
pub struct Spare<'a, L> {
    pub stages: &'a mut [L],
    pub beta: &'a mut [L],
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

/// The subtrees that have a kernel in registers, and their parts.
#[derive(Clone, Copy)]
pub enum Shape {
    Leaf(Kind),
    RepSpc8,
    Hamming16,
    Other,
}

/// A node with all that is below it. Each method turns its α into its β, in one tier of
/// [`crate::kernels`].
pub trait Subtree: Copy {
    /// What its type says of its structure.
    const SHAPE: Shape = Shape::Other;
    /// Its length, if its type says.
    const LEN: Option<usize> = None;

    fn kind(self) -> Kind;

    fn in_registers<B: Block>(self, alpha: B) -> B;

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
