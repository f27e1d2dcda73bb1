//! The blind search, batches, and the cache of chains.

use crate::link::{Received, decode, encode, noise, noisy_block, one_of_each, random_bits, signs};
use fastrand::Rng;
use polar_nr::{
    AnyChannel, Bch, CCE_LENGTH, Candidate, Chain, ChainCache, Dci, Decoder, Grant, Mib,
    Scrambling, Uci, fit_threshold,
};

const SCRAMBLING: Option<Scrambling> = Some(Scrambling { n_id: 500, n_rnti: 0x4601, ssb: 0 });

/// Every aligned place in `cces`, at each of the `sizes`.
fn everywhere(cces: usize, sizes: &[usize]) -> Vec<Candidate> {
    let places = [16, 1, 8, 2, 4].map(|level| (0..cces / level).map(move |at| (at * level, level)));
    let at_sizes = |(first_cce, level)| {
        sizes.iter().map(move |&payload_len| Candidate { first_cce, level, payload_len })
    };
    places.into_iter().flatten().flat_map(at_sizes).collect()
}

fn chain_of(candidate: Candidate, rnti: u16) -> Chain {
    let dci = Dci::new(candidate.payload_len, candidate.level * CCE_LENGTH).unwrap();
    let mut chain = Chain::from(dci.with_rnti(rnti));
    chain.set_scrambling(SCRAMBLING).unwrap();
    chain
}

type Sent = (u16, Candidate, Vec<u8>);

/// Noise of unit variance, with grants of `amplitude` added.
fn slot(cces: usize, grants: &[Sent], amplitude: f32, rng: &mut Rng) -> Vec<f32> {
    let mut llrs = noise(cces * CCE_LENGTH, rng);
    for (rnti, candidate, payload) in grants {
        let sent = signs(&encode(&chain_of(*candidate, *rnti), payload));
        for (llr, sign) in llrs[candidate.first_cce * CCE_LENGTH..].iter_mut().zip(sent) {
            *llr += amplitude * sign;
        }
    }
    llrs
}

fn contents(grant: &Grant) -> Sent {
    (grant.rnti, grant.candidate, grant.payload().to_vec())
}

fn finds_what_was_sent<S: Received>(mut decoder: Decoder<S>) {
    let (mut chains, mut rng) = (ChainCache::new(), Rng::with_seed(40));
    let (candidates, mut grants) = (everywhere(16, &[57, 39]), Vec::with_capacity(16));
    let sent = [(0xFFFF, 0, 8, 39), (7, 8, 1, 39), (0x4601, 10, 2, 57), (0x4601, 12, 4, 39)].map(
        |(rnti, first_cce, level, payload_len)| {
            (rnti, Candidate { first_cce, level, payload_len }, random_bits(payload_len, &mut rng))
        },
    );
    let llrs = S::from_true(&slot(16, &sent, 2.2, &mut rng));
    let searching = allocation_counter::measure(|| {
        let is_ours = |rnti| rnti == 0x4601 || rnti == 0xFFFF;
        decoder
            .blind_search(&mut chains, &llrs, &candidates, SCRAMBLING, is_ours, &mut grants)
            .unwrap();
    });
    assert_eq!(searching.count_total, 0);
    assert!(grants.iter().map(contents).eq(sent.iter().filter(|it| it.0 != 7).cloned()));

    decoder
        .blind_search(&mut chains, &llrs, &candidates, SCRAMBLING, |_| true, &mut grants)
        .unwrap();
    grants.retain(|Grant { fit, candidate, .. }| {
        let length = candidate.level * CCE_LENGTH;
        *fit >= fit_threshold(candidate.payload_len, length, 1 << 16, 1e-6).unwrap()
    });
    assert!(grants.iter().map(contents).eq(sent));
    for grant in grants {
        let chain = chain_of(grant.candidate, grant.rnti);
        let llrs = &llrs[grant.candidate.first_cce * CCE_LENGTH..][..chain.length()];
        assert_eq!(decoder.fit(&chain, llrs, grant.payload(), None), Ok(grant.fit));
    }
}

#[test]
fn a_blind_search_finds_what_was_sent_and_allocates_nothing() {
    finds_what_was_sent::<f32>(Decoder::default());
    finds_what_was_sent::<i8>(Decoder::default().adaptive(true));
    finds_what_was_sent::<i16>(Decoder::default().strict(true));
}

