//! Successive cancellation of a precoded code, whose frozen bits of u depend on earlier decisions.
//!
//! The tree is read from the information set. Every node is split, so that the shared loops take no
//! shortcut, down to short ones that are all frozen or all information.

use super::{
    Kind, Subtree,
    root::{self, Frame},
};
use crate::{
    backend::{Cpu, on_cpu},
    block::{Block, Lane, Tiled},
    kernels::{bits, memory, registers, subtree::Spare, transform::within_node},
    simd::outlined,
};
use core::cell::Cell;

/// The longest information leaf. Ties fall differently in a leaf and in its halves, so every back end
/// must have the same leaves, and the portable one has no longer tile.
const LONGEST_INFO: usize = 8;

/// What successive cancellation needs to know of a precoded code.
#[derive(Clone, Copy)]
pub struct Precoded<'a> {
    pub information: &'a [u64],
    /// cⱼ in bit j.
    pub taps: u16,
    /// Where the convolution stops.
    pub length: usize,
}

impl Precoded<'_> {
    /// Decodes a frame into its codeword x.
    #[inline(never)]
    pub fn decode<L: Lane>(self, cpu: Cpu, frame: Frame<L>) {
        let walk = Walk { code: self, pending: Cell::new(0) };
        let root = Node { walk: &walk, start: 0, len: frame.llrs.len() as u32 };
        on_cpu!(cpu, |isa| root::decode(isa.stand_in(), root, frame));
    }
}

struct Walk<'a> {
    code: Precoded<'a>,
    /// What the decisions so far add to the coming bits of u, the next in bit 0.
    pending: Cell<u16>,
}

impl Walk<'_> {
    /// Passes `len` frozen positions, and returns their bits of u.
    #[inline(always)]
    fn pass_frozen(&self, start: usize, len: usize) -> u64 {
        let pending = self.pending.replace(self.pending.get().unbounded_shr(len as u32));
        u64::from(pending) & low_bits(len.min(self.code.length.saturating_sub(start)))
    }

    /// Passes `len` information positions, whose bits of u are given.
    #[inline(always)]
    fn pass_information(&self, u: u64, len: usize) {
        let step = |pending: u16, index| {
            let v = (pending ^ (u >> index) as u16) & 1;
            (pending ^ self.code.taps & v.wrapping_neg()) >> 1
        };
        self.pending.set((0..len).fold(self.pending.get(), step));
    }
}

#[inline(always)]
fn low_bits(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

#[derive(Clone, Copy)]
struct Node<'a> {
    walk: &'a Walk<'a>,
    start: u32,
    len: u32,
}

impl Node<'_> {
    #[inline(always)]
    fn children(self) -> (Self, Self) {
        let len = self.len / 2;
        (Self { len, ..self }, Self { start: self.start + len, len, ..self })
    }

    /// The node's β, if it is a leaf. It has at most 64 values.
    #[inline(always)]
    fn as_leaf<B: Block>(self, alpha: B) -> Option<B> {
        let (walk, start, all) = (self.walk, self.start as usize, low_bits(B::LEN));
        match walk.code.information[start / 64] >> (start % 64) & all {
            0 => {
                let x = within_node(walk.pass_frozen(start, B::LEN), B::LEN);
                // A short node is repeated across its register.
                Some(B::from_bits(alpha.isa(), x * (u64::MAX / all)))
            }
            information if information == all && B::LEN <= LONGEST_INFO => {
                walk.pass_information(within_node(alpha.to_bits() & all, B::LEN), B::LEN);
                Some(alpha)
            }
            _ => None,
        }
    }
}

impl Subtree for Node<'_> {
    #[inline(always)]
    fn kind(self) -> Kind {
        Kind::Split
    }

    fn rejects(self, _: &[u64], _: &mut [u64]) -> bool {
        true
    }

    #[inline(always)]
    fn in_registers<B: Block>(self, alpha: B) -> B {
        if const { B::LEN <= 1 } {
            return self.as_leaf(alpha).unwrap_or(alpha);
        }
        let node = self;
        outlined!(alpha.isa(), |node, alpha| {
            let leaf = if const { B::LEN <= 64 } { node.as_leaf(alpha) } else { None };
            if let Some(beta) = leaf { beta } else { registers::split(node.children(), alpha) }
        })
    }

    fn in_memory<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        stages: &mut [T::Llr],
        beta: &mut [T::Llr],
    ) {
        memory::tile_or_split::<T, CHANNEL>(isa, (self, self.children()), alpha, stages, beta);
    }

    fn in_bits<T: Block, const CHANNEL: bool>(
        self,
        isa: T::Isa,
        alpha: &[T::Llr],
        spare: Spare<T::Llr>,
        bits: &mut [u64],
    ) {
        bits::lanes_or_split::<T, CHANNEL>(isa, (self, self.children()), alpha, spare, bits);
    }
}
