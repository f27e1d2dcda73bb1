//! The decoder on a real adapter, hardware or software, against plain SC and the CPU decoder.

mod adapter;
mod inputs;
mod whole_code;

use adapter::skipped;
use fastrand::Rng;
use inputs::{constructed_code, irregular_code, noisy_frames, paper_code};
use polar_gpu::{Code, GpuDecoder, GpuError, GpuMemory, GpuSettings};
use polar_kit::oracle;
use polar_runtime::{Decode, RuntimeDecoder};

const MEMORIES: [GpuMemory; 2] = [GpuMemory::Workgroup, GpuMemory::Global];

fn decode(decoder: &mut GpuDecoder, llrs: &[f32]) -> Vec<u8> {
    let mut messages = vec![0xa5; llrs.len() / decoder.n() * decoder.k()];
    decoder.decode_batch(llrs, &mut messages).unwrap();
    messages
}

/// Compares both forms of output with `expected`.
fn assert_decodes(decoder: &mut GpuDecoder, llrs: &[f32], expected: &[u8]) {
    assert!(decode(decoder, llrs) == expected, "wrong bits from {decoder:?}");
    let expected: Vec<_> = expected.chunks(decoder.k()).flat_map(oracle::pack).collect();
    let mut packed = vec![0xa5; expected.len()];
    decoder.decode_batch_packed(llrs, &mut packed).unwrap();
    assert!(packed == expected, "wrong packed bits from {decoder:?}");
}

/// On noisy frames, the GPU and the CPU must both give what plain SC gives.
fn assert_equals_sc(code: &Code, settings: &GpuSettings, frames: usize, rng: &mut Rng) {
    let llrs = noisy_frames(code, frames, rng);
    let expected = oracle::messages(code, &llrs);
    assert_decodes(&mut GpuDecoder::with_settings(code, settings).unwrap(), &llrs, &expected);

    let mut on_cpu = vec![0; expected.len()];
    RuntimeDecoder::<f32>::new(code).decode_batch(&llrs, &mut on_cpu).unwrap();
    assert!(on_cpu == expected, "the CPU gives other bits for {code:?}");
}

/// In both memories, systematic or not.
fn assert_always_equals_sc(code: &Code, rng: &mut Rng) {
    for memory in MEMORIES {
        for systematic in [false, true] {
            let settings = GpuSettings::new().memory(memory).frames_per_dispatch(4);
            assert_equals_sc(&code.clone().with_systematic(systematic), &settings, 14, rng);
        }
    }
}

#[test]
fn the_papers_codes_equal_sc_and_the_cpu() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(1);
    for (n, k) in [(1024, 922), (2048, 1707), (4096, 3686)] {
        assert_always_equals_sc(&paper_code(n, k), rng);
    }
}

#[test]
fn small_and_irregular_codes_equal_sc_and_the_cpu() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(2);
    for n in [2, 4, 16, 32, 64, 256] {
        assert_always_equals_sc(&irregular_code(n, rng), rng);
    }
}

#[test]
fn codes_of_one_bit_and_of_rate_one_equal_sc() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(3);
    for frozen in [0..0, 0..255, 1..256, 0..128] {
        assert_always_equals_sc(&Code::from_frozen(256, frozen).unwrap(), rng);
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(4);
    for memory in MEMORIES {
        for threads in [1, 7, 256] {
            let settings = GpuSettings::new().memory(memory).threads_per_frame(threads);
            assert_equals_sc(&irregular_code(512, rng), &settings, 3, rng);
        }
    }
}

#[test]
fn batches_of_any_size_are_split_over_the_streams() {
    if skipped() {
        return;
    }
    let (code, rng) = (constructed_code(64, 33), &mut Rng::with_seed(5));
    let settings = GpuSettings::new().frames_per_dispatch(4);
    let mut decoder = GpuDecoder::with_settings(&code, &settings).unwrap();
    for frames in [41, 0, 1, 3, 4, 5, 11, 12, 13] {
        let llrs = noisy_frames(&code, frames, rng);
        assert_decodes(&mut decoder, &llrs, &oracle::messages(&code, &llrs));
    }
}

/// Each of these takes more loop iterations than lavapipe allows one dispatch.
#[test]
fn long_codes_equal_sc() {
    if skipped() {
        return;
    }
    let rng = &mut Rng::with_seed(6);
    let threads = |threads| GpuSettings::new().threads_per_frame(threads).frames_per_dispatch(2);
    assert_equals_sc(&constructed_code(1 << 17, 100_000), &threads(16), 2, rng);
    // The most rows, and then the widest.
    let alternating = Code::from_frozen(1 << 14, (1..1 << 14).step_by(2)).unwrap();
    assert_equals_sc(&alternating, &threads(2), 2, rng);
    assert_equals_sc(&Code::from_frozen(1 << 17, []).unwrap(), &threads(1), 1, rng);
}

