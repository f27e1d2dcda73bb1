//! Key reconciliation, as in quantum key distribution: Bob's copy of Alice's million bits has 2% of
//! them wrong. She discloses their syndrome, and he decodes his copy in that coset.

use polar_runtime::{Code, Construction, Decode, Error, RuntimeDecoder, RuntimeEncoder};
use std::time::{Duration, Instant};

const N: usize = 1 << 20;
const K: usize = N / 1000 * 820;
const ERROR_RATE: f64 = 0.02;
const BLOCKS: usize = 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("constructing the ({N}, {K}) code; `polar construct` would save it for next time");
    let code = Code::construct(N, K, Construction::TalVardyBsc { crossover: ERROR_RATE })?;
    // The CRC travels in the syndrome, and tells Bob whether he has Alice's bits.
    let code = code.with_crc("64:0x42f0e1eba9ea3693".parse()?)?;
    let (mut alice, mut bob) = (RuntimeEncoder::new(&code), RuntimeDecoder::<i8>::new(&code));

    let mut rng = fastrand::Rng::with_seed(1);
    let (mut syndrome, mut bobs_key) = (vec![0; N - code.message_len()], vec![0; N]);
    let (mut alices_time, mut bobs_time, mut verified) = (Duration::ZERO, Duration::ZERO, 0);
    for _ in 0..BLOCKS {
        let key: Vec<u8> = (0..N).map(|_| rng.u8(0..2)).collect();
        // All of Bob's bits are equally sure, and min-sum ignores the scale.
        let noisy_copy = key.iter().map(|&bit| bit ^ u8::from(rng.f64() < ERROR_RATE));
        let llrs: Vec<i8> = noisy_copy.map(|bit| if bit == 0 { 1 } else { -1 }).collect();

        let start = Instant::now();
        alice.syndrome(&key, &mut syndrome)?;
        alices_time += start.elapsed();

        let start = Instant::now();
        let result = bob.decode_coset(&llrs, &syndrome, &mut bobs_key);
        bobs_time += start.elapsed();
        match result {
            Ok(()) if bobs_key == key => verified += 1,
            Ok(()) => return Err("a wrong key passed the CRC".into()),
            // Both sides drop the block.
            Err(Error::Crc { .. }) => {}
            Err(error) => return Err(error.into()),
        }
    }

    let entropy = -ERROR_RATE * ERROR_RATE.log2() - (1.0 - ERROR_RATE) * (1.0 - ERROR_RATE).log2();
    let (disclosed, limit) = (syndrome.len(), entropy * N as f64);
    let speed = |time: Duration| (BLOCKS * N) as f64 / time.as_secs_f64() / 1e6;
    println!("{verified} of {BLOCKS} blocks reconciled and verified");
    println!(
        "efficiency {:.3}: {disclosed} bits disclosed a block, where Shannon's limit is {limit:.0}",
        disclosed as f64 / limit
    );
    println!("Alice: {:.0} Mb/s; Bob: {:.0} Mb/s", speed(alices_time), speed(bobs_time));
    Ok(())
}
