//! The fit, its threshold, and the strict setting.

use crate::link::{decode, encode, noise, noisy_block, one_of_each, signs};
use fastrand::Rng;
use polar_nr::{Chain, Dci, Decoder, Error, Scrambling, Uci, fit_threshold};

#[test]
fn the_fit_is_the_cosine_with_the_word_as_it_was_sent() {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(30));
    let long = Chain::from(Uci::new(4, 20_000).unwrap());
    for mut chain in one_of_each().into_iter().chain([long]) {
        chain.set_scrambling(Some(Scrambling { n_id: 1007, ..Scrambling::default() })).unwrap();
        let (payload, llrs) = noisy_block(&chain, 0.0, &mut rng);
        let sent = signs(&encode(&chain, &payload));
        let dot =
            |other: &[f32]| llrs.iter().zip(other).map(|(a, b)| f64::from(a * b)).sum::<f64>();
        let expected = (dot(&sent) / (dot(&llrs) * llrs.len() as f64).sqrt()) as f32;
        let fit = decoder.fit(&chain, &llrs, &payload, None).unwrap();
        assert!((fit - expected).abs() < 1e-6, "{chain}");
        assert_eq!(decoder.fit(&chain, &sent, &payload, None), Ok(1.0), "{chain}");
        assert_eq!(decoder.clone().negate(true).fit(&chain, &llrs, &payload, None), Ok(-fit));
    }
}

#[test]
fn the_fit_takes_the_rnti_that_a_search_found() {
    let (dci, mut decoder) = (Dci::new(40, 108).unwrap(), Decoder::default());
    let llrs = signs(&encode(&dci.with_rnti(0x1234).into(), &[1; 40]));
    assert_eq!(decoder.fit(&dci.into(), &llrs, &[1; 40], Some(0x1234)), Ok(1.0));
    assert!(decoder.fit(&dci.into(), &llrs, &[1; 40], None).unwrap() < 0.8);
    let uci = Uci::new(40, 108).unwrap().into();
    assert_eq!(decoder.fit(&uci, &llrs, &[1; 40], Some(0)), Err(Error::NoRnti));
}

#[test]
fn noise_passes_the_threshold_nearly_as_often_as_stated() {
    let (mut decoder, mut rng) = (Decoder::default(), Rng::with_seed(31));
    for (a, e) in [(1, 16), (4, 20), (7, 32)] {
        let (chain, threshold) =
            (Uci::new(a, e).unwrap().into(), fit_threshold(a, e, 1, 0.03).unwrap());
        let alarms = (0..3000).filter(|_| {
            let llrs = noise(e, &mut rng);
            let (payload, _) = decode(&mut decoder, &chain, &llrs);
            decoder.fit(&chain, &llrs, &payload, None).unwrap() >= threshold
        });
        let alarms = alarms.count();
        assert!((50..=105).contains(&alarms), "{chain}: {alarms} of 3000");
    }
    assert_eq!(fit_threshold(40, 108, 1 << 16, 1e-6), fit_threshold(56, 108, 1, 1e-6));
    assert_eq!(fit_threshold(11, 32, 0, 0.01), fit_threshold(11, 32, 1, 0.01));
    assert_eq!(fit_threshold(1, 1, 1, 0.01), Ok(1.0));
    for rate in [0.0, 1.5, f64::NAN] {
        assert!(fit_threshold(11, 32, 1, rate).is_err());
    }
}

#[test]
fn a_strict_decoder_accepts_only_the_likeliest_rnti() {
    let [theirs, ours] =
        [0x4601, 0xC601].map(|rnti| Chain::from(Dci::new(40, 432).unwrap().with_rnti(rnti)));
    let (mut lenient, mut strict) = (Decoder::default(), Decoder::default().strict(true));
    let (mut rng, mut taken) = (Rng::with_seed(32), [0; 2]);
    for _ in 0..80 {
        let (_, llrs) = noisy_block(&theirs, -3.6, &mut rng);
        taken[0] += u32::from(decode(&mut lenient, &ours, &llrs).1);
        taken[1] += u32::from(decode(&mut strict, &ours, &llrs).1);
        let likeliest = lenient.search(&ours, &llrs, &mut [0; 40], |_| true).unwrap();
        assert_eq!(decode(&mut strict, &theirs, &llrs).1, likeliest == Some(0x4601));
    }
    assert!(taken[0] >= 3 && taken[1] == 0, "{taken:?}");
}
