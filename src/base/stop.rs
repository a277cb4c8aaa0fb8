//! The signal to stop, and the view of a running search that carries it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Interval, Status};

/// The work between two looks at the clock inside a loop: about a millisecond. Tuning chose it.
const WORK_PER_POLL: u64 = 1_000_000;

/// How long past a deadline a loop inside a node goes on, so that a run of very short searches still makes progress.
const GRACE: Duration = Duration::from_millis(80);

/// When work is to stop: once it is cancelled, or at a deadline. The default never stops.
///
/// Every loop that can last holds a clone, and leaves what it has done so far in a valid state when this is due.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    monitor: Option<Arc<Monitor>>,
    deadline: Option<Instant>,
    /// The count of work at which [`poll`](Self::poll) next reads the clock.
    next_poll: u64,
}

impl Stop {
    pub(crate) const NEVER: Self = Self { monitor: None, deadline: None, next_poll: 0 };

    /// The timeout counts from now.
    pub(crate) fn new(monitor: Option<Arc<Monitor>>, timeout: Option<Duration>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { monitor, deadline, next_poll: WORK_PER_POLL }
    }

    /// Why work is to stop, if it is. It reads the clock.
    pub(crate) fn reason(&self) -> Option<Status> {
        self.reason_with(Duration::ZERO)
    }

    fn reason_with(&self, grace: Duration) -> Option<Status> {
        if self.monitor.as_deref().is_some_and(Monitor::is_cancelled) {
            return Some(Status::Interrupted);
        }
        let overdue = self.deadline.and_then(|deadline| Instant::now().checked_duration_since(deadline));
        overdue.is_some_and(|overdue| overdue >= grace).then_some(Status::Timeout)
    }

    /// Whether work is to stop between two nodes. It reads the clock.
    pub(crate) fn is_due(&self) -> bool {
        self.reason().is_some()
    }

    /// Whether work is to stop even in the middle of a node. It reads the clock.
    pub(crate) fn is_overdue(&self) -> bool {
        self.reason_with(GRACE).is_some()
    }

    /// As [`is_overdue`](Self::is_overdue), but cheap enough for an inner loop. `work` is the caller's running count.
    #[inline]
    pub(crate) fn poll(&mut self, work: u64) -> bool {
        if work < self.next_poll {
            return false;
        }
        let is_overdue = self.is_overdue();
        if !is_overdue {
            self.next_poll = work + WORK_PER_POLL;
        }
        is_overdue
    }
}

/// A view of a running search from another thread, and a way to cancel it.
#[derive(Debug, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    nodes: AtomicU64,
    roots: AtomicU64,
    /// In units of `SHARE_UNIT`.
    share: AtomicU64,
    optimum: Mutex<Option<Interval>>,
}

const SHARE_UNIT: f64 = 1.0 / (1u64 << 52) as f64;

impl Monitor {
    /// Makes the search stop soon, with [`Status::Interrupted`](crate::Status::Interrupted). Safe in a signal handler.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// The nodes visited so far.
    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    /// The roots proved so far.
    pub fn roots(&self) -> u64 {
        self.roots.load(Relaxed)
    }

    /// The share of the search tree that is finished, from 0 to 1, if each split parts the work evenly.
    pub fn share_done(&self) -> f64 {
        (self.share.load(Relaxed) as f64 * SHARE_UNIT).min(1.0)
    }

    /// Roughly the bounds that an optimisation has so far. Only those of its result are proved.
    pub fn optimum(&self) -> Interval {
        self.optimum.lock().unwrap_or_else(PoisonError::into_inner).unwrap_or(Interval::ENTIRE)
    }

    pub(crate) fn show_optimum(&self, bounds: Interval) {
        *self.optimum.lock().unwrap_or_else(PoisonError::into_inner) = Some(bounds);
    }

    /// The flag that [`cancel`](Self::cancel) sets, for a signal to set.
    #[cfg(feature = "cli")]
    pub(crate) fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    /// A monitor for a search inside this one's. It is cancelled with it, and counts by itself.
    pub(crate) fn nested(&self) -> Self {
        Self { cancelled: Arc::clone(&self.cancelled), ..Self::default() }
    }

    pub(crate) fn advance(&self, nodes: u64, share: f64) {
        self.nodes.fetch_add(nodes, Relaxed);
        self.share.fetch_add((share / SHARE_UNIT) as u64, Relaxed);
    }

    pub(crate) fn count_root(&self) {
        self.roots.fetch_add(1, Relaxed);
    }
}
