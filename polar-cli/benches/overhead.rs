//! What the command adds to the library's decoding time, on (2048, 1707) in `i8`.

use polar_kit::{Frames, TestLlr};
use polar_runtime::{Code, Decode, RuntimeDecoder};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const N: usize = 2048;
const K: usize = 1707;
const POOL: usize = 1024;
/// The frames in each measurement: 1 GiB of LLRs.
const FRAMES: usize = (1 << 30) / N;
const ROUNDS: usize = 3;

const RUNS: [(&str, &str); 6] = [
    ("simulate, 1 thread", "simulate --ebn0 4 --errors inf --threads 1"),
    ("simulate, 2 threads", "simulate --ebn0 4 --errors inf --threads 2"),
    ("decode, 1 thread, discarded", "decode capture --threads 1"),
    ("decode, discarded", "decode capture"),
    ("decode, packed to a file", "decode capture --packed -o messages"),
    ("decode, to a file", "decode capture -o messages"),
];

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let folder = folder.path();
    polar(folder, "construct -n 2048 -k 1707 --method ga --ebn0 4 -o code.txt");
    let code = Code::from_file(folder.join("code.txt")).unwrap();
    let llrs = noisy_frames(&code);
    let mut capture = File::create(folder.join("capture")).unwrap();
    for _ in 0..FRAMES / POOL {
        capture.write_all(bytemuck::cast_slice(&llrs)).unwrap();
    }
    capture.sync_all().unwrap();

    let (mut library, mut runs) = (Duration::MAX, [(Duration::MAX, None); RUNS.len()]);
    let mut writing = Duration::MAX;
    for _ in 0..ROUNDS {
        writing = writing.min(time_writing(&folder.join("zeros")));
        library = library.min(time_library(&code, &llrs));
        for ((_, arguments), (best, most)) in RUNS.iter().zip(&mut runs) {
            let frames = arguments.starts_with("simulate").then(|| format!(" --frames {FRAMES}"));
            let frames = frames.unwrap_or_default();
            let (time, peak) =
                polar(folder, &format!("{arguments} --code code.txt --llr i8{frames}"));
            (*best, *most) = (time.min(*best), peak.max(*most));
            let _ = fs::remove_file(folder.join("messages"));
        }
    }

    let per_frame = |time: Duration| time.as_secs_f64() * 1e9 / FRAMES as f64;
    println!(
        "{:28} {:>9} {:>10} {:>8}",
        format!("Best of {ROUNDS}"),
        "ns/frame",
        "÷ library",
        "Peak MB"
    );
    println!("{:28} {:9.0}", "decode_batch", per_frame(library));
    println!("{:28} {:9.0}", "writing the file alone", per_frame(writing));
    for ((name, _), (time, peak)) in RUNS.iter().zip(runs) {
        let peak = peak.map_or("-".into(), |bytes| format!("{:.1}", bytes as f64 / 1e6));
        let ratio = time.div_duration_f64(library);
        println!("{name:28} {:9.0} {ratio:10.2} {peak:>8}", per_frame(time));
    }
    println!(
        "Two threads simulate {:.2} times as fast as one",
        runs[0].0.div_duration_f64(runs[1].0)
    );
}

fn noisy_frames(code: &Code) -> Vec<i8> {
    i8::from_channel(&Frames::noisy(code, 4.0, POOL).llrs)
}

fn time_library(code: &Code, llrs: &[i8]) -> Duration {
    let (mut decoder, mut messages) = (RuntimeDecoder::new(code), vec![0; 64 * K]);
    let began = Instant::now();
    for batch in llrs.chunks(64 * N).cycle().take(FRAMES / 64) {
        decoder.decode_batch(batch, std::hint::black_box(&mut messages)).unwrap();
    }
    began.elapsed()
}

/// What the kernel takes to accept the unpacked messages, which no decoder can undercut.
fn time_writing(path: &Path) -> Duration {
    let (mut file, messages) = (File::create(path).unwrap(), vec![0; 128 * K]);
    let began = Instant::now();
    for _ in 0..FRAMES / 128 {
        file.write_all(&messages).unwrap();
    }
    let time = began.elapsed();
    fs::remove_file(path).unwrap();
    time
}

/// The run's time and, on Linux, its peak resident memory in bytes.
fn polar(folder: &Path, arguments: &str) -> (Duration, Option<u64>) {
    let began = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_polar"));
    command.args(arguments.split(' ')).current_dir(folder).stdout(Stdio::null());
    let mut child = command.spawn().unwrap();
    let status = format!("/proc/{}/status", child.id());
    let watcher = std::thread::spawn(move || {
        let samples = std::iter::from_fn(|| {
            std::thread::sleep(Duration::from_millis(20));
            let status = fs::read_to_string(&status).ok()?;
            status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<u64>().ok()
        });
        samples.max().map(|kibibytes| kibibytes * 1024)
    });
    assert!(child.wait().unwrap().success(), "{arguments}");
    (began.elapsed(), watcher.join().unwrap())
}
