//! The fields of a MIB.

use crate::{
    pointer::{Arrays, given},
    status::{Failure, Outcome, Status, guard},
};
use polar_nr::MibPayload;
use std::mem::MaybeUninit;

/// The fields in the 32 bits that a chain from `polar_nr_mib` carries.
#[repr(C)]
pub struct NrMibPayload {
    /// The BCCH-BCH message, its first bit on top of the first byte.
    pub message: [u8; 3],
    /// The system frame number. Its six high bits are read from the message, and never written to it.
    pub frame_number: u16,
    /// Whether the block is in the second half of its frame.
    pub half_frame: bool,
    /// With `l_max` = 64, bits 5 to 3 of the block's index; otherwise the top bit of `k_SSB`, times 4.
    pub ssb_bits: u8,
}

fn whole<T: TryInto<U>, U>(bits: T, len: usize) -> Outcome<U> {
    let message = format_args!("got {len} bits; pass one payload of 32");
    bits.try_into().map_err(|_| Failure::new(Status::POLAR_ERROR_LENGTH, message))
}

/// Writes the 32 bits of a MIB's fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_mib_to_bits(
    fields: Option<&NrMibPayload>,
    bits: *mut u8,
    bits_len: usize,
) -> Status {
    guard(|| {
        let &NrMibPayload { message, frame_number, half_frame, ssb_bits } =
            given("fields", fields)?;
        let bits: &mut [u8; 32] =
            whole(Arrays::default().output("bits", bits, bits_len)?, bits_len)?;
        if frame_number > 1023 || ssb_bits > 7 {
            return Err(Failure::argument(format_args!(
                "`frame_number` is {frame_number} and `ssb_bits` is {ssb_bits}; use 0 to 1023, and 0 to 7"
            )));
        }
        *bits = MibPayload { message, frame_number, half_frame, ssb_bits }.to_bits();
        Ok(())
    })
}

/// Reads the fields of a decoded MIB's 32 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_mib_from_bits(
    bits: *const u8,
    bits_len: usize,
    fields: *mut NrMibPayload,
) -> Status {
    guard(|| {
        let mut arrays = Arrays::default();
        let MibPayload { message, frame_number, half_frame, ssb_bits } =
            MibPayload::from_bits(whole(arrays.input("bits", bits, bits_len)?, bits_len)?);
        let fields = &mut arrays.output("fields", fields.cast::<MaybeUninit<_>>(), 1)?[0];
        fields.write(NrMibPayload { message, frame_number, half_frame, ssb_bits });
        Ok(())
    })
}
