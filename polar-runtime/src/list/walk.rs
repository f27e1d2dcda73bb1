//! The way through the tree: F, the left child, G, the right child, Combine.
//!
//! | Node | α | β |
//! |---|---|---|
//! | [`shared`]: it holds the first information bit | shared by all paths | a row for each block |
//! | [`long`]: a block or more | blocks | the same |
//! | [`short`]: a block or less | rows | one row |
//!
//! No path is ever copied. A node leaves its survivors' origins in the list, and its parent reads
//! its own α and the left child's β through them.

use super::{
    blocks,
    leaves::{Leaf, List, WORK_ROWS},
    metrics::rebase_interval,
    place::{Anywhere, Place, Sixteen, bits_of, can_be, has_like_children, is_ordered, kind_of},
    recount, rows,
    shape::{BLOCK, Shape, reorder, take, take_rows},
    slot::SlotLlr,
};
use crate::{
    kernels::subtree::Kind,
    simd::{
        Register, apart, outlined,
        plain::{recast, recast_mut},
        shuffle::{Integers, ListIsa, splat_8, splat_16},
    },
};
use core::{
    borrow::{Borrow, BorrowMut},
    mem,
};

type Piece = [u8; 16];
type Rows<X> = [<X as Shape>::Register];

/// A node that holds the first information bit. Before that bit there is one path, so what frozen
/// bits cost does not matter.
///
/// `values` is its α, and `spare` has room for its descendants'. `stages` has room for as many
/// values of every path.
pub fn shared<X: Shape>(
    list: &mut List<X>,
    start: usize,
    (values, spare): (&[Piece], &mut [Piece]),
    (stages, beta): (&mut Rows<X>, &mut Rows<X>),
) {
    outlined!(list.isa(), |list, stages, beta| {
        let (isa, size, columns) = (list.isa(), list.size, list.columns());
        if beta.len() == columns {
            let (below, alpha) =
                stages[..2 * X::BLOCK_ROWS * columns].split_at_mut(X::BLOCK_ROWS * columns);
            blocks::spread::<X>(isa, size, values, alpha);
            let (alpha, len) =
                (blocks::as_rows::<X>(columns, alpha, below), list.tree.n.min(BLOCK));
            return block(list, (start, len), &mut alpha[..len / X::POSITIONS * columns], beta);
        }
        let (left, right) = beta.split_at_mut(beta.len() / 2);
        let (half, rows) = ((left.len() >> columns.ilog2()) * BLOCK, left.len() * X::BLOCK_ROWS);
        let (child, spare) = spare.split_at_mut(values.len() / 2);
        let is_frozen = list.tree.is_frozen(start, half);
        blocks::shared_child::<_, X::Llr>(isa.narrow(), is_frozen, values, child);
        if is_frozen {
            shared(list, start + half, (child, spare), (stages, right));
            return left.copy_from_slice(right);
        }
        shared(list, start, (child, spare), (stages, left));
        let stages = &mut stages[..2 * rows];
        if recount::is_due(list, 2 * half) {
            blocks::spread::<X>(isa, size, child, &mut stages[rows..]);
            recount::left_child(list, &X::fill(splat_8(isa, 0)), stages, left);
        }
        blocks::g_shared::<X>(size, values, list.origins(), left, &mut stages[rows..]);
        long::<X, 0>(list, start + half, stages, right);
        combine(list, left, right);
    });
}

/// A node of `BLOCKS` blocks, or with 0 of any number. Its α is the upper half of `stages`, and the
/// rest is its children's.
#[inline(always)]
fn long<X: Shape, const BLOCKS: usize>(
    list: &mut List<X>,
    start: usize,
    stages: &mut Rows<X>,
    beta: &mut Rows<X>,
) {
    let len = BLOCK * if BLOCKS > 0 { BLOCKS } else { beta.len() >> list.columns().ilog2() };
    let kind = list.tree.kind(start, len, X::Llr::LONGEST_LEAF);
    if kind == Kind::Split && len > BLOCK {
        match len / BLOCK {
            2 if const { X::UNROLLS && BLOCKS != 1 } => {
                long_split::<X, 1>(list, start, stages, beta);
            }
            4 if const { X::UNROLLS && BLOCKS == 0 } => {
                long_split::<X, 2>(list, start, stages, beta);
            }
            _ => long_split::<X, 0>(list, start, stages, beta),
        }
        return;
    }
    let (below, alpha) = stages.split_at_mut(beta.len() * X::BLOCK_ROWS);
    let alpha = blocks::as_rows::<X>(list.columns(), alpha, below);
    if kind == Kind::Split {
        block(list, (start, BLOCK), alpha, beta);
    } else {
        if len == rebase_interval::<X>() {
            list.rebase();
        }
        let work = mem::take(&mut list.work);
        any_leaf(list, Leaf { kind, start, len, alpha, beta }, work);
        list.work = work;
    }
}

