//! Encoders.

use crate::{
    code::CodeHandle,
    pointer::{Arrays, create, given, input_and_output},
    status::{Status, guard},
};
use polar_runtime::{Error, RuntimeEncoder};

/// The encoder of one code.
pub struct Encoder(RuntimeEncoder);

type Method = fn(&mut RuntimeEncoder, &[u8], &mut [u8]) -> Result<(), Error>;

unsafe fn run(
    encoder: Option<&mut Encoder>,
    method: Method,
    input: (&str, *const u8, usize),
    output: (&str, *mut u8, usize),
) -> Status {
    guard(|| {
        let (input, output) = input_and_output(input, output)?;
        Ok(method(&mut given("encoder", encoder)?.0, input, output)?)
    })
}

/// Makes an encoder for the code as it is now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_encoder_new(
    code: Option<&CodeHandle>,
    encoder: *mut *mut Encoder,
) -> Status {
    create(encoder, || Ok(Encoder(RuntimeEncoder::new(&given("code", code)?.0))))
}

/// Encodes one message, and appends its CRC if the code has one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_encode(
    encoder: Option<&mut Encoder>,
    message: *const u8,
    message_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    run(
        encoder,
        RuntimeEncoder::encode,
        ("message", message, message_len),
        ("codeword", codeword, codeword_len),
    )
}

/// Like `polar_encode`, for a message of eight bits a byte, the first in the top bit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_encode_packed(
    encoder: Option<&mut Encoder>,
    message: *const u8,
    message_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    run(
        encoder,
        RuntimeEncoder::encode_packed,
        ("message", message, message_len),
        ("codeword", codeword, codeword_len),
    )
}

/// Like `polar_encode`, to the word that has this syndrome: for a code without a CRC, with these
/// values in place of the frozen zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_encode_coset(
    encoder: Option<&mut Encoder>,
    message: *const u8,
    message_len: usize,
    syndrome: *const u8,
    syndrome_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let message = arrays.input("message", message, message_len)?;
        let syndrome = arrays.input("syndrome", syndrome, syndrome_len)?;
        let codeword = arrays.output("codeword", codeword, codeword_len)?;
        Ok(given("encoder", encoder)?.0.encode_coset(message, syndrome, codeword)?)
    })
}

/// Gives the syndrome of any frame of bits, for `polar_decode_coset_f32`. It has as many bits as the
/// frame, less those of a message.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_syndrome(
    encoder: Option<&mut Encoder>,
    bits: *const u8,
    bits_len: usize,
    syndrome: *mut u8,
    syndrome_len: usize,
) -> Status {
    run(
        encoder,
        RuntimeEncoder::syndrome,
        ("bits", bits, bits_len),
        ("syndrome", syndrome, syndrome_len),
    )
}

/// Frees an encoder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_encoder_free(encoder: Option<Box<Encoder>>) {
    drop(encoder);
}
