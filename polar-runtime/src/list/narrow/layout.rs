//! How the values of all paths lie in a register.
//!
//! A path has 16 bits of a row for two `i8` positions, or 32 bits for one `f32`. That is the size
//! of its metric, so one shuffle reorders values and metrics alike.

use super::{floats::Floats, metrics::Metrics, words::Words};
use crate::{
    list::{keys::Keyed, loops::Reorder},
    simd::{
        Register,
        double::Double,
        shuffle::{Integers, ListIsa, Medium, Shuffle, constant, pattern},
    },
};
use core::marker::PhantomData;

/// An LLR type, with the registers in which its lists keep it.
pub trait NarrowLane: Keyed {
    /// The longest list whose metrics fit in registers.
    const MOST_PATHS: usize;
    /// For up to 8 paths.
    type Eight<I: ListIsa>: Layouts<Isa = I, Lane = Self>;
    /// For more, up to [`Self::MOST_PATHS`].
    type Most<I: ListIsa>: Layouts<Isa = I, Lane = Self>;
}

impl NarrowLane for i8 {
    const MOST_PATHS: usize = 32;
    type Eight<I: ListIsa> = (Pairs<I::Short>, Pairs<I::Medium>, Pairs<I::Long>);
    type Most<I: ListIsa> = Only<WidePairs<I::Medium>>;
}

impl NarrowLane for f32 {
    const MOST_PATHS: usize = 8;
    type Eight<I: ListIsa> = Only<Singles<I::Medium>>;
    type Most<I: ListIsa> = Self::Eight<I>;
}

/// Registers of three widths for the same memory.
pub trait Layouts {
    type Isa: ListIsa;
    type Lane: Keyed;
    type Metrics: Metrics<Row: Register<Isa = Self::Isa>>;
    /// For nodes of up to 8 values.
    type Short: LeafLayout<Isa = Self::Isa, Lane = Self::Lane, Metrics = Self::Metrics>;
    /// For longer leaves.
    type Leaf: LeafLayout<Isa = Self::Isa, Lane = Self::Lane, Metrics = Self::Metrics>;
    /// For G and Combine of longer nodes.
    type Long: Layout<Isa = Self::Isa, Lane = Self::Lane, Metrics = Self::Metrics>;
}

type Only<X> = (X, X, X);

impl<Short, Leaf, Long> Layouts for (Short, Leaf, Long)
where
    Short: LeafLayout,
    Leaf: LeafLayout<Isa = Short::Isa, Lane = Short::Lane, Metrics = Short::Metrics>,
    Long: Layout<Isa = Short::Isa, Lane = Short::Lane, Metrics = Short::Metrics>,
{
    type Isa = Short::Isa;
    type Lane = Short::Lane;
    type Metrics = Short::Metrics;
    type Short = Short;
    type Leaf = Leaf;
    type Long = Long;
}

pub type Row<X> = <<X as Layout>::Metrics as Metrics>::Row;
pub type Bytes<X> = <<X as Layout>::Register as Register>::Bytes;

pub trait Layout: Sized {
    type Isa: ListIsa;
    type Lane: Keyed;
    type Register: Shuffle<Isa = Self::Isa>;
    type Metrics: Metrics<Row: Register<Isa = Self::Isa>>;
    /// The positions in a register.
    const POSITIONS: usize = Self::Register::BYTES / Self::Metrics::PATHS / size_of::<Self::Lane>();

    /// Each path's lane of `row`, at all positions.
    fn widen(row: Row<Self>) -> Self::Register;
    fn permute(values: Self::Register, widened_origins: Self::Register) -> Self::Register;

    /// In each byte, the position that it belongs to.
    #[inline(always)]
    fn positions(isa: Self::Isa) -> Self::Register {
        constant(isa, pattern!(|byte| position::<Self>(byte)))
    }
}

/// The position within its register that a byte belongs to.
pub const fn position<X: Layout>(byte: usize) -> usize {
    if X::POSITIONS == 1 { 0 } else { byte / Row::<X>::BYTES * 2 + byte % 2 }
}

/// A layout of one row or two.
pub trait LeafLayout: Layout<Register: Integers> {
    /// The first and the last row.
    fn rows(register: Self::Register) -> (Row<Self>, Row<Self>);
}

/// Eight paths in `i8`.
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

/// 32 paths in `i8`.
pub struct WidePairs<M>(PhantomData<M>);

/// Eight paths in `f32`.
pub struct Singles<M>(PhantomData<M>);

/// Layouts whose register is one row.
macro_rules! one_row {
    ($($name:ident: $lane:ty, $row:ty, $metrics:ident;)*) => {$(
        impl<M: Medium<Isa: ListIsa>> Layout for $name<M> {
            type Isa = M::Isa;
            type Lane = $lane;
            type Register = $row;
            type Metrics = $metrics<$row>;

            #[inline(always)]
            fn widen(row: $row) -> $row {
                row
            }

            #[inline(always)]
            fn permute(values: $row, origins: $row) -> $row {
                Self::Metrics::permute(values, origins)
            }
        }

        impl<M: Medium<Isa: ListIsa>> LeafLayout for $name<M> {
            #[inline(always)]
            fn rows(register: $row) -> ($row, $row) {
                (register, register)
            }
        }
    )*};
}

one_row! {
    WidePairs: i8, Double<M>, Words;
    Singles: f32, M, Floats;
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
