//! Precoded codes against the bit-by-bit oracle.

use fastrand::Rng;
use polar_kit::{
    Frames, TestLlr,
    check::{random_link, random_precoder},
    link, list,
};
use polar_runtime::{
    Backend, Code, Construction, Decode, Error, Precoder, RuntimeDecoder, RuntimeEncoder,
    ScanDecoder, polar_decoder,
};

/// Random frozen sets and polynomials, with or without a CRC, shortening and the reversed order.
fn random_codes(lengths: &[usize], each: usize) -> Vec<Code> {
    let mut rng = Rng::with_seed(23);
    let lengths = lengths.iter().flat_map(|&n| vec![n; each]);
    let precoded = |n| {
        let code = random_link(&mut rng, n).with_systematic(false);
        code.with_precoder(random_precoder(&mut rng)).unwrap()
    };
    lengths.map(precoded).collect()
}

fn noiseless<L: TestLlr>(frame: &[u8]) -> Vec<L> {
    L::from_channel(&frame.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect::<Vec<_>>())
}

#[test]
fn the_first_bit_of_the_polynomial_is_the_first_tap() {
    // v is one 1, so u is the taps: 1011011 and a 0.
    let code = Code::from_frozen(8, 1..8).unwrap().with_precoder("0o133".parse().unwrap()).unwrap();
    let mut x = [0; 8];
    RuntimeEncoder::new(&code).encode(&[1], &mut x).unwrap();
    assert_eq!(polar_kit::oracle::transform(&x), [1, 0, 1, 1, 0, 1, 1, 0]);
}

#[test]
fn the_encoder_is_the_oracles_and_messages_come_back() {
    let mut rng = Rng::with_seed(1);
    for code in random_codes(&[2, 4, 16, 64, 128, 256, 1024, 8192], 6) {
        let messages: Vec<_> = (0..17 * code.message_len()).map(|_| rng.u8(..2)).collect();
        let (mut encoder, mut frames) = (RuntimeEncoder::new(&code), vec![0; 17 * code.length()]);
        let pairs = messages.chunks(code.message_len()).zip(frames.chunks_mut(code.length()));
        pairs.for_each(|(message, frame)| encoder.encode(message, frame).unwrap());
        let expected = link::encode(&code, &messages[..code.message_len()]);
        assert_eq!(frames[..code.length()], expected, "{code:?}");

        let mut found = vec![0; messages.len()];
        RuntimeDecoder::<i8>::new(&code).decode_batch(&noiseless(&frames), &mut found).unwrap();
        assert_eq!(found, messages, "{code:?}");
    }
}

fn assert_is_plain_sc(decoder: &mut dyn Decode<f32>, code: &Code) {
    for llrs in Frames::noisy(code, 0.0, 3).llrs.chunks(code.length()) {
        let frame = link::sent(code, &list::decode_code(code, 1, llrs).paths[0].bits);
        let (message, syndrome) = link::message_and_syndrome(code, &frame);
        for backend in Backend::available() {
            decoder.set_backend(backend).unwrap();
            let mut found = vec![0; message.len()];
            let passed = decoder.decode(llrs, &mut found).is_ok();
            assert_eq!((&found, passed), (&message, !syndrome.contains(&1)), "{code:?} {backend}");
        }
    }
}

#[test]
fn successive_cancellation_is_the_oracles() {
    for code in random_codes(&[2, 8, 32, 64, 128, 512], 8).iter().chain(&random_codes(&[8192], 2)) {
        assert_is_plain_sc(&mut RuntimeDecoder::new(code), code);
    }
}

polar_decoder!(
    name = Pac,
    N = 128,
    K = 60,
    construct = "rm",
    precoder = 0o3211,
    crc = "crc6",
    length = 110,
    codeword_order = "bit-reversed"
);

fn code_of_pac() -> Code {
    let code = Code::from_frozen(128, Pac::FROZEN.iter().copied()).unwrap();
    let code = code.with_crc("crc6".parse().unwrap()).unwrap().with_length(110).unwrap();
    let code = code.with_codeword_order("bit-reversed".parse().unwrap());
    code.with_precoder(Precoder::new(0o3211).unwrap()).unwrap()
}

#[test]
fn the_macro_honours_a_precoder() {
    let message = core::array::from_fn(|index| u8::from(index % 3 == 0));
    assert_eq!(Pac::encode(&message)[..], link::encode(&code_of_pac(), &message));
    assert_is_plain_sc(&mut Pac::with_scratch(), &code_of_pac());
}

#[test]
fn any_word_is_found_from_its_syndrome() {
    let mut rng = Rng::with_seed(2);
    for code in random_codes(&[8, 128, 8192], 5) {
        let word: Vec<_> = (0..code.length()).map(|_| rng.u8(..2)).collect();
        let (message, expected) = link::message_and_syndrome(&code, &word);
        let (mut encoder, mut syndrome) = (RuntimeEncoder::new(&code), vec![0; expected.len()]);
        encoder.syndrome(&word, &mut syndrome).unwrap();
        assert_eq!(syndrome, expected, "{code:?}");

        let (mut sent, mut found) = (vec![0; word.len()], vec![0; word.len()]);
        encoder.encode_coset(&message, &syndrome, &mut sent).unwrap();
        let mut decoder = RuntimeDecoder::<f32>::new(&code);
        decoder.decode_coset(&noiseless(&word), &syndrome, &mut found).unwrap();
        assert_eq!((&sent, &found), (&word, &word), "{code:?}");
    }
}

#[test]
fn scan_and_systematic_coding_refuse_a_precoder() {
    let (plain, precoder) = (Code::construct(16, 8, Construction::Nr5g).unwrap(), "0o7".parse());
    let code = plain.clone().with_precoder(precoder.clone().unwrap()).unwrap();
    assert!(matches!(ScanDecoder::new(&code, 1), Err(Error::Precoded { by: "SCAN", .. })));
    assert!(plain.with_systematic(true).with_precoder(precoder.unwrap()).is_err());

    let both = code.with_systematic(true);
    let (mut encoder, mut decoder) = (RuntimeEncoder::new(&both), RuntimeDecoder::new(&both));
    for result in [
        encoder.encode(&[0; 8], &mut [0; 16]),
        encoder.syndrome(&[0; 16], &mut [0; 8]),
        decoder.decode(&[1_i8; 16], &mut [0; 8]),
        decoder.decode_batch(&[1; 16], &mut [0; 8]),
    ] {
        assert!(matches!(result, Err(Error::Precoded { by: "systematic coding", .. })));
    }
}
