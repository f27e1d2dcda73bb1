//! Failures of the device, which the public interface cannot bring about.

#[path = "../../tests/device/adapter.rs"]
mod adapter;

use super::*;
use adapter::skipped;

fn code() -> Code {
    Code::from_frozen(8, [0, 1, 4]).unwrap()
}

/// Decodes twice: a failure must last.
fn failure(decoder: &mut GpuDecoder) -> String {
    let mut decode = || decoder.decode_batch(&[1.0; 8], &mut [0; 5]).unwrap_err();
    let error = decode();
    assert_eq!(decode(), error);
    assert!(matches!(error, GpuError::Device { .. }), "{error}");
    error.to_string()
}

#[test]
fn a_lost_device_is_an_error() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&code()).unwrap();
    decoder.decode_batch(&[1.0; 8], &mut [0; 5]).unwrap();
    decoder.device.raw.destroy();
    failure(&mut decoder);
}

#[test]
fn a_device_lost_with_a_batch_in_flight_delivers_nothing() {
    if skipped() {
        return;
    }
    let GpuDecoder { streams: [stream, ..], kernel, device, .. } =
        &mut GpuDecoder::new(&code()).unwrap();
    let dispatch = stream.start(device, kernel, &[1.0; 8]).unwrap();
    device.raw.destroy();
    let outcome = stream.finish(device, &dispatch, |_| panic!("a message was delivered"));
    assert!(matches!(outcome, Err(GpuError::Device { .. })), "{outcome:?}");
}

#[test]
fn a_validation_error_is_an_error_of_one_line() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&code()).unwrap();
    decoder.device.buffer(4, wgpu::BufferUsages::empty(), false);
    let message = failure(&mut decoder);
    assert!(message.contains("create_buffer") && !message.contains('\n'), "{message}");
}

#[test]
fn a_pass_that_is_cut_short_is_an_error() {
    if skipped() {
        return;
    }
    let GpuDecoder { layout, device, .. } = GpuDecoder::new(&code()).unwrap();
    let without_its_end = table::rows(&code());
    let mut decoder = GpuDecoder::assemble(device, &code(), layout, &[without_its_end]).unwrap();
    assert!(failure(&mut decoder).contains("stopped the shader"));
}

#[test]
fn a_dropped_dispatch_is_an_error_and_not_the_last_ones_messages() {
    if skipped() {
        return;
    }
    let mut decoder = GpuDecoder::new(&code()).unwrap();
    decoder.decode_batch(&[-1.0; 8], &mut [0; 5]).unwrap();
    decoder.device.until_drop = 0.into();
    assert!(failure(&mut decoder).contains("dropped work"));
}

/// A decoder that takes three passes, each in a submission for every two frames.
fn piecemeal() -> GpuDecoder {
    let settings = GpuSettings::new().memory(GpuMemory::Global).frames_per_dispatch(4);
    let GpuDecoder { layout, device, .. } = GpuDecoder::with_settings(&code(), &settings).unwrap();
    let rows = table::rows(&code());
    let parts = rows.chunks(rows.len().div_ceil(3)).zip(0..);
    let passes: Vec<_> = parts.map(|(rows, index)| table::whole_pass(rows.into(), index)).collect();
    let mut decoder = GpuDecoder::assemble(device, &code(), layout, &passes).unwrap();
    decoder.kernel.limit_frames(2);
    decoder
}

#[test]
fn a_dispatch_in_many_submissions_is_right_or_an_error_whichever_is_dropped() {
    if skipped() {
        return;
    }
    let llrs = [[1.0; 8], [-1.0; 8], [-1.0; 8], [1.0; 8]];
    let expected = [[0; 5], [0, 0, 0, 0, 1], [0, 0, 0, 0, 1], [0; 5]];
    for dropped in 0..=6 {
        let (mut decoder, mut messages) = (piecemeal(), [7; 20]);
        decoder.decode_batch(llrs.as_flattened(), &mut messages).unwrap();
        assert_eq!(messages, expected.as_flattened());
        decoder.device.until_drop = dropped.into();
        let outcome = decoder.decode_batch(&[-1.0; 32], &mut messages);
        assert_eq!(outcome.is_err(), dropped < 6, "submission {dropped}: {outcome:?}");
    }
}

#[test]
fn the_work_in_a_submission_is_bounded() {
    if skipped() {
        return;
    }
    let code = Code::from_frozen(1 << 14, (1..1 << 14).step_by(2)).unwrap();
    let mut decoder = GpuDecoder::new(&code).unwrap();
    let passes = table::bounded_passes(&table::rows(&code), decoder.threads_per_frame());
    let work = |pass| table::iterations(pass, 128) * 128;
    let total: usize = passes.iter().map(|pass| 1000 * work(pass)).sum();
    assert!(decoder.kernel.jobs(1000).count() > total >> 30 && total >> 30 > passes.len());
    assert_eq!(
        decoder.kernel.jobs(1000).map(|job| job.frames.len()).sum::<usize>(),
        1000 * passes.len()
    );

    // More submissions than may be under way at once.
    decoder = GpuDecoder::new(&self::code()).unwrap();
    decoder.kernel.limit_frames(1);
    let mut messages = [7; 5 * 100];
    decoder.decode_batch(&[-1.0; 8 * 100], &mut messages).unwrap();
    assert!(messages.chunks(5).all(|message| message == [0, 0, 0, 0, 1]));
}
