//! Bad arguments give errors and write nothing.

use polar_runtime::{Backend, Decode, Error, Quantizer, polar_decoder};

polar_decoder!(name = Link, N = 16, K = 11, construct = "5g");

/// The message of the error that `call` gives for an output of `len` bytes.
fn refusal(len: usize, call: impl FnOnce(&mut [u8]) -> Result<(), Error>) -> String {
    let mut output = vec![0xAA; len];
    let error = call(&mut output).unwrap_err();
    assert_eq!(output, vec![0xAA; len]);
    error.to_string()
}

#[test]
fn decoders_refuse_wrong_lengths() {
    let mut decoder = Link::with_scratch::<i8>();
    assert!(
        refusal(11, |out| decoder.decode(&[1; 15], out))
            .starts_with("got 15 LLRs; pass exactly 16")
    );
    assert!(refusal(12, |out| decoder.decode(&[1; 16], out)).contains("exactly 11"));
    assert!(refusal(11, |out| decoder.decode_packed(&[1; 16], out)).contains("exactly 2"));
    assert!(refusal(11, |out| decoder.decode_codeword(&[1; 16], out)).contains("exactly 16"));
    assert!(
        refusal(11, |out| decoder.decode_batch(&[1; 17], out)).contains("a multiple of N = 16")
    );
    assert!(refusal(11, |out| decoder.decode_batch(&[1; 32], out)).contains("exactly 22"));
    assert!(refusal(22, |out| decoder.decode_batch_packed(&[1; 32], out)).contains("exactly 4"));
}

#[test]
fn encoders_refuse_wrong_lengths_and_values() {
    assert!(refusal(16, |out| Link::encode_into(&[1; 10], out)).contains("exactly 11"));
    assert!(refusal(17, |out| Link::encode_into(&[1; 11], out)).contains("exactly 16"));
    assert!(refusal(16, |out| Link::encode_packed(&[1; 11], out)).contains("exactly 2"));
    for index in 0..11 {
        let mut message = [1; 11];
        message[index] = b'0';
        assert!(
            refusal(16, |out| Link::encode_into(&message, out))
                .contains(&format!("byte {index} is 48"))
        );
    }
}

#[test]
fn an_unknown_back_end_lists_the_known_ones() {
    assert!("mmx".parse::<Backend>().unwrap_err().to_string().contains("avx2"));
}

#[test]
fn the_quantiser_refuses_bad_scales_and_lengths() {
    for scale in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        assert!(matches!(Quantizer::new(scale), Err(Error::Scale { .. })));
    }
    assert!(matches!(
        Quantizer::default().quantize(&[0.0; 3], &mut [0; 2]),
        Err(Error::Length { .. })
    ));
}

#[test]
fn the_quantiser_rounds_and_saturates() {
    let mut llrs: Vec<f32> = (-2000_i16..2000).map(|step| f32::from(step) / 32.0).collect();
    llrs.extend([f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -0.0]);
    let mut quantized = vec![1; llrs.len()];
    Quantizer::new(2.0).unwrap().quantize(&llrs, &mut quantized).unwrap();
    for (llr, quantized) in llrs.iter().zip(quantized) {
        assert_eq!(quantized, ((llr * 2.0).round_ties_even() as i8).max(-127), "{llr}");
    }
}
