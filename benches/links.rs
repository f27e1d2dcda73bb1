//! What a CRC, shortening, the bit-reversed order, a coset and SCAN cost beside a plain code.
//!
//! Arguments choose among the tables: `crc`, `order`, `coset` and `scan`.

mod common;

use common::{Job, header, name, race};
use polar_kit::{Frames, TestLlr, check, transmit};
use polar_runtime::{
    Awgn, Code, CodewordOrder, Construction, Decode, RuntimeDecoder, RuntimeEncoder, ScanDecoder,
    polar_decoder,
};
use std::hint::black_box;

polar_decoder!(name = Natural, N = 2048, K = 1707, frozen = "codes/2048_1707.txt");
polar_decoder!(
    name = Reversed,
    N = 2048,
    K = 1707,
    frozen = "codes/2048_1707.txt",
    codeword_order = "bit-reversed",
);

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let tables: [(_, fn()); 4] = [("crc", crc), ("order", order), ("coset", coset), ("scan", scan)];
    for (title, table) in tables {
        if chosen.is_empty() || chosen.iter().any(|word| word == title) {
            table();
            println!();
        }
    }
}

fn design(n: usize, k: usize, length: usize, ebn0: f64) -> Code {
    let construction = Construction::GaussianApproximation(Awgn::EbN0(ebn0));
    Code::construct_shortened(n, k, length, construction).unwrap()
}

/// Too many for the branch predictor to learn, except where a frame alone is that long.
fn frame_count(code: &Code) -> usize {
    ((1 << 20) / code.n()).clamp(2, 1024)
}

fn pool<L: TestLlr>(code: &Code, ebn0: f64) -> Vec<L> {
    L::from_channel(&Frames::noisy(code, ebn0, frame_count(code)).llrs)
}

/// Some frames fail their CRC, which is part of the job.
fn messages<'a, L: TestLlr>(mut decoder: impl Decode<L> + 'a, llrs: Vec<L>) -> Job<'a> {
    let mut message = vec![0; decoder.k()];
    Box::new(move || {
        for frame in llrs.chunks_exact(decoder.n()) {
            let _ = black_box(decoder.decode(frame, black_box(&mut message)));
        }
    })
}

fn decoding<L: TestLlr>(code: &Code, ebn0: f64) -> Job<'static> {
    messages(RuntimeDecoder::<L>::new(code), pool(code, ebn0))
}

fn batch(code: &Code, ebn0: f64) -> Job<'static> {
    let (mut decoder, llrs) = (RuntimeDecoder::<i8>::new(code), pool(code, ebn0));
    let mut messages = vec![0; frame_count(code) * code.message_len()];
    Box::new(move || decoder.decode_batch(&llrs, black_box(&mut messages)).unwrap())
}

fn encoding(code: &Code) -> Job<'static> {
    let (mut encoder, mut codeword) = (RuntimeEncoder::new(code), vec![0; code.length()]);
    let (len, messages) =
        (code.message_len(), Frames::noisy(code, 0.0, frame_count(code)).messages);
    Box::new(move || {
        for message in messages.chunks_exact(len) {
            encoder.encode(message, black_box(&mut codeword)).unwrap();
        }
    })
}

fn crc() {
    println!("{}", header("Code | CRC | i8, ns | with the CRC | Encoder, ns | with the CRC"));
    for (n, k, ebn0, crc) in [
        (128, 64, 4.0, "crc11"),
        (1024, 512, 2.5, "crc24c"),
        (2048, 1707, 4.0, "32:0x04c11db7"),
        (2048, 1707, 4.0, "crc32"),
        (32768, 29492, 4.5, "32:0x04c11db7"),
    ] {
        let plain = design(n, k, n, ebn0);
        let checked = plain.clone().with_crc(crc.parse().unwrap()).unwrap();
        // The same frames, so that only the check differs.
        let decoder = |code| messages(RuntimeDecoder::<i8>::new(code), pool(&checked, ebn0));
        let jobs = [decoder(&plain), decoder(&checked), encoding(&plain), encoding(&checked)];
        let [plain_ns, checked_ns, encoder_ns, appending_ns] = race(frame_count(&plain), jobs);
        let (check, append) = (checked_ns - plain_ns, appending_ns - encoder_ns);
        let code = name(&plain);
        println!(
            "| {code} | {crc} | {plain_ns:.0} | {check:+.0} | {encoder_ns:.0} | {append:+.0} |"
        );
    }
}

/// The natural order's time, and the bit-reversed order's over that.
fn ratio(code: &Code, job: impl Fn(&Code) -> Job<'static>) -> String {
    let reversed = code.clone().with_codeword_order(CodewordOrder::BitReversed);
    let [natural, reversed] = race(frame_count(code), [job(code), job(&reversed)]);
    format!("{natural:.0} ns × {:.2}", reversed / natural)
}

