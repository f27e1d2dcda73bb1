//! Maximum likelihood for the (32, A) code of 3 to 11 bits, by the fast Hadamard transform.
//!
//! Bit 0 of a payload inverts the whole codeword, bits 1 to 5 choose one of the 32 Walsh functions,
//! and bits 6 to 10 choose one of 32 masks that is added to it. With a mask taken off the LLRs, one
//! transform gives their correlations with all Walsh functions, and the signs of those give bit 0.

use crate::{sequence::BITS, tables::BASIS_SEQUENCES};
use core::hint::black_box;

/// For each coded bit, what each mask adds to it, as ±1.
#[repr(align(64))]
struct Masks([[f32; 32]; 32]);

static MASKS: Masks = {
    let (mut table, mut at) = ([[1.0; 32]; 32], 0);
    while at < 32 * 32 {
        let (position, mask) = (at / 32, at % 32);
        if (BASIS_SEQUENCES[position] as usize >> 6 & mask).count_ones() % 2 == 1 {
            table[position][mask] = -1.0;
        }
        at += 1;
    }
    Masks(table)
};

/// The coded bits in the order in which the Walsh functions are those of the transform.
const TRANSFORM_ORDER: [usize; 32] = {
    let (mut order, mut position) = ([0; 32], 0);
    while position < 32 {
        order[BASIS_SEQUENCES[position] as usize >> 1 & 31] = position;
        position += 1;
    }
    order
};

/// The lowest of the likeliest payloads, its first bit lowest, and whether it is the only one.
#[inline(always)]
pub fn likeliest(llrs: &[f32; 32], payload_len: usize) -> (usize, bool) {
    let (mask, is_only_mask) = match payload_len {
        ..=6 => (0, true),
        _ => likeliest_mask(llrs, 1 << (payload_len - 6)),
    };
    let (low, high) = half_transforms(llrs, mask % 32);
    let mut correlations = [0.0; 32];
    for index in 0..16 {
        correlations[index] = low[index] + high[index];
        correlations[16 + index] = low[index] - high[index];
    }
    // The compiler arranges the transform badly unless it has to end in memory.
    let correlations = black_box(&correlations);
    let mut magnitudes = [0.0; 32];
    for (magnitude, correlation) in magnitudes.iter_mut().zip(correlations) {
        *magnitude = correlation.abs();
    }
    let (function, is_only_function) = greatest(&magnitudes, 1 << (payload_len.min(6) - 1));
    let correlation = correlations[function % 32];
    let payload = mask << 6 | function << 1 | usize::from(correlation < 0.0);
    (payload, is_only_mask && is_only_function && correlation != 0.0)
}

#[inline(always)]
fn likeliest_mask(llrs: &[f32; 32], count: u8) -> (usize, bool) {
    let mut peaks = [0.0; 32];
    // The compiler gives each mask a lane, so the transforms need no shuffles. Whole vectors of
    // masks take less time than fewer masks one by one.
    for (mask, peak) in peaks[..count.clamp(8, 32).into()].iter_mut().enumerate() {
        *peak = greatest_correlation(llrs, mask);
    }
    greatest(&peaks, count)
}

/// The transform of `llrs` without `mask`, but for its last stage.
#[inline(always)]
fn half_transforms(llrs: &[f32; 32], mask: usize) -> ([f32; 16], [f32; 16]) {
    let (mut low, mut high) = ([0.0; 16], [0.0; 16]);
    for index in 0..16 {
        let (first, second) = (TRANSFORM_ORDER[index], TRANSFORM_ORDER[16 + index]);
        low[index] = llrs[first] * MASKS.0[first][mask];
        high[index] = llrs[second] * MASKS.0[second][mask];
    }
    (hadamard(low), hadamard(high))
}

/// The greatest magnitude in the transform of `llrs` without `mask`.
#[inline(always)]
fn greatest_correlation(llrs: &[f32; 32], mask: usize) -> f32 {
    let (low, high) = half_transforms(llrs, mask);
    // The last stage would give a + b and a − b, and the greater magnitude of those is |a| + |b|.
    let mut top = 0;
    for index in 0..16 {
        top = top.max(key(low[index].abs() + high[index].abs()));
    }
    f32::from_bits(top.cast_unsigned())
}

#[inline(always)]
fn hadamard(values: [f32; 16]) -> [f32; 16] {
    #[inline(always)]
    fn stage(values: [f32; 16]) -> [f32; 16] {
        let mut next = [0.0; 16];
        for index in 0..8 {
            next[index] = values[2 * index] + values[2 * index + 1];
            next[8 + index] = values[2 * index] - values[2 * index + 1];
        }
        next
    }
    stage(stage(stage(stage(values))))
}

/// An integer that orders floats which are not negative, and puts the negative ones below them.
#[inline(always)]
fn key(value: f32) -> i32 {
    value.to_bits().cast_signed()
}

/// The first index of the greatest of the first `count` values, and whether no other equals it.
/// That value must not be negative.
#[inline(always)]
pub fn greatest<const LEN: usize>(values: &[f32; LEN], count: u8) -> (usize, bool) {
    let (mut keys, mut top, mut winners) = ([0; LEN], i32::MIN, 0);
    for (index, (slot, value)) in (0..).zip(keys.iter_mut().zip(values)) {
        // Adding 0 turns −0 into 0.
        *slot = if index < i32::from(count) { key(value + 0.0) } else { i32::MIN };
        top = top.max(*slot);
    }
    for (key, bit) in keys.iter().zip(&BITS) {
        winners |= if *key == top { *bit } else { 0 };
    }
    (winners.trailing_zeros() as usize, winners.is_power_of_two())
}
