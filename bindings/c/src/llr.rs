//! The types of LLR.

use crate::{
    pointer::{Arrays, given, input_and_output},
    status::{Failure, Status, guard},
};
use polar_runtime::Quantizer;
use std::ffi::c_int;

/// An `llr_type`: float.
pub const POLAR_F32: c_int = 1;
/// An `llr_type`: `int8_t`, which is the fastest.
pub const POLAR_I8: c_int = 2;
/// An `llr_type`: `int16_t`, for the 5G chains only.
pub const POLAR_I16: c_int = 3;

/// For a function that takes LLRs of type `L`.
pub fn other_type<L>() -> Failure {
    Failure::argument(format!(
        "this function takes {} LLRs, but the decoder was made for another `llr_type`; \
         call the function of that type",
        std::any::type_name::<L>()
    ))
}

/// Multiplies LLRs by `scale`, and rounds them into -127 to 127. For true LLRs, 4 is a good scale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_quantize(
    scale: f32,
    llrs: *const f32,
    llrs_len: usize,
    quantized: *mut i8,
    quantized_len: usize,
) -> Status {
    guard(|| {
        let (llrs, quantized) =
            input_and_output(("llrs", llrs, llrs_len), ("quantized", quantized, quantized_len))?;
        Ok(Quantizer::new(scale)?.quantize(llrs, quantized)?)
    })
}

/// Stores in `*scale` the scale that suits LLRs like these, for `polar_quantize` or `POLAR_SCALED`.
/// Give it some thousands, on whatever scale they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_fit_scale(
    llrs: *const f32,
    llrs_len: usize,
    scale: Option<&mut f32>,
) -> Status {
    guard(|| {
        let llrs = Arrays::default().input("llrs", llrs, llrs_len)?;
        *given("scale", scale)? = Quantizer::fit(llrs).scale();
        Ok(())
    })
}
