//! Reconciliation as a link sees it.

mod accounting;
mod endings;
mod format;
mod misuse;

use fastrand::Rng;
use polar_reconcile::{Bob, Error, Plan};

/// The bytes of a message before the first that depends on the key.
const HEADER: usize = 12;

fn random_bits(len: usize, rng: &mut Rng) -> Vec<u8> {
    (0..len).map(|_| rng.bool().into()).collect()
}

/// A key for the plan, and a copy with errors at this rate.
fn keys(plan: &Plan, error_rate: f64, rng: &mut Rng) -> (Vec<u8>, Vec<u8>) {
    let key = random_bits(plan.key_len(), rng);
    let noisy = key.iter().map(|bit| bit ^ u8::from(rng.f64() < error_rate)).collect();
    (key, noisy)
}

/// A plan for a short key.
fn random_plan(rng: &mut Rng) -> Plan {
    let key_len = if rng.bool() { 1 << rng.u8(10..=11) } else { rng.usize(1024..2500) };
    let crossover = 0.001 * 200_f64.powf(rng.f64());
    Plan::new(key_len, crossover, 1 << rng.u8(0..=3)).unwrap()
}

fn messages(plan: &Plan, key: &[u8]) -> Vec<Vec<u8>> {
    plan.alice(key).unwrap().collect()
}

/// Passes messages until Bob has a key or fails.
fn finish(bob: &mut Bob, messages: &[Vec<u8>]) -> Result<(), Error> {
    for message in messages {
        assert_eq!((bob.key(), bob.corrected()), (None, None));
        if bob.receive(message)? {
            return Ok(());
        }
    }
    panic!("the messages ended with neither a key nor an error");
}

/// Bob once he has the key, which is checked.
fn reconciled(plan: &Plan, error_rate: f64, rng: &mut Rng) -> Bob {
    let (key, noisy) = keys(plan, error_rate, rng);
    let mut bob = plan.bob(&noisy).unwrap();
    finish(&mut bob, &messages(plan, &key)).unwrap();
    assert!(bob.key() == Some(&key), "{plan:?}");
    assert_eq!(bob.corrected(), Some(key.iter().zip(&noisy).filter(|(a, b)| a != b).count()));
    bob
}

/// Shannon's limit for a key, in bits.
fn limit(plan: &Plan, p: f64) -> f64 {
    -(p * p.log2() + (1.0 - p) * (1.0 - p).log2()) * plan.key_len() as f64
}
