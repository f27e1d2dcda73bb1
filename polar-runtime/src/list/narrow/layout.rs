//! How the values of eight paths lie in a register.
//!
//! A path has 16 bits of every 16 bytes for two `i8` positions, or 32 bits of 32 bytes for one
//! `f32`. That is the size of its metric, so one shuffle reorders values and metrics alike.

use super::metrics::{Floats, Metrics, Words};
use crate::{
    list::{keys::Keyed, loops::Reorder},
    simd::{
        Register,
        shuffle::{Integers, ListIsa, Medium, Shuffle, constant, pattern},
    },
};
use core::marker::PhantomData;

/// An LLR type, with the registers in which eight paths keep it.
pub trait NarrowLane: Keyed {
    type Metrics<I: ListIsa>: Metrics<Row: Register<Isa = I>>;
    /// For nodes of up to 8 values.
    type Short<I: ListIsa>: LeafLayout<Isa = I, Lane = Self, Metrics = Self::Metrics<I>>;
    /// For longer leaves.
    type Leaf<I: ListIsa>: LeafLayout<Isa = I, Lane = Self, Metrics = Self::Metrics<I>>;
    /// For F, G and Combine of longer nodes.
    type Long<I: ListIsa>: Layout<Isa = I, Lane = Self, Metrics = Self::Metrics<I>>;
}

impl NarrowLane for i8 {
    type Metrics<I: ListIsa> = Words<I::Short>;
    type Short<I: ListIsa> = Pairs<I::Short>;
    type Leaf<I: ListIsa> = Pairs<I::Medium>;
    type Long<I: ListIsa> = Pairs<I::Long>;
}

impl NarrowLane for f32 {
    type Metrics<I: ListIsa> = Floats<I::Medium>;
    type Short<I: ListIsa> = Singles<I::Medium>;
    type Leaf<I: ListIsa> = Singles<I::Medium>;
    type Long<I: ListIsa> = Singles<I::Medium>;
}

pub type Row<X> = <<X as Layout>::Metrics as Metrics>::Row;
pub type Bytes<X> = <<X as Layout>::Register as Register>::Bytes;

pub trait Layout: Sized {
    type Isa: ListIsa;
    type Lane: Keyed;
    type Register: Shuffle<Isa = Self::Isa>;
    type Metrics: Metrics<Row: Register<Isa = Self::Isa>>;
    /// The positions in a register.
    const POSITIONS: usize = Self::Register::BYTES / 8 / size_of::<Self::Lane>();

    /// Each path's lane of `row`, at all positions.
    fn widen(row: Row<Self>) -> Self::Register;
    fn permute(values: Self::Register, widened_origins: Self::Register) -> Self::Register;

    /// In each byte, the position that it belongs to.
    #[inline(always)]
    fn positions(isa: Self::Isa) -> Self::Register {
        constant(isa, pattern!(|byte| position::<Self::Lane>(byte)))
    }
}

/// The position within its register that a byte belongs to.
pub const fn position<L>(byte: usize) -> usize {
    if size_of::<L>() == 1 { byte / 16 * 2 + byte % 2 } else { 0 }
}

/// A layout of one row or two.
pub trait LeafLayout: Layout<Register: Integers> {
    /// The first and the last row.
    fn rows(register: Self::Register) -> (Row<Self>, Row<Self>);
}

pub struct Pairs<R>(PhantomData<R>);

impl<R: Shuffle<Isa: ListIsa>> Layout for Pairs<R> {
    type Isa = R::Isa;
    type Lane = i8;
    type Register = R;
    type Metrics = Words<R::Short>;

    #[inline(always)]
    fn widen(row: R::Short) -> R {
        R::repeat(row)
    }

    #[inline(always)]
    fn permute(values: R, origins: R) -> R {
        values.shuffle(origins)
    }
}

impl<R: Integers<Isa: ListIsa>> LeafLayout for Pairs<R> {
    #[inline(always)]
    fn rows(register: R) -> (R::Short, R::Short) {
        register.ends()
    }
}

pub struct Singles<M>(PhantomData<M>);

impl<M: Medium<Isa: ListIsa>> Layout for Singles<M> {
    type Isa = M::Isa;
    type Lane = f32;
    type Register = M;
    type Metrics = Floats<M>;

    #[inline(always)]
    fn widen(row: M) -> M {
        row
    }

    #[inline(always)]
    fn permute(values: M, origins: M) -> M {
        values.permute_32(origins)
    }
}

impl<M: Medium<Isa: ListIsa>> LeafLayout for Singles<M> {
    #[inline(always)]
    fn rows(register: M) -> (M, M) {
        (register, register)
    }
}

/// The order of a node's survivors, ready for registers of `X`.
pub struct Order<X: Layout>(X::Register);

impl<X: Layout> Order<X> {
    #[inline(always)]
    pub fn new(origins: Row<X>) -> Self {
        Self(X::widen(origins))
    }
}

impl<X: Layout> Clone for Order<X> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X: Layout> Copy for Order<X> {}

impl<X: Layout> Reorder<X::Register> for Order<X> {
    #[inline(always)]
    fn isa(self) -> X::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn load(self, bytes: &Bytes<X>) -> X::Register {
        X::permute(X::Register::from_bytes(self.0.isa(), *bytes), self.0)
    }
}
