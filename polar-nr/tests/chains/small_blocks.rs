//! UCI of 1 to 11 bits against a search through all payloads.

use crate::link::{decode, encode, noise, random_bits, signs};
use fastrand::Rng;
use polar_nr::{Chain, Decoder, Uci};

fn chain(a: usize, e: usize, qm: usize) -> Chain {
    Uci::new(a, e).unwrap().with_qm(qm).unwrap().into()
}

/// The payloads whose codewords agree best with `llrs`.
fn likeliest(chain: &Chain, llrs: &[i16]) -> Vec<Vec<u8>> {
    let a = chain.payload_len();
    let scored = (0..1_u32 << a).map(|word| {
        let payload: Vec<_> = (0..a).map(|index| (word >> index & 1) as u8).collect();
        let codeword = encode(chain, &payload);
        let cost = codeword.iter().zip(llrs).map(|(&bit, &llr)| i32::from(bit) * i32::from(llr));
        (cost.sum::<i32>(), payload)
    });
    let scored: Vec<_> = scored.collect();
    let least = scored.iter().map(|(cost, _)| *cost).min().unwrap();
    scored.into_iter().filter(|(cost, _)| *cost == least).map(|(_, payload)| payload).collect()
}

#[test]
fn decoding_is_by_maximum_likelihood_and_fails_on_a_tie() {
    let (mut decoder, mut rng, mut ties) = (Decoder::default(), Rng::with_seed(3), 0);
    let short = [1, 2].into_iter().flat_map(|a| [1, 2, 4, 6, 8].map(|qm| (a, qm)));
    for (a, qm) in short.chain((3..=11).map(|a| (a, 2))) {
        for (e, deviation) in [(a, 900.0), (20, 2.0), (32, 900.0), (33, 1.0), (100, 900.0)] {
            let chain = chain(a, e, qm);
            let llrs: Vec<_> = noise(e, &mut rng).iter().map(|n| (n * deviation) as i16).collect();
            let (best, (payload, passed)) =
                (likeliest(&chain, &llrs), decode(&mut decoder, &chain, &llrs));
            assert!(best.contains(&payload), "{chain}");
            assert_eq!(passed, best.len() == 1, "{chain}");
            ties += usize::from(!passed);
        }
    }
    assert!((3..50).contains(&ties), "{ties} ties");
}

#[test]
fn a_known_bit_outweighs_the_others_and_does_not_drown_them() {
    let (chain, mut decoder) = (chain(11, 64, 2), Decoder::default());
    let payload = random_bits(11, &mut Rng::with_seed(4));
    let mut llrs = signs(&encode(&chain, &payload));
    llrs[5] *= f32::INFINITY;
    llrs[5 + 32] *= -1e4;
    assert_eq!(decode(&mut decoder, &chain, &llrs), (payload, true));
}

#[test]
fn the_longest_repetition_does_not_overflow() {
    let chain = chain(1, 1 << 20, 1);
    let llrs = vec![i16::MIN; 1 << 20];
    assert_eq!(decode(&mut Decoder::default(), &chain, &llrs), (vec![1], true));
}
