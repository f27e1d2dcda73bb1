//! CRCs, shortening, bit-reversed order and cosets, alone and together.

use fastrand::Rng;
use polar_kit::{
    TestLlr, check, link,
    oracle::{self, Algorithm},
    transmit,
};
use polar_runtime::{
    Awgn, Backend, Code, CodewordOrder, Construction, Crc, Decode, Error, InlineDecoder,
    RuntimeDecoder, RuntimeEncoder, polar_decoder,
};

const ORDERS: [CodewordOrder; 2] = [CodewordOrder::Natural, CodewordOrder::BitReversed];

fn bits(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..2)).collect()
}

fn random_links() -> impl Iterator<Item = (Code, Rng)> {
    let lengths = (1..=13).flat_map(|log| vec![1 << log; if log <= 10 { 8 } else { 5 }]);
    lengths.enumerate().map(|(seed, n)| {
        let mut rng = Rng::with_seed(seed as u64);
        (check::random_link(&mut rng, n), rng)
    })
}

fn passed(result: &Result<(), Error>) -> bool {
    assert!(matches!(result, Ok(()) | Err(Error::Crc { failures: 1, frames: 1, .. })));
    result.is_ok()
}

/// Every output and verdict, on every back end, is what the oracles make of the frame.
fn agrees<L: TestLlr>(decoder: &mut dyn Decode<L>, code: &Code, frame: &[f32]) {
    let (llrs, known) = (L::from_channel(frame), L::from_channel(&[1e30])[0]);
    let natural = oracle::decode(code, Algorithm::FastSsc, &link::natural(code, &llrs, known));
    let codeword = link::sent(code, &natural);
    let (message, syndrome) = link::message_and_syndrome(code, &codeword);
    let (packed, passes) = (oracle::pack(&message), !syndrome.contains(&1));
    for backend in Backend::available() {
        decoder.set_backend(backend).unwrap();
        let mut outputs = [&codeword, &message, &packed].map(|output| vec![0xAA; output.len()]);
        let results = [
            decoder.decode_codeword(&llrs, &mut outputs[0]),
            decoder.decode(&llrs, &mut outputs[1]),
            decoder.decode_packed(&llrs, &mut outputs[2]),
        ];
        assert!(outputs.each_ref() == [&codeword, &message, &packed], "{code:?}, {backend}");
        assert_eq!(results.each_ref().map(passed), [passes; 3], "{code:?}, {backend}");
    }
}

#[test]
fn codewords_carry_the_message_and_its_crc() {
    for (code, mut rng) in random_links() {
        let (mut encoder, message) =
            (RuntimeEncoder::new(&code), bits(&mut rng, code.message_len()));
        let [mut codeword, mut from_packed] = [(); 2].map(|()| vec![0xAA; code.length()]);
        encoder.encode(&message, &mut codeword).unwrap();
        encoder.encode_packed(&oracle::pack(&message), &mut from_packed).unwrap();
        let zeros = vec![0; code.length() - code.message_len()];
        assert!(link::message_and_syndrome(&code, &codeword) == (message, zeros), "{code:?}");
        assert!(codeword == from_packed, "{code:?}");
    }
}

#[test]
fn decoders_agree_with_the_oracles() {
    for (code, mut rng) in random_links() {
        let mut codeword = vec![0; code.length()];
        let message = bits(&mut rng, code.message_len());
        RuntimeEncoder::new(&code).encode(&message, &mut codeword).unwrap();
        // The first frame is right, and the second as a rule fails its CRC.
        for sigma in [0.15, 1.5] {
            let frame = transmit(&codeword, sigma, &mut rng);
            agrees::<f32>(&mut RuntimeDecoder::new(&code), &code, &frame);
            agrees::<i8>(&mut RuntimeDecoder::new(&code), &code, &frame);
        }
    }
}

/// Long frames are reversed by cache lines, decoded two levels a pass, and fold their CRC.
#[test]
fn long_links_agree_with_the_oracles() {
    let mut rng = Rng::with_seed(27);
    for (n, length, width, systematic) in [
        (1 << 13, 1 << 13, 64, false),
        (1 << 14, 1 << 13, 1, false),
        (1 << 14, 1 << 14, 33, true),
        (1 << 15, 1 << 15, 7, false),
        (1 << 17, 1 << 17, 32, false),
    ] {
        let design = Construction::Bhattacharyya { erasure: 0.3 };
        let code = Code::construct_shortened(n, length / 2, length, design).unwrap();
        let crc = Crc::new(width, rng.u64(1..=u64::MAX >> (64 - width))).unwrap();
        let code = code.with_crc(crc).unwrap().with_systematic(systematic);
        let code = code.with_codeword_order(CodewordOrder::BitReversed);
        let (message, mut codeword) = (bits(&mut rng, code.message_len()), vec![0; length]);
        RuntimeEncoder::new(&code).encode(&message, &mut codeword).unwrap();
        let zeros = vec![0; length - message.len()];
        assert!(link::message_and_syndrome(&code, &codeword) == (message, zeros), "{n}");
        let (right, wrong) =
            (transmit(&codeword, 0.5, &mut rng), transmit(&codeword, 1.5, &mut rng));
        agrees::<f32>(&mut RuntimeDecoder::new(&code), &code, &right);
        agrees::<i8>(&mut RuntimeDecoder::new(&code), &code, &wrong);
    }
}