#[inline(always)]
fn any_leaf<X: Shape>(list: &mut List<X>, leaf: Leaf<X::Register>, work: &mut Rows<X>) {
    let Leaf { kind, start, len, alpha, beta } = leaf;
    outlined!(list.isa(), |list, alpha, beta| {
        // Cut to these lengths, the slices need no further checks of bounds.
        let (len, columns) = (len.max(1), list.columns());
        let alpha = &mut alpha[..len.div_ceil(X::POSITIONS) * columns];
        let beta = &mut beta[..len.div_ceil(BLOCK) * columns];
        list.leaf::<Anywhere, false>(Leaf { kind, start, len, alpha, beta }, work);
    });
}

/// Such a node that is no leaf, whose children have `HALF` blocks. The two shortest have code of their
/// own, whose loops and branches are easier to predict.
fn long_split<X: Shape, const HALF: usize>(
    list: &mut List<X>,
    start: usize,
    stages: &mut Rows<X>,
    beta: &mut Rows<X>,
) {
    outlined!(list.isa(), |list, stages, beta| {
        // Told the lengths in this way, LLVM knows that no loop is empty or has a remainder.
        let (columns, half_beta) =
            (list.columns(), if HALF > 0 { HALF } else { (beta.len() / 2).max(1) });
        let (half, rows) = ((half_beta >> columns.ilog2()) * BLOCK, half_beta * X::BLOCK_ROWS);
        let (stages, alpha) = stages[..4 * rows].split_at_mut(2 * rows);
        let (left, right) = beta[..2 * half_beta].split_at_mut(half_beta);

        rows::f::<X::Doubled>(recast(alpha), recast_mut(&mut stages[rows..]));
        let entered = list.metrics;
        long::<X, HALF>(list, start, stages, left);
        if recount::is_due(list, 2 * half) {
            rows::f::<X::Doubled>(recast(alpha), recast_mut(&mut stages[rows..]));
            recount::left_child(list, &entered, stages, left);
        }
        let left_origins = list.origins;
        blocks::g::<X>(alpha, list.origins(), left, &mut stages[rows..]);
        long::<X, HALF>(list, start + half, stages, right);
        combine(list, left, right);
        for origins in &mut list.origins.borrow_mut()[..columns] {
            *origins = X::gather(&left_origins.borrow()[..columns], origins);
        }
    });
}

/// Combine, for the right child's survivors.
#[inline(always)]
fn combine<X: Shape>(list: &mut List<X>, left: &mut Rows<X>, right: &Rows<X>) {
    let columns = list.columns();
    reorder::<X>(&list.origins.borrow()[..columns], left, list.work);
    for (left, &right) in left.iter_mut().zip(right) {
        *left = left.xor(right);
    }
}

/// A short node.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    len: usize,
    /// Its information positions.
    bits: u64,
}

/// A subtree of a block, or a whole code that is shorter.
#[inline(always)]
fn block<X: Shape>(
    list: &mut List<X>,
    (start, len): (usize, usize),
    alpha: &mut Rows<X>,
    beta: &mut Rows<X>,
) {
    let node = Node { start, len, bits: bits_of(list.tree.information, start, len) };
    if const { X::UNROLLS } && len == BLOCK && is_ordered(node.bits) {
        if list.tree.precoding.is_none() {
            unrolled::<X, true>(list, node, alpha, beta);
        } else {
            unrolled::<X, false>(list, node, alpha, beta);
        }
    } else {
        let work = mem::take(&mut list.work);
        any_short(list, node, (alpha, beta), work);
        list.work = work;
    }
}

#[inline(always)]
fn unrolled<X: Shape, const PLAIN: bool>(
    list: &mut List<X>,
    node: Node,
    alpha: &mut Rows<X>,
    beta: &mut Rows<X>,
) {
    outlined!(list.isa(), |list, alpha, beta| {
        // These copies stay in registers.
        let (mut local, zero) = (List::<X> { work: &mut [], ..*list }, splat_8(list.isa(), 0));
        let (mut bits, mut work) = ([zero], [zero; WORK_ROWS]);
        short::<X, Sixteen, PLAIN>(&mut local, node, (alpha, &mut bits), &mut work);
        (list.metrics, list.origins, beta[0]) = (local.metrics, local.origins, bits[0]);
        if !PLAIN {
            list.state = local.state;
        }
    });
}

