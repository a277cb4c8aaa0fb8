//! One worker's open cells. They live in an arena and are recycled, so memory follows the depth of the tree.

use std::collections::VecDeque;

use bumpalo::Bump;

use crate::Interval;

/// An open cell outside any arena, on its way to another worker or back to the caller.
pub(super) struct Subtree {
    pub cell: Vec<Interval>,
    /// Its share of the whole search, if each split parts the work evenly.
    pub share: f64,
}

pub(super) struct Node<'arena> {
    pub cell: &'arena mut [Interval],
    pub share: f64,
}

pub(super) struct Tree<'arena> {
    arena: &'arena Bump,
    /// The shallowest first.
    open: VecDeque<Node<'arena>>,
    spare: Vec<&'arena mut [Interval]>,
}

impl<'arena> Tree<'arena> {
    pub(super) fn new(arena: &'arena Bump) -> Self {
        Self { arena, open: VecDeque::new(), spare: Vec::new() }
    }

    /// A new node with a copy of a cell.
    pub(super) fn node(&mut self, cell: &[Interval], share: f64) -> Node<'arena> {
        let copy = self.spare.pop().unwrap_or_else(|| self.arena.alloc_slice_copy(cell));
        copy.copy_from_slice(cell);
        Node { cell: copy, share }
    }

    pub(super) fn push(&mut self, node: Node<'arena>) {
        self.open.push_back(node);
    }

    pub(super) fn pop_deepest(&mut self) -> Option<Node<'arena>> {
        self.open.pop_back()
    }

    pub(super) fn recycle(&mut self, node: Node<'arena>) {
        self.spare.push(node.cell);
    }

    /// Gives up the open cell that is likely to hold the most work.
    pub(super) fn export_shallowest(&mut self) -> Option<Subtree> {
        let node = self.open.pop_front()?;
        let subtree = Subtree { cell: node.cell.to_vec(), share: node.share };
        self.recycle(node);
        Some(subtree)
    }
}