#[test]
fn every_length_of_short_codes_round_trips() {
    let mut rng = Rng::with_seed(1);
    let design = Construction::Bhattacharyya { erasure: 0.4 };
    for (n, length) in
        [2_usize, 4, 8, 16, 32, 64].into_iter().flat_map(|n| (1..=n).map(move |m| (n, m)))
    {
        for (k, systematic) in
            [1, length.div_ceil(2), length].map(|k| [(k, false), (k, true)]).concat()
        {
            let code = Code::construct_shortened(n, k, length, design).unwrap();
            let code = code.with_systematic(systematic).with_codeword_order(ORDERS[rng.usize(..2)]);
            let (message, mut codeword, mut result) =
                (bits(&mut rng, k), vec![9; length], vec![9; k]);
            RuntimeEncoder::new(&code).encode(&message, &mut codeword).unwrap();
            let llrs = i8::from_channel(&transmit(&codeword, 0.1, &mut rng));
            RuntimeDecoder::new(&code).decode(&llrs, &mut result).unwrap();
            assert_eq!(result, message, "{code:?}");
        }
    }
}

#[test]
fn cosets_decode_as_with_known_frozen_values() {
    for (code, mut rng) in random_links() {
        let key = bits(&mut rng, code.length());
        let (message, expected) = link::message_and_syndrome(&code, &key);
        let (mut encoder, mut syndrome) = (RuntimeEncoder::new(&code), vec![0xAA; expected.len()]);
        encoder.syndrome(&key, &mut syndrome).unwrap();
        assert!(syndrome == expected, "{code:?}");
        let (mut word, mut result) = (vec![0xAA; key.len()], vec![0xAA; message.len()]);
        encoder.encode_coset(&message, &syndrome, &mut word).unwrap();
        assert!(word == key, "{code:?}");

        let (clean, noisy) = (transmit(&key, 0.1, &mut rng), transmit(&key, 0.9, &mut rng));
        let found = link::decode_coset(&code, &noisy, &key);
        let (found_message, found_syndrome) = link::message_and_syndrome(&code, &found);
        let (mut float, mut fixed) = (RuntimeDecoder::new(&code), RuntimeDecoder::new(&code));
        // −128 has no negative.
        let clean: Vec<_> = clean.iter().map(|&llr| llr as i8).collect();
        for backend in Backend::available() {
            float.set_backend(backend).unwrap();
            let passes = passed(&float.decode_coset(&noisy, &syndrome, &mut word));
            assert!(word == found && passes == (found_syndrome == syndrome), "{code:?}, {backend}");
            assert_eq!(passed(&float.decode_coset_message(&noisy, &syndrome, &mut result)), passes);
            assert!(result == found_message, "{code:?}, {backend}");
            fixed.set_backend(backend).unwrap();
            fixed.decode_coset(&clean, &syndrome, &mut word).unwrap();
            assert!(word == key, "{code:?}, {backend}");
        }
    }
}

