//! One iteration: a walk down the tree and back, with soft β.
//!
//! With α = (lo, hi), and the right child's β from the iteration before in the first line:
//!
//! ```text
//! α_left  = f(lo, hi + β_right)
//! α_right = hi + f(lo, β_left)
//! β       = (f(β_left, hi + β_right), β_right + f(lo, β_left))
//! ```
//!
//! A frozen left child and an `Info` right child each drop half of that, which is all there is to
//! repetition and SPC nodes. α stays finite and an infinite β is positive, so no sum is NaN.

use super::tree::{Node, Split};
use crate::{
    block::{Block, Lanewise, Times4, view, view_mut},
    simd::outlined,
};

/// The length of the nodes in registers that share a function.
const OUTLINED_LEN: usize = 16;

/// What an iteration reads and writes beside α and β.
pub struct Pass<'a> {
    pub splits: &'a [Split],
    pub memory: &'a mut [f32],
    pub is_first: bool,
    pub is_last: bool,
    /// Unless it is empty, it receives the α of each `Info` leaf, and has 4 values to spare.
    pub leaves: &'a mut [f32],
}

#[inline(always)]
pub fn load<B: Lanewise>(isa: B::Isa, values: &[B::Llr]) -> B {
    B::load(isa, &view::<B>(&values[..B::LANES])[0])
}

#[inline(always)]
pub fn store<B: Lanewise>(block: B, values: &mut [B::Llr]) {
    block.store(&mut view_mut::<B>(&mut values[..B::LANES])[0]);
}

#[inline(always)]
fn certain<B: Lanewise<Llr = f32>>(isa: B::Isa) -> B {
    load(isa, &[f32::INFINITY; 64])
}

#[inline(always)]
fn join<B: Block>(lo: B::Half, hi: B::Half) -> B {
    B::combine(lo.xor(hi), hi)
}

impl Pass<'_> {
    /// Turns the α of the node at position `start` into its β, in loops over registers `V`.
    pub fn in_memory<V: Block<Llr = f32>>(
        &mut self,
        isa: V::Isa,
        (node, start): (Node, usize),
        alpha: &[f32],
        stages: &mut [f32],
        beta: &mut [f32],
    ) {
        let pass = self;
        match node {
            Node::Frozen => beta.fill(f32::INFINITY),
            Node::Info => {
                if !pass.leaves.is_empty() {
                    pass.leaves[start..][..alpha.len()].copy_from_slice(alpha);
                }
                beta.fill(0.0);
            }
            Node::Split(at) if alpha.len() == Times4::<V>::LEN => {
                outlined!(isa, |pass, alpha, beta| {
                    store(pass.split::<Times4<V>>(at, start, load(isa, alpha)), beta);
                });
            }
            Node::Split(at) => {
                let split = pass.splits[at as usize];
                outlined!(isa, |alpha, stages, beta| {
                    pass.long_split::<V>(isa, (split, start), alpha, stages, beta);
                });
            }
        }
    }

    #[inline(always)]
    fn long_split<V: Block<Llr = f32>>(
        &mut self,
        isa: V::Isa,
        (split, start): (Split, usize),
        alpha: &[f32],
        stages: &mut [f32],
        beta: &mut [f32],
    ) {
        let half = alpha.len() / 2;
        let (lo, hi) = (view::<V>(&alpha[..half]), view::<V>(&alpha[half..][..half]));
        let pairs = || lo.iter().zip(hi);
        let (child, stages) = stages.split_at_mut(half);
        let (beta_left, beta_right) = beta.split_at_mut(half);
        let memory = split.memory as usize..split.memory as usize + half;

        if split.remembers() && !self.is_first {
            let inputs = pairs().zip(view::<V>(&self.memory[memory.clone()]));
            for (child, ((lo, hi), right)) in view_mut::<V>(child).iter_mut().zip(inputs) {
                V::load(isa, lo).f(V::load(isa, hi).g_0r(V::load(isa, right))).store(child);
            }
        } else if split.left != Node::Frozen {
            for (child, (lo, hi)) in view_mut::<V>(child).iter_mut().zip(pairs()) {
                V::load(isa, lo).f(V::load(isa, hi)).store(child);
            }
        }
        self.in_memory::<V>(isa, (split.left, start), child, stages, beta_left);

        let inputs = pairs().zip(view::<V>(beta_left));
        for (child, ((lo, hi), left)) in view_mut::<V>(child).iter_mut().zip(inputs) {
            V::load(isa, lo).f(V::load(isa, left)).g_0r(V::load(isa, hi)).store(child);
        }
        self.in_memory::<V>(isa, (split.right, start + half), child, stages, beta_right);
        if split.remembers() && !self.is_last {
            self.memory[memory].copy_from_slice(beta_right);
        }

        let outputs = view_mut::<V>(beta_left).iter_mut().zip(view_mut::<V>(beta_right));
        for ((beta_lo, beta_hi), (lo, hi)) in outputs.zip(pairs()) {
            let (left, right) = (V::load(isa, beta_lo), V::load(isa, beta_hi));
            left.f(V::load(isa, hi).g_0r(right)).store(beta_lo);
            V::load(isa, lo).f(left).g_0r(right).store(beta_hi);
        }
    }

    #[inline(always)]
    fn in_registers<B: Block<Llr = f32>>(&mut self, node: Node, start: usize, alpha: B) -> B {
        let (isa, pass) = (alpha.isa(), self);
        match node {
            Node::Split(at) if const { B::LEN == OUTLINED_LEN } => {
                let place = (at, start);
                outlined!(isa, |pass, place, alpha| pass.split(place.0, place.1, alpha))
            }
            Node::Split(at) if const { B::LEN > 1 } => pass.split(at, start, alpha),
            Node::Info => {
                pass.keep_leaf(start, alpha);
                B::zero(isa)
            }
            _ => certain(isa),
        }
    }

    /// A short leaf fills its register, and so writes over the places of leaves that are yet to come.
    #[inline(always)]
    fn keep_leaf<B: Block<Llr = f32>>(&mut self, start: usize, alpha: B) {
        if let Some(leaf) = self.leaves.get_mut(start..start + B::LANES) {
            store(alpha, leaf);
        }
    }

    #[inline(always)]
    fn split<B: Block<Llr = f32>>(&mut self, at: u32, start: usize, alpha: B) -> B {
        let (isa, split, (lo, hi)) = (alpha.isa(), self.splits[at as usize], alpha.halves());
        let (memory, middle) = (split.memory as usize, start + B::LEN / 2);

        let (mut left, mut passed_on) = (certain(isa), lo);
        if split.left != Node::Frozen {
            let known = if B::LEN == 2 && split.right == Node::Frozen {
                // Only a single bit is known to be frozen before the first iteration reaches it.
                certain(isa)
            } else if split.right == Node::Info || self.is_first {
                hi
            } else {
                hi.g_0r(load(isa, &self.memory[memory..]))
            };
            left = self.in_registers(split.left, start, lo.f(known));
            passed_on = lo.f(left);
        }
        if split.right == Node::Info {
            self.keep_leaf(middle, hi.g_0r(passed_on));
            return join(left.f(hi), passed_on);
        }
        let right = self.in_registers(split.right, middle, hi.g_0r(passed_on));
        if split.left == Node::Frozen {
            return join(hi.g_0r(right), lo.g_0r(right));
        }
        store(right, &mut self.memory[memory..]);
        join(left.f(hi.g_0r(right)), passed_on.g_0r(right))
    }
}
