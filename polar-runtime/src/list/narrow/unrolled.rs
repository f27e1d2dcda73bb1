//! Subtrees of 8 values as straight-line code, in registers.

use super::{
    layout::{Bytes, LeafLayout, Order, Row},
    leaves::{Survivors, flips_short, frozen, repetition},
    metrics::Metrics,
};
use crate::{list::loops, simd::Register};

/// Whether [`eight`] decodes these information positions. It does for every set that obeys the
/// reliability partial order.
#[inline(always)]
pub fn is_unrolled(bits: u64) -> bool {
    matches!(bits, 0 | 0x80 | 0xC0 | 0xE0 | 0xE8 | 0xF0 | 0xF8 | 0xFC | 0xFE | 0xFF)
}

/// A node of `len` values whose children decode by `left` and `right`.
macro_rules! split {
    ($len:literal, $isa:ident, $metrics:ident, $alpha:ident, $beta:ident, $left:expr, $right:expr) => {{
        let half = $len / 2 / X::POSITIONS;
        let child = &mut [X::Register::splat($isa, 0).to_bytes(); $len / 2][..half];
        loops::f::<X::Lane, X::Register>($isa, $alpha, child);
        let left: Survivors<Row<X>> = {
            let ($alpha, $beta) = (&*child, &mut $beta[..half]);
            $left
        };
        loops::g::<X::Lane, _>(Order::<X>::new(left.origins), $alpha, $beta, child);
        let right: Survivors<Row<X>> = {
            let ($metrics, $alpha, $beta) = (left.metrics, &*child, &mut $beta[half..]);
            $right
        };
        loops::combine(Order::<X>::new(right.origins), $beta);
        Survivors { origins: X::Metrics::permute(left.origins, right.origins), ..right }
    }};
}

#[inline(always)]
pub fn eight<X: LeafLayout>(
    bits: u64,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    output: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let (isa, len) = (metrics.isa(), 8 / X::POSITIONS);
    let beta = &mut [X::Register::splat(isa, 0).to_bytes(); 8][..len];
    let (metrics, alpha) = (X::Metrics::rebase(metrics), &alpha[..len]);
    let survivors = match bits {
        0 => frozen::<X, true>(metrics, alpha, beta),
        0x80 => repetition::<X, true>(size, metrics, alpha, beta),
        0xFE => flips_short::<X, true>(size, metrics, alpha, beta),
        0xFF => flips_short::<X, false>(size, metrics, alpha, beta),
        _ => split!(
            8,
            isa,
            metrics,
            alpha,
            beta,
            match bits & 0xF {
                0 => frozen::<X, true>(metrics, alpha, beta),
                0x8 => repetition::<X, true>(size, metrics, alpha, beta),
                _ => upper_two::<X>(size, metrics, alpha, beta),
            },
            match bits >> 4 {
                0xE => flips_short::<X, true>(size, metrics, alpha, beta),
                0xF => flips_short::<X, false>(size, metrics, alpha, beta),
                _ => upper_two::<X>(size, metrics, alpha, beta),
            }
        ),
    };
    output[..len].copy_from_slice(beta);
    survivors
}

/// Two frozen bits, then two information bits.
#[inline(always)]
fn upper_two<X: LeafLayout>(
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    split!(
        4,
        isa,
        metrics,
        alpha,
        beta,
        frozen::<X, true>(metrics, alpha, beta),
        flips_short::<X, false>(size, metrics, alpha, beta)
    )
}
