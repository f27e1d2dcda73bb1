//! What passes, what fails, and which RNTI is found.

use crate::link::{
    Received, decode, encode, noise, noisy_block, one_of_each, random_bits, signs, transmit,
};
use fastrand::Rng;
use polar_nr::{Bch, Chain, Dci, Decoder, Error, Mib, MibPayload, SoftBit, Uci};

fn silence_fails<S: SoftBit>(silence: S) {
    let mut decoders = [Decoder::new(1).unwrap(), Decoder::default().adaptive(true)];
    for (chain, decoder) in one_of_each().iter().flat_map(|chain| [(chain, 0), (chain, 1)]) {
        let (llrs, mut payload) = (vec![silence; chain.length()], vec![9; chain.payload_len()]);
        let result = decoders[decoder].decode(chain, &llrs, &mut payload);
        assert!(matches!(result, Err(Error::Crc { .. })), "{chain} on {silence:?}");
        assert!(payload.iter().all(|&bit| bit <= 1), "{chain} wrote no guess");
        if chain.rnti().is_some() {
            assert_eq!(decoders[decoder].search(chain, &llrs, &mut payload, |_| true), Ok(None));
        }
    }
}

#[test]
fn zeros_and_nan_never_pass() {
    [0.0, -0.0, f32::NAN].into_iter().for_each(silence_fails);
    silence_fails(0_i8);
    silence_fails(0_i16);
}

#[test]
fn one_nan_fails_a_block_whose_guess_is_right() {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(5));
    for chain in one_of_each() {
        let (payload, mut llrs) = noisy_block(&chain, 12.0, &mut rng);
        *llrs.last_mut().unwrap() = f32::NAN;
        assert_eq!(decode(&mut decoder, &chain, &llrs), (payload, false), "{chain}");
    }
}

#[test]
fn a_few_llrs_among_zeros_do_not_pass_as_the_zero_payload() {
    let (chain, mut decoder, mut llrs) = (Bch::new().into(), Decoder::default(), [0_i8; 864]);
    llrs[..47].fill(9);
    assert!(!decode(&mut decoder, &chain, &llrs).1);
    llrs.fill(1);
    assert_eq!(decode(&mut decoder, &chain, &llrs), (vec![0; 32], true));
}

#[test]
fn both_segments_must_pass() {
    let (chain, mut decoder) = (Uci::new(400, 1200).unwrap().into(), Decoder::default());
    let mut rng = Rng::with_seed(6);
    for (lost, kept) in [(0..600, 200..400), (600..1200, 0..200)] {
        let (payload, mut llrs) = noisy_block(&chain, 8.0, &mut rng);
        llrs[lost].copy_from_slice(&noise(600, &mut rng));
        let (guess, passed) = decode(&mut decoder, &chain, &llrs);
        assert!(!passed);
        assert_eq!(guess[kept.clone()], payload[kept]);
    }
}

#[test]
fn the_filler_must_be_zero() {
    let [odd, even] = [401, 402].map(|a| Chain::from(Uci::new(a, 1200).unwrap()));
    for first in [0, 1] {
        let mut payload = vec![1; 402];
        payload[0] = first;
        let llrs = signs(&encode(&even, &payload));
        assert_eq!(decode(&mut Decoder::default(), &odd, &llrs), (vec![1; 401], first == 0));
    }
}

#[test]
fn a_search_finds_the_rnti_that_was_sent_and_no_other() {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(7));
    for (a, e, rnti) in [(5, 108, 0), (40, 216, 0x8000), (57, 432, 1), (140, 1728, 0xFFFF)] {
        let mut chain = Chain::from(Dci::new(a, e).unwrap().with_rnti(rnti));
        let (sent, llrs) = noisy_block(&chain, 3.0, &mut rng);
        chain.set_rnti(rnti ^ 0x10).unwrap();
        assert_eq!(decode(&mut decoder, &chain, &llrs), (sent.clone(), false), "{chain}");
        for (wanted, found) in [(&[7, rnti, 9][..], Some(rnti)), (&[7, 9], None), (&[], None)] {
            let mut payload = vec![0; a];
            let result = decoder.search(&chain, &llrs, &mut payload, |r| wanted.contains(&r));
            assert_eq!((result, &payload), (Ok(found), &sent), "{chain}");
        }
        assert_eq!(decoder.search(&chain, &llrs, &mut vec![0; a], |_| true), Ok(Some(rnti)));
    }
}

