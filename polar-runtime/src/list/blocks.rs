//! The α of nodes of a block or more, and the two places where it changes its form.
//!
//! Where one shuffle reorders a row, a block is rows like any shorter node. Longer rows would take
//! a lookup for every pair of their parts. So there a block is *cells*: each path's 16 LLRs side
//! by side, which G reads from their origin with a plain load. It is transposed to rows only for a
//! leaf or a short subtree.
//!
//! Up to the first information bit a frame has one path, and its α is *shared*: one copy. In a
//! batch, each frame has its own slots there too, and fills them with positions in place of paths.

use super::{
    rows,
    shape::{DoubledRegister, Shape, columns},
    slot::SlotLlr,
};
use crate::{
    block::Lane,
    simd::{
        Register, outlined,
        plain::{lanes, lanes_mut, recast, recast_mut},
        shuffle::{Integers, ListIsa, Medium, constant, pattern, splat_8},
    },
};
use bytemuck::{cast_slice, cast_slice_mut};

type Part<X> = <<X as Shape>::Isa as ListIsa>::Medium;
type Piece = [u8; 16];

/// The slots that each frame has in a batch. A list of 1 has a copy in a second slot, which
/// spares it a way to [`interleave`] of its own.
pub const fn batch_slots(size: usize) -> usize {
    if size < 2 { 2 } else { size }
}

/// G for whole blocks. The left child's survivors gave `beta`, and have `origins`.
#[inline(always)]
pub fn g<X: Shape>(
    alpha: &[X::Register],
    origins: &[X::Register],
    beta: &[X::Register],
    child: &mut [X::Register],
) {
    if const { !X::IS_ONE_SHUFFLE } {
        return g_cells::<X, false>(lanes(alpha), origins, beta, child);
    }
    let (origins, rows) = ([X::widen(origins[0])], X::Doubled::BLOCK_ROWS);
    let (lo, hi) = recast(alpha).split_at(beta.len() * rows);
    let halves = lo.chunks_exact(rows).zip(hi.chunks_exact(rows));
    for ((lo, hi), (&beta, child)) in
        halves.zip(beta.iter().zip(recast_mut(child).chunks_exact_mut(rows)))
    {
        rows::g::<X::Doubled>([lo, hi], &origins, &[X::widen(beta)], child);
    }
}

/// The same from `shared` α, which every path finds wherever it came from.
#[inline(always)]
pub fn g_shared<X: Shape>(
    size: usize,
    shared: &[Piece],
    origins: &[X::Register],
    beta: &[X::Register],
    child: &mut [X::Register],
) {
    if const { !X::IS_ONE_SHUFFLE } {
        return g_cells::<X, true>(shared, origins, beta, child);
    }
    // With the commonest size a constant, so are the shuffles.
    if const { !X::IS_BATCH } || size == X::PATHS {
        g_shared_rows::<X>(X::PATHS, shared, beta, child);
    } else {
        g_shared_rows::<X>(size, shared, beta, child);
    }
}

#[inline(always)]
fn g_shared_rows<X: Shape>(
    size: usize,
    shared: &[Piece],
    beta: &[X::Register],
    child: &mut [X::Register],
) {
    let (isa, (lo, hi)) = (beta[0].isa(), shared.split_at(shared.len() / 2));
    let (pieces, rows) = (frames_in::<X>(size), X::Doubled::BLOCK_ROWS);
    let halves = lo.chunks_exact(pieces).zip(hi.chunks_exact(pieces));
    for ((lo, hi), (&beta, child)) in
        halves.zip(beta.iter().zip(recast_mut(child).chunks_exact_mut(rows)))
    {
        for (row, child) in child.iter_mut().enumerate() {
            let halves = [shared_row::<X>(isa, size, lo, row), shared_row::<X>(isa, size, hi, row)];
            *child = rows::g_one::<X::Doubled>(halves, X::widen(beta), row);
        }
    }
}

/// Gives every path its own copy of `shared` blocks.
#[inline(always)]
pub fn spread<X: Shape>(isa: X::Isa, size: usize, shared: &[Piece], alpha: &mut [X::Register]) {
    let blocks = shared.chunks_exact(frames_in::<X>(size) * size_of::<X::Llr>());
    for (shared, block) in blocks.zip(alpha.chunks_exact_mut(X::BLOCK_ROWS * columns::<X>(size))) {
        if const { X::IS_ONE_SHUFFLE } {
            for (row, alpha) in recast_mut(block).iter_mut().enumerate() {
                *alpha = shared_row::<X>(isa, size, shared, row);
            }
        } else {
            for cell in lanes_mut(block).chunks_exact_mut(size_of::<X::Llr>()) {
                cell.copy_from_slice(shared);
            }
        }
    }
}

