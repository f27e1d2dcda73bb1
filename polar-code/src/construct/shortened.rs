//! Polarisation where the last bits of the codeword are known.
//!
//! The inputs of a node are then two runs of equal channels, and pairing its halves leaves each
//! child two runs again. So a shortened code takes at most a few times the steps of a whole one.

/// A way to follow channels that need not be equal.
pub trait Method {
    type Channel: Clone;

    /// The channel of u₀ in x = (u₀ + u₁, u₁).
    fn worse(&self, a: &Self::Channel, b: &Self::Channel) -> Self::Channel;
    /// That of u₁, given u₀.
    fn better(&self, a: &Self::Channel, b: &Self::Channel) -> Self::Channel;
    /// Scores the bit channels under a node whose inputs are all `channel`.
    fn score(&self, channel: &Self::Channel, scores: &mut [f64]);

    /// Scores a node of two runs in a quicker way, if there is one.
    fn shortcut(&self, _: Runs<Self::Channel>, _: &mut [f64]) -> bool {
        false
    }
}

/// The inputs of a node: `count` of `first`, and then `rest`, which is `None` for known bits.
pub struct Runs<'a, C> {
    pub first: &'a C,
    pub count: usize,
    pub rest: Option<&'a C>,
}

impl<'a, C> Runs<'a, C> {
    /// Those of a code that sends `length` bits.
    pub fn sent(channel: &'a C, length: usize) -> Self {
        Self { first: channel, count: length, rest: None }
    }
}

/// Scores the bit channels under `runs`, except those of known bits.
pub fn polarize<M: Method>(method: &M, runs: Runs<M::Channel>, scores: &mut [f64]) {
    let Runs { first, count, rest } = runs;
    if count == scores.len() {
        return method.score(first, scores);
    }
    if method.shortcut(runs, scores) {
        return;
    }
    let half = scores.len() / 2;
    let (low, high) = scores.split_at_mut(half);
    // What each of the children's two runs is made of.
    let (count, head, tail) = if count > half {
        (count - half, (first, Some(first)), Some((first, rest)))
    } else {
        (count, (first, rest), rest.filter(|_| count < half).map(|rest| (rest, Some(rest))))
    };
    let worse =
        |(a, b): (&M::Channel, Option<_>)| b.map_or_else(|| a.clone(), |b| method.worse(a, b));
    let better = |(a, b): (&M::Channel, Option<_>)| b.map(|b| method.better(a, b));
    polarize(method, Runs { first: &worse(head), count, rest: tail.map(worse).as_ref() }, low);
    if let Some(first) = &better(head) {
        polarize(method, Runs { first, count, rest: tail.and_then(better).as_ref() }, high);
    }
}
