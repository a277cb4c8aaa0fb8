//! What the workers of one search share: subtrees that wait for a worker, and the signal to stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::tree::Subtree;
use crate::{Options, Stats, Status};

struct Board {
    subtrees: Vec<Subtree>,
    busy: usize,
    idle: usize,
    stopped: Option<Status>,
    stats: Stats,
}

pub(super) struct Crew<'a> {
    board: Mutex<Board>,
    changed: Condvar,
    /// Copies of what the board says, to read at every node without the lock.
    hungry: AtomicBool,
    stopped: AtomicBool,
    nodes: AtomicU64,
    options: &'a Options,
    start: Instant,
}

impl<'a> Crew<'a> {
    pub(super) fn new(subtrees: Vec<Subtree>, options: &'a Options, start: Instant) -> Self {
        Self {
            board: Mutex::new(Board { subtrees, busy: 0, idle: 0, stopped: None, stats: Stats::default() }),
            changed: Condvar::new(),
            hungry: AtomicBool::new(false),
            stopped: AtomicBool::new(false),
            nodes: AtomicU64::new(0),
            options,
            start,
        }
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a subtree, and returns none once the search is over. `was_busy` ends the caller's previous one.
    pub(super) fn take(&self, was_busy: bool) -> Option<Subtree> {
        let mut board = self.board();
        board.busy -= usize::from(was_busy);
        while board.stopped.is_none() {
            if let Some(subtree) = board.subtrees.pop() {
                board.busy += 1;
                return Some(subtree);
            }
            if board.busy == 0 {
                break;
            }
            board.idle += 1;
            self.hungry.store(true, Relaxed);
            board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
            board.idle -= 1;
        }
        if board.idle > 0 {
            self.changed.notify_all();
        }
        None
    }

    /// Whether some worker waits for a subtree.
    pub(super) fn is_hungry(&self) -> bool {
        self.hungry.load(Relaxed)
    }

    pub(super) fn give(&self, subtree: Subtree) {
        let mut board = self.board();
        board.subtrees.push(subtree);
        self.hungry.store(board.idle > board.subtrees.len(), Relaxed);
        self.changed.notify_one();
    }

    /// Stops every worker. The first reason stands.
    pub(super) fn stop(&self, status: Status) {
        self.board().stopped.get_or_insert(status);
        self.stopped.store(true, Relaxed);
        self.changed.notify_all();
    }

    /// Whether the search is to stop. It reads the clock.
    pub(super) fn must_stop(&self) -> bool {
        if let Some(status) = self.options.reason_to_stop(self.start) {
            self.stop(status);
        }
        self.stopped.load(Relaxed)
    }

    /// Takes one node out of the budget, unless the search is to stop.
    pub(super) fn may_visit_node(&self) -> bool {
        self.admit_nodes(1) == 1
    }

    /// Takes up to `wanted` nodes out of the budget, and returns how many. That is none if the search is to stop.
    pub(super) fn admit_nodes(&self, wanted: usize) -> usize {
        let wanted = wanted as u64;
        let left =
            self.options.max_nodes.map_or(wanted, |limit| limit.saturating_sub(self.nodes.fetch_add(wanted, Relaxed)));
        if left == 0 {
            self.stop(Status::Limit);
        }
        if self.must_stop() { 0 } else { left.min(wanted) as usize }
    }

    pub(super) fn add_stats(&self, stats: &Stats) {
        self.board().stats.absorb(stats);
    }

    /// How the search ended, what it left open, and what it cost.
    pub(super) fn disband(self) -> (Status, Vec<Subtree>, Stats) {
        let board = self.board.into_inner().unwrap_or_else(PoisonError::into_inner);
        let status = board.stopped.filter(|_| !board.subtrees.is_empty()).unwrap_or(Status::Complete);
        (status, board.subtrees, board.stats)
    }
}

/// Stops the others if a worker unwinds, say from a caller's sink, so that they do not wait for it for ever.
pub(super) struct StopOnPanic<'a>(pub &'a Crew<'a>);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.stop(Status::Interrupted);
        }
    }
}
