//! The way from the workers to the caller's sink.

use std::sync::{Mutex, PoisonError};

use super::crew::Crew;
use super::roots::{Novelty, Roots};
use super::{Sink, Task};
use crate::{Kind, Region, Status};

struct Outlet<'a> {
    sink: &'a mut Sink<'a>,
    roots: Roots,
    boxes: usize,
}

/// Passes regions on one at a time, each root once, and stops the search at its limits.
pub(super) struct Reporter<'a> {
    task: &'a Task<'a>,
    crew: &'a Crew<'a>,
    outlet: Mutex<Outlet<'a>>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new<'sink: 'a>(task: &'a Task, crew: &'a Crew, sink: &'a mut Sink<'sink>) -> Self {
        Self { task, crew, outlet: Mutex::new(Outlet { sink, roots: Roots::default(), boxes: 0 }) }
    }

    pub(super) fn report(&self, mut region: Region) {
        let mut outlet = self.outlet.lock().unwrap_or_else(PoisonError::into_inner);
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
            self.crew.stop(Status::Interrupted);
        } else if outlet.boxes >= self.task.max_boxes || (is_solution && self.task.options.first) {
            self.crew.stop(Status::Limit);
        }
    }
}
