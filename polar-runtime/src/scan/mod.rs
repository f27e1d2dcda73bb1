//! Soft cancellation (Fayyaz and Barry, 2014) with the min-sum rule, on the pruned tree.

mod pass;
mod tree;

use crate::{
    Code,
    backend::{Cpu, on_cpu},
    block::{Block, Tiled, view, view_mut},
    kernels::bits,
    simd::outlined,
};
use alloc::{boxed::Box, vec};
use pass::{Pass, load, store};
use tree::Tree;

/// The values of a cache line.
const LINE: usize = 16;

type Vector<I> = <<I as Tiled>::F32Tile as Block>::Vector;

/// The tree of one code, and memory for its messages.
#[derive(Clone)]
pub struct Scan {
    tree: Tree,
    iterations: usize,
    systematic: bool,
    values: Box<[f32]>,
}

/// The LLRs that a frame leaves, N of each in natural order.
pub struct Soft<'a> {
    /// Those of the codeword, less what the channel said of each bit itself.
    pub extrinsic: &'a [f32],
    /// At the information positions, those of the message.
    pub carried: &'a [f32],
}

impl Scan {
    pub fn new(code: &Code, iterations: usize) -> Self {
        let tree = Tree::new(code);
        let values = vec![0.0; 4 * tree.len + 2 * LINE + tree.memory_len].into();
        Self { tree, iterations, systematic: code.is_systematic(), values }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values)
    }

    /// Decodes N LLRs, and puts the signs of [`Soft::carried`] in `signs`.
    ///
    /// Inlined, so that only applications that use this decoder compile it.
    #[inline]
    pub fn run(&mut self, cpu: Cpu, llrs: &[f32], signs: &mut [u64]) -> Soft<'_> {
        on_cpu!(cpu, |isa| self.run_on(isa, llrs, signs))
    }

    fn run_on<I: Tiled>(&mut self, isa: I, llrs: &[f32], signs: &mut [u64]) -> Soft<'_> {
        let Tree { len, root, ref splits, ref lower_halves, .. } = self.tree;
        let aligned = self.values.as_ptr().align_offset(64).min(LINE);
        let (alpha, rest) = self.values[aligned..].split_at_mut(len);
        let (beta, rest) = rest.split_at_mut(len);
        let (stages, rest) = rest.split_at_mut(len);
        let (carried, memory) = rest.split_at_mut(len + LINE);

        let start = len - llrs.len();
        alpha[..start].fill(0.0);
        alpha[start..].copy_from_slice(llrs);
        saturate::<Vector<I>>(isa, alpha, llrs.len());
        for iteration in 1..=self.iterations {
            let (is_first, is_last) = (iteration == 1, iteration == self.iterations);
            let leaves = if is_last && !self.systematic { &mut *carried } else { &mut [] };
            let mut pass = Pass { splits, memory, is_first, is_last, leaves };
            pass.in_memory::<Vector<I>>(isa, (root, 0), alpha, stages, beta);
        }
        if self.systematic {
            add::<Vector<I>>(isa, alpha, beta, carried);
        } else {
            into_leaves::<Vector<I>>(isa, lower_halves, carried);
        }
        bits::info::<Vector<I>>(isa, &carried[..len], signs);
        signs[0] >>= start;
        Soft { extrinsic: &beta[start..], carried: &carried[start..len] }
    }
}

#[inline(always)]
fn saturate<V: Block>(isa: V::Isa, llrs: &mut [V::Llr], n: usize) {
    outlined!(isa, |llrs, n| for llrs in view_mut::<V>(llrs) {
        V::load(isa, llrs).saturate(n).store(llrs);
    });
}

#[inline(always)]
fn add<V: Block>(isa: V::Isa, alpha: &[V::Llr], beta: &[V::Llr], sums: &mut [V::Llr]) {
    outlined!(isa, |alpha, beta, sums| {
        let terms = view::<V>(alpha).iter().zip(view::<V>(beta));
        for (sum, (alpha, beta)) in view_mut::<V>(sums).iter_mut().zip(terms) {
            V::load(isa, alpha).g_0r(V::load(isa, beta)).store(sum);
        }
    });
}

/// Takes the α of `Info` leaves down to their single bits, of all leaves at once. With every β 0,
/// `α_left` = f(lo, hi) and `α_right` = hi, and the levels commute. `values` has a [`LINE`] to spare.
#[inline(always)]
fn into_leaves<V: Block>(isa: V::Isa, lower_halves: &[u64], values: &mut [V::Llr]) {
    outlined!(isa, |lower_halves, values| {
        for (stage, words) in lower_halves.chunks_exact(values.len() / 64).enumerate() {
            for (index, &word) in words.iter().enumerate().filter(|(_, word)| **word != 0) {
                for lane in (0..64).step_by(V::LANES) {
                    let at = 64 * index + lane;
                    // Past the end no lane is a lower half, and so any values will do.
                    let above = (at + (1 << stage)).min(values.len() - V::LANES);
                    let (lo, hi) = (load::<V>(isa, &values[at..]), load(isa, &values[above..]));
                    let change = lo.f(hi).xor(lo).and(V::from_bits(isa, word >> lane));
                    store(lo.xor(change), &mut values[at..]);
                }
            }
        }
    });
}
