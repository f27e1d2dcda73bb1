//! Decoding to messages and codewords.

use super::{Decoder, typed};
use crate::{
    pointer::{Arrays, cleared, input_and_output},
    status::{Failure, Status, guard},
};
use polar_runtime::{AnyDecoder, Decode, Error, Llr};

type Method<L> = fn(&mut (dyn AnyDecoder<L> + 'static), &[L], &mut [u8]) -> Result<(), Error>;
type CosetMethod<L> =
    fn(&mut (dyn AnyDecoder<L> + 'static), &[L], &[u8], &mut [u8]) -> Result<(), Error>;

unsafe fn one<L: Llr>(
    decoder: Option<&mut Decoder>,
    method: Method<L>,
    (llrs, llrs_len): (*const L, usize),
    output: (&str, *mut u8, usize),
) -> Status {
    guard(|| {
        let (llrs, output) = input_and_output(("llrs", llrs, llrs_len), output)?;
        Ok(method(typed(decoder)?.as_mut(), llrs, output)?)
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
        let frames = llrs.len() / decoder.length();
        // This also reports a wrong length of the other two, before `passed` is touched.
        if passed.is_empty()
            || (llrs.len(), messages.len())
                != (frames * decoder.length(), frames * decoder.message_len())
        {
            return Ok(decoder.decode_batch(llrs, messages)?);
        }
        if passed.len() != frames {
            let message = format_args!(
                "`passed_len` is {passed_len}; pass {frames}, one for each frame, or 0"
            );
            return Err(Failure::new(Status::POLAR_ERROR_LENGTH, message));
        }
        Ok(decoder.decode_batch_checked(llrs, messages, cleared(passed))?)
    })
}

unsafe fn coset<L: Llr>(
    decoder: Option<&mut Decoder>,
    method: CosetMethod<L>,
    (llrs, llrs_len): (*const L, usize),
    (syndrome, syndrome_len): (*const u8, usize),
    (name, output, output_len): (&str, *mut u8, usize),
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let syndrome = arrays.input("syndrome", syndrome, syndrome_len)?;
        let output = arrays.output(name, output, output_len)?;
        Ok(method(typed(decoder)?.as_mut(), llrs, syndrome, output)?)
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
    one(decoder, Decode::decode, (llrs, llrs_len), ("message", message, message_len))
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
    one(decoder, Decode::decode, (llrs, llrs_len), ("message", message, message_len))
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
    one(decoder, Decode::decode_packed, (llrs, llrs_len), ("message", message, message_len))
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
    one(decoder, Decode::decode_packed, (llrs, llrs_len), ("message", message, message_len))
}

/// Like `polar_decode_f32`, to the bits of the codeword as they were sent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_codeword_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    one(decoder, Decode::decode_codeword, (llrs, llrs_len), ("codeword", codeword, codeword_len))
}

/// `polar_decode_codeword_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_codeword_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    one(decoder, Decode::decode_codeword, (llrs, llrs_len), ("codeword", codeword, codeword_len))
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
    coset(
        decoder,
        Decode::decode_coset,
        (llrs, llrs_len),
        (syndrome, syndrome_len),
        ("codeword", codeword, codeword_len),
    )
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
    coset(
        decoder,
        Decode::decode_coset,
        (llrs, llrs_len),
        (syndrome, syndrome_len),
        ("codeword", codeword, codeword_len),
    )
}

/// Like `polar_decode_coset_f32`, to the message that `polar_encode_coset` was given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_coset_message_f32(
    decoder: Option<&mut Decoder>,
    llrs: *const f32,
    llrs_len: usize,
    syndrome: *const u8,
    syndrome_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    coset(
        decoder,
        Decode::decode_coset_message,
        (llrs, llrs_len),
        (syndrome, syndrome_len),
        ("message", message, message_len),
    )
}

/// `polar_decode_coset_message_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decode_coset_message_i8(
    decoder: Option<&mut Decoder>,
    llrs: *const i8,
    llrs_len: usize,
    syndrome: *const u8,
    syndrome_len: usize,
    message: *mut u8,
    message_len: usize,
) -> Status {
    coset(
        decoder,
        Decode::decode_coset_message,
        (llrs, llrs_len),
        (syndrome, syndrome_len),
        ("message", message, message_len),
    )
}
