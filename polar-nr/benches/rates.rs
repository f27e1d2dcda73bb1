//! Error rates against the published ones, and false alarms on pure noise.
//!
//! It takes several minutes. Name `published`, `alarms`, `thresholds` or `strict` to run only that part.

#[path = "../tests/chains/link.rs"]
mod link;

use fastrand::Rng;
use link::{Received, decode, noise, noisy_block};
use polar_nr::{Bch, Chain, Dci, Decoder, Error, Uci, fit_threshold};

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

/// What a threshold on the fit lets through of noise, and of another cell's clean signal, and what it
/// loses of the blocks that pass at `esn0`.
fn thresholds() -> Result<(), Error> {
    const NOISE: usize = 1 << 18;
    const BLOCKS: u32 = 20_000;
    println!("| Chain | Stated rate | Threshold | Noise | Clean QPSK | Es/N0, dB | Lost |");
    println!("|---|---|---|---|---|---|---|");
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(3));
    for (chain, esn0) in [
        (Chain::from(Dci::new(40, 108)?), 3.75),
        (Dci::new(40, 216)?.into(), -0.3),
        (Dci::new(40, 432)?.into(), -3.6),
        (Uci::new(2, 32)?.into(), -3.0),
        (Uci::new(11, 32)?.into(), 2.6),
        (Uci::new(16, 216)?.into(), -4.8),
    ] {
        let (a, e) = (chain.payload_len(), chain.length());
        let mut fit = |llrs: &[i16], payload: &mut [u8]| {
            let rnti = match chain.rnti() {
                Some(_) => Some(decoder.search(&chain, llrs, payload, |_| true).unwrap()?),
                None => decoder.decode_checked(&chain, llrs, payload).unwrap().then_some(None)?,
            };
            decoder.fit(&chain, llrs, payload, rnti).ok()
        };
        let (mut of_noise, mut of_qpsk, mut of_blocks) = (vec![], vec![], vec![]);
        on_noise(&chain, NOISE, |llrs, payload| {
            of_noise.extend(fit(llrs, payload));
            let signs: Vec<_> = llrs.iter().map(|&llr| if llr < 0 { -99 } else { 99 }).collect();
            of_qpsk.extend(fit(&signs, payload));
        });
        for _ in 0..BLOCKS {
            of_blocks.extend(fit(
                &i16::from_true(&noisy_block(&chain, esn0, &mut rng).1),
                &mut vec![0; a],
            ));
        }
        for rate in [1e-2, 1e-4, 1e-6, 1e-9] {
            let threshold = fit_threshold(a, e, chain.rnti().map_or(1, |_| 1 << 16), rate)?;
            let above = |fits: &[f32]| fits.iter().filter(|&&fit| fit >= threshold).count() as f64;
            let [noise, qpsk] = [&of_noise, &of_qpsk].map(|fits| above(fits) / NOISE as f64);
            let lost = 1.0 - above(&of_blocks) / of_blocks.len() as f64;
            println!(
                "| {chain} | {rate:e} | {threshold:.3} | {noise:.1e} | {qpsk:.1e} | {esn0} | {lost:.4} |"
            );
        }
    }
    Ok(())
}

/// What becomes of blocks for RNTI 0x4601, in its own decoder and in that of 0xC601.
fn strict() -> Result<(), Error> {
    const BLOCKS: u32 = 60_000;
    println!("| Es/N0, dB | Strict | Lost | Passed for 0xC601 |\n|---|---|---|---|");
    let dci = Dci::new(40, 432)?;
    let [ours, theirs] = [0x4601, 0xC601].map(|rnti| Chain::from(dci.with_rnti(rnti)));
    for (esn0, strict) in [(-3.6, false), (-3.6, true), (0.0, false), (0.0, true)] {
        let (mut decoder, mut rng) = (Decoder::default().strict(strict), Rng::with_seed(4));
        let mut counts = [0; 2];
        for _ in 0..BLOCKS {
            let llrs = i16::from_true(&noisy_block(&ours, esn0, &mut rng).1);
            counts[0] += u32::from(!decode(&mut decoder, &ours, &llrs).1);
            counts[1] += u32::from(decode(&mut decoder, &theirs, &llrs).1);
        }
        let [lost, taken] = counts.map(|count| f64::from(count) / f64::from(BLOCKS));
        println!("| {esn0} | {strict} | {lost:.1e} | {taken:.1e} |");
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    type Part = fn() -> Result<(), Error>;
    let parts: [(_, Part); _] = [
        ("published", published),
        ("alarms", false_alarms),
        ("thresholds", thresholds),
        ("strict", strict),
    ];
    let is_named = |part| std::env::args().any(|argument| argument == part);
    let runs_all = !parts.iter().any(|(name, _)| is_named(*name));
    parts.iter().filter(|(name, _)| runs_all || is_named(*name)).try_for_each(|(_, part)| part())
}
