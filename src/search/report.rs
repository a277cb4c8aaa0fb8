//! The way from the workers to the caller's sink.

use std::sync::{Mutex, PoisonError};

use super::known_roots::KnownRoots;
use super::pool::Pool;
use super::{Driver, Sink};
use crate::{Kind, Region, Status};

struct Outlet<'a> {
    sink: &'a mut Sink<'a>,
    roots: KnownRoots,
    boxes: usize,
    /// The sink or a limit has stopped the search.
    is_closed: bool,
}

/// Passes regions on one at a time, each root once, and stops the search at its limits.
pub(super) struct Reporter<'a> {
    driver: &'a Driver<'a>,
    pool: &'a Pool<'a>,
    outlet: Mutex<Outlet<'a>>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new<'sink: 'a>(driver: &'a Driver, pool: &'a Pool, sink: &'a mut Sink<'sink>) -> Self {
        Self {
            driver,
            pool,
            outlet: Mutex::new(Outlet { sink, roots: KnownRoots::default(), boxes: 0, is_closed: false }),
        }
    }

    /// Takes regions out of a batch, until it is empty or one has stopped the search.
    pub(super) fn report(&self, batch: &mut Vec<Region>) {
        if batch.is_empty() {
            return;
        }
        let mut outlet = self.outlet.lock().unwrap_or_else(PoisonError::into_inner);
        while let Some(region) = batch.pop_if(|_| !outlet.is_closed) {
            self.pass_on(&mut outlet, region);
        }
    }

    fn pass_on(&self, outlet: &mut Outlet, mut region: Region) {
        if region.proof.is_some() {
            let Some(admitted) = outlet.roots.admit(region) else { return };
            region = admitted;
        }
        if region.proof.is_some()
            && let Some(monitor) = &self.driver.options.monitor
        {
            monitor.count_root();
        }
        outlet.boxes += 1;
        let is_solution = matches!(region.kind, Kind::Unique | Kind::Inner | Kind::Manifold);
        if (outlet.sink)(region).is_break() {
            self.pool.stop(Status::Interrupted);
        } else if outlet.boxes >= self.driver.max_boxes || (is_solution && self.driver.options.first) {
            self.pool.stop(Status::Limit);
        } else {
            return;
        }
        outlet.is_closed = true;
    }
}