fn batch_equals_frames<L: TestLlr>(decoder: &mut dyn Decode<L>, code: &Code) {
    const FRAMES: usize = 35;
    let at = |ebn0, count| polar_kit::Frames::noisy(code, ebn0, count).llrs;
    let llrs = L::from_channel(&[at(9.0, 5), at(-2.0, 7), at(2.0, FRAMES - 12)].concat());
    let mut expected = vec![0; FRAMES * decoder.k()];
    let frames = llrs.chunks(decoder.n()).zip(expected.chunks_mut(decoder.k()));
    let verdicts: Vec<_> = frames.map(|(llrs, bits)| passed(&decoder.decode(llrs, bits))).collect();
    let failed = verdicts.iter().filter(|&&passed| !passed).count();
    assert_eq!(failed > 0, code.crc().is_some());
    for backend in Backend::available() {
        decoder.set_backend(backend).unwrap();
        let (mut messages, mut passed) = (vec![0xAA; expected.len()], [false; FRAMES]);
        decoder.decode_batch_checked(&llrs, &mut messages, &mut passed).unwrap();
        assert!(messages == expected && passed[..] == verdicts, "{code:?}, {backend}");
        let packed: Vec<_> =
            expected.chunks(decoder.k()).flat_map(polar_kit::oracle::pack).collect();
        let (mut bytes, mut passed) = (vec![0xAA; packed.len()], [false; FRAMES]);
        decoder.decode_batch_packed_checked(&llrs, &mut bytes, &mut passed).unwrap();
        assert!(bytes == packed && passed[..] == verdicts, "{code:?}, {backend}, packed");
        messages.fill(0xAA);
        match decoder.decode_batch(&llrs, &mut messages) {
            Err(Error::Crc { failures, frames: FRAMES, .. }) => assert_eq!(failures, failed),
            other => assert_eq!((other, failed), (Ok(()), 0)),
        }
        assert!(messages == expected, "{code:?}, {backend}");
    }
}

#[test]
fn batches_report_each_frame() {
    for (length, order) in [(256, ORDERS[0]), (256, ORDERS[1]), (203, ORDERS[0]), (203, ORDERS[1])]
    {
        let plain = Code::construct_shortened(256, 100, length, Construction::Nr5g).unwrap();
        let plain = plain.with_codeword_order(order);
        let checked = plain.clone().with_crc("crc24c".parse().unwrap()).unwrap();
        batch_equals_frames::<f32>(&mut RuntimeDecoder::new(&checked), &checked);
        batch_equals_frames::<i8>(&mut RuntimeDecoder::new(&checked), &checked);
        batch_equals_frames::<i8>(&mut RuntimeDecoder::new(&plain), &plain);
    }
}

polar_decoder!(
    name = Link,
    N = 128,
    K = 51,
    construct = "ga",
    ebn0 = 3.0,
    systematic = true,
    crc = "crc11",
    length = 101,
    codeword_order = "bit-reversed",
);

#[test]
fn the_macro_takes_all_of_a_code() {
    assert_eq!((Link::N, Link::K, Link::LENGTH, Link::MESSAGE_LEN), (128, 51, 101, 40));
    let design =
        Construction::GaussianApproximation(Awgn::Sigma(Awgn::EbN0(3.0).sigma(40.0 / 101.0)));
    let code = Code::construct_shortened(128, 51, 101, design).unwrap().with_systematic(true);
    let code = code.with_crc("crc11".parse().unwrap()).unwrap().with_codeword_order(ORDERS[1]);
    assert!(code.frozen().eq(Link::FROZEN.iter().copied()));

    let mut rng = Rng::with_seed(2);
    let message: [u8; 40] = bits(&mut rng, 40).try_into().unwrap();
    let codeword = Link::encode(&message);
    assert_eq!(link::message_and_syndrome(&code, &codeword), (message.to_vec(), vec![0; 61]));
    let [clean, noisy] = [0.4, 3.0].map(|sigma| transmit(&codeword, sigma, &mut rng));
    let decode = |llrs: &[f32]| Link::decode::<i8>(&i8::from_channel(llrs).try_into().unwrap());
    assert_eq!(decode(&clean), Ok(message));
    assert!(matches!(decode(&noisy), Err(Error::Crc { .. })));

    let key = bits(&mut rng, 101);
    let (llrs, mut word) = (i8::from_channel(&transmit(&key, 0.4, &mut rng)), [0; 101]);
    let decoders: [&mut dyn Decode<i8>; 2] =
        [&mut Link::with_scratch(), &mut InlineDecoder::<Link, i8>::new()];
    for decoder in decoders {
        agrees(decoder, &code, &noisy);
        batch_equals_frames(decoder, &code);
        decoder.decode_coset(&llrs, &link::message_and_syndrome(&code, &key).1, &mut word).unwrap();
        assert_eq!(word[..], key);
    }
}

#[test]
fn the_macros_length_settles_a_bare_mask() {
    polar_decoder!(N = 16, K = 4, frozen = "tests/exactness/shortened_mask.txt", length = 12);
    assert_eq!(Polar16x4::FROZEN[..], [0, 1, 2, 3, 4, 5, 8, 9, 12, 13, 14, 15]);
}

