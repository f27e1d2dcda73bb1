//! Dynamic frozen bits: those whose value depends on a path's earlier bits.
//!
//! Each path has a state of 16 bits. Bit k is what its past adds to u, k positions ahead. So a
//! leaf of a precoded code is a coset of the plain leaf: it negates α by the state's codeword,
//! decodes as any other, and adds that codeword to β. The next state is linear in the old one and
//! in the plain β, and comes from a table. Leaves thus stay whole.

use super::{
    place::bits_of,
    rows::Column,
    shape::{BLOCK, Shape},
    slot::SlotLlr,
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register,
        shuffle::{Integers, splat_16},
    },
};

/// The longest leaf of any LLR type.
const LONGEST_LEAF: usize = i8::LONGEST_LEAF;

/// For each value of 4 bits of β, the low bytes of what they add to a state, and the high ones.
type Feeds = [[u8; 16]; 2];

/// Where the [`Feeds`] of a leaf of `len` values start: those of shorter leaves come first.
const fn first_feeds(len: usize) -> usize {
    len / 4 + (len > 1) as usize
}

/// How a path's bits feed its state.
#[derive(Clone, Debug)]
pub struct ShiftRegister {
    feeds: [Feeds; first_feeds(2 * LONGEST_LEAF)],
    /// After how many positions the state's bits come round again, or 0 if they drop out.
    period: usize,
}

impl ShiftRegister {
    /// For uᵢ = Σ cⱼ·vᵢ₋ⱼ, where bit j of `taps` is cⱼ. A plain code, with c₀ alone, needs none.
    pub const fn of(taps: u16) -> Option<Self> {
        if taps == 1 { None } else { Some(Self { feeds: tabulate(taps, 1), period: 0 }) }
    }

    /// For checks that are the XOR of the information bits a multiple of `period` before them,
    /// which is from 2 to 15. That is the convolution 1 + D^period, repeated all along the state.
    #[cfg(feature = "alloc")]
    pub fn cyclic(period: usize) -> Self {
        let copies = (0..BLOCK).step_by(period).map(|at| 1 << at).sum();
        Self { feeds: tabulate(1 | 1 << period, copies), period }
    }
}

/// The feeds of a convolution, with the state repeated at each set bit of `copies`.
const fn tabulate(taps: u16, copies: u16) -> [Feeds; first_feeds(2 * LONGEST_LEAF)] {
    let (mut feeds, mut len) = ([[[0; 16]; 2]; _], 1);
    while len <= LONGEST_LEAF {
        let (ones, mut at) = (responses(taps, len), 0);
        // Entry `at % 16` of the table for the positions from `at / 16 * 4`, from a shorter one.
        while at < 16 * len.div_ceil(4) {
            let ([low, high], bits) = (&mut feeds[first_feeds(len) + at / 16], at % 16);
            if bits > 0 {
                let (position, rest) =
                    (at / 16 * 4 + bits.trailing_zeros() as usize, bits & (bits - 1));
                let one = ones[position].wrapping_mul(copies);
                (low[bits], high[bits]) = (low[rest] ^ one as u8, high[rest] ^ (one >> 8) as u8);
            }
            at += 1;
        }
        len *= 2;
    }
    feeds
}

/// The state that a single 1 in β leaves after a leaf of `len` values, for each of its positions.
const fn responses(taps: u16, len: usize) -> [u16; LONGEST_LEAF] {
    // First for a 1 in u, from the last position back.
    let (mut responses, mut state, mut at) = ([0; LONGEST_LEAF], 1, len);
    while at > 0 {
        state = (state ^ ((state & 1) * taps)) >> 1;
        at -= 1;
        responses[at] = state;
    }
    // A 1 at j of β is a 1 in every uᵢ whose index has no bit that j lacks.
    let mut bit = 1;
    while bit < len {
        at = bit;
        while at < len {
            responses[at] ^= responses[at - bit];
            at = (at + 1) | bit;
        }
        bit *= 2;
    }
    responses
}

/// The positions at which u takes the state's bit.
#[derive(Clone, Copy, Debug)]
pub enum Dynamic<'a> {
    /// All that are sent. A convolution ends where a code is shortened.
    Before(usize),
    /// The parity checks: bit `i % 64` of word `i / 64`.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    At(&'a [u64]),
}

/// A precoder, and where it acts.
#[derive(Clone, Copy, Debug)]
pub struct Precoding<'a> {
    pub register: &'a ShiftRegister,
    pub dynamic: Dynamic<'a>,
}

impl Precoding<'_> {
    /// The dynamic positions among the `len` from `start`, a block at most.
    #[inline(always)]
    fn dynamic_bits(&self, start: usize, len: usize) -> u16 {
        match self.dynamic {
            Dynamic::Before(length) => {
                ((1_u32 << length.saturating_sub(start).min(len)) - 1) as u16
            }
            Dynamic::At(words) => bits_of(words, start, len) as u16,
        }
    }

    /// Whether a node longer than a block can be a leaf. A state spans one block, so only a cyclic
    /// one reaches the later ones.
    #[inline(never)]
    pub fn allows_leaf(&self, start: usize, len: usize) -> bool {
        let mut later = (start + BLOCK..start + len).step_by(BLOCK);
        self.register.period == 0 || later.all(|at| self.dynamic_bits(at, BLOCK) == 0)
    }

    /// The codeword that a `state` adds to the leaf of `len` values at `start`. It has no ones
    /// past the first block.
    #[inline(always)]
    pub fn coset<X: Shape>(&self, state: X::Register, start: usize, len: usize) -> X::Register {
        let mut bits = state.and(splat_16(state.isa(), self.dynamic_bits(start, len.min(BLOCK))));
        // The polar transform, within each slot.
        for (half, lower_halves) in [(1, 0x5555), (2, 0x3333), (4, 0x0F0F), (8, 0x00FF)] {
            if half < len {
                bits = bits.xor(bits.shr_16(half).and(splat_16(state.isa(), lower_halves)));
            }
        }
        bits
    }

    /// The state after a leaf of `len` values, from the blocks of the plain `beta` that it decided.
    #[inline(always)]
    pub fn advance<X: Shape>(
        &self,
        state: X::Register,
        (kind, len): (Kind, usize),
        beta: &Column<X>,
    ) -> X::Register {
        let (isa, ShiftRegister { feeds, period }) = (state.isa(), self.register);
        let kept = match len.checked_rem(*period) {
            Some(turn) => state.shr_16(turn).or(state.shl_16(period - turn)),
            None if len < BLOCK => state.shr_16(len),
            None => splat_16(isa, 0),
        };
        let fed_len = match kind {
            Kind::Frozen => return kept,
            // All ones are the last bit of u alone, as in a leaf of one value.
            Kind::Repetition => 1,
            _ => len,
        };
        let mut bytes = [kept, splat_16(isa, 0)];
        let (mut bits, nibble) = (kept, X::Llr::splat(isa, 0xF));
        for (at, tables) in feeds[first_feeds(fed_len)..][..fed_len.div_ceil(4)].iter().enumerate()
        {
            bits = if at % 4 == 0 { beta.row(at / 4) } else { bits.shr_16(4) };
            for (sum, &table) in bytes.iter_mut().zip(tables) {
                let table = X::Register::repeat(Register::from_bytes(isa, table));
                *sum = sum.xor(table.shuffle(bits.and(nibble)));
            }
        }
        bytes[0].xor(bytes[1].shl_16(8))
    }
}
