//! The run-time decoder. It meets the oracles that the unrolled one does, so their bits are equal.

use fastrand::Rng;
use polar_kit::check::{agrees, drawn_from, exact_f32, exact_i8, noisy, random_code};
use polar_kit::{Frames, oracle::Algorithm};
use polar_runtime::{Awgn, Code, Construction, RuntimeDecoder};

fn exact(code: &Code) {
    exact_f32(&mut RuntimeDecoder::new(code), code, Algorithm::FastSsc);
    exact_i8(&mut RuntimeDecoder::new(code), code, Algorithm::FastSsc);
}

#[test]
fn thousands_of_random_codes() {
    let mut rng = Rng::with_seed(1);
    for round in 0..2000 {
        let code = random_code(&mut rng, 2 << (round % 8));
        agrees(
            &mut RuntimeDecoder::new(&code),
            &code,
            Algorithm::Sc,
            &Frames::noisy(&code, 2.0, 1).llrs,
        );
        let ties = drawn_from(&[0, 1, -1, 3, -3, 90, -90, 127, -128], code.n());
        agrees(&mut RuntimeDecoder::<i8>::new(&code), &code, Algorithm::FastSsc, &ties);
    }
}

#[test]
fn long_random_codes() {
    let mut rng = Rng::with_seed(2);
    for n in [512, 1024, 2048, 4096, 8192].repeat(3) {
        exact(&random_code(&mut rng, n));
    }
}

#[test]
fn constructed_codes_of_every_length() {
    for n in (1..=15).map(|stages| 1 << stages) {
        exact(
            &Code::construct(n, n / 2, Construction::GaussianApproximation(Awgn::EbN0(2.0)))
                .unwrap(),
        );
    }
}

#[test]
fn every_pair_of_long_leaves() {
    let leaves: [fn(usize, usize) -> bool; 4] =
        [|_, _| true, |_, _| false, |at, len| at + 1 < len, |at, _| at == 0];
    for half in [512, 8192] {
        for pair in 1..16 {
            let frozen =
                (0..2 * half).filter(|at| leaves[pair >> (at / half * 2) & 3](at % half, half));
            let code = Code::from_frozen(2 * half, frozen).unwrap();
            agrees::<f32>(&mut RuntimeDecoder::new(&code), &code, Algorithm::Sc, &noisy(&code));
            let ties = drawn_from(&[1, -1, 2, -2, -128], 2 * code.n());
            agrees(&mut RuntimeDecoder::<i8>::new(&code), &code, Algorithm::FastSsc, &ties);
        }
    }
}

/// Every set of 32 bits that obeys the reliability partial order, found by adding one bit at a time.
pub fn ordered_codes() -> Vec<Code> {
    let better = |at: usize| {
        let raised = (0..5).map(move |bit| at | 1 << bit);
        let moved = (0..4).filter(move |bit| at >> bit & 3 == 1).map(move |bit| at + (1 << bit));
        raised.chain(moved)
    };
    let mut sets = vec![0_u32];
    for at in (0..32).rev() {
        let grown = sets.iter().map(|set| set | 1 << at);
        sets.extend(
            grown.filter(|set| better(at).all(|at| set >> at & 1 == 1)).collect::<Vec<_>>(),
        );
    }
    assert_eq!(sets.len(), 119);
    let code = |set: &u32| Code::from_frozen(32, (0..32).filter(|at| set >> at & 1 == 0)).unwrap();
    sets[1..].iter().map(code).collect()
}

#[test]
fn every_precompiled_subtree() {
    ordered_codes().iter().for_each(exact);
}
