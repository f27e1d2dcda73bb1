//! `disclosed` counts the bits that depend on the key, no more and no fewer.

use super::*;

/// For each message, the number of its bits that change with the key. Forty keys miss such a bit
/// once in 2^40.
fn bits_that_vary(plan: &Plan, rng: &mut Rng) -> Vec<usize> {
    let first = messages(plan, &random_bits(plan.key_len(), rng)).concat();
    let mut varies = vec![0_u8; first.len()];
    let mut lens = Vec::new();
    for _ in 0..40 {
        let other = messages(plan, &random_bits(plan.key_len(), rng));
        lens = other.iter().map(Vec::len).collect();
        assert_eq!(lens.iter().sum::<usize>(), first.len());
        for ((varies, a), b) in varies.iter_mut().zip(&first).zip(other.concat()) {
            *varies |= a ^ b;
        }
    }
    let mut counts = varies.iter().map(|byte| byte.count_ones() as usize);
    lens.into_iter().map(|len| counts.by_ref().take(len).sum()).collect()
}

#[test]
fn both_ends_count_exactly_the_bits_that_depend_on_the_key() {
    let rng = &mut Rng::with_seed(1);
    let mut plans: Vec<Plan> = (0..8).map(|_| random_plan(rng)).collect();
    plans.push(Plan::new(70_000, 0.01, 1).unwrap());
    for plan in plans {
        let (key, noisy) = keys(&plan, plan.crossover(), rng);
        let (mut alice, mut bob) = (plan.alice(&key).unwrap(), plan.bob(&noisy).unwrap());
        assert_eq!((alice.disclosed(), bob.disclosed()), (0, 0));
        let mut total = 0;
        // This goes on after Bob has the key, as a link with messages in flight does.
        for (round, varying) in (1..).zip(bits_that_vary(&plan, rng)) {
            let message = alice.next().unwrap();
            assert_eq!(bob.receive(&message), Ok(bob.key().is_some()));
            total += varying;
            assert_eq!((alice.disclosed(), bob.disclosed()), (total, total), "{plan:?}");
            assert_eq!((alice.rounds(), bob.rounds()), (round, round));
            assert!(8 * message.len() - varying <= 8 * 16, "the framing is too long");
        }
        assert_eq!(alice.next(), None);
        assert!(alice.rounds() <= 30 && bob.key() == Some(&key));
    }
}

#[test]
fn no_cap_is_ever_passed() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..20 {
        let free = random_plan(rng);
        let (key, noisy) = keys(&free, 0.4, rng);
        let mut alice = free.alice(&key).unwrap();
        let totals: Vec<_> =
            std::iter::from_fn(|| alice.next().map(|_| alice.disclosed())).collect();
        // Caps that a round just meets, and that the next just misses.
        let rounds = rng.usize(1..=4);
        let cap = if rng.bool() { totals[rounds - 1] } else { totals[rounds] - 1 };
        let plan = free.clone().with_max_disclosed(cap).unwrap();
        let (capped, all) = (messages(&plan, &key), messages(&free, &key));
        assert_eq!(capped, all[..rounds]);

        let mut bob = plan.bob(&noisy).unwrap();
        let error = finish(&mut bob, &capped).unwrap_err();
        assert!(matches!(error, Error::CapReached { max_disclosed, .. } if max_disclosed == cap));
        assert!(bob.receive(&all[rounds]).unwrap_err().to_string().contains("past the cap"));
        assert_eq!((bob.key(), bob.disclosed()), (None, totals[rounds - 1]));
        assert!(matches!(free.with_max_disclosed(totals[0] - 1), Err(Error::CapTooLow { .. })));
    }
}
