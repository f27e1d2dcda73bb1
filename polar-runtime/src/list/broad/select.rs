//! Which paths of a long list survive a leaf: the best candidate takes the worst path's lane, for
//! as long as it is the better of the two.
//!
//! Candidates come in rising order, so none is ever replaced, and the work is in proportion to the
//! paths that are new.

use super::lane::Metric;
use crate::list::paths::MAX_PATHS;

/// Node `i` holds the lesser of nodes `2·i` and `2·i + 1`; each is a value above a path's number.
pub type Nodes = [u64; 2 * MAX_PATHS];

/// The least of one value for each path.
pub struct Tournament<'a> {
    nodes: &'a mut Nodes,
    size: usize,
}

impl<'a> Tournament<'a> {
    /// Of the `values`, each with the bits of `invert` changed.
    #[inline(always)]
    pub fn new(nodes: &'a mut Nodes, values: &[Metric], invert: Metric) -> Self {
        let size = values.len();
        for (path, (node, value)) in nodes[size..].iter_mut().zip(values).enumerate() {
            *node = entry(value ^ invert, path);
        }
        for node in (1..size).rev() {
            let node = node % MAX_PATHS;
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Self { nodes, size }
    }

    /// The least value, and its path.
    #[inline(always)]
    pub fn winner(&self) -> (Metric, usize) {
        ((self.nodes[1] >> 32) as Metric, self.nodes[1] as usize % MAX_PATHS)
    }

    #[inline(always)]
    pub fn set(&mut self, path: usize, value: Metric) {
        let (mut node, mut least) = ((self.size + path) % (2 * MAX_PATHS), entry(value, path));
        self.nodes[node] = least;
        while node > 1 {
            least = least.min(self.nodes[node ^ 1]);
            node /= 2;
            self.nodes[node] = least;
        }
    }
}

#[inline(always)]
fn entry(value: Metric, path: usize) -> u64 {
    u64::from(value) << 32 | path as u64
}
