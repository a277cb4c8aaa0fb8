//! One worker's open cells. They live in an arena and are recycled, so memory follows the depth of the tree.

use std::collections::VecDeque;

use bumpalo::Bump;

use crate::Interval;

/// An open cell outside any arena, on its way to another worker or back to the caller.
pub(crate) struct Subtree {
    pub cell: Vec<Interval>,
    /// Its share of the whole search, if each split parts the work evenly.
    pub share: f64,
}

pub(crate) struct Node<'arena> {
    pub cell: &'arena mut [Interval],
    pub share: f64,
    /// In a paving, one bit for each constraint that is known to hold in the whole cell.
    pub settled: u64,
}

pub(crate) struct Tree<'arena> {
    arena: &'arena Bump,
    /// The shallowest first.
    open: VecDeque<Node<'arena>>,
    spare: Vec<&'arena mut [Interval]>,
}

impl<'arena> Tree<'arena> {
    pub(crate) fn new(arena: &'arena Bump) -> Self {
        Self { arena, open: VecDeque::new(), spare: Vec::new() }
    }

    /// A new node with a copy of a cell.
    fn node(&mut self, cell: &[Interval], share: f64) -> Node<'arena> {
        let copy = self.spare.pop().unwrap_or_else(|| self.arena.alloc_slice_copy(cell));
        copy.copy_from_slice(cell);
        Node { cell: copy, share, settled: 0 }
    }

    /// Opens a copy of a cell.
    pub(crate) fn plant(&mut self, cell: &[Interval], share: f64) {
        let node = self.node(cell, share);
        self.push(node);
    }

    /// Opens the two parts of a cell. The lower one is the deeper.
    pub(crate) fn split(&mut self, mut lower: Node<'arena>, variable: usize, at: f64) {
        lower.share /= 2.0;
        let upper = Node { settled: lower.settled, ..self.node(lower.cell, lower.share) };
        upper.cell[variable] = Interval::new(at, lower.cell[variable].hi());
        lower.cell[variable] = Interval::new(lower.cell[variable].lo(), at);
        self.push(upper);
        self.push(lower);
    }

    /// The number of open cells.
    pub(crate) fn len(&self) -> usize {
        self.open.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    pub(crate) fn push(&mut self, node: Node<'arena>) {
        self.open.push_back(node);
    }

    pub(crate) fn pop_deepest(&mut self) -> Option<Node<'arena>> {
        self.open.pop_back()
    }

    pub(crate) fn recycle(&mut self, node: Node<'arena>) {
        self.spare.push(node.cell);
    }

    /// Gives up the open cell that is likely to hold the most work.
    pub(crate) fn export_shallowest(&mut self) -> Option<Subtree> {
        let node = self.open.pop_front()?;
        let subtree = Subtree { cell: node.cell.to_vec(), share: node.share };
        self.recycle(node);
        Some(subtree)
    }
}
