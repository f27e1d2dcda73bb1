//! Scrambling against known answers and the standard's own steps, and the other LLR sign.

use crate::link::{Received, decode, encode, noise, noisy_block, one_of_each, random_bits, signs};
use fastrand::Rng;
use polar_nr::{Bch, Chain, Dci, Decoder, Mib, Scrambling, Uci, qpsk};

fn scrambled(chain: impl Into<Chain>, n_id: u16, n_rnti: u16, ssb: u8) -> Chain {
    let mut chain = chain.into();
    chain.set_scrambling(Some(Scrambling { n_id, n_rnti, ssb })).unwrap();
    chain
}

/// TS 38.211, 5.2.1, a bit at a time.
fn gold(seed: u32, len: usize) -> Vec<u8> {
    let mut x1: Vec<_> = (0..31).map(|n| u8::from(n == 0)).collect();
    let mut x2: Vec<_> = (0..31).map(|n| (seed >> n & 1) as u8).collect();
    for n in 0..1600 + len {
        x1.push(x1[n + 3] ^ x1[n]);
        x2.push(x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n]);
    }
    (1600..1600 + len).map(|n| x1[n] ^ x2[n]).collect()
}

/// What the scrambling of `chain` adds to a codeword.
fn sequence(chain: &Chain) -> Vec<u8> {
    let (mut plain, payload) = (chain.clone(), vec![1; chain.payload_len()]);
    plain.set_scrambling(None).unwrap();
    encode(chain, &payload).iter().zip(encode(&plain, &payload)).map(|(a, b)| a ^ b).collect()
}

#[test]
fn the_sequence_gives_the_answers_of_py3gpp() {
    let word = |bits: &[u8]| bits[..64].iter().fold(0, |word, &bit| word << 1 | u64::from(bit));
    for (seed, first, later) in [
        (0_u32, 0x021a_127a_2595_0356, 0xcd0a_accf_4abf_956a),
        (326, 0xd927_4e3b_9525_ecc5, 0x719c_7cd6_ec12_f468),
        (1_174_471_156, 0xa367_df1a_feab_111f, 0xf1cd_eddf_ea62_0a86),
        (2_147_483_647, 0xfd0b_f38e_2e60_578e, 0xe1f0_8dc2_08d0_4bfb),
    ] {
        let dci = Dci::new(40, 8192).unwrap();
        let bits = sequence(&scrambled(dci, seed as u16, (seed >> 16) as u16, 0));
        assert_eq!((word(&bits), word(&bits[6048..])), (first, later), "{seed}");
    }
    assert_eq!(word(&sequence(&scrambled(Bch::new(), 326, 0, 7))), 0x719c_7cd6_ec12_f468);
}

#[test]
fn each_channel_has_its_own_seed() {
    let mut rng = Rng::with_seed(20);
    for ssb in [0, 1, 3, 6, 13, 63] {
        let (n_id, n_rnti) = (rng.u16(..1008), rng.u16(0x8000..));
        let seed = |shift| u32::from(n_rnti) << shift | u32::from(n_id);
        let dci = scrambled(Dci::new(40, 108).unwrap(), n_id, n_rnti, 0);
        assert_eq!(sequence(&dci), gold(seed(16) % (1 << 31), 108));
        for (a, e) in [(3, 77), (12, 45), (361, 1089)] {
            let uci = scrambled(Uci::new(a, e).unwrap(), n_id, n_rnti, 0);
            assert_eq!(sequence(&uci), gold(seed(15), e), "{uci}");
        }
        let (mib, start) = (Mib::new(n_id, 64).unwrap(), 864 * usize::from(ssb % 8));
        assert_eq!(
            sequence(&scrambled(mib, n_id, 0, ssb)),
            gold(n_id.into(), start + 864)[start..]
        );
    }
}

