//! Infinities and NaN.

use polar_kit::check::{code_of, drawn_from};
use polar_kit::{
    Frames,
    oracle::{self, Algorithm},
};
use polar_runtime::{Backend, Code, Construction, Decode, RuntimeDecoder, polar_decoder};

polar_decoder!(name = Short, N = 16, K = 8, construct = "5g");
polar_decoder!(name = Long, N = 1024, K = 512, frozen = "codes/1024_512.txt");

/// Runs `check(code, decode)` for both kinds of decoder, short and long, on every back end.
fn for_each_decoder(check: impl Fn(&Code, &mut dyn FnMut(&[f32]) -> Vec<u8>)) {
    let longest =
        Code::construct(8192, 4096, Construction::Bhattacharyya { erasure: 0.3 }).unwrap();
    let decoders: [(Box<dyn Decode<f32>>, _); 4] = [
        (Box::new(Short::with_scratch()), code_of!(Short)),
        (Box::new(Long::with_scratch()), code_of!(Long)),
        (Box::new(RuntimeDecoder::new(&code_of!(Short))), code_of!(Short)),
        (Box::new(RuntimeDecoder::new(&longest)), longest),
    ];
    for (mut decoder, code) in decoders {
        for backend in Backend::available() {
            decoder.set_backend(backend).unwrap();
            check(&code, &mut |llrs| {
                let mut codeword = vec![0xAA; code.n()];
                decoder.decode_codeword(llrs, &mut codeword).unwrap();
                codeword
            });
        }
    }
}

#[test]
fn infinite_llrs_are_known_bits() {
    for_each_decoder(|code, decode| {
        let sent = decode(&Frames::noisy(code, 20.0, 1).llrs);
        assert!(sent.contains(&1));
        let sign = |bit: u8| 1.0 - 2.0 * f32::from(bit);
        let mut llrs: Vec<_> = sent.iter().map(|&bit| sign(bit) * f32::INFINITY).collect();
        assert_eq!(decode(&llrs), sent);
        // No finite value, however wrong, outweighs them.
        llrs[1] = 0.0;
        llrs[6] = -1e30 * sign(sent[6]);
        assert_eq!(decode(&llrs), sent);
    });
}

#[test]
fn contradictory_infinities_saturate_as_documented() {
    for_each_decoder(|code, decode| {
        let llrs = drawn_from(&[f32::INFINITY, f32::NEG_INFINITY, f32::MAX, 1.0, -2.0], code.n());
        let limit = 2_f32.powi(127) / code.n() as f32;
        let saturated: Vec<_> = llrs.iter().map(|llr| llr.clamp(-limit, limit)).collect();
        assert_eq!(decode(&llrs), oracle::decode(code, Algorithm::FastSsc, &saturated));
    });
}

#[test]
fn nan_still_gives_a_codeword() {
    let signalling = f32::from_bits(0x7F80_0001);
    for_each_decoder(|code, decode| {
        for values in
            [&[f32::NAN][..], &[f32::NAN, -f32::NAN, signalling, 1.0, -1.0, f32::INFINITY]]
        {
            assert!(oracle::message(code, &decode(&drawn_from(values, code.n()))).is_some());
        }
    });
}
