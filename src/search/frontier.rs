//! One thread's open cells. They live in an arena and are recycled, so memory follows their number.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use bumpalo::Bump;

use super::{Fate, Goal, Node, Order};
use crate::{Interval, Region};

/// The memory that one thread's best-first frontier may take, apart from one dive.
const HEAP_BYTES: usize = if cfg!(test) { 1 << 16 } else { 1 << 28 };

/// How many of its best cells a thread shares with an idle one. Tuning chose it.
const SHARED_OUT: usize = 64;

/// An open cell outside any arena, on its way to another thread or back to the caller.
pub(crate) struct OpenCell {
    pub cell: Vec<Interval>,
    pub bound: f64,
    pub(super) share: f64,
}

impl OpenCell {
    pub(super) fn new(cell: Vec<Interval>) -> Self {
        Self { cell, bound: f64::NEG_INFINITY, share: 0.0 }
    }
}

/// What some steps of a search have covered.
#[derive(Clone, Copy, Default)]
pub(super) struct Covered {
    pub nodes: u64,
    /// The share of the whole search that they finished.
    pub share: f64,
}

enum Nodes<'arena> {
    /// The shallowest first.
    Stack(VecDeque<Node<'arena>>),
    Heap {
        heap: BinaryHeap<Ranked<'arena>>,
        pushed: u64,
        /// Once the heap has this many cells, new ones go on `dive`, which is searched depth first before the heap.
        capacity: usize,
        dive: Vec<Node<'arena>>,
    },
}

pub(super) struct Frontier<'arena> {
    arena: &'arena Bump,
    nodes: Nodes<'arena>,
    batch: Vec<Node<'arena>>,
    spare: Vec<&'arena mut [Interval]>,
}

impl<'arena> Frontier<'arena> {
    pub(super) fn new(arena: &'arena Bump, order: Order) -> Self {
        let nodes = match order {
            Order::DepthFirst => Nodes::Stack(VecDeque::new()),
            Order::BestFirst => Nodes::Heap { heap: BinaryHeap::new(), pushed: 0, capacity: 0, dive: Vec::new() },
        };
        Self { arena, nodes, batch: Vec::new(), spare: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        match &self.nodes {
            Nodes::Stack(stack) => stack.len(),
            Nodes::Heap { heap, dive, .. } => heap.len() + dive.len(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn insert(&mut self, open: &OpenCell) {
        if let Nodes::Heap { capacity, .. } = &mut self.nodes {
            *capacity = HEAP_BYTES / (size_of_val(&open.cell[..]) + size_of::<Ranked>());
        }
        let cell = self.copy(&open.cell);
        self.push(Node { cell, bound: open.bound, marks: 0, fate: Fate::Again, share: open.share });
    }

    /// Gives up the cell that another thread should have: the shallowest, or the best.
    fn export(&mut self) -> Option<OpenCell> {
        let node = if let Nodes::Stack(stack) = &mut self.nodes { stack.pop_front() } else { self.pop() }?;
        let open = OpenCell { cell: node.cell.to_vec(), bound: node.bound, share: node.share };
        self.spare.push(node.cell);
        Some(open)
    }

    /// Gives up every cell: the shallowest first, or in no order.
    pub(super) fn export_all(&mut self) -> impl Iterator<Item = OpenCell> {
        if let Nodes::Heap { heap, dive, .. } = &mut self.nodes {
            dive.extend(heap.drain().map(|ranked| ranked.node));
        }
        std::iter::from_fn(|| self.export())
    }

    /// Gives up cells for an idle thread: the shallowest, or every second one of the best few.
    pub(super) fn share_out(&mut self) -> Vec<OpenCell> {
        let count = if let Nodes::Stack(_) = self.nodes { 1 } else { self.len().min(SHARED_OUT) };
        let mut cells: Vec<_> = (0..count).filter_map(|_| self.export()).collect();
        let mut is_kept = true;
        cells.retain(|open| {
            is_kept = !is_kept;
            if is_kept {
                self.insert(open);
            }
            !is_kept
        });
        cells
    }

    /// Has a goal examine up to `count` cells, and carries out their fates. `filter` may first narrow or discard each.
    pub(super) fn advance(
        &mut self,
        goal: &mut impl Goal,
        count: usize,
        mut filter: impl FnMut(&mut [Interval]) -> bool,
        found: &mut Vec<Region>,
    ) -> Covered {
        let mut covered = Covered::default();
        for _ in 0..count {
            let Some(node) = self.pop() else { break };
            covered.nodes += 1;
            if filter(node.cell) {
                self.batch.push(node);
            } else {
                covered.share += node.share;
                self.spare.push(node.cell);
            }
        }
        if !self.batch.is_empty() {
            goal.examine(&mut self.batch, found);
        }
        // The deepest cell goes back last, which keeps the frontier small.
        while let Some(node) = self.batch.pop() {
            covered.nodes -= u64::from(node.fate == Fate::Postponed);
            match node.fate {
                Fate::Split { input, at, upper_first } => self.split(node, input, at, upper_first),
                Fate::Again | Fate::Postponed => self.push(node),
                Fate::Finished => {
                    covered.share += node.share;
                    self.spare.push(node.cell);
                }
            }
        }
        covered
    }

    #[inline(always)]
    fn split(&mut self, mut lower: Node<'arena>, input: usize, at: f64, upper_first: bool) {
        lower.share /= 2.0;
        let upper = Node { cell: self.copy(lower.cell), ..lower };
        upper.cell[input] = Interval::new(at, lower.cell[input].hi());
        lower.cell[input] = Interval::new(lower.cell[input].lo(), at);
        let (first, second) = if upper_first { (upper, lower) } else { (lower, upper) };
        self.push(second);
        self.push(first);
    }

    #[inline(always)]
    fn copy(&mut self, cell: &[Interval]) -> &'arena mut [Interval] {
        let copy = self.spare.pop().unwrap_or_else(|| self.arena.alloc_slice_copy(cell));
        copy.copy_from_slice(cell);
        copy
    }

    #[inline]
    fn push(&mut self, node: Node<'arena>) {
        match &mut self.nodes {
            Nodes::Stack(stack) => stack.push_back(node),
            Nodes::Heap { heap, capacity, dive, .. } if heap.len() >= *capacity => dive.push(node),
            Nodes::Heap { heap, pushed, .. } => {
                *pushed += 1;
                heap.push(Ranked { node, serial: *pushed });
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<Node<'arena>> {
        match &mut self.nodes {
            Nodes::Stack(stack) => stack.pop_back(),
            Nodes::Heap { heap, dive, .. } => dive.pop().or_else(|| heap.pop().map(|ranked| ranked.node)),
        }
    }
}

/// A node in a heap. The greatest is the one with the least bound, and of those the newest.
struct Ranked<'arena> {
    node: Node<'arena>,
    serial: u64,
}

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.node.bound.total_cmp(&self.node.bound).then(self.serial.cmp(&other.serial))
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl Eq for Ranked<'_> {}
