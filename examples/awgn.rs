//! Sends frames of the (2048, 1707) code through Gaussian noise, and decodes them in `f32` and
//! `i8`. An argument sets Eb/N0 in dB.

use polar_runtime::{Awgn, Decode, Llr, Quantizer, polar_decoder};
use std::{error::Error, time::Instant};

polar_decoder!(N = 2048, K = 1707, frozen = "codes/2048_1707.txt");

const N: usize = Polar2048x1707::N;
const K: usize = Polar2048x1707::K;
const FRAMES_A_ROUND: usize = 100;
const ROUNDS: usize = 200;

#[derive(Default)]
struct Tally {
    frame_errors: usize,
    bit_errors: usize,
    seconds: f64,
}

impl Tally {
    fn decode<L: Llr>(&mut self, llrs: &[L], sent: &[u8]) -> Result<(), polar_runtime::Error> {
        let mut decoder = Polar2048x1707::with_scratch::<L>();
        let mut result = vec![1; sent.len()];
        let start = Instant::now();
        for (llrs, message) in llrs.chunks(N).zip(result.chunks_mut(K)) {
            decoder.decode(llrs, message)?;
        }
        self.seconds += start.elapsed().as_secs_f64();
        for (sent, result) in sent.chunks(K).zip(result.chunks(K)) {
            let wrong = sent.iter().zip(result).filter(|(sent, result)| sent != result).count();
            self.frame_errors += usize::from(wrong > 0);
            self.bit_errors += wrong;
        }
        Ok(())
    }

    fn print(&self, name: &str) {
        let frames = (ROUNDS * FRAMES_A_ROUND) as f64;
        let bits = frames * K as f64;
        println!(
            "{name:>3}: FER {:.2e}  BER {:.2e}  latency {:.0} ns  information throughput {:.0} Mb/s",
            self.frame_errors as f64 / frames,
            self.bit_errors as f64 / bits,
            self.seconds / frames * 1e9,
            bits / self.seconds / 1e6,
        );
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let ebn0: f64 = match std::env::args().nth(1) {
        Some(text) => text.parse().map_err(|_| "give Eb/N0 in dB, such as 4.0")?,
        None => 4.0,
    };
    let sigma = Awgn::EbN0(ebn0).sigma(K as f64 / N as f64);
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut floats, mut bytes) = (Tally::default(), Tally::default());

    for _ in 0..ROUNDS {
        let (mut sent, mut llrs) = (Vec::new(), Vec::new());
        for _ in 0..FRAMES_A_ROUND {
            let message = std::array::from_fn(|_| rng.u8(0..2));
            sent.extend(message);
            llrs.extend(polar_kit::transmit(&Polar2048x1707::encode(&message), sigma, &mut rng));
        }
        let mut quantized = vec![0; llrs.len()];
        Quantizer::default().quantize(&llrs, &mut quantized)?;
        floats.decode(&llrs, &sent)?;
        bytes.decode(&quantized, &sent)?;
    }

    let backend = Polar2048x1707::with_scratch::<i8>().backend();
    println!("({N}, {K}) at {ebn0} dB, {} frames, back end {backend}", ROUNDS * FRAMES_A_ROUND);
    floats.print("f32");
    bytes.print("i8");
    Ok(())
}
