//! Path metrics as plain numbers, one path at a time.

use crate::list::keys::Keyed;

/// The bits of a path metric, which order as integers.
pub type Metric = u32;

/// An LLR type, with the metrics of a long list.
pub trait BroadLane: Keyed {
    /// The metric of a lane that holds no path yet. No sum changes it.
    const VACANT: Metric;

    /// The lane of a path. Paths are numbered in the order of their keys.
    fn lane(path: usize) -> usize;
    fn add(a: Metric, b: Metric) -> Metric;
    /// For `a` ≥ `b`.
    fn sub(a: Metric, b: Metric) -> Metric;
    /// The magnitude in a key of a leaf of `len` values.
    fn cost(key: Self::Key, len: usize) -> Metric;
    /// In units of the LLRs, and ∞ for a vacant lane.
    fn to_float(metric: Metric) -> f32;
}

/// Metrics stay below 128·N.
impl BroadLane for i8 {
    const VACANT: Metric = Metric::MAX;

    /// Of each 32, the even lanes come first.
    #[inline(always)]
    fn lane(path: usize) -> usize {
        path & !31 | (path % 16) << 1 | path >> 4 & 1
    }

    #[inline(always)]
    fn add(a: Metric, b: Metric) -> Metric {
        a.saturating_add(b)
    }

    #[inline(always)]
    fn sub(a: Metric, b: Metric) -> Metric {
        if a == Self::VACANT { a } else { a.wrapping_sub(b) }
    }

    #[inline(always)]
    fn cost(key: u16, _: usize) -> Metric {
        (key >> 8).into()
    }

    fn to_float(metric: Metric) -> f32 {
        if metric == Self::VACANT { f32::INFINITY } else { metric as f32 }
    }
}

impl BroadLane for f32 {
    const VACANT: Metric = Self::INFINITY.to_bits();

    #[inline(always)]
    fn lane(path: usize) -> usize {
        path
    }

    #[inline(always)]
    fn add(a: Metric, b: Metric) -> Metric {
        (Self::from_bits(a) + Self::from_bits(b)).to_bits()
    }

    #[inline(always)]
    fn sub(a: Metric, b: Metric) -> Metric {
        (Self::from_bits(a) - Self::from_bits(b)).to_bits()
    }

    #[inline(always)]
    fn cost(key: u32, len: usize) -> Metric {
        key & !(len as u32 - 1)
    }

    fn to_float(metric: Metric) -> f32 {
        Self::from_bits(metric)
    }
}
