//! Where a cluster's driver merges what its tasks find: in memory, or in a checkpoint.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use boxwood::{Checkpoint, Collector, Interval, Kind, Region, Solver, Stats};
use pyo3::prelude::*;

use crate::boxes::{Bytes, Regions};
use crate::error::{Failure, Result};
use crate::model::Model;
use crate::search::{self, Settings, stats};
use crate::worker;

enum Store {
    Memory { collector: Box<Collector>, pieces: Vec<Region> },
    File(Box<Checkpoint>),
}

#[pyclass(frozen, module = "boxwood._native")]
pub struct Merger {
    /// `None` once the merger is closed.
    store: Mutex<Option<Store>>,
    model: Model,
    solver: Solver,
    variables: usize,
    /// What was left to do, and what had been spent, when it was opened.
    opening: (Vec<Vec<Interval>>, Stats),
}

impl Merger {
    fn with_store<T: Send>(&self, py: Python, work: impl FnOnce(&mut Option<Store>) -> T + Send) -> T {
        py.detach(|| work(&mut self.store.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

/// Refuses a period that is not proved, before a cluster starts. A search of no boxes does that.
fn check_periods(mut solver: Solver) -> Result<()> {
    solver.options_mut().timeout = Some(Duration::ZERO);
    Ok(solver.search(Vec::new(), |_| ControlFlow::Continue(())).map(drop)?)
}

fn closed() -> Failure {
    Failure::new("the merger is closed")
}

#[pymethods]
impl Merger {
    #[new]
    fn new(py: Python, model: &Model, settings: Settings, path: Option<PathBuf>, resume: bool) -> Result<Self> {
        let model = model.clone();
        worker::run(py, move |monitor| {
            let solver = model.solver(settings.options(monitor))?;
            check_periods(solver.clone())?;
            let store = match path {
                None => Store::Memory { collector: Box::new(solver.collector()), pieces: Vec::new() },
                Some(path) if resume => Store::File(Box::new(Checkpoint::resume(path, &model.current(), &solver)?)),
                Some(path) => Store::File(Box::new(Checkpoint::create(path, &model.current(), &solver)?)),
            };
            let opening = match &store {
                Store::Memory { .. } => (vec![solver.domain()], Stats::default()),
                Store::File(checkpoint) => (checkpoint.pending().to_vec(), checkpoint.stats().clone()),
            };
            let variables = solver.variables().count();
            Ok(Self { store: Mutex::new(Some(store)), model, solver, variables, opening })
        })
    }

    fn opening(&self) -> (Bytes, u64, f64) {
        let (pending, stats) = &self.opening;
        (Bytes::of(pending.iter().flatten().copied()), stats.nodes, stats.seconds)
    }

    fn add(&self, py: Python, regions: Regions) -> Result<()> {
        self.with_store(py, |store| {
            for region in regions.unpack(self.variables)? {
                match store.as_mut().ok_or_else(closed)? {
                    Store::Memory { collector, pieces } => pieces.extend(collector.add(region)),
                    Store::File(checkpoint) => checkpoint.add(region)?,
                }
            }
            Ok(())
        })
    }

    /// Saves the checkpoint, if there is one, with the cost since the last save.
    fn save(&self, py: Python, pending: Bytes, nodes: u64, seconds: f64) -> Result<()> {
        self.with_store(py, |store| {
            if let Store::File(checkpoint) = store.as_mut().ok_or_else(closed)? {
                checkpoint.advance(pending.boxes(self.variables), &stats(nodes, seconds));
                checkpoint.save()?;
            }
            Ok(())
        })
    }

    /// Closes the merger, and returns the answer's regions with the pending boxes last, and its notes.
    fn finish(&self, py: Python, pending: Bytes, status: &str) -> Result<(Regions, Vec<String>)> {
        let (model, solver, status) = (self.model.clone(), self.solver.clone(), search::status(status)?);
        let (store, pending) = (self.with_store(py, Option::take).ok_or_else(closed)?, pending.boxes(self.variables));
        worker::run(py, move |_| {
            let mut regions = match store {
                Store::Memory { collector, pieces } => pieces.into_iter().chain(collector.finish()).collect(),
                Store::File(checkpoint) => checkpoint.into_regions()?.collect::<std::result::Result<Vec<_>, _>>()?,
            };
            regions.retain(|region| region.kind != Kind::Pending);
            regions.extend(pending.into_iter().map(|bounds| Region::new(Kind::Pending, bounds)));
            Ok((Regions::pack(&regions), model.notes(&solver, &regions, status)))
        })
    }

    /// Releases the checkpoint's files.
    fn close(&self, py: Python) {
        self.with_store(py, |store| *store = None);
    }
}
