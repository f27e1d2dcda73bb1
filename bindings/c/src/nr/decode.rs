//! Decoding with a chain.

use super::{
    chain::NrChain,
    decoder::{NrDecoder, rnti_set, typed},
};
use crate::{
    pointer::{Arrays, given, input_and_output},
    status::{Failure, Status, guard},
};
use polar_nr::SoftBit;

unsafe fn decode<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    (payload, payload_len): (*mut u8, usize),
) -> Status {
    guard(|| {
        let (llrs, payload) =
            input_and_output(("llrs", llrs, llrs_len), ("payload", payload, payload_len))?;
        Ok(typed(decoder)?.decoder.decode(&given("chain", chain)?.0, llrs, payload)?)
    })
}

unsafe fn search<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    rntis: (*const u16, usize),
    (payload, payload_len): (*mut u8, usize),
    rnti: *mut u16,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let is_wanted = rnti_set(&mut arrays, rntis)?;
        let payload = arrays.output("payload", payload, payload_len)?;
        let rnti = arrays.output("rnti", rnti, 1)?;
        let found =
            typed(decoder)?.decoder.search(&given("chain", chain)?.0, llrs, payload, is_wanted)?;
        let none =
            || Failure::new(Status::POLAR_ERROR_CRC, "the block passes for none of the RNTIs");
        rnti[0] = found.ok_or_else(none)?;
        Ok(())
    })
}

/// Decodes E LLRs into A bits. If the block fails, this gives `POLAR_ERROR_CRC` and the best guess.
/// QPSK symbols are LLRs as they stand: pass the real and imaginary parts in turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_f32(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const f32,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
) -> Status {
    decode(decoder, chain, (llrs, llrs_len), (payload, payload_len))
}

/// `polar_nr_decode_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_i8(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i8,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
) -> Status {
    decode(decoder, chain, (llrs, llrs_len), (payload, payload_len))
}

/// `polar_nr_decode_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_i16(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i16,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
) -> Status {
    decode(decoder, chain, (llrs, llrs_len), (payload, payload_len))
}

/// Decodes DCI for any of `rntis` in one pass, and stores the one found in `*rnti`; or gives
/// `POLAR_ERROR_CRC`. NULL and `POLAR_ALL_RNTIS` accept any RNTI, for which a list of 8 passes noise
/// 3% of the time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_search_f32(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const f32,
    llrs_len: usize,
    rntis: *const u16,
    rntis_len: usize,
    payload: *mut u8,
    payload_len: usize,
    rnti: *mut u16,
) -> Status {
    search(decoder, chain, (llrs, llrs_len), (rntis, rntis_len), (payload, payload_len), rnti)
}

/// `polar_nr_search_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_search_i8(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i8,
    llrs_len: usize,
    rntis: *const u16,
    rntis_len: usize,
    payload: *mut u8,
    payload_len: usize,
    rnti: *mut u16,
) -> Status {
    search(decoder, chain, (llrs, llrs_len), (rntis, rntis_len), (payload, payload_len), rnti)
}

/// `polar_nr_search_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_search_i16(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i16,
    llrs_len: usize,
    rntis: *const u16,
    rntis_len: usize,
    payload: *mut u8,
    payload_len: usize,
    rnti: *mut u16,
) -> Status {
    search(decoder, chain, (llrs, llrs_len), (rntis, rntis_len), (payload, payload_len), rnti)
}
