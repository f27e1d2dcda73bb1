//! What a leaf needs to know of each path's LLRs: their sums, and the weakest in turn.
//!
//! A key is a magnitude with its position in the low bits, so one `min` finds both. An `i8` needs
//! 16 bits for that, so a register of them has two parts: its even bytes and its odd ones.

use crate::{
    block::{Lane, Lanewise, Scalar},
    simd::{
        Register,
        portable::Portable,
        shuffle::{Integers, splat_16, splat_32},
    },
};
use bytemuck::Pod;

pub type Parts<R> = [R; 2];

/// An LLR type, with its keys and sums.
pub trait Keyed: Lane + Into<f32> {
    /// A key, or a sum of a leaf's magnitudes.
    type Key: Pod + Into<u32>;
    /// How many of the [`Parts`] are in use.
    const PARTS: usize = size_of::<Self::Key>() / size_of::<Self>();
    /// The longest leaf whose positions fit in a key.
    const LONGEST_LEAF: usize;
    /// Whether sums saturate.
    const CLIPS: bool = size_of::<Self>() == 1;

    fn splat_key<R: Register>(isa: R::Isa, key: usize) -> R;
    fn add_keys<R: Integers>(a: R, b: R) -> R;
    fn sub_keys<R: Integers>(a: R, b: R) -> R;
    fn least_key<R: Integers>(a: R, b: R) -> R;
    fn add_sums<R: Integers>(a: R, b: R) -> R;

    /// The keys of position 0 in a leaf of `len` values.
    fn keys<R: Integers>(alpha: R, len: usize) -> Parts<R>;
    /// Lanes as wide as keys, with the signs of `alpha`.
    fn signs<R: Integers>(alpha: R) -> Parts<R>;
    /// What it costs to decide for `bit`: the magnitude where the sign says otherwise.
    fn costs<R: Integers>(alpha: R, bit: bool) -> Parts<R>;
    /// Adds the costs of both parts to `sums`.
    #[inline(always)]
    fn add_costs<R: Integers>(sums: R, alpha: R, bit: bool) -> R {
        Self::add_sums(sums, Self::costs(alpha, bit)[0])
    }

    /// One LLR's f.
    fn f_one(lo: Self, hi: Self) -> Self;
    /// One LLR's g.
    fn g_one(lo: Self, hi: Self, beta: Self) -> Self;
    fn is_negative(self) -> bool;
    /// The value with its sign bit changed where `flip` is set. That negates only an `f32`.
    fn flip_sign(self, flip: bool) -> Self;
}

macro_rules! one_value {
    ($llr:ty) => {
        #[inline]
        fn f_one(lo: Self, hi: Self) -> Self {
            let mut result = lo;
            Scalar::<$llr>::load(Portable, &lo).f(Lanewise::load(Portable, &hi)).store(&mut result);
            result
        }

        #[inline]
        fn g_one(lo: Self, hi: Self, beta: Self) -> Self {
            let [lo, hi, sign] = [lo, hi, beta].map(|llr| Scalar::<$llr>::load(Portable, &llr));
            let mut result = beta;
            lo.g(hi, sign).store(&mut result);
            result
        }

        #[inline(always)]
        fn is_negative(self) -> bool {
            Scalar::<$llr>::load(Portable, &self).to_bits() == 1
        }
    };
}

impl Keyed for i8 {
    type Key = u16;
    const LONGEST_LEAF: usize = 256;

    one_value!(i8);

    #[inline(always)]
    fn flip_sign(self, flip: bool) -> Self {
        self ^ Self::from(flip) << 7
    }

    #[inline(always)]
    fn splat_key<R: Register>(isa: R::Isa, key: usize) -> R {
        splat_16(isa, key as u16)
    }

    #[inline(always)]
    fn add_keys<R: Integers>(a: R, b: R) -> R {
        a.add_16(b)
    }

    #[inline(always)]
    fn sub_keys<R: Integers>(a: R, b: R) -> R {
        a.sub_16(b)
    }

    #[inline(always)]
    fn least_key<R: Integers>(a: R, b: R) -> R {
        a.min_16(b)
    }

    #[inline(always)]
    fn add_sums<R: Integers>(a: R, b: R) -> R {
        a.add_16(b)
    }

    #[inline(always)]
    fn keys<R: Integers>(alpha: R, _: usize) -> Parts<R> {
        let magnitudes = alpha.abs_i8();
        [magnitudes.shl_16::<8>(), magnitudes.and(splat_16(alpha.isa(), 0xFF00))]
    }

    #[inline(always)]
    fn signs<R: Integers>(alpha: R) -> Parts<R> {
        [alpha.shl_16::<8>(), alpha]
    }

    #[inline(always)]
    fn costs<R: Integers>(alpha: R, bit: bool) -> Parts<R> {
        let zero = R::splat(alpha.isa(), 0);
        let costs = if bit { alpha } else { zero.sub_i8(alpha) }.max_i8(zero);
        [costs.and(splat_16(alpha.isa(), 0xFF)), costs.shr_16::<8>()]
    }