#[test]
fn of_levels_8_and_16_it_keeps_the_one_that_was_sent() {
    let (mut decoder, mut chains, mut rng) =
        (Decoder::default(), ChainCache::new(), Rng::with_seed(41));
    let candidates = [8, 16].map(|level| Candidate { first_cce: 0, level, payload_len: 40 });
    let mut grants = Vec::new();
    for amplitude in [0.8, 1.0, 3.0, 1e6] {
        for candidate in candidates {
            let sent = [(9, candidate, random_bits(40, &mut rng))];
            let llrs = slot(16, &sent, amplitude, &mut rng);
            for chain in candidates.map(|candidate| chain_of(candidate, 9)) {
                assert!(decode(&mut decoder, &chain, &llrs[..chain.length()]).1, "{chain}");
            }
            let is_ours = |rnti| rnti == 9;
            decoder
                .blind_search(&mut chains, &llrs, &candidates, SCRAMBLING, is_ours, &mut grants)
                .unwrap();
            assert!(grants.iter().map(contents).eq(sent), "{amplitude}: {grants:?}");
        }
    }
}

#[test]
fn the_same_grant_in_two_places_is_found_twice() {
    let (mut rng, mut grants) = (Rng::with_seed(42), Vec::new());
    let sent = [0, 2]
        .map(|first_cce| (9, Candidate { first_cce, level: 2, payload_len: 40 }, vec![1; 40]));
    let (llrs, candidates) = (slot(4, &sent, 3.0, &mut rng), everywhere(4, &[40, 40]));
    Decoder::default()
        .blind_search(
            &mut ChainCache::new(),
            &llrs,
            &candidates,
            SCRAMBLING,
            |rnti| rnti == 9,
            &mut grants,
        )
        .unwrap();
    assert!(grants.iter().map(contents).eq(sent));
}

#[test]
fn a_strong_grant_hides_the_false_ones_within_it_and_no_real_one_beside_it() {
    let (mut decoder, mut chains, mut rng) =
        (Decoder::default(), ChainCache::new(), Rng::with_seed(45));
    let at = |first_cce, level| Candidate { first_cce, level, payload_len: 40 };
    let (mut grants, mut false_ones) = (Vec::new(), 0);
    let mut search = |llrs: &[f32], candidates: &[Candidate]| {
        decoder
            .blind_search(&mut chains, llrs, candidates, SCRAMBLING, |_| true, &mut grants)
            .unwrap();
        grants.iter().map(contents).collect::<Vec<_>>()
    };
    let mut candidates: Vec<_> = (1..16).map(|first_cce| at(first_cce, 1)).collect();
    candidates.push(at(0, 16));
    for _ in 0..12 {
        let sent = [(9, at(0, 16), random_bits(40, &mut rng))];
        let llrs = slot(16, &sent, 10.0, &mut rng);
        false_ones += search(&llrs, &candidates[..15]).len();
        assert_eq!(search(&llrs, &candidates), sent);
    }
    assert!(false_ones > 0);

    // The first is found only at level 16, which then covers the second.
    let [strong, weak] = [0, 8].map(|first_cce| (9, at(first_cce, 8), random_bits(40, &mut rng)));
    let mut llrs = slot(16, std::slice::from_ref(&weak), 0.6, &mut rng);
    llrs[..864].copy_from_slice(&slot(8, std::slice::from_ref(&strong), 10.0, &mut rng));
    assert_eq!(search(&llrs, &[at(0, 16), at(8, 8)]), [(9, at(0, 16), strong.2), weak]);
}

#[test]
fn a_blind_search_agrees_with_a_search_of_each_candidate() {
    let (mut decoder, mut rng, mut grants) = (Decoder::default(), Rng::with_seed(46), Vec::new());
    let levels = [16, 8, 8, 16, 4, 4, 4].into_iter().chain([1; 19]).chain([2; 9]);
    let mut cces = 0;
    let grant = |level| {
        cces += level;
        (
            9,
            Candidate { first_cce: cces - level, level, payload_len: 20 },
            random_bits(20, &mut rng),
        )
    };
    let sent: Vec<_> = levels.map(grant).collect();
    let (llrs, candidates) =
        (i16::from_true(&slot(cces, &sent, 0.7, &mut rng)), sent.iter().map(|it| it.1));
    let candidates: Vec<_> = candidates.collect();
    decoder
        .blind_search(
            &mut ChainCache::new(),
            &llrs,
            &candidates,
            SCRAMBLING,
            |rnti| rnti == 9,
            &mut grants,
        )
        .unwrap();
    let expected = candidates.into_iter().filter_map(|candidate| {
        let chain = chain_of(candidate, 9);
        let (payload, passed) = decode(
            &mut decoder,
            &chain,
            &llrs[candidate.first_cce * CCE_LENGTH..][..chain.length()],
        );
        passed.then_some((9, candidate, payload))
    });
    assert!(grants.iter().map(contents).eq(expected));
    assert!((17..sent.len()).contains(&grants.len()), "{} grants", grants.len());
}

