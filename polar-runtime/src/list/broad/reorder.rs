//! Putting the lanes of a long list in the order of a node's survivors.

use crate::{
    block::Lane,
    list::{
        loops::{view, view_mut},
        paths::MAX_PATHS,
    },
    simd::{
        Register, outlined,
        shuffle::{Medium, Short, lookup_part, splat_32},
    },
};
use bytemuck::{cast_slice, must_cast};

/// Copies the rows of `from`, each in the order of `origins`.
///
/// Shuffles take time as the square of a row's length, so long rows are mended lane by lane.
#[inline(always)]
pub fn gather<M: Medium, L: Lane>(isa: M::Isa, origins: &[u8], from: &[L], to: &mut [L]) {
    outlined!(isa, |origins, from, to| match origins.len() * size_of::<L>() / M::BYTES {
        2 if const { shuffles::<M, L>() } => by_shuffles::<M, L, 2>(isa, origins, from, to),
        4 if const { shuffles::<M, L>() } => by_shuffles::<M, L, 4>(isa, origins, from, to),
        _ => by_lanes(origins, from, to),
    });
}

const fn shuffles<M: Medium, L>() -> bool {
    if size_of::<L>() == 1 { M::Short::SHUFFLES } else { M::IS_NATIVE }
}

/// For rows of `ROW` registers.
#[inline(always)]
fn by_shuffles<M: Medium, L: Lane, const ROW: usize>(
    isa: M::Isa,
    origins: &[u8],
    from: &[L],
    to: &mut [L],
) {
    let from = view::<M, L>(from).as_chunks::<ROW>().0;
    let to = view_mut::<M, L>(to).as_chunks_mut::<ROW>().0;
    for (column, origins) in origins.chunks_exact(M::BYTES / size_of::<L>()).take(ROW).enumerate() {
        let origins = if size_of::<L>() == 1 {
            cast_slice(origins)[0]
        } else {
            must_cast(core::array::from_fn::<u32, 8, _>(|lane| origins[lane].into()))
        };
        let origins = M::from_bytes(isa, origins);
        for (to, from) in to.iter_mut().zip(from) {
            let gathered =
                if size_of::<L>() == 1 { bytes(origins, from) } else { floats(origins, from) };
            to[column] = gathered.to_bytes();
        }
    }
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
fn floats<M: Medium>(origins: M, row: &[M::Bytes]) -> M {
    let isa = origins.isa();
    let within = origins.and(splat_32(isa, 7));
    let mut lanes = M::from_bytes(isa, row[0]).permute_32(within);
    for (at, &part) in row.iter().enumerate().skip(1) {
        let is_earlier = origins.sub_32(splat_32(isa, 8 * at as u32));
        lanes = is_earlier.select_f32(lanes, M::from_bytes(isa, part).permute_32(within));
    }
    lanes
}

/// A survivor keeps its lane, so only those of new paths change.
fn by_lanes<L: Copy>(origins: &[u8], from: &[L], to: &mut [L]) {
    let (size, mut moves, mut count) = (origins.len(), [[0; 2]; MAX_PATHS], 0);
    for (lane, &origin) in origins.iter().enumerate() {
        moves[count % MAX_PATHS] = [lane as u8, origin];
        count += usize::from(usize::from(origin) != lane);
    }
    // The size is a power of two, so the mask changes nothing but spares a test.
    let within = |lane: u8| usize::from(lane) & (size - 1);
    for (to, from) in to.chunks_exact_mut(2 * size).zip(from.chunks_exact(2 * size)) {
        to.copy_from_slice(from);
        let (to, from) = (to.split_at_mut(size), from.split_at(size));
        for &[lane, origin] in &moves[..count] {
            to.0[within(lane)] = from.0[within(origin)];
            to.1[within(lane)] = from.1[within(origin)];
        }
    }
}
