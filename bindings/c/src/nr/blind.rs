//! The blind search of the PDCCH.

use super::{
    chain::NrScrambling,
    decoder::{NrDecoder, Receiver, rnti_set, typed},
};
use crate::{
    pointer::Arrays,
    status::{Failure, Status, guard},
};
use polar_nr::{Candidate, Grant, SoftBit};

/// The LLRs in one control-channel element (CCE), which has 54 QPSK symbols.
pub const POLAR_NR_CCE_LENGTH: usize = 108;
const _: () = assert!(POLAR_NR_CCE_LENGTH == polar_nr::CCE_LENGTH, "cbindgen needs the number");

/// A place where DCI may have been sent, and its size.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct NrCandidate {
    /// The index of its first CCE.
    pub first_cce: usize,
    /// The aggregation level, which is its number of CCEs: 1, 2, 4, 8 or 16.
    pub level: usize,
    /// A, the number of bits in its payload.
    pub payload_len: usize,
}

impl From<NrCandidate> for Candidate {
    fn from(NrCandidate { first_cce, level, payload_len }: NrCandidate) -> Self {
        Self { first_cce, level, payload_len }
    }
}

/// DCI that a blind search found.
#[repr(C)]
pub struct NrGrant {
    /// Where it was found.
    pub candidate: NrCandidate,
    /// Its fit, to compare with `polar_nr_fit_threshold`.
    pub fit: f32,
    /// The RNTI with which it passed its CRC.
    pub rnti: u16,
    /// Its `candidate.payload_len` bits, and then zeros.
    pub payload: [u8; 140],
}

impl From<&Grant> for NrGrant {
    fn from(grant: &Grant) -> Self {
        let (Candidate { first_cce, level, payload_len }, mut payload) = (grant.candidate, [0; _]);
        payload[..payload_len].copy_from_slice(grant.payload());
        let candidate = NrCandidate { first_cce, level, payload_len };
        Self { candidate, fit: grant.fit, rnti: grant.rnti, payload }
    }
}

unsafe fn search<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    (llrs, llrs_len): (*const S, usize),
    (candidates, candidates_len): (*const NrCandidate, usize),
    scrambling: Option<&NrScrambling>,
    rntis: (*const u16, usize),
    (output, room): (*mut NrGrant, usize),
    found: *mut usize,
) -> Status {
    guard(|| {
        let (Receiver { decoder, chains, grants }, mut arrays) =
            (typed(decoder)?, Arrays::default());
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let candidates = arrays.input("candidates", candidates, candidates_len)?;
        let is_wanted = rnti_set(&mut arrays, rntis)?;
        let output = arrays.output("grants", output, room)?;
        let found = arrays.output("found", found, 1)?;
        decoder.blind_search(
            chains,
            llrs,
            candidates,
            scrambling.map(Into::into),
            is_wanted,
            grants,
        )?;
        if grants.len() > room {
            let message = format_args!(
                "found {} grants, and `grants` holds {room}; give it one for each CCE",
                grants.len()
            );
            return Err(Failure::new(Status::POLAR_ERROR_LENGTH, message));
        }
        output.iter_mut().zip(&*grants).for_each(|(output, grant)| *output = grant.into());
        found[0] = grants.len();
        Ok(())
    })
}

/// Tries all `candidates` of a search space for `rntis`, writes the grants by rising first CCE, and
/// stores their number in `*found`. Room for one grant for each CCE is always enough.
///
/// `llrs` holds the CCEs in order, `POLAR_NR_CCE_LENGTH` values each. `scrambling` may be NULL.
/// To accept any RNTI, pass NULL with the length `POLAR_ALL_RNTIS`; a length of 0 accepts none.
///
/// Of two overlapping grants it drops the one whose fit noise is likelier to reach, if they are the
/// same, if they start at the same CCE, or if it lies within the other, whose word fits its
/// LLRs at least half as well.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_blind_search_f32(
    decoder: Option<&mut NrDecoder>,
    llrs: *const f32,
    llrs_len: usize,
    candidates: *const NrCandidate,
    candidates_len: usize,
    scrambling: Option<&NrScrambling>,
    rntis: *const u16,
    rntis_len: usize,
    grants: *mut NrGrant,
    grants_len: usize,
    found: *mut usize,
) -> Status {
    search(
        decoder,
        (llrs, llrs_len),
        (candidates, candidates_len),
        scrambling,
        (rntis, rntis_len),
        (grants, grants_len),
        found,
    )
}

/// `polar_nr_blind_search_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_blind_search_i8(
    decoder: Option<&mut NrDecoder>,
    llrs: *const i8,
    llrs_len: usize,
    candidates: *const NrCandidate,
    candidates_len: usize,
    scrambling: Option<&NrScrambling>,
    rntis: *const u16,
    rntis_len: usize,
    grants: *mut NrGrant,
    grants_len: usize,
    found: *mut usize,
) -> Status {
    search(
        decoder,
        (llrs, llrs_len),
        (candidates, candidates_len),
        scrambling,
        (rntis, rntis_len),
        (grants, grants_len),
        found,
    )
}

/// `polar_nr_blind_search_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_blind_search_i16(
    decoder: Option<&mut NrDecoder>,
    llrs: *const i16,
    llrs_len: usize,
    candidates: *const NrCandidate,
    candidates_len: usize,
    scrambling: Option<&NrScrambling>,
    rntis: *const u16,
    rntis_len: usize,
    grants: *mut NrGrant,
    grants_len: usize,
    found: *mut usize,
) -> Status {
    search(
        decoder,
        (llrs, llrs_len),
        (candidates, candidates_len),
        scrambling,
        (rntis, rntis_len),
        (grants, grants_len),
        found,
    )
}
