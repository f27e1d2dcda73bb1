//! Registers in memory, seen as their lanes, and the other way round.
//!
//! A register holds its token, so it cannot be `Pod`: that would let anybody make one.

#![allow(unsafe_code)]

use bytemuck::Pod;
use core::slice;

/// A type that would be `Pod` but for the zero-sized token in it.
///
/// # Safety
///
/// It has no padding, and any bytes are a valid value where there is a `Proof`.
pub unsafe trait Plain: Copy + 'static {
    type Proof: Copy;
}

// SAFETY: an array adds no padding to its elements.
unsafe impl<T: Plain, const COUNT: usize> Plain for [T; COUNT] {
    type Proof = T::Proof;
}

#[inline(always)]
pub fn lanes<Lane: Pod, T: Plain>(registers: &[T]) -> &[Lane] {
    const { assert!(align_of::<Lane>() <= align_of::<T>()) };
    let len = size_of_val(registers) / size_of::<Lane>();
    // SAFETY: the bytes are initialised and aligned, and any are valid for a `Pod`.
    unsafe { slice::from_raw_parts(registers.as_ptr().cast(), len) }
}

#[inline(always)]
pub fn lanes_mut<Lane: Pod, T: Plain>(registers: &mut [T]) -> &mut [Lane] {
    const { assert!(align_of::<Lane>() <= align_of::<T>()) };
    let len = size_of_val(registers) / size_of::<Lane>();
    // SAFETY: as above; and a register that exists had its proof, so any bytes may be written.
    unsafe { slice::from_raw_parts_mut(registers.as_mut_ptr().cast(), len) }
}

/// The same memory as registers of another width, for which it must be aligned.
#[inline(always)]
pub fn recast<B: Plain, A: Plain<Proof = B::Proof>>(registers: &[A]) -> &[B] {
    let start = registers.as_ptr().cast::<B>();
    assert!(align_of::<B>() <= align_of::<A>() || start.is_aligned());
    // SAFETY: the bytes are aligned, and with the proof that `A` had, any are valid.
    unsafe { slice::from_raw_parts(start, size_of_val(registers) / size_of::<B>()) }
}

#[inline(always)]
pub fn recast_mut<B: Plain, A: Plain<Proof = B::Proof>>(registers: &mut [A]) -> &mut [B] {
    let start = registers.as_mut_ptr().cast::<B>();
    assert!(align_of::<B>() <= align_of::<A>() || start.is_aligned());
    // SAFETY: as above, both ways.
    unsafe { slice::from_raw_parts_mut(start, size_of_val(registers) / size_of::<B>()) }
}

/// The whole registers in `bytes`, which must be aligned for them.
#[inline(always)]
pub fn registers<T: Plain>(_: T::Proof, bytes: &mut [u8]) -> &mut [T] {
    let start = bytes.as_mut_ptr().cast::<T>();
    assert!(start.is_aligned());
    // SAFETY: the bytes are aligned, and with the proof any are valid; a register has no padding.
    unsafe { slice::from_raw_parts_mut(start, bytes.len() / size_of::<T>()) }
}

/// The lanes of `table` at the byte `offsets`, which wrap around at its length, a power of two.
#[inline(always)]
pub fn gather<Lane: Pod + Into<u32>>(table: &[Lane], offsets: &[Lane], found: &mut [Lane]) {
    const { assert!(size_of::<Lane>().is_power_of_two()) };
    let last = size_of_val(table).checked_sub(size_of::<Lane>()).expect("the table is not empty");
    for (lane, &offset) in found.iter_mut().zip(offsets) {
        // SAFETY: masked by `last`, an offset is no greater than that, and as aligned.
        *lane = unsafe { table.as_ptr().byte_add(offset.into() as usize & last).read() };
    }
}

/// Declares registers [`Plain`]: `plain!([generics] Register => Token)`. Each must be a vector of
/// the hardware's and its token, or be made of such registers alone.
macro_rules! plain {
    ([$($generics:tt)*] $register:ty => $proof:ty) => {
        #[allow(unsafe_code)]
        // SAFETY: a vector has no padding and takes any bits, and a token has no size.
        unsafe impl<$($generics)*> crate::simd::plain::Plain for $register {
            type Proof = $proof;
        }
    };
}

pub(super) use plain;
