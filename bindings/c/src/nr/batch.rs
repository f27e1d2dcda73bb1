//! Decoding many blocks of one chain.

use super::{
    chain::NrChain,
    decoder::{NrDecoder, typed},
};
use crate::{
    pointer::{Arrays, given},
    status::{Failure, Status, guard},
};
use polar_nr::SoftBit;
use std::slice;

unsafe fn batch<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    (llrs, llrs_len): (*const S, usize),
    (payloads, payloads_len): (*mut u8, usize),
    (passed, blocks): (*mut u8, usize),
) -> Status {
    guard(|| {
        let (decoder, chain) = (&mut typed(decoder)?.decoder, &given("chain", chain)?.0);
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let payloads = arrays.output("payloads", payloads, payloads_len)?;
        let passed = arrays.output("passed", passed, blocks)?;
        let needed = [chain.length(), chain.payload_len()].map(|len| len.saturating_mul(blocks));
        if [llrs_len, payloads_len] != needed {
            let message = format_args!(
                "got {llrs_len} LLRs and {payloads_len} payload bytes for {blocks} verdicts; pass {} and {}",
                needed[0], needed[1]
            );
            return Err(Failure::new(Status::POLAR_ERROR_LENGTH, message));
        }
        // Only 0 and 1 may be seen as `bool`.
        passed.fill(0);
        let passed = slice::from_raw_parts_mut(passed.as_mut_ptr().cast(), blocks);
        decoder.decode_batch_checked(chain, llrs, payloads, passed)?;
        match passed.iter().filter(|&&passed| !passed).count() {
            0 => Ok(()),
            failures => {
                let message = format_args!("{failures} of {blocks} blocks failed their check");
                Err(Failure::new(Status::POLAR_ERROR_CRC, message))
            }
        }
    })
}

/// Decodes `passed_len` blocks that lie back to back, faster than one by one, and sets each of
/// `passed` to 1 or 0. If any block fails, this gives `POLAR_ERROR_CRC`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_batch_f32(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const f32,
    llrs_len: usize,
    payloads: *mut u8,
    payloads_len: usize,
    passed: *mut u8,
    passed_len: usize,
) -> Status {
    batch(decoder, chain, (llrs, llrs_len), (payloads, payloads_len), (passed, passed_len))
}

/// `polar_nr_decode_batch_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_batch_i8(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i8,
    llrs_len: usize,
    payloads: *mut u8,
    payloads_len: usize,
    passed: *mut u8,
    passed_len: usize,
) -> Status {
    batch(decoder, chain, (llrs, llrs_len), (payloads, payloads_len), (passed, passed_len))
}

/// `polar_nr_decode_batch_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_batch_i16(
    decoder: Option<&mut NrDecoder>,
    chain: Option<&NrChain>,
    llrs: *const i16,
    llrs_len: usize,
    payloads: *mut u8,
    payloads_len: usize,
    passed: *mut u8,
    passed_len: usize,
) -> Status {
    batch(decoder, chain, (llrs, llrs_len), (payloads, payloads_len), (passed, passed_len))
}
