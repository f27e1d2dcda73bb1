//! The fit of a frame.

use crate::{
    pointer::Arrays,
    status::{Status, guard},
};

unsafe fn fit_of<T: Copy + Into<f32>>(
    (llrs, llrs_len): (*const T, usize),
    (codeword, codeword_len): (*const u8, usize),
    fit: *mut f32,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let codeword = arrays.input("codeword", codeword, codeword_len)?;
        arrays.output("fit", fit, 1)?[0] = polar_runtime::fit(llrs, codeword)?;
        Ok(())
    })
}

/// Stores in `*fit` the cosine between a frame's LLRs and the signs of `codeword`, which is its
/// decoded message encoded again. It is 1 without noise, on any scale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_fit_f32(
    llrs: *const f32,
    llrs_len: usize,
    codeword: *const u8,
    codeword_len: usize,
    fit: *mut f32,
) -> Status {
    fit_of((llrs, llrs_len), (codeword, codeword_len), fit)
}

/// `polar_fit_f32` for `int8_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_fit_i8(
    llrs: *const i8,
    llrs_len: usize,
    codeword: *const u8,
    codeword_len: usize,
    fit: *mut f32,
) -> Status {
    fit_of((llrs, llrs_len), (codeword, codeword_len), fit)
}
