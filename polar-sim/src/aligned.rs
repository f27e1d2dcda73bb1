//! Buffers that start on a cache line, so that no vector straddles two.

use std::ops::{Deref, DerefMut, Range};

const LINE: usize = 64;

#[derive(Default)]
pub struct Aligned<T> {
    values: Vec<T>,
    used: Range<usize>,
}

impl<T: Copy + Default> Aligned<T> {
    pub fn new(len: usize) -> Self {
        let slack = LINE / size_of::<T>();
        let values = vec![T::default(); len + slack];
        let start = values.as_ptr().align_offset(LINE).min(slack);
        Self { values, used: start..start + len }
    }

    /// The first `len` values, which are all lost if the buffer has to grow.
    pub fn room(&mut self, len: usize) -> &mut [T] {
        if self.len() < len {
            *self = Self::new(len);
        }
        &mut self[..len]
    }
}

impl<T: Copy + Default> Clone for Aligned<T> {
    fn clone(&self) -> Self {
        let mut clone = Self::new(self.len());
        clone.copy_from_slice(self);
        clone
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values[self.used.clone()]
    }
}

impl<T> DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values[self.used.clone()]
    }
}
