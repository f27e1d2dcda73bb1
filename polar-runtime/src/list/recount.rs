//! The true price of a path, where `i8` sums saturate.
//!
//! There a wrong decision costs at most 127, and leaves only 127 − 127 = 0 behind it. Such a path
//! pays nothing for the noise that follows, and can overtake the right one. The remedy is to count
//! a left child's part of each metric anew when it ends: as the magnitudes in its α that the path's
//! β contradicts. That takes time and changes nothing on LLRs of a fitting scale, so a
//! frame is first decoded without it, and again if the result [`is_underpriced`].

use super::{
    keys::Keyed,
    loops::{view, view_mut},
    paths::Paths,
};
use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Register, outlined,
        shuffle::{ListIsa, splat_8},
    },
};
use bytemuck::cast_slice;

/// The shortest node that recounts its left child.
const SHORTEST: usize = 64;
/// Nearly 127, since negating a saturated sum moves it by one.
const SATURATED: u8 = 120;

#[inline(always)]
pub fn can_matter<L: Keyed>(len: usize) -> bool {
    L::CLIPS && len >= SHORTEST
}

/// Whether a node of `len` values recounts its left child.
#[inline(always)]
pub fn is_due<P: Paths>(paths: &P, len: usize) -> bool {
    can_matter::<P::Lane>(len) && paths.recounts()
}

/// The metrics at the start of such a node.
#[inline(always)]
pub fn entering<P: Paths>(paths: &P, len: usize) -> Option<P::Metrics> {
    if is_due(paths, len) { Some(paths.metrics()) } else { None }
}

/// For a node whose left child has just ended. `below` and the right half of `beta` are free.
#[inline(always)]
pub fn after_left<P: Paths>(
    paths: &mut P,
    entered: &P::Metrics,
    (own, below): (&[P::Lane], &mut [P::Lane]),
    beta: &mut [P::Lane],
) {
    core::hint::cold_path();
    outlined!(paths.isa(), |paths, below, beta| {
        let (alpha, zeros) = below.split_at_mut(beta.len() / 2);
        let (left, signed) = beta.split_at_mut(alpha.len());
        paths.f::<false>(own, alpha);
        zeros.fill(P::Lane::default());
        // G gives 0 ± α, for each survivor.
        paths.g::<false>(below, left, signed);
        recharge(paths, Some(entered), signed);
    });
}

/// [`Paths::recharge`], compiled once.
#[inline(always)]
pub fn recharge<P: Paths>(paths: &mut P, entered: Option<&P::Metrics>, values: &[P::Lane]) {
    outlined!(paths.isa(), |paths, entered, values| paths.recharge(entered, values));
}

/// Whether the path to `codeword` contradicts a saturated value. `scratch` has room for the `llrs`.
#[inline]
pub fn is_underpriced<L: Keyed>(cpu: Cpu, llrs: &[L], codeword: &[u64], scratch: &mut [L]) -> bool {
    let values = &mut scratch[..llrs.len()];
    on_cpu!(cpu, |isa| outlined!(isa, |llrs, codeword, values| contradicts(
        isa, llrs, codeword, values
    )))
}

/// With its signs taken out of the LLRs, the codeword is all zeros, so each level is F and `G_0R`.
#[inline(always)]
fn contradicts<I: ListIsa, L: Keyed>(
    isa: I,
    llrs: &[L],
    codeword: &[u64],
    values: &mut [L],
) -> bool {
    let (values, zero) = (view_mut::<I::Medium, L>(values), I::Medium::splat(isa, 0));
    let mut least = zero;
    let inputs = view::<I::Medium, L>(llrs).iter().zip(cast_slice::<_, u32>(codeword));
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
