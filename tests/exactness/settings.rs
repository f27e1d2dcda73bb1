//! Decoders that are built from settings: floats in 8 bits, and verdicts on frames that say nothing.

use polar_kit::Frames;
use polar_runtime::{
    Algorithm, AnyDecoder, AutoQuantizer, Backend, Code, Construction, Decode, DecoderSettings,
    Error, Llr, Precision, Quantizer, polar_decoder,
};

polar_decoder!(name = Checked, N = 64, K = 35, construct = "5g", crc = "crc6");

const LIST: Algorithm = Algorithm::List { size: 4, adaptive: false };
const ADAPTIVE: Algorithm = Algorithm::List { size: 32, adaptive: true };

/// With two whole groups of a batch, and some left over.
const FRAMES: usize = 37;

/// CRC-6 passes a wrong path often enough to show it.
fn code(length: usize) -> Code {
    let code = Code::construct_shortened(64, 35, length, Construction::Nr5g).unwrap();
    code.with_crc("crc6".parse().unwrap()).unwrap()
}

/// The messages and verdicts of all frames in a batch, and then alone.
fn both_ways<L: Llr>(decoder: &mut dyn Decode<L>, llrs: &[L]) -> (Vec<u8>, Vec<bool>) {
    let (length, message_len) = (decoder.length(), decoder.message_len());
    let frames = llrs.len() / length / 2;
    let (mut messages, mut passed) = (vec![7; 2 * frames * message_len], vec![false; frames]);
    let (batch, single) = llrs.split_at(frames * length);
    let (first, second) = messages.split_at_mut(frames * message_len);
    decoder.decode_batch_checked(batch, first, &mut passed).unwrap();
    for (frame, message) in single.chunks(length).zip(second.chunks_mut(message_len)) {
        passed.push(decoder.decode_checked(frame, message).unwrap());
    }
    (messages, passed)
}

#[test]
fn floats_in_8_bits_give_what_their_quantised_values_do() {
    for (code, algorithm) in
        [(code(64), Algorithm::Sc), (code(50), Algorithm::Sc), (code(64), LIST)]
    {
        let (length, mut floats) = (code.length(), Frames::noisy(&code, 2.0, 2 * FRAMES).llrs);
        floats[20 * length..].iter_mut().for_each(|llr| *llr *= 5.0);
        let (fixed, settings) = (Quantizer::new(2.5).unwrap(), DecoderSettings::new(algorithm));
        for precision in [Precision::Scaled(fixed), Precision::Fitted] {
            let (mut fitter, mut bytes) = (AutoQuantizer::new(length), vec![0; floats.len()]);
            for (frame, bytes) in floats.chunks(length).zip(bytes.chunks_mut(length)) {
                let quantizer =
                    if precision == Precision::Fitted { fitter.follow(frame) } else { fixed };
                quantizer.quantize(frame, bytes).unwrap();
            }
            let expected = both_ways(&mut *settings.build(&code).unwrap(), &bytes);
            assert!(expected.1.contains(&true) && expected.1.contains(&false));
            for backend in Backend::available() {
                let decoder = settings.precision(precision).backend(backend).build(&code).unwrap();
                assert_eq!(decoder.backend(), backend);
                assert_eq!(
                    both_ways(&mut *decoder.clone(), &floats),
                    expected,
                    "{algorithm} {backend}"
                );
            }
        }
    }
}

#[test]
fn a_lists_metrics_are_on_the_scale_of_its_input() {
    let mut llrs = [50.0_f32; 64];
    llrs[9] = -20.0;
    let settings =
        DecoderSettings::new(LIST).precision(Precision::Scaled(Quantizer::new(0.1).unwrap()));
    let (mut messages, mut metrics, mut passed) = ([7; 4 * 29], [0.0; 4], [false; 4]);
    let mut decoder: Box<dyn AnyDecoder<f32>> = settings.build(&code(64)).unwrap();
    decoder.decode_list(&llrs, &mut messages, &mut metrics, &mut passed).unwrap();
    assert!((metrics[0] - 20.0).abs() < 1e-3 && passed[0], "{metrics:?}");
    let too_long = decoder.decode_list(&[1.0; 2000], &mut messages, &mut metrics, &mut passed);
    assert!(matches!(too_long, Err(Error::Length { .. })));
}

/// Checks that the all-zero word passes where it was heard, and no frame of `silences` does.
fn silence_fails<L: Llr>(decoder: &mut dyn Decode<L>, heard: L, silences: &[L]) {
    let (length, message_len) = (decoder.length(), decoder.message_len());
    assert!(!both_ways(decoder, &vec![heard; 2 * FRAMES * length]).1.contains(&false));
    for &silence in silences {
        let mut frame = vec![silence; length];
        assert!(!both_ways(decoder, &frame.repeat(2 * FRAMES)).1.contains(&true), "{decoder:?}");
        let (syndrome, mut word) = (vec![1; length - message_len], vec![0; length]);
        assert!(decoder.decode_coset(&frame, &syndrome, &mut word).is_err(), "{decoder:?}");
        frame[..9].fill(heard);
        let passed = decoder.decode_codeword(&frame, &mut word).is_ok();
        assert!(!passed || word.contains(&1), "{decoder:?}");
    }
}

#[test]
fn frames_that_say_nothing_fail() {
    let silences = [0.0, -0.0, f32::NAN, -f32::NAN];
    silence_fails(&mut Checked::with_scratch(), 3.0, &silences);
    silence_fails(&mut Checked::with_scratch(), 9_i8, &[0]);
    for code in [code(64), code(50)] {
        for settings in [Algorithm::Sc, LIST, ADAPTIVE].map(DecoderSettings::new) {
            silence_fails(&mut *settings.build(&code).unwrap(), 3.0, &silences);
            silence_fails(&mut *settings.build(&code).unwrap(), 9_i8, &[0]);
        }
        let mut scan =
            DecoderSettings::new(Algorithm::Scan { iterations: 2 }).build(&code).unwrap();
        silence_fails(&mut *scan, 3.0, &silences);
        let mut list = DecoderSettings::new(LIST).build(&code).unwrap();
        for frame in silences.map(|silence| vec![silence; code.length()]) {
            let soft = scan.decode_soft(&frame, &mut frame.clone(), &mut [0.0; 29]);
            assert!(matches!(soft, Err(Error::Crc { .. })));
            let mut passed = [true; 4];
            let paths = list.decode_list(&frame, &mut [0; 4 * 29], &mut [0.0; 4], &mut passed);
            assert!(!passed[..paths.unwrap()].contains(&true));
        }
    }
}
