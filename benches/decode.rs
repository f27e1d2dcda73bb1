//! Criterion: the paper's four desktop codes. An iteration is one frame, so the time is the latency,
//! and an element is an information bit.

mod common;

use criterion::{Criterion, Throughput};
use polar_kit::TestLlr;
use polar_runtime::{Code, Decode, polar_decoder};
use std::any::type_name;

fn measure<L: TestLlr>(
    criterion: &mut Criterion,
    mut decoder: impl Decode<L>,
    code: &Code,
    ebn0: f64,
) {
    let llrs = common::pool::<L>(code, ebn0);
    let (mut frames, mut codeword) = (llrs.chunks_exact(code.n()).cycle(), vec![0; code.n()]);
    let mut group = criterion.benchmark_group(format!("{}_{}", code.n(), code.k()));
    group.throughput(Throughput::Elements(code.k() as u64));
    group.bench_function(type_name::<L>(), |bencher| {
        bencher.iter(|| decoder.decode_codeword(frames.next().unwrap(), &mut codeword).unwrap());
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    macro_rules! codes {
        ($(($n:literal, $k:literal, $path:literal, $ebn0:literal))*) => {$({
            polar_decoder!(name = Unrolled, N = $n, K = $k, frozen = $path);
            let code = Code::from_file($path).unwrap();
            measure::<i8>(&mut criterion, Unrolled::with_scratch(), &code, $ebn0);
            measure::<f32>(&mut criterion, Unrolled::with_scratch(), &code, $ebn0);
        })*};
    }
    codes! {
        (2048, 1024, "codes/2048_1024.txt", 2.5)
        (2048, 1707, "codes/2048_1707.txt", 4.0)
        (32768, 27568, "codes/32768_27568.txt", 4.0)
        (32768, 29492, "codes/32768_29492.txt", 4.5)
    }
    criterion.final_summary();
}
