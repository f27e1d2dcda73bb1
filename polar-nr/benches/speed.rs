//! The time that a whole chain takes, from rate-matched LLRs to the checked payload.

#[path = "../../benches/common/mod.rs"]
mod common;
#[path = "../tests/chains/link.rs"]
mod link;

use common::{Job, header, race};
use fastrand::Rng;
use link::{Received, noise, noisy_block};
use polar_nr::{Backend, Bch, Chain, Dci, Decoder, Mib, Uci};
use std::hint::black_box;

/// Enough distinct blocks that the branch predictor cannot learn them.
const BLOCKS: usize = 512;

fn decoding<'a, S: Received>(mut decoder: Decoder<S>, chain: &'a Chain, llrs: &[f32]) -> Job<'a> {
    let (llrs, mut payload) = (S::from_true(llrs), vec![0; chain.payload_len()]);
    Box::new(move || {
        for block in llrs.chunks_exact(chain.length()) {
            black_box(decoder.decode_checked(chain, block, black_box(&mut payload)).unwrap());
        }
    })
}

/// A row of the table, at an Es/N0 near the weakest that the chain decodes.
fn row(channel: impl Into<Chain> + Copy, esn0: f64) {
    let (chain, mut rng) = (channel.into(), Rng::with_seed(1));
    let (payloads, llrs): (Vec<_>, Vec<_>) =
        (0..BLOCKS).map(|_| noisy_block(&chain, esn0, &mut rng)).unzip();
    let llrs = llrs.concat();
    let noise: Vec<_> = noise(llrs.len(), &mut rng).iter().map(|value| 2.0 * value).collect();
    let mut codeword = vec![0; chain.length()];
    let jobs: [Job; _] = [
        decoding::<i8>(Decoder::default(), &chain, &llrs),
        decoding::<i16>(Decoder::default(), &chain, &llrs),
        decoding::<f32>(Decoder::default(), &chain, &llrs),
        decoding::<i8>(Decoder::default(), &chain, &noise),
        decoding::<i8>(Decoder::default().adaptive(true), &chain, &llrs),
        decoding::<i8>(Decoder::new(1).unwrap(), &chain, &llrs),
        Box::new(|| {
            for payload in &payloads {
                chain.encode(payload, black_box(&mut codeword)).unwrap();
            }
        }),
        Box::new(|| (0..BLOCKS).for_each(|_| drop(black_box(black_box(channel).into())))),
    ];
    let cells = race(BLOCKS, jobs).map(|ns| format!("{:.2}", ns / 1e3));
    println!("| {chain} | {esn0} | {} |", cells.join(" | "));
}

fn main() -> Result<(), polar_nr::Error> {
    println!("µs a block on {}, with a list of 8 unless it says otherwise\n", Backend::detect());
    let titles = "Chain | Es/N0, dB | i8 | i16 | f32 | i8, noise | i8, adaptive | i8, L = 1 | Encode | Set up";
    println!("{}", header(titles));
    row(Dci::new(40, 108)?, 3.0);
    row(Dci::new(40, 432)?, -4.3);
    row(Dci::new(40, 1728)?, -10.3);
    row(Bch::new(), -7.9);
    row(Mib::new(1, 8)?, -7.9);
    row(Uci::new(11, 32)?, 2.5);
    row(Uci::new(16, 216)?, -5.8);
    row(Uci::new(100, 400)?, -1.3);
    row(Uci::new(1706, 16_384)?, -3.3);
    Ok(())
}
