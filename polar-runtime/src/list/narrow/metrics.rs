//! Rows with one number for each of eight paths: metrics, origins, keys and masks.

use super::select::{Keys16, Sortable, best};
use crate::simd::{
    Register,
    double::Double,
    shuffle::{Integers, Medium, Short, Shuffle, constant, pattern, splat_8, splat_16, splat_32},
};
use bytemuck::must_cast;
use core::marker::PhantomData;

/// The survivors among two candidates for each path.
pub struct Fork<R> {
    pub metrics: R,
    /// The lanes that they came from.
    pub parents: R,
    /// A mask of those that are their parent's second candidate.
    pub second: R,
}

/// The arithmetic of path metrics. A lane that holds no path yet has the worst one, and keeps it.
pub trait Metrics {
    type Row: Integers;
    /// The bytes that a path has in a row.
    const LANE: usize = Self::Row::BYTES / 8;

    /// The origins of paths that stay where they are.
    fn identity(isa: <Self::Row as Register>::Isa) -> Self::Row;
    fn origin(origins: Self::Row, lane: usize) -> usize;
    fn permute(row: Self::Row, origins: Self::Row) -> Self::Row;

    /// The metrics of lanes that hold no path.
    fn vacant(isa: <Self::Row as Register>::Isa) -> Self::Row;
    /// In units of the LLRs, and ∞ for a vacant lane.
    fn to_floats(metrics: Self::Row) -> [f32; 8];
    /// The magnitude in a key of a leaf of `len` values, as a metric.
    fn cost(key: Self::Row, len: usize) -> Self::Row;
    fn add(metrics: Self::Row, costs: Self::Row) -> Self::Row;
    /// The sum of a cost and one that may be negative.
    fn add_signed(a: Self::Row, b: Self::Row) -> Self::Row;
    fn negate_where(costs: Self::Row, mask: Self::Row) -> Self::Row;
    /// Adds the sums of a leaf of up to 8 values.
    fn charge_short(metrics: Self::Row, sums: Self::Row) -> Self::Row;
    /// Adds either of two sums of any leaf, relative to the best result.
    fn charge(metrics: Self::Row, sums: [Self::Row; 2]) -> [Self::Row; 2];
    /// Relative to the best. Once for every 8 values or every leaf keeps the best from saturating.
    fn rebase(metrics: Self::Row) -> Self::Row;

    /// Whether some path, at `extra` cost, would beat the worst.
    fn is_worth(metrics: Self::Row, extra: Self::Row) -> bool;
    /// Between each path as it is and at `extra` cost.
    fn fork(size: usize, metrics: Self::Row, extra: Self::Row) -> Fork<Self::Row>;
    /// Between any two metrics for each path.
    fn choose(size: usize, metrics: [Self::Row; 2]) -> Fork<Self::Row>;

    /// Each lane's lowest byte in all of its bytes.
    #[inline(always)]
    fn low_bytes(row: Self::Row) -> Self::Row {
        row.shuffle(constant(row.isa(), pattern!(|byte| byte % 16 / Self::LANE * Self::LANE)))
    }

    /// The mask of the negative lanes.
    #[inline(always)]
    fn negative(row: Self::Row) -> Self::Row {
        let tops = constant(row.isa(), pattern!(|byte| (byte % 16) | (Self::LANE - 1)));
        has_bits(row.shuffle(tops), splat_8(row.isa(), 0x80))
    }
}

/// The mask of the bytes that have all of `bits`.
#[inline(always)]
pub fn has_bits<R: Register>(bytes: R, bits: R) -> R {
    bytes.and(bits).eq_i8(bits)
}

/// `reduce!(row, operation, SPAN…)`: its result in all lanes of each 16 bytes.
macro_rules! reduce {
    ($row:expr, $operation:ident, $($span:literal),*) => {{
        let row = $row;
        $(let row = row.$operation(row.swap_halves::<$span>());)*
        row
    }};
}

/// The metrics of `i8` LLRs: 12 bits, above 4 in which a fork numbers its candidates. A path that
/// falls 4095 behind the best is dropped.
pub struct Words<S>(PhantomData<S>);

const VACANT_WORD: u16 = 0xFFF0;

impl<S: Short> Words<S> {
    /// Candidate `2·lane` is a path's first, and the next its second.
    #[inline(always)]
    fn numbered(metrics: S, second: bool) -> S {
        let numbers = constant(metrics.isa(), pattern!(|byte| (byte % 16) * (1 - byte % 2)));
        metrics.or(splat_16::<S>(metrics.isa(), second.into()).or(numbers))
    }

