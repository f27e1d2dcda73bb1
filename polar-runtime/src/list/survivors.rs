//! The final list: its order, and each path's codeword as bits.

use super::{keys::Keyed, loops::view};
use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Register,
        double::Double,
        outlined,
        shuffle::{ListIsa, Shuffle, constant, pattern, splat_8, splat_16},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};
use core::{cell::Cell, hint::black_box};

/// A path's metric above its lane, so that the better path has the lesser.
pub type Rank = u64;

#[inline(always)]
pub fn rank(lane: usize, metric: f32) -> Rank {
    Rank::from(metric.to_bits()) << 32 | lane as Rank
}

/// The bytes of a plane: the signs of 8 lanes, a byte for each position, and at least a word's.
pub const fn plane_len(n: usize) -> usize {
    if n < 64 { 64 } else { n }
}

/// Which bits of a plane a lane has.
#[derive(Clone, Copy)]
pub enum Packing {
    /// One of every 8.
    Bits,
    /// Two of every 16.
    Pairs,
    /// Every other byte, for lanes 0 and 4.
    Bytes,
}

/// Packs rows of 8 β, or of 2 or 32 in `i8`, into planes.
#[inline(always)]
pub fn pack_narrow<I: ListIsa, L: Keyed>(
    isa: I,
    beta: &[L],
    width: usize,
    planes: &mut [u8],
) -> Packing {
    if size_of::<L>() > 1 {
        for (signs, &beta) in planes.iter_mut().zip(view::<I::Medium, L>(beta)) {
            *signs = I::Medium::from_bytes(isa, beta).signs_f32() as u8;
        }
        return Packing::Bits;
    }
    if width <= 8 {
        for (signs, &beta) in
            planes.chunks_exact_mut(I::Long::BYTES / 8).zip(view::<I::Long, L>(beta))
        {
            let word = I::Long::from_bytes(isa, beta).signs_i8();
            signs.copy_from_slice(&word.to_le_bytes()[..I::Long::BYTES / 8]);
        }
    } else {
        let (rows, planes) = (view::<Double<I::Medium>, L>(beta), cast_slice_mut::<_, u16>(planes));
        let len = plane_len(2 * rows.len()) / 2;
        for (at, &row) in rows.iter().enumerate() {
            // Hidden from LLVM, which would take it apart bit by bit.
            let signs = black_box(Double::<I::Medium>::from_bytes(isa, row).signs_i8());
            for plane in 0..4 {
                planes[plane * len + at] = (signs >> (16 * plane)) as u16;
            }
        }
    }
    if width == 2 { Packing::Bytes } else { Packing::Pairs }
}

/// Packs rows of `width` β into planes.
#[inline(always)]
pub fn pack_broad<I: ListIsa, L: Keyed>(isa: I, beta: &[L], width: usize, planes: &mut [u8]) {
    let (plane_len, per_register) = (plane_len(beta.len() / width), 4 / size_of::<L>());
    let (rows, columns) = (view::<I::Medium, L>(beta), width / 8 / per_register);
    for (column, planes) in
        planes.chunks_exact_mut(per_register * plane_len).take(columns).enumerate()
    {
        for position in 0..beta.len() / width {
            let beta = I::Medium::from_bytes(isa, rows[position * columns + column]);
            // Hidden from LLVM, as above.
            let signs =
                if size_of::<L>() == 1 { black_box(beta.signs_i8()) } else { beta.signs_f32() };
            for plane in 0..per_register {
                planes[plane * plane_len + position] = (signs >> (8 * plane)) as u8;
            }
        }
    }
}

/// The paths that a frame ended with, best first. There is at least one.
///
/// Mostly only the best is asked for, so they are ranked one by one.
pub struct Survivors<'a> {
    cpu: Cpu,
    n: usize,
    ranks: &'a [Rank],
    /// The last path that was found, and its place.
    found: Cell<Option<(Rank, usize)>>,
    planes: &'a [u8],
    packing: Packing,
}

impl<'a> Survivors<'a> {
    #[inline(always)]
    pub(super) fn new(
        cpu: Cpu,
        n: usize,
        ranks: &'a [Rank],
        planes: &'a [u8],
        packing: Packing,
    ) -> Self {
        Self { cpu, n, ranks, found: Cell::new(None), planes, packing }
    }

    /// The number of paths.
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "it never is")]
    pub fn len(&self) -> usize {
        self.ranks.iter().filter(|&&path| path < rank(0, f32::INFINITY)).count()
    }

    #[inline]
    fn find(&self, place: usize) -> Rank {
        let earlier = self.found.get().filter(|&(_, found)| found <= place);
        let (mut path, found) = earlier.unwrap_or_else(|| (least(self.ranks, 0), 0));
        for _ in found..place {
            path = least(self.ranks, path + 1);
        }
        self.found.set(Some((path, place)));
        path
    }

    /// How much worse than the best a path is.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn excess(&self, rank: usize) -> f32 {
        let metric = |path: Rank| f32::from_bits((path >> 32) as u32);
        metric(self.find(rank)) - metric(least(self.ranks, 0))
    }

    /// Writes a path's codeword to the first ⌈N/64⌉ `words`.
    #[inline]
    pub fn codeword(&self, rank: usize, words: &mut [u64]) {
        let (lane, len, packing) =
            (usize::from(self.find(rank) as u8), plane_len(self.n), self.packing);
        let (plane, bits) = (&self.planes[lane / 8 * len..][..len], &mut words[..len / 64]);
        on_cpu!(self.cpu, |isa| outlined!(isa, |plane, bits| extract(
            isa,
            packing,
            lane % 8,
            plane,
            bits
        )));
        if self.n < 64 {
            words[0] &= (1 << self.n) - 1;
        }
    }
}

/// The least of `ranks` from `floor` up.
#[inline(always)]
fn least(ranks: &[Rank], floor: Rank) -> Rank {
    // Hidden from LLVM, whose vectors are slower here.
    let excesses = ranks.iter().map(|path| black_box(path).wrapping_sub(floor));
    excesses.fold(Rank::MAX, Rank::min).wrapping_add(floor)
}

#[inline(always)]
fn extract<I: ListIsa>(isa: I, packing: Packing, lane: usize, plane: &[u8], words: &mut [u64]) {
    let (indices, bits): (I::Long, I::Long) = match packing {
        Packing::Bits => (constant(isa, pattern!(|byte| byte % 16)), splat_8(isa, 1 << lane)),
        Packing::Pairs => {
            let firsts = constant::<I::Long>(isa, pattern!(|byte| byte & 0xE));
            (firsts.xor(splat_8(isa, lane as u8 / 4)), splat_16(isa, 0x0201 << (lane % 4 * 2)))
        }
        Packing::Bytes => {
            for (word, &both) in words.iter_mut().zip(cast_slice::<_, [u16; 8]>(plane)) {
                *word = u64::from_le_bytes(both.map(|both| (both >> (2 * lane)) as u8));
            }
            return;
        }
    };
    let outputs = cast_slice_mut::<_, u8>(words).chunks_exact_mut(I::Long::BYTES / 8);
    for (output, &signs) in outputs.zip(cast_slice(plane)) {
        let ones = I::Long::from_bytes(isa, signs).shuffle(indices).and(bits).eq_i8(bits);
        output.copy_from_slice(&ones.signs_i8().to_le_bytes()[..I::Long::BYTES / 8]);
    }
}
