//! Rows with one number for each path: metrics, origins, keys and masks.

use crate::simd::{
    Register,
    shuffle::{Integers, Shuffle, constant, pattern, splat_8},
};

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
    /// The lanes of a row. A shorter list has copies of itself in the spare ones.
    const PATHS: usize;
    /// The bytes that a path has in a row.
    const LANE: usize = Self::Row::BYTES / Self::PATHS;

    /// The lane of a path in the first copy of a list.
    #[inline(always)]
    fn lane(path: usize, size: usize) -> usize {
        if Self::PATHS == 8 { (8 * path) >> size.trailing_zeros() } else { path }
    }

    /// The origins of paths that stay where they are.
    fn identity(isa: <Self::Row as Register>::Isa) -> Self::Row;
    fn origin(origins: Self::Row, lane: usize) -> usize;
    fn permute(row: Self::Row, origins: Self::Row) -> Self::Row;

    /// The metrics of lanes that hold no path.
    fn vacant(isa: <Self::Row as Register>::Isa) -> Self::Row;
    /// The mask of those lanes.
    fn vacancies(metrics: Self::Row) -> Self::Row;
    /// In units of the LLRs, and ∞ for a vacant lane.
    fn to_float(metrics: Self::Row, lane: usize) -> f32;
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
