//! List decoders side by side, from LLRs to a checked message. An argument names a back end.

mod common;

use common::{Job, header, name, race};
use polar_kit::{Frames, TestLlr};
use polar_runtime::{Backend, Code, Construction, Decode, ListDecoder};
use std::{error::Error, hint::black_box};

/// Enough distinct frames that the branch predictor cannot learn them.
const FRAMES: usize = 256;
/// A frame of a long list has as many branches as several of a short one.
const LONG_LIST_FRAMES: usize = 16;

/// A failed CRC is a result like any other.
fn one_by_one<L: TestLlr>(mut decoder: ListDecoder<L>, llrs: &[L]) -> Job<'_> {
    let mut message = vec![0; decoder.message_len()];
    Box::new(move || {
        for frame in llrs.chunks_exact(decoder.length()) {
            black_box(decoder.decode(frame, &mut message).is_ok());
        }
    })
}

fn in_a_batch(mut decoder: ListDecoder<i8>, llrs: &[i8]) -> Job<'_> {
    let mut messages = vec![0; llrs.len() / decoder.length() * decoder.message_len()];
    Box::new(move || _ = black_box(decoder.decode_batch(llrs, &mut messages)))
}

fn list<L: TestLlr>(code: &Code, size: usize, backend: Backend) -> ListDecoder<L> {
    let mut decoder = ListDecoder::new(code, size).unwrap();
    decoder.set_backend(backend).unwrap();
    decoder
}

fn noisy<L: TestLlr>(code: &Code, ebn0: f64, frames: usize) -> Vec<L> {
    L::from_channel(&Frames::noisy(code, ebn0, frames).llrs)
}

fn microseconds<const JOBS: usize>(times: [f64; JOBS]) -> String {
    times.map(|ns| format!("{:.2}", ns / 1e3)).join(" | ")
}

fn eight_paths(code: &Code, ebn0: f64, backend: Backend) {
    let (floats, bytes) = (noisy::<f32>(code, ebn0, FRAMES), noisy(code, ebn0, FRAMES));
    let noise = i8::from_channel(&Frames::pure_noise(code, ebn0, FRAMES).llrs);
    let list = |size| list(code, size, backend);
    let jobs = [
        one_by_one(list(8), &bytes),
        in_a_batch(list(8), &bytes),
        in_a_batch(list(4), &bytes),
        one_by_one(list(2), &bytes),
        in_a_batch(list(2), &bytes),
        one_by_one(self::list(code, 8, backend), &floats),
        one_by_one(list(8), &noise),
        in_a_batch(list(8).adaptive(true), &bytes),
        one_by_one(list(1), &bytes),
    ];
    println!("| {} | {ebn0} | {} |", name(code), microseconds(race(FRAMES, jobs)));
}

fn sizes<L: TestLlr>(code: &Code, ebn0: f64, backend: Backend) {
    let llrs = noisy::<L>(code, ebn0, LONG_LIST_FRAMES * 8);
    // Each size takes as many frames as it needs, so `race` counts the passes.
    let frames = |size: usize| (LONG_LIST_FRAMES * 64 / size).max(LONG_LIST_FRAMES);
    let sizes = [8, 16, 32, 64, 128, 256];
    let job = |size| one_by_one(list(code, size, backend), &llrs[..frames(size) * code.length()]);
    let passes = race(1, sizes.map(job));
    let times: [_; 6] = std::array::from_fn(|at| passes[at] / frames(sizes[at]) as f64);
    let doublings: Vec<_> =
        times.windows(2).map(|pair| format!("{:.1}", pair[1] / pair[0])).collect();
    let llr = std::any::type_name::<L>();
    println!("| {} | {llr} | {} | {} |", name(code), microseconds(times), doublings.join(", "));
}

fn precoded(plain: &Code, ebn0: f64, backend: Backend) -> Result<(), Box<dyn Error>> {
    let precoded = plain.clone().with_precoder("0o133".parse()?)?;
    let ratios = [8, 32, 128].map(|size| {
        let codes = [plain, &precoded];
        let llrs = codes.map(|code| noisy::<i8>(code, ebn0, 8 * FRAMES / size));
        let [plain, precoded] =
            race(1, [0, 1].map(|at| one_by_one(list(codes[at], size, backend), &llrs[at])));
        format!("{:.2}", precoded / plain)
    });
    println!("| {} | {} |", name(plain), ratios.join(" | "));
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let named = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let backend = named.map_or(Ok(Backend::detect()), |name| name.parse())?;
    let nr = |n, k| Code::construct(n, k, Construction::Nr5g);
    let crc32 = "32:0x04c11db7".parse()?;
    let codes = [
        (nr(128, 64)?.with_crc("crc11".parse()?)?, 2.5),
        (nr(512, 164)?.with_crc("crc24c".parse()?)?, 1.0),
        (Code::from_file("codes/ga/1024_512.txt")?.with_crc(crc32)?, 2.0),
        (Code::from_file("codes/ga/2048_1707.txt")?.with_crc(crc32)?, 4.0),
    ];

    println!("µs a frame with {backend}; in i8 and with L = 8 unless the title says.\n");
    let titles = "Code | dB | One frame | Batch | L = 4, batch | L = 2 | L = 2, batch | f32 | Pure noise | Adaptive, batch | SC";
    println!("{}", header(titles));
    for (code, ebn0) in &codes {
        eight_paths(code, *ebn0, backend);
    }

    println!("\n{}", header("Code | LLRs | L = 8 | 16 | 32 | 64 | 128 | 256 | Each doubling"));
    for (code, ebn0) in codes.iter().step_by(2) {
        sizes::<i8>(code, *ebn0, backend);
        sizes::<f32>(code, *ebn0, backend);
    }

    println!("\n{}", header("Precoded over plain | L = 8 | 32 | 128"));
    codes.iter().try_for_each(|(code, ebn0)| precoded(code, *ebn0, backend))
}
