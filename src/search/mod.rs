//! The driver of every search: open cells and limits go in; regions go to a sink, and the cells left open come out.
//!
//! A [`Goal`] says what becomes of a cell. The driver owns all else: the [`frontier`] of open cells, the [`pool`] of
//! threads, the limits, progress, and the way to the sink. Timeouts, checkpoints and Ray all rest on that one shape.

mod frontier;
mod goal;
pub(crate) mod known_roots;
mod pool;
mod report;
mod worker;

use std::ops::ControlFlow;

use bumpalo::Bump;
use frontier::Frontier;
pub(crate) use frontier::OpenCell;
pub(crate) use goal::{Fate, Goal, Node, Order};
use pool::Pool;
use report::Reporter;

use crate::base::Stop;
use crate::contract::UserContractors;
use crate::{Interval, Options, Region, Stats, Status};

/// Where a search stopped.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Why it stopped.
    pub status: Status,
    /// The boxes that it did not get to.
    pub pending: Vec<Vec<Interval>>,
    /// What it cost.
    pub stats: Stats,
}

pub(crate) type Sink<'a> = dyn FnMut(Region) -> ControlFlow<()> + Send + 'a;

/// A search on as many threads as the options allow, within their limits.
pub(crate) struct Driver<'a> {
    pub options: &'a Options,
    pub stop: &'a Stop,
    pub max_boxes: usize,
    /// The number of variables, which come first in each cell.
    pub variables: usize,
    pub user_contractors: &'a UserContractors,
}

impl Driver<'_> {
    /// Searches some cells. Each thread makes a goal of its own. The time in the result is left to the caller.
    pub(crate) fn run<G: Goal>(
        &self,
        cells: Vec<Vec<Interval>>,
        new_goal: impl Fn() -> G + Sync,
        sink: &mut Sink,
    ) -> Progress {
        let done = self.options.monitor.as_ref().map_or(0.0, |monitor| monitor.share_done());
        let share = (1.0 - done) / cells.len() as f64;
        let cells = cells.into_iter().map(|cell| OpenCell { share, ..OpenCell::new(cell) });
        let pool = Pool::new(cells.collect(), self.options.max_nodes, self.stop);
        let reporter = Reporter::new(self, &pool, sink);
        let work = |spawn_others: &mut dyn FnMut()| worker::work(self, &mut new_goal(), &pool, &reporter, spawn_others);
        std::thread::scope(|scope| {
            work(&mut || {
                for _ in 1..self.thread_count() {
                    // A thread inherits the arithmetic that was checked on this one. If none can be had, fewer will do.
                    let _ = std::thread::Builder::new().spawn_scoped(scope, || work(&mut || {}));
                }
            });
        });
        drop(reporter);
        let (status, open, stats) = pool.finish();
        Progress { status, pending: open.iter().map(|open| open.cell[..self.variables].to_vec()).collect(), stats }
    }

    /// Threads beyond the cores gain nothing, but a few are allowed so that a small machine can test a larger one's
    /// run.
    fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        match self.options.threads {
            Some(few @ ..=8) => few,
            Some(many) => many.min(cores().max(8)),
            None => cores(),
        }
    }
}

/// A search within another piece of work: on the calling thread, and for as long as the caller likes.
#[derive(Default)]
pub(crate) struct Subsearch {
    pub nodes: u64,
    /// The regions that the goal has reported and the caller has not taken.
    pub found: Vec<Region>,
    /// The cells that were left when it ended.
    pub open: Vec<OpenCell>,
}

impl Subsearch {
    /// Searches some cells until none is left, `stop` is overdue, or `goes_on` says no before a batch.
    pub(crate) fn run<G: Goal>(
        goal: &mut G,
        cells: impl IntoIterator<Item = Vec<Interval>>,
        stop: &Stop,
        mut goes_on: impl FnMut(&mut G, &mut Self) -> bool,
    ) -> Self {
        let (arena, mut search, mut stop) = (Bump::new(), Self::default(), stop.clone());
        let mut frontier = Frontier::new(&arena, G::ORDER);
        cells.into_iter().for_each(|cell| frontier.insert(&OpenCell::new(cell)));
        while !frontier.is_empty() && !stop.poll(goal.work()) && goes_on(goal, &mut search) {
            search.nodes += frontier.advance(goal, G::BATCH, |_| true, &mut search.found).nodes;
        }
        search.open.extend(frontier.export_all());
        search
    }
}
