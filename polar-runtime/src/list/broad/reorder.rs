//! Putting the lanes of a long list in the order of a node's survivors.

use crate::{
    block::Lane,
    list::loops::{Reorder, view, view_mut},
    simd::{
        Register, outlined,
        shuffle::{Medium, splat_8},
    },
};
use bytemuck::{cast_slice, must_cast_ref};

/// The origins of 32 `i8` lanes, which fill one register.
#[derive(Clone, Copy)]
pub struct Order<M>(M);

impl<M: Medium> Order<M> {
    #[inline(always)]
    pub fn new(isa: M::Isa, origins: &[u8]) -> Self {
        Self(M::from_bytes(isa, origins.as_chunks().0[0]))
    }

    /// The lanes that come from the `at`-th 16 bytes of a row, and zeros for the others.
    #[inline(always)]
    fn part(self, at: usize, bytes: [u8; 16]) -> M {
        let isa = self.0.isa();
        M::repeat(Register::from_bytes(isa, bytes)).lookup(self.0.xor(splat_8(isa, 16 * at as u8)))
    }
}

impl<M: Medium> Reorder<M> for Order<M> {
    #[inline(always)]
    fn isa(self) -> M::Isa {
        self.0.isa()
    }

    #[inline(always)]
    fn load(self, bytes: &M::Bytes) -> M {
        let [first, last] = *must_cast_ref(bytes);
        self.part(0, first).or(self.part(1, last))
    }
}

/// Copies the rows of `from`, each in the order of `origins`.
#[inline(always)]
pub fn gather<M: Medium, L: Lane>(isa: M::Isa, origins: &[u8], from: &[L], to: &mut [L]) {
    let width = origins.len();
    if size_of::<L>() == 1 && width == M::BYTES {
        let order = Order::<M>::new(isa, origins);
        for (to, from) in view_mut::<M, L>(to).iter_mut().zip(view::<M, L>(from)) {
            *to = order.load(from).to_bytes();
        }
        return;
    }
    outlined!(isa, |origins, from, to| {
        for (to, from) in to.chunks_exact_mut(width).zip(from.chunks_exact(width)) {
            // Floats would take a shuffle for every four of the row: more steps than loads do.
            if size_of::<L>() > 1 {
                for (to, &origin) in to.iter_mut().zip(origins) {
                    *to = from[usize::from(origin) & (width - 1)];
                }
                continue;
            }
            for (to, origins) in view_mut::<M, L>(to).iter_mut().zip(origins.chunks_exact(M::BYTES))
            {
                let (order, mut lanes) = (Order::<M>::new(isa, origins), M::splat(isa, 0));
                for (at, &bytes) in cast_slice(from).iter().enumerate() {
                    lanes = lanes.or(order.part(at, bytes));
                }
                *to = lanes.to_bytes();
            }
        }
    });
}
