//! The handle that decodes every chain.

use crate::{
    llr::{POLAR_F32, POLAR_I8, POLAR_I16, other_type},
    pointer::{Arrays, create, given},
    status::{Failure, Outcome, Status},
};
use polar_nr::{ChainCache, Decoder, Grant, SoftBit};
use std::{any::Any, ffi::c_int};

/// The length that makes NULL the set of all RNTIs. A length of 0 is the empty set.
pub const POLAR_ALL_RNTIS: usize = 65536;

/// A flag: try the list only where SC fails.
pub const POLAR_NR_ADAPTIVE: u32 = 1;
/// A flag: DCI passes only for its likeliest RNTI.
pub const POLAR_NR_STRICT: u32 = 2;
/// A flag: a positive LLR means bit 1.
pub const POLAR_NR_NEGATE: u32 = 4;

/// A control resource set has at most 135 CCEs, and a few grants may be found more than once.
const GRANTS: usize = 256;

/// A list decoder for every chain, for one type of LLR.
pub struct NrDecoder(Box<dyn Any>);

/// What a handle for LLRs of type `S` holds.
pub struct Receiver<S: SoftBit> {
    pub decoder: Decoder<S>,
    pub chains: ChainCache,
    pub grants: Vec<Grant>,
}

impl NrDecoder {
    fn new<S: SoftBit>(list_size: usize, flags: u32) -> Outcome<Self> {
        let decoder = Decoder::<S>::new(list_size)?
            .adaptive(flags & POLAR_NR_ADAPTIVE != 0)
            .strict(flags & POLAR_NR_STRICT != 0)
            .negate(flags & POLAR_NR_NEGATE != 0);
        let (chains, grants) = (ChainCache::new(), Vec::with_capacity(GRANTS));
        Ok(Self(Box::new(Receiver { decoder, chains, grants })))
    }
}

pub fn typed<S: SoftBit>(decoder: Option<&mut NrDecoder>) -> Outcome<&mut Receiver<S>> {
    given("decoder", decoder)?.0.downcast_mut().ok_or_else(other_type::<S>)
}

/// Whether an RNTI is in the caller's set.
pub unsafe fn rnti_set<'a>(
    arrays: &mut Arrays,
    (rntis, len): (*const u16, usize),
) -> Outcome<impl Fn(u16) -> bool + use<'a>> {
    let is_any = rntis.is_null() && len == POLAR_ALL_RNTIS;
    let rntis: &'a [u16] = arrays.input("rntis", rntis, if is_any { 0 } else { len })?;
    Ok(move |rnti| is_any || rntis.contains(&rnti))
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
    polar_nr_decoder_with_flags(
        llr_type,
        list_size,
        if adaptive { POLAR_NR_ADAPTIVE } else { 0 },
        decoder,
    )
}

/// `polar_nr_decoder_new` with any of `POLAR_NR_ADAPTIVE`, `POLAR_NR_STRICT` and `POLAR_NR_NEGATE`,
/// joined by `|`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decoder_with_flags(
    llr_type: c_int,
    list_size: usize,
    flags: u32,
    decoder: *mut *mut NrDecoder,
) -> Status {
    create(decoder, || match llr_type {
        _ if flags & !(POLAR_NR_ADAPTIVE | POLAR_NR_STRICT | POLAR_NR_NEGATE) != 0 => {
            Err(Failure::argument(
                "`flags` has an unknown bit; use POLAR_NR_ADAPTIVE, POLAR_NR_STRICT and POLAR_NR_NEGATE",
            ))
        }
        POLAR_F32 => NrDecoder::new::<f32>(list_size, flags),
        POLAR_I8 => NrDecoder::new::<i8>(list_size, flags),
        POLAR_I16 => NrDecoder::new::<i16>(list_size, flags),
        _ => Err(Failure::argument("`llr_type` is unknown; use POLAR_F32, POLAR_I8 or POLAR_I16")),
    })
}

/// Frees a decoder. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_decoder_free(decoder: Option<Box<NrDecoder>>) {
    drop(decoder);
}
