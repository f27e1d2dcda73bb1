//! Between frames back to back and frames side by side, each with 4 bytes of every register.

use super::{load, load_both};
use crate::{
    block::{Lane, Lanewise, Packed, Tiled, view, view_mut},
    simd::{WideRegister, outlined, repeat_32},
};
use bytemuck::{bytes_of, cast_slice, cast_slice_mut};

/// The most frames in a register.
pub const MAX_FRAMES: usize = 16;
/// The longest node decoded side by side. Longer ones would leave the first-level cache.
pub const MAX_INTERLEAVED_BYTES: usize = 512;

/// One register of frames side by side.
pub type Abreast<R, L> = Packed<R, L, 4, true>;

/// The bits of a node in each frame of a group.
pub struct GroupBits<Words> {
    pub words: Words,
    /// The distance from one frame's to the next's.
    pub stride: usize,
}

/// Puts the frames of `alpha` side by side.
#[inline(always)]
pub fn interleave<R: WideRegister<Isa: Tiled>, L: Lane, const CHANNEL: bool>(
    isa: R::Isa,
    alpha: &[L],
    interleaved: &mut [L],
) {
    outlined!(isa, |alpha, interleaved| {
        let (len, alpha) = (alpha.len() / (R::BYTES / 4), view::<Abreast<R, L>>(alpha));
        let per_frame = alpha.len() / (R::BYTES / 4);
        gather::<R, L>(
            isa,
            interleaved,
            #[inline(always)]
            |frame, column| load::<_, CHANNEL>(isa, &alpha[frame * per_frame + column], len),
        );
    });
}

/// F of each frame, side by side. The child has [`MAX_INTERLEAVED_BYTES`] of each.
#[inline(always)]
pub fn f<R: WideRegister<Isa: Tiled>, L: Lane, const CHANNEL: bool>(
    isa: R::Isa,
    alpha: &[L],
    child: &mut [L],
) {
    outlined!(isa, |alpha, child| {
        let (alpha, child) = longest::<R, L>(alpha, child);
        gather::<R, L>(
            isa,
            child,
            #[inline(always)]
            |frame, column| {
                let (lo, hi) = operands::<R, L, CHANNEL>(isa, alpha, frame, column);
                lo.f(hi)
            },
        );
    });
}

/// The same for G.
#[inline(always)]
pub fn g<R: WideRegister<Isa: Tiled>, L: Lane, const CHANNEL: bool>(
    isa: R::Isa,
    alpha: &[L],
    left: GroupBits<&[u64]>,
    child: &mut [L],
) {
    outlined!(isa, |alpha, left, child| {
        let (alpha, child) = longest::<R, L>(alpha, child);
        gather::<R, L>(
            isa,
            child,
            #[inline(always)]
            |frame, column| {
                let (lo, hi) = operands::<R, L, CHANNEL>(isa, alpha, frame, column);
                let at = column * Abreast::<R, L>::LANES;
                let word = left.words[frame * left.stride + at / 64];
                lo.g(hi, Lanewise::from_bits(isa, word >> (at % 64)))
            },
        );
    });
}

/// Combine in each frame, whose children have `half` words each.
#[inline(always)]
pub fn combine<R: WideRegister>(isa: R::Isa, bits: GroupBits<&mut [u64]>, half: usize) {
    outlined!(isa, |bits, half| for frame in 0..R::BYTES / 4 {
        let (left, right) = bits.words[frame * bits.stride..][..2 * half].split_at_mut(half);
        if half < R::BYTES / 8 {
            left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
            continue;
        }
        for (left, right) in cast_slice_mut(left).iter_mut().zip(cast_slice(right)) {
            *left = R::from_bytes(isa, *left).xor(R::from_bytes(isa, *right)).to_bytes();
        }
    });
}

/// Constant lengths, which put the addresses of all frames into the instructions.
#[inline(always)]
fn longest<'a, R: WideRegister, L>(alpha: &'a [L], child: &'a mut [L]) -> (&'a [L], &'a mut [L]) {
    let len = R::BYTES / 4 * MAX_INTERLEAVED_BYTES / size_of::<L>();
    (&alpha[..2 * len], &mut child[..len])
}

/// A register from each half of one frame.
#[inline(always)]
fn operands<R: WideRegister<Isa: Tiled>, L: Lane, const CHANNEL: bool>(
    isa: R::Isa,
    alpha: &[L],
    frame: usize,
    column: usize,
) -> (Abreast<R, L>, Abreast<R, L>) {
    let (len, alpha) = (alpha.len() / (R::BYTES / 4), view::<Abreast<R, L>>(alpha));
    let half = alpha.len() / (R::BYTES / 2);
    let at = 2 * half * frame + column;
    load_both::<_, CHANNEL>(isa, &alpha[at], &alpha[at + half], len)
}

/// Fills `interleaved` from `register(frame, its place in the frame)`.
#[inline(always)]
fn gather<R: WideRegister<Isa: Tiled>, L: Lane>(
    isa: R::Isa,
    interleaved: &mut [L],
    register: impl Fn(usize, usize) -> Abreast<R, L>,
) {
    let frames = R::BYTES / 4;
    let columns = view_mut::<Abreast<R, L>>(interleaved).chunks_exact_mut(frames);
    for (column, interleaved) in columns.enumerate() {
        let rows = rows::<R>(
            isa,
            #[inline(always)]
            |frame| register(frame, column).0,
        );
        for (interleaved, row) in interleaved.iter_mut().zip(&transpose(rows)) {
            *interleaved = row.to_bytes();
        }
    }
}

