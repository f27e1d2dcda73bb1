//! The pruned tree of a SCAN decoder.

use alloc::{boxed::Box, vec, vec::Vec};
use polar_code::{
    Code,
    plan::{Kind, NodeId, Plan, Pruning},
};

/// The least length. A shorter code is the end of one of this length, behind frozen bits whose LLRs
/// are 0, which changes none of its messages. So every frame fills a tile.
const MIN_LEN: usize = 64;

/// A subtree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    /// Its β is +∞.
    Frozen,
    /// Its β is 0.
    Info,
    /// Its place in [`Tree::splits`].
    Split(u32),
}

/// An inner node. Equal subtrees are not shared, since each keeps its own β.
#[derive(Clone, Copy)]
pub struct Split {
    pub left: Node,
    pub right: Node,
    /// Where the right child's β waits for the next iteration, if [`Self::remembers`].
    pub memory: u32,
}

impl Split {
    /// Whether the left child has any use for the right child's β.
    #[inline(always)]
    pub fn remembers(self) -> bool {
        self.left != Node::Frozen && self.right != Node::Info
    }
}

#[derive(Clone)]
pub struct Tree {
    /// N, or [`MIN_LEN`].
    pub len: usize,
    pub root: Node,
    pub splits: Vec<Split>,
    /// The number of β values that wait for the next iteration.
    pub memory_len: usize,
    /// For each distance 1, 2, 4, …, as `len` bits: the lower halves of the nodes of twice that
    /// length within an `Info` leaf.
    pub lower_halves: Box<[u64]>,
}

impl Tree {
    pub fn new(code: &Code) -> Self {
        let (plan, len) = (Plan::new(code, Pruning::Ssc), code.n().max(MIN_LEN));
        let lower_halves = vec![0; len / 64 * len.ilog2() as usize].into();
        let mut tree = Self { len, root: Node::Info, splits: vec![], memory_len: 0, lower_halves };
        tree.root = tree.add(&plan, plan.root(), len - code.n());
        for _ in code.n().ilog2()..len.ilog2() {
            tree.root = tree.push(Split { left: Node::Frozen, right: tree.root, memory: 0 });
        }
        tree
    }

    fn add(&mut self, plan: &Plan, id: NodeId, start: usize) -> Node {
        let len = plan[id].len;
        match plan[id].kind {
            Kind::Split(left, right) => {
                let (left, right) =
                    (self.add(plan, left, start), self.add(plan, right, start + len / 2));
                // A half takes at least a register of 4, and starts at a multiple of its own.
                let size = (len / 2).max(4);
                let memory = self.memory_len.next_multiple_of(size.min(16));
                let split = Split { left, right, memory: memory as u32 };
                if split.remembers() {
                    self.memory_len = memory + size;
                }
                self.push(split)
            }
            Kind::Info => {
                let stages = self.lower_halves.chunks_mut(self.len / 64).take(len.ilog2() as usize);
                for (stage, words) in stages.enumerate() {
                    for index in (start..start + len).filter(|index| index >> stage & 1 == 0) {
                        words[index / 64] |= 1 << (index % 64);
                    }
                }
                Node::Info
            }
            // This pruning has no other leaves.
            _ => Node::Frozen,
        }
    }

    fn push(&mut self, split: Split) -> Node {
        self.splits.push(split);
        Node::Split(self.splits.len() as u32 - 1)
    }
}
