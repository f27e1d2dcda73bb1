//! The decoder of every chain.

use super::chain::NrChain;
use crate::{
    llr::{POLAR_F32, POLAR_I8, POLAR_I16, other_type},
    pointer::{Arrays, create, given, input_and_output},
    status::{Failure, Outcome, Status, guard},
};
use polar_nr::{Decoder, SoftBit};
use std::{any::Any, ffi::c_int};

/// The length that makes NULL the set of all RNTIs. A length of 0 is the empty set.
pub const POLAR_ALL_RNTIS: usize = 65536;

/// A list decoder for every chain, for one type of LLR.
pub struct NrDecoder(Box<dyn Any>);

impl NrDecoder {
    fn new<S: SoftBit>(list_size: usize, adaptive: bool) -> Outcome<Self> {
        Ok(Self(Box::new(Decoder::<S>::new(list_size)?.adaptive(adaptive))))
    }
}

fn typed<S: SoftBit>(decoder: Option<&mut NrDecoder>) -> Outcome<&mut Decoder<S>> {
    given("decoder", decoder)?.0.downcast_mut().ok_or_else(other_type)
}

unsafe fn decode<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    (payload, payload_len): (*mut u8, usize),
) -> Status {
    guard(|| {
        let (llrs, payload) =
            input_and_output(("llrs", llrs, llrs_len), ("payload", payload, payload_len))?;
        Ok(typed(decoder)?.decode(&given("chain", chain)?.0, llrs, payload)?)
    })
}

unsafe fn search<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    (rntis, rntis_len): (*const u16, usize),
    (payload, payload_len): (*mut u8, usize),
    rnti: *mut u16,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let is_any = rntis.is_null() && rntis_len == POLAR_ALL_RNTIS;
        let rntis = arrays.input("rntis", rntis, if is_any { 0 } else { rntis_len })?;
        let payload = arrays.output("payload", payload, payload_len)?;
        let rnti = arrays.output("rnti", rnti, 1)?;
        let is_wanted = |rnti| is_any || rntis.contains(&rnti);
        let found = typed(decoder)?.search(&given("chain", chain)?.0, llrs, payload, is_wanted)?;
        let none =
            || Failure::new(Status::POLAR_ERROR_CRC, "the block passes for none of the RNTIs");
        rnti[0] = found.ok_or_else(none)?;
        Ok(())
    })
}

/// Makes a decoder, and allocates all that it will need.
///
/// `llr_type` is `POLAR_F32`, `POLAR_I8` or `POLAR_I16`. The usual `list_size` is 8. An `adaptive`
/// decoder tries the list only where SC fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decoder_new(
    llr_type: c_int,
    list_size: usize,
    adaptive: bool,
    decoder: *mut *mut NrDecoder,
) -> Status {
    create(decoder, || match llr_type {
        POLAR_F32 => NrDecoder::new::<f32>(list_size, adaptive),
        POLAR_I8 => NrDecoder::new::<i8>(list_size, adaptive),
        POLAR_I16 => NrDecoder::new::<i16>(list_size, adaptive),
        _ => Err(Failure::argument("`llr_type` is unknown; use POLAR_F32, POLAR_I8 or POLAR_I16")),
    })
}

/// Decodes E LLRs into A bits. If the block fails, this gives `POLAR_ERROR_CRC` and the best guess.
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

/// Frees a decoder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_decoder_free(decoder: Option<Box<NrDecoder>>) {
    drop(decoder);
}
