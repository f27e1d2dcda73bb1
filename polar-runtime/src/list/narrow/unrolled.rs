//! Subtrees of 16 values as straight-line code, in registers.

use super::{
    copies::{COPIES, copy_out, gather},
    layout::{Bytes, Layout, Order, Row},
    leaves::{Survivors, flips_short, frozen, repetition},
    metrics::Metrics,
};
use crate::{
    kernels::choose,
    list::loops,
    simd::{Register, shuffle::splat_8},
};
use bytemuck::cast_slice;

/// Whether [`sixteen`] decodes these information positions. It does for every set that obeys the
/// reliability partial order.
#[inline(always)]
pub fn is_unrolled(bits: u64) -> bool {
    const ORDERED: [bool; 256] = {
        let (mut ordered, mut bits) = ([false; 256], 0);
        while bits < 256 {
            ordered[bits] =
                matches!(bits, 0 | 0x80 | 0xC0 | 0xE0 | 0xE8 | 0xF0 | 0xF8 | 0xFC | 0xFE | 0xFF);
            bits += 1;
        }
        ordered
    };
    ORDERED[usize::from(bits as u8)] & ORDERED[usize::from((bits >> 8) as u8)]
}

/// Two nodes of 8, in a loop so that they share their code. β is stored in the registers `W` that
/// the parent loads, since a load stalls on several narrower stores.
#[inline(always)]
pub fn sixteen<X: Layout, W: Register<Isa = X::Isa>>(
    mut bits: u64,
    size: usize,
    mut metrics: Row<X>,
    alpha: &[Bytes<X>],
    output: &mut [W::Bytes],
) -> Survivors<Row<X>> {
    // Hidden, or LLVM might unroll the loop.
    let mut remaining: u32 = core::hint::black_box(1);
    let (isa, half) = (metrics.isa(), 8 / X::POSITIONS);
    let zero = X::Register::splat(isa, 0).to_bytes();
    let child = &mut [zero; 8][..half];
    let (beta_left, beta_right) = (&mut [zero; 8][..half], &mut [zero; 8][..half]);
    loops::f::<X::Lane, X::Register>(isa, alpha, child);
    let mut left = metrics;
    let mut right;
    loop {
        Survivors { metrics, origins: right } =
            eight::<X>(bits & 0xFF, size, metrics, child, beta_right);
        if remaining == 0 {
            break;
        }
        beta_left.copy_from_slice(beta_right);
        (left, bits, remaining) = (right, bits >> 8, remaining - 1);
        loops::g::<X::Lane, _>(Order::<X>::new(left), alpha, beta_left, child);
    }
    // An array of its own: one that the loop wrote to would stay in memory.
    let beta = &mut [zero; 16][..2 * half];
    for at in 0..half {
        (beta[at], beta[half + at]) = (beta_left[at], beta_right[at]);
    }
    loops::combine(Order::<X>::new(right), beta);
    for (output, &beta) in output.iter_mut().zip(cast_slice(beta)) {
        // Changing a bit that does not matter keeps LLVM from storing the parts.
        *output = W::from_bytes(isa, beta).xor(splat_8(isa, 1)).to_bytes();
    }
    Survivors { metrics, origins: X::Metrics::permute(left, right) }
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
fn eight<X: Layout>(
    bits: u64,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let metrics = X::Metrics::rebase(metrics);
    match bits {
        0 => frozen::<X>(true, metrics, alpha, beta),
        0x80 => repetition::<X>(true, size, metrics, alpha, beta),
        0xFE => flips_short::<X>(true, size, metrics, alpha, beta),
        0xFF => flips_short::<X>(false, size, metrics, alpha, beta),
        _ => choose!((bits, size, metrics, alpha, beta)
            if X::WIDTH == 2 => fours_of_copies::<X>,
            else => fours::<X>,
        ),
    }
}

#[inline(always)]
fn fours_of_copies<X: Layout>(
    bits: u64,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    let [mut copies, mut decided] = [[alpha[0]; COPIES]; 2];
    copy_out::<X>(isa, alpha, &mut copies);
    let survivors = fours::<X::Copies>(bits, size, metrics, &copies, &mut decided);
    gather::<X>(isa, &decided, beta);
    survivors
}

/// A node of 8 that is no leaf.
#[inline(always)]
fn fours<X: Layout>(
    bits: u64,
    size: usize,
    metrics: Row<X>,
    alpha: &[Bytes<X>],
    beta: &mut [Bytes<X>],
) -> Survivors<Row<X>> {
    let isa = metrics.isa();
    split!(
        8,
        isa,
        metrics,
        alpha,
        beta,
        match bits & 0xF {
            0 => frozen::<X>(true, metrics, alpha, beta),
            0x8 => repetition::<X>(true, size, metrics, alpha, beta),
            _ => upper_two::<X>(size, metrics, alpha, beta),
        },
        match bits >> 4 {
            0xE => flips_short::<X>(true, size, metrics, alpha, beta),
            0xF => flips_short::<X>(false, size, metrics, alpha, beta),
            _ => upper_two::<X>(size, metrics, alpha, beta),
        }
    )
}

/// Two frozen bits, then two information bits.
#[inline(always)]
fn upper_two<X: Layout>(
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
        frozen::<X>(true, metrics, alpha, beta),
        flips_short::<X>(false, size, metrics, alpha, beta)
    )
}
