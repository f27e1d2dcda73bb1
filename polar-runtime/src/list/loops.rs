//! F, G and Combine for all paths at once, one in each lane.
//!
//! No path is ever copied. A child tells from which path each survivor came, and its parent reads
//! what it kept through that `reorder`.

use crate::{
    block::Lane,
    simd::{Register, shuffle::splat_8},
};
use bytemuck::{cast_slice, cast_slice_mut};

/// The whole registers of `values`.
#[inline(always)]
pub fn view<R: Register, L: Lane>(values: &[L]) -> &[R::Bytes] {
    let lanes = R::BYTES / size_of::<L>();
    cast_slice(&values[..values.len() / lanes * lanes])
}

#[inline(always)]
pub fn view_mut<R: Register, L: Lane>(values: &mut [L]) -> &mut [R::Bytes] {
    let lanes = R::BYTES / size_of::<L>();
    let len = values.len() / lanes * lanes;
    cast_slice_mut(&mut values[..len])
}

/// Slices of provably equal length, which keeps a loop's set-up short.
#[inline(always)]
fn halves<T>(values: &[T], half: usize) -> (&[T], &[T]) {
    (&values[..half], &values[half..][..half])
}

/// F: the left child's α.
#[inline(always)]
pub fn f<L: Lane, R: Register>(isa: R::Isa, alpha: &[R::Bytes], child: &mut [R::Bytes]) {
    let (lo, hi) = halves(alpha, child.len());
    for at in 0..child.len() {
        child[at] = L::f(R::from_bytes(isa, lo[at]), R::from_bytes(isa, hi[at])).to_bytes();
    }
}

/// `G_0R`: the right child's α where the left child is frozen.
#[inline(always)]
pub fn g_0r<L: Lane, R: Register>(isa: R::Isa, alpha: &[R::Bytes], child: &mut [R::Bytes]) {
    let (lo, hi) = halves(alpha, child.len());
    for at in 0..child.len() {
        child[at] = L::g_0r(R::from_bytes(isa, lo[at]), R::from_bytes(isa, hi[at])).to_bytes();
    }
}

/// `Combine_0R`. Changing a bit that does not matter keeps the copy from becoming a call.
#[inline(always)]
pub fn copy<L: Lane, R: Register>(isa: R::Isa, right: &[L], left: &mut [L]) {
    for (left, &right) in view_mut::<R, L>(left).iter_mut().zip(view::<R, L>(right)) {
        *left = R::from_bytes(isa, right).xor(splat_8(isa, 1)).to_bytes();
    }
}

/// Puts the lanes of a register in the order of the survivors.
pub trait Reorder<R: Register>: Copy {
    fn isa(self) -> R::Isa;
    fn load(self, bytes: &R::Bytes) -> R;
}

/// G: the right child's α.
#[inline(always)]
pub fn g<L: Lane, R: Register>(
    reorder: impl Reorder<R>,
    alpha: &[R::Bytes],
    beta_left: &[R::Bytes],
    child: &mut [R::Bytes],
) {
    let ((lo, hi), beta_left) = (halves(alpha, child.len()), &beta_left[..child.len()]);
    for at in 0..child.len() {
        let beta = R::from_bytes(reorder.isa(), beta_left[at]);
        child[at] = L::g(reorder.load(&lo[at]), reorder.load(&hi[at]), beta).to_bytes();
    }
}

/// Combine: `β_left` ⊕= `β_right`. A β is any value with the right sign bit.
#[inline(always)]
pub fn combine<R: Register>(reorder: impl Reorder<R>, beta: &mut [R::Bytes]) {
    let (left, right) = beta.split_at_mut(beta.len() / 2);
    let right = &right[..left.len()];
    for at in 0..left.len() {
        left[at] = reorder.load(&left[at]).xor(R::from_bytes(reorder.isa(), right[at])).to_bytes();
    }
}
