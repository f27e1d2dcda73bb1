//! The pseudo-random sequence c of TS 38.211, 5.2.1, a word at a time.
//!
//! It is the sum of two shift registers, x1 and x2, from their 1600th step on. Squaring a
//! register's polynomial doubles the distance of each tap, so x1(n + 62) = x1(n + 6) + x1(n), and
//! likewise for x2. A window of 64 bits then gives the next 32 in one step.

use core::array;

/// The most bits that one step gives.
pub const WORD: usize = 32;

/// The bits still to come, from the lowest.
#[derive(Clone, Copy)]
pub struct Sequence {
    x1: u64,
    x2: u64,
    /// Added to every word.
    inversion: u32,
}

/// Bits 1600 to 1663 of a register that starts at `state`, and adds the bits at `taps`.
const fn first_window(mut state: u32, taps: u32) -> u64 {
    let (mut window, mut step) = (0, 0);
    while step < 1600 + 64 {
        window = window >> 1 | (state as u64) << 63;
        state = state >> 1 | ((state & taps).count_ones() & 1) << 30;
        step += 1;
    }
    window
}

/// The first window of x2 is linear in the seed: this has the share of each hexadecimal digit.
static X2_WINDOWS: [[u64; 16]; 8] = {
    let (mut table, mut bit) = ([[0; 16]; 8], 0);
    while bit < 31 {
        let (window, mut digit) = (first_window(1 << bit, 0b1111), 0);
        while digit < 16 {
            if digit >> (bit % 4) & 1 == 1 {
                table[bit / 4][digit] ^= window;
            }
            digit += 1;
        }
        bit += 1;
    }
    table
};

impl Sequence {
    /// All zeros, which scramble nothing.
    pub const ZEROS: Self = Self { x1: 0, x2: 0, inversion: 0 };

    /// The sequence whose `c_init` is `seed`, modulo 2^31.
    #[inline]
    pub fn new(seed: u32) -> Self {
        let shares: [u64; 8] =
            array::from_fn(|place| X2_WINDOWS[place][(seed >> (4 * place) & 15) as usize]);
        let x2 = shares.into_iter().fold(0, |sum, share| sum ^ share);
        Self { x1: const { first_window(1, 0b1001) }, x2, inversion: 0 }
    }

    /// The same with every bit inverted.
    pub fn inverted(self) -> Self {
        Self { inversion: !self.inversion, ..self }
    }

    /// The same without its first `count` bits.
    pub fn skip(mut self, count: usize) -> Self {
        for start in (0..count).step_by(WORD) {
            self.take(WORD.min(count - start));
        }
        self
    }

    /// The next 32 bits, the first lowest. Only `count` of them, 1 to 32, are used up.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> u32 {
        let Self { x1, x2, inversion } = *self;
        let pairs = x2 ^ x2 >> 2;
        self.x1 = x1 >> count | (x1 >> 2 ^ x1 >> 8) << (64 - count);
        self.x2 = x2 >> count | (pairs >> 2 ^ pairs >> 6) << (64 - count);
        (x1 ^ x2) as u32 ^ inversion
    }

    /// Adds the sequence to bits that are one a byte.
    pub fn scramble(mut self, bits: &mut [u8]) {
        for bits in bits.chunks_mut(WORD) {
            let word = self.take(WORD);
            for (bit, mask) in bits.iter_mut().zip(&BITS) {
                *bit ^= u8::from(word & mask != 0);
            }
        }
    }
}

/// Each bit of a word. Vectors can test these side by side on every instruction set.
pub const BITS: [u32; WORD] = {
    let (mut bits, mut index) = ([0; WORD], 0);
    while index < WORD {
        bits[index] = 1 << index;
        index += 1;
    }
    bits
};
