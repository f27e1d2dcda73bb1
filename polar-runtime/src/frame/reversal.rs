//! Frames in bit-reversed order, as transposes of columns of 16 values.

use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        outlined,
        zip::{Piece, Zip},
    },
};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use core::array;

/// The order of a frame as `polar_code::layout` gives it.
#[derive(Clone, Copy, Debug)]
pub struct Reversal<'a> {
    pub columns: &'a [u32],
    pub split: usize,
    pub starts: &'a [[u32; 16]; 2],
}

/// Columns that are next to each other in every row of the frame.
#[derive(Clone, Copy)]
struct Run<'a> {
    columns: &'a [u32],
    starts: &'a [u32; 16],
}

impl Run<'_> {
    /// Where tiles of `width` columns start, if one fits. The last may overlap the one before.
    #[inline(always)]
    fn tiles(self, width: usize) -> impl Iterator<Item = usize> {
        let len = self.columns.len();
        (0..len.div_ceil(width)).map(move |tile| (tile * width).min(len - width))
    }

    #[inline(always)]
    fn for_each_place(self, mut visit: impl FnMut(usize, usize)) {
        for (at, &column) in self.columns.iter().enumerate() {
            for (bit, &start) in self.starts.iter().enumerate() {
                visit(start as usize + at, 16 * column as usize + bit);
            }
        }
    }

    /// Transposes tiles whose rows are `PIECES` times 16 bytes. A piece of each of 16 rows is one
    /// square of `i8`, or four of `f32`.
    #[inline(always)]
    fn arrange<L: Pod, const PIECES: usize>(self, isa: impl Zip, frame: &[L], natural: &mut [L]) {
        let (side, squares) = (16 / size_of::<L>(), size_of::<L>());
        let natural: &mut [Piece] = cast_slice_mut(natural);
        for at in self.tiles(PIECES * side) {
            let columns = &self.columns[at..][..PIECES * side];
            for square in 0..squares {
                let mut rows = [[[0; 16]; PIECES]; 16];
                for (row, &start) in rows.iter_mut().zip(&self.starts[square * side..][..side]) {
                    row.copy_from_slice(cast_slice(&frame[start as usize + at..][..PIECES * side]));
                }
                rows = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, rows));
                if side == 16 {
                    rows = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, rows));
                }
                for piece in 0..PIECES {
                    for (row, &column) in rows.iter().zip(&columns[piece * side..][..side]) {
                        natural[column as usize * squares + square] = row[piece];
                    }
                }
            }
        }
    }

    /// Writes tiles of `WIDTH` columns: a row is one bit of each.
    #[inline(always)]
    fn write<const WIDTH: usize>(self, codeword: &[u16], frame: &mut [u8]) {
        for at in self.tiles(WIDTH) {
            let (columns, mut bits) = (&self.columns[at..][..WIDTH], [0; WIDTH]);
            for (bits, &column) in bits.iter_mut().zip(columns) {
                *bits = column_of(codeword, column as usize);
            }
            for (half, starts) in self.starts.as_chunks::<8>().0.iter().enumerate() {
                let bytes: [u8; WIDTH] = array::from_fn(|at| (bits[at] >> (8 * half)) as u8);
                for (bit, &start) in starts.iter().enumerate() {
                    let row: [u8; WIDTH] = array::from_fn(|at| bytes[at] >> bit & 1);
                    frame[start as usize + at..][..WIDTH].copy_from_slice(&row);
                }
            }
        }
    }
}

/// One perfect shuffle of a square. As many as its side has binary digits transpose it.
#[inline(always)]
fn shuffle<L, const PIECES: usize>(
    isa: impl Zip,
    rows: [[Piece; PIECES]; 16],
) -> [[Piece; PIECES]; 16] {
    let (half, mut shuffled) = (8 / size_of::<L>(), rows);
    for row in 0..half {
        [shuffled[2 * row], shuffled[2 * row + 1]] =
            isa.zip(size_of::<L>(), rows[row], rows[row + half]);
    }
    shuffled
}

#[inline(always)]
fn column_of(codeword: &[u16], column: usize) -> u16 {
    let column = if cfg!(target_endian = "big") { column ^ 3 } else { column };
    // The length is a power of two, so the mask changes nothing but spares a test.
    codeword[column & (codeword.len() - 1)]
}

impl<'a> Reversal<'a> {
    #[inline(always)]
    fn runs(&self) -> [Run<'a>; 2] {
        let (before, after) = self.columns.split_at(self.split);
        let [first, second] = self.starts;
        [Run { columns: before, starts: first }, Run { columns: after, starts: second }]
    }

    /// The place in the frame and the natural index of each bit of the partial column.
    #[inline(always)]
    fn partial(&self, length: usize) -> impl Iterator<Item = (usize, usize)> {
        let places = self.starts[0].iter().map(|&start| start as usize + self.split);
        places.zip(16 * self.columns.len()..length)
    }

    /// Calls `visit(place in the frame, natural index)` for each of the `length` bits sent.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn for_each_place(&self, length: usize, mut visit: impl FnMut(usize, usize)) {
        self.runs().into_iter().for_each(|run| run.for_each_place(&mut visit));
        self.partial(length).for_each(|(place, index)| visit(place, index));
    }

    /// Puts a frame in natural order. `natural` has a multiple of 16 values.
    pub(super) fn arrange<L: Pod>(&self, cpu: Cpu, frame: &[L], natural: &mut [L]) {
        let reversal = self;
        on_cpu!(cpu, |isa| outlined!(isa, |reversal, frame, natural| {
            for run in reversal.runs() {
                match (run.columns.len() * size_of::<L>() / 16).min(isa.pieces()) {
                    0 => run.for_each_place(|place, index| natural[index] = frame[place]),
                    1 => run.arrange::<L, 1>(isa, frame, natural),
                    _ => run.arrange::<L, 2>(isa, frame, natural),
                }
            }
            reversal.partial(frame.len()).for_each(|(place, index)| natural[index] = frame[place]);
        }));
    }

    /// Writes the bits of a codeword that are sent, one a byte.
    pub(super) fn write(&self, cpu: Cpu, codeword: &[u64], frame: &mut [u8]) {
        let (reversal, codeword) = (self, cast_slice::<_, u16>(codeword));
        on_cpu!(cpu, |isa| outlined!(isa, |reversal, codeword, frame| {
            assert!(!codeword.is_empty());
            for run in reversal.runs() {
                match run.columns.len() {
                    0..8 => run.write::<1>(codeword, frame),
                    8..32 => run.write::<8>(codeword, frame),
                    _ => run.write::<32>(codeword, frame),
                }
            }
            for (place, index) in reversal.partial(frame.len()) {
                frame[place] = (column_of(codeword, index / 16) >> (index % 16)) as u8 & 1;
            }
        }));
    }
}
