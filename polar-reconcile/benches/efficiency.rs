//! What reconciliation discloses over Shannon's limit, in how many rounds, and how fast.
//!
//! `cargo bench -p polar-reconcile` prints the manual's table. For one row of your own, add
//! `-- KEY_BITS CROSSOVER PATHS BLOCKS`, and then the true error rate if it is not the planned one.

use polar_reconcile::Plan;
use std::{
    error::Error,
    time::{Duration, Instant},
};

/// Key bits, paths and blocks.
const SIZES: [(usize, usize, usize); 4] =
    [(1 << 16, 32, 200), (1 << 20, 8, 50), (1 << 20, 32, 30), (1 << 24, 8, 4)];
const CROSSOVERS: [f64; 4] = [0.02, 0.01, 0.05, 0.1];

#[derive(Clone, Copy)]
struct Row {
    key_len: usize,
    crossover: f64,
    list_size: usize,
    blocks: usize,
    error_rate: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    println!(
        "| Key bits | Planned errors | True errors | Paths | Blocks | Disclosed over the limit \
         | Rounds | Most rounds | Bob, Mb/s | Bob's heap, MB | Alice, Mb/s | Plan, s |\n{}|",
        "|---".repeat(12)
    );
    match &arguments[..] {
        [] => CROSSOVERS.into_iter().try_for_each(|crossover| {
            SIZES.into_iter().try_for_each(|(key_len, list_size, blocks)| {
                measure(Row { key_len, crossover, list_size, blocks, error_rate: crossover })
            })
        }),
        [key_len, crossover, list_size, blocks, error_rate @ ..] => measure(Row {
            key_len: key_len.parse()?,
            crossover: crossover.parse()?,
            list_size: list_size.parse()?,
            blocks: blocks.parse()?,
            error_rate: error_rate.first().unwrap_or(crossover).parse()?,
        }),
        _ => Err("give no arguments, or KEY_BITS CROSSOVER PATHS BLOCKS [TRUE_ERROR_RATE]".into()),
    }
}

fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

fn measure(row: Row) -> Result<(), Box<dyn Error>> {
    let Row { key_len, crossover, list_size, blocks, error_rate } = row;
    let [mut planning, mut alices_time, mut bobs_time] = [Duration::ZERO; 3];
    let plan = timed(&mut planning, || Plan::new(key_len, crossover, list_size))?;
    let entropy = -error_rate * error_rate.log2() - (1.0 - error_rate) * (1.0 - error_rate).log2();

    let mut rng = fastrand::Rng::with_seed(1);
    let (mut ratios, mut rounds, mut heap) = (Vec::new(), Vec::new(), 0);
    for _ in 0..blocks {
        let key: Vec<u8> = (0..key_len).map(|_| rng.bool().into()).collect();
        let noisy: Vec<u8> = key.iter().map(|bit| bit ^ u8::from(rng.f64() < error_rate)).collect();
        let mut alice = timed(&mut alices_time, || plan.alice(&key))?;
        let memory = allocation_counter::measure(|| {
            let mut bob = timed(&mut bobs_time, || plan.bob(&noisy)).expect("these are bits");
            while bob.key().is_none() {
                let message = timed(&mut alices_time, || alice.next()).expect("there is no cap");
                timed(&mut bobs_time, || bob.receive(&message)).expect("the message is intact");
            }
            assert!(bob.key() == Some(&key), "a wrong key passed the check");
        });
        heap = heap.max(memory.bytes_max);
        ratios.push(alice.disclosed() as f64 / (entropy * key_len as f64));
        rounds.push(alice.rounds());
    }

    let count = blocks as f64;
    let mean = ratios.iter().sum::<f64>() / count;
    let variance = ratios.iter().map(|ratio| (ratio - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let speed = |time: Duration| count * key_len as f64 / time.as_secs_f64() / 1e6;
    println!(
        "| {key_len} | {crossover} | {error_rate} | {list_size} | {blocks} | {mean:.3} ± {:.3} \
         | {:.1} | {} | {:.0} | {:.0} | {:.0} | {:.2} |",
        (variance / count).sqrt(),
        rounds.iter().sum::<usize>() as f64 / count,
        rounds.iter().max().unwrap_or(&0),
        speed(bobs_time),
        heap as f64 / 1e6,
        speed(alices_time),
        planning.as_secs_f64(),
    );
    Ok(())
}
