//! What goes into a search, and what comes out.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use boxwood::notes::{self, Interface, Notes};
use boxwood::{Answer, Model, Monitor, Options, Region, Solver, Stats, Status};
use pyo3::prelude::*;

use crate::boxes::{Bytes, Regions};
use crate::error::{Failure, Result};

/// The attributes of `boxwood._settings.Settings`.
#[derive(FromPyObject)]
pub struct Settings {
    eps: Option<f64>,
    rel_eps: f64,
    timeout: Option<f64>,
    threads: Option<usize>,
    max_boxes: Option<usize>,
    max_nodes: Option<u64>,
    first: bool,
    pave: bool,
    periodic: Vec<String>,
}

impl Settings {
    pub fn options(&self, monitor: Arc<Monitor>) -> Options {
        let mut options = Options::default();
        (options.eps, options.rel_eps, options.threads) = (self.eps, self.rel_eps, self.threads);
        (options.max_boxes, options.max_nodes) = (self.max_boxes, self.max_nodes);
        (options.first, options.pave, options.monitor) = (self.first, self.pave, Some(monitor));
        options.periodic.clone_from(&self.periodic);
        // A time too long to count is no limit.
        options.timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options
    }
}

/// The regions of a search, the name of its status, its nodes and its seconds.
#[derive(FromPyObject, IntoPyObject)]
pub struct Outcome(pub Regions, String, u64, f64);

impl Outcome {
    pub fn new(regions: &[Region], status: Status, stats: &Stats) -> Self {
        Self(Regions::pack(regions), status.name().into(), stats.nodes, stats.seconds)
    }

    pub fn of(answer: &Answer) -> Self {
        Self::new(&answer.boxes, answer.status, &answer.stats)
    }

    pub fn status(&self) -> Result<Status> {
        status(&self.1)
    }

    pub fn stats(&self) -> Stats {
        stats(self.2, self.3)
    }
}

pub fn status(name: &str) -> Result<Status> {
    let statuses = [Status::Complete, Status::Timeout, Status::Interrupted, Status::Limit];
    let status = statuses.into_iter().find(|status| status.name() == name);
    status.ok_or_else(|| Failure::new(format!("the status {name:?} is unknown")))
}

/// The notes that the command would print for an answer.
pub fn notes(model: &Model, solver: &Solver, regions: &[Region], status: Status) -> Vec<String> {
    let mut after = Notes::new(model, solver, Interface::Python);
    regions.iter().for_each(|region| after.add(region));
    [notes::before_search(model), after.finish(status)].concat()
}

pub fn stats(nodes: u64, seconds: f64) -> Stats {
    let mut stats = Stats::default();
    (stats.nodes, stats.seconds) = (nodes, seconds);
    stats
}

/// Searches some boxes, and returns what it found, unmerged, and the boxes that it did not get to.
pub fn slice(solver: &Solver, pending: &Bytes) -> Result<(Outcome, Bytes)> {
    let mut regions = Vec::new();
    let progress = solver.search(pending.boxes(solver.variables().count()), |region| {
        regions.push(region);
        ControlFlow::Continue(())
    })?;
    Ok((Outcome::new(&regions, progress.status, &progress.stats), Bytes::of(progress.pending.into_iter().flatten())))
}
