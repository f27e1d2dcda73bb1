//! How frames, paths and positions lie in registers. All else in the list is generic over this.

use super::slot::SlotLlr;
use crate::simd::{
    Register,
    shuffle::{Integers, ListIsa},
};
use core::{borrow::BorrowMut, ops::Range};

/// The positions whose β fills a slot, a bit for each. Nodes of this length or more are made of
/// such blocks.
pub const BLOCK: usize = 16;

/// A row of slots, and how its paths fork and change places.
///
/// A row is a slice of registers, its *columns*. Only the longest lists have more than one. For all
/// others, a loop over the columns is no loop at all, and the slice is a register of the CPU's.
pub trait Shape: Sized + 'static {
    type Isa: ListIsa;
    type Llr: SlotLlr;
    type Register: Integers<Isa = Self::Isa>;
    /// An array with room for the longest row.
    type Row: Copy + BorrowMut<[Self::Register]>;
    /// The shape in which loops over whole blocks see the same memory. It differs only where a
    /// register can hold two rows.
    type Doubled: Shape<Isa = Self::Isa, Llr = Self::Llr>;

    /// The slots that a frame can have in one register.
    const PATHS: usize;
    /// The slots of a register. There are more than [`Self::PATHS`] in a batch.
    const SLOTS: usize = Self::PATHS;
    /// Whether the slots that a frame does not need hold other frames. If not, they hold copies.
    const IS_BATCH: bool = false;
    /// The low bits of an `i8` metric that the fork keeps for itself.
    const SPARE_BITS: usize;
    /// Whether short subtrees are straight-line code. That pays where a frame's row is one register
    /// of the CPU's, with a shuffle; elsewhere it would only take long to build.
    const UNROLLS: bool;

    const IS_ONE_COLUMN: bool = size_of::<Self::Row>() == Self::Register::BYTES;
    /// The positions of α in a register.
    const POSITIONS: usize = Self::Register::BYTES / size_of::<Self::Llr>() / Self::SLOTS;
    /// The rows of α in a [`BLOCK`].
    const BLOCK_ROWS: usize = BLOCK / Self::POSITIONS;
    /// Whether one shuffle reorders a row. If not, long nodes keep α path by path: see `blocks`.
    const IS_ONE_SHUFFLE: bool = Self::PATHS * Self::Llr::SLOT == 16;

    /// `register` in every column.
    fn fill(register: Self::Register) -> Self::Row;
    /// The origins of a column's paths if they stay where they are. An origin is a slot's offset in
    /// bytes: in its row, or in a batch within its 16 bytes. A network keeps such an index in every
    /// byte of the slot, and the threshold shape one integer.
    fn identity(isa: Self::Isa, column: usize) -> Self::Register;
    /// What `row` has at each of a column's `origins`.
    fn gather(row: &[Self::Register], origins: &Self::Register) -> Self::Register;

    /// Keeps the best `size` of each frame's candidates. Every path has two: one with its present
    /// metric, and a second one that is no better.
    ///
    /// With `may_skip`, a frame in which no second candidate beats the worst first one keeps its
    /// paths in their slots, and `None` says that all frames do. Whichever frames share its row,
    /// a frame thus ends with the same list.
    ///
    /// Otherwise it gives the number of moves in `parents`, or 0 where `parents` is a shuffle.
    fn fork(size: usize, rows: Fork<Self::Register>, may_skip: bool) -> Option<usize>;
    /// Gives each survivor of a fork its parent's slot of all `rows`.
    fn follow(parents: &[Self::Register], count: usize, rows: &mut [Self::Register]);

    /// The register in each half of a doubled one.
    fn widen(register: Self::Register) -> DoubledRegister<Self>;
    /// The two halves of a doubled register.
    fn halves(long: DoubledRegister<Self>) -> [Self::Register; 2];
}

pub type DoubledRegister<X> = <<X as Shape>::Doubled as Shape>::Register;

/// The rows of a fork.
pub struct Fork<'a, R> {
    /// Those of the first candidates, which become those of the survivors.
    pub metrics: &'a mut [R],
    /// The metrics of the second candidates.
    pub seconds: &'a [R],
    /// Receives the mask of the survivors that are second candidates.
    pub is_second: &'a mut [R],
    /// Two rows that receive, in the shape's own form, where the survivors came from.
    pub parents: &'a mut [R],
}

/// The items of a [`Shape`] that is its own `Doubled`.
macro_rules! one_row_a_register {
    () => {
        type Doubled = Self;

        #[inline(always)]
        fn widen(register: Self::Register) -> Self::Register {
            register
        }

        #[inline(always)]
        fn halves(long: Self::Register) -> [Self::Register; 2] {
            [long; 2]
        }
    };
}

/// The columns of a row, for a list of `size`.
#[inline(always)]
pub const fn columns<X: Shape>(size: usize) -> usize {
    if X::IS_ONE_COLUMN { 1 } else { size / X::SLOTS }
}

/// Cuts `rows` rows off the front of `memory`.
#[inline(always)]
#[expect(clippy::mut_mut, reason = "it shortens the caller's slice")]
pub fn take<'a, R>(memory: &mut &'a mut [R], rows: usize, columns: usize) -> &'a mut [R] {
    let (taken, rest) = core::mem::take(memory).split_at_mut(rows * columns);
    *memory = rest;
    taken
}

/// `take_rows!(memory, columns => a, b)` cuts a row off the front of `memory` for each name.
macro_rules! take_rows {
    ($memory:ident, $columns:ident => $($name:ident),*) => {
        $(let $name = crate::list::shape::take(&mut $memory, 1, $columns);)*
    };
}

pub(super) use {one_row_a_register, take_rows};

/// The registers of one row among several.
#[inline(always)]
pub fn row_at(row: usize, columns: usize) -> Range<usize> {
    row * columns..(row + 1) * columns
}

/// Gives each slot of all `rows` what it has at its origin. Several columns need a `spare` row.
#[inline(always)]
pub fn reorder<X: Shape>(
    origins: &[X::Register],
    mut rows: &mut [X::Register],
    spare: &mut [X::Register],
) {
    let mut local = [origins[0]];
    let spare = if X::IS_ONE_COLUMN { &mut local } else { spare };
    while let Some(row) = rows.split_off_mut(..origins.len()) {
        let copy = &mut spare[..origins.len()];
        copy.copy_from_slice(row);
        for (register, origins) in row.iter_mut().zip(origins) {
            *register = X::gather(copy, origins);
        }
    }
}
