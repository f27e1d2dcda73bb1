//! Times several jobs side by side, so that a noisy machine slows them all alike.

#![allow(dead_code, reason = "each benchmark uses a part")]

use polar_kit::{Frames, TestLlr};
use polar_runtime::{Code, Decode, Error};
use std::{hint::black_box, time::Instant};

/// Enough distinct frames that the branch predictor cannot learn them.
pub fn pool_size(code: &Code) -> usize {
    if code.n() <= 4096 { 1024 } else { 64 }
}

pub fn pool<L: TestLlr>(code: &Code, ebn0: f64) -> Vec<L> {
    L::from_channel(&Frames::noisy(code, ebn0, pool_size(code)).llrs)
}

/// One pass over a pool of frames.
pub type Job<'a> = Box<dyn FnMut() + 'a>;

/// A job that calls `method` on each frame, with an output of `output_len` bytes.
pub fn frame_by_frame<'a, L: TestLlr, D: Decode<L> + 'a>(
    mut decoder: D,
    method: impl Fn(&mut D, &[L], &mut [u8]) -> Result<(), Error> + 'a,
    output_len: usize,
    llrs: &'a [L],
) -> Job<'a> {
    let mut output = vec![0; output_len];
    Box::new(move || {
        for frame in llrs.chunks_exact(decoder.n()) {
            method(&mut decoder, frame, black_box(&mut output)).unwrap();
        }
    })
}

/// LLRs in and codeword out, as the paper times it.
pub fn codewords<'a, L: TestLlr, D: Decode<L> + 'a>(decoder: D, llrs: &'a [L]) -> Job<'a> {
    let n = decoder.n();
    frame_by_frame(decoder, D::decode_codeword, n, llrs)
}

/// Each job's time in ns for one of its `frames`, from rounds in which they take turns: the first
/// job's median, times the median ratio to that job within a round.
pub fn race<const JOBS: usize>(frames: usize, mut jobs: [Job; JOBS]) -> [f64; JOBS] {
    let mut times = [const { Vec::new() }; JOBS];
    for _ in 0..41 {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            // The caches take more than one pass to forget the job before.
            (0..3).for_each(|_| job());
            let start = Instant::now();
            job();
            times.push(start.elapsed().as_secs_f64() * 1e9 / frames as f64);
        }
    }
    let first = times[0].clone();
    let base = percentile(&mut first.clone(), 0.5);
    times.map(|times| {
        let mut ratios: Vec<_> =
            times.iter().zip(&first).map(|(time, first)| time / first).collect();
        base * percentile(&mut ratios, 0.5)
    })
}

#[allow(clippy::cast_sign_loss, reason = "the fraction is positive")]
pub fn percentile(values: &mut [f64], fraction: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * fraction) as usize]
}

/// The first two lines of a Markdown table, from its `|`-separated titles.
pub fn header(titles: &str) -> String {
    format!("| {titles} |\n|{}", "---|".repeat(titles.split('|').count()))
}

pub fn name(code: &Code) -> String {
    format!("({}, {})", code.n(), code.k())
}
