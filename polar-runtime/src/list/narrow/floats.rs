//! The metrics of eight paths in `f32`.

use super::{
    metrics::{Fork, Metrics, has_bits},
    select::{Sortable, best_of_16},
};
use crate::simd::{
    Register,
    double::Double,
    inlined,
    shuffle::{Integers, Medium, constant, pattern, splat_8, splat_32},
};
use bytemuck::must_cast;
use core::marker::PhantomData;

/// `reduce!(row, operation, SPAN…)`: its result in all lanes of each 16 bytes.
macro_rules! reduce {
    ($row:expr, $operation:ident, $($span:literal),*) => {{
        let row = $row;
        $(let row = row.$operation(row.swap_halves::<$span>());)*
        row
    }};
}

/// They are never negative, so they order as integers.
pub struct Floats<M>(PhantomData<M>);

impl<M: Medium> Floats<M> {
    /// Candidate `lane` is a path's first, and `8 + lane` its second.
    #[inline(always)]
    fn numbered(metrics: M, second: bool) -> Double<M::Short> {
        let isa = metrics.isa();
        let numbers = Self::identity(isa).or(splat_32(isa, 8 * u32::from(second)));
        let (first, last) = metrics.and(splat_32(isa, !15)).or(numbers).ends();
        Double(first, last)
    }

    #[inline(always)]
    fn best(size: usize, lesser: Double<M::Short>, greater: Double<M::Short>) -> Double<M::Short> {
        inlined!(lesser.isa(), |size, lesser, greater| best_of_16(size, lesser, greater))
    }

    /// The keys are rounded, so the metrics are fetched whole.
    #[inline(always)]
    fn survivors(keys: Double<M::Short>, metrics: [M; 2]) -> Fork<M> {
        let keys = M::from_ends(keys.0, keys.1);
        let parents = keys.and(splat_32(keys.isa(), 7));
        let second = has_bits(Self::low_bytes(keys), splat_8(keys.isa(), 8));
        let candidates = (metrics[0].permute_32(parents), metrics[1].permute_32(parents));
        Fork { metrics: second.select_f32(candidates.1, candidates.0), parents, second }
    }

    #[inline(always)]
    fn least(metrics: M) -> M {
        let (first, last) = metrics.ends();
        M::repeat(reduce!(first.min_32(last), min_32, 16, 8))
    }
}

impl<M: Medium> Metrics for Floats<M> {
    type Row = M;
    const PATHS: usize = 8;

    #[inline(always)]
    fn identity(isa: M::Isa) -> M {
        constant(isa, pattern!(|byte| if byte % 4 == 0 { byte / 4 } else { 0 }))
    }

    #[inline(always)]
    fn origin(origins: M, lane: usize) -> usize {
        must_cast::<_, [u32; 8]>(origins.to_bytes())[lane] as usize
    }

    #[inline(always)]
    fn permute(row: M, origins: M) -> M {
        row.permute_32(origins)
    }

    #[inline(always)]
    fn vacant(isa: M::Isa) -> M {
        splat_32(isa, f32::INFINITY.to_bits())
    }

    /// Only ∞ has an exponent that carries into the sign.
    #[inline(always)]
    fn vacancies(metrics: M) -> M {
        Self::negative(metrics.add_32(splat_32(metrics.isa(), 1 << 23)))
    }

    #[inline(always)]
    fn to_float(metrics: M, lane: usize) -> f32 {
        must_cast::<_, [f32; 8]>(metrics.to_bytes())[lane]
    }

    #[inline(always)]
    fn cost(key: M, len: usize) -> M {
        key.and(splat_32(key.isa(), (1 << 31) - len as u32))
    }

    #[inline(always)]
    fn add(metrics: M, costs: M) -> M {
        metrics.add_f32(costs)
    }

    #[inline(always)]
    fn add_signed(a: M, b: M) -> M {
        a.add_f32(b)
    }

    #[inline(always)]
    fn negate_where(costs: M, mask: M) -> M {
        costs.xor(mask.and(splat_32(mask.isa(), 1 << 31)))
    }

    #[inline(always)]
    fn charge_short(metrics: M, sums: M) -> M {
        metrics.add_f32(sums)
    }

    #[inline(always)]
    fn charge(metrics: M, [first, second]: [M; 2]) -> [M; 2] {
        let (first, second) = (metrics.add_f32(first), metrics.add_f32(second));
        let least = Self::least(first.min_32(second));
        [first.sub_f32(least), second.sub_f32(least)]
    }

    #[inline(always)]
    fn rebase(metrics: M) -> M {
        metrics.sub_f32(Self::least(metrics))
    }

    #[inline(always)]
    fn is_worth(metrics: M, extra: M) -> bool {
        let (first, last) = metrics.ends();
        let worst = M::repeat(reduce!(first.max_32(last), max_32, 16, 8));
        metrics.add_f32(extra).sub_32(worst).signs_f32() != 0
    }

    #[inline(always)]
    fn fork(size: usize, metrics: M, extra: M) -> Fork<M> {
        let second = metrics.add_f32(extra);
        let keys = Self::best(size, Self::numbered(metrics, false), Self::numbered(second, true));
        Self::survivors(keys, [metrics, second])
    }

    #[inline(always)]
    fn choose(size: usize, metrics: [M; 2]) -> Fork<M> {
        let first = Self::numbered(metrics[0], false);
        let (lesser, greater) = first.order(Self::numbered(metrics[1], true));
        Self::survivors(Self::best(size, lesser, greater), metrics)
    }
}
