//! The shapes, which differ in their fork: how they find the best L of 2L candidates.
//!
//! | Row | Shapes | Fork |
//! |---|---|---|
//! | 16 bytes a frame: up to 8 paths in `i8` | [`Network8`], [`Batch`] | [`network`] |
//! | 32 or 64 bytes: 16 or 32 in `i8`, up to 16 in `f32` | [`Network`] | [`network`] |
//! | more | [`Threshold`] | [`threshold`] |

mod network;
mod threshold;

use super::{
    shape::{DoubledRegister, Fork, Shape, one_row_a_register},
    slot::SlotLlr,
};
use crate::simd::{
    Register, apart, emulated,
    plain::{lanes, lanes_mut, recast, recast_mut},
    shuffle::{Integers, ListIsa, Medium, Short, constant, pattern, permute_by_lookups},
};
use core::marker::PhantomData;
pub use threshold::{MAX_PATHS, Threshold};

/// One frame with up to 8 paths in `i8`. `R` has 16 bytes; or 32, for two rows at once.
pub struct Network8<R>(PhantomData<R>);

/// Several frames with up to 8 paths each in `i8`, side by side in the slots of `R`.
pub struct Batch<R>(PhantomData<R>);

/// One frame whose row is `R`, of 32 or 64 bytes.
pub struct Network<L, R>(PhantomData<(L, R)>);

/// The items of a [`Shape`] whose row is one register, `R`.
macro_rules! in_one_register {
    ($llr:ty, $paths:expr) => {
        type Isa = R::Isa;
        type Llr = $llr;
        type Register = R;
        type Row = [R; 1];

        const PATHS: usize = $paths;
        /// They number the candidates: 2L of them.
        const SPARE_BITS: usize = (2 * Self::PATHS).ilog2() as usize;

        #[inline(always)]
        fn fill(register: R) -> [R; 1] {
            [register]
        }

        /// Each byte has the index of the one that it is to take, as a shuffle wants it.
        #[inline(always)]
        fn identity(isa: R::Isa, _: usize) -> R {
            constant(isa, pattern!(|byte| byte % (Self::PATHS * <$llr>::SLOT)))
        }

        #[inline(always)]
        fn gather(row: &[R], origins: &R) -> R {
            apart!(origins.isa(), permute::<Self>(row[0], *origins))
        }

        #[inline(always)]
        fn fork(size: usize, rows: Fork<R>, may_skip: bool) -> Option<usize> {
            apart!(rows.seconds[0].isa(), network::fork::<Self>(size, rows, may_skip)).then_some(0)
        }

        /// The parents are origins, in the first row.
        #[inline(always)]
        fn follow(parents: &[R], _: usize, rows: &mut [R]) {
            for row in rows {
                *row = Self::gather(&[*row], &parents[0]);
            }
        }
    };
}

impl<R: Integers<Isa: ListIsa<Short = R::Short>>> Shape for Network8<R> {
    type Doubled = Network8<<R::Isa as ListIsa>::Medium>;
    const UNROLLS: bool = R::Short::SHUFFLES;

    in_one_register!(i8, 8);

    #[inline(always)]
    fn widen(register: R) -> DoubledRegister<Self> {
        let long = DoubledRegister::<Self>::repeat(recast::<R::Short, _>(&[register])[0]);
        // Otherwise LLVM would shuffle first and widen each result, which is slower.
        long.opaque()
    }

    #[inline(always)]
    fn halves(long: DoubledRegister<Self>) -> [R; 2] {
        let (first, last) = long.ends();
        [R::repeat(first), R::repeat(last)]
    }
}

impl<R: Integers<Isa: ListIsa>> Shape for Batch<R> {
    const SLOTS: usize = R::BYTES / i8::SLOT;
    const IS_BATCH: bool = true;
    const UNROLLS: bool = R::Short::SHUFFLES;

    in_one_register!(i8, 8);
    one_row_a_register!();
}

impl<L: SlotLlr, R: Integers<Isa: ListIsa>> Shape for Network<L, R> {
    /// Only a register of the CPU's has that alignment; a pair of 16-byte ones has less.
    const UNROLLS: bool = R::Short::SHUFFLES && size_of::<R>() == 32 && align_of::<R>() == 32;

    in_one_register!(L, R::BYTES / L::SLOT);
    one_row_a_register!();
}

/// Gives each slot the contents of its origin.
#[inline(always)]
fn permute<X: Shape>(row: X::Register, origins: X::Register) -> X::Register {
    type Part<X> = <<X as Shape>::Isa as ListIsa>::Medium;
    let (source, indices, mut moved) = ([row], [origins], [row]);
    if const { !<X::Register as Integers>::Short::SHUFFLES } {
        let frame = X::PATHS * X::Llr::SLOT / 2;
        emulated::gather_16(frame, lanes(&source), lanes(&indices), lanes_mut(&mut moved));
    } else if const { X::IS_ONE_SHUFFLE } {
        return row.shuffle(origins);
    } else if let Some(moved) = Integers::permute(&source, origins, X::Llr::SLOT) {
        return moved;
    } else {
        let (source, indices) = (recast::<Part<X>, _>(&source), recast::<Part<X>, _>(&indices));
        for (part, &indices) in recast_mut(&mut moved).iter_mut().zip(indices) {
            *part = if const { X::Register::BYTES == 32 } {
                permute_by_lookups([source[0]], indices)
            } else {
                permute_by_lookups([source[0], source[1]], indices)
            };
        }
    }
    moved[0]
}