#[test]
fn a_list_does_not_take_a_clear_block_for_one_to_a_similar_rnti() {
    let (mut decoder, mut rng, mut on_the_list) = (Decoder::default(), Rng::with_seed(18), 0);
    for (a, e, esn0) in
        [(12, 108, 6.0), (40, 108, 9.0), (40, 432, 3.0), (57, 864, 0.0), (39, 1728, 40.0)]
    {
        let rnti = rng.u16(..);
        let chain = Chain::from(Dci::new(a, e).unwrap().with_rnti(rnti));
        for _ in 0..4 {
            let (_, llrs) = noisy_block(&chain, esn0, &mut rng);
            let any_other = |other| {
                on_the_list += usize::from(other != rnti);
                other != rnti
            };
            assert_eq!(
                decoder.search(&chain, &llrs, &mut vec![0; a], any_other),
                Ok(None),
                "{chain}"
            );
        }
    }
    assert!(on_the_list >= 10, "only {on_the_list} paths had another RNTI");
}

#[test]
fn a_similar_rnti_that_is_a_little_likelier_does_not_hide_ours() {
    let [ours, theirs] =
        [0x4601, 0xC601].map(|rnti| Chain::from(Dci::new(40, 432).unwrap().with_rnti(rnti)));
    let [sent, other] = [&ours, &theirs].map(|chain| signs(&encode(chain, &[1; 40])));
    // Where the two differ, every second LLR speaks for each, and theirs more strongly.
    let mut weights = [-1.0, 0.6].into_iter().cycle();
    let llr = |(&sent, other): (&f32, f32)| {
        if sent * other > 0.0 { sent } else { sent * weights.next().unwrap() }
    };
    let llrs: Vec<_> = sent.iter().zip(other).map(llr).collect();
    let mut decoder = Decoder::default();
    assert_eq!(decoder.search(&ours, &llrs, &mut [0; 40], |_| true), Ok(Some(0xC601)));
    assert_eq!(decode(&mut decoder, &ours, &llrs), (vec![1; 40], true));
}

#[test]
fn the_crc_chooses_within_the_list_whether_adaptive_or_not() {
    let chain = Chain::from(Dci::new(40, 108).unwrap().with_rnti(17921));
    let mut rng = Rng::with_seed(8);
    let blocks: Vec<_> = (0..120).map(|_| noisy_block(&chain, 1.5, &mut rng)).collect();
    let [single, list, adaptive] = [(1, false), (8, false), (8, true)].map(|(size, adaptive)| {
        let mut decoder = Decoder::new(size).unwrap().adaptive(adaptive);
        let lost = blocks.iter().filter(|(sent, llrs)| {
            let (payload, passed) = decode(&mut decoder, &chain, &i8::from_true(llrs));
            assert!(!passed || payload == *sent);
            !passed
        });
        lost.count()
    });
    assert!(list > 0 && 2 * list < single && adaptive <= list, "{single}, {list}, {adaptive}");
}

#[test]
fn a_mib_keeps_its_fields_in_every_frame() {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(10));
    for low_bits in 0..16 {
        let chain =
            Mib::new(rng.u16(..1008), [4, 8, 64][usize::from(low_bits) % 3]).unwrap().into();
        let sent = MibPayload {
            message: [0b0110_0110, rng.u8(..), rng.u8(..)],
            frame_number: 0b11_0011 << 4 | low_bits,
            half_frame: rng.bool(),
            ssb_bits: rng.u8(..8),
        };
        let llrs = transmit(&encode(&chain, &sent.to_bits()), -3.0, &mut rng);
        let (bits, passed) = decode(&mut decoder, &chain, &llrs);
        assert_eq!((MibPayload::from_bits(&bits.try_into().unwrap()), passed), (sent, true));
    }
}

#[test]
fn coding_allocates_nothing() {
    let mut decoder = Decoder::default().adaptive(true);
    let mut rng = Rng::with_seed(11);
    for chain in one_of_each() {
        let (mut payload, mut codeword) =
            (random_bits(chain.payload_len(), &mut rng), vec![0; chain.length()]);
        let llrs = i16::from_true(&noise(chain.length(), &mut rng));
        let coding = allocation_counter::measure(|| {
            chain.encode(&payload, &mut codeword).unwrap();
            decoder.decode_checked(&chain, &llrs, &mut payload).unwrap();
        });
        assert_eq!(coding.count_total, 0, "{chain}");
    }
}
