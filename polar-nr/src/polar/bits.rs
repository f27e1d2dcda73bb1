//! Bits in words, and values by their places.

use super::MAX_N;
use core::{array, iter};

/// Up to [`MAX_N`] bits: position i is bit i % 64 of word i / 64.
pub type Words = [u64; MAX_N / 64];

#[inline(always)]
pub fn bit(words: &Words, position: usize) -> u8 {
    (words[position % MAX_N / 64] >> (position % 64) & 1) as u8
}

#[inline(always)]
pub fn flip_if(words: &mut Words, position: usize, bit: u8) {
    words[position % MAX_N / 64] ^= u64::from(bit) << (position % 64);
}

/// Fills the start of `values` with what `read` finds at each of `places`.
///
/// It is kept out of vector code, where it would get the slower gather instructions.
#[inline(never)]
pub fn gather<T>(places: &[u16], values: &mut [T], read: impl Fn(usize) -> T) {
    let (eights, rest) = places.as_chunks::<8>();
    let (values, last_values) = values[..places.len()].as_chunks_mut::<8>();
    for (values, places) in values.iter_mut().zip(eights) {
        // Eight loads and then their stores, so that no load waits behind a store.
        *values = array::from_fn(|index| read(places[index].into()));
    }
    last_values.iter_mut().zip(rest).for_each(|(value, &place)| *value = read(place.into()));
}

/// The positions in a mask, rising.
pub fn ones(mask: &Words) -> impl Iterator<Item = u16> {
    let (mut start, mut rest) = (0, mask[0]);
    iter::from_fn(move || {
        while rest == 0 {
            start += 64;
            rest = *mask.get(start / 64)?;
        }
        let position = start as u16 + rest.trailing_zeros() as u16;
        rest &= rest - 1;
        Some(position)
    })
}
