//! What the steps around the decoder cost: descrambling, the cache, batches and the blind search.

#[path = "../../benches/common/mod.rs"]
mod common;
#[path = "../tests/chains/link.rs"]
mod link;

use common::{Job, race};
use fastrand::Rng;
use link::{Received, noise, noisy_block};
use polar_nr::{
    Backend, CCE_LENGTH, Candidate, Chain, ChainCache, Dci, Decoder, Error, Scrambling, Uci,
};
use std::hint::black_box;

/// Enough distinct blocks that the branch predictor cannot learn them.
const BLOCKS: usize = 256;

fn print<const JOBS: usize>(title: &str, count: usize, jobs: [(&str, Job); JOBS]) {
    let names = jobs.each_ref().map(|(name, _)| *name);
    let times = race(count, jobs.map(|(_, job)| job));
    println!("\n| {title} | µs | Ratio |\n|---|---|---|");
    for (name, time) in names.into_iter().zip(times) {
        println!("| {name} | {:.3} | {:.2} |", time / 1e3, time / times[0]);
    }
}

/// A job that calls `decode` with each block's index and LLRs.
fn each<'a, S: Received>(
    blocks: &'a [Vec<S>],
    mut decode: impl FnMut(&mut Decoder<S>, u16, &[S]) -> Result<bool, Error> + 'a,
) -> Job<'a> {
    let mut decoder = Decoder::default();
    Box::new(move || {
        for (index, llrs) in (0..).zip(blocks) {
            black_box(decode(&mut decoder, index, llrs).unwrap());
        }
    })
}

fn one_block<S: Received>(name: &str) -> Result<(), Error> {
    let dci = Dci::new(40, 432)?;
    let scrambling = |n_rnti| Some(Scrambling { n_id: 500, n_rnti, ssb: 0 });
    let (plain, mut chain, mut chains) = (Chain::from(dci), Chain::from(dci), ChainCache::new());
    // The same noisy blocks, and then each scrambled for another RNTI.
    let (mut rng, mut blocks, mut scrambled) = (Rng::with_seed(1), vec![], vec![]);
    for index in 0..BLOCKS as u16 {
        let (payload, mut llrs) = noisy_block(&plain, -4.3, &mut rng);
        blocks.push(S::from_true(&llrs));
        chain.set_scrambling(scrambling(index))?;
        let [before, after] =
            [&plain, &chain].map(|chain| link::signs(&link::encode(chain, &payload)));
        (0..432).for_each(|at| llrs[at] *= before[at] * after[at]);
        scrambled.push(S::from_true(&llrs));
    }
    let (all, mut batch_decoder) = (blocks.concat(), Decoder::default());
    let (mut payloads, mut passed) = (vec![0; 40 * BLOCKS], [false; BLOCKS]);
    let jobs = [
        ("plain", each(&blocks, |it, _, llrs| it.decode_checked(&plain, llrs, &mut [0; 40]))),
        (
            "scrambled, each for a new RNTI",
            each(&scrambled, |it, index, llrs| {
                chain.set_scrambling(scrambling(index))?;
                it.decode_checked(&chain, llrs, &mut [0; 40])
            }),
        ),
        (
            "from the cache",
            each(&blocks, |it, _, llrs| {
                it.decode_checked(
                    chains.get(Dci::new(black_box(40), llrs.len())?),
                    llrs,
                    &mut [0; 40],
                )
            }),
        ),
        (
            "with its fit",
            each(&blocks, |it, _, llrs| {
                let mut payload = [0; 40];
                Ok(it.decode_checked(&plain, llrs, &mut payload)?
                    & (it.fit(&plain, llrs, &payload, None)? > 0.5))
            }),
        ),
        (
            "in a batch",
            Box::new(|| {
                batch_decoder
                    .decode_batch_checked(&plain, &all, &mut payloads, &mut passed)
                    .unwrap();
            }),
        ),
    ];
    print(&format!("DCI 40/432, {name}"), BLOCKS, jobs);
    Ok(())
}

fn short_uci() {
    let (mut rng, sizes) = (Rng::with_seed(2), [11, 10, 9, 7, 6, 3, 2]);
    let chains = sizes.map(|a| Uci::new(a, 32).map(Chain::from).unwrap());
    let blocks: Vec<_> = (0..BLOCKS).map(|_| i8::from_true(&noise(32, &mut rng))).collect();
    let names = chains.each_ref().map(Chain::to_string);
    let jobs: [_; 7] = std::array::from_fn(|index| {
        let (chain, mut payload) = (&chains[index], vec![0; sizes[index]]);
        (
            &*names[index],
            each(&blocks, move |it, _, llrs| it.decode_checked(chain, llrs, &mut payload)),
        )
    });
    print("Short UCI, i8", BLOCKS, jobs);
}

/// The 44 candidates that a phone may have to try in a slot: 22 places at two sizes, all noise.
fn blind_search<S: Received>(name: &str) -> Result<(), Error> {
    const SLOTS: usize = 16;
    let (mut candidates, mut rng) = (Vec::new(), Rng::with_seed(3));
    for (level, count) in [(1, 6), (2, 6), (4, 4), (8, 4), (16, 2)] {
        for (index, payload_len) in (0..count).flat_map(|index| [(index, 39), (index, 57)]) {
            let candidate = Candidate { first_cce: index * level, level, payload_len };
            candidates.push((candidate, Chain::from(Dci::new(payload_len, level * CCE_LENGTH)?)));
        }
    }
    let slots: Vec<_> =
        (0..SLOTS).map(|_| S::from_true(&noise(32 * CCE_LENGTH, &mut rng))).collect();
    let places: Vec<_> = candidates.iter().map(|(candidate, _)| *candidate).collect();
    let is_ours = |rnti| rnti == 0x4601 || rnti == 0xFFFF;
    let in_one_call = |scrambling| {
        let (mut chains, mut grants, places) = (ChainCache::new(), Vec::new(), &places);
        each(&slots, move |it, _, llrs| {
            it.blind_search(&mut chains, llrs, places, scrambling, is_ours, &mut grants)?;
            Ok(grants.is_empty())
        })
    };
    let in_a_loop = each(&slots, |it, _, llrs| {
        for (candidate, chain) in &candidates {
            let llrs = &llrs[candidate.first_cce * CCE_LENGTH..][..chain.length()];
            black_box(it.search(chain, llrs, &mut [0; 57][..chain.payload_len()], is_ours)?);
        }
        Ok(true)
    });
    let jobs = [
        ("a loop over `search`", in_a_loop),
        ("`blind_search`", in_one_call(None)),
        ("the same, scrambled", in_one_call(Some(Scrambling::default()))),
    ];
    print(&format!("44 candidates, {name}"), SLOTS, jobs);
    Ok(())
}

fn main() -> Result<(), Error> {
    println!("On {}, with a list of 8", Backend::detect());
    short_uci();
    one_block::<i8>("i8")?;
    one_block::<f32>("f32")?;
    blind_search::<i8>("i8")?;
    blind_search::<f32>("f32")
}
