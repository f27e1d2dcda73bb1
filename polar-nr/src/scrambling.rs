//! The scrambling of rate-matched bits, and their QPSK symbols (TS 38.211).

use crate::Error;
use core::f32::consts::FRAC_1_SQRT_2;

/// What a block's scrambling depends on. A field that its channel does not use must be 0.
///
/// | Chain | Channel, in TS 38.211 | `n_id` | Other field |
/// |---|---|---|---|
/// | [`Dci`](crate::Dci) | PDCCH, 7.3.2.3 | 0 to 65535 | `n_rnti` |
/// | [`Bch`](crate::Bch), [`Mib`](crate::Mib) | PBCH, 7.3.3.1 | the cell id | `ssb` |
/// | [`Uci`](crate::Uci) | PUCCH formats 2 to 4, 6.3.2.5.1 and 6.3.2.6.1 | 0 to 1023 | `n_rnti` |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scrambling {
    /// The scrambling identity that was configured, or else the physical cell identity.
    pub n_id: u16,
    /// The C-RNTI. On the PDCCH it is 0, unless the search space is UE-specific and a scrambling
    /// identity was configured.
    pub n_rnti: u16,
    /// The index of the SS/PBCH block, of which the three low bits count.
    pub ssb: u8,
}

/// Maps each two bits to a QPSK symbol of unit energy, `[real, imaginary]` (TS 38.211, 5.1.3).
///
/// The real part carries the first bit, and is positive for 0. So received symbols need no
/// demodulator: `symbols.as_flattened()` are their LLRs.
///
/// # Errors
///
/// Unless there are two bits for each symbol.
pub fn qpsk(bits: &[u8], symbols: &mut [[f32; 2]]) -> Result<(), Error> {
    Error::check_length("bits, two for each symbol", 2 * symbols.len(), bits.len())?;
    for (part, &bit) in symbols.as_flattened_mut().iter_mut().zip(bits) {
        *part = if bit == 0 { FRAC_1_SQRT_2 } else { -FRAC_1_SQRT_2 };
    }
    Ok(())
}
