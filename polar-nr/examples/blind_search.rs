//! From the noisy symbols of a slot to its grants, as a sniffer that knows no RNTI finds them.
//!
//! `cargo run --release -p polar-nr --example blind_search [SLOTS]`

use fastrand::Rng;
use polar_nr::{
    CCE_LENGTH, Candidate, ChainCache, Dci, Decoder, Error, Grant, Scrambling, fit_threshold, qpsk,
};
use std::f32::consts::TAU;

const CCES: usize = 16;
const SCRAMBLING: Option<Scrambling> = Some(Scrambling { n_id: 326, n_rnti: 0, ssb: 0 });
const ESN0_DB: f32 = 3.0;
/// For each candidate.
const FALSE_ALARM_RATE: f64 = 1e-9;

/// The RNTI, the place and the payload.
type Contents = (u16, Candidate, Vec<u8>);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let slots: usize = std::env::args().nth(1).map_or(Ok(10_000), |text| text.parse())?;
    let mut candidates = Vec::new();
    for level in [1, 2, 4, 8, 16] {
        for first_cce in (0..CCES).step_by(level) {
            candidates.extend([39, 57].map(|payload_len| Candidate {
                first_cce,
                level,
                payload_len,
            }));
        }
    }
    let (mut decoder, mut chains, mut grants) = (Decoder::default(), ChainCache::new(), Vec::new());
    let (mut rng, mut right, mut wrong, mut rejected) = (Rng::with_seed(1), 0, 0, 0);
    for slot in 0..slots {
        let (symbols, sent) = transmit(&mut chains, &mut rng)?;
        let llrs = symbols.as_flattened();
        decoder.blind_search(&mut chains, llrs, &candidates, SCRAMBLING, |_| true, &mut grants)?;
        for grant @ &Grant { rnti, candidate, fit, .. } in &grants {
            let Candidate { first_cce, level, payload_len } = candidate;
            if fit < fit_threshold(payload_len, level * CCE_LENGTH, 1 << 16, FALSE_ALARM_RATE)? {
                rejected += 1;
                continue;
            }
            let was_sent = sent.contains(&(rnti, candidate, grant.payload().to_vec()));
            *(if was_sent { &mut right } else { &mut wrong }) += 1;
            if slot == 0 {
                println!("RNTI {rnti:#06x} at CCE {first_cce}, level {level}, fit {fit:.2}");
            }
        }
    }
    let sent = 3 * slots;
    println!(
        "{slots} slots: {right} of {sent} grants found, {wrong} false; the fit rejected {rejected}"
    );
    Ok(())
}

/// A slot of noise, with a grant for a random RNTI at each of three places.
fn transmit(
    chains: &mut ChainCache,
    rng: &mut Rng,
) -> Result<(Vec<[f32; 2]>, Vec<Contents>), Error> {
    let (mut symbols, mut sent) = (vec![[0.0; 2]; CCES * CCE_LENGTH / 2], Vec::new());
    for (first_cce, level, payload_len) in [(0, 8, 39), (8, 2, 39), (12, 4, 57)] {
        let payload: Vec<_> = (0..payload_len).map(|_| rng.u8(0..2)).collect();
        let (rnti, mut codeword) = (rng.u16(..), vec![0; level * CCE_LENGTH]);
        let chain = chains.get(Dci::new(payload_len, codeword.len())?.with_rnti(rnti));
        chain.set_scrambling(SCRAMBLING)?;
        chain.encode(&payload, &mut codeword)?;
        qpsk(&codeword, &mut symbols[first_cce * CCE_LENGTH / 2..][..codeword.len() / 2])?;
        sent.push((rnti, Candidate { first_cce, level, payload_len }, payload));
    }
    for [real, imaginary] in &mut symbols {
        let radius = (-(1.0 - rng.f32()).ln() * 10_f32.powf(-ESN0_DB / 10.0)).sqrt();
        let (sine, cosine) = (TAU * rng.f32()).sin_cos();
        *real += radius * cosine;
        *imaginary += radius * sine;
    }
    Ok((symbols, sent))
}
