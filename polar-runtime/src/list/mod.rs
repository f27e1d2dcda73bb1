//! Successive-cancellation list (SCL) decoding, with the paths side by side in registers.
//!
//! # Rows and slots
//!
//! A *row* has a *slot* for each path: 16 bits with `i8` LLRs, and 32 with `f32`. Whatever a path
//! owns lies in its slot of some row: its metric, two `i8` positions of α (or one `f32`), or 16
//! positions of β as bits. So F and G serve all paths at once, and one shuffle reorders any row.
//!
//! ```text
//!                   slot 0   slot 1   slot 2   slot 3   …  slot 7      16 bytes, with 8 paths in i8
//! α, first row    │ α₀  α₁ │ α₀  α₁ │ α₀  α₁ │ α₀  α₁ │ … │ α₀  α₁ │
//! α, second row   │ α₂  α₃ │ α₂  α₃ │ α₂  α₃ │ α₂  α₃ │ … │ α₂  α₃ │
//! β               │ β₀…β₁₅ │ β₀…β₁₅ │ β₀…β₁₅ │ β₀…β₁₅ │ … │ β₀…β₁₅ │
//! metrics         │    0   │    3   │    4   │    9   │ … │   17   │
//! ```
//!
//! # A fork, on four paths
//!
//! Each path offers two candidates: itself, and itself with its weakest bit flipped, which costs
//! that bit's magnitude. The best four survive, in any order.
//!
//! ```text
//! slot                    0    1    2    3
//! first candidate         0    3    4    9     the metrics
//! cost of the flip        2    8    1    5
//! second candidate        2   11    5   14     0, 2, 3 and 4 are the best of the eight
//!
//! new metrics             0    3    4    2
//! parent                  0    1    2    0     path 3 is gone, and path 0 has two children
//! is the second           ·    ·    ·    ✓     so slot 3 takes β from slot 0, and flips the bit
//! ```
//!
//! Only the leaf's own rows follow a fork. The α and β of the nodes above stay as they are. A node
//! tells its parent its survivors' *origins*, here `0 1 2 0`, and G and Combine read through them.
//!
//! # A batch
//!
//! No path ever leaves its frame's slots, so a wider register simply holds more frames:
//!
//! ```text
//! 8 paths   │        frame 0        │        frame 1        │        frame 2        │ …
//! 4 paths   │  frame 0  │  frame 1  │  frame 2  │  frame 3  │  frame 4  │  frame 5  │ …
//!           └────── 16 bytes ───────┘
//! ```
//!
//! The frames are of one code, so they take the same way through the tree. A leaf goes on forking
//! while any of them gains by it, and the others keep their paths in place meanwhile. That is why a
//! frame gives the same list in a batch as alone.
//!
//! # Modules, from the top
//!
//! | Module | Job |
//! |---|---|
//! | [`search`] | SC first if adaptive, then lists; gathers frames into batches |
//! | [`pass`] | picks the shape, lays out the memory, and goes through the tree once |
//! | [`walk`], [`recount`] | the way through the tree; metrics that saturation cannot mislead |
//! | [`leaves`], [`tree`], [`place`], [`precoder`] | the leaves, which nodes are leaves, and dynamic frozen bits |
//! | [`blocks`], [`rows`] | the kernels on long nodes and on rows |
//! | [`fork`] | the shapes, each with its way to choose survivors |
//! | [`shape`], [`metrics`], [`slot`] | what a row is, and its arithmetic |
//! | [`candidates`] | the final list |
//!
//! All of it is generic, so that only an application that decodes with a list compiles it, unless the
//! feature `prebuilt-lists` is on.
//!
//! Functions are forced inline up to one of three macros of `simd`. `outlined!(isa, |a, b| …)` is a
//! function of its own with the instruction set enabled, whose arguments are the variables `a` and
//! `b`. `inlined!` is one that LLVM may inline once it has optimised it. `apart!` is one only in a
//! debug build, to keep the stack small, and on the portable back end.

mod blocks;
mod candidates;
mod fork;
mod leaves;
mod metrics;
mod pass;
mod place;
mod precoder;
mod recount;
mod rows;
mod search;
mod shape;
mod slot;
mod tree;
mod walk;

#[cfg(feature = "alloc")]
pub use place::bits_of;
pub use {
    candidates::Candidates,
    pass::ListLane,
    precoder::{Dynamic, Precoding, ShiftRegister},
    search::{Frames, Memory, Search, any_memory_len},
    tree::Tree,
};