    #[inline(always)]
    fn add_costs<R: Integers>(sums: R, alpha: R, bit: bool) -> R {
        let zero = R::splat(alpha.isa(), 0);
        if bit {
            sums.add_16(alpha.max_i8(zero).sum_pairs_i8())
        } else {
            sums.sub_16(alpha.min_i8(zero).sum_pairs_i8())
        }
    }
}

impl Keyed for f32 {
    type Key = u32;
    /// A position takes the place of the last bits of a magnitude, so this costs 2^−17 of one.
    const LONGEST_LEAF: usize = 64;

    one_value!(f32);

    #[inline(always)]
    fn flip_sign(self, flip: bool) -> Self {
        Self::from_bits(self.to_bits() ^ u32::from(flip) << 31)
    }

    #[inline(always)]
    fn splat_key<R: Register>(isa: R::Isa, key: usize) -> R {
        splat_32(isa, key as u32)
    }

    #[inline(always)]
    fn add_keys<R: Integers>(a: R, b: R) -> R {
        a.add_32(b)
    }

    #[inline(always)]
    fn sub_keys<R: Integers>(a: R, b: R) -> R {
        a.sub_32(b)
    }

    #[inline(always)]
    fn least_key<R: Integers>(a: R, b: R) -> R {
        a.min_32(b)
    }

    #[inline(always)]
    fn add_sums<R: Integers>(a: R, b: R) -> R {
        a.add_f32(b)
    }

    #[inline(always)]
    fn keys<R: Integers>(alpha: R, len: usize) -> Parts<R> {
        [alpha.and(splat_32(alpha.isa(), (1 << 31) - len as u32)); 2]
    }

    #[inline(always)]
    fn signs<R: Integers>(alpha: R) -> Parts<R> {
        [alpha; 2]
    }

    #[inline(always)]
    fn costs<R: Integers>(alpha: R, bit: bool) -> Parts<R> {
        // As unsigned integers, negative floats lie above all others.
        let sign = splat_32(alpha.isa(), 1 << 31);
        [if bit { alpha.xor(sign) } else { alpha }.max_32(sign).xor(sign); 2]
    }
}

/// The same lanes at each position of a leaf: every `stride`-th register.
#[derive(Clone, Copy)]
pub struct Column<'a, R: Register> {
    pub isa: R::Isa,
    pub registers: &'a [R::Bytes],
    pub stride: usize,
}

/// Evaluates `body` for each register of a [`Column`]. An iterator's closures would be compiled
/// without the instruction set.
macro_rules! down {
    ($column:expr, |$alpha:ident| $body:expr) => {{
        let mut at = 0;
        while let Some(&bytes) = $column.registers.get(at) {
            let $alpha = R::from_bytes($column.isa, bytes);
            $body;
            at += $column.stride;
        }
    }};
}

impl<R: Integers> Column<'_, R> {
    /// What it costs each lane to decide for `bit` everywhere.
    #[inline(always)]
    pub fn costs<L: Keyed>(self, bit: bool) -> Parts<R> {
        let mut sums = [R::splat(self.isa, 0); 2];
        down!(self, |alpha| {
            let costs = L::costs(alpha, bit);
            sums = [L::add_sums(sums[0], costs[0]), L::add_sums(sums[1], costs[1])];
        });
        sums
    }

    /// The same where both parts belong to one path.
    #[inline(always)]
    pub fn joint_costs<L: Keyed>(self, bit: bool) -> R {
        let mut sums = R::splat(self.isa, 0);
        down!(self, |alpha| sums = L::add_costs(sums, alpha, bit));
        sums
    }

    /// Negative where a lane has an odd number of negative values.
    #[inline(always)]
    pub fn parity<L: Keyed>(self) -> Parts<R> {
        let mut signs = R::splat(self.isa, 0);
        down!(self, |alpha| signs = signs.xor(alpha));
        L::signs(signs)
    }

    /// By how much each lane's least key from `floor` up exceeds `floor`. Smaller keys wrap
    /// around, and lose. The first register's `positions` rise by `step` for each one after it.
    #[inline(always)]
    pub fn weakest<L: Keyed>(
        self,
        len: usize,
        positions: Parts<R>,
        step: usize,
        floor: Parts<R>,
    ) -> Parts<R> {
        let step = L::splat_key(self.isa, step);
        let mut offsets =
            [L::sub_keys(positions[0], floor[0]), L::sub_keys(positions[1], floor[1])];
        let mut least = [R::splat(self.isa, u128::MAX); 2];
        down!(self, |alpha| {
            let keys = L::keys(alpha, len);
            least = [
                L::least_key(least[0], L::add_keys(keys[0], offsets[0])),
                L::least_key(least[1], L::add_keys(keys[1], offsets[1])),
            ];
            offsets = [L::add_keys(offsets[0], step), L::add_keys(offsets[1], step)];
        });
        least
    }
}
