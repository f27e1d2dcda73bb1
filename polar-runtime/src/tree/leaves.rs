//! The leaves of the pruned tree, at any length.

use super::{Kind, Shape, Subtree};
use crate::{
    block::Block,
    kernels::{bits, memory, registers, shortcut, subtree::Spare},
    simd::inlined,
};

/// Defines a leaf by its kernel in each tier.
macro_rules! leaves {
    (|$isa:ident, $alpha:ident, $spare:ident, $beta:ident| $(
        $name:ident { registers: $registers:expr, memory: $memory:expr, bits: $bits:expr, }
    )*) => {$(
        #[derive(Clone, Copy, Default)]
        pub struct $name;

        #[allow(unused_variables)]
        impl Subtree for $name {
            const SHAPE: Shape = Shape::Leaf(Kind::$name);

            #[inline(always)]
            fn kind(self) -> Kind {
                Kind::$name
            }

            #[inline(always)]
            fn rejects(self, bits: &[u64], _: &mut [u64]) -> bool {
                shortcut::leaf_rejects(Kind::$name, bits)
            }

            #[inline(always)]
            fn in_registers<B: Block>(self, $alpha: B) -> B {
                $registers
            }

            #[inline]
            fn in_memory<T: Block, const CHANNEL: bool>(
                self,
                $isa: T::Isa,
                $alpha: &[T::Llr],
                $spare: &mut [T::Llr],
                $beta: &mut [T::Llr],
            ) {
                $memory;
            }

            #[inline]
            fn in_bits<T: Block, const CHANNEL: bool>(
                self,
                $isa: T::Isa,
                $alpha: &[T::Llr],
                $spare: Spare<T::Llr>,
                $beta: &mut [u64],
            ) {
                $bits;
            }
        }
    )*};
}

leaves! { |isa, alpha, spare, beta|
    Frozen {
        registers: B::zero(alpha.isa()),
        memory: beta.fill(T::Llr::default()),
        bits: beta.fill(0),
    }
    Info {
        registers: alpha,
        memory: memory::info::<T::Stride>(isa, alpha, beta),
        bits: bits::info::<T::Vector>(isa, alpha, beta),
    }
    Repetition {
        registers: inlined!(alpha.isa(), |alpha| registers::repetition(alpha)),
        memory: repetition_in_memory::<T, CHANNEL>(isa, alpha, spare, beta),
        bits: repetition_in_bits::<T, CHANNEL>(isa, alpha, spare, beta),
    }
    Spc {
        registers: inlined!(alpha.isa(), |alpha| registers::spc(alpha)),
        memory: memory::spc::<T::Vector, CHANNEL>(isa, alpha, beta),
        bits: bits::spc::<T::Vector, CHANNEL>(isa, alpha, beta),
    }
}

/// Repetition: `G_0R` down to where β are lanes.
fn repetition_in_bits<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    alpha: &[T::Llr],
    spare: Spare<T::Llr>,
    bits: &mut [u64],
) {
    bits::lanes_or_split::<T, CHANNEL>(isa, (Repetition, (Frozen, Repetition)), alpha, spare, bits);
}

/// Repetition: `G_0R` down to one tile.
fn repetition_in_memory<T: Block, const CHANNEL: bool>(
    isa: T::Isa,
    alpha: &[T::Llr],
    stages: &mut [T::Llr],
    beta: &mut [T::Llr],
) {
    if alpha.len() == T::LANES {
        return memory::tile::<T, _, CHANNEL>(isa, Repetition, alpha, stages, beta);
    }
    let (child, stages) = stages.split_at_mut(alpha.len() / 2);
    memory::g_0r::<T::Stride, CHANNEL>(isa, alpha, child);
    repetition_in_memory::<T, false>(isa, child, stages, &mut beta[child.len()..]);
    memory::combine_0r(beta);
}
