//! What the walk through the tree asks of a list.

use super::{keys::Keyed, node::Information};
use crate::{kernels::subtree::Kind, simd::shuffle::ListIsa};

/// The most paths in a list.
pub const MAX_PATHS: usize = 256;
/// The length at which the walk down to the first information bit gives each path its own values.
pub const SPREAD_LEN: usize = 16;

/// The paths of a list, and the kernels for the way in which their values lie.
///
/// Each way to decode a node leaves its survivors' [`Self::origins`]. With `SHORT` a kernel takes
/// nodes from 4 values up, and without it from 16.
pub trait Paths {
    type Isa: ListIsa;
    type Lane: Keyed;
    /// For each survivor of a node, the path that it was when it entered.
    type Origins: Copy;
    /// A metric for each lane.
    type Metrics;

    fn isa(&self) -> Self::Isa;
    fn information(&self) -> Information<'_>;
    /// The lanes that a position has.
    fn width(&self) -> usize;
    /// Where a node keeps one value.
    fn index(&self, position: usize, lane: usize) -> usize;
    fn origins(&self) -> &Self::Origins;
    fn origin(origins: &Self::Origins, lane: usize) -> usize;
    /// Makes the origins reach back through an `earlier` node.
    fn trace_back(&mut self, earlier: &Self::Origins);

    /// Whether to count metrics anew at each long node.
    fn recounts(&self) -> bool;
    fn metrics(&self) -> Self::Metrics;
    /// Sets each survivor's metric to its negative `values`, plus what its origin `entered` with.
    fn recharge(&mut self, entered: Option<&Self::Metrics>, values: &[Self::Lane]);

    fn subtree(&mut self, start: usize, alpha: &mut [Self::Lane], beta: &mut [Self::Lane]);
    /// A frozen or repetition leaf of two values.
    fn leaf_of_two(&mut self, kind: Kind, alpha: &[Self::Lane], beta: &mut [Self::Lane]);

    fn f<const SHORT: bool>(&self, alpha: &[Self::Lane], child: &mut [Self::Lane]);
    /// It may overwrite `alpha`.
    fn g<const SHORT: bool>(
        &self,
        alpha: &mut [Self::Lane],
        beta_left: &[Self::Lane],
        child: &mut [Self::Lane],
    );
    /// It may overwrite `spare`, which is as long as `beta`.
    fn combine<const SHORT: bool>(&self, beta: &mut [Self::Lane], spare: &mut [Self::Lane]);

    /// Gives every path the [`SPREAD_LEN`] `values`.
    fn spread(&self, values: &[Self::Lane], alpha: &mut [Self::Lane]);
    /// G from `values` that all paths share.
    fn g_shared(&self, values: &[Self::Lane], beta_left: &[Self::Lane], child: &mut [Self::Lane]);
}
