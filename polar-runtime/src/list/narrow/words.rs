//! The metrics of 8 or 32 paths in `i8`.

use super::{
    metrics::{Fork, Metrics, has_bits},
    select::{Keys16, Sortable, best_of_16, best_of_64},
};
use crate::simd::{
    Register,
    double::Double,
    inlined,
    shuffle::{Integers, Medium, Short, Shuffle, constant, pattern, splat_8, splat_16},
};
use bytemuck::cast_slice;
use core::marker::PhantomData;

/// 16 bits for each path.
pub trait WordRow: Integers {
    /// Each lane from where `origins` has the indices of its two bytes.
    fn permute(self, origins: Self) -> Self;
    /// The least lane, in all of them.
    fn least(self) -> Self;
    /// Whether all bits are set.
    fn is_full(self) -> bool;
    /// The best `size` keys of pairs `lesser` ≤ `greater`.
    fn best(size: usize, lesser: Self, greater: Self) -> Self;
}

impl<S: Short> WordRow for S {
    #[inline(always)]
    fn permute(self, origins: Self) -> Self {
        self.shuffle(origins)
    }

    #[inline(always)]
    fn least(self) -> Self {
        self.least_16()
    }

    #[inline(always)]
    fn is_full(self) -> bool {
        self.eq_16(splat_8(self.isa(), 0xFF)).signs_i8() == 0xFFFF
    }

    #[inline(always)]
    fn best(size: usize, lesser: Self, greater: Self) -> Self {
        inlined!(lesser.isa(), |size, lesser, greater| best_of_16(
            size,
            Keys16(lesser),
            Keys16(greater)
        )
        .0)
    }
}

impl<M: Medium> WordRow for Double<M> {
    #[inline(always)]
    fn permute(self, origins: Self) -> Self {
        let table = [self.0, self.1];
        inlined!(self.isa(), |table, origins| Self(
            M::permute_16(table, origins.0),
            M::permute_16(table, origins.1)
        ))
    }

    #[inline(always)]
    fn least(self) -> Self {
        let (first, last) = self.0.min_16(self.1).ends();
        Self::repeat(first.min_16(last).least())
    }

    #[inline(always)]
    fn is_full(self) -> bool {
        self.0.and(self.1).eq_16(splat_8(self.isa(), 0xFF)).signs_i8() == 0xFFFF_FFFF
    }

    #[inline(always)]
    fn best(size: usize, lesser: Self, greater: Self) -> Self {
        inlined!(lesser.isa(), |size, lesser, greater| best_of_64(size, lesser, greater))
    }
}

/// A metric lies above the bits in which a fork numbers its candidates. That leaves 12 bits with
/// 8 paths and 10 with 32, and a path that falls further behind the best is dropped.
pub struct Words<R>(PhantomData<R>);

impl<R: WordRow> Words<R> {
    /// The bits of a candidate's number: twice its lane, and one more for a path's second.
    const NUMBER: u16 = R::BYTES as u16 - 1;

    #[inline(always)]
    fn up(whole: R) -> R {
        if Self::PATHS == 8 { whole.shl_16::<4>() } else { whole.shl_16::<6>() }
    }

    #[inline(always)]
    fn down(metrics: R) -> R {
        if Self::PATHS == 8 { metrics.shr_16::<4>() } else { metrics.shr_16::<6>() }
    }

    #[inline(always)]
    fn numbered(metrics: R, second: bool) -> R {
        let numbers = constant(metrics.isa(), pattern!(|byte| byte * (1 - byte % 2)));
        metrics.or(splat_16::<R>(metrics.isa(), second.into()).or(numbers))
    }

    #[inline(always)]
    fn survivors(keys: R) -> Fork<R> {
        inlined!(keys.isa(), |keys| {
            let (isa, numbers) = (keys.isa(), Self::low_bytes(keys));
            Fork {
                metrics: keys.and(Self::vacant(isa)),
                parents: numbers
                    .and(splat_8(isa, Self::NUMBER as u8 - 1))
                    .or(splat_16(isa, 0x0100)),
                second: has_bits(numbers, splat_8(isa, 1)),
            }
        })
    }
}

