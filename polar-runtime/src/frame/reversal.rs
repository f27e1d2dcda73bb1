//! Frames in bit-reversed order, as transposes of columns of 16 values.

use crate::{
    backend::{Cpu, on_cpu},
    simd::{
        Isa, outlined,
        zip::{Piece, Zip},
    },
};
use bytemuck::{Pod, cast_slice, cast_slice_mut, must_cast};
use core::{hint::black_box, ops::RangeInclusive};

/// A processor does not foresee reads from 16 rows in turn. Frames of these sizes are fetched in
/// order beforehand, and longer ones a little ahead in each row.
const FETCHED_WHOLE: RangeInclusive<usize> = 4096..=32768;
/// From this many bytes, a frame and its transpose crowd the first-level cache.
const BY_LINES: usize = 8192;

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

    /// Its part of each row of a frame. They are equally long, so one check of bounds serves all.
    #[inline(always)]
    fn rows<L>(self, frame: &[L]) -> [&[L]; 16] {
        let mut rows = [frame; 16];
        for (row, &start) in rows.iter_mut().zip(self.starts) {
            *row = &frame[start as usize..start as usize + self.columns.len()];
        }
        rows
    }

    #[inline(always)]
    fn transpose<L: Pod, const BYTES: usize, const PIECES: usize>(
        self,
        isa: impl Zip,
        frame: &[L],
        natural: &mut [L],
    ) {
        let (side, squares, width) = (16 / size_of::<L>(), size_of::<L>(), BYTES / size_of::<L>());
        let (rows, natural): (_, &mut [Piece]) = (self.rows(frame), cast_slice_mut(natural));
        for at in self.tiles(width) {
            let tile = tile::<L, BYTES, PIECES>(isa, &rows, at);
            for (piece, columns) in self.columns[at..][..width].chunks(side).enumerate() {
                for (row, &column) in columns.iter().enumerate() {
                    let start = column as usize * squares;
                    for (square, part) in natural[start..start + squares].iter_mut().enumerate() {
                        *part = tile[square * side + row][piece];
                    }
                }
            }
        }
    }

    /// For `i8` whose number is a power of two. The same place in each quarter of the run then has
    /// the four columns of a cache line, so that can be stored once and not four times.
    #[inline(always)]
    fn transpose_by_lines(self, isa: impl Zip, frame: &[u8], natural: &mut [u8]) {
        let (natural, quarter) = (natural.as_chunks_mut::<64>().0, self.columns.len() / 4);
        let (rows, mut lines) = (self.rows(frame), [[[0; 16]; 4]; 32]);
        for (step, columns) in self.columns[..quarter].as_chunks::<32>().0.iter().enumerate() {
            for (part, start) in [0, 2 * quarter, quarter, 3 * quarter].into_iter().enumerate() {
                let at = start + 32 * step;
                for (row, pieces) in tile::<u8, 32, 2>(isa, &rows, at).into_iter().enumerate() {
                    [lines[row][part], lines[row + 16][part]] = pieces;
                }
            }
            for (line, &column) in lines.iter().zip(columns) {
                natural[column as usize / 4] = must_cast(*line);
            }
        }
    }

    #[inline(always)]
    fn arrange<L: Pod>(self, isa: impl Zip, frame: &[L], natural: &mut [L]) {
        match (self.columns.len() * size_of::<L>()).min(16 * isa.pieces()) {
            32.. if size_of::<L>() == 1
                && frame.len() >= BY_LINES
                && frame.len().is_power_of_two() =>
            {
                self.transpose_by_lines(isa, cast_slice(frame), cast_slice_mut(natural));
            }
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

/// The transpose of `BYTES` of each row from `at` on, in `PIECES` of 16. A piece of each of 16 rows
/// is one square of `i8`, or four of `f32`.
#[inline(always)]
fn tile<L: Pod, const BYTES: usize, const PIECES: usize>(
    isa: impl Zip,
    rows: &[&[L]; 16],
    at: usize,
) -> [[Piece; PIECES]; 16] {
    let mut tile = [[[0; 16]; PIECES]; 16];
    for (pieces, row) in tile.iter_mut().zip(rows) {
        pieces.as_flattened_mut()[..BYTES].copy_from_slice(&cast_slice(&row[at..])[..BYTES]);
    }
    if 16 * size_of_val(rows[0]) > *FETCHED_WHOLE.end() {
        let ahead = rows.iter().filter_map(|row| cast_slice(&row[at..]).get(256));
        ahead.for_each(|byte| isa.prefetch(byte));
    }
    tile = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, tile));
    if size_of::<L>() == 1 {
        tile = shuffle::<L, PIECES>(isa, shuffle::<L, PIECES>(isa, tile));
    }
    tile
}

#[inline(always)]
fn bit_of_each(bytes: [u8; 8], bit: usize) -> [u8; 8] {
    (u64::from_ne_bytes(bytes) >> bit & 0x0101_0101_0101_0101).to_ne_bytes()
}

/// One perfect shuffle of each square. As many as its side has binary digits transpose it.
#[inline(always)]
fn shuffle<L, const PIECES: usize>(
    isa: impl Zip,
    rows: [[Piece; PIECES]; 16],
) -> [[Piece; PIECES]; 16] {
    let (half, mut shuffled) = (8 / size_of::<L>(), rows);
    for pair in 0..8 {
        let row = pair / half * 2 * half + pair % half;
        [shuffled[2 * pair], shuffled[2 * pair + 1]] =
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
            reversal.write_by_columns(cast_slice(codeword), frame);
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
}