/// The check values are those of the catalogue of parametrised CRC algorithms, for the CRCs there
/// that start from zero with no reflection or final XOR; the other three are by long division.
#[test]
fn crcs_give_the_known_check_values() {
    let text = b"123456789".iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1));
    let message: Vec<_> = text.collect();
    for (name, check) in [
        ("crc16", 0x31c3),
        ("crc24a", 0xcd_e703),
        ("crc24b", 0x23_ef52),
        ("8:0x07", 0xf4),
        ("32:0x814141ab", 0x3010_bf7f),
        ("64:0x42f0e1eba9ea3693", 0x6c40_df5f_0b49_7347),
        ("crc6", 0x15),
        ("crc11", 0x5ca),
        ("crc24c", 0xf4_8279_u64),
    ] {
        let crc: Crc = name.parse().unwrap();
        assert_eq!((crc.to_string(), crc.checksum(&message)), (name.into(), check));
        // A short code has its CRC checked on the codeword, and a long one on the message.
        for n in [256, 8192] {
            let frozen = n - message.len() - crc.width();
            let code = Code::from_frozen(n, 0..frozen).unwrap().with_crc(crc).unwrap();
            let mut codeword = vec![0; n];
            RuntimeEncoder::new(&code.with_systematic(true))
                .encode(&message, &mut codeword)
                .unwrap();
            let sent =
                codeword[n - crc.width()..].iter().fold(0, |sum, &bit| sum << 1 | u64::from(bit));
            assert_eq!(sent, check, "{name}");
        }
    }
}

#[test]
fn misuse_is_refused_and_writes_nothing() {
    let code = Code::construct_shortened(32, 16, 24, Construction::Nr5g).unwrap();
    let code = code.with_crc("crc6".parse().unwrap()).unwrap();
    let (mut encoder, mut decoder) = (RuntimeEncoder::new(&code), RuntimeDecoder::new(&code));
    let mut output = [7; 32];
    let refusals = [
        (decoder.decode(&[1_i8; 32], &mut output[..10]), "pass exactly 24 (the shortened length"),
        (decoder.decode(&[1; 24], &mut output[..16]), "pass exactly 10 (K less the CRC"),
        (decoder.decode_coset(&[1; 24], &[0; 16], &mut output[..24]), "16 syndrome bytes"),
        (decoder.decode_coset(&[1; 24], &[2; 14], &mut output[..24]), "syndrome byte 0 is 2"),
        (decoder.decode_batch_checked(&[1; 48], &mut output[..20], &mut []), "0 CRC results"),
        (encoder.syndrome(&[0; 32], &mut output[..14]), "32 frame bytes"),
        (encoder.syndrome(&[3; 24], &mut output[..14]), "frame byte 0 is 3"),
        (encoder.encode_coset(&[0; 10], &[0; 8], &mut output[..24]), "pass exactly 14"),
    ];
    for (result, words) in refusals {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(output, [7; 32]);
}

/// Frames that GNU Radio 3.10.5 encoded, with `polar_encoder` and `polar_encoder_systematic`.
#[test]
fn frames_of_gnu_radio_are_ours() {
    let unpack =
        |word: u64, len: usize| (0..len).rev().map(|at| (word >> at) as u8 & 1).collect::<Vec<_>>();
    let frozen = (0..=14).chain(16..=22).chain([24, 25, 32, 33, 34, 35, 36, 37, 40, 48]);
    let code = Code::from_frozen(64, frozen).unwrap().with_codeword_order(ORDERS[1]);
    for (message, systematic, frozen_values, frame) in [
        (0xf06c_957b, false, 0, 0x1817_e8d4_81db_422b),
        (0x0793_7b11, false, 0, 0xa665_c0f3_3cc3_aaa5),
        (0xf06c_957b, true, 0, 0x184d_2b81_8dd8_d77d),
        (0x0793_7b11, true, 0, 0x0690_5cf6_50c6_3993),
        (0xf06c_957b, false, 0x9de4_79d8, 0x32df_a054_abf3_22ab),
        (0x0793_7b11, false, 0x9de4_79d8, 0x8cad_8873_16eb_ca25),
    ] {
        let (message, values, frame) =
            (unpack(message, 32), unpack(frozen_values, 32), unpack(frame, 64));
        let code = code.clone().with_systematic(systematic);
        let (mut encoder, mut decoder) = (RuntimeEncoder::new(&code), RuntimeDecoder::new(&code));
        let (mut codeword, mut result) = ([9; 64], [9; 32]);
        let llrs = transmit(&frame, 0.5, &mut Rng::with_seed(4));
        if frozen_values == 0 {
            encoder.encode(&message, &mut codeword).unwrap();
            decoder.decode(&llrs, &mut result).unwrap();
        } else {
            encoder.encode_coset(&message, &values, &mut codeword).unwrap();
            decoder.decode_coset_message(&llrs, &values, &mut result).unwrap();
        }
        assert_eq!((&codeword[..], &result[..]), (&frame[..], &message[..]));
    }
}
