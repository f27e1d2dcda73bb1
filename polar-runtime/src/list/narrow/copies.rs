//! Between two paths that share the lanes of a row, and their copies in a lane each.
//!
//! A row of [`Halves`](super::layout::Halves) has 8 positions, so shorter nodes need the copies.

use super::layout::{Bytes, Layout};
use crate::simd::{
    Register,
    shuffle::{Shuffle, constant, pattern, splat_8},
};

/// The lanes that each of the two paths has.
pub const COPIES: usize = 4;

/// Gives every lane the values of its path.
#[inline(always)]
pub fn copy_out<X: Layout>(isa: X::Isa, rows: &[Bytes<X>], copies: &mut [Bytes<X>]) {
    for (at, copy) in copies.iter_mut().enumerate() {
        let first = constant::<X::Register>(isa, pattern!(|byte| byte & 9));
        let indices = first.xor(splat_8(isa, (at % COPIES * 2) as u8));
        *copy = X::Register::from_bytes(isa, rows[at / COPIES]).shuffle(indices).to_bytes();
    }
}

/// The reverse: each lane keeps its own two positions.
#[inline(always)]
pub fn gather<X: Layout>(isa: X::Isa, copies: &[Bytes<X>], rows: &mut [Bytes<X>]) {
    let odd = constant::<X::Register>(isa, pattern!(|byte| byte / 2 % 2 * 0xFF));
    let upper = constant::<X::Register>(isa, pattern!(|byte| byte / 4 % 2 * 0xFF));
    for (row, &[a, b, c, d]) in rows.iter_mut().zip(copies.as_chunks::<COPIES>().0) {
        let first = odd.select_i8(Register::from_bytes(isa, b), Register::from_bytes(isa, a));
        let last = odd.select_i8(Register::from_bytes(isa, d), Register::from_bytes(isa, c));
        *row = upper.select_i8(last, first).to_bytes();
    }
}
