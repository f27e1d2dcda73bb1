//! Dynamic frozen bits: those whose value depends on a path's earlier bits.
//!
//! Each path has a state of 16 bits. Bit k is what its past adds to u, k positions ahead. So a
//! leaf of a precoded code is a coset of the plain leaf: it negates α by the state's codeword,
//! decodes as any other, and adds that codeword to β. The next state is linear in the old one and
//! in the plain β, and comes from a table. Leaves thus stay whole.

use super::{
    rows::Column,
    shape::{BLOCK, Shape},
    tree::bits_of,
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register,
        shuffle::{Integers, splat_16},
    },
};

/// The longest rate-1 or SPC leaf. The table has twice as many entries.
const LONGEST_LEAF: usize = 64;

/// How a path's bits feed its state.
#[derive(Clone, Debug)]
pub struct ShiftRegister {
    /// At `len + j`: what a 1 at position j of the plain β of a leaf of `len` values adds.
    feeds: [u16; 2 * LONGEST_LEAF],
    /// After how many positions the state's bits come round again, or 0 if they drop out.
    period: usize,
}

impl ShiftRegister {
    /// For uᵢ = Σ cⱼ·vᵢ₋ⱼ, where bit j of `taps` is cⱼ. A plain code, with c₀ alone, needs none.
    pub const fn of(taps: u16) -> Option<Self> {
        if taps == 1 { None } else { Some(Self::convolution(taps)) }
    }

    const fn convolution(taps: u16) -> Self {
        // What a 1 in u leaves in the state, after each number of steps.
        let (mut responses, mut steps) = ([1_u16; LONGEST_LEAF + 1], 1);
        while steps <= LONGEST_LEAF {
            let state = responses[steps - 1];
            responses[steps] = (state ^ ((state & 1) * taps)) >> 1;
            steps += 1;
        }
        let (mut feeds, mut at) = ([0; 2 * LONGEST_LEAF], 1);
        while at < feeds.len() {
            let len = 1 << at.ilog2();
            feeds[at] = responses[len - (at - len)];
            at += 1;
        }
        // A 1 at j of β is a 1 in every uᵢ whose index has no bit that j lacks.
        let mut bit = 1;
        while bit < LONGEST_LEAF {
            at = 2 * bit;
            while at < feeds.len() {
                if at & bit != 0 {
                    feeds[at] ^= feeds[at - bit];
                }
                at += 1;
            }
            bit *= 2;
        }
        Self { feeds, period: 0 }
    }

    /// For checks that are the XOR of the information bits a multiple of `period` before them,
    /// which is from 2 to 15. That is the convolution 1 + D^period, repeated all along the state.
    #[cfg(feature = "alloc")]
    pub fn cyclic(period: usize) -> Self {
        let copies: u16 = (0..BLOCK).step_by(period).map(|at| 1 << at).sum();
        let feeds = Self::convolution(1 | 1 << period).feeds.map(|feed| feed.wrapping_mul(copies));
        Self { feeds, period }
    }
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

    /// Whether a node longer than a block can be a leaf of this kind. A state spans one block, so
    /// only a cyclic one reaches the later ones.
    #[inline]
    pub fn allows(&self, kind: Kind, start: usize, len: usize) -> bool {
        let mut later = (start + BLOCK..start + len).step_by(BLOCK);
        let has_table = len <= LONGEST_LEAF || matches!(kind, Kind::Frozen | Kind::Repetition);
        has_table
            && (self.register.period == 0 || later.all(|at| self.dynamic_bits(at, BLOCK) == 0))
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
        let mut next = match len.checked_rem(*period) {
            Some(turn) => state.shr_16(turn).or(state.shl_16(period - turn)),
            None if len < BLOCK => state.shr_16(len),
            None => splat_16(isa, 0),
        };
        match kind {
            Kind::Frozen => {}
            // All ones are the last bit of u alone, as in a leaf of one value.
            Kind::Repetition => next = next.xor(fed(beta.row(0), &feeds[1..2])),
            _ if len < BLOCK => next = next.xor(fed(beta.row(0), &feeds[len..2 * len])),
            _ => {
                for (block, feeds) in feeds[len..2 * len].as_chunks::<BLOCK>().0.iter().enumerate()
                {
                    next = next.xor(fed(beta.row(block), feeds));
                }
            }
        }
        next
    }
}

/// The sum of the `feeds` of the ones in `beta`.
#[inline(always)]
fn fed<R: Integers>(beta: R, feeds: &[u16]) -> R {
    let (mut sum, mut bit) = (splat_16::<R>(beta.isa(), 0), splat_16::<R>(beta.isa(), 1));
    for &feed in feeds {
        sum = sum.xor(beta.and(bit).eq_16(bit).and(splat_16(beta.isa(), feed)));
        bit = bit.add_16(bit);
    }
    sum
}
