//! Bob ends with Alice's key, or with an error.

use super::*;
use polar_kit::transmit;

#[test]
fn any_error_rate_ends_with_the_key() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..5 {
        let plan = random_plan(rng);
        for error_rate in [0.0, plan.crossover(), 2.0 * plan.crossover(), 1.0] {
            assert!(reconciled(&plan, error_rate, rng).rounds() <= 30);
        }
    }
    for crossover in [f64::MIN_POSITIVE / 4.0, 1e-9, 0.3, 0.499_999] {
        reconciled(&Plan::new(1025, crossover, 2).unwrap(), 0.01, rng);
    }
    reconciled(&Plan::new(1024, 0.02, 256).unwrap(), 0.01, rng);
}

#[test]
fn keys_of_several_sections_end_with_the_key() {
    let rng = &mut Rng::with_seed(4);
    // The last section is whole, or has one bit, or is the third of four.
    for key_len in [1 << 17, (1 << 16) + 1, 150_000] {
        let plan = Plan::new(key_len, 0.03, 1).unwrap();
        let disclosed = reconciled(&plan, 0.03, rng).disclosed();
        assert!((disclosed as f64) < 1.4 * limit(&plan, 0.03), "{key_len}: {disclosed}");
    }
}

#[test]
fn little_is_disclosed_at_the_planned_error_rate_and_at_twice_that() {
    let rng = &mut Rng::with_seed(5);
    let plan = Plan::new(1 << 12, 0.05, 8).unwrap();
    for (error_rate, blocks, most_ratio, most_rounds) in [(0.05, 20, 1.25, 6), (0.1, 2, 1.35, 22)] {
        let bobs: Vec<Bob> = (0..blocks).map(|_| reconciled(&plan, error_rate, rng)).collect();
        let mean = bobs.iter().map(Bob::disclosed).sum::<usize>() / blocks;
        assert!((mean as f64) < most_ratio * limit(&plan, error_rate), "{error_rate}: {mean}");
        assert!(bobs.iter().map(Bob::rounds).sum::<usize>() <= most_rounds * blocks);
    }
}

#[test]
fn llrs_on_any_scale_disclose_less_than_their_signs() {
    let rng = &mut Rng::with_seed(6);
    for (key_len, scale) in [(4096, 1e-20), (3000, 1e30), (66_000, 1.0)] {
        let plan = Plan::new(key_len, 0.04, 1).unwrap();
        let key = random_bits(key_len, rng);
        let mut llrs: Vec<f32> = transmit(&key, 0.6, rng).iter().map(|llr| llr * scale).collect();
        // A known bit, and an erased one.
        (llrs[5], llrs[6]) = (f32::INFINITY * (0.5 - f32::from(key[5])), 0.0);
        let signs: Vec<u8> = llrs.iter().map(|&llr| (llr < 0.0).into()).collect();
        let (mut soft, mut hard) = (plan.bob_from_llrs(&llrs).unwrap(), plan.bob(&signs).unwrap());
        for bob in [&mut soft, &mut hard] {
            finish(bob, &messages(&plan, &key)).unwrap();
            assert!(bob.key() == Some(&key));
        }
        assert_eq!(soft.corrected(), hard.corrected());
        assert!(soft.disclosed() < hard.disclosed());
    }
}

#[test]
fn llrs_that_are_silent_or_certain_and_wrong_end_with_the_key() {
    let plan = Plan::new(1500, 0.02, 2).unwrap();
    let key = random_bits(1500, &mut Rng::with_seed(7));
    for llr in [0.0, f32::NEG_INFINITY, f32::MAX] {
        let mut bob = plan.bob_from_llrs(&[llr; 1500]).unwrap();
        finish(&mut bob, &messages(&plan, &key)).unwrap();
        assert!(bob.key() == Some(&key));
    }
}

#[test]
fn an_altered_check_or_syndrome_gives_no_key() {
    let rng = &mut Rng::with_seed(8);
    let plan = Plan::new(1024, 0.02, 2).unwrap();
    // Each byte of the check, and the first of the syndrome.
    for at in HEADER..=HEADER + 8 {
        let (key, noisy) = keys(&plan, 0.01, rng);
        let mut messages = messages(&plan, &key);
        messages[0][at] ^= 1 << rng.u8(0..8);
        let mut bob = plan.bob(&noisy).unwrap();
        assert_eq!(finish(&mut bob, &messages), Err(Error::Inconsistent));
        assert_eq!(bob.key(), None);
    }
}

/// Bob's copy differs from the key in the first section alone, and so that it agrees with that
/// section's check and with all of the first syndrome.
#[test]
fn a_wrong_section_that_passes_its_check_is_given_up() {
    let (key_len, section_len) = (1 << 17, 1 << 16);
    let plan = Plan::new(key_len, 0.001, 1).unwrap();
    let first_message = |key: &[u8]| plan.alice(key).unwrap().next().unwrap().split_off(HEADER);
    let row = |position| (0..key_len).map(|at| u8::from(at & position == at)).collect::<Vec<_>>();
    let sum = |a: &[u8], b: &[u8]| -> Vec<u8> { a.iter().zip(b).map(|(a, b)| a ^ b).collect() };

    // Of 25 rows that no early round discloses, some sum leaves the check's 24 bits as they are.
    let zero = first_message(&vec![0; key_len]);
    let mut basis: Vec<(u32, Vec<u8>)> = Vec::new();
    let errors = (section_len - 25..section_len).find_map(|position| {
        let mut word = row(position);
        let change = sum(&first_message(&word), &zero);
        let mut check = u32::from_le_bytes([change[0], change[1], change[2], 0]);
        for (other_check, other_word) in &basis {
            if check ^ other_check < check {
                (check, word) = (check ^ other_check, sum(&word, other_word));
            }
        }
        basis.push((check, word.clone()));
        (check == 0).then_some(word)
    });

    let key = random_bits(key_len, &mut Rng::with_seed(9));
    let mut bob = plan.bob(&sum(&key, &errors.unwrap())).unwrap();
    finish(&mut bob, &messages(&plan, &key)).unwrap();
    assert!(bob.key() == Some(&key) && bob.rounds() >= 10);
}
