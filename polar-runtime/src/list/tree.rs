//! The pruned tree, read from the information set as the decoder goes. A list spends far longer
//! in a node than it takes to tell its kind, so there is no plan to set up.

use super::{
    place::{Anywhere, bits_of, kind_of},
    precoder::Precoding,
    shape::BLOCK,
};
use crate::kernels::subtree::Kind;

/// A code, as a list reads it.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    pub n: usize,
    /// The information positions: bit `i % 64` of word `i / 64`.
    pub information: &'a [u64],
    /// Without one, all frozen bits are 0.
    pub precoding: Option<Precoding<'a>>,
}

impl Tree<'_> {
    #[inline(always)]
    pub fn is_frozen(&self, start: usize, len: usize) -> bool {
        if len <= 64 {
            return bits_of(self.information, start, len) == 0;
        }
        // Information gathers at a node's end.
        self.information[start / 64..][..len / 64].iter().rev().all(|&word| word == 0)
    }

    /// Past `longest`, which is at least 64, only frozen nodes are leaves.
    #[inline(always)]
    pub fn kind(&self, start: usize, len: usize, longest: usize) -> Kind {
        let kind = self.plain_kind(start, len, longest);
        match &self.precoding {
            Some(precoding)
                if len > BLOCK && kind != Kind::Split && !precoding.allows_leaf(start, len) =>
            {
                Kind::Split
            }
            _ => kind,
        }
    }

    /// The same if there is no precoder.
    #[inline(always)]
    pub fn plain_kind(&self, start: usize, len: usize, longest: usize) -> Kind {
        const LAST: u64 = 1 << 63;
        if len <= 64 {
            return kind_of::<Anywhere>(bits_of(self.information, start, len), len);
        }
        match &self.information[start / 64..][..len / 64] {
            [.., 0] if self.is_frozen(start, len) => Kind::Frozen,
            _ if len > longest => Kind::Split,
            [.., LAST] if self.is_frozen(start, len - 64) => Kind::Repetition,
            [first, rest @ ..] if first | 1 == !0 && rest.iter().all(|&word| word == !0) => {
                if *first == !0 {
                    Kind::Info
                } else {
                    Kind::Spc
                }
            }
            _ => Kind::Split,
        }
    }
}
