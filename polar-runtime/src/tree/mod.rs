//! The plan as the kernels see it: a tree of types ([`unrolled`]) or of table entries ([`table`]).
//! A [`group`] of frames walks a table together.

pub mod group;
mod leaves;
pub mod precoded;
mod precompiled;
pub mod root;
pub mod table;
pub mod unrolled;

pub use crate::kernels::subtree::{Kind, Shape, Subtree};
pub use leaves::{Frozen, Info, Repetition, Spc};
