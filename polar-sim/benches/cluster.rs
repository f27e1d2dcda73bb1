//! What MPI costs: two ranks against two threads, and the most reports that the first rank answers.
//!
//! `cargo bench -p polar-sim --features mpi` starts Open MPI's `mpirun` on this machine.

use mpi::traits::{Communicator, Destination, Source};
use polar_runtime::{Awgn, Code, Construction};
use polar_sim::__private::{Miss, Order, Outcome, Report, Role, join};
use polar_sim::{LlrType, Simulation, Tally};
use std::env;
use std::ops::ControlFlow;
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

const MPIRUN: &str = "--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 \
                      --mca btl self,vader --mca oob_tcp_if_include lo -n 2";
const ROUNDS: usize = 5;
const FRAMES: u64 = 2_000_000;
const FLOOD_TIME: Duration = Duration::from_secs(1);
const EBN0: f64 = 4.0;

/// One rank plays this many, each with a report under way.
const PRETENDED_RANKS: usize = 1000;

/// What a rank sends in a long point.
const REPORTS_PER_SECOND: f64 = 4.0;

fn main() {
    match env::args().nth(1).as_deref() {
        Some("threads") => take_part(&simulation().threads(2)),
        Some("flood") if env::var("OMPI_COMM_WORLD_RANK").as_deref() == Ok("1") => flood(),
        Some("flood") => take_part(&simulation().frames(u64::MAX).time(FLOOD_TIME)),
        Some("ranks") => take_part(&simulation()),
        Some("--bench") => compare(),
        // `cargo test --all-targets` runs this too.
        _ => {}
    }
}

fn compare() {
    println!(
        "{:>16} {:>16} {:>6} {:>12}",
        "2 threads, fr/s", "2 ranks, fr/s", "Ratio", "Reports/s"
    );
    let mut least = f64::INFINITY;
    for _ in 0..ROUNDS {
        let (threads, ranks) = (measure("threads", "frames"), measure("ranks", "frames"));
        let reports = measure("flood", "reports");
        println!("{threads:16.0} {ranks:16.0} {:6.2} {reports:12.0}", ranks / threads);
        least = least.min(reports);
    }
    println!("Calculated: the first rank saturates at {:.0} ranks", least / REPORTS_PER_SECOND);
}

/// Runs this program in a mode, and returns the figure that it prints after `label`.
fn measure(mode: &str, label: &str) -> f64 {
    let program = env::current_exe().unwrap();
    let mut command = Command::new(if mode == "threads" {
        &program
    } else {
        "mpirun".as_ref() as &std::path::Path
    });
    if mode != "threads" {
        command.args(MPIRUN.split_whitespace()).arg(&program);
    }
    let output = command.arg(mode).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().find_map(|line| line.strip_prefix(label)).unwrap().trim().parse().unwrap()
}

fn simulation() -> Simulation {
    let code = Code::construct(2048, 1707, Construction::GaussianApproximation(Awgn::EbN0(EBN0)));
    Simulation::new(code.unwrap()).llr(LlrType::I8).threads(1).errors(u64::MAX).frames(FRAMES)
}

fn take_part(simulation: &Simulation) {
    match join(|doubt| eprintln!("{doubt}")) {
        Role::Leader(mut leader) => {
            let go_on = |_| ControlFlow::Continue(());
            let tally = leader.run(0, (simulation, EBN0), Tally::default(), go_on).unwrap();
            println!("frames {}", tally.frames as f64 / tally.seconds);
            leader.finish().unwrap();
        }
        Role::Follower(follower) => {
            follower.follow(&AtomicBool::new(false), |_| Ok((simulation.clone(), EBN0))).unwrap();
        }
        Role::Isolated { .. } => panic!("this mpirun is not that of the library"),
    }
}

/// Reports each lease as done, with one miss, the moment that it arrives.
fn flood() {
    let universe = mpi::initialize().unwrap();
    let world = universe.world();
    let leader = world.process_at_rank(0);
    let order = || Order::decode(&leader.receive_vec().0).unwrap();
    let ask =
        |outcomes| leader.send(&Report::Progress { job: 0, wanted: 64, outcomes }.encode()[..]);
    assert!(matches!(order(), Order::Begin { .. }));
    let (began, mut answered) = (Instant::now(), 0_u32);
    (0..PRETENDED_RANKS).for_each(|_| ask(Vec::new()));
    while let Order::Lease(frames) = order() {
        let misses = vec![Miss { frame: frames.start, bit_errors: 1, passed: true }];
        ask(vec![Outcome { frames, misses }]);
        answered += 1;
    }
    println!("reports {}", f64::from(answered) / began.elapsed().as_secs_f64());
    leader.send(&Report::Gone.encode()[..]);
}
