//! The way from the workers to the caller's sink.

use std::sync::{Mutex, PoisonError};

use super::known_roots::{Novelty, Roots};
use super::pool::Pool;
use super::{Sink, Task};
use crate::{Kind, Region, Status};

struct Outlet<'a> {
    sink: &'a mut Sink<'a>,
    roots: Roots,
    boxes: usize,
    /// The sink or a limit has stopped the search.
    is_closed: bool,
}

/// Passes regions on one at a time, each root once, and stops the search at its limits.
pub(super) struct Reporter<'a> {
    task: &'a Task<'a>,
    pool: &'a Pool<'a>,
    outlet: Mutex<Outlet<'a>>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new<'sink: 'a>(task: &'a Task, pool: &'a Pool, sink: &'a mut Sink<'sink>) -> Self {
        Self { task, pool, outlet: Mutex::new(Outlet { sink, roots: Roots::default(), boxes: 0, is_closed: false }) }
    }

    pub(super) fn report(&self, region: Region) {
        self.pass_on(&mut self.outlet.lock().unwrap_or_else(PoisonError::into_inner), region);
    }

    /// Takes regions out of a batch, until it is empty or one has stopped the search.
    pub(super) fn report_batch(&self, batch: &mut Vec<Region>) {
        let mut outlet = self.outlet.lock().unwrap_or_else(PoisonError::into_inner);
        while let Some(region) = batch.pop_if(|_| !outlet.is_closed) {
            self.pass_on(&mut outlet, region);
        }
    }

    fn pass_on(&self, outlet: &mut Outlet, mut region: Region) {
        if region.proof.is_some() {
            match outlet.roots.admit(&region) {
                Novelty::Known => return,
                Novelty::Doubtful => region = Region::new(Kind::Unknown, region.bounds),
                Novelty::New => self.task.options.monitor.iter().for_each(|monitor| monitor.count_root()),
            }
        }
        outlet.boxes += 1;
        let is_solution = matches!(region.kind, Kind::Unique | Kind::Inner | Kind::Manifold);
        if (outlet.sink)(region).is_break() {
            self.pool.stop(Status::Interrupted);
        } else if outlet.boxes >= self.task.max_boxes || (is_solution && self.task.options.first) {
            self.pool.stop(Status::Limit);
        } else {
            return;
        }
        outlet.is_closed = true;
    }
}
