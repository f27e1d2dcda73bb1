//! Sweeps over (A, E): each size is refused, or gives the plain encoder's bits and decodes back.

use crate::link::{decode, encode, random_bits, signs};
use fastrand::Rng;
use polar_kit::nr;
use polar_nr::{Chain, Dci, Decoder, Uci};
use std::collections::BTreeSet;

/// The lengths on both sides of every rule, for a code block of `k` bits.
fn boundaries(k: usize) -> BTreeSet<usize> {
    let powers = (5..=10).map(|stages| 1 << stages);
    let of_the_mother_code = powers.flat_map(|n: usize| [3 * n / 4 - 1, n - 1, n, 9 * n / 8]);
    let of_the_rate = [k - 1, k + 2, 16 * k / 9, (16 * k).div_ceil(7) - 1, k + 189, 8192];
    of_the_mother_code.chain(of_the_rate).flat_map(|e| [e, e + 1]).collect()
}

struct Sweep {
    rng: Rng,
    /// One path and a list, for each type.
    floats: [Decoder<f32>; 2],
    bytes: [Decoder<i8>; 2],
}

impl Sweep {
    fn new() -> Self {
        let floats = [Decoder::new(1).unwrap(), Decoder::default()];
        let bytes = [Decoder::new(1).unwrap(), Decoder::default()];
        Self { rng: Rng::with_seed(38_212), floats, bytes }
    }

    fn dci(&mut self, a: usize, e: usize) {
        let is_allowed = (1..=140).contains(&a) && (a.max(12) + 24..=8192).contains(&e);
        let dci = Dci::new(a, e);
        assert_eq!(dci.is_ok(), is_allowed, "dci A={a} E={e}");
        if let Ok(dci) = dci {
            let rnti = self.rng.u16(..);
            self.round_trip(&dci.with_rnti(rnti).into(), |payload| nr::dci(payload, e, rnti));
        }
    }

    fn uci(&mut self, a: usize, e: usize) {
        let segments = if a >= 1013 || (a >= 360 && e >= 1088) { 2 } else { 1 };
        let least = a.div_ceil(segments) + if a < 20 { 9 } else { 11 };
        let uci = Uci::new(a, e);
        let is_allowed = a <= 1706 && (least..=8192).contains(&(e / segments));
        assert_eq!(uci.is_ok(), is_allowed, "uci A={a} E={e}");
        if let Ok(uci) = uci {
            self.round_trip(&uci.into(), |payload| nr::uci(payload, e));
        }
    }

    fn round_trip(&mut self, chain: &Chain, oracle: impl Fn(&[u8]) -> Vec<u8>) {
        let payload = random_bits(chain.payload_len(), &mut self.rng);
        let codeword = encode(chain, &payload);
        assert_eq!(codeword, oracle(&payload), "{chain}");
        // Unoptimised, the list takes most of the time.
        let which = usize::from(self.rng.u8(..4) == 0);
        let decoded = if self.rng.bool() {
            decode(&mut self.floats[which], chain, &signs(&codeword))
        } else {
            let llrs = codeword.iter().map(|&bit| self.rng.i8(20..) * (1 - 2 * bit.cast_signed()));
            decode(&mut self.bytes[which], chain, &llrs.collect::<Vec<_>>())
        };
        assert_eq!(decoded, (payload, true), "{chain}");
    }

    fn uci_boundaries(&mut self, a: usize) {
        let whole = boundaries(a + if a < 20 { 6 } else { 11 });
        let mut lengths: Vec<_> = whole.into_iter().filter(|&e| a < 360 || e < 1088).collect();
        if a >= 359 {
            lengths.extend([1087, 1088, 1089, 16_385, 16_386]);
            let halves = boundaries(a.div_ceil(2) + 11).into_iter().filter(|_| a >= 360);
            lengths.extend(halves.map(|half| 2 * half + self.rng.usize(0..2)));
        }
        for e in lengths {
            self.uci(a, e);
        }
    }

    fn at_random(&mut self, count: usize) {
        for _ in 0..count {
            let longest = 64 << self.rng.usize(0..=8);
            let e = self.rng.usize(21..longest);
            let (dci, uci) = (self.rng.usize(1..=140), self.rng.usize(12..e.min(1707)));
            self.dci(dci, e);
            self.uci(uci, e);
        }
    }
}

#[test]
fn dci_round_trips_at_every_boundary() {
    let mut sweep = Sweep::new();
    // N stops growing with K at 32 + 1 and 64 + 1 bits.
    for a in [0, 1, 11, 12, 13, 40, 41, 140, 141] {
        for e in boundaries(a.max(12) + 24) {
            sweep.dci(a, e);
        }
    }
}

#[test]
fn uci_round_trips_at_every_boundary() {
    let mut sweep = Sweep::new();
    for a in [12, 19, 20, 21, 22, 53, 54, 359, 360, 361, 1012, 1013, 1706, 1707] {
        sweep.uci_boundaries(a);
    }
}

#[test]
fn random_sizes_round_trip() {
    Sweep::new().at_random(60);
}
