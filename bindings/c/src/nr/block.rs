//! Decoding a block of any size, with no chain.

use super::{
    chain::{NrScrambling, uci},
    decoder::{NrDecoder, Receiver, typed},
};
use crate::{
    pointer::{Arrays, given},
    status::{Failure, Outcome, Status, guard},
};
use polar_nr::{AnyChannel, Bch, Dci, Mib, SoftBit};
use std::ffi::c_int;

/// A `channel`: downlink control information.
pub const POLAR_NR_DCI: c_int = 1;
/// A `channel`: the broadcast channel, as `polar_nr_bch` has it.
pub const POLAR_NR_BCH: c_int = 2;
/// A `channel`: the broadcast channel, as `polar_nr_mib` has it.
pub const POLAR_NR_MIB: c_int = 3;
/// A `channel`: uplink control information.
pub const POLAR_NR_UCI: c_int = 4;

/// All of a chain but its sizes. The fields of other channels are not read.
#[repr(C)]
pub struct NrBlock {
    /// `POLAR_NR_DCI`, `POLAR_NR_BCH`, `POLAR_NR_MIB` or `POLAR_NR_UCI`.
    pub channel: c_int,
    /// For DCI.
    pub rnti: u16,
    /// For a MIB.
    pub cell_id: u16,
    /// For a MIB: 4, 8 or 64.
    pub l_max: usize,
    /// For UCI: the bits in a symbol, or 0 for the default.
    pub qm: usize,
    /// NULL if the LLRs are not scrambled.
    pub scrambling: *const NrScrambling,
}

impl NrBlock {
    fn channel(&self, payload_len: usize, length: usize) -> Outcome<AnyChannel> {
        Ok(match self.channel {
            POLAR_NR_DCI => Dci::new(payload_len, length)?.with_rnti(self.rnti).into(),
            POLAR_NR_BCH => Bch::new().into(),
            POLAR_NR_MIB => Mib::new(self.cell_id, self.l_max)?.into(),
            POLAR_NR_UCI => uci(payload_len, length, self.qm)?.into(),
            _ => {
                return Err(Failure::argument(
                    "`channel` is unknown; use POLAR_NR_DCI, POLAR_NR_BCH, POLAR_NR_MIB or POLAR_NR_UCI",
                ));
            }
        })
    }
}

unsafe fn decode<S: SoftBit>(
    decoder: Option<&mut NrDecoder>,
    block: Option<&NrBlock>,
    (llrs, llrs_len): (*const S, usize),
    (payload, payload_len): (*mut u8, usize),
    fit: *mut f32,
) -> Status {
    guard(|| {
        let (Receiver { decoder, chains, .. }, block) = (typed(decoder)?, given("block", block)?);
        let mut arrays = Arrays::default();
        let llrs = arrays.input("llrs", llrs, llrs_len)?;
        let payload = arrays.output("payload", payload, payload_len)?;
        let fit = arrays.output("fit", fit, (!fit.is_null()).into())?;
        let chain = chains.get(block.channel(payload_len, llrs_len)?);
        if let Some(scrambling) = block.scrambling.as_ref() {
            chain.set_scrambling(Some(scrambling.into()))?;
        }
        let verdict = decoder.decode(chain, llrs, payload);
        if let ([fit], Ok(()) | Err(polar_nr::Error::Crc { .. })) = (fit, &verdict) {
            *fit = decoder.fit(chain, llrs, payload, None)?;
        }
        Ok(verdict?)
    })
}

/// `polar_nr_decode_f32` with no chain: A is `payload_len`, and E is `llrs_len`. Unless `fit` is
/// NULL, the block's fit is stored there, also if it fails.
///
/// The decoder keeps the codes of the 64 sizes that it used last, in under 1.5 MB. A size of UCI
/// that is not among them allocates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_block_f32(
    decoder: Option<&mut NrDecoder>,
    block: Option<&NrBlock>,
    llrs: *const f32,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    decode(decoder, block, (llrs, llrs_len), (payload, payload_len), fit)
}

/// `polar_nr_decode_block_f32` for a decoder of `POLAR_I8`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_block_i8(
    decoder: Option<&mut NrDecoder>,
    block: Option<&NrBlock>,
    llrs: *const i8,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    decode(decoder, block, (llrs, llrs_len), (payload, payload_len), fit)
}

/// `polar_nr_decode_block_f32` for a decoder of `POLAR_I16`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_decode_block_i16(
    decoder: Option<&mut NrDecoder>,
    block: Option<&NrBlock>,
    llrs: *const i16,
    llrs_len: usize,
    payload: *mut u8,
    payload_len: usize,
    fit: *mut f32,
) -> Status {
    decode(decoder, block, (llrs, llrs_len), (payload, payload_len), fit)
}