#[test]
fn a_candidate_that_cannot_be_is_refused() {
    let (mut decoder, mut chains) = (Decoder::default(), ChainCache::new());
    for ((first_cce, level, payload_len), llrs, start) in [
        ((0, 3, 40), 432, "the aggregation level is 3; use 1, 2, 4, 8 or 16"),
        ((0, 1, 85), 432, "E is 108; use 109 to"),
        ((3, 2, 40), 432, "a candidate of level 2 at CCE 3 does not fit 432 LLRs"),
        ((usize::MAX, 2, 40), 432, "a candidate of level 2"),
        ((0, 1, 40), 431, "a candidate of level 1 at CCE 0 does not fit 431 LLRs"),
    ] {
        let (llrs, candidates) = (vec![1_i8; llrs], [Candidate { first_cce, level, payload_len }]);
        let result =
            decoder.blind_search(&mut chains, &llrs, &candidates, None, |_| true, &mut vec![]);
        assert!(result.unwrap_err().to_string().starts_with(start), "{start}");
    }
}

fn batches_equal_single_blocks<S: Received>(mut decoder: Decoder<S>) {
    const BLOCKS: usize = 19;
    let mut rng = Rng::with_seed(43);
    for mut chain in one_of_each() {
        chain.set_scrambling(Some(Scrambling { n_id: 1007, ..Scrambling::default() })).unwrap();
        let (a, e) = (chain.payload_len(), chain.length());
        let block = |index| match index % 5 {
            0 => noise(e, &mut rng),
            1 => vec![0.0; e],
            _ => noisy_block(&chain, 4.0 - index as f64 / 2.0, &mut rng).1,
        };
        let llrs = S::from_true(&(0..BLOCKS).flat_map(block).collect::<Vec<_>>());
        let (expected, verdicts): (Vec<_>, Vec<_>) =
            llrs.chunks(e).map(|llrs| decode(&mut decoder, &chain, llrs)).unzip();
        let (mut payloads, mut passed) = (vec![9; BLOCKS * a], [true; BLOCKS]);
        decoder.decode_batch_checked(&chain, &llrs, &mut payloads, &mut passed).unwrap();
        assert_eq!((&payloads, &passed[..]), (&expected.concat(), &verdicts[..]), "{chain}");
        assert!(
            decoder.decode_batch_checked(&chain, &llrs, &mut payloads, &mut passed[1..]).is_err()
        );

        let mut found = [None; BLOCKS];
        let result =
            decoder.search_batch(&chain, &llrs, &mut payloads, &mut found, |rnti| rnti < 9);
        assert_eq!(result.is_ok(), chain.rnti().is_some());
        assert!(result.is_err() || found == passed.map(|passed| passed.then_some(0)), "{chain}");
    }
}

#[test]
fn a_batch_gives_the_results_of_single_blocks() {
    batches_equal_single_blocks::<i8>(Decoder::default());
    batches_equal_single_blocks::<f32>(Decoder::new(2).unwrap().adaptive(true).strict(true));
}

#[test]
fn a_cached_chain_is_as_good_as_a_new_one() {
    let (mut chains, mut decoder, mut rng) =
        (ChainCache::new(), Decoder::default(), Rng::with_seed(44));
    for _ in 0..400 {
        // More sizes than the cache holds, and few enough that they recur.
        let (a, e) = (rng.usize(1..30), [108, 216, 1200][rng.usize(..3)]);
        let channel: AnyChannel = match rng.u8(..9) {
            0 => Bch::new().into(),
            1 => Mib::new(rng.u16(..3), 8).unwrap().into(),
            2 => Uci::new(360 + a % 2, 1087 + a % 3).unwrap().into(),
            3..6 => Uci::new(a, e).unwrap().with_qm(1 << rng.u8(..3)).unwrap().into(),
            _ => Dci::new(a, e).unwrap().with_rnti(rng.u16(..)).into(),
        };
        let (new, cached) = (Chain::from(channel), chains.get(channel));
        let payload = random_bits(new.payload_len(), &mut rng);
        let codeword = encode(&new, &payload);
        assert_eq!(encode(cached, &payload), codeword, "{new}");
        assert_eq!(decode(&mut decoder, cached, &signs(&codeword)), (payload, true), "{new}");
        cached.set_scrambling(Some(Scrambling::default())).unwrap_or_default();
    }
}
