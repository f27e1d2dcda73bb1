//! Bad arguments and bad messages.

use super::*;
use polar_reconcile::MessageError::{self, *};

#[test]
fn a_bad_message_is_named_and_leaves_bob_as_he_was() {
    let rng = &mut Rng::with_seed(11);
    for _ in 0..8 {
        let plan = random_plan(rng);
        let (len, crossover, list) = (plan.key_len(), plan.crossover(), plan.list_size());
        let strangers = [
            (len + 1, crossover, list),
            (len, crossover.next_up(), list),
            (len, crossover, 2 * list),
        ]
        .map(|(len, crossover, list)| {
            messages(&Plan::new(len, crossover, list).unwrap(), &vec![0; len])
        });
        let (key, noisy) = keys(&plan, 1.3 * crossover, rng);
        let good = messages(&plan, &key);
        let (mut bob, mut undisturbed) = (plan.bob(&noisy).unwrap(), plan.bob(&noisy).unwrap());

        for (at, next) in good.iter().enumerate() {
            let mut refusal = |bytes: &[u8]| -> MessageError {
                let Err(Error::Message(error)) = bob.receive(bytes) else { panic!("not refused") };
                error
            };
            let altered = |at: usize, mask: u8| {
                let mut bytes = next.clone();
                bytes[at] ^= mask;
                bytes
            };
            for len in 0..next.len() {
                assert!(matches!(refusal(&next[..len]), Cut { actual, .. } if actual == len));
            }
            assert!(matches!(refusal(&[next, &[0][..]].concat()), TooLong { .. }));
            assert!(good[..at].iter().all(|old| matches!(refusal(old), Repeated { .. })));
            assert!(good[at + 1..].iter().all(|early| {
                matches!(refusal(early), OutOfOrder { expected, .. } if expected == at + 1)
            }));
            assert!(
                strangers.iter().all(|theirs| refusal(&theirs[at % theirs.len()]) == OtherPlan)
            );
            assert!(matches!(refusal(&altered(2, 3)), Version { version: 2, .. }));
            assert_eq!(refusal(&altered(0, 1)), Malformed);
            for bit in 0..8 * HEADER {
                refusal(&altered(bit / 8, 1 << (bit % 8)));
            }

            let before = undisturbed.disclosed();
            let verdict = undisturbed.receive(next);
            if (undisturbed.disclosed() - before) % 8 != 0 {
                assert_eq!(refusal(&altered(next.len() - 1, 0x80)), Malformed, "padding");
            }
            assert_eq!(bob.receive(next), verdict);
            assert_eq!((bob.rounds(), bob.disclosed()), (at + 1, undisturbed.disclosed()));
        }
        assert!(bob.key() == Some(&key));
    }
}

#[test]
fn bad_arguments_are_refused() {
    for key_len in [0, 1023, (1 << 24) + 1, usize::MAX] {
        assert!(matches!(Plan::new(key_len, 0.02, 8), Err(Error::KeyLength { .. })));
    }
    for crossover in [0.0, -0.1, 0.5, 2.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Plan::new(1024, crossover, 8), Err(Error::Crossover { .. })));
    }
    for list_size in [0, 3, 512] {
        assert!(matches!(Plan::new(1024, 0.02, list_size), Err(Error::ListSize { .. })));
    }

    let plan = Plan::new(1024, 0.02, 8).unwrap();
    let both = |bits: &[u8]| [plan.alice(bits).unwrap_err(), plan.bob(bits).unwrap_err()];
    let (mut bits, mut llrs) = ([0; 1024], [1.0; 1024]);
    (bits[77], llrs[77]) = (2, f32::NAN);
    assert!(both(&bits).iter().all(|error| matches!(error, Error::NotABit { index: 77, .. })));
    assert!(both(&[0; 128]).iter().all(|error| matches!(error, Error::Length { actual: 128, .. })));
    assert!(matches!(plan.bob_from_llrs(&llrs), Err(Error::NotANumber { index: 77, .. })));
    assert!(matches!(plan.bob_from_llrs(&[]), Err(Error::Length { expected: 1024, .. })));
}
