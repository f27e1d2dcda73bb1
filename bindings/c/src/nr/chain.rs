//! Chains, which encode.

use crate::{
    pointer::{create, given, input_and_output},
    status::{Failure, Outcome, Status, guard},
};
use polar_nr::{Bch, Chain, Dci, Mib, Scrambling, Uci};

/// A control channel of 5G NR (TS 38.212), from its payload to its rate-matched bits.
pub struct NrChain(pub Chain);

/// What a block's scrambling (TS 38.211) depends on. A field that its channel does not use must be 0.
#[repr(C)]
pub struct NrScrambling {
    /// The scrambling identity, or else the cell id; for the broadcast channel, always the cell id.
    pub n_id: u16,
    /// For DCI and UCI: the C-RNTI, where the standard scrambles with it.
    pub n_rnti: u16,
    /// For the broadcast channel: the index of the SS/PBCH block.
    pub ssb: u8,
}

impl From<&NrScrambling> for Scrambling {
    fn from(&NrScrambling { n_id, n_rnti, ssb }: &NrScrambling) -> Self {
        Self { n_id, n_rnti, ssb }
    }
}

/// A `qm` of 0 is the default.
pub fn uci(payload_len: usize, length: usize, qm: usize) -> Outcome<Uci> {
    let uci = Uci::new(payload_len, length)?;
    Ok(if qm == 0 { uci } else { uci.with_qm(qm)? })
}

/// Downlink control information of A = `payload_len` bits, sent as E = `length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_dci(
    payload_len: usize,
    length: usize,
    rnti: u16,
    chain: *mut *mut NrChain,
) -> Status {
    create(chain, || Ok(NrChain(Dci::new(payload_len, length)?.with_rnti(rnti).into())))
}

/// The broadcast channel, from its 32 bits after interleaving and scrambling to 864.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_bch(chain: *mut *mut NrChain) -> Status {
    create(chain, || Ok(NrChain(Bch::new().into())))
}

/// The broadcast channel with its payload's interleaving and scrambling. `l_max` is 4, 8 or 64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_mib(
    cell_id: u16,
    l_max: usize,
    chain: *mut *mut NrChain,
) -> Status {
    create(chain, || Ok(NrChain(Mib::new(cell_id, l_max)?.into())))
}

/// Uplink control information of A = `payload_len` bits, sent as E = `length`. `qm` is the number of
/// bits in a symbol, which matters only for A = 1 and 2; or 0 for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_uci(
    payload_len: usize,
    length: usize,
    qm: usize,
    chain: *mut *mut NrChain,
) -> Status {
    create(chain, || Ok(NrChain(uci(payload_len, length, qm)?.into())))
}

/// Changes the RNTI of a chain of DCI, which needs no set-up.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_chain_set_rnti(chain: Option<&mut NrChain>, rnti: u16) -> Status {
    guard(|| Ok(given("chain", chain)?.0.set_rnti(rnti)?))
}

/// Makes a chain scramble and descramble as the PDCCH, the PBCH or PUCCH formats 2 to 4 do; NULL
/// stops that. It allocates nothing, so it may change for each block.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_chain_set_scrambling(
    chain: Option<&mut NrChain>,
    scrambling: Option<&NrScrambling>,
) -> Status {
    guard(|| Ok(given("chain", chain)?.0.set_scrambling(scrambling.map(Into::into))?))
}

/// A, the number of bits in a payload; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_chain_payload_len(chain: Option<&NrChain>) -> usize {
    given("chain", chain).map_or(0, |chain| chain.0.payload_len())
}

/// E, the number of bits sent; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_chain_length(chain: Option<&NrChain>) -> usize {
    given("chain", chain).map_or(0, |chain| chain.0.length())
}

/// Encodes A bits into E.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_encode(
    chain: Option<&NrChain>,
    payload: *const u8,
    payload_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> Status {
    guard(|| {
        let (payload, codeword) = input_and_output(
            ("payload", payload, payload_len),
            ("codeword", codeword, codeword_len),
        )?;
        Ok(given("chain", chain)?.0.encode(payload, codeword)?)
    })
}

/// Maps each two bits to a QPSK symbol of unit energy. `parts` gets the real and the imaginary part
/// of each in turn, as an array of `float complex` has them, so its length is that of `bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn polar_nr_qpsk(
    bits: *const u8,
    bits_len: usize,
    parts: *mut f32,
    parts_len: usize,
) -> Status {
    guard(|| {
        let (bits, parts) =
            input_and_output(("bits", bits, bits_len), ("parts", parts, parts_len))?;
        let (symbols, []) = parts.as_chunks_mut() else {
            let message = format_args!("`parts_len` is {parts_len}; pass two for each symbol");
            return Err(Failure::new(Status::POLAR_ERROR_LENGTH, message));
        };
        Ok(polar_nr::qpsk(bits, symbols)?)
    })
}

/// Frees a chain. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn polar_nr_chain_free(chain: Option<Box<NrChain>>) {
    drop(chain);
}
