//! A blind search of the PDCCH: every candidate of a search space, at each size of DCI.
//!
//! `cargo run --release -p polar-nr --example blind_search`

use fastrand::Rng;
use polar_nr::{Chain, Dci, Decoder, Error};
use std::time::Instant;

/// The LLRs in one control-channel element (CCE).
const CCE: usize = 108;
const CCES: usize = 16;
const DCI_SIZES: [usize; 2] = [39, 57];
const AGGREGATION_LEVELS: [usize; 5] = [1, 2, 4, 8, 16];

const SI_RNTI: u16 = 0xFFFF;
const OUR_RNTI: u16 = 0x4601;

fn main() -> Result<(), Error> {
    // Set up once: a chain for each size and level, and one decoder for them all.
    let mut chains = Vec::new();
    for level in AGGREGATION_LEVELS {
        for size in DCI_SIZES {
            chains.push(Chain::from(Dci::new(size, level * CCE)?));
        }
    }
    let (mut decoder, mut buffer) = (Decoder::default(), [0; 140]);
    let mut found = Vec::new();

    let llrs = receive_slot()?;
    let (start, mut tried) = (Instant::now(), 0);
    for chain in &chains {
        let payload = &mut buffer[..chain.payload_len()];
        for (index, candidate) in llrs.chunks(chain.length()).enumerate() {
            let is_ours = |rnti| rnti == OUR_RNTI || rnti == SI_RNTI;
            if let Some(rnti) = decoder.search(chain, candidate, payload, is_ours)? {
                let level = chain.length() / CCE;
                found.push((rnti, index * level, level, payload.to_vec()));
            }
            tried += 1;
        }
    }
    println!("{tried} candidates in {:.0?}", start.elapsed());
    for (rnti, first_cce, level, payload) in found {
        let bits: String = payload.iter().map(u8::to_string).collect();
        println!("RNTI {rnti:#06x} at CCE {first_cce}, level {level}: {bits}");
    }
    Ok(())
}

/// The descrambled LLRs of a noisy slot with two messages for us, and one for another phone.
fn receive_slot() -> Result<Vec<i16>, Error> {
    let mut rng = Rng::with_seed(1);
    let mut llrs: Vec<i16> = (0..CCES * CCE).map(|_| rng.i16(-150..=150)).collect();
    for (rnti, size, first_cce, level) in
        [(SI_RNTI, 39, 0, 4), (OUR_RNTI, 57, 6, 2), (0x1234, 39, 8, 2)]
    {
        let payload: Vec<_> = (0..size).map(|_| rng.u8(0..2)).collect();
        let mut codeword = vec![0; level * CCE];
        Chain::from(Dci::new(size, level * CCE)?.with_rnti(rnti))
            .encode(&payload, &mut codeword)?;
        for (llr, bit) in llrs[first_cce * CCE..].iter_mut().zip(codeword) {
            *llr += if bit == 0 { 120 } else { -120 };
        }
    }
    Ok(llrs)
}
