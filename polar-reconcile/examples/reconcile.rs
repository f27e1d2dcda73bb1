//! Alice and Bob as two processes that share only a pipe.
//!
//! `cargo run --release -p polar-reconcile --example reconcile` starts Alice, who starts Bob. Her
//! first plan expects too few errors, and each later one the share that he last corrected.

use polar_reconcile::Plan;
use std::{
    env,
    error::Error,
    io::{self, Read, Write},
    process::{Command, Stdio},
};

const KEY_LEN: usize = 100_000;
const BLOCKS: u64 = 4;
const TRUE_ERROR_RATE: f64 = 0.02;
const FIRST_GUESS: f64 = 0.015;
const LIST_SIZE: usize = 8;

/// Stands in for the quantum channel: a block's key, and Bob's copy of it.
fn sifted_keys(block: u64) -> (Vec<u8>, Vec<u8>) {
    let mut rng = fastrand::Rng::with_seed(block);
    let pair = |_| {
        let bit = u8::from(rng.bool());
        (bit, bit ^ u8::from(rng.f64() < TRUE_ERROR_RATE))
    };
    (0..KEY_LEN).map(pair).unzip()
}

/// A pipe keeps no boundaries, so each message follows its length. A real link must also
/// authenticate both directions.
struct Link<R, W>(R, W);

impl<R: Read, W: Write> Link<R, W> {
    fn send(&mut self, message: &[u8]) -> io::Result<()> {
        self.1.write_all(&(message.len() as u32).to_le_bytes())?;
        self.1.write_all(message)?;
        self.1.flush()
    }

    fn receive(&mut self) -> io::Result<Vec<u8>> {
        let mut len = [0; 4];
        self.0.read_exact(&mut len)?;
        let mut message = vec![0; u32::from_le_bytes(len) as usize];
        self.0.read_exact(&mut message)?;
        Ok(message)
    }
}

fn alice(mut link: Link<impl Read, impl Write>) -> Result<(), Box<dyn Error>> {
    let mut crossover = FIRST_GUESS;
    for block in 0..BLOCKS {
        let plan = Plan::new(KEY_LEN, crossover, LIST_SIZE)?;
        link.send(&plan.to_bytes())?;
        let mut alice = plan.alice(&sifted_keys(block).0)?;
        // Bob answers with nothing, until he can say how many bits he corrected.
        let corrected = loop {
            link.send(&alice.next().ok_or("Alice has no more to tell")?)?;
            if let Ok(count) = link.receive()?.try_into() {
                break u32::from_le_bytes(count);
            }
        };
        println!(
            "block {block}: planned for {:.2}% errors, corrected {corrected} bits, disclosed {} in {} rounds",
            100.0 * crossover,
            alice.disclosed(),
            alice.rounds(),
        );
        crossover = f64::from(corrected.max(1)) / KEY_LEN as f64;
    }
    Ok(())
}

fn bob(mut link: Link<impl Read, impl Write>) -> Result<(), Box<dyn Error>> {
    for block in 0..BLOCKS {
        let (alices_key, noisy) = sifted_keys(block);
        let mut bob = Plan::from_bytes(&link.receive()?)?.bob(&noisy)?;
        while !bob.receive(&link.receive()?)? {
            link.send(&[])?;
        }
        // Only a simulation can look.
        assert!(bob.key() == Some(&alices_key));
        let corrected = bob.corrected().ok_or("Bob has no key")?;
        link.send(&(corrected as u32).to_le_bytes())?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    if env::args().any(|argument| argument == "--bob") {
        return bob(Link(io::stdin(), io::stdout()));
    }
    let mut command = Command::new(env::current_exe()?);
    let mut bob = command.arg("--bob").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (from_bob, to_bob) = bob.stdout.take().zip(bob.stdin.take()).ok_or("no pipe")?;
    alice(Link(from_bob, to_bob))?;
    if bob.wait()?.success() { Ok(()) } else { Err("Bob failed".into()) }
}