impl<R: WordRow> Metrics for Words<R> {
    type Row = R;
    const PATHS: usize = R::BYTES / 2;

    #[inline(always)]
    fn identity(isa: R::Isa) -> R {
        constant(isa, pattern!(|byte| byte))
    }

    #[inline(always)]
    fn origin(origins: R, lane: usize) -> usize {
        usize::from(cast_slice::<_, u8>(&[origins.to_bytes()])[2 * lane] / 2)
    }

    #[inline(always)]
    fn permute(row: R, origins: R) -> R {
        row.permute(origins)
    }

    #[inline(always)]
    fn vacant(isa: R::Isa) -> R {
        splat_16(isa, !Self::NUMBER)
    }

    #[inline(always)]
    fn vacancies(metrics: R) -> R {
        let vacant = Self::vacant(metrics.isa());
        metrics.and(vacant).eq_16(vacant)
    }

    #[inline(always)]
    fn to_float(metrics: R, lane: usize) -> f32 {
        let metric = u16::from_le_bytes(cast_slice(&[metrics.to_bytes()])[lane]);
        if metric < !Self::NUMBER { (metric / (Self::NUMBER + 1)).into() } else { f32::INFINITY }
    }

    #[inline(always)]
    fn cost(key: R, _: usize) -> R {
        Self::up(key.shr_16::<8>())
    }

    #[inline(always)]
    fn add(metrics: R, costs: R) -> R {
        metrics.saturating_add_16(costs)
    }

    #[inline(always)]
    fn add_signed(a: R, b: R) -> R {
        a.add_16(b)
    }

    #[inline(always)]
    fn negate_where(costs: R, mask: R) -> R {
        costs.xor(mask).sub_16(mask)
    }

    #[inline(always)]
    fn charge_short(metrics: R, sums: R) -> R {
        Self::add(metrics, Self::up(sums))
    }

    #[inline(always)]
    fn charge(metrics: R, [first, second]: [R; 2]) -> [R; 2] {
        inlined!(metrics.isa(), |metrics, first, second| {
            let whole = Self::down(metrics).or(Self::vacancies(metrics));
            let (first, second) = (Self::add(whole, first), Self::add(whole, second));
            let (least, most) =
                (first.min_16(second).least(), Self::down(Self::vacant(metrics.isa())));
            [
                Self::up(first.sub_16(least).min_16(most)),
                Self::up(second.sub_16(least).min_16(most)),
            ]
        })
    }

    #[inline(always)]
    fn rebase(metrics: R) -> R {
        inlined!(metrics.isa(), |metrics| metrics
            .sub_16(metrics.least())
            .or(Self::vacancies(metrics)))
    }

    #[inline(always)]
    fn is_worth(metrics: R, extra: R) -> bool {
        inlined!(metrics.isa(), |metrics, extra| {
            // Only what is less than the worst still fits under the worst's room to the top.
            let room = metrics.xor(splat_8(metrics.isa(), 0xFF)).least();
            !Self::add(Self::add(metrics, extra), room).is_full()
        })
    }

    /// A sum that saturates loses its number, and is a vacant lane like any other.
    #[inline(always)]
    fn fork(size: usize, metrics: R, extra: R) -> Fork<R> {
        let second = Self::add(Self::numbered(metrics, true), extra);
        Self::survivors(R::best(size, Self::numbered(metrics, false), second))
    }

    #[inline(always)]
    fn choose(size: usize, [first, second]: [R; 2]) -> Fork<R> {
        let first = Keys16(Self::numbered(first, false));
        let (lesser, greater) = first.order(Keys16(Self::numbered(second, true)));
        Self::survivors(R::best(size, lesser.0, greater.0))
    }
}