/// The frames that a row has room for.
#[inline(always)]
pub fn frames_in<X: Shape>(size: usize) -> usize {
    if X::IS_BATCH { X::SLOTS >> batch_slots(size).ilog2() } else { 1 }
}

/// One row of a `shared` block, for every path.
#[inline(always)]
fn shared_row<X: Shape>(
    isa: X::Isa,
    size: usize,
    shared: &[Piece],
    row: usize,
) -> DoubledRegister<X> {
    let (source, first_row, offset): (DoubledRegister<X>, DoubledRegister<X>, _) = if X::IS_BATCH {
        let slots = batch_slots(size);
        let frames = constant::<DoubledRegister<X>>(isa, pattern!(|byte| byte % 16));
        let source = cast_slice(shared)[row >> slots.ilog2()];
        let first_slots = frames.and(splat_8(isa, !(2 * slots as u8 - 2)));
        (Register::from_bytes(isa, source), first_slots, 2 * (row & (slots - 1)))
    } else {
        let first_row = constant(isa, pattern!(|byte| byte / 16 * 2 + byte % 2));
        (
            Integers::repeat(Register::from_bytes(isa, shared[0])),
            first_row,
            row * X::Doubled::POSITIONS,
        )
    };
    X::Doubled::gather(&[source], &first_row.or(splat_8(isa, offset as u8)))
}

/// Lays whole `frames` of `n` LLRs side by side as the shared α of a batch. The first one stands
/// in for any that are missing.
#[inline(always)]
pub fn interleave<X: Shape>(size: usize, n: usize, frames: &[u8], shared: &mut [u8]) {
    /// Each frame has `BYTES` of a register.
    #[inline(always)]
    fn by<X: Shape, const BYTES: usize>(n: usize, frames: &[u8], shared: &mut [u8]) {
        let (lanes, shared) = (X::Register::BYTES / BYTES, shared.as_chunks_mut::<BYTES>().0);
        for lane in 0..lanes {
            let frame = frames.get(lane * n..(lane + 1) * n).unwrap_or(&frames[..n]);
            for (register, &part) in shared.chunks_exact_mut(lanes).zip(frame.as_chunks().0) {
                register[lane] = part;
            }
        }
    }
    match batch_slots(size) {
        2 => by::<X, 4>(n, frames, shared),
        4 => by::<X, 8>(n, frames, shared),
        _ => by::<X, 16>(n, frames, shared),
    }
}

/// G on cells, 32 bytes at a time: those of two paths in `i8`, or half of one's in `f32`.
#[inline(always)]
fn g_cells<X: Shape, const SHARED: bool>(
    alpha: &[Piece],
    origins: &[X::Register],
    beta: &[X::Register],
    child: &mut [X::Register],
) {
    let (isa, columns, cell) = (origins[0].isa(), origins.len(), size_of::<X::Llr>());
    let block = if SHARED { cell } else { cell * columns * X::SLOTS };
    let (mut lo, mut hi) = alpha.split_at(alpha.len() / 2);
    let (origins, mut beta, mut child) = (lanes::<u16, _>(origins), beta, child);
    // The mask drops the index of a slot's second byte, and spares a check of bounds.
    let start = |path: usize| {
        (usize::from(origins[path * X::Llr::SLOT / 2]) / X::Llr::SLOT * cell) & (block - cell)
    };
    while let (Some(lo), Some(hi), Some(beta), Some(child)) = (
        lo.split_off(..block),
        hi.split_off(..block),
        beta.split_off(..columns).map(lanes::<u8, _>),
        child.split_off_mut(..X::BLOCK_ROWS * columns),
    ) {
        for (at, child) in recast_mut::<Part<X>, _>(child).iter_mut().enumerate() {
            *child = if X::Llr::IS_INTEGER {
                let (first, last) = (start(2 * at), start(2 * at + 1));
                let lo = from_pieces::<X>(isa, lo[first], lo[last]);
                let bits = u32::from_le_bytes(beta.as_chunks().0[at]);
                let hi = from_pieces::<X>(isa, hi[first], hi[last]);
                X::Llr::g(lo, hi, X::Llr::from_bits(isa, bits.into()))
            } else {
                let (path, half) = (at / 2, at % 2);
                let piece = start(path) + 2 * half;
                let lo = Register::from_bytes(isa, cast_slice(&lo[piece..][..2])[0]);
                let hi = Register::from_bytes(isa, cast_slice(&hi[piece..][..2])[0]);
                X::Llr::g(lo, hi, X::Llr::from_bits(isa, beta[path * X::Llr::SLOT + half].into()))
            };
        }
    }
}

