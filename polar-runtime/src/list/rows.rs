//! The kernels on rows of α: F and G, and what a leaf needs to know of each path's LLRs.

use super::{
    place::{Anywhere, Place},
    shape::{BLOCK, DoubledRegister, Shape, row_at},
    slot::{SlotLlr, has_bits, repeat_byte},
};
use crate::{
    block::Lane,
    simd::{
        Register, apart,
        plain::recast,
        shuffle::{Integers, constant, pattern, splat_8, splat_16},
    },
};
use core::marker::PhantomData;

/// The position within its register that a byte of α belongs to.
const fn position<X: Shape>(byte: usize) -> usize {
    let (slot, llr) = (X::Llr::SLOT, size_of::<X::Llr>());
    (byte / (X::SLOTS * slot) * slot + byte % slot) / llr
}

/// In each byte of `row`, the bit that its position has in a byte of β.
#[inline(always)]
fn bit_of<X: Shape>(isa: X::Isa, row: usize) -> X::Register {
    let first: X::Register = constant(isa, pattern!(|byte| 1_u8 << (position::<X>(byte) % 8)));
    first.shl_16(row * X::POSITIONS % 8)
}

/// F: the left child's α. It reads no slot but its own, so it serves for α path by path too.
#[inline(always)]
pub fn f<X: Shape>(alpha: &[X::Register], child: &mut [X::Register]) {
    let (lo, hi) = alpha.split_at(child.len());
    for (child, (&lo, &hi)) in child.iter_mut().zip(lo.iter().zip(hi)) {
        *child = X::Llr::f(lo, hi);
    }
}

/// G: the right child's α, for up to a block. The left child's survivors gave `beta`, and find
/// their part of `lo` and `hi` at their `origins`.
#[inline(always)]
pub fn g<X: Shape>(
    [lo, hi]: [&[X::Register]; 2],
    origins: &[X::Register],
    beta: &[X::Register],
    child: &mut [X::Register],
) {
    let columns = origins.len();
    for row in 0..child.len() >> columns.ilog2() {
        let (lo, hi) = (&lo[row_at(row, columns)], &hi[row_at(row, columns)]);
        for (column, child) in child[row_at(row, columns)].iter_mut().enumerate() {
            let halves = [X::gather(lo, &origins[column]), X::gather(hi, &origins[column])];
            *child = g_one::<X>(halves, beta[column], row);
        }
    }
}

/// G on one register, of the `row`-th row of a block whose β is `beta`.
#[inline(always)]
pub fn g_one<X: Shape>([lo, hi]: [X::Register; 2], beta: X::Register, row: usize) -> X::Register {
    apart!(beta.isa(), {
        let byte = repeat_byte::<X::Llr, _>(beta, row * X::POSITIONS / 8);
        X::Llr::g(lo, hi, has_bits(byte, bit_of::<X>(beta.isa(), row)))
    })
}

/// `G_0R`: the same after a left child that is all zeros, in which no path moved.
#[inline(always)]
pub fn g_0r<X: Shape>(alpha: &[X::Register], child: &mut [X::Register]) {
    let (lo, hi) = alpha.split_at(child.len());
    for (child, (&lo, &hi)) in child.iter_mut().zip(lo.iter().zip(hi)) {
        *child = X::Llr::g_0r(lo, hi);
    }
}

/// Negates up to a block of `alpha` where the row `bits` has a 1.
#[inline(always)]
pub fn negate<X: Shape>(alpha: &mut [X::Register], bits: &[X::Register]) {
    let (zero, shift) = (splat_8(bits[0].isa(), 0), bits.len().ilog2());
    for (at, alpha) in alpha.iter_mut().enumerate() {
        // G gives 0 ± α.
        *alpha = g_one::<X>([*alpha, zero], bits[at & (bits.len() - 1)], at >> shift);
    }
}

/// The same column of several rows, of a node in the place `P`.
pub struct Column<'a, X: Shape, P = Anywhere> {
    /// From the first register of the column.
    registers: &'a [X::Register],
    columns: usize,
    rows: usize,
    place: PhantomData<P>,
}

/// Calls a kernel on whole blocks in [`Shape::Doubled`] registers, if those are wider, and merges its two results.
macro_rules! try_doubled {
    ($self:ident.$kernel:ident($($operand:expr),*), $merge:path) => {
        if const { P::LEN == 0 && size_of::<DoubledRegister<X>>() > size_of::<X::Register>() } && $self.rows >= X::BLOCK_ROWS {
            let long = Column::<X::Doubled>::new(recast(&$self.registers[..$self.rows]), 1, 0);
            let [first, last] = X::halves(long.$kernel($($operand),*));
            return $merge(first, last);
        }
    };
}

