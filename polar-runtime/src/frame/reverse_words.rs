//! The bit-reversed order of a codeword that is sent whole, made while it is still bits in words.

use crate::{
    backend::{Cpu, on_cpu},
    kernels::transform::LOWER_HALVES,
    simd::outlined,
};

/// Puts a whole codeword of 64 bits or more in bit-reversed order, by exchanging the lowest digit of
/// each position with the highest, the second with the last but one, and so on.
pub(super) fn reverse_positions(cpu: Cpu, words: &mut [u64]) {
    on_cpu!(cpu, |isa| outlined!(isa, |words| {
        let digits = words.len().ilog2() + 6;
        for (low, lower_halves) in (0..digits / 2).zip(LOWER_HALVES) {
            let high = digits - 1 - low;
            if let Some(&high_is_clear) = LOWER_HALVES.get(high as usize) {
                let (distance, mask) = ((1 << high) - (1 << low), high_is_clear & !lower_halves);
                for word in &mut *words {
                    let difference = (*word ^ *word >> distance) & mask;
                    *word ^= difference | difference << distance;
                }
                continue;
            }
            let exchange = |(first, second): (&mut u64, &mut u64)| {
                let difference = (*first >> (1 << low) ^ *second) & lower_halves;
                (*first, *second) = (*first ^ difference << (1 << low), *second ^ difference);
            };
            // As constants, the short distances need no inner loop.
            match 1 << (high - 6) {
                1 => pairs(words, 1, exchange),
                2 => pairs(words, 2, exchange),
                4 => pairs(words, 4, exchange),
                8 => pairs(words, 8, exchange),
                apart => pairs(words, apart, exchange),
            }
        }
        // The digits that are left number the words of each 64th of the codeword.
        if digits >= 14 {
            let len = words.len() / 64;
            // Eight parts at a time share the reversal of an index, and fit one set of the cache.
            for parts in words.chunks_exact_mut(8 * len) {
                for index in 0..len {
                    let partner = index.reverse_bits() >> (len.leading_zeros() + 1);
                    if index < partner {
                        (0..8)
                            .for_each(|part| parts.swap(part * len + index, part * len + partner));
                    }
                }
            }
        }
    }));
}

/// Visits each word whose index has the bit `apart` clear, with the one that has it set.
#[inline(always)]
fn pairs(words: &mut [u64], apart: usize, visit: impl Fn((&mut u64, &mut u64))) {
    for node in words.chunks_exact_mut(2 * apart) {
        let (first, second) = node.split_at_mut(apart);
        first.iter_mut().zip(second).for_each(&visit);
    }
}
