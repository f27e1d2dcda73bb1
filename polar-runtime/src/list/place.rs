//! The places in a subtree of one block, as types, and what each of them can hold.
//!
//! Constructed codes obey the reliability order, which leaves 8 positions only ten sets of
//! information bits. Straight-line code for those needs few kinds of leaf in each place, and none
//! of the others is compiled there.

use crate::kernels::subtree::Kind::{self, Frozen, Info, Repetition, Spc, Split};

/// The `len` bits of `words` from `start`, for a node of up to 64 values.
#[inline(always)]
pub fn bits_of(words: &[u64], start: usize, len: usize) -> u64 {
    words[start / 64] >> (start % 64) & u64::MAX >> (64 - len)
}

pub trait Place {
    /// The length of its node, or 0 if that is known only at run time.
    const LEN: usize;
    /// The kinds of its node. It is the last if it is none of the others.
    const KINDS: &[Kind];
    type Left: Place;
    type Right: Place;
}

macro_rules! places {
    ($($(#[$doc:meta])* $name:ident: $len:literal, $kinds:expr, $left:ident, $right:ident;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Place for $name {
            const LEN: usize = $len;
            const KINDS: &[Kind] = &$kinds;
            type Left = $left;
            type Right = $right;
        }
    )*};
}

places! {
    /// Any node of any code.
    Anywhere: 0, [Frozen, Repetition, Info, Spc, Split], Anywhere, Anywhere;
    /// A block that [`is_ordered`], and is no leaf.
    Sixteen: 16, [Split], Eight, Eight;
    Eight: 8, [Frozen, Repetition, Info, Spc, Split], LeftFour, RightFour;
    LeftFour: 4, [Frozen, Repetition, Split], LeftTwo, RightTwo;
    RightFour: 4, [Info, Spc, Split], LeftTwo, RightTwo;
    LeftTwo: 2, [Frozen], LeftTwo, LeftTwo;
    RightTwo: 2, [Info], RightTwo, RightTwo;
}

/// Whether a node in this place can be of this kind.
pub const fn can_be<P: Place>(kind: Kind) -> bool {
    let mut at = 0;
    while at < P::KINDS.len() && P::KINDS[at] as u8 != kind as u8 {
        at += 1;
    }
    at < P::KINDS.len()
}

/// Whether its two children have the same place.
pub const fn has_like_children<P: Place>() -> bool {
    P::LEN == 0 || P::LEN == Sixteen::LEN
}

/// The kind of a node of `len` values, up to 64, with these information `bits`.
///
/// In each kind of leaf, all frozen bits come first. So the best paths after its last bit are
/// the best pairs of a path and a codeword of the leaf.
#[inline(always)]
pub fn kind_of<P: Place>(bits: u64, len: usize) -> Kind {
    let all = u64::MAX >> (64 - len);
    if const { can_be::<P>(Frozen) } && bits == 0 {
        Frozen
    } else if const { can_be::<P>(Repetition) } && bits == 1 << (len - 1) {
        Repetition
    } else if const { can_be::<P>(Info) } && bits == all {
        Info
    } else if const { can_be::<P>(Spc) } && bits == all - 1 {
        Spc
    } else {
        const { P::KINDS[P::KINDS.len() - 1] }
    }
}

/// Whether both halves of a block with these information `bits` have one of the ten sets.
#[inline(always)]
pub fn is_ordered(bits: u64) -> bool {
    const ORDERED: [bool; 256] = {
        let (mut ordered, mut bits) = ([false; 256], 0);
        while bits < ordered.len() {
            ordered[bits] =
                matches!(bits, 0 | 0x80 | 0xC0 | 0xE0 | 0xE8 | 0xF0 | 0xF8 | 0xFC | 0xFE | 0xFF);
            bits += 1;
        }
        ordered
    };
    ORDERED[usize::from(bits as u8)] & ORDERED[usize::from((bits >> 8) as u8)]
}
