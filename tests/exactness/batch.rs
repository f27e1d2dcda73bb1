//! `decode_batch` against one frame at a time.

use crate::runtime::ordered_codes;
use fastrand::Rng;
use polar_kit::check::{code_of, drawn_from, random_code};
use polar_kit::{Frames, TestLlr, oracle};
use polar_runtime::{Awgn, Backend, Code, Construction, Decode, RuntimeDecoder, polar_decoder};

/// None, one, and each side of the widths of 8 and 16 frames and of two groups.
const AROUND_EACH_WIDTH: &[usize] = &[0, 1, 7, 8, 9, 15, 16, 17, 33];

fn batches_agree<L: TestLlr>(decoder: &mut dyn Decode<L>, code: &Code, counts: &[usize]) {
    let (n, k, most) = (code.n(), code.k(), counts[counts.len() - 1]);
    let mut llrs = Frames::noisy(code, 2.0, most).llrs;
    let extremes = drawn_from(&[0.0, -0.0, 0.25, -0.25, f32::INFINITY, f32::NEG_INFINITY], 3 * n);
    llrs[2 * n..5 * n].copy_from_slice(&extremes);
    let llrs = L::from_channel(&[&[0.0], &llrs[..]].concat());
    let mut expected = vec![0; most * k];
    for (llrs, message) in llrs[1..].chunks(n).zip(expected.chunks_mut(k)) {
        decoder.decode(llrs, message).unwrap();
    }
    let packed: Vec<_> = expected.chunks(k).flat_map(oracle::pack).collect();
    for backend in Backend::available() {
        decoder.set_backend(backend).unwrap();
        for &count in counts {
            let mut messages = vec![0xAA; count * k];
            decoder.decode_batch(&llrs[1..=count * n], &mut messages).unwrap();
            assert!(messages == expected[..count * k], "({n}, {k}), {backend}, {count} frames");
        }
        let mut bytes = vec![0xAA; packed.len()];
        decoder.decode_batch_packed(&llrs[1..], &mut bytes).unwrap();
        assert!(bytes == packed, "({n}, {k}), {backend}, packed");
    }
}

fn runtime_batches_agree(code: &Code, counts: &[usize]) {
    batches_agree::<i8>(&mut RuntimeDecoder::new(code), code, counts);
    batches_agree::<f32>(&mut RuntimeDecoder::new(code), code, counts);
}

#[test]
fn unrolled_batches_of_every_size() {
    polar_decoder!(name = Short, N = 128, K = 37, construct = "5g");
    polar_decoder!(name = Sc, N = 64, K = 40, construct = "5g", algorithm = "sc");
    polar_decoder!(
        name = Long,
        N = 1024,
        K = 512,
        frozen = "codes/1024_512.txt",
        systematic = true
    );
    batches_agree::<f32>(&mut Short::with_scratch(), &code_of!(Short), AROUND_EACH_WIDTH);
    batches_agree::<i8>(&mut Short::with_scratch(), &code_of!(Short), AROUND_EACH_WIDTH);
    batches_agree::<i8>(&mut Sc::with_scratch(), &code_of!(Sc), AROUND_EACH_WIDTH);
    batches_agree::<i8>(&mut Long::with_scratch(), &code_of!(Long), AROUND_EACH_WIDTH);
}

#[test]
fn runtime_batches_of_every_size() {
    for (n, k) in [(32, 20), (64, 1), (256, 100)] {
        runtime_batches_agree(
            &Code::construct(n, k, Construction::Nr5g).unwrap(),
            AROUND_EACH_WIDTH,
        );
    }
}

#[test]
fn batches_of_the_longest_codes() {
    for (n, k) in [(8192, 7000), (2048, 1), (16384, 2000)] {
        let code =
            Code::construct(n, k, Construction::GaussianApproximation(Awgn::EbN0(3.0))).unwrap();
        batches_agree::<i8>(&mut RuntimeDecoder::new(&code), &code, &[16]);
    }
}

#[test]
fn batches_of_random_codes() {
    let mut rng = Rng::with_seed(3);
    for n in [64, 64, 128, 128, 256, 512, 1024, 2048].repeat(4) {
        runtime_batches_agree(&random_code(&mut rng, n), &[16]);
    }
}

#[test]
fn batches_of_every_precompiled_subtree() {
    for codes in ordered_codes().chunks(8) {
        let frozen = codes
            .iter()
            .enumerate()
            .flat_map(|(at, code)| code.frozen().map(move |index| 32 * at + index));
        runtime_batches_agree(&Code::from_frozen(256, frozen).unwrap(), &[16]);
    }
}

#[test]
fn a_batch_fits_the_documented_stack() {
    let mut decoder = RuntimeDecoder::<i8>::new(&Code::from_file("codes/4096_3686.txt").unwrap());
    let batch = move || {
        let mut messages = vec![1; 16 * 3686];
        decoder.decode_batch(&vec![9; 16 * 4096], &mut messages).unwrap();
        assert!(!messages.contains(&1));
    };
    let stack = if cfg!(debug_assertions) { 1_000_000 } else { 200_000 };
    std::thread::Builder::new().stack_size(stack).spawn(batch).unwrap().join().unwrap();
}