#[inline(always)]
fn from_pieces<X: Shape>(isa: X::Isa, first: Piece, last: Piece) -> Part<X> {
    Medium::from_ends(Register::from_bytes(isa, first), Register::from_bytes(isa, last))
}

/// A node's `alpha` as rows: itself, or its transpose in `spare`.
#[inline(always)]
pub fn as_rows<'a, X: Shape>(
    columns: usize,
    alpha: &'a mut [X::Register],
    spare: &'a mut [X::Register],
) -> &'a mut [X::Register] {
    if const { X::IS_ONE_SHUFFLE } {
        return alpha;
    }
    let (cells, rows) = (&*alpha, &mut *spare);
    outlined!(cells[0].isa(), |cells, rows| {
        let block = X::BLOCK_ROWS * if X::IS_ONE_COLUMN { 1 } else { columns };
        let (mut cells, mut rows) = (cells, rows);
        while let (Some(cells), Some(rows)) =
            (cells.split_off(..block), rows.split_off_mut(..block))
        {
            transpose::<X>(cells, recast_mut(rows));
        }
    });
    &mut spare[..alpha.len()]
}

/// Turns a block's cells into rows, square by square. A square is 16 bytes of as many paths as
/// have slots in 16 bytes, and a register holds two squares.
#[inline(always)]
fn transpose<X: Shape>(cells: &[X::Register], rows: &mut [Part<X>]) {
    let (isa, cell, side) = (cells[0].isa(), size_of::<X::Llr>(), 16 / X::Llr::SLOT);
    let (cells, parts) = (lanes::<Piece, _>(cells), rows.len() / X::BLOCK_ROWS);
    for part in 0..parts {
        for piece in 0..cell {
            let mut square = [splat_8::<Part<X>>(isa, 0); 8];
            for (at, line) in square[..side].iter_mut().enumerate() {
                let path = 2 * side * part + at;
                *line = from_pieces::<X>(
                    isa,
                    cells[path * cell + piece],
                    cells[(path + side) * cell + piece],
                );
            }
            // Each perfect shuffle moves one bit of a line's index into that of its slots.
            for _ in 0..side.ilog2() {
                let lines = square;
                for at in 0..side / 2 {
                    (square[2 * at], square[2 * at + 1]) =
                        lines[at].zip(lines[at + side / 2], X::Llr::SLOT);
                }
            }
            for (at, &line) in square[..side].iter().enumerate() {
                rows[(piece * side + at) * parts + part] = line;
            }
        }
    }
}

/// F on shared α, or `G_0R` if the left child `is_frozen`.
#[inline(always)]
pub fn shared_child<I: ListIsa, L: SlotLlr>(
    isa: I,
    is_frozen: bool,
    alpha: &[Piece],
    child: &mut [Piece],
) {
    #[inline(always)]
    fn on<R: Register, L: SlotLlr>(
        isa: R::Isa,
        is_frozen: bool,
        alpha: &[Piece],
        child: &mut [Piece],
    ) {
        let (alpha, child) =
            (cast_slice::<_, R::Bytes>(alpha), cast_slice_mut::<_, R::Bytes>(child));
        let (lo, hi) = alpha.split_at(child.len());
        for (child, (&lo, &hi)) in child.iter_mut().zip(lo.iter().zip(hi)) {
            let (lo, hi) = (R::from_bytes(isa, lo), R::from_bytes(isa, hi));
            *child = if is_frozen { L::g_0r(lo, hi) } else { L::f(lo, hi) }.to_bytes();
        }
    }
    outlined!(isa, |is_frozen, alpha, child| if child.len() == 1 {
        on::<I::Short, L>(isa, is_frozen, alpha, child);
    } else {
        on::<I::Medium, L>(isa, is_frozen, alpha, child);
    });
}
