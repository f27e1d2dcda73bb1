//! Putting the lanes of a long list in the order of a node's survivors.

use crate::{
    block::Lane,
    list::loops::{view, view_mut},
    simd::{
        Register, outlined,
        shuffle::{Medium, lookup_part, splat_32},
    },
};
use bytemuck::{cast_slice, must_cast};

/// Copies the rows of `from`, each in the order of `origins`.
#[inline(always)]
pub fn gather<M: Medium, L: Lane>(isa: M::Isa, origins: &[u8], from: &[L], to: &mut [L]) {
    outlined!(isa, |origins, from, to| {
        let (from, to) = (view::<M, L>(from), view_mut::<M, L>(to));
        let (lanes, row) = (M::BYTES / size_of::<L>(), origins.len() * size_of::<L>() / M::BYTES);
        for (column, origins) in origins.chunks_exact(lanes).enumerate() {
            let origins = if size_of::<L>() == 1 {
                cast_slice(origins)[0]
            } else {
                must_cast(core::array::from_fn::<u32, 8, _>(|lane| origins[lane].into()))
            };
            let origins = M::from_bytes(isa, origins);
            for (to, from) in to.chunks_exact_mut(row).zip(from.chunks_exact(row)) {
                let gathered =
                    if size_of::<L>() == 1 { bytes(origins, from) } else { floats(origins, from) };
                to[column] = gathered.to_bytes();
            }
        }
    });
}

#[inline(always)]
fn bytes<M: Medium>(origins: M, row: &[M::Bytes]) -> M {
    let (isa, mut lanes) = (origins.isa(), origins.xor(origins));
    for (at, &part) in cast_slice(row).iter().enumerate() {
        lanes = lanes.or(lookup_part(at, Register::from_bytes(isa, part), origins));
    }
    lanes
}

/// Each register of the row replaces the lanes that come from it, or from a later one.
#[inline(always)]
fn floats<M: Medium>(mut origins: M, row: &[M::Bytes]) -> M {
    let isa = origins.isa();
    let (within, mut lanes) = (origins.and(splat_32(isa, 7)), origins);
    for &part in row {
        lanes = origins.select_f32(lanes, M::from_bytes(isa, part).permute_32(within));
        origins = origins.sub_32(splat_32(isa, 8));
    }
    lanes
}
