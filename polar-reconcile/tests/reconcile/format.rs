//! Plans and messages never change, since the two ends may run different releases.

use super::*;
use polar_kit::oracle::transform;
use std::collections::HashMap;

/// CRC-64/NVME of bits in the order in which they are sent.
fn crc(bits: impl IntoIterator<Item = u8>) -> u64 {
    let step =
        |crc: u64, bit| crc >> 1 ^ ((crc ^ u64::from(bit)) & 1).wrapping_mul(0x9a6c_9329_ac4b_c9b5);
    !bits.into_iter().fold(u64::MAX, step)
}

fn bits(bytes: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().flat_map(|byte| (0..8).map(move |place| byte >> place & 1))
}

fn u_of(key: &[u8]) -> Vec<u8> {
    transform(&[key, &vec![0; key.len().next_power_of_two() - key.len()]].concat())
}

#[test]
fn the_checks_are_as_the_manual_says() {
    assert_eq!(crc(bits(b"123456789")), 0xae8b_1486_0a79_9888, "the catalogue's check value");
    let (key_len, section_len) = (70_001, 1 << 16);
    let key = random_bits(key_len, &mut Rng::with_seed(10));
    let words: Vec<u8> = u_of(&key).chunks(section_len).flat_map(transform).collect();
    let [first, last] = [&words[..section_len], &words].map(|it| crc(it.to_vec()).to_le_bytes());
    let messages = messages(&Plan::new(key_len, 0.001, 8).unwrap(), &key);
    assert_eq!(messages[0][HEADER..][..11], [&first[..3], &last].concat());
}

/// A bit of a message is that of a position if the two agree for 40 keys.
#[test]
fn the_messages_hold_each_bit_of_u_once() {
    let (plan, rng) = (Plan::new(1500, 0.02, 8).unwrap(), &mut Rng::with_seed(10));
    let record = |histories: &mut Vec<u64>, bits: &[u8]| {
        histories.resize(bits.len(), 0);
        histories.iter_mut().zip(bits).for_each(|(all, &bit)| *all = *all << 1 | u64::from(bit));
    };
    let (mut of_u, mut of_messages) = (Vec::new(), vec![Vec::new(); 30]);
    for _ in 0..40 {
        let key = random_bits(1500, rng);
        record(&mut of_u, &u_of(&key)[..1500]);
        for ((round, message), histories) in (1..).zip(messages(&plan, &key)).zip(&mut of_messages)
        {
            assert_eq!(message[..4], [b'P', b'R', 1, round]);
            let syndrome = &message[HEADER + if round == 1 { 8 } else { 0 }..];
            record(histories, &bits(syndrome).collect::<Vec<_>>());
        }
    }
    let mut undisclosed: HashMap<u64, usize> = of_u.into_iter().zip(0..).collect();
    for histories in of_messages {
        let before_padding = histories.iter().take_while(|&&history| history != 0);
        let positions: Vec<_> = before_padding.map(|it| undisclosed.remove(it).unwrap()).collect();
        assert!(positions.is_sorted());
    }
    assert!(undisclosed.is_empty());
}

/// Messages name the plan by a CRC of its whole schedule, so this covers the construction too.
#[test]
fn messages_never_change() {
    let fingerprint = |key_len: usize, crossover, list_size| {
        let key: Vec<u8> = (0..key_len as u64).map(|at| (at * at % 1009 % 2) as u8).collect();
        crc(bits(&messages(&Plan::new(key_len, crossover, list_size).unwrap(), &key).concat()))
    };
    let lists = (0..=8).fold(0, |all, log| all ^ fingerprint(4000, 0.05, 1 << log));
    let others = [(1024, 0.02, 8), (1025, 0.3, 1), (105_976, 0.036, 32)];
    let others = others.map(|(key_len, crossover, list)| fingerprint(key_len, crossover, list));
    assert_eq!(
        (lists, others),
        (
            0xae91_333d_6964_9b0f,
            [0x1bc7_c01a_b06d_3ae8, 0xa436_b01d_4bac_785a, 0xf472_4bbe_6044_2fa2]
        )
    );
}

#[test]
#[ignore = "slow unless optimised; `.ci/cross` runs it"]
fn the_plans_of_long_keys_never_change() {
    let id = |key_len, crossover| {
        let plan = Plan::new(key_len, crossover, 8).unwrap();
        crc(bits(&plan.alice(&vec![0; key_len]).unwrap().next().unwrap()))
    };
    assert_eq!(
        [id(1 << 20, 0.02), id(3_000_001, 0.0001)],
        [0xb720_51ca_367e_be75, 0x400c_2327_a3f5_027b]
    );
}

#[test]
fn a_saved_plan_opens_whole_or_not_at_all() {
    let free = Plan::new(2000, 0.25, 4).unwrap();
    let capped = free.clone().with_max_disclosed(1900).unwrap();
    let words = [2000, 0x3fd0 << 48, 4, 1900].map(u64::to_le_bytes).concat();
    let body = [&b"PR-PLAN\x01"[..], &words].concat();
    let saved = [&body[..], &crc(bits(&body)).to_le_bytes()].concat();
    assert_eq!(capped.to_bytes(), saved);
    assert_eq!(Plan::from_bytes(&saved).unwrap().max_disclosed(), Some(1900));
    assert_eq!(Plan::from_bytes(&free.to_bytes()).unwrap(), free);
    assert_ne!(capped, free);

    for at in 0..saved.len() {
        let mut damaged = saved.clone();
        damaged[at] ^= 4;
        for bytes in [&damaged[..], &saved[..at], &[&saved[..], &saved[at..]].concat()] {
            assert_eq!(Plan::from_bytes(bytes), Err(Error::SavedPlan));
        }
    }
}
