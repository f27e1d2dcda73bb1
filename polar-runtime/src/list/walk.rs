//! The way through the tree, for lists of any size.
//!
//! A node's α is the upper half of its `alpha`, and the lower half is its children's. They write
//! their β into the two halves of the node's own.

use super::{
    keys::Keyed,
    loops::{self, view, view_mut},
    paths::{MAX_PATHS, Paths, SPREAD_LEN},
    recount,
};
use crate::{
    kernels::subtree::Kind,
    simd::{outlined, shuffle::ListIsa},
};

/// F, G and Combine around two children, which `child(paths, start, alpha, beta)` decodes.
macro_rules! split {
    ($paths:ident, $short:expr, $start:expr, $len:expr, $alpha:expr, $beta:expr, $child:expr) => {{
        let (lanes, half) = ($len * $paths.width(), $len * $paths.width() / 2);
        let ((below, own), beta) = ($alpha[..2 * lanes].split_at_mut(lanes), &mut $beta[..lanes]);
        $paths.f::<$short>(own, &mut below[half..]);
        let entered = crate::list::recount::entering($paths, $len);
        $child($paths, $start, below, &mut beta[..half]);
        if let Some(entered) = &entered {
            crate::list::recount::after_left($paths, entered, (own, below), beta);
        }
        let left = *$paths.origins();
        $paths.g::<$short>(own, &beta[..half], &mut below[half..]);
        $child($paths, $start + $len / 2, below, &mut beta[half..]);
        $paths.combine::<$short>(beta, own);
        $paths.trace_back(&left);
    }};
}

pub(super) use split;

/// A node that holds the first information bit. Before it there is only one path, so the node has
/// one copy of its `values`, and what frozen bits cost does not matter.
pub fn first_node<P: Paths>(
    paths: &mut P,
    start: usize,
    (values, stages): (&[P::Lane], &mut [P::Lane]),
    (alpha, beta): (&mut [P::Lane], &mut [P::Lane]),
) {
    let isa = paths.isa();
    outlined!(isa, |paths, alpha, beta| {
        let (half, lanes) = (values.len() / 2, beta.len());
        if values.len() <= SPREAD_LEN {
            let mut padded = [P::Lane::default(); SPREAD_LEN];
            let values = values.first_chunk().unwrap_or_else(|| {
                padded[..values.len()].copy_from_slice(values);
                &padded
            });
            paths.spread(values, &mut alpha[lanes..]);
            return paths.subtree(start, &mut alpha[..2 * lanes], beta);
        }
        let both = stages;
        let (child, stages) = both.split_at_mut(half);
        let (left, right) = beta.split_at_mut(lanes / 2);
        let is_frozen = paths.information().is_frozen(start, half);
        first_child(isa.narrow(), is_frozen, values, child);
        if is_frozen {
            first_node(paths, start + half, (child, stages), (alpha, right));
            return loops::copy::<P::Lane, <P::Isa as ListIsa>::Medium>(isa, right, left);
        }
        first_node(paths, start, (child, stages), (alpha, left));
        if recount::is_due(paths, values.len()) {
            // G gives 0 ± α.
            stages[..half].fill(P::Lane::default());
            g_shared(paths, &both[..2 * half], left, right);
            recount::recharge(paths, None, right);
        }
        g_shared(paths, values, left, &mut alpha[lanes / 2..lanes]);
        paths.subtree(start + half, &mut alpha[..lanes], right);
        paths.combine::<false>(beta, &mut alpha[..lanes]);
    });
}

/// The one copy of the left child's α, or of the right one's if the left `is_frozen`.
#[inline(always)]
fn first_child<I: ListIsa, L: Keyed>(isa: I, is_frozen: bool, values: &[L], child: &mut [L]) {
    outlined!(isa, |values, child, is_frozen| {
        let (values, child) = (view::<I::Short, _>(values), view_mut::<I::Short, _>(child));
        if is_frozen {
            loops::g_0r::<L, I::Short>(isa, values, child);
        } else {
            loops::f::<L, I::Short>(isa, values, child);
        }
    });
}

#[inline(always)]
fn g_shared<P: Paths>(paths: &P, values: &[P::Lane], left: &[P::Lane], child: &mut [P::Lane]) {
    outlined!(paths.isa(), |values, left, child| paths.g_shared(values, left, child));
}

/// How one bit of u is decided.
#[derive(Clone, Copy)]
pub enum Bit<'a> {
    Free,
    /// Frozen, in each lane to the bit under `mask` of `values`.
    Frozen {
        values: &'a [u8; MAX_PATHS],
        mask: u8,
    },
}

/// A node of two values that is no leaf, lane by lane. Constructed codes have hardly any.
///
/// Frozen values are in the order of the lanes as they enter.
#[inline(never)]
pub fn pair<P: Paths>(paths: &mut P, bits: [Bit; 2], alpha: &mut [P::Lane], beta: &mut [P::Lane]) {
    let (width, zero) = (paths.width(), P::Lane::default());
    let (child, own) = alpha.split_at_mut(2 * width);
    let mut left = [zero; MAX_PATHS];
    // One bit is a leaf of two values, of which the second is 0 and costs nothing.
    child.fill(zero);
    let mut first = None;
    for bit in bits {
        let mut values = [zero; MAX_PATHS];
        for lane in 0..width {
            let origin = first.as_ref().map_or(lane, |first| P::origin(first, lane));
            let (lo, hi) = (own[paths.index(0, origin)], own[paths.index(1, origin)]);
            let llr = match first {
                None => P::Lane::f_one(lo, hi),
                Some(_) => P::Lane::g_one(lo, hi, left[lane]),
            };
            if let Bit::Frozen { values: frozen, mask } = bit {
                values[lane] = zero.flip_sign(frozen[origin] & mask != 0);
            }
            child[paths.index(0, lane)] = P::Lane::g_one(llr, zero, values[lane]);
        }
        let kind = if matches!(bit, Bit::Free) { Kind::Repetition } else { Kind::Frozen };
        paths.leaf_of_two(kind, child, beta);
        for lane in 0..width {
            let at = [paths.index(0, lane), paths.index(1, lane)];
            let decided = values[lane].flip_sign(beta[at[0]].is_negative());
            if first.is_some() {
                beta[at[0]] =
                    left[P::origin(paths.origins(), lane)].flip_sign(decided.is_negative());
                beta[at[1]] = decided;
            } else {
                left[lane] = decided;
            }
        }
        match &first {
            Some(first) => paths.trace_back(first),
            None => first = Some(*paths.origins()),
        }
    }
}

/// [`pair`] for an information bit and then a frozen one.
#[inline(always)]
pub fn reversed_pair<P: Paths>(paths: &mut P, alpha: &mut [P::Lane], beta: &mut [P::Lane]) {
    pair(paths, [Bit::Free, Bit::Frozen { values: &[0; MAX_PATHS], mask: 0 }], alpha, beta);
}
