//! Functions of one instruction set that take and return a register in a register.
//!
//! Rust's own convention passes vectors through memory, which adds about 20 cycles to the chain of
//! dependent steps at each call. C's does not.

#![allow(unsafe_code, improper_ctypes_definitions)]

use super::Isa;

/// A closure that a constant can name. Mark `call` `#[inline(always)]`.
pub trait Function<T> {
    fn call(input: T) -> T;
}

pub type Pointer<T> = unsafe extern "C-unwind" fn(T) -> T;
type InPlace<I, T> = fn(I, &mut T);

/// A pointer to a [`Function`] that is compiled for `I`.
#[derive(Clone, Copy)]
pub struct Routine<I, T>(Convention<I, T>);

#[derive(Clone, Copy)]
enum Convention<I, T> {
    ByValue(Pointer<T>),
    /// For several registers, which C would copy through memory once more.
    InPlace(InPlace<I, T>),
}

impl<I: Routines, T: Copy> Routine<I, T> {
    const IS_ONE_REGISTER: bool = size_of::<T>() == align_of::<T>();

    pub const fn of<F: Function<T>>() -> Self {
        Self(
            const {
                if Self::IS_ONE_REGISTER {
                    Convention::ByValue(I::compiled::<F, T>)
                } else {
                    Convention::InPlace(in_place::<I, F, T>)
                }
            },
        )
    }

    #[inline(always)]
    pub fn call(self, isa: I, input: T) -> T {
        match self.0 {
            Convention::ByValue(function) if const { Self::IS_ONE_REGISTER } => {
                // SAFETY: `isa` proves the features of `I`, and the pointer is from its `compiled`.
                unsafe { I::call(function, input) }
            }
            Convention::InPlace(function) if const { !Self::IS_ONE_REGISTER } => {
                let mut value = input;
                function(isa, &mut value);
                value
            }
            _ => unreachable!("the type decides the convention"),
        }
    }
}

fn in_place<I: Isa, F: Function<T>, T: Copy>(isa: I, value: &mut T) {
    outlined!(isa, |value| *value = F::call(*value));
}

/// Both ends of a call, with the features of an instruction set enabled. The defaults suit one that
/// is part of the target.
pub trait Routines: Isa {
    /// # Safety
    ///
    /// The CPU must have this instruction set.
    #[inline(never)]
    unsafe extern "C-unwind" fn compiled<F: Function<T>, T>(input: T) -> T {
        F::call(input)
    }

    /// # Safety
    ///
    /// The same, and `function` must be an instance of this type's [`Self::compiled`].
    #[inline(always)]
    unsafe fn call<T>(function: Pointer<T>, input: T) -> T {
        // SAFETY: as the caller promises.
        unsafe { function(input) }
    }
}
