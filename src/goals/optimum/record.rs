//! What is known about the minimum of one part, and the cutoff that follows from it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::prove::Feasible;
use crate::{Interval, Obstacle};

/// The cutoff stays this far within the gap, so that rounding cannot widen the result past it.
const SAFETY: f64 = 0.99;

/// The minimum is at least the least of `floor`, `stuck`, the best value and the bounds of the boxes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Record {
    pub best: Option<Feasible>,
    /// The lowest cutoff that was used.
    pub floor: f64,
    /// The least bound of a cell that was given up, and why it was.
    pub stuck: Option<(f64, Obstacle)>,
    /// The boxes that are left to search, over the variables and a bound on the objective.
    pub pending: Vec<Vec<Interval>>,
    /// Likewise, the narrow boxes that may hold a minimiser, if all of those are wanted.
    pub kept: Vec<Vec<Interval>>,
}

impl Record {
    pub(crate) fn new(pending: Vec<Vec<Interval>>) -> Self {
        Self { best: None, floor: f64::INFINITY, stuck: None, pending, kept: Vec::new() }
    }

    pub(crate) fn upper(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.value)
    }

    /// It is +∞ if the part is infeasible.
    pub(crate) fn lower(&self) -> f64 {
        let boxes = self.pending.iter().chain(&self.kept).map(|bounds| bound(bounds));
        boxes.chain(self.stuck.map(|stuck| stuck.0)).fold(self.floor.min(self.upper()), f64::min)
    }

    /// Whether no box is left, and none held a feasible point.
    pub(crate) fn is_infeasible(&self) -> bool {
        self.pending.is_empty() && self.lower() == f64::INFINITY
    }

    pub(crate) fn offer(&mut self, feasible: Feasible) {
        if feasible.value < self.upper() {
            self.best = Some(feasible);
        }
    }

    pub(crate) fn give_up(&mut self, bound: f64, obstacle: Obstacle) {
        self.stuck = Some(self.stuck.filter(|stuck| stuck.0 <= bound).unwrap_or((bound, obstacle)));
    }

    /// Forgets the kept boxes that a later point has beaten.
    pub(crate) fn drop_beaten(&mut self) {
        let upper = self.upper();
        self.kept.retain(|bounds| bound(bounds) <= upper);
    }

    /// Takes up to `count` pending boxes, those with the lowest bounds, with what helps to search them.
    pub(crate) fn split_off(&mut self, count: usize) -> Self {
        let staying = self.pending.len().saturating_sub(count);
        if staying < self.pending.len() {
            self.pending.select_nth_unstable_by(staying, |a, b| bound(b).total_cmp(&bound(a)));
        }
        Self { best: self.best.clone(), stuck: self.stuck, ..Self::new(self.pending.split_off(staying)) }
    }

    /// Adds what a search of other boxes found.
    pub(crate) fn merge(&mut self, other: Self) {
        other.best.into_iter().for_each(|best| self.offer(best));
        other.stuck.into_iter().for_each(|(bound, obstacle)| self.give_up(bound, obstacle));
        self.floor = self.floor.min(other.floor);
        self.pending.extend(other.pending);
        self.kept.extend(other.kept);
    }
}

/// The least value of the objective in a box of a record.
fn bound(bounds: &[Interval]) -> f64 {
    bounds.last().map_or(f64::NEG_INFINITY, |y| y.lo())
}

/// How far below the best value a part's minimum may be left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub absolute: f64,
    pub relative: f64,
    /// What the other parts add to the objective.
    pub offset: f64,
}

impl Gap {
    pub(crate) fn at(self, upper: f64) -> f64 {
        if upper.is_finite() { SAFETY * self.absolute.max(self.relative * (upper + self.offset).abs()) } else { 0.0 }
    }
}

/// A record while the threads of a search share it.
pub(crate) struct SharedRecord<'a> {
    record: Mutex<Record>,
    /// A copy of the best value, to read at every node without the lock.
    upper: AtomicU64,
    pub(super) gap: Gap,
    /// Every minimiser is wanted, so nothing is cut off below the best value.
    pub(super) keeps_all: bool,
    /// It is told the bounds now and then.
    pub(super) show: &'a (dyn Fn(Interval) + Sync),
}

impl<'a> SharedRecord<'a> {
    pub(crate) fn new(record: Record, gap: Gap, keeps_all: bool, show: &'a (dyn Fn(Interval) + Sync)) -> Self {
        let shared = Self { upper: AtomicU64::default(), record: Mutex::new(record), gap, keeps_all, show };
        shared.publish(&mut shared.lock());
        shared
    }

    pub(crate) fn into_record(self) -> Record {
        self.record.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn upper(&self) -> f64 {
        f64::from_bits(self.upper.load(Relaxed))
    }

    /// A cell whose bound is at least this cannot widen the gap.
    pub(super) fn target(&self) -> f64 {
        let upper = self.upper();
        (upper - self.gap.at(upper)).max(f64::MIN)
    }

    /// Values above this are of no interest.
    pub(super) fn cutoff(&self) -> f64 {
        if self.keeps_all { self.upper() } else { self.target() }
    }

    pub(super) fn offer(&self, feasible: Feasible) {
        let mut record = self.lock();
        record.offer(feasible);
        self.publish(&mut record);
    }

    fn publish(&self, record: &mut Record) {
        self.upper.store(record.upper().to_bits(), Relaxed);
        record.floor = record.floor.min(self.cutoff());
    }
}
