//! The plan as the kernels see it: a tree of types ([`unrolled`]) or of table entries ([`table`]).

/// Calls the first function whose constant condition holds.
///
/// With a plain `if`, rustc would also walk all that the other branches name: every subtree at
/// every size, which is most of a build's time.
macro_rules! choose {
    (($($operand:expr),*) $(if $condition:expr => $then:expr,)+ else => $otherwise:expr,) => {
        (const { $(if $condition { $then } else)+ { $otherwise } })($($operand),*)
    };
}

mod leaves;
mod precompiled;
pub mod root;
pub mod table;
pub mod unrolled;

pub use crate::kernels::subtree::{Kind, Shape, Subtree};
pub use leaves::{Frozen, Info, Repetition, Spc};
