//! One thread's copies of the caller's contractors. They see each cell before the search does, and each region after.

use super::Task;
use super::tree::Tree;
use crate::contractors::Confined;
use crate::vm::lanes::LANES;
use crate::{Interval, Region};

pub(super) struct Guests {
    contractors: Vec<Confined>,
    variables: usize,
}

impl Guests {
    pub(super) fn new(task: &Task) -> Self {
        Self { contractors: task.contractors.to_vec(), variables: task.problem.variables }
    }

    /// Narrows a cell, and says whether any of it is left.
    pub(super) fn narrow(&mut self, cell: &mut [Interval]) -> bool {
        self.contractors.iter_mut().all(|contractor| contractor.narrow(&mut cell[..self.variables]))
    }

    /// Whether any of a region is wanted. It stays whole, since a proof may not hold for a part of it.
    pub(super) fn keep(&mut self, region: &Region) -> bool {
        self.contractors.is_empty() || self.narrow(&mut region.bounds.clone())
    }

    /// Narrows the deepest `count` cells of a tree, up to one for each lane. Returns how many are left, and the share
    /// of the others.
    pub(super) fn narrow_deepest(&mut self, tree: &mut Tree, count: usize) -> (usize, f64) {
        let (mut left, mut share) = (count, 0.0);
        if !self.contractors.is_empty() {
            let nodes: [_; LANES] = std::array::from_fn(|lane| if lane < count { tree.pop_deepest() } else { None });
            for node in nodes.into_iter().rev().flatten() {
                if self.narrow(node.cell) {
                    tree.push(node);
                } else {
                    (left, share) = (left - 1, share + node.share);
                    tree.recycle(node);
                }
            }
        }
        (left, share)
    }
}
