//! What goes into a search, and what comes out.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use boxwood::format::{self, Format, Header, Writer};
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
    max_width: Option<f64>,
}

impl Settings {
    pub fn options(&self, monitor: Arc<Monitor>) -> Options {
        let mut options = Options::default();
        (options.eps, options.rel_eps, options.threads) = (self.eps, self.rel_eps, self.threads);
        (options.max_boxes, options.max_nodes) = (self.max_boxes, self.max_nodes);
        (options.first, options.pave, options.monitor) = (self.first, self.pave, Some(monitor));
        options.max_width = self.max_width;
        options.periodic.clone_from(&self.periodic);
        // A time too long to count is no limit.
        options.timeout = self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        options
    }
}

/// The regions of a search, the name of its status, its nodes, its seconds and its count of complex roots.
///
/// The count is a JSON result with no boxes, so that a pickle has it in a format that stays readable. It may be empty.
#[derive(FromPyObject, IntoPyObject)]
pub struct Outcome(pub Regions, String, u64, f64, Bytes);

impl Outcome {
    pub fn new(regions: &[Region], status: Status, stats: &Stats) -> Self {
        Self(Regions::pack(regions), status.name().into(), stats.nodes, stats.seconds, Bytes::default())
    }

    pub fn of(answer: &Answer) -> Self {
        Self::new(&answer.boxes, answer.status, &answer.stats)
    }

    /// As [`of`](Self::of), and with the answer's count of complex roots.
    pub fn with_count(model: &Model, answer: &Answer) -> Result<Self> {
        let mut outcome = Self::of(answer);
        if answer.stats.count.is_some() {
            let writer = Writer::new(Vec::new(), Format::Json, Header::new(model))?;
            outcome.4 = Bytes(writer.finish(answer.status, &answer.stats)?);
        }
        Ok(outcome)
    }

    /// An answer that has the count and no boxes, if there is a count.
    pub fn count(&self) -> Result<Option<Answer>> {
        Ok((!self.4.0.is_empty()).then(|| format::read(&self.4.0)).transpose()?)
    }

    pub fn status(&self) -> Result<Status> {
        status(&self.1)
    }

    pub fn stats(&self) -> Result<Stats> {
        let mut stats = stats(self.2, self.3);
        stats.count = self.count()?.and_then(|answer| answer.stats.count);
        Ok(stats)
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
