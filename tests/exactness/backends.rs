//! Which back ends run here, and that they match other machines'.

use polar_kit::check::drawn_from;
use polar_runtime::{Backend, Code, Decode, Error, Quantizer, RuntimeDecoder};
use std::io::Write;

const NAMES: [&str; 7] = ["portable", "sse2", "sse4.1", "avx2", "avx512", "neon", "simd128"];

#[test]
fn those_this_cpu_lacks_are_refused_and_reported() {
    let mut decoder = RuntimeDecoder::<i8>::new(&Code::from_frozen(2, [0]).unwrap());
    for name in NAMES {
        let (backend, before) = (name.parse::<Backend>().unwrap(), decoder.backend());
        assert_eq!(backend.to_string(), name);
        let result = decoder.set_backend(backend);
        if backend.is_available() {
            assert_eq!((result, decoder.backend()), (Ok(()), backend));
        } else {
            assert!(matches!(result, Err(Error::Unavailable { .. })));
            assert_eq!(decoder.backend(), before);
            // Past the test harness, which hides `eprintln!`.
            writeln!(std::io::stderr(), "SKIPPED: this CPU has no {backend} back end").unwrap();
        }
    }
}

/// Under emulation, `POLAR_EXPECT_BACKEND` names the one that the CPU model should give.
#[test]
fn the_widest_is_chosen() {
    let decoder = RuntimeDecoder::<f32>::new(&Code::from_frozen(2, [0]).unwrap());
    assert_eq!(Some(decoder.backend()), Backend::available().last());
    assert_eq!(decoder.backend(), Backend::detect());
    if let Ok(expected) = std::env::var("POLAR_EXPECT_BACKEND") {
        assert_eq!(decoder.backend().to_string(), expected);
    }
}

/// The fingerprints were taken on x86-64.
#[test]
fn every_machine_gives_the_same_bits() {
    fn fingerprint<L: polar_runtime::Llr>(code: &Code, llrs: &[L]) -> u64 {
        let mut messages = vec![0; 16 * code.k()];
        RuntimeDecoder::new(code).decode_batch(llrs, &mut messages).unwrap();
        messages.iter().fold(0, |hash, &bit| hash.wrapping_mul(0x0100_0000_01B3) ^ u64::from(bit))
    }
    let code = Code::from_file("codes/2048_1707.txt").unwrap();
    let llrs = drawn_from(&[0.0, 0.1, -0.1, 0.7, -0.7, 3.3, -3.3, 40.0, -40.0], 16 * code.n());
    let mut quantized = vec![0; llrs.len()];
    Quantizer::default().quantize(&llrs, &mut quantized).unwrap();
    assert_eq!(
        (fingerprint(&code, &llrs), fingerprint(&code, &quantized)),
        (5_764_972_051_633_469_950, 9_236_254_857_135_578_792)
    );
}
