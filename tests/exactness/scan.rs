//! The soft output of SCAN.

use fastrand::Rng;
use polar_kit::{Frames, check, link, scan};
use polar_runtime::{Backend, Code, Construction, Decode, Error, RuntimeEncoder, ScanDecoder};

fn codes() -> impl Iterator<Item = Code> {
    let mut rng = Rng::with_seed(15);
    let random =
        (1..=10).flat_map(|log| [1 << log; 4]).map(move |n| check::random_link(&mut rng, n));
    let constructed = [(1024, 512), (256, 256), (128, 1), (32, 20)]
        .map(|(n, k)| Code::construct(n, k, Construction::Nr5g).unwrap());
    random.chain(constructed)
}

/// Both soft outputs, and whether the CRC passed.
fn soft(decoder: &mut ScanDecoder, llrs: &[f32]) -> (Vec<f32>, Vec<f32>, bool) {
    let (mut extrinsic, mut message) = (vec![f32::NAN; decoder.n()], vec![f32::NAN; decoder.k()]);
    let result = decoder.decode_soft(llrs, &mut extrinsic, &mut message);
    assert!(matches!(result, Ok(()) | Err(Error::Crc { .. })));
    (extrinsic, message, result.is_ok())
}

/// In eighths, all sums are exact. A bit that is certain may have any huge LLR.
fn is_equal(actual: &[f32], expected: &[f64]) -> bool {
    let actual = actual.iter().map(|&llr| f64::from(llr.clamp(-1e20, 1e20)));
    actual.eq(expected.iter().map(|llr| llr.clamp(f64::from(-1e20_f32), f64::from(1e20_f32))))
}

#[test]
fn it_equals_the_unpruned_algorithm() {
    for (code, iterations) in codes().flat_map(|code| [(code.clone(), 1), (code, 3)]) {
        let llrs = Frames::noisy(&code, 2.0, 1).llrs;
        let llrs: Vec<_> = llrs.iter().map(|llr| (llr * 8.0).round() / 8.0).collect();
        let expected = scan::decode(&code, iterations, &llrs);
        let mut decoder = ScanDecoder::new(&code, iterations).unwrap();
        for backend in Backend::available() {
            decoder.set_backend(backend).unwrap();
            let (extrinsic, message, passed) = soft(&mut decoder, &llrs);
            assert!(is_equal(&extrinsic, &expected.0), "{code:?}, {iterations}, {backend}");
            assert!(is_equal(&message, &expected.1), "{code:?}, {iterations}, {backend}");

            let mut codeword = vec![0xAA; code.length()];
            assert_eq!(decoder.decode_codeword(&llrs, &mut codeword).is_ok(), passed);
            let (bits, syndrome) = link::message_and_syndrome(&code, &codeword);
            assert!(message.iter().map(|llr| u8::from(llr.is_sign_negative())).eq(bits));
            assert_eq!(!syndrome.contains(&1), passed, "{code:?}, {backend}");
        }
    }
}

#[test]
fn extreme_input_gives_no_nan_and_the_same_on_every_back_end() {
    let values = [f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN, 0.0, -0.0, 1e-45, -1.0];
    for code in codes() {
        let mut decoder = ScanDecoder::new(&code, 2).unwrap();
        for values in [&values[..], &values[..2], &values[1..2]] {
            let llrs = check::drawn_from(values, code.length());
            let mut results = Backend::available().map(|backend| {
                decoder.set_backend(backend).unwrap();
                let (extrinsic, message, _) = soft(&mut decoder, &llrs);
                [extrinsic, message].concat()
            });
            let first = results.next().unwrap();
            assert!(!first.iter().any(|llr| llr.is_nan()), "{code:?}");
            assert!(results.all(|result| result == first), "{code:?}");
        }
    }
}

#[test]
fn it_decodes_in_a_coset() {
    let (code, mut rng) =
        (Code::construct(128, 64, Construction::Nr5g).unwrap(), Rng::with_seed(3));
    let (key, mut syndrome, mut found) = (check::drawn_from(&[0, 1], 128), [0; 64], [0; 128]);
    RuntimeEncoder::new(&code).syndrome(&key, &mut syndrome).unwrap();
    let llrs = polar_kit::transmit(&key, 0.55, &mut rng);
    assert!(!llrs.iter().map(|&llr| u8::from(llr < 0.0)).eq(key.iter().copied()));
    ScanDecoder::new(&code, 2).unwrap().decode_coset(&llrs, &syndrome, &mut found).unwrap();
    assert_eq!(found[..], key);
}

#[test]
fn misuse_is_refused() {
    let code = Code::from_frozen(4, [0]).unwrap();
    for iterations in [0, 1001] {
        assert!(matches!(ScanDecoder::new(&code, iterations), Err(Error::Iterations { .. })));
    }
    let long = Code::from_frozen(1 << 21, [0]).unwrap();
    assert!(matches!(ScanDecoder::new(&long, 1), Err(Error::ScanLength { .. })));
    let mut decoder = ScanDecoder::new(&code, 1).unwrap();
    for (llrs, extrinsic, message) in [(3, 4, 3), (4, 5, 3), (4, 4, 4)] {
        let result = decoder.decode_soft(
            &vec![1.0; llrs],
            &mut vec![0.0; extrinsic],
            &mut vec![0.0; message],
        );
        assert!(matches!(result, Err(Error::Length { .. })));
    }
}
