//! The SC, list and adaptive decoders.

use crate::{
    code::CodeHandle,
    llr::{POLAR_F32, POLAR_I8, other_type},
    pointer::{Arrays, create, given, input_and_output},
    status::{Failure, Outcome, Status, guard},
};
use polar_runtime::{Code, Decode, Error, ListDecoder, Llr, RuntimeDecoder};
use std::{any::Any, ffi::c_int, slice};

/// The decoder of one code, for one type of LLR.
pub struct Decoder(Box<dyn Any>);

impl Decoder {
    fn new<L: Llr>(code: &Code, list_size: usize, adaptive: bool) -> Outcome<Self> {
        if adaptive && code.crc().is_none() {
            return Err(Failure::argument("adaptive decoding needs a CRC; give the code one"));
        }
        let decoder: Box<dyn Decode<L>> = match list_size {
            1 => Box::new(RuntimeDecoder::new(code)),
            _ => Box::new(ListDecoder::new(code, list_size)?.adaptive(adaptive)),
        };
        Ok(Self(Box::new(decoder)))
    }
}

fn typed<L: Llr>(decoder: Option<&mut Decoder>) -> Outcome<&mut Box<dyn Decode<L>>> {
    given("decoder", decoder)?.0.downcast_mut().ok_or_else(other_type)
}

type Method<L> = fn(&mut (dyn Decode<L> + 'static), &[L], &mut [u8]) -> Result<(), Error>;

unsafe fn one<L: Llr>(
    decoder: Option<&mut Decoder>,
    method: Method<L>,
    (llrs, llrs_len): (*const L, usize),
    (message, message_len): (*mut u8, usize),
) -> Status {
    guard(|| {
        let (llrs, message) =
            input_and_output(("llrs", llrs, llrs_len), ("message", message, message_len))?;
        Ok(method(typed(decoder)?.as_mut(), llrs, message)?)
    })
}

unsafe fn batch<L: Llr>(
    decoder: Option<&mut Decoder>,
    (llrs, llrs_len): (*const L, usize),
    (messages, messages_len): (*mut u8, usize),
    (passed, passed_len): (*mut u8, usize),
) -> Status {
    guard(|| {
        let (decoder, mut arrays) = (typed(decoder)?, Arrays::default());
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let messages = arrays.output("messages", messages, messages_len)?;
        let passed = arrays.output("passed", passed, passed_len)?;
        let frames = llrs.len() / decoder.n();
        // This also reports a wrong length of the other two, before `passed` is touched.
        if passed.is_empty()
            || (llrs.len(), messages.len()) != (frames * decoder.n(), frames * decoder.k())
        {
            return Ok(decoder.decode_batch(llrs, messages)?);
        }
        if passed.len() != frames {
            let message = format_args!(
                "`passed_len` is {passed_len}; pass {frames}, one for each frame, or 0"
            );
            return Err(Failure::new(Status::POLAR_ERROR_LENGTH, message));
        }
        // Only 0 and 1 may be seen as `bool`.
        passed.fill(0);
        let passed = slice::from_raw_parts_mut(passed.as_mut_ptr().cast(), frames);
        Ok(decoder.decode_batch_checked(llrs, messages, passed)?)
    })
}

unsafe fn coset<L: Llr>(
    decoder: Option<&mut Decoder>,
    (llrs, llrs_len): (*const L, usize),
    (syndrome, syndrome_len): (*const u8, usize),
    (codeword, codeword_len): (*mut u8, usize),
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let syndrome = arrays.input("syndrome", syndrome, syndrome_len)?;
        let codeword = arrays.output("codeword", codeword, codeword_len)?;
        Ok(typed(decoder)?.decode_coset(llrs, syndrome, codeword)?)
    })
}

/// Makes a decoder for the code as it is now, and allocates its memory.
///
/// `llr_type` is `POLAR_F32` or `POLAR_I8`. `list_size` is 1 for SC, or 2, 4, ... 256. An `adaptive`
/// decoder tries SC first, and longer lists only while the CRC fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decoder_new(
    code: Option<&CodeHandle>,
    llr_type: c_int,
    list_size: usize,
    adaptive: bool,
    decoder: *mut *mut Decoder,
) -> Status {
    create(decoder, || {
        let CodeHandle(code) = given("code", code)?;
        match llr_type {
            POLAR_F32 => Decoder::new::<f32>(code, list_size, adaptive),
            POLAR_I8 => Decoder::new::<i8>(code, list_size, adaptive),
            _ => Err(Failure::argument("`llr_type` is not allowed; use POLAR_F32 or POLAR_I8")),
        }
    })
}

/// Decodes one frame. If its CRC fails, this gives `POLAR_ERROR_CRC` and the best guess.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    one(decoder, Decode::decode, (llrs, llrs_len), (message, message_len))
}

/// `polar_decode_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    one(decoder, Decode::decode, (llrs, llrs_len), (message, message_len))
}

/// Like `polar_decode_f32`, to eight bits a byte, the first in the top bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_packed_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    one(decoder, Decode::decode_packed, (llrs, llrs_len), (message, message_len))
}

/// `polar_decode_packed_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_packed_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    one(decoder, Decode::decode_packed, (llrs, llrs_len), (message, message_len))
}

/// Decodes any number of frames, back to back, which is faster for short codes.
///
/// `passed` gets 1 for each frame that passes its CRC, or has none, and else 0; a failure is then no
/// error. With NULL and 0 in its place, any failure gives `POLAR_ERROR_CRC` after all are decoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_batch_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    messages: *mut u8,
    messages_len: usize,
    passed: *mut u8,
    passed_len: usize,
) -> Status {
    batch(decoder, (llrs, llrs_len), (messages, messages_len), (passed, passed_len))
}

/// `polar_decode_batch_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_batch_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    messages: *mut u8,
    messages_len: usize,
    passed: *mut u8,
    passed_len: usize,
) -> Status {
    batch(decoder, (llrs, llrs_len), (messages, messages_len), (passed, passed_len))
}

/// Finds the frame of bits that has this syndrome, from the LLRs of a noisy copy of it.
/// A decoder's first such call allocates room for N more LLRs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_coset_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    syndrome: *const u8,
    syndrome_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    coset(decoder, (llrs, llrs_len), (syndrome, syndrome_len), (codeword, codeword_len))
}

/// `polar_decode_coset_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_coset_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    syndrome: *const u8,
    syndrome_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    coset(decoder, (llrs, llrs_len), (syndrome, syndrome_len), (codeword, codeword_len))
}

/// Frees a decoder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_decoder_free(decoder: Option<Box<Decoder>>) {
    drop(decoder);
}
