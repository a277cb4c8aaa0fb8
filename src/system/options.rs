//! What a caller can ask of a search. The command's flags map onto these values.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Backend, Error, Status, Strategy};

/// How precise a search is, and when it stops. Start from `Options::default()` and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The width below which a box is not split. The default is 10⁻⁸ for isolated roots; a set of solutions gets a
    /// precision that suits its size.
    pub eps: Option<f64>,
    /// Nor is an interval split whose width is below this share of its magnitude. The default is 0.
    pub rel_eps: f64,
    /// Stops the search after this long, with [`Status::Timeout`](crate::Status::Timeout).
    pub timeout: Option<Duration>,
    /// The most threads to use. The default is one for each core; a short search uses only the calling thread.
    pub threads: Option<usize>,
    /// Stops the search after this many boxes, with [`Status::Limit`](crate::Status::Limit).
    ///
    /// By default a set of solutions has no limit. A list of roots has one of 200,000 boxes, or four million bounds if
    /// that is less, in case the system turns out to have infinitely many.
    pub max_boxes: Option<usize>,
    /// Stops the search after about this many nodes, with [`Status::Limit`](crate::Status::Limit).
    pub max_nodes: Option<u64>,
    /// Stops the search at the first proved solution, with [`Status::Limit`](crate::Status::Limit).
    pub first: bool,
    /// Paves the solutions of a square system with interval parameters, instead of giving one box for each branch.
    pub pave: bool,
    /// Lets another thread watch or cancel the search.
    pub monitor: Option<Arc<Monitor>>,
    /// The default is [`Backend::detect`].
    pub backend: Option<Backend>,
    /// Which algorithms to use. It affects the speed, and never what is proved.
    pub strategy: Strategy,
}

impl Options {
    pub(crate) fn check(&self) -> Result<(), Error> {
        for (name, value) in [("eps", self.eps.unwrap_or(0.0)), ("rel-eps", self.rel_eps)] {
            if !(value.is_finite() && value >= 0.0) {
                return Err(Error::invalid(format!(
                    "{name} must be a finite number that is not negative, not {value}"
                )));
            }
        }
        if self.threads == Some(0) {
            return Err(Error::invalid("threads must be at least 1"));
        }
        self.strategy.check()
    }

    /// Why work that began at `start` is to stop, if it was cancelled or has outlasted the timeout.
    pub(crate) fn reason_to_stop(&self, start: Instant) -> Option<Status> {
        if self.monitor.as_deref().is_some_and(Monitor::is_cancelled) {
            return Some(Status::Interrupted);
        }
        self.timeout.is_some_and(|timeout| start.elapsed() >= timeout).then_some(Status::Timeout)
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

    /// The flag that [`cancel`](Self::cancel) sets, for a signal to set.
    #[cfg(feature = "cli")]
    pub(crate) fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    pub(crate) fn advance(&self, nodes: u64, share: f64) {
        self.nodes.fetch_add(nodes, Relaxed);
        self.share.fetch_add((share / SHARE_UNIT) as u64, Relaxed);
    }

    pub(crate) fn count_root(&self) {
        self.roots.fetch_add(1, Relaxed);
    }
}
