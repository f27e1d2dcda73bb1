//! The final list: its order, and each path's codeword as bits.

use super::{keys::Keyed, loops::view};
use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Register, outlined,
        shuffle::{ListIsa, Shuffle, constant, pattern, splat_8, splat_16},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};

/// A path's metric above its lane, so that sorting these ranks the paths.
pub type Rank = u64;

#[inline(always)]
pub fn rank(lane: usize, metric: f32) -> Rank {
    Rank::from(metric.to_bits()) << 32 | lane as Rank
}

/// The bytes of a plane: the signs of 8 lanes, a byte for each position, and at least a word's.
pub const fn plane_len(n: usize) -> usize {
    if n < 64 { 64 } else { n }
}

/// Packs the β of 8 lanes into a plane.
#[inline(always)]
pub fn pack_narrow<I: ListIsa, L: Keyed>(isa: I, beta: &[L], plane: &mut [u8]) {
    if size_of::<L>() > 1 {
        for (signs, &beta) in plane.iter_mut().zip(view::<I::Medium, L>(beta)) {
            *signs = I::Medium::from_bytes(isa, beta).signs_f32() as u8;
        }
        return;
    }
    for (signs, &beta) in plane.chunks_exact_mut(I::Long::BYTES / 8).zip(view::<I::Long, L>(beta)) {
        let word = I::Long::from_bytes(isa, beta).signs_i8();
        signs.copy_from_slice(&word.to_le_bytes()[..I::Long::BYTES / 8]);
    }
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
            let signs = if size_of::<L>() == 1 { beta.signs_i8() } else { beta.signs_f32() };
            for plane in 0..per_register {
                planes[plane * plane_len + position] = (signs >> (8 * plane)) as u8;
            }
        }
    }
}

/// The paths that a frame ended with, best first. There is at least one.
#[derive(Clone, Copy)]
pub struct Survivors<'a> {
    pub(super) cpu: Cpu,
    pub(super) n: usize,
    pub(super) ranks: &'a [Rank],
    pub(super) planes: &'a [u8],
    /// Whether each lane has two bits of every 16, and not one of every 8.
    pub(super) paired: bool,
}

impl Survivors<'_> {
    /// The number of paths.
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "it never is")]
    pub fn len(&self) -> usize {
        self.ranks.len()
    }

    /// How much worse than the best a path is.
    #[must_use]
    pub fn excess(&self, rank: usize) -> f32 {
        let metric = |rank: usize| f32::from_bits((self.ranks[rank] >> 32) as u32);
        metric(rank) - metric(0)
    }

    /// Writes a path's codeword to the first ⌈N/64⌉ `words`.
    #[inline]
    pub fn codeword(&self, rank: usize, words: &mut [u64]) {
        let (lane, len, paired) =
            (usize::from(self.ranks[rank] as u8), plane_len(self.n), self.paired);
        let (plane, bits) = (&self.planes[lane / 8 * len..][..len], &mut words[..len / 64]);
        on_cpu!(self.cpu, |isa| outlined!(isa, |plane, bits| extract(
            isa,
            paired,
            lane % 8,
            plane,
            bits
        )));
        if self.n < 64 {
            words[0] &= (1 << self.n) - 1;
        }
    }
}

#[inline(always)]
fn extract<I: ListIsa>(isa: I, paired: bool, lane: usize, plane: &[u8], words: &mut [u64]) {
    let (indices, bits): (I::Long, I::Long) = if paired {
        let firsts = constant::<I::Long>(isa, pattern!(|byte| byte & 14));
        (firsts.xor(splat_8(isa, lane as u8 / 4)), splat_16(isa, 0x0201 << (lane % 4 * 2)))
    } else {
        (constant(isa, pattern!(|byte| byte % 16)), splat_8(isa, 1 << lane))
    };
    let outputs = cast_slice_mut::<_, u8>(words).chunks_exact_mut(I::Long::BYTES / 8);
    for (output, &signs) in outputs.zip(cast_slice(plane)) {
        let ones = I::Long::from_bytes(isa, signs).shuffle(indices).and(bits).eq_i8(bits);
        output.copy_from_slice(&ones.signs_i8().to_le_bytes()[..I::Long::BYTES / 8]);
    }
}
