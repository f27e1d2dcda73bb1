//! How the values of all paths lie in a register.
//!
//! A path has 16 bits of a row for two `i8` positions, or 32 bits for one `f32`. That is the size
//! of its metric, so one shuffle reorders values and metrics alike. In a list of 2, a path has the
//! metric in four lanes, and other positions in each.

use super::{floats::Floats, metrics::Metrics, words::Words};
use crate::{
    list::{keys::Keyed, loops::Reorder},
    simd::{
        Register,
        double::Double,
        shuffle::{Integers, ListIsa, Medium, Short, constant, pattern},
    },
};
use core::marker::PhantomData;

/// An LLR type, with the registers in which its lists keep it.
pub trait NarrowLane: Keyed {
    /// The longest list whose metrics fit in registers.
    const MOST_PATHS: usize;
    /// For 2 paths, on a code of 16 values or more.
    type Two<I: ListIsa>: Layouts<Isa = I, Lane = Self>;
    /// For up to 8 paths.
    type Eight<I: ListIsa>: Layouts<Isa = I, Lane = Self>;
    /// For more, up to [`Self::MOST_PATHS`].
    type Most<I: ListIsa>: Layouts<Isa = I, Lane = Self>;
}

impl NarrowLane for i8 {
    const MOST_PATHS: usize = 32;
    type Two<I: ListIsa> = (Halves<I::Short>, Halves<I::Medium>);
    type Eight<I: ListIsa> = (Pairs<I::Short>, Pairs<I::Medium>);
    type Most<I: ListIsa> = Only<WidePairs<I::Medium>>;
}

impl NarrowLane for f32 {
    const MOST_PATHS: usize = 8;
    type Two<I: ListIsa> = Self::Eight<I>;
    type Eight<I: ListIsa> = Only<Singles<I::Medium>>;
    type Most<I: ListIsa> = Self::Eight<I>;
}

/// Registers of two widths for the same memory.
pub trait Layouts {
    type Isa: ListIsa;
    type Lane: Keyed;
    type Metrics: Metrics<Row: Register<Isa = Self::Isa>>;
    /// For nodes of up to 16 values.
    type Short: Layout<Isa = Self::Isa, Lane = Self::Lane, Metrics = Self::Metrics>;
    /// For longer ones.
    type Long: Layout<Isa = Self::Isa, Lane = Self::Lane, Metrics = Self::Metrics>;
    /// Two paths have only the unrolled walk. Without it they take the lanes of eight.
    const IS_USED: bool = Self::Short::WIDTH > 2 || Self::Short::UNROLLS;
}

/// The [`Layout::Copies`] of both.
pub type Copies<X> =
    (<<X as Layouts>::Short as Layout>::Copies, <<X as Layouts>::Long as Layout>::Copies);

type Only<X> = (X, X);

impl<Short, Long> Layouts for (Short, Long)
where
    Short: Layout,
    Long: Layout<Isa = Short::Isa, Lane = Short::Lane, Metrics = Short::Metrics>,
{
    type Isa = Short::Isa;
    type Lane = Short::Lane;
    type Metrics = Short::Metrics;
    type Short = Short;
    type Long = Long;
}

pub type Row<X> = <<X as Layout>::Metrics as Metrics>::Row;
pub type Bytes<X> = <<X as Layout>::Register as Register>::Bytes;

pub trait Layout: Sized {
    type Isa: ListIsa;
    type Lane: Keyed;
    type Register: Integers<Isa = Self::Isa>;
    type Metrics: Metrics<Row: Register<Isa = Self::Isa>>;
    /// The layout in which every lane of the metrics has all positions.
    type Copies: Layout<
            Isa = Self::Isa,
            Lane = Self::Lane,
            Register = Self::Register,
            Metrics = Self::Metrics,
        >;
    /// The values that a position has.
    const WIDTH: usize = Self::Metrics::PATHS;
    /// The positions in a register.
    const POSITIONS: usize = Self::Register::BYTES / Self::WIDTH / size_of::<Self::Lane>();

    /// Whether short subtrees are unrolled. That pays where a row is one register with a shuffle;
    /// elsewhere it would only take long to build.
    const UNROLLS: bool;

    /// The first and the last row.
    fn rows(register: Self::Register) -> (Row<Self>, Row<Self>);
    /// Each path's lane of `row`, at all positions.
    fn widen(row: Row<Self>) -> Self::Register;
    fn permute(values: Self::Register, widened_origins: Self::Register) -> Self::Register;

    /// The size of the list, as a constant where it can be only one.
    #[inline(always)]
    fn size(size: usize) -> usize {
        if Self::WIDTH == 2 { 2 } else { size }
    }

    /// In each byte, the position that it belongs to.
    #[inline(always)]
    fn positions(isa: Self::Isa) -> Self::Register {
        constant(isa, pattern!(|byte| position::<Self>(byte)))
    }
}

/// The position within its register that a byte belongs to.
pub const fn position<X: Layout>(byte: usize) -> usize {
    let in_row = Row::<X>::BYTES / X::WIDTH;
    if X::POSITIONS == 1 { 0 } else { byte / Row::<X>::BYTES * in_row + byte % in_row }
}

/// Eight paths in `i8`.
pub type Pairs<R> = Rows<R, 8>;

/// Two paths in `i8`: each has 8 positions in its half of a row.
pub type Halves<R> = Rows<R, 2>;

/// Rows of 16 bytes.
pub struct Rows<R, const WIDTH: usize>(PhantomData<R>);

impl<R: Integers<Isa: ListIsa>, const WIDTH: usize> Layout for Rows<R, WIDTH> {
    type Isa = R::Isa;
    type Lane = i8;
    type Register = R;
    type Metrics = Words<R::Short>;
    type Copies = Pairs<R>;
    const WIDTH: usize = WIDTH;
    const UNROLLS: bool = R::Short::SHUFFLES;

    #[inline(always)]
    fn widen(row: R::Short) -> R {
        R::repeat(row)
    }

    #[inline(always)]
    fn permute(values: R, origins: R) -> R {
        values.shuffle(origins)
    }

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
    ($($name:ident: $lane:ty, $row:ty, $metrics:ident, $unrolls:expr;)*) => {$(
        impl<M: Medium<Isa: ListIsa>> Layout for $name<M> {
            type Isa = M::Isa;
            type Lane = $lane;
            type Register = $row;
            type Metrics = $metrics<$row>;
            type Copies = Self;
            const UNROLLS: bool = $unrolls;

            #[inline(always)]
            fn widen(row: $row) -> $row {
                row
            }

            #[inline(always)]
            fn permute(values: $row, origins: $row) -> $row {
                Self::Metrics::permute(values, origins)
            }

            #[inline(always)]
            fn rows(register: $row) -> ($row, $row) {
                (register, register)
            }
        }
    )*};
}

one_row! {
    WidePairs: i8, Double<M>, Words, false;
    Singles: f32, M, Floats, M::IS_NATIVE;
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
