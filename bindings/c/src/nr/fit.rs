//! The fit of a block, and its threshold.

use super::{
    chain::NrChain,
    decoder::{NrDecoder, typed},
};
use crate::{
    pointer::{Arrays, given},
    status::{Status, guard},
};
use polar_nr::SoftBit;

unsafe fn fit_of<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    (payload, payload_len): (*const u8, usize),
    fit: *mut f32,
) -> Status {
    guard(|| {
        let (decoder, mut arrays) = (&mut typed(decoder)?.decoder, Arrays::default());
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let payload = arrays.input("payload", payload, payload_len)?;
        let fit = arrays.output("fit", fit, 1)?;
        fit[0] = decoder.fit(&given("chain", chain)?.0, llrs, payload, None)?;
        Ok(())
    })
}

/// Stores in `*fit` how well a decoded payload, encoded again, agrees with its LLRs: 1 without
/// noise. After a search, first give the chain the RNTI that was found.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_fit_f32(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const f32,
    llrs_len: usize,
    payload: *const u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    fit_of(decoder, chain, (llrs, llrs_len), (payload, payload_len), fit)
}

/// `polar_nr_fit_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_fit_i8(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i8,
    llrs_len: usize,
    payload: *const u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    fit_of(decoder, chain, (llrs, llrs_len), (payload, payload_len), fit)
}

/// `polar_nr_fit_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_fit_i16(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i16,
    llrs_len: usize,
    payload: *const u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    fit_of(decoder, chain, (llrs, llrs_len), (payload, payload_len), fit)
}

/// Stores in `*threshold` the fit that Gaussian noise exceeds with a probability of at most
/// `false_alarm_rate`, in a block of these sizes, for any of `rntis` RNTIs (1 if it is no DCI).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_fit_threshold(
    payload_len: usize,
    length: usize,
    rntis: usize,
    false_alarm_rate: f64,
    threshold: *mut f32,
) -> Status {
    guard(|| {
        let threshold = Arrays::default().output("threshold", threshold, 1)?;
        threshold[0] = polar_nr::fit_threshold(payload_len, length, rntis, false_alarm_rate)?;
        Ok(())
    })
}
