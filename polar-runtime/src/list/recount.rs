//! The true metric of a path, where `i8` sums saturate.
//!
//! Once α saturates, a wrong decision costs only 127, and the next G gives 127 − 127 = 0. The wrong
//! path then sees erasures, which cost nothing, and can overtake the right one. The remedy is to count
//! a left child's part of each metric anew when it ends: as the magnitudes in its α that the path's
//! β contradicts. That takes time and changes nothing on LLRs of a fitting scale, so a frame is
//! first decoded without it, and again if that [`is_needed`].

use super::{
    blocks,
    candidates::Candidates,
    leaves::List,
    metrics::vacancies,
    place::Anywhere,
    rows,
    shape::{Shape, reorder},
    slot::SlotLlr,
};
use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Register, outlined,
        shuffle::{Integers, ListIsa, splat_8},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};
use core::borrow::{Borrow, BorrowMut};

/// The shortest node that recounts its left child. Shorter ones hide too little to matter.
const SHORTEST: usize = 64;
/// A margin below 127: each negation of −128 on the way down moves a saturated value by one.
const SATURATED: u8 = 120;

#[inline(always)]
fn can_matter<L: SlotLlr>(len: usize) -> bool {
    L::IS_INTEGER && len >= SHORTEST
}

/// Whether a node of `len` values recounts its left child.
#[inline(always)]
pub fn is_due<X: Shape>(list: &List<X>, len: usize) -> bool {
    // A frame of a batch is decoded again on its own.
    let is_due = const { !X::IS_BATCH } && can_matter::<X::Llr>(len) && list.recounts;
    if is_due {
        core::hint::cold_path();
    }
    is_due
}

/// Counts anew what a left child added to the metrics that it was `entered` with. Its α is the
/// upper half of `stages`.
#[inline(always)]
pub fn left_child<X: Shape>(
    list: &mut List<X>,
    entered: &X::Row,
    stages: &mut [X::Register],
    beta: &[X::Register],
) {
    if const { X::Llr::IS_INTEGER && !X::IS_BATCH } {
        outlined!(list.isa(), |list, stages, beta| {
            let ((below, alpha), columns) = (stages.split_at_mut(stages.len() / 2), list.columns());
            let (alpha, origins) =
                (blocks::as_rows::<X>(columns, alpha, below), &list.origins.borrow()[..columns]);
            reorder::<X>(origins, alpha, list.work);
            for (column, metrics) in list.metrics.borrow_mut()[..columns].iter_mut().enumerate() {
                let vacancies = vacancies::<X::Llr, _>(*metrics, X::SPARE_BITS);
                *metrics = X::gather(&entered.borrow()[..columns], &origins[column]).or(vacancies);
            }
            let rows = X::BLOCK_ROWS * columns;
            for (block, beta) in alpha.chunks_exact_mut(rows).zip(beta.chunks_exact(columns)) {
                rows::negate::<X>(block, beta);
            }
            let work = core::mem::take(&mut list.work);
            list.rate_0::<Anywhere>(alpha, work);
            list.work = work;
        });
    }
}

/// Whether the best path of a `list` contradicts a saturated value. `spare` has room for twice
/// the `llrs`.
#[inline]
pub fn is_needed<L: SlotLlr>(cpu: Cpu, llrs: &[L], list: &Candidates, spare: &mut [u8]) -> bool {
    if const { !L::IS_INTEGER } || !can_matter::<L>(llrs.len()) {
        return false;
    }
    let (values, words) = spare.split_at_mut(size_of_val(llrs));
    let (values, codeword) = (cast_slice_mut(values), cast_slice_mut(&mut words[..llrs.len() / 8]));
    list.codeword(0, codeword);
    on_cpu!(cpu, |isa| {
        let isa = isa.narrow();
        outlined!(isa, |llrs, codeword, values| contradicts(isa, llrs, codeword, values))
    })
}

/// With its signs taken out of the LLRs, the codeword is all zeros, so each level is F and `G_0R`.
#[inline(always)]
fn contradicts<I: ListIsa, L: SlotLlr>(
    isa: I,
    llrs: &[L],
    codeword: &[u64],
    values: &mut [L],
) -> bool {
    let (values, zero) = (cast_slice_mut(values), I::Medium::splat(isa, 0));
    let mut least = zero;
    let inputs = cast_slice(llrs).iter().zip(cast_slice::<_, u32>(codeword));
    for (value, (&llrs, &bits)) in values.iter_mut().zip(inputs) {
        let beta = L::from_bits(isa, bits.into());
        let signed = L::g(Register::from_bytes(isa, llrs), zero, beta);
        (*value, least) = (signed.to_bytes(), least.min_i8(signed));
    }
    let mut half = values.len() / 2;
    while half > 0 {
        let mut rest = &mut *values;
        while let Some(node) = rest.split_off_mut(..2 * half) {
            let (lo, hi) = node.split_at_mut(half);
            for (lo, hi) in lo.iter_mut().zip(hi) {
                let (a, b) = (I::Medium::from_bytes(isa, *lo), I::Medium::from_bytes(isa, *hi));
                let sum = L::g_0r(a, b);
                (*lo, *hi, least) = (L::f(a, b).to_bytes(), sum.to_bytes(), least.min_i8(sum));
            }
        }
        half /= 2;
    }
    least.add_i8(splat_8(isa, SATURATED)).signs_i8() != 0
}
