//! The pruned tree, read from the information set as the decoder goes. A list spends far longer
//! in a node than it takes to tell its kind, so there is no plan to set up.

use crate::kernels::subtree::Kind;

/// The information positions: bit `i % 64` of word `i / 64`.
#[derive(Clone, Copy)]
pub struct Information<'a>(pub &'a [u64]);

impl Information<'_> {
    /// The positions of a node of up to 64 values.
    #[inline(always)]
    pub fn bits(self, start: usize, len: usize) -> u64 {
        self.0[start / 64] >> (start % 64) & u64::MAX >> (64 - len)
    }

    #[inline(always)]
    pub fn is_frozen(self, start: usize, len: usize) -> bool {
        if len <= 64 {
            return self.bits(start, len) == 0;
        }
        // Information gathers at a node's end.
        self.0[start / 64..][..len / 64].iter().rev().all(|&word| word == 0)
    }

    /// In each kind of leaf, all frozen bits come first. So the best paths after its last bit are
    /// the best pairs of a path and a codeword of the leaf.
    ///
    /// Past `longest`, which is at least 64, only frozen nodes are leaves.
    #[inline(always)]
    pub fn kind(self, start: usize, len: usize, longest: usize) -> Kind {
        if len <= 64 {
            let (bits, all) = (self.bits(start, len), u64::MAX >> (64 - len));
            return match bits {
                0 => Kind::Frozen,
                _ if bits == 1 << (len - 1) => Kind::Repetition,
                _ if bits == all => Kind::Info,
                _ if bits == all - 1 => Kind::Spc,
                _ => Kind::Split,
            };
        }
        match &self.0[start / 64..][..len / 64] {
            [.., 0] if self.is_frozen(start, len) => Kind::Frozen,
            _ if len > longest => Kind::Split,
            [.., 0x8000_0000_0000_0000] if self.is_frozen(start, len - 64) => Kind::Repetition,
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
