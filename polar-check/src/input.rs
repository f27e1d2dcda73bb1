//! What the caller knows of its input.

use crate::{Doubt, Wording};

/// How the frames are being read and decoded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Input {
    /// Whose options a remedy names.
    pub wording: Wording,
    /// Whether the LLRs will be negated before they are decoded.
    pub negate: bool,
    /// The values that were skipped before the first frame.
    pub skipped: usize,
    /// The scale at which the LLRs become `i8`, which is 1 if they are that already. `None` if they
    /// are decoded in `f32`, or scaled to fit.
    pub scale: Option<f32>,
    /// Whether saturated LLRs get a doubt even where no bit needs correcting.
    pub wants_headroom: bool,
}

impl Input {
    /// LLRs that are decoded as they come, in `f32`.
    #[must_use]
    pub fn new(wording: Wording) -> Self {
        Self { wording, negate: false, skipped: 0, scale: None, wants_headroom: false }
    }
}

/// The first bytes of an input that does not state its type. `()` stands for one that does.
pub trait Bytes {
    /// What they plainly are in place of LLRs, given the values that were read from them.
    fn not_llrs(&self, _values: &[f32]) -> Option<Doubt> {
        None
    }

    /// Up to `limit` values as each other type would have them, with the words for choosing it.
    fn as_other_types(&self, _limit: usize) -> Vec<(String, Vec<f32>)> {
        Vec::new()
    }

    /// What they look like, if no reading of them fits the code.
    fn guess(&self) -> Option<Doubt> {
        None
    }
}

impl Bytes for () {}
