//! The run-time decoder on long codes of rate 1/2, in `i8`.

mod common;

use common::{frame_by_frame, header, race};
use polar_kit::{Frames, TestLlr};
use polar_runtime::{Awgn, Code, Construction, Decode, RuntimeDecoder};
use std::time::Instant;

const EBN0: f64 = 1.5;

/// The most memory that the process has held, where Linux says.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.trim_end_matches("kB").trim().parse().ok()?;
    Some(format!("{:.0}", kibibytes * 1024.0 / 1e6))
}

fn main() {
    println!(
        "{}",
        header(
            "N | Planning (ms) | Frame (ms) | Information (Mb/s) | Scratch (MB) | Peak of the process (MB)"
        )
    );
    for (stages, frames) in [(16, 32), (18, 8), (20, 4), (22, 2), (24, 1)] {
        let n = 1 << stages;
        let code = Code::construct(n, n / 2, Construction::GaussianApproximation(Awgn::EbN0(EBN0)))
            .unwrap();
        let llrs = i8::from_channel(&Frames::noisy(&code, EBN0, frames).llrs);
        // Restarts the peak, so that it leaves out the making of the code and the frames.
        let _ = std::fs::write("/proc/self/clear_refs", "5");
        let start = Instant::now();
        let decoder = RuntimeDecoder::new(&code);
        let (planning, scratch) = (start.elapsed().as_secs_f64(), decoder.scratch_bytes());
        let [time] = race(frames, [frame_by_frame(decoder, Decode::decode, code.k(), &llrs)]);
        println!(
            "| 2^{stages} | {:.1} | {:.2} | {:.0} | {:.2} | {} |",
            planning * 1e3,
            time / 1e6,
            code.k() as f64 / time * 1e3,
            scratch as f64 / 1e6,
            peak_memory().as_deref().unwrap_or("unknown"),
        );
    }
}
