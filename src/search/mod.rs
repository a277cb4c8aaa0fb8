//! Branch and prune. Pending boxes and a budget go in; regions go to a sink, and pending boxes come out.
//!
//! Each worker searches depth first in a [`tree`] of its own, and hands subtrees to idle ones through the [`pool`].
//! What happens to one cell is in [`node`]. A solution set has a loop of its own, in [`pave`].

mod guests;
pub(crate) mod known_roots;
mod pave;
mod pool;
mod report;
mod tree;
mod worker;

use std::ops::ControlFlow;
use std::time::Instant;

use boxwood_frontend::Domain;
pub(crate) use pool::Pool;
use report::Reporter;
use tree::Subtree;
pub(crate) use tree::{Node, Tree};

use crate::base::cut::Precision;
use crate::base::outer;
use crate::contractors::Confined;
use crate::goals::paving::TrialRun;
use crate::system::Problem;
use crate::system::System;
use crate::{Backend, Error, Interval, Options, Region, Stats, Status};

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

/// What one search works from.
pub(crate) struct Task<'a> {
    pub problem: &'a Problem,
    pub system: System<'a>,
    pub trial_run: &'a TrialRun,
    /// Those of the variables, then those of the parameters.
    pub domains: &'a [Domain],
    pub options: &'a Options,
    pub contractors: &'a [Confined],
    pub backend: Backend,
    pub precision: Precision,
    pub max_boxes: usize,
}

impl Task<'_> {
    /// The cell for the part of a box that is in the domain, if there is any.
    pub(crate) fn cell_for(&self, bounds: &[Interval]) -> Option<Vec<Interval>> {
        let mut cell: Vec<_> = self.domains.iter().map(|&domain| outer(domain)).collect();
        cell.iter_mut().zip(bounds).for_each(|(domain, &part)| *domain = domain.intersection(part));
        cell.resize(self.problem.cell_size(), Interval::ENTIRE);
        cell.iter().all(|interval| !interval.is_empty()).then_some(cell)
    }
}

pub(crate) type Sink<'a> = dyn FnMut(Region) -> ControlFlow<()> + Send + 'a;

pub(crate) fn run(task: &Task, pending: Vec<Vec<Interval>>, sink: &mut Sink) -> Result<Progress, Error> {
    let start = Instant::now();
    let resolution =
        task.system.is_set(task.options.pave).then(|| task.trial_run.resolution(task.system, task.options));
    let share =
        (1.0 - task.options.monitor.as_ref().map_or(0.0, |monitor| monitor.share_done())) / pending.len() as f64;
    let subtrees = pending.iter().filter_map(|bounds| task.cell_for(bounds)).map(|cell| Subtree { cell, share });
    // The timeout counts from here, so that even a short one leaves time to make progress.
    let pool = Pool::new(subtrees.collect(), task.options, task.options.stop());
    let reporter = Reporter::new(task, &pool, sink);
    let work = |recruit: &mut dyn FnMut()| match &resolution {
        Some(resolution) => pave::work(task, resolution, &pool, &reporter, recruit),
        None => worker::work(task, &pool, &reporter, recruit),
    };
    std::thread::scope(|scope| {
        work(&mut || {
            for _ in 1..thread_count(task.options) {
                // A thread inherits the arithmetic that was checked on this one. If none can be had, fewer will do.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || work(&mut || {}));
            }
        });
    });
    drop(reporter);
    let (status, subtrees, mut stats) = pool.disband();
    stats.seconds = start.elapsed().as_secs_f64();
    let pending = subtrees.into_iter().map(|subtree| subtree.cell[..task.problem.variables].to_vec()).collect();
    Ok(Progress { status, pending, stats })
}

/// Threads beyond the cores gain nothing, but a few are allowed so that a small machine can test a larger one's run.
fn thread_count(options: &Options) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    match options.threads {
        Some(few @ ..=8) => few,
        Some(many) => many.min(cores().max(8)),
        None => cores(),
    }
}