#[test]
fn x_is_sent_as_1_and_y_as_the_scrambled_bit_before_it() {
    let (mut decoder, c) = (Decoder::default(), gold(77 << 15 | 5, 100));
    for (qm, payload) in [1, 2, 4, 6, 8].into_iter().flat_map(|qm| [(qm, &[1][..]), (qm, &[0, 1])])
    {
        let uci = Uci::new(payload.len(), 100).unwrap().with_qm(qm).unwrap();
        let mut expected = encode(&uci.into(), payload);
        for index in 0..100 {
            expected[index] = match index % qm {
                2.. => 1,
                1 if payload.len() == 1 => expected[index - 1],
                _ => expected[index] ^ c[index],
            };
        }
        let chain = scrambled(uci, 5, 77, 0);
        assert_eq!(encode(&chain, payload), expected, "{chain}");
        let mut llrs = signs(&expected);
        if payload.len() == 1 && qm > 1 {
            // Leaves the bit to y alone.
            llrs.iter_mut().step_by(qm).for_each(|llr| *llr = 0.0);
        }
        assert_eq!(decode(&mut decoder, &chain, &llrs), (payload.to_vec(), true), "{chain}");
    }
}

fn neither_changes_a_result<S: Received>() {
    let mut rng = Rng::with_seed(21);
    let (mut decoder, mut negating) = (Decoder::<S>::default(), Decoder::default().negate(true));
    for plain in one_of_each().into_iter().filter(|chain| chain.payload_len() > 2) {
        let chain = scrambled(plain.clone(), 1007, 0, 0);
        let scrambling = signs(&sequence(&chain));
        for llrs in [noisy_block(&plain, 3.0, &mut rng).1, noise(plain.length(), &mut rng)] {
            let expected = decode(&mut decoder, &plain, &S::from_true(&llrs));
            let sent: Vec<_> = llrs.iter().zip(&scrambling).map(|(llr, sign)| llr * sign).collect();
            assert_eq!(decode(&mut decoder, &chain, &S::from_true(&sent)), expected, "{chain}");
            for (chain, llrs) in [(&plain, llrs), (&chain, sent)] {
                let negated: Vec<_> = llrs.iter().map(|llr| -llr).collect();
                assert_eq!(
                    decode(&mut negating, chain, &S::from_true(&negated)),
                    expected,
                    "{chain}"
                );
            }
        }
    }
}

#[test]
fn neither_scrambling_nor_the_other_sign_changes_a_result() {
    neither_changes_a_result::<f32>();
    neither_changes_a_result::<i16>();
}

#[test]
fn the_least_integer_is_negated_without_overflow() {
    let (chain, payload) =
        (scrambled(Bch::new(), 1, 0, 2), random_bits(32, &mut Rng::with_seed(22)));
    let llrs: Vec<_> =
        encode(&chain, &payload).iter().map(|&bit| if bit == 0 { i8::MIN } else { 127 }).collect();
    assert_eq!(decode(&mut Decoder::default().negate(true), &chain, &llrs), (payload, true));
}

#[test]
fn the_real_part_of_a_symbol_carries_its_first_bit() {
    let (mut symbols, part) = ([[0.0; 2]; 2], 0.5_f32.sqrt());
    qpsk(&[0, 1, 1, 1], &mut symbols).unwrap();
    assert_eq!(symbols, [[part, -part], [-part, -part]]);
    assert!(qpsk(&[0; 5], &mut symbols).is_err());
}

#[test]
fn a_scrambling_that_the_channel_cannot_have_is_refused() {
    let (dci, uci) =
        (Chain::from(Dci::new(40, 108).unwrap()), Chain::from(Uci::new(9, 32).unwrap()));
    let (bch, mib) = (Chain::from(Bch::new()), Chain::from(Mib::new(5, 4).unwrap()));
    for (chain, (n_id, n_rnti, ssb), start) in [
        (&dci, (0, 0, 1), "the SSB index is 1; use 0 ("),
        (&uci, (1024, 0, 0), "n_ID is 1024; use 0 to 1023"),
        (&bch, (1008, 0, 0), "the cell id is 1008"),
        (&bch, (0, 9, 0), "n_RNTI is 9; use 0 ("),
        (&bch, (0, 0, 64), "the SSB index is 64; use 0 to 63"),
        (&mib, (6, 0, 0), "n_ID is 6; use 5 ("),
        (&mib, (5, 0, 4), "the SSB index is 4; use 0 to 3"),
    ] {
        let error =
            chain.clone().set_scrambling(Some(Scrambling { n_id, n_rnti, ssb })).unwrap_err();
        assert!(error.to_string().starts_with(start), "{error}");
    }
}
