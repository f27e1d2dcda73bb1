//! From C's pointers to references, checked as far as a pointer can be.

use crate::status::{Failure, Outcome, Status, guard};
use std::{
    ffi::{CStr, c_char},
    ops::Range,
    ptr, slice,
};

fn fault(name: &str, fault: &str) -> Failure {
    Failure::new(Status::POLAR_ERROR_POINTER, format_args!("`{name}` {fault}"))
}

/// What a pointer that must not be NULL points to.
pub fn given<T>(name: &str, value: Option<T>) -> Outcome<T> {
    value.ok_or_else(|| fault(name, "is NULL; pass a valid pointer"))
}

/// The string, or `None` for NULL.
pub unsafe fn text<'a>(name: &str, text: *const c_char) -> Outcome<Option<&'a str>> {
    let text = (!text.is_null()).then(|| CStr::from_ptr(text).to_str());
    text.transpose().map_err(|_| Failure::argument(format_args!("`{name}` is not UTF-8")))
}

/// Stores the handle that `make` gives in `*place`, or NULL if it fails.
pub unsafe fn create<T>(place: *mut *mut T, make: impl FnOnce() -> Outcome<T>) -> Status {
    guard(|| {
        let place = given("the handle's address", ptr::NonNull::new(place))?;
        place.write(ptr::null_mut());
        place.write(Box::into_raw(Box::new(make()?)));
        Ok(())
    })
}

/// The arrays of one call. No output may overlap another array, so inputs are taken first.
#[derive(Default)]
pub struct Arrays {
    taken: [Range<usize>; 5],
    count: usize,
}

impl Arrays {
    pub unsafe fn input<'a, T>(
        &mut self,
        name: &str,
        data: *const T,
        len: usize,
    ) -> Outcome<&'a [T]> {
        self.take(name, data, len)?;
        Ok(if len == 0 { &[] } else { slice::from_raw_parts(data, len) })
    }

    pub unsafe fn output<'a, T>(
        &mut self,
        name: &str,
        data: *mut T,
        len: usize,
    ) -> Outcome<&'a mut [T]> {
        let new = self.take(name, data, len)?;
        let overlaps = |old: &Range<usize>| old.start.max(new.start) < old.end.min(new.end);
        if self.taken[..self.count - 1].iter().any(overlaps) {
            return Err(fault(name, "overlaps another array; give it memory of its own"));
        }
        Ok(if len == 0 { &mut [] } else { slice::from_raw_parts_mut(data, len) })
    }

    /// Notes an array's addresses. An empty one may be NULL, as an empty `std::vector` is.
    fn take<T>(&mut self, name: &str, data: *const T, len: usize) -> Outcome<Range<usize>> {
        given(name, (len == 0 || !data.is_null()).then_some(()))?;
        if !data.is_aligned() {
            return Err(fault(name, "is misaligned; pass an array of its type"));
        }
        let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
        let end = bytes.and_then(|bytes| data.addr().checked_add(bytes)).ok_or_else(|| {
            let message =
                format_args!("no memory holds {len} elements; check the length of `{name}`");
            Failure::new(Status::POLAR_ERROR_LENGTH, message)
        })?;
        self.taken[self.count] = data.addr()..end;
        self.count += 1;
        Ok(data.addr()..end)
    }
}

/// C's bytes as verdicts. They are cleared, since only 0 and 1 may be seen as `bool`.
pub fn cleared(bytes: &mut [u8]) -> &mut [bool] {
    bytes.fill(0);
    // SAFETY: `bool` has the layout of a byte, and 0 is `false`.
    unsafe { slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), bytes.len()) }
}

/// The one input and the one output that most calls have.
pub unsafe fn input_and_output<'a, I, O>(
    (input_name, input, input_len): (&str, *const I, usize),
    (output_name, output, output_len): (&str, *mut O, usize),
) -> Outcome<(&'a [I], &'a mut [O])> {
    let mut arrays = Arrays::default();
    Ok((
        arrays.input(input_name, input, input_len)?,
        arrays.output(output_name, output, output_len)?,
    ))
}
