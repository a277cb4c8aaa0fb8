//! What the workers of one search share: cells that wait for a worker, and the signal to stop.

use crate::base::Stop;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::frontier::OpenCell;
use crate::{Stats, Status};

struct Queue {
    cells: Vec<OpenCell>,
    busy: usize,
    idle: usize,
    stopped: Option<Status>,
    stats: Stats,
}

pub(super) struct Pool<'a> {
    queue: Mutex<Queue>,
    changed: Condvar,
    /// Copies of what the queue says, to read at every node without the lock.
    has_idle: AtomicBool,
    stopped: AtomicBool,
    nodes: AtomicU64,
    max_nodes: Option<u64>,
    stop: &'a Stop,
}

impl<'a> Pool<'a> {
    pub(super) fn new(cells: Vec<OpenCell>, max_nodes: Option<u64>, stop: &'a Stop) -> Self {
        Self {
            queue: Mutex::new(Queue { cells, busy: 0, idle: 0, stopped: None, stats: Stats::default() }),
            changed: Condvar::new(),
            has_idle: AtomicBool::new(false),
            stopped: AtomicBool::new(false),
            nodes: AtomicU64::new(0),
            max_nodes,
            stop,
        }
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a cell, and returns none once the search is over. `was_busy` ends the caller's previous one.
    pub(super) fn take(&self, was_busy: bool) -> Option<OpenCell> {
        let mut queue = self.queue();
        queue.busy -= usize::from(was_busy);
        while queue.stopped.is_none() {
            if let Some(cell) = queue.cells.pop() {
                queue.busy += 1;
                return Some(cell);
            }
            if queue.busy == 0 {
                break;
            }
            queue.idle += 1;
            self.has_idle.store(true, Relaxed);
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
            queue.idle -= 1;
        }
        if queue.idle > 0 {
            self.changed.notify_all();
        }
        None
    }

    /// More cells for a worker that has taken one: its part of those that wait, beside the idle workers.
    pub(super) fn take_share(&self) -> Vec<OpenCell> {
        let mut queue = self.queue();
        let left = queue.cells.len() - queue.cells.len() / (queue.idle + 1);
        queue.cells.split_off(left)
    }

    /// Whether some worker waits for a cell.
    pub(super) fn has_idle(&self) -> bool {
        self.has_idle.load(Relaxed)
    }

    pub(super) fn give(&self, cell: OpenCell) {
        let mut queue = self.queue();
        queue.cells.push(cell);
        self.has_idle.store(queue.idle > queue.cells.len(), Relaxed);
        self.changed.notify_one();
    }

    /// Stops every worker. The first reason stands.
    pub(super) fn stop(&self, status: Status) {
        self.queue().stopped.get_or_insert(status);
        self.stopped.store(true, Relaxed);
        self.changed.notify_all();
    }

    /// Whether the search is to stop. It reads the clock.
    fn must_stop(&self) -> bool {
        if let Some(status) = self.stop.reason() {
            self.stop(status);
        }
        self.stopped.load(Relaxed)
    }

    /// Takes up to `wanted` nodes out of the budget, and returns how many. That is none if the search is to stop.
    pub(super) fn admit_nodes(&self, wanted: usize) -> usize {
        let wanted = wanted as u64;
        let left = self.max_nodes.map_or(wanted, |limit| limit.saturating_sub(self.nodes.fetch_add(wanted, Relaxed)));
        if left == 0 {
            self.stop(Status::Limit);
        }
        if self.must_stop() { 0 } else { left.min(wanted) as usize }
    }

    pub(super) fn add_stats(&self, stats: &Stats) {
        self.queue().stats.absorb(stats);
    }

    /// How the search ended, what it left open, and what it cost.
    pub(super) fn finish(self) -> (Status, Vec<OpenCell>, Stats) {
        let queue = self.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        let status = queue.stopped.filter(|_| !queue.cells.is_empty()).unwrap_or(Status::Complete);
        (status, queue.cells, queue.stats)
    }
}

/// Stops the others if a worker unwinds, say from a caller's sink, so that they do not wait for it for ever.
pub(super) struct StopOnPanic<'a>(pub &'a Pool<'a>);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Status::Interrupted);
        }
    }
}
