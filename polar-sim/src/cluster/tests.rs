//! The protocol, with threads as ranks.

use super::message::{Order, Report};
use super::{Follower, Leader, Post, fingerprint};
use crate::{Simulation, Tally};
use polar_runtime::{Code, Construction};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

type Letter = (usize, Vec<u64>);

struct Mailbox {
    rank: usize,
    others: Vec<Sender<Letter>>,
    inbox: Receiver<Letter>,
    /// The misses that followers have reported.
    misses: Arc<AtomicU64>,
}

impl Post for Mailbox {
    fn ranks(&self) -> usize {
        self.others.len()
    }

    fn send(&self, rank: usize, words: &[u64]) {
        if let (0, Ok(Report::Progress { outcomes, .. })) = (rank, Report::decode(words)) {
            let misses = outcomes.iter().map(|outcome| outcome.misses.len() as u64).sum();
            self.misses.fetch_add(misses, Ordering::Relaxed);
        }
        let _ = self.others[rank].send((self.rank, words.into()));
    }

    fn receive(&self) -> Option<Letter> {
        self.inbox.try_recv().ok()
    }

    fn close(&self) {}
}

fn mailboxes(ranks: usize) -> (Leader, Vec<Mailbox>) {
    let (others, inboxes): (Vec<_>, Vec<_>) = (0..ranks).map(|_| mpsc::channel()).unzip();
    let misses = Arc::<AtomicU64>::default();
    let mailbox =
        |(rank, inbox)| Mailbox { rank, others: others.clone(), inbox, misses: misses.clone() };
    let mut mailboxes = inboxes.into_iter().enumerate().map(mailbox);
    (Leader::new(Box::new(mailboxes.next().unwrap())), mailboxes.collect())
}

fn simulation() -> Simulation {
    let code = Code::construct(64, 40, Construction::Nr5g).unwrap();
    Simulation::new(code.with_crc("3:0x3".parse().unwrap()).unwrap()).threads(1)
}

fn endless() -> Simulation {
    simulation().errors(u64::MAX).frames(u64::MAX)
}

fn counts(tally: Tally) -> Tally {
    Tally { seconds: 0.0, ..tally }
}

/// Runs `lead` with two followers that simulate `theirs` at the job's number in dB.
fn with_followers<T>(
    theirs: &Simulation,
    interrupted: bool,
    lead: impl FnOnce(&mut Leader, &AtomicU64) -> T,
) -> T {
    let (mut leader, mailboxes) = mailboxes(3);
    let misses = mailboxes[0].misses.clone();
    thread::scope(|scope| {
        for mailbox in mailboxes {
            let point = |job| Ok((theirs.clone().threads(2), job as f64));
            scope.spawn(move || {
                Follower::new(Box::new(mailbox))
                    .follow(&AtomicBool::new(interrupted), point)
                    .unwrap();
            });
        }
        let outcome = lead(&mut leader, &misses);
        let _ = leader.finish();
        outcome
    })
}

fn go_on(_: Tally) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

#[test]
fn ranks_count_what_one_process_counts_whatever_ends_a_point() {
    let tallies = with_followers(&simulation(), false, |leader, misses| {
        // Long enough that the followers' frames are surely among those counted.
        let until_helped = |tally: Tally| {
            let is_helped = misses.load(Ordering::Relaxed) > 0 && tally.frames > 12_000;
            if is_helped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let start = Tally::default();
        [
            leader.run(0, (&endless(), 0.0), start, until_helped),
            leader.run(1, (&endless().errors(4000), 1.0), start, go_on),
            leader.run(2, (&endless().frames(9001), 2.0), start, go_on),
        ]
    });
    let [stopped, by_errors, by_frames] = tallies.map(|tally| counts(tally.unwrap()));
    assert!((1..stopped.frame_errors).contains(&stopped.undetected_errors));
    assert_eq!(stopped, counts(endless().frames(stopped.frames).run(0.0).unwrap()));
    assert_eq!(by_errors, counts(endless().errors(4000).run(1.0).unwrap()));
    assert_eq!(by_frames, counts(endless().frames(9001).run(2.0).unwrap()));
}

#[test]
fn a_rank_with_other_options_is_an_error() {
    let outcome = with_followers(&simulation().seed(1), false, |leader, _| {
        leader.run(0, (&endless(), 0.0), Tally::default(), go_on)
    });
    assert!(outcome.unwrap_err().to_string().contains("not those of rank 0"));
}

#[test]
fn a_signal_to_any_rank_stops_the_point() {
    assert!(with_followers(&simulation(), true, |leader, _| {
        leader.run(0, (&endless(), 0.0), Tally::default(), go_on).is_ok() && leader.is_interrupted()
    }));
}

#[test]
fn a_rank_that_takes_frames_and_falls_silent_is_an_error() {
    let (mut leader, mailboxes) = mailboxes(2);
    leader.patience = 20;
    mailboxes[0].send(0, &Report::Progress { job: 0, wanted: 64, outcomes: Vec::new() }.encode());
    let error = leader.run(0, (&endless(), 0.0), Tally::default(), go_on).unwrap_err();
    assert!(error.to_string().starts_with("rank 1: silent"), "{error}");
    assert!(leader.finish().is_err() && leader.has_followers());
    let last = mailboxes[0].inbox.try_iter().last().unwrap();
    assert_eq!(Order::decode(&last.1).unwrap(), Order::Finish);
}

#[test]
fn a_panic_on_a_follower_is_an_error_on_the_leader() {
    let (mut leader, mut mailboxes) = mailboxes(2);
    let mailbox = mailboxes.remove(0);
    let follower = thread::spawn(|| {
        Follower::new(Box::new(mailbox)).follow(&AtomicBool::new(false), |_| panic!("on purpose"))
    });
    let error = leader.run(0, (&endless(), 0.0), Tally::default(), go_on).unwrap_err();
    assert_eq!(error.to_string(), "rank 1: it panicked");
    assert!(leader.finish().is_ok() && !leader.has_followers());
    follower.join().unwrap().unwrap();
}

#[test]
fn a_follower_gives_up_on_a_silent_leader_before_or_during_a_point() {
    let begin = Order::Begin { job: 0, fingerprint: fingerprint(&endless(), 0.0) };
    for orders in [vec![], vec![begin, Order::Lease(0..64)]] {
        let (_leader, mut mailboxes) = mailboxes(2);
        for order in orders {
            mailboxes[0].send(1, &order.encode());
        }
        let mut follower = Follower::new(Box::new(mailboxes.remove(0)));
        follower.patience = 20;
        let error = follower.follow(&AtomicBool::new(false), |_| Ok((endless(), 0.0))).unwrap_err();
        assert!(error.to_string().starts_with("rank 0: silent"), "{error}");
    }
}
