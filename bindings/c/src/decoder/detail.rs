//! What a decoder knows beyond its best guess: the whole list, or soft output.

use super::{Decoder, typed};
use crate::{
    pointer::{Arrays, given},
    status::{Status, guard},
};
use polar_runtime::Llr;

/// The longest list, and one more place so that a greater length stays a wrong one.
const VERDICTS: usize = 257;

unsafe fn list<L: Llr>(
    decoder: Option<&mut Decoder>,
    (llrs, llrs_len): (*const L, usize),
    (messages, messages_len): (*mut u8, usize),
    (metrics, passed, list_size): (*mut f32, *mut u8, usize),
    paths: Option<&mut usize>,
) -> Status {
    guard(|| {
        let (decoder, paths, mut arrays) =
            (typed(decoder)?, given("paths", paths)?, Arrays::default());
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let messages = arrays.output("messages", messages, messages_len)?;
        let metrics = arrays.output("metrics", metrics, list_size)?;
        let passed = arrays.output("passed", passed, list_size)?;
        // The caller's bytes may not be seen as `bool`, and must stay as they are after an error.
        let verdicts = &mut [false; VERDICTS][..list_size.min(VERDICTS)];
        *paths = decoder.decode_list(llrs, messages, metrics, verdicts)?;
        passed.iter_mut().zip(verdicts).for_each(|(byte, &mut verdict)| *byte = verdict.into());
        Ok(())
    })
}

/// Decodes a frame with the full list, and writes all of it, best first: `list_size` messages back to
/// back, their metrics, and 1 for each that passes the CRC. `*paths` gets the number of them that
/// are filled. A metric is the sum of the magnitudes of the LLRs that the path contradicts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_list_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    messages: *mut u8,
    messages_len: usize,
    metrics: *mut f32,
    passed: *mut u8,
    list_size: usize,
    paths: Option<&mut usize>,
) -> Status {
    list(decoder, (llrs, llrs_len), (messages, messages_len), (metrics, passed, list_size), paths)
}

/// `polar_decode_list_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_list_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    messages: *mut u8,
    messages_len: usize,
    metrics: *mut f32,
    passed: *mut u8,
    list_size: usize,
    paths: Option<&mut usize>,
) -> Status {
    list(decoder, (llrs, llrs_len), (messages, messages_len), (metrics, passed, list_size), paths)
}

/// Decodes a frame by SCAN into LLRs: in `extrinsic` what the code and the rest of the frame say of
/// each bit sent, and in `message_llrs` one for each bit of the message. Both are also written if the
/// signs of the second fail the CRC, which gives `POLAR_ERROR_CRC`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_soft_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    extrinsic: *mut f32,
    extrinsic_len: usize,
    message_llrs: *mut f32,
    message_llrs_len: usize,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let extrinsic = arrays.output("extrinsic", extrinsic, extrinsic_len)?;
        let message_llrs = arrays.output("message_llrs", message_llrs, message_llrs_len)?;
        Ok(typed(decoder)?.decode_soft(llrs, extrinsic, message_llrs)?)
    })
}
