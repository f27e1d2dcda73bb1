//! Error rates against the published ones, and false alarms on pure noise.
//!
//! It takes several minutes. Name `published` or `alarms` to run only that part.

#[path = "../tests/chains/link.rs"]
mod link;

use fastrand::Rng;
use link::{Received, decode, noise, noisy_block};
use polar_nr::{Bch, Chain, Dci, Decoder, Error, Uci};

/// How far from a published point the same error rate may lie, in dB.
const TOLERANCE: f64 = 0.15;
/// The lost blocks behind each measured rate, which leave the Es/N0 uncertain by about 0.02 dB.
const LOST: u32 = 400;

/// The block error rates of `f32`, `i8` and `i16`, on the same blocks.
fn error_rates(chain: &Chain, esn0: f64, rng: &mut Rng) -> [f64; 3] {
    fn is_lost<S: Received>(
        decoder: &mut Decoder<S>,
        chain: &Chain,
        sent: &[u8],
        llrs: &[f32],
    ) -> u32 {
        let (payload, passed) = decode(decoder, chain, &S::from_true(llrs));
        u32::from(!passed || payload != sent)
    }
    let mut decoders = (Decoder::default(), Decoder::default(), Decoder::default());
    let (mut lost, mut blocks) = ([0; 3], 0);
    while lost[0] < LOST || blocks < 50_000 {
        let (sent, llrs) = noisy_block(chain, esn0, rng);
        lost[0] += is_lost::<f32>(&mut decoders.0, chain, &sent, &llrs);
        lost[1] += is_lost::<i8>(&mut decoders.1, chain, &sent, &llrs);
        lost[2] += is_lost::<i16>(&mut decoders.2, chain, &sent, &llrs);
        blocks += 1;
    }
    lost.map(|lost| f64::from(lost) / f64::from(blocks))
}

/// The points are those of robmaunder/polar-3gpp-matlab: min-sum, a list of 8, QPSK.
fn published() -> Result<(), Error> {
    println!("| Chain | Block error rate | Published Es/N0, dB | f32 | i8 | i16 |");
    println!("|---|---|---|---|---|---|");
    let (mut rng, mut furthest) = (Rng::with_seed(1), 0.0_f64);
    for (chain, rate, esn0) in [
        (Chain::from(Bch::new()), 0.121_f64, -9.0),
        (Bch::new().into(), 9.9e-3, -7.9),
        (Dci::new(40, 108)?.into(), 1e-3, 3.85),
        (Dci::new(40, 432)?.into(), 1e-3, -3.49),
        (Uci::new(16, 216)?.into(), 1e-3, -4.68),
        (Uci::new(96, 432)?.into(), 1e-3, -1.2),
    ] {
        let [below, above] =
            [-TOLERANCE, TOLERANCE].map(|step| error_rates(&chain, esn0 + step, &mut rng));
        print!("| {chain} | {rate} | {esn0} |");
        for (below, above) in below.into_iter().zip(above) {
            // Over so short a span, the logarithm of the rate is a straight line.
            let offset = TOLERANCE * (2.0 * (rate / below).ln() / (above / below).ln() - 1.0);
            furthest = furthest.max(offset.abs());
            print!(" {:.2} |", esn0 + offset);
        }
        println!();
    }
    assert!(furthest <= TOLERANCE, "a point is {furthest:.3} dB from the published one");
    Ok(())
}

/// Calls `visit` on `count` windows of noise, each one LLR further on than the last.
fn on_noise(chain: &Chain, count: usize, mut visit: impl FnMut(&[i16], &mut [u8])) {
    const WINDOWS: usize = 1 << 14;
    let (mut rng, mut payload) = (Rng::with_seed(2), vec![0; chain.payload_len()]);
    for _ in 0..count / WINDOWS {
        let llrs = i16::from_true(&noise(WINDOWS + chain.length() - 1, &mut rng));
        llrs.windows(chain.length()).for_each(|window| visit(window, &mut payload));
    }
}

fn print_alarms(name: &str, size: usize, alarms: usize, blocks: usize) {
    println!("| {name} | {size} | {alarms} | {blocks} | {:.1e} |", alarms as f64 / blocks as f64);
}

fn false_alarms() -> Result<(), Error> {
    println!("| Chain | List | False alarms | Blocks | Rate |\n|---|---|---|---|---|");
    let dci = Chain::from(Dci::new(40, 108)?);
    for (size, blocks) in [(1, 1 << 25), (8, 1 << 25), (32, 1 << 23)] {
        let (mut decoder, mut alarms) = (Decoder::new(size)?, [0; 3]);
        let set_sizes = [1, 16, 65_536];
        on_noise(&dci, blocks, |llrs, payload| {
            // Turning every RNTI down shows those of all paths, so one run serves each set.
            let mut least = u32::MAX;
            let note = |rnti: u16| {
                least = least.min(rnti.into());
                false
            };
            decoder.search(&dci, llrs, payload, note).unwrap();
            for (alarms, set_size) in alarms.iter_mut().zip(set_sizes) {
                *alarms += usize::from(least < set_size);
            }
        });
        for (alarms, set_size) in alarms.into_iter().zip(set_sizes) {
            print_alarms(&format!("dci A=40 E=108, a set of {set_size}"), size, alarms, blocks);
        }
    }
    for (chain, sizes, blocks) in [
        (Chain::from(Bch::new()), &[8][..], 1 << 25),
        (Uci::new(11, 32)?.into(), &[8], 1 << 16),
        (Uci::new(16, 216)?.into(), &[1, 8, 32], 1 << 16),
        (Uci::new(100, 400)?.into(), &[1, 8, 32], 1 << 19),
        (Uci::new(400, 1200)?.into(), &[8], 1 << 21),
    ] {
        for &size in sizes {
            let (mut decoder, mut alarms) = (Decoder::new(size)?, 0);
            on_noise(&chain, blocks, |llrs, payload| {
                alarms += usize::from(decoder.decode_checked(&chain, llrs, payload).unwrap());
            });
            print_alarms(&chain.to_string(), size, alarms, blocks);
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let is_named = |part| std::env::args().any(|argument| argument == part);
    if !is_named("alarms") {
        published()?;
    }
    if !is_named("published") {
        false_alarms()?;
    }
    Ok(())
}
