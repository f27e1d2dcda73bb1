//! SC on the codes of `codes/ga`: deadlines, outputs and back ends.

mod common;

use common::{Job, codewords, frame_by_frame, header, name, percentile, pool, pool_size, race};
use polar_kit::{Frames, TestLlr};
use polar_runtime::{
    Backend, Code, Construction, Decode, RuntimeDecoder, RuntimeEncoder, UnrolledCode,
    UnrolledDecoder, polar_decoder,
};
use std::{any::type_name, time::Instant};

/// The median and the 99.9th percentile of single frames, less the clock's own time.
fn spread<L: TestLlr>(mut decoder: impl Decode<L>, llrs: &[L]) -> [f64; 2] {
    fn times(mut call: impl FnMut()) -> Vec<f64> {
        let time = |_| {
            let start = Instant::now();
            call();
            start.elapsed().as_secs_f64() * 1e9
        };
        (0..50_000).map(time).collect()
    }
    let (mut frames, mut codeword) = (llrs.chunks_exact(decoder.n()).cycle(), vec![0; decoder.n()]);
    let clock = percentile(&mut times(|| ()), 0.5);
    let mut times =
        times(|| decoder.decode_codeword(frames.next().unwrap(), &mut codeword).unwrap());
    [0.5, 0.999].map(|fraction| percentile(&mut times, fraction) - clock)
}

fn encoding<'a>(code: &Code, messages: &'a [u8]) -> Job<'a> {
    let (mut encoder, mut codeword, k) = (RuntimeEncoder::new(code), vec![0; code.n()], code.k());
    Box::new(move || {
        for message in messages.chunks_exact(k) {
            encoder.encode(message, &mut codeword).unwrap();
        }
    })
}

/// One row for each of the three tables.
fn rows<C: UnrolledCode, L: TestLlr>(code: &Code, ebn0: f64) -> [String; 3] {
    let (count, k, new) = (pool_size(code), code.k(), UnrolledDecoder::<C, L>::new);
    let (llrs, sent) = (pool::<L>(code, ebn0), Frames::noisy(code, ebn0, count).messages);
    let noise = L::from_channel(&Frames::pure_noise(code, ebn0, count).llrs);
    let (mut batcher, mut messages) = (new(), vec![0; count * k]);
    let forced = |backend: Backend| -> Job {
        let mut decoder = new();
        if decoder.set_backend(backend).is_ok() {
            codewords(decoder, &llrs)
        } else {
            Box::new(|| ())
        }
    };
    let backends = [Backend::Avx2, Backend::Sse41, Backend::Sse2, Backend::Portable];
    let times = race(
        count,
        [
            codewords(new(), &llrs),
            codewords(new(), &noise),
            frame_by_frame(new(), Decode::decode, k, &llrs),
            frame_by_frame(new(), Decode::decode_packed, k.div_ceil(8), &llrs),
            Box::new(|| batcher.decode_batch(&llrs, &mut messages).unwrap()),
            codewords(RuntimeDecoder::new(code), &llrs),
            encoding(code, &sent),
            encoding(&code.clone().with_systematic(true), &sent),
            forced(backends[0]),
            forced(backends[1]),
            forced(backends[2]),
            forced(backends[3]),
        ],
    );
    let ratio = |time: &f64| format!("{:.2}", time / times[0]);
    let if_run = |(time, backend): (_, Backend)| {
        if backend.is_available() { ratio(time) } else { "skipped".into() }
    };
    let [median, tail] = spread(new(), &llrs);
    [
        format!(
            "{:.0} | {:.0} | {median:.0} | {tail:.0} | {:.0}",
            times[0],
            k as f64 / times[0] * 1e3,
            times[1]
        ),
        times[2..8].iter().map(ratio).collect::<Vec<_>>().join(" | "),
        times[8..].iter().zip(backends).map(if_run).collect::<Vec<_>>().join(" | "),
    ]
    .map(|cells| format!("| {} | `{}` | {cells} |", name(code), type_name::<L>()))
}

fn main() {
    let (mut bytes, mut floats) = (Vec::new(), Vec::new());
    macro_rules! codes {
        ($(($n:literal, $k:literal, $path:literal, $ebn0:literal))*) => {$({
            polar_decoder!(name = Unrolled, N = $n, K = $k, frozen = $path);
            let code = Code::from_file($path).unwrap();
            bytes.push(rows::<Unrolled, i8>(&code, $ebn0));
            floats.push(rows::<Unrolled, f32>(&code, $ebn0));
        })*};
    }
    polar_decoder!(name = Short, N = 128, K = 64, construct = "5g");

    let short = Code::construct(128, 64, Construction::Nr5g).unwrap();
    bytes.push(rows::<Short, i8>(&short, 3.0));
    floats.push(rows::<Short, f32>(&short, 3.0));
    codes! {
        (1024, 512, "codes/ga/1024_512.txt", 2.5)
        (2048, 1024, "codes/ga/2048_1024.txt", 2.5)
        (2048, 1707, "codes/ga/2048_1707.txt", 4.0)
        (32768, 27568, "codes/ga/32768_27568.txt", 4.0)
        (32768, 29492, "codes/ga/32768_29492.txt", 4.5)
    }

    println!("Back end: {}. Ratios are to the mean of the first table.", Backend::detect());
    let titles = [
        "Mean (ns) | Information (Mb/s) | Median (ns) | 99.9th percentile (ns) | Pure noise, mean (ns)",
        "`decode` | `decode_packed` | `decode_batch` | `RuntimeDecoder` | Encoding | Systematic encoding",
        "AVX2 | SSE4.1 | SSE2 | Portable",
    ];
    for (table, titles) in titles.iter().enumerate() {
        println!("\n{}", header(&format!("Code | LLR | {titles}")));
        bytes.iter().chain(&floats).for_each(|rows| println!("{}", rows[table]));
    }
}
