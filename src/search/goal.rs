//! What the driver asks of a goal.

use crate::base::cut::split_point;
use crate::{ContractorStats, Interval, Region};

/// What a search is for. It examines cells, and knows nothing of threads, limits or the frontier.
pub(crate) trait Goal {
    /// Which open cell comes next.
    const ORDER: Order = Order::DepthFirst;

    /// The most cells that it takes at once: one, or one for each lane.
    const BATCH: usize = 1;

    /// Narrows each node's cell and sets its fate. What it proves or gives up on goes to `found`.
    ///
    /// Every solution in a cell must end up in what is left of that cell, or in a region. The first node is the one
    /// that the order put first.
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>);

    /// The cost of all that it has done.
    fn work(&self) -> u64;

    /// What each of its contractors has cost and gained.
    fn tallies(&self) -> Vec<ContractorStats> {
        Vec::new()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// The newest cell, so that memory follows the depth of the tree.
    DepthFirst,
    /// The cell with the least [`Node::bound`], and of those the newest.
    BestFirst,
}

/// An open cell, with what the goal knows about it. The parts of a split cell inherit that.
pub(crate) struct Node<'arena> {
    pub cell: &'arena mut [Interval],
    /// A lower bound on whatever the goal minimises over the cell. It starts at −∞.
    pub bound: f64,
    /// Bits for the goal's own use. They start at 0, also after a checkpoint.
    pub marks: u64,
    pub fate: Fate,
    /// Its share of the whole search, if each split parts the work evenly.
    pub(super) share: f64,
}

/// What becomes of a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    /// It needs no more work.
    Finished,
    /// It goes back to the frontier as it is now.
    Again,
    /// As `Again`, since the signal to stop cut its examination short. It does not count as a node.
    Postponed,
    /// It is cut in two, and the lower part comes first unless `upper_first`.
    Split { input: usize, at: f64, upper_first: bool },
}

impl Fate {
    /// Cuts a cell near the middle of one input.
    pub(crate) fn bisect(cell: &[Interval], input: usize) -> Self {
        Self::Split { input, at: split_point(cell[input]), upper_first: false }
    }
}
