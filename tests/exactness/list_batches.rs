//! A frame gives the same bits in a batch of lists as alone, whichever frames are beside it.

use super::lists::{checked, codes, is_thorough, precoded_codes};
use fastrand::Rng;
use polar_kit::{Frames, TestLlr, check::drawn_from};
use polar_runtime::{Backend, Code, CodewordOrder, Construction, Decode, ListDecoder};

/// More than two of the widest batches, and not a whole number of any.
const FRAMES: usize = 37;

/// Good and bad frames in no order, among them ties, saturated frames and silence.
fn mixed_frames(code: &Code) -> Vec<i8> {
    let (length, count) = (code.length(), FRAMES / 4);
    let noisy = |ebn0| i8::from_channel(&Frames::noisy(code, ebn0, count).llrs);
    let saturated = noisy(2.0).iter().map(|llr| llr.saturating_mul(16)).collect();
    let ties = drawn_from(&[0, 1, -1, 2, 127, -128], count * length);
    let all = [noisy(6.0), noisy(0.5), saturated, ties, vec![0; length]].concat();
    let mut frames: Vec<_> = all.chunks(length).collect();
    Rng::with_seed(22).shuffle(&mut frames);
    frames.concat()
}

fn assert_batches_are_single_frames(decoder: &mut ListDecoder<i8>, llrs: &[i8], counts: &[usize]) {
    let (length, k) = (decoder.n(), decoder.k());
    let mut messages = vec![0; FRAMES * k];
    let frames = llrs.chunks(length).zip(messages.chunks_mut(k));
    let passed: Vec<_> = frames.map(|(llrs, bits)| decoder.decode(llrs, bits).is_ok()).collect();
    // The others have no batches, and are slow.
    let slow = [Backend::Portable, Backend::Sse2];
    for backend in Backend::available().filter(|at| !slow.contains(at) || length <= 16) {
        decoder.set_backend(backend).unwrap();
        for &count in counts {
            let found = checked(decoder, &llrs[..count * length]);
            let is_same = found.0 == messages[..count * k] && found.1 == passed[..count];
            assert!(is_same, "{count} frames, L = {}, {decoder:?}", decoder.list_size());
        }
    }
}

#[test]
fn on_any_code() {
    let longest = if is_thorough() { 4096 } else { 64 };
    for code in
        codes(longest).into_iter().chain(precoded_codes(longest.min(256)).into_iter().step_by(2))
    {
        let llrs = mixed_frames(&code);
        for size in [2, 4, 8] {
            let mut decoder = ListDecoder::new(&code, size).unwrap();
            assert_batches_are_single_frames(&mut decoder, &llrs, &[FRAMES]);
        }
    }
}

#[test]
fn of_any_length_and_adaptive() {
    let shortened = Code::construct_shortened(64, 32, 53, Construction::Nr5g).unwrap();
    let plain = Code::construct(64, 40, Construction::Nr5g).unwrap();
    let counts: Vec<_> =
        if is_thorough() { (0..=FRAMES).collect() } else { vec![0, 1, 2, 3, 17, FRAMES] };
    for code in [plain, shortened.with_codeword_order(CodewordOrder::BitReversed)] {
        let code = code.with_crc("crc11".parse().unwrap()).unwrap();
        let llrs = mixed_frames(&code);
        for (size, adaptive) in [(2, false), (4, true), (8, false), (16, false), (32, true)] {
            let mut decoder = ListDecoder::new(&code, size).unwrap().adaptive(adaptive);
            assert_batches_are_single_frames(&mut decoder, &llrs, &counts);
        }
    }
}

#[test]
fn an_adaptive_batch_keeps_its_frames_apart_however_long_it_is() {
    let code = Code::construct(64, 40, Construction::Nr5g).unwrap();
    let code = code.with_crc("crc11".parse().unwrap()).unwrap();
    let llrs = i8::from_channel(&Frames::noisy(&code, 4.0, 1100).llrs);
    let mut decoder = ListDecoder::new(&code, 8).unwrap().adaptive(true);
    let (messages, passed) = checked(&mut decoder, &llrs);
    let mut message = [0; 29];
    for (frame, llrs) in llrs.chunks(64).enumerate() {
        assert_eq!(decoder.decode(llrs, &mut message).is_ok(), passed[frame]);
        assert_eq!(message, messages[frame * 29..][..29]);
    }
    assert!(passed.contains(&true) && passed.contains(&false));
}