/// Written out, since LLVM would keep a loop, and the rows in memory.
#[inline(always)]
fn rows<R: WideRegister>(isa: R::Isa, row: impl Fn(usize) -> R) -> [R; MAX_FRAMES] {
    macro_rules! each {
        ($($index:literal)*) => {
            [$(if $index < R::BYTES / 4 { row($index) } else { R::splat(isa, 0) }),*]
        };
    }
    each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
}

/// Sorts the bits of frames side by side into those of each. The node has `len` values, and
/// `interleaved` has room for whole squares of registers.
#[inline(always)]
pub fn separate<R: WideRegister, L: Lane>(
    isa: R::Isa,
    interleaved: &[u64],
    len: usize,
    bits: GroupBits<&mut [u64]>,
) {
    outlined!(isa, |interleaved, len, bits| if const { size_of::<L>() == 1 } {
        separate_nibbles::<R>(isa, interleaved, len, bits);
    } else {
        separate_bits::<R>(isa, interleaved, len, bits);
    });
}

/// Where each frame has 4 bits in turn. After the transpose, eight rows hold squares of nibbles
/// in each 32-bit lane, which three rounds of exchanges transpose too.
#[inline(always)]
fn separate_nibbles<R: WideRegister>(
    isa: R::Isa,
    interleaved: &[u64],
    len: usize,
    GroupBits { words, stride }: GroupBits<&mut [u64]>,
) {
    let (frames, row_words) = (R::BYTES / 4, R::BYTES / 8);
    let squares = cast_slice::<_, R::Bytes>(interleaved).chunks_exact(frames);
    for (square, start) in squares.zip((0..len / 64).step_by(row_words)) {
        let mut square = transpose(rows(
            isa,
            #[inline(always)]
            |row| R::from_bytes(isa, square[row]),
        ));
        // Of 16 frames, the first 8 are now in the even rows.
        let apart = frames / 8;
        square = exchange::<R, 4>(square, apart, 0x0F0F_0F0F);
        square = exchange::<R, 8>(square, 2 * apart, 0x00FF_00FF);
        square = exchange::<R, 16>(square, 4 * apart, 0x0000_FFFF);
        for frame in 0..frames {
            let row = square[frame % 8 * apart + frame / 8].to_bytes();
            let (row, words) = (bytes_of(&row), &mut words[frame * stride + start..]);
            // Only little-endian CPUs have wide registers.
            let mut copy = |count: usize| {
                cast_slice_mut(&mut words[..count]).copy_from_slice(&row[..8 * count]);
            };
            match len / 64 {
                1 => copy(1),
                2 => copy(2),
                4 => copy(4),
                _ => copy(row_words),
            }
        }
    }
}

/// Exchanges the groups of `BITS` bits under `mask` in each later row with those above them in the
/// row that is `apart` before it.
#[inline(always)]
fn exchange<R: WideRegister, const BITS: u32>(
    square: [R; MAX_FRAMES],
    apart: usize,
    mask: u32,
) -> [R; MAX_FRAMES] {
    let isa = square[0].isa();
    let mask = R::splat(isa, repeat_32(mask));
    rows(
        isa,
        #[inline(always)]
        |row| {
            let (first, second) = (square[row & !apart], square[row | apart]);
            let difference = first.shift_down_32(BITS).xor(second).and(mask);
            if row & apart == 0 {
                first.xor(difference.shift_up_32(BITS))
            } else {
                second.xor(difference)
            }
        },
    )
}

/// Where each frame has one bit in turn: as lanes, the transpose sorts them.
#[inline(always)]
fn separate_bits<R: WideRegister>(
    isa: R::Isa,
    interleaved: &[u64],
    len: usize,
    GroupBits { words, stride }: GroupBits<&mut [u64]>,
) {
    let frames = R::BYTES / 4;
    for (column, interleaved) in interleaved.chunks_exact(frames).take(len / 64).enumerate() {
        let mut sorted = [0; MAX_FRAMES];
        for part in 0..64 / frames {
            let square = rows(
                isa,
                #[inline(always)]
                |row| {
                    let at = (part * frames + row) * frames;
                    R::mask_f32(isa, interleaved[at / 64] >> (at % 64))
                },
            );
            for (word, row) in sorted[..frames].iter_mut().zip(&transpose(square)) {
                *word |= row.signs_f32() << (part * frames);
            }
        }
        for (frame, &word) in sorted[..frames].iter().enumerate() {
            words[frame * stride + column] = word;
        }
    }
}

/// Transposes the square of 32-bit lanes in the first rows, by perfect shuffles.
#[inline(always)]
fn transpose<R: WideRegister>(mut rows: [R; MAX_FRAMES]) -> [R; MAX_FRAMES] {
    let (side, run) = (R::BYTES / 4, R::ZIPPED_LANES);
    if run < side {
        // Swapping two quarters leaves four squares, each to be transposed in its place.
        for row in 0..run {
            let ((first, second), (third, fourth)) = (rows[row].split(), rows[row + run].split());
            (rows[row], rows[row + run]) = (R::join(first, third), R::join(second, fourth));
        }
    }
    for _ in 0..run.ilog2() {
        let before = rows;
        for pair in 0..side / 2 {
            let row = pair / (run / 2) * run + pair % (run / 2);
            (rows[2 * pair], rows[2 * pair + 1]) = before[row].zip_32(before[row + run / 2]);
        }
    }
    rows
}