fn order() {
    println!("{}", header("Code | Sent | i8 | f32 | Batch, i8 | Encoder"));
    for (n, k, length, ebn0) in [
        (128, 64, 128, 4.0),
        (256, 128, 256, 3.5),
        (1024, 512, 1024, 2.5),
        (2048, 1707, 2048, 4.0),
        (2048, 750, 1500, 2.5),
        (32768, 29492, 32768, 4.5),
        (1 << 20, 1 << 19, 1 << 20, 1.5),
    ] {
        let code = design(n, k, length, ebn0);
        let cells = [
            ratio(&code, |code| decoding::<i8>(code, ebn0)),
            ratio(&code, |code| decoding::<f32>(code, ebn0)),
            ratio(&code, |code| batch(code, ebn0)),
            ratio(&code, encoding),
        ];
        println!("| {} | {length} | {} |", name(&code), cells.join(" | "));
    }
    let code = polar_kit::code_of!(Natural);
    let cells = [unrolled::<i8>(&code), unrolled::<f32>(&code)];
    println!("| {}, unrolled | {} | {} | | |", name(&code), code.n(), cells.join(" | "));
}

fn unrolled<L: TestLlr>(code: &Code) -> String {
    ratio(code, |code| match code.codeword_order() {
        CodewordOrder::Natural => messages(Natural::with_scratch::<L>(), pool(code, 4.0)),
        _ => messages(Reversed::with_scratch::<L>(), pool(code, 4.0)),
    })
}

fn coset() {
    let code = design(1 << 20, 860_000, 1 << 20, 4.0);
    println!("{}", header("N = 2^20 | Codeword, µs | In a coset, times that | Syndrome, µs"));
    coset_row::<i8>("i8", &code);
    coset_row::<f32>("f32", &code);
    coset_row::<i8>("i8, systematic", &code.with_systematic(true));
}

fn coset_row<L: TestLlr>(title: &str, code: &Code) {
    let (n, frames, sigma) = (code.n(), frame_count(code), Awgn::EbN0(4.0).sigma(code.rate()));
    let keys = check::drawn_from(&[0, 1], frames * n);
    let (mut encoder, mut syndromes) =
        (RuntimeEncoder::new(code), vec![0; frames * (n - code.k())]);
    let mut disclose = |syndromes: &mut [u8]| {
        for (key, syndrome) in keys.chunks(n).zip(syndromes.chunks_mut(n - code.k())) {
            encoder.syndrome(key, syndrome).unwrap();
        }
    };
    disclose(&mut syndromes);
    let copies = L::from_channel(&transmit(&keys, sigma, &mut fastrand::Rng::with_seed(1)));
    let (mut decoder, mut key, mut again) =
        (RuntimeDecoder::new(code), vec![0; n], syndromes.clone());
    let in_coset = || {
        for (llrs, syndrome) in copies.chunks(n).zip(syndromes.chunks(n - code.k())) {
            decoder.decode_coset(llrs, syndrome, black_box(&mut key)).unwrap();
        }
    };
    let llrs = pool::<L>(code, 4.0);
    let plain = common::codewords(RuntimeDecoder::new(code), &llrs);
    let jobs = [plain, Box::new(in_coset), Box::new(|| disclose(black_box(&mut again)))];
    let [plain, in_coset, syndrome] = race(frames, jobs).map(|ns| ns / 1e3);
    println!("| {title} | {plain:.0} | {:.2} | {syndrome:.0} |", in_coset / plain);
}

fn scan() {
    let titles =
        "Code | SC, f32, ns | SCAN, 1 iteration | with soft output | Each further iteration";
    println!("{}", header(titles));
    for (file, ebn0, systematic) in
        [("1024_512", 2.5, false), ("1024_512", 2.5, true), ("2048_1707", 4.0, true)]
    {
        let path = format!("{}/codes/{file}.txt", env!("CARGO_MANIFEST_DIR"));
        let code = Code::from_file(path).unwrap().with_systematic(systematic);
        let hard =
            |iterations| messages(ScanDecoder::new(&code, iterations).unwrap(), pool(&code, ebn0));
        let (mut decoder, llrs) = (ScanDecoder::new(&code, 1).unwrap(), pool::<f32>(&code, ebn0));
        let (mut extrinsic, mut message) = (vec![0.0; code.n()], vec![0.0; code.k()]);
        let soft = Box::new(|| {
            for frame in llrs.chunks_exact(code.n()) {
                decoder
                    .decode_soft(frame, black_box(&mut extrinsic), black_box(&mut message))
                    .unwrap();
            }
        });
        let [sc, one, soft, two] =
            race(frame_count(&code), [decoding::<f32>(&code, ebn0), hard(1), soft, hard(2)]);
        let cells = [one, soft, two - one].map(|ns| format!("{ns:.0} ns, × {:.2}", ns / sc));
        let kind = if systematic { ", systematic" } else { "" };
        println!("| {}{kind} | {sc:.0} | {} |", name(&code), cells.join(" | "));
    }
}
