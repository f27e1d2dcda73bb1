//! Making a decoder.

mod bits;
mod detail;

use crate::{
    code::CodeHandle,
    llr::{POLAR_F32, POLAR_I8, other_type},
    pointer::{create, given, text},
    status::{Failure, Outcome, Status},
};
use polar_runtime::{Algorithm, AnyDecoder, DecoderSettings, Llr, Precision, Quantizer};
use std::{
    any::Any,
    ffi::{c_char, c_int},
};

/// A `precision`: decode in the type of the LLRs.
pub const POLAR_AS_GIVEN: c_int = 0;
/// A `precision`: decode round(`scale` * LLR) in 8 bits. For true LLRs, 4 is a good scale.
pub const POLAR_SCALED: c_int = 1;
/// A `precision`: decode in 8 bits, at a scale that is fitted to the frames so far.
pub const POLAR_FITTED: c_int = 2;

/// The decoder of one code, for one type of LLR.
pub struct Decoder(Box<dyn Any>);

impl Decoder {
    fn new(code: Option<&CodeHandle>, llr_type: c_int, settings: DecoderSettings) -> Outcome<Self> {
        let CodeHandle(code) = given("code", code)?;
        match llr_type {
            POLAR_F32 => Ok(Self(Box::new(settings.build::<f32>(code)?))),
            POLAR_I8 => Ok(Self(Box::new(settings.build::<i8>(code)?))),
            _ => Err(Failure::argument("`llr_type` is not allowed; use POLAR_F32 or POLAR_I8")),
        }
    }
}

fn typed<L: Llr>(decoder: Option<&mut Decoder>) -> Outcome<&mut Box<dyn AnyDecoder<L>>> {
    given("decoder", decoder)?.0.downcast_mut().ok_or_else(other_type::<L>)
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
        let algorithm = Algorithm::from_options(Some(list_size), adaptive, None)?;
        Decoder::new(code, llr_type, DecoderSettings::new(algorithm))
    })
}

/// `polar_decoder_new` with every setting.
///
/// `algorithm` is "sc", or as "list 8", "adaptive 32" or "scan 2", with its iterations. `precision`
/// is `POLAR_AS_GIVEN`, `POLAR_SCALED` or `POLAR_FITTED`, and only the second uses `scale`. `backend`
/// is NULL for the widest, or "portable", "sse2", "sse4.1", "avx2", "avx512" or "neon".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_decoder_build(
    code: Option<&CodeHandle>,
    llr_type: c_int,
    algorithm: *const c_char,
    precision: c_int,
    scale: f32,
    backend: *const c_char,
    decoder: *mut *mut Decoder,
) -> Status {
    create(decoder, || {
        let algorithm = given("algorithm", text("algorithm", algorithm)?)?.parse()?;
        let precision = match precision {
            POLAR_AS_GIVEN => Precision::AsGiven,
            POLAR_SCALED => Precision::Scaled(Quantizer::new(scale)?),
            POLAR_FITTED => Precision::Fitted,
            _ => Err(Failure::argument(
                "`precision` is not allowed; use POLAR_AS_GIVEN, POLAR_SCALED or POLAR_FITTED",
            ))?,
        };
        let backend = text("backend", backend)?.map(str::parse).transpose()?;
        let settings = DecoderSettings::new(algorithm).precision(precision).backend(backend);
        Decoder::new(code, llr_type, settings)
    })
}

/// Frees a decoder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_decoder_free(decoder: Option<Box<Decoder>>) {
    drop(decoder);
}
