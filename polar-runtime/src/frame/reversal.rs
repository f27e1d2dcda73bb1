//! Frames in bit-reversed order, as transposes of columns of 16 values.

use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Isa, outlined,
        zip::{Piece, Zip},
    },
};
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use core::{hint::black_box, ops::RangeInclusive};

/// A processor does not foresee reads from 16 rows in turn. Frames of these sizes are fetched in
/// order beforehand, and longer ones a little ahead in each row.
const FETCHED_WHOLE: RangeInclusive<usize> = 4096..=32768;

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
    /// The number of a column is its entry shifted right by this.
    shift: u32,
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
                visit(start as usize + at, 16 * (column >> self.shift) as usize + bit);
            }
        }
    }

    /// Transposes tiles whose rows are `BYTES` long, in `PIECES` of 16. A piece of each of 16 rows
    /// is one square of `i8`, or four of `f32`.
    #[inline(always)]
    fn transpose<L: Pod, const BYTES: usize, const PIECES: usize>(
        self,
        isa: impl Zip,
        frame: &[L],
        natural: &mut [L],
    ) {
        let (side, squares, width) = (16 / size_of::<L>(), size_of::<L>(), BYTES / size_of::<L>());
        let natural: &mut [Piece] = cast_slice_mut(natural);
        let is_long = size_of_val(frame) > *FETCHED_WHOLE.end();
        for at in self.tiles(width) {
            let columns = &self.columns[at..][..width];
            for square in 0..squares {
                let mut rows = [[[0; 16]; PIECES]; 16];
                for (row, &start) in rows.iter_mut().zip(&self.starts[square * side..][..side]) {
                    let bytes: &[u8] = cast_slice(&frame[start as usize + at..]);
                    row.as_flattened_mut()[..BYTES].copy_from_slice(&bytes[..BYTES]);
                    if is_long && let Some(ahead) = bytes.get(256) {
                        isa.prefetch(ahead);
                    }
                }
                rows = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, rows));
                if side == 16 {
                    rows = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, rows));
                }
                for (piece, columns) in columns.chunks(side).enumerate() {
                    for (row, &column) in rows.iter().zip(columns) {
                        natural[(column >> self.shift) as usize * squares + square] = row[piece];
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn arrange<L: Pod>(self, isa: impl Zip, frame: &[L], natural: &mut [L]) {
        match (self.columns.len() * size_of::<L>()).min(16 * isa.pieces()) {
            32.. => self.transpose::<L, 32, 2>(isa, frame, natural),
            16.. => self.transpose::<L, 16, 1>(isa, frame, natural),
            8.. if size_of::<L>() == 1 => self.transpose::<L, 8, 1>(isa, frame, natural),
            4.. if size_of::<L>() == 1 => self.transpose::<L, 4, 1>(isa, frame, natural),
            _ => self.for_each_place(|place, index| natural[index] = frame[place]),
        }
    }

    /// Writes tiles of 8·`WORDS` columns: a row is one bit of each.
    #[inline(always)]
    fn write<const WORDS: usize>(self, codeword: &[u16], frame: &mut [u8]) {
        for at in self.tiles(8 * WORDS) {
            // The lower and the upper bytes of the columns.
            let mut halves = [[[0; 8]; WORDS]; 2];
            let [lower, upper] = halves.each_mut().map(|half| half.as_flattened_mut());
            for (place, &column) in self.columns[at..][..8 * WORDS].iter().enumerate() {
                [lower[place], upper[place]] = column_of(codeword, column as usize).to_le_bytes();
            }
            // In memory, they are not put together in registers a byte at a time.
            for (half, starts) in black_box(&halves).iter().zip(self.starts.as_chunks::<8>().0) {
                for (bit, &start) in starts.iter().enumerate() {
                    let row = half.map(|bytes| bit_of_each(bytes, bit));
                    frame[start as usize + at..][..8 * WORDS].copy_from_slice(row.as_flattened());
                }
            }
        }
    }
}

#[inline(always)]
fn bit_of_each(bytes: [u8; 8], bit: usize) -> [u8; 8] {
    (u64::from_ne_bytes(bytes) >> bit & 0x0101_0101_0101_0101).to_ne_bytes()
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
        [
            Run { columns: before, shift: 0, starts: first },
            Run { columns: after, shift: 0, starts: second },
        ]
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
            if FETCHED_WHOLE.contains(&size_of_val(frame)) {
                cast_slice::<_, u8>(frame)
                    .as_chunks::<64>()
                    .0
                    .iter()
                    .for_each(|line| isa.prefetch(&line[0]));
            }
            for run in reversal.runs() {
                run.arrange(isa, frame, natural);
            }
            reversal.partial(frame.len()).for_each(|(place, index)| natural[index] = frame[place]);
        }));
    }

    /// Writes the bits of a codeword that are sent, one a byte.
    pub(super) fn write(&self, cpu: Cpu, codeword: &[u64], frame: &mut [u8]) {
        let reversal = self;
        on_cpu!(cpu, |isa| outlined!(isa, |reversal, codeword, frame| {
            if frame.len() == 64 * codeword.len() && frame.len() >= 2048 && isa.pieces() > 0 {
                reversal.write_by_bytes(isa, cast_slice(codeword), frame);
            } else {
                reversal.write_by_columns(cast_slice(codeword), frame);
            }
        }));
    }

    #[inline(always)]
    fn write_by_columns(&self, codeword: &[u16], frame: &mut [u8]) {
        assert!(!codeword.is_empty());
        let bit = |index: usize| (column_of(codeword, index / 16) >> (index % 16)) as u8 & 1;
        for run in self.runs() {
            match run.columns.len() {
                0..8 => run.for_each_place(|place, index| frame[place] = bit(index)),
                8..32 => run.write::<1>(codeword, frame),
                _ => run.write::<4>(codeword, frame),
            }
        }
        self.partial(frame.len()).for_each(|(place, index)| frame[place] = bit(index));
    }

    /// If all bits are sent, each eighth of the frame is one bit of every byte of the codeword, and
    /// those bytes are in bit-reversed order themselves. They wait in the last eighth.
    #[inline(always)]
    fn write_by_bytes(&self, isa: impl Zip, codeword: &[u8], frame: &mut [u8]) {
        let (eighths, last) = frame.split_at_mut(7 * codeword.len());
        let starts = &self.starts[0].map(|start| start / 8);
        Run { columns: &self.columns[..codeword.len() / 16], shift: 3, starts }
            .arrange(isa, codeword, last);
        let (eighths, last) = (eighths.as_chunks_mut::<8>().0, last.as_chunks_mut::<8>().0);
        for (eighth, bit) in eighths.chunks_exact_mut(last.len()).zip([0, 4, 2, 6, 1, 5, 3]) {
            for (row, bytes) in
                eighth.as_chunks_mut::<32>().0.iter_mut().zip(last.as_chunks::<32>().0)
            {
                *row = bytes.map(|bytes| bit_of_each(bytes, bit));
            }
        }
        for row in last.as_chunks_mut::<32>().0 {
            *row = row.map(|bytes| bit_of_each(bytes, 7));
        }
    }
}