#[test]
fn a_frame_too_long_for_one_pass_in_workgroup_memory_is_right_or_refused() {
    if skipped() {
        return;
    }
    let code = Code::from_frozen(4096, (1..4096).step_by(2)).unwrap();
    let llrs = noisy_frames(&code, 2, &mut Rng::with_seed(7));
    let settings = GpuSettings::new().memory(GpuMemory::Workgroup).threads_per_frame(1);
    match GpuDecoder::with_settings(&code, &settings) {
        Ok(mut decoder) => assert_decodes(&mut decoder, &llrs, &oracle::messages(&code, &llrs)),
        Err(error) => assert!(matches!(error, GpuError::LoopLimit { threads: 1, .. }), "{error}"),
    }
}

#[test]
fn infinities_are_known_bits_and_nan_stays_in_its_frame() {
    if skipped() {
        return;
    }
    let (code, rng) = (constructed_code(256, 128), &mut Rng::with_seed(8));
    let mut decoder = GpuDecoder::new(&code).unwrap();
    // Wrong signs at infinity too: without the clamp they would meet as ∞ − ∞.
    let mut llrs = noisy_frames(&code, 20, rng);
    llrs.iter_mut().filter(|_| rng.bool()).for_each(|llr| *llr *= f32::INFINITY);
    let largest = 2_f32.powi(127) / 256.0;
    let clamped: Vec<_> = llrs.iter().map(|llr| llr.clamp(-largest, largest)).collect();
    let expected = decode(&mut decoder, &clamped);
    assert_decodes(&mut decoder, &llrs, &expected);

    llrs[..256].fill(f32::NAN);
    let messages = decode(&mut decoder, &llrs);
    assert!(messages.iter().all(|&bit| bit <= 1));
    assert_eq!(messages[128..], expected[128..]);

    // The all-ones codeword, known everywhere, is the last bit of u alone.
    let mut last_bit = [0; 128];
    last_bit[127] = 1;
    assert_decodes(&mut decoder, &[f32::NEG_INFINITY; 256], &last_bit);
}

#[test]
fn repetition_sums_by_halving() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&Code::from_frozen(4, 0..3).unwrap()).unwrap();
    // From left to right, the first sum would swallow the −2.
    assert_decodes(&mut decoder, &[1e20, -2.0, -1e20, 1.0], &[1]);
}

#[test]
fn wrong_lengths_are_refused_and_nothing_is_lost() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&constructed_code(16, 9)).unwrap();
    let mut output = [7; 9];
    let error = decoder.decode_batch(&[1.0; 17], &mut output).unwrap_err();
    assert!(matches!(error, GpuError::PartialFrame { actual: 17, n: 16, .. }));
    let error = decoder.decode_batch(&[1.0; 32], &mut output).unwrap_err();
    assert!(matches!(error, GpuError::Length { actual: 9, expected: 18, .. }));
    let error = decoder.decode_batch_packed(&[1.0; 16], &mut output).unwrap_err();
    assert!(matches!(error, GpuError::Length { actual: 9, expected: 2, .. }));
    assert_eq!(output, [7; 9]);
    assert_decodes(&mut decoder, &[1.0; 16], &[0; 9]);
}

#[test]
fn settings_and_footprint_are_reported() {
    if skipped() {
        return;
    }
    let footprint = |memory, frames| {
        let settings =
            GpuSettings::new().threads_per_frame(48).frames_per_dispatch(frames).memory(memory);
        let decoder = GpuDecoder::with_settings(&constructed_code(64, 32), &settings).unwrap();
        assert_eq!(
            (decoder.threads_per_frame(), decoder.frames_per_dispatch(), decoder.memory()),
            (48, frames, memory)
        );
        assert!(!decoder.adapter_name().is_empty());
        decoder.footprint_bytes()
    };
    let one_frame = footprint(GpuMemory::Workgroup, 1);
    // Three streams, each with two copies of the LLRs and of the result, or with α and β.
    assert_eq!(footprint(GpuMemory::Workgroup, 2) - one_frame, 3 * 2 * (4 * 64 + 8));
    assert_eq!(footprint(GpuMemory::Global, 1) - one_frame, 3 * 8 * 64);
}

#[test]
fn a_decoder_can_move_to_another_thread() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&Code::from_frozen(2, [0]).unwrap()).unwrap();
    let worker = std::thread::spawn(move || decode(&mut decoder, &[1.0, -2.0]));
    assert_eq!(worker.join().unwrap(), [1]);
}
