//! Putting the lanes of a long list in the order of a node's survivors.

use crate::{
    block::Lane,
    list::loops::{view, view_mut},
    simd::{
        Register, outlined,
        shuffle::{Medium, lookup_part},
    },
};
use bytemuck::cast_slice;

/// Copies the rows of `from`, each in the order of `origins`.
#[inline(always)]
pub fn gather<M: Medium, L: Lane>(isa: M::Isa, origins: &[u8], from: &[L], to: &mut [L]) {
    let width = origins.len();
    outlined!(isa, |origins, from, to| {
        for (to, from) in to.chunks_exact_mut(width).zip(from.chunks_exact(width)) {
            // Floats would take a shuffle for every four of the row: more steps than loads do.
            if size_of::<L>() > 1 {
                for (to, &origin) in to.iter_mut().zip(origins) {
                    *to = from[usize::from(origin) & (width - 1)];
                }
                continue;
            }
            for (to, &origins) in
                view_mut::<M, L>(to).iter_mut().zip(view::<M, i8>(cast_slice(origins)))
            {
                let (origins, mut lanes) = (M::from_bytes(isa, origins), M::splat(isa, 0));
                for (at, &part) in cast_slice(from).iter().enumerate() {
                    lanes = lanes.or(lookup_part(at, Register::from_bytes(isa, part), origins));
                }
                *to = lanes.to_bytes();
            }
        }
    });
}