impl<'a, X: Shape, P: Place> Column<'a, X, P> {
    #[inline(always)]
    pub fn new(rows: &'a [X::Register], columns: usize, column: usize) -> Self {
        Self {
            registers: &rows[column..],
            columns,
            rows: rows.len() >> columns.ilog2(),
            place: PhantomData,
        }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> X::Register {
        self.registers[row * if X::IS_ONE_COLUMN { 1 } else { self.columns }]
    }

    /// One of its blocks.
    #[inline(always)]
    pub fn block(&self, block: usize) -> Self {
        let registers = &self.registers[block * X::BLOCK_ROWS * self.columns..];
        Self { registers, rows: X::BLOCK_ROWS, ..*self }
    }

    /// The sum of the magnitudes whose signs speak against `bit`.
    #[inline(always)]
    pub fn sum_against(&self, bit: bool) -> X::Register {
        try_doubled!(self.sum_against(bit), X::Llr::plus);
        let mut sum = splat_8(self.row(0).isa(), 0);
        for row in 0..self.rows {
            sum = X::Llr::add_against(sum, self.row(row), bit);
        }
        sum
    }

    /// The mask of the paths with an odd number of negative LLRs.
    #[inline(always)]
    pub fn is_odd(&self) -> X::Register {
        try_doubled!(self.is_odd(), Register::xor);
        let mut signs = splat_8::<X::Register>(self.row(0).isa(), 0);
        for row in 0..self.rows {
            signs = signs.xor(self.row(row));
        }
        X::Llr::is_odd_slot(signs)
    }

    /// The hard decisions on up to a block, as β.
    #[inline(always)]
    pub fn hard_decisions(&self) -> X::Register {
        apart!(self.row(0).isa(), self.block_of_signs())
    }

    #[inline(always)]
    fn block_of_signs(&self) -> X::Register {
        try_doubled!(self.block_of_signs(), Integers::or);
        let (isa, in_byte) = (self.row(0).isa(), 8 / X::POSITIONS);
        let low = self.signs(0..self.rows.min(in_byte)).shr_16(8);
        if self.rows <= in_byte {
            return low;
        }
        low.or(self.signs(in_byte..2 * in_byte).and(splat_16(isa, 0xFF00)))
    }

    /// The signs of up to 8 positions, in the second byte of each slot.
    #[inline(always)]
    fn signs(&self, rows: core::ops::Range<usize>) -> X::Register {
        let isa = self.row(0).isa();
        let zero = splat_8::<X::Register>(isa, 0);
        let mut bits = zero;
        for row in rows {
            let (alpha, bit) = (self.row(row), bit_of::<X>(isa, row));
            bits = bits.or(if X::Llr::IS_INTEGER {
                alpha.select_i8(bit, zero)
            } else {
                alpha.select_f32(bit, zero)
            });
        }
        // In `i8`, the two bytes of a slot have gathered its even and its odd positions.
        if X::Llr::IS_INTEGER { bits.or(bits.shl_16(8)) } else { bits }
    }

    /// Each path's least [key](SlotLlr::keys) from `floor` up: its weakest LLR that is yet to be tried.
    #[inline(always)]
    pub fn weakest(&self, floor: X::Register) -> X::Register {
        X::Llr::add(apart!(floor.isa(), self.least_excess(floor)), floor)
    }

    /// The least of the keys less `floor`. Those below it wrap around, and lose.
    #[inline(always)]
    fn least_excess(&self, floor: X::Register) -> X::Register {
        try_doubled!(self.least_excess(X::widen(floor)), X::Llr::min);
        let (isa, len) = (floor.isa(), self.rows * X::POSITIONS);
        let firsts =
            pattern!(|byte| if byte % X::Llr::SLOT == 0 { position::<X>(byte) } else { 0 });
        let mut offset = X::Llr::sub(constant(isa, firsts), floor);
        let (mut even, mut odd) = (splat_8(isa, 0xFF), splat_8(isa, 0xFF));
        for row in 0..self.rows {
            let keys = X::Llr::keys(self.row(row), len);
            even = X::Llr::min(even, X::Llr::add(keys[0], offset));
            odd =
                X::Llr::min(odd, X::Llr::add(keys[1], X::Llr::add(offset, X::Llr::splat(isa, 1))));
            offset = X::Llr::add(offset, X::Llr::splat(isa, X::POSITIONS));
        }
        if X::Llr::IS_INTEGER { X::Llr::min(even, odd) } else { even }
    }
}

/// The bit that the position of each `key` has in its block's β, in a leaf of `len` values.
#[inline(always)]
pub fn bit_of_key<X: Shape>(key: X::Register, len: usize) -> X::Register {
    let (isa, mut position) = (key.isa(), repeat_byte::<X::Llr, _>(key, 0));
    if !X::Llr::IS_INTEGER || len > BLOCK {
        position = position.and(splat_8(isa, len.min(BLOCK) as u8 - 1));
    }
    // The low byte of β looks up its position, and the high byte that less 8.
    let powers = pattern!(|byte| (1_u16 << (byte % 16)).to_le_bytes()[0]);
    constant::<X::Register>(isa, powers).shuffle(position.xor(splat_16(isa, 8 << 8)))
}

/// Flips `bits` in the block of each `key`, in a leaf of `len` values. `beta` starts at their
/// column, and has a row for each block.
#[inline(always)]
pub fn flip<X: Shape, P: Place>(
    beta: &mut [X::Register],
    (columns, len): (usize, usize),
    key: X::Register,
    bits: X::Register,
) {
    if const { P::LEN > 0 } || len <= BLOCK {
        beta[0] = beta[0].xor(bits);
        return;
    }
    apart!(key.isa(), {
        let start = repeat_byte::<X::Llr, _>(key, 0).and(splat_8(key.isa(), (len - BLOCK) as u8));
        for block in 0..len / BLOCK {
            let is_here = start.eq_i8(splat_8(key.isa(), (block * BLOCK) as u8));
            beta[block * columns] = beta[block * columns].xor(bits.and(is_here));
        }
    });
}
