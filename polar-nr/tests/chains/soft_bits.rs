//! Repetition, scale, extreme values and back ends.

use crate::link::{Received, decode, encode, noisy_block, one_of_each, random_bits, signs};
use fastrand::Rng;
use polar_nr::{Backend, Chain, Dci, Decoder, SoftBit, Uci};

fn scaled<S>(llrs: &[f32], convert: impl Fn(f32) -> S) -> Vec<S> {
    llrs.iter().copied().map(convert).collect()
}

#[test]
fn repeats_are_added_without_saturating() {
    // Of 16 laps, 8 are right and 8 are wrong, and one step weaker.
    let chain = Dci::new(40, 8192).unwrap().into();
    let payload = random_bits(40, &mut Rng::with_seed(12));
    let llrs = signs(&encode(&chain, &payload));
    for right in [0..8, 8..16] {
        let weight = |at: usize| if right.contains(&(at / 512)) { 127.0 } else { -126.0 };
        let llrs: Vec<_> = llrs.iter().enumerate().map(|(at, sign)| sign * weight(at)).collect();
        let sent = (payload.clone(), true);
        assert_eq!(decode(&mut Decoder::default(), &chain, &llrs), sent);
        assert_eq!(decode(&mut Decoder::default(), &chain, &scaled(&llrs, |llr| llr as i8)), sent);
        let wide = scaled(&llrs, |llr| (258.0 * llr) as i16);
        assert_eq!(decode(&mut Decoder::default(), &chain, &wide), sent);
    }
}

/// How many of 40 blocks are lost, with LLRs that `convert` makes of true ones.
fn lost<S: SoftBit>(chain: &Chain, esn0: f64, convert: impl Fn(f32) -> S) -> usize {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(13));
    let is_lost = |_: &usize| {
        let (sent, llrs) = noisy_block(chain, esn0, &mut rng);
        decode(&mut decoder, chain, &scaled(&llrs, &convert)) != (sent, true)
    };
    (0..40).filter(is_lost).count()
}

#[test]
fn integers_of_any_scale_lose_no_more_blocks_than_floats() {
    for (a, e, esn0) in [(12, 108, -1.5), (12, 1728, -13.5)] {
        let chain = Dci::new(a, e).unwrap().into();
        let floats = lost(&chain, esn0, |llr| llr);
        let integers = [
            lost(&chain, esn0, |llr| (30.0 * llr).round() as i8),
            lost(&chain, esn0, |llr| (10.0 * llr).round() as i16),
            lost(&chain, esn0, |llr| (3000.0 * llr).round() as i16),
        ];
        assert!((1..20).contains(&floats), "{chain}: {floats}");
        assert!(integers.iter().all(|&lost| lost <= floats + 2), "{chain}: {floats}, {integers:?}");
    }
}

#[test]
fn hard_decisions_lose_no_more_blocks_at_full_scale_than_at_one() {
    let chain = Uci::new(700, 1024).unwrap().into();
    let [one, full] = [1.0, 127.0].map(|by| lost(&chain, 6.0, |llr| (by * llr.signum()) as i8));
    assert!((1..20).contains(&one) && full <= one + 1, "{one}, {full}");
}

#[test]
fn a_few_strong_llrs_do_not_scale_the_others_to_zero() {
    let chain = Uci::new(100, 256).unwrap().into();
    let payload = random_bits(100, &mut Rng::with_seed(14));
    let llrs = signs(&encode(&chain, &payload));
    let magnitudes = [32_767, 3, 2, 5, 3, 4, 2, 3, 4, 3].into_iter().cycle();
    let llrs: Vec<i16> = llrs.iter().zip(magnitudes).map(|(&sign, by)| sign as i16 * by).collect();
    assert_eq!(decode(&mut Decoder::default(), &chain, &llrs), (payload, true));
}

fn extremes_decode<S: SoftBit>(zero: S, one: S) {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(15));
    for chain in one_of_each() {
        let payload = random_bits(chain.payload_len(), &mut rng);
        let codeword = encode(&chain, &payload);
        let llrs: Vec<_> = codeword.iter().map(|&bit| [zero, one][usize::from(bit)]).collect();
        assert_eq!(decode(&mut decoder, &chain, &llrs), (payload, true), "{chain}: {zero:?}");
        // Values that contradict each other give some payload.
        let llrs: Vec<_> = codeword.iter().map(|_| [zero, one][rng.usize(..2)]).collect();
        assert!(decode(&mut decoder, &chain, &llrs).0.iter().all(|&bit| bit <= 1));
    }
}

#[test]
fn the_largest_and_the_smallest_values_decode() {
    extremes_decode(f32::INFINITY, f32::NEG_INFINITY);
    extremes_decode(1e-30, -1e-30);
    extremes_decode(i8::MAX, i8::MIN);
    extremes_decode(1_i8, -1);
    extremes_decode(i16::MAX, i16::MIN);
}

fn back_ends_agree<S: Received>(list_size: usize) {
    let (mut decoder, mut rng) = (Decoder::<S>::new(list_size).unwrap(), Rng::with_seed(16));
    for chain in one_of_each() {
        let llrs = S::from_true(&noisy_block(&chain, -6.0, &mut rng).1);
        let expected = decode(&mut Decoder::new(list_size).unwrap(), &chain, &llrs);
        for backend in Backend::available() {
            decoder.set_backend(backend).unwrap();
            assert_eq!(decoder.backend(), backend);
            assert_eq!(decode(&mut decoder, &chain, &llrs), expected, "{chain} on {backend}");
        }
    }
}

#[test]
fn all_back_ends_give_the_same_bits() {
    for list_size in [1, 8] {
        back_ends_agree::<f32>(list_size);
        back_ends_agree::<i8>(list_size);
    }
}
