//! Encoding, systematic or not, for any frozen set.

use fastrand::Rng;
use polar_kit::check::{code_of, drawn_from, random_code, round_trips};
use polar_kit::oracle;
use polar_runtime::{Code, Construction, RuntimeDecoder, RuntimeEncoder, polar_decoder};

fn both_inputs_round_trip(code: &Code) {
    let (mut encoder, mut decoder) = (RuntimeEncoder::new(code), RuntimeDecoder::new(code));
    round_trips(code, &mut |message, codeword| encoder.encode(message, codeword), &mut decoder);
    let mut packed = |message: &[u8], codeword: &mut [u8]| {
        let mut with_spare_ones = message.to_vec();
        with_spare_ones.resize(message.len().next_multiple_of(8), 1);
        encoder.encode_packed(&oracle::pack(&with_spare_ones), codeword)
    };
    round_trips(code, &mut packed, &mut decoder);
}

#[test]
fn random_codes_round_trip() {
    let mut rng = Rng::with_seed(4);
    for round in 0..240 {
        both_inputs_round_trip(&random_code(&mut rng, 2 << (round % 12)));
    }
}

#[test]
fn constructed_codes_round_trip_at_every_message_length() {
    for k in 1..=256 {
        let code = Code::construct(256, k, Construction::Nr5g).unwrap();
        both_inputs_round_trip(&code.with_systematic(k % 3 == 0));
    }
}

#[test]
fn the_macros_encoders_agree() {
    polar_decoder!(name = Link, N = 256, K = 100, construct = "5g");
    let message: [u8; 100] = drawn_from(&[0, 1], 100).try_into().unwrap();
    let codeword = Link::encode(&message);
    assert_eq!(oracle::message(&code_of!(Link), &codeword).unwrap(), message);
    assert_eq!(Link::encode(&message.map(|bit| bit * 128)), codeword);
    let mut from_packed = [0; 256];
    Link::encode_packed(&oracle::pack(&message), &mut from_packed).unwrap();
    assert_eq!(from_packed, codeword);
    assert_eq!(Link::decode(&codeword.map(|bit| 1 - 2 * bit.cast_signed())), message);
}
