//! The public primitives against the oracle's steps.

use fastrand::Rng;
use polar_kit::oracle::{self, Algorithm};
use polar_kit::{TestLlr, check::drawn_from, transmit};
use polar_runtime::{Code, Error, primitives};

/// The β of bit 0 and of bit 1.
type Encoding<L> = [L; 2];

/// Tells −0.0 from 0.0. The output is dirty and misaligned.
#[track_caller]
fn writes<L: TestLlr>(expected: &[L], dirt: L, step: impl Fn(&mut [L]) -> Result<(), Error>) {
    let (key, mut output) = (|value: &L| value.bit(), vec![dirt; expected.len() + 1]);
    step(&mut output[1..]).unwrap();
    let same = output[1..] == *expected && output[1..].iter().map(key).eq(expected.iter().map(key));
    assert!(same, "{} values", expected.len());
}

fn steps_agree<L: TestLlr>(alpha: &[L], encoding: Encoding<L>, dirt: L) {
    let (len, half) = (alpha.len(), alpha.len() / 2);
    let beta = |bits: &[u8]| bits.iter().map(|&bit| encoding[usize::from(bit)]).collect::<Vec<_>>();
    let signs: Vec<_> = alpha.iter().map(|value| value.bit()).collect();
    writes(&beta(&signs), dirt, |beta| primitives::info(alpha, beta));
    if len == 1 {
        writes(&beta(&signs), dirt, |beta| primitives::repetition(alpha, beta));
        return writes(&beta(&[0]), dirt, |beta| primitives::spc(alpha, beta));
    }

    let leaf = |frozen| {
        beta(&oracle::decode(&Code::from_frozen(len, frozen).unwrap(), Algorithm::FastSsc, alpha))
    };
    writes(&leaf(0..len - 1), dirt, |beta| primitives::repetition(alpha, beta));
    writes(&beta(&oracle::spc(alpha)), dirt, |beta| primitives::spc(alpha, beta));

    let bits = drawn_from(&[0, 1], len);
    let (left, right) = bits.split_at(half);
    let each = |step: &dyn Fn(L, L, u8) -> L| {
        (0..half).map(|i| step(alpha[i], alpha[i + half], left[i])).collect::<Vec<_>>()
    };
    writes(&each(&|a, b, _| L::f(a, b)), dirt, |child| primitives::f(alpha, child));
    writes(&each(&L::g), dirt, |child| primitives::g(alpha, &beta(left), child));
    writes(&each(&|a, b, _| L::g(a, b, 0)), dirt, |child| primitives::g_0r(alpha, child));

    let sums: Vec<_> = left.iter().zip(right).map(|(left, right)| left ^ right).collect();
    writes(&beta(&[&sums, right].concat()), dirt, |out| {
        primitives::combine(&beta(left), &beta(right), out)
    });
    writes(&beta(&right.repeat(2)), dirt, |out| primitives::combine_0r(&beta(right), out));
}

fn agree_at(len: usize) {
    let noisy = transmit(&vec![0; len + 1], 3.0, &mut Rng::with_seed(len as u64));
    for mut floats in [noisy, drawn_from(&[0.0, -0.0, 1.0, -1.0, 2.0, -2.0], len + 1)] {
        // Both parities.
        for first in [1.0, -1.0] {
            floats[1] = first;
            steps_agree(&floats[1..], [0.0, -0.0], 7.0);
            steps_agree(&i8::from_channel(&floats)[1..], [0, -128], 7);
        }
    }
    steps_agree(&drawn_from(&[127, -127, -128, 100, -90], len), [0, -128], 7);
}

#[test]
fn they_equal_the_oracle() {
    (0..=14).for_each(|stages| agree_at(1 << stages));
}

#[test]
fn contradicting_infinities_give_no_nan() {
    for len in [2, 256] {
        let alpha: Vec<_> =
            (0..len).map(|i| if i < len / 2 { f32::INFINITY } else { f32::NEG_INFINITY }).collect();
        writes(&vec![0.0; len / 2], 7.0, |child| primitives::g_0r(&alpha, child));
        writes(&vec![0.0; len], 7.0, |beta| primitives::repetition(&alpha, beta));
    }
}

#[test]
fn a_wrong_length_is_an_error_and_writes_nothing() {
    type Step = fn(&[i8], &mut [i8]) -> Result<(), Error>;
    let (values, mut output) = ([1; 16], [7; 16]);
    let mut refuses = |step: Step, lengths: &[(usize, usize)]| {
        for &(input, len) in lengths {
            let result = step(&values[..input], &mut output[..len]);
            assert!(matches!(result, Err(Error::Length { .. })), "{input} and {len}: {result:?}");
        }
    };
    let halving = [(0, 0), (1, 0), (1, 1), (6, 3), (8, 3), (8, 8)];
    refuses(primitives::f, &halving);
    refuses(primitives::g_0r, &halving);
    refuses(|alpha, right| primitives::g(alpha, &alpha[..alpha.len() / 2], right), &halving);
    refuses(|alpha, right| primitives::g(alpha, alpha, right), &[(8, 4)]);
    let doubling = halving.map(|(whole, half)| (half, whole));
    refuses(primitives::combine_0r, &doubling);
    refuses(|half, beta| primitives::combine(half, half, beta), &doubling);
    refuses(|left, beta| primitives::combine(left, &left[1..], beta), &[(4, 8)]);
    for leaf in [primitives::info, primitives::repetition, primitives::spc] {
        refuses(leaf, &[(0, 0), (3, 3), (8, 4), (4, 8)]);
    }
    assert_eq!(output, [7; 16]);
}