    #[inline(always)]
    fn survivors(Keys16(keys): Keys16<S>) -> Fork<S> {
        let (isa, numbers) = (keys.isa(), Self::low_bytes(keys));
        Fork {
            metrics: keys.and(Self::vacant(isa)),
            parents: numbers.and(splat_8(isa, 0x0E)).or(splat_16(isa, 0x0100)),
            second: has_bits(numbers, splat_8(isa, 1)),
        }
    }

    #[inline(always)]
    fn vacancies(metrics: S) -> S {
        let vacant = Self::vacant(metrics.isa());
        metrics.and(vacant).eq_16(vacant)
    }
}

impl<S: Short> Metrics for Words<S> {
    type Row = S;

    #[inline(always)]
    fn identity(isa: S::Isa) -> S {
        constant(isa, pattern!(|byte| byte))
    }

    #[inline(always)]
    fn origin(origins: S, lane: usize) -> usize {
        usize::from(origins.to_bytes()[2 * lane] / 2)
    }

    #[inline(always)]
    fn permute(row: S, origins: S) -> S {
        row.shuffle(origins)
    }

    #[inline(always)]
    fn vacant(isa: S::Isa) -> S {
        splat_16(isa, VACANT_WORD)
    }

    #[inline(always)]
    fn to_floats(metrics: S) -> [f32; 8] {
        must_cast::<_, [u16; 8]>(metrics.to_bytes())
            .map(|metric| if metric < VACANT_WORD { (metric >> 4).into() } else { f32::INFINITY })
    }

    #[inline(always)]
    fn cost(key: S, _: usize) -> S {
        key.shr_16::<8>().shl_16::<4>()
    }

    #[inline(always)]
    fn add(metrics: S, costs: S) -> S {
        metrics.saturating_add_16(costs)
    }

    #[inline(always)]
    fn add_signed(a: S, b: S) -> S {
        a.add_16(b)
    }

    #[inline(always)]
    fn negate_where(costs: S, mask: S) -> S {
        costs.xor(mask).sub_16(mask)
    }

    #[inline(always)]
    fn charge_short(metrics: S, sums: S) -> S {
        Self::add(metrics, sums.shl_16::<4>())
    }

    #[inline(always)]
    fn charge(metrics: S, [first, second]: [S; 2]) -> [S; 2] {
        let whole = metrics.shr_16::<4>().or(Self::vacancies(metrics));
        let (first, second) = (Self::add(whole, first), Self::add(whole, second));
        let least = reduce!(first.min_16(second), min_16, 16, 8, 4);
        let most = splat_16(metrics.isa(), VACANT_WORD >> 4);
        [
            first.sub_16(least).min_16(most).shl_16::<4>(),
            second.sub_16(least).min_16(most).shl_16::<4>(),
        ]
    }

    #[inline(always)]
    fn rebase(metrics: S) -> S {
        metrics.sub_16(reduce!(metrics, min_16, 16, 8, 4)).or(Self::vacancies(metrics))
    }

    #[inline(always)]
    fn is_worth(metrics: S, extra: S) -> bool {
        let gains = reduce!(metrics, max_16, 16, 8, 4).saturating_sub_16(Self::add(metrics, extra));
        gains.eq_i8(S::splat(metrics.isa(), 0)).signs_i8() != 0xFFFF
    }

    /// A sum that saturates loses its number, and is a vacant lane like any other.
    #[inline(always)]
    fn fork(size: usize, metrics: S, extra: S) -> Fork<S> {
        let second = Self::add(Self::numbered(metrics, true), extra);
        Self::survivors(best(size, Keys16(Self::numbered(metrics, false)), Keys16(second)))
    }

    #[inline(always)]
    fn choose(size: usize, [first, second]: [S; 2]) -> Fork<S> {
        let first = Keys16(Self::numbered(first, false));
        let (lesser, greater) = first.order(Keys16(Self::numbered(second, true)));
        Self::survivors(best(size, lesser, greater))
    }
}

/// The metrics of `f32` LLRs. They are never negative, so they order as integers.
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

    #[inline(always)]
    fn to_floats(metrics: M) -> [f32; 8] {
        must_cast(metrics.to_bytes())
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
        let keys = best(size, Self::numbered(metrics, false), Self::numbered(second, true));
        Self::survivors(keys, [metrics, second])
    }

    #[inline(always)]
    fn choose(size: usize, metrics: [M; 2]) -> Fork<M> {
        let first = Self::numbered(metrics[0], false);
        let (lesser, greater) = first.order(Self::numbered(metrics[1], true));
        Self::survivors(best(size, lesser, greater), metrics)
    }
}
