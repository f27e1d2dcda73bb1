//! The encodings that other implementations gave.

use crate::link::{Received, decode, encode, signs, transmit};
use fastrand::Rng;
use polar_nr::{Bch, Chain, Dci, Decoder, Mib, Scrambling, Uci};

struct Answer {
    chain: Chain,
    payload: Vec<u8>,
    codeword: Vec<u8>,
}

fn bits(hex: &str, len: usize) -> Vec<u8> {
    let digits = hex.chars().map(|digit| digit.to_digit(16).unwrap() as u8);
    digits.flat_map(|digit| [3, 2, 1, 0].map(|shift| digit >> shift & 1)).take(len).collect()
}

fn answer(line: &str) -> Answer {
    let fields: Vec<_> = line.split(' ').collect();
    let [name, a, e, id, payload, codeword, ref scrambling @ ..] = fields[..] else {
        panic!("{line} has not six fields");
    };
    let (a, e, id) = (a.parse().unwrap(), e.parse().unwrap(), id.parse().unwrap());
    let mut chain: Chain = match name.split_at(3) {
        ("dci", _) => Dci::new(a, e).unwrap().with_rnti(id).into(),
        ("bch", _) => Bch::new().into(),
        ("mib", l_max) => Mib::new(id, l_max.parse().unwrap()).unwrap().into(),
        (_, "") => Uci::new(a, e).unwrap().into(),
        (_, qm) => Uci::new(a, e).unwrap().with_qm(qm[3..].parse().unwrap()).unwrap().into(),
    };
    if let [n_id, n_rnti, ssb] = scrambling {
        let (n_id, n_rnti, ssb) =
            (n_id.parse().unwrap(), n_rnti.parse().unwrap(), ssb.parse().unwrap());
        chain.set_scrambling(Some(Scrambling { n_id, n_rnti, ssb })).unwrap();
    }
    Answer { chain, payload: bits(payload, a), codeword: bits(codeword, e) }
}

fn answers() -> Vec<Answer> {
    let lines = include_str!("vectors.txt").lines().chain(include_str!("scrambled.txt").lines());
    let lines = lines.filter(|line| !line.starts_with('#'));
    let answers: Vec<_> = lines.map(answer).collect();
    assert_eq!(answers.len(), 150 + 12);
    answers
}

#[test]
fn every_answer_is_encoded_bit_for_bit() {
    for Answer { chain, payload, codeword } in answers() {
        assert_eq!(encode(&chain, &payload), codeword, "{chain}");
    }
}

fn decodes_under_noise<S: Received>() {
    let (mut decoder, mut rng, mut corrected) = (Decoder::<S>::default(), Rng::with_seed(1), 0);
    for Answer { chain, payload, codeword } in answers() {
        // 6 dB above the capacity of the channel, with room for a CRC.
        let rate = (chain.payload_len() + 24) as f64 / chain.length() as f64;
        let esn0 = 10.0 * (4_f64.powf(rate.min(1.3)) - 1.0).log10() + 6.0;
        let llrs = transmit(&codeword, esn0, &mut rng);
        corrected +=
            llrs.iter().zip(signs(&codeword)).filter(|&(llr, sent)| llr * sent < 0.0).count();
        assert_eq!(decode(&mut decoder, &chain, &S::from_true(&llrs)), (payload, true), "{chain}");
    }
    assert!(corrected > 10_000, "only {corrected} bits arrived wrong");
}

#[test]
fn every_answer_decodes_under_noise() {
    decodes_under_noise::<f32>();
    decodes_under_noise::<i8>();
    decodes_under_noise::<i16>();
}
