//! Seeded random words, sixteen at a time.
//!
//! Saved results are resumed on these streams, so a change here needs a new results version.

use multiversion::multiversion;

pub const LANES: usize = 16;

/// One word from each lane.
pub type Words = [u32; LANES];

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output function of `SplitMix64`, a bijection.
#[inline(always)]
fn mix(mut z: u64) -> u64 {
    z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

/// Names a stream of random words.
#[derive(Clone, Copy)]
pub struct Key(u64);

impl Key {
    pub fn new(seed: u64) -> Self {
        Self(mix(seed.wrapping_add(GOLDEN_GAMMA)))
    }

    /// An unrelated stream for each `index`.
    pub fn child(self, index: u64) -> Self {
        Self::new(self.0 ^ index.wrapping_mul(GOLDEN_GAMMA))
    }

    /// Fills `words` with the start of the stream: xoshiro128++ in each lane, seeded by `SplitMix64`.
    pub fn fill(self, words: &mut [Words]) {
        fill(self.0, words);
    }

    /// The first `count` words of the stream.
    pub fn words(self, count: usize) -> Vec<u32> {
        let mut words = vec![[0; LANES]; count.div_ceil(LANES)];
        self.fill(&mut words);
        let mut words = words.into_flattened();
        words.truncate(count);
        words
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn fill(seed: u64, words: &mut [Words]) {
    let mut state = [[0_u32; LANES]; 4];
    for (half, [low, high]) in state.as_chunks_mut().0.iter_mut().enumerate() {
        for lane in 0..LANES {
            let step = (half * LANES + lane + 1) as u64;
            let bits = mix(seed.wrapping_add(step.wrapping_mul(GOLDEN_GAMMA)));
            (low[lane], high[lane]) = (bits as u32, (bits >> 32) as u32);
        }
    }
    let [mut s0, mut s1, mut s2, mut s3] = state;
    for words in words {
        for lane in 0..LANES {
            words[lane] = s0[lane].wrapping_add(s3[lane]).rotate_left(7).wrapping_add(s0[lane]);
            let shifted = s1[lane] << 9;
            s2[lane] ^= s0[lane];
            s3[lane] ^= s1[lane];
            s1[lane] ^= s2[lane];
            s0[lane] ^= s3[lane];
            s2[lane] ^= shifted;
            s3[lane] = s3[lane].rotate_left(11);
        }
    }
}

/// How many message bits one [`Words`] gives.
pub const BITS: usize = LANES * 32;

/// Spreads random words out to one bit a byte.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn spread_bits(words: &[Words], bits: &mut [[u8; BITS]]) {
    for (words, bits) in words.iter().zip(bits) {
        for (shift, plane) in bits.as_chunks_mut::<{ LANES * 4 }>().0.iter_mut().enumerate() {
            for (word, bytes) in words.iter().zip(plane.as_chunks_mut().0) {
                *bytes = (word >> shift & 0x0101_0101).to_le_bytes();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_xoshiro::rand_core::{RngCore, SeedableRng};
    use rand_xoshiro::{SplitMix64, Xoshiro128PlusPlus};
    use std::collections::HashSet;

    #[test]
    fn each_lane_is_xoshiro128_seeded_by_splitmix64() {
        let mut words = [[0; LANES]; 50];
        Key(42).fill(&mut words);
        let mut seeder = SplitMix64::seed_from_u64(42);
        let seeds: Vec<_> = (0..2 * LANES).map(|_| seeder.next_u64().to_le_bytes()).collect();
        for lane in 0..LANES {
            let seed = [seeds[lane], seeds[LANES + lane]].concat().try_into().unwrap();
            let mut oracle = Xoshiro128PlusPlus::from_seed(seed);
            assert!(words.iter().all(|words| words[lane] == oracle.next_u32()));
        }
    }

    #[test]
    fn neighbouring_seeds_and_frames_share_no_stream() {
        let keys = (0..100).flat_map(|seed| (0..100).map(move |i| Key::new(seed).child(i).0));
        assert_eq!(keys.collect::<HashSet<_>>().len(), 10_000);
    }

    #[test]
    fn every_random_bit_is_used_once() {
        let places: HashSet<_> = (0..BITS)
            .map(|bit| {
                let (mut words, mut bits) = ([0; LANES], [[0; BITS]]);
                words[bit / 32] = 1 << (bit % 32);
                spread_bits(&[words], &mut bits);
                assert_eq!(bits[0].iter().sum::<u8>(), 1);
                bits[0].iter().position(|&bit| bit == 1)
            })
            .collect();
        assert_eq!(places.len(), BITS);
    }
}
