//! The steps that bound a cell, and how much each has been paying.

use crate::base::Refuted;
use crate::contract::budget::{Backoff, NodeAverages};
use crate::{ContractorStats, Interval};

// Tuning chose the constants of this file.

/// Closing the whole gap of a cell counts as this many variables losing their whole width.
const GAP_WEIGHT: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Propagation,
    FirstOrder,
    Envelope,
    Tightening,
    SecondOrder,
    Pipeline,
    Tails,
}

/// The name of each step, and what its gain is worth: less if it mostly narrows variables that matter little.
const STEPS: [(&str, f64); 7] = [
    ("propagation", 1.0),
    ("first-order", 1.0),
    ("envelope", 1.0),
    ("tightening", 0.7),
    ("second-order", 1.0),
    ("pipeline", 0.4),
    ("tails", 1.0),
];

pub(super) struct Steps {
    backoffs: [Backoff; STEPS.len()],
    tallies: [ContractorStats; STEPS.len()],
    averages: NodeAverages,
    /// The gain on the present node, and the work before it and before the present step.
    gain: f64,
    node_start: u64,
    step_start: u64,
    /// The variables and y before the present step.
    before: Vec<Interval>,
    /// The cost of this bookkeeping, and of the rest of a node.
    pub work: u64,
}

impl Steps {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            backoffs: Default::default(),
            tallies: STEPS.map(|step| ContractorStats::new(step.0)),
            averages: NodeAverages::default(),
            gain: 0.0,
            node_start: 0,
            step_start: 0,
            before: vec![Interval::ENTIRE; variables + 1],
            work: 0,
        }
    }

    pub(super) fn tallies(&self) -> impl Iterator<Item = ContractorStats> {
        self.tallies.into_iter().filter(|tally| tally.calls > 0)
    }

    pub(super) fn is_first_node(&self) -> bool {
        self.node_start == 0
    }

    pub(super) fn is_due(&mut self, step: Step) -> bool {
        self.backoffs[step as usize].is_due()
    }

    pub(super) fn begin_node(&mut self, work: u64) {
        if work > 0 {
            self.averages.record_node(self.gain, work - self.node_start);
        }
        (self.gain, self.node_start) = (0.0, work);
        self.work += 300;
    }

    pub(super) fn begin(&mut self, cell: &[Interval], work: u64) {
        let count = self.before.len();
        self.before.copy_from_slice(&cell[..count]);
        self.step_start = work;
    }

    /// Books a step, given the cell that it left, and returns the gain on the variables.
    pub(super) fn finish(&mut self, step: Step, cell: Result<&[Interval], Refuted>, work: u64) -> Result<f64, Refuted> {
        let y = self.before.len() - 1;
        let narrowed =
            cell.map(|cell| self.before[..y].iter().zip(cell).map(|(&old, &new)| share_lost(old, new)).sum());
        let outcome = cell.and_then(|cell| Ok(narrowed? + GAP_WEIGHT * share_lost(self.before[y], cell[y])));
        let (prices, spent) =
            (self.averages.prices(self.gain, self.step_start - self.node_start), work - self.step_start);
        self.backoffs[step as usize].record(STEPS[step as usize].1 * prices.gain_of(outcome), spent, prices);
        self.tallies[step as usize].record(outcome, spent);
        self.gain += outcome.unwrap_or(0.0);
        self.work += 20 + 5 * y as u64;
        narrowed
    }
}

/// An infinite end that becomes finite counts as the whole width.
fn share_lost(old: Interval, new: Interval) -> f64 {
    let infinite_ends = |part: Interval| u8::from(part.lo().is_infinite()) + u8::from(part.hi().is_infinite());
    match old.width() {
        f64::INFINITY => f64::from(infinite_ends(old) - infinite_ends(new)),
        width if width > 1e-12 * old.magnitude().max(1e-3) => 1.0 - new.width() / width,
        _ => 0.0,
    }
}
