//! Interleaving two registers, of which transposes are made.

use super::{Isa, portable::Portable};

/// The part of a register that an interleave stays within.
pub type Piece = [u8; 16];

/// An instruction set, with its interleave.
pub trait Zip: Isa {
    /// The pieces that are best taken at once: 1 or 2, or 0 where moving single values is faster.
    #[inline(always)]
    fn pieces(self) -> usize {
        1
    }

    /// Lanes of 1 or 4 bytes taken from `a` and `b` in turn: those of the lower halves, and those
    /// of the upper.
    fn zip_piece(self, lane: usize, a: Piece, b: Piece) -> [Piece; 2];

    /// The same for each piece.
    #[inline(always)]
    fn zip<const PIECES: usize>(
        self,
        lane: usize,
        a: [Piece; PIECES],
        b: [Piece; PIECES],
    ) -> [[Piece; PIECES]; 2] {
        zip_each(self, lane, a, b)
    }
}

#[inline(always)]
pub(super) fn zip_each<const PIECES: usize>(
    isa: impl Zip,
    lane: usize,
    mut a: [Piece; PIECES],
    mut b: [Piece; PIECES],
) -> [[Piece; PIECES]; 2] {
    for piece in 0..PIECES {
        [a[piece], b[piece]] = isa.zip_piece(lane, a[piece], b[piece]);
    }
    [a, b]
}

impl Zip for Portable {
    #[inline(always)]
    fn pieces(self) -> usize {
        0
    }

    fn zip_piece(self, _: usize, _: Piece, _: Piece) -> [Piece; 2] {
        unreachable!("it takes no pieces")
    }
}