fn any_short<X: Shape>(
    list: &mut List<X>,
    node: Node,
    (alpha, beta): (&mut Rows<X>, &mut Rows<X>),
    work: &mut Rows<X>,
) {
    outlined!(list.isa(), |list, alpha, beta| short::<X, Anywhere, false>(
        list,
        node,
        (alpha, beta),
        work
    ));
}

/// A node of up to a block: straight-line code, unless its place is [`Anywhere`]. With `PLAIN`, the
/// code has no precoder.
#[inline(always)]
fn short<X: Shape, P: Place, const PLAIN: bool>(
    list: &mut List<X>,
    node: Node,
    (alpha, beta): (&mut Rows<X>, &mut Rows<X>),
    work: &mut Rows<X>,
) {
    // The lengths that it may have tell LLVM which code it needs.
    let (len, columns) =
        (if P::LEN == 0 { node.len.clamp(1, BLOCK) } else { P::LEN }, list.columns());
    let (alpha, beta) = (&mut alpha[..len.div_ceil(X::POSITIONS) * columns], &mut beta[..columns]);
    if len == rebase_interval::<X>() {
        list.rebase();
    }
    // The first block is split even if it could be a leaf, in straight-line code and otherwise alike.
    let kind = if len == BLOCK { Kind::Split } else { kind_of::<P>(node.bits, len) };
    let start = node.start;
    if const { can_be::<P>(Kind::Split) } && kind == Kind::Split {
        short_split::<X, P, PLAIN>(list, Node { len, ..node }, (alpha, beta), work);
    } else if const { P::LEN == 0 } {
        any_leaf(list, Leaf { kind, start, len, alpha, beta }, work);
    } else if const { P::LEN < BLOCK } {
        list.leaf::<P, PLAIN>(Leaf { kind, start, len, alpha, beta }, work);
    }
}

/// [`short`] for a child, which is a call if it can be anywhere.
#[inline(always)]
fn child_of<X: Shape, P: Place, const PLAIN: bool>(
    list: &mut List<X>,
    node: Node,
    rows: (&mut Rows<X>, &mut Rows<X>),
    work: &mut Rows<X>,
) {
    if const { P::LEN == 0 } {
        any_short(list, node, rows, work);
    } else {
        apart!(list.isa(), short::<X, P, PLAIN>(list, node, rows, work));
    }
}

#[inline(always)]
fn short_split<X: Shape, P: Place, const PLAIN: bool>(
    list: &mut List<X>,
    node: Node,
    (mut alpha, beta): (&mut Rows<X>, &mut Rows<X>),
    mut work: &mut Rows<X>,
) {
    let (isa, columns, half) = (list.isa(), list.columns(), node.len / 2);
    if const { P::LEN == 0 } && half < X::POSITIONS {
        // The two LLRs of a slot get a row each, beside a 0, which costs nothing.
        let both = take(&mut work, 2, columns);
        for (column, alpha) in alpha.iter().enumerate() {
            (both[column], both[columns + column]) =
                (alpha.and(splat_16(isa, 0xFF)), alpha.shr_16(8));
        }
        alpha = both;
    }
    let child = take(&mut work, half.div_ceil(X::POSITIONS), columns);
    take_rows!(work, columns => left_beta, left_origins);
    rows::f::<X>(alpha, child);
    // Children with the same kinds share their code, so the right one is a second turn of this loop.
    let mut next = Node { len: half, bits: node.bits & ((1 << half) - 1), ..node };
    loop {
        child_of::<X, P::Left, PLAIN>(list, next, (child, beta), work);
        if const { has_like_children::<P>() } && next.start != node.start {
            break;
        }
        for column in 0..columns {
            (left_beta[column], left_origins[column]) = (beta[column], list.origins()[column]);
        }
        // The one ordered split of 4 has a frozen left child.
        if (P::LEN == 4 || next.bits == 0) && (PLAIN || list.tree.precoding.is_none()) {
            rows::g_0r::<X>(alpha, child);
        } else {
            rows::g::<X>([&alpha[..child.len()], &alpha[child.len()..]], left_origins, beta, child);
        }
        next = Node { start: node.start + half, len: half, bits: node.bits >> half };
        if const { !has_like_children::<P>() } {
            child_of::<X, P::Right, PLAIN>(list, next, (child, beta), work);
            break;
        }
    }
    for (origins, right) in list.origins.borrow_mut().iter_mut().zip(beta) {
        *right = X::gather(left_beta, origins).xor(*right).or(right.shl_16(half));
        *origins = X::gather(left_origins, origins);
    }
}
