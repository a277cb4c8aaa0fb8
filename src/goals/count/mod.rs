//! Finishing a polynomial block by counting its complex roots.
//!
//! Most of a search goes into showing that there is no other root. Once as many distinct regular roots are proved as
//! the [`bound`] or the mixed volume allows, that is shown. The block's [`polynomials`] give a [`homotopy`], a
//! [`tracker`] follows its [`paths`] in floating point, and [`krawczyk`] proves their ends. Only that test, the bound,
//! and the comparison of the [`roots`] need to be rigorous.
//!
//! [`Counting`] is the search for roots with those steps between its nodes, as often as the [`schedule`] allows. A
//! complete count narrows each open cell to its [`candidates`], and the search then proves those as it would any small
//! cell. So domains, inequalities, definedness and the later blocks are left to it, and at any moment the open cells
//! hold every solution that has not been reported.

mod bound;
mod candidates;
mod chart;
mod code;
mod complex;
mod homotopy;
mod krawczyk;
mod path;
mod paths;
mod plan;
mod polyhedral;
mod polynomials;
mod products;
mod roots;
mod scaling;
mod schedule;
#[cfg(test)]
mod tests;
mod tracker;

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

pub(crate) use complex::{ComplexCounting, ComplexCounts};
use paths::{Count, Outcome};
pub(crate) use schedule::LastCounts;
use schedule::{Advice, Counts, Subject};

use super::roots::RootSearch;
use crate::base::cut::Precision;
use crate::base::{Refuted, meets};
use crate::search::{Fate, Goal, Node, Subsearch};
use crate::system::{Block, System};
use crate::{ContractorStats, Interval, Region};

// Tuning chose the constants of this file.

/// The work of the search between two visits to the schedule, which all threads share.
const WORK_PER_VISIT: u64 = 100_000;
/// The work of one turn at a count, which takes the place of a node.
const WORK_PER_TURN: u64 = 500_000;
/// A count that has taken this much work reports its real roots as it goes, in case it is stopped.
const LONG_COUNT: u64 = 50_000_000;
/// The nodes that may go into proving each of those roots.
const NODES_PER_ROOT: u64 = 2;

/// The search for roots, with a count of each polynomial block that keeps it busy.
pub(crate) struct Counting<'a> {
    system: System<'a>,
    precision: Precision,
    search: RootSearch<'a>,
    counts: &'a Counts,
    /// The boxes that the search began with.
    scope: &'a [Vec<Interval>],
    /// By stage.
    views: BTreeMap<usize, View<'a>>,
    /// It proves the real roots of a count that is not complete, and its other findings are dropped.
    prover: Option<Box<RootSearch<'a>>>,
    tally: ContractorStats,
}

/// What one thread knows about the count of a block.
struct View<'a> {
    subject: Subject<'a>,
    advice: Advice,
    /// The work of the search on the block since the last visit to the schedule.
    searched: u64,
}

impl Goal for Counting<'_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        if !self.system.problem.strategy.counting {
            return self.search.examine(nodes, found);
        }
        for node in nodes {
            match self.count(node.cell, found) {
                Break(fate) => node.fate = fate,
                Continue(stage) => {
                    let start = self.search.work();
                    self.search.examine(std::slice::from_mut(node), found);
                    if let Some(view) = stage.and_then(|stage| self.views.get_mut(&stage)) {
                        view.searched += self.search.work() - start;
                    }
                }
            }
        }
    }

    fn work(&self) -> u64 {
        self.search.work() + self.tally.work
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        let mut tallies = self.search.tallies();
        tallies.extend(Some(self.tally).filter(|tally| tally.calls > 0));
        tallies
    }
}

impl<'a> Counting<'a> {
    pub(crate) fn new(
        system: System<'a>,
        precision: Precision,
        counts: &'a Counts,
        scope: &'a [Vec<Interval>],
    ) -> Self {
        let (search, tally) =
            (RootSearch::new(system, precision.clone()).with_early_roots(scope), ContractorStats::new("counting"));
        Self { system, precision, search, counts, scope, views: BTreeMap::new(), prover: None, tally }
    }

    /// Takes a turn at the count of a cell's first wide block, or narrows the cell by it. It continues if the cell is
    /// for the search, with the stage whose count that work earns.
    fn count(&mut self, cell: &mut [Interval], found: &mut Vec<Region>) -> ControlFlow<Fate, Option<usize>> {
        let system = self.system;
        for (stage, block) in system.problem.stages.iter().map(|stage| &stage.block).enumerate() {
            if !self.is_wide(block, cell) {
                continue;
            }
            let view =
                self.views.entry(stage).or_insert_with(|| View::new(system, stage, block, self.counts.head_start));
            let Some(count) = view.visit(system, self.counts, cell) else { return Continue(Some(stage)) };
            let Some(Outcome::Complete(candidates)) = count.outcome() else {
                return if self.take_turn(&count, found) { Break(Fate::Again) } else { Continue(Some(stage)) };
            };
            let narrowed = candidates.narrow(&block.variables, cell);
            self.tally.record(narrowed.map(|_| 0.0), 50 * block.variables.len() as u64);
            match narrowed {
                Err(Refuted) => return Break(Fate::Finished),
                Ok(Some(split)) => return Break(split),
                Ok(None) if self.is_wide(block, cell) => break,
                Ok(None) => {}
            }
        }
        Continue(None)
    }

    fn is_wide(&self, block: &Block, cell: &[Interval]) -> bool {
        block.variables.iter().any(|&variable| !self.precision.is_met_by(variable, cell[variable]))
    }

    /// Returns whether there was anything to do.
    fn take_turn(&mut self, count: &Count, found: &mut Vec<Region>) -> bool {
        let work = count.advance(self.system.backend, WORK_PER_TURN);
        self.tally.record(Ok(0.0), work);
        let reports_roots = match count.outcome() {
            Some(Outcome::Complete(_)) => false,
            Some(Outcome::Short) => true,
            None => count.work() > LONG_COUNT,
        };
        if reports_roots && self.system.problem.stages.len() == 1 {
            count.take_real_boxes().iter().for_each(|bounds| self.prove(bounds, found));
        }
        work > 0
    }

    /// Reports the root in a box over all variables, if it is a solution in this search's scope.
    fn prove(&mut self, bounds: &[Interval], found: &mut Vec<Region>) {
        let system = self.system;
        let cell = system.cell_in_domain(bounds).filter(|cell| self.scope.iter().any(|scope| meets(scope, cell)));
        let prover = self.prover.get_or_insert_with(|| Box::new(RootSearch::new(system, self.precision.clone())));
        let start = prover.work();
        let search = Subsearch::run(&mut **prover, cell, system.stop, |_, search| search.nodes < NODES_PER_ROOT);
        found.extend(search.found.into_iter().filter(|region| region.proof.is_some()));
        self.tally.work += prover.work() - start;
    }
}

impl<'a> View<'a> {
    fn new(system: System, stage: usize, block: &'a Block, searched: u64) -> Self {
        let mut inputs = Vec::new();
        if block.variables.len() < system.domains.len() {
            inputs.extend(block.equations().iter().flat_map(|&equation| system.reads(equation)));
            inputs.retain(|input| block.variables.binary_search(input).is_err());
            inputs.sort_unstable();
            inputs.dedup();
        }
        let given = vec![Interval::EMPTY; inputs.len()];
        Self { subject: Subject { stage, block, inputs, given }, advice: Advice::Wait, searched }
    }

    /// The count that holds for a cell, if it is complete or has its turn.
    fn visit(&mut self, system: System, counts: &Counts, cell: &[Interval]) -> Option<Arc<Count>> {
        let Subject { inputs, given, .. } = &mut self.subject;
        let value = |&input: &usize| if input < system.variables { cell[input] } else { system.outer(input) };
        if !inputs.iter().zip(&*given).all(|(input, given)| given.encloses(value(input))) {
            given.iter_mut().zip(&*inputs).for_each(|(given, input)| *given = value(input));
            (self.advice, self.searched) = (Advice::Wait, counts.head_start);
        }
        let is_due = match &self.advice {
            Advice::Wait => self.searched >= WORK_PER_VISIT,
            Advice::Count(count) => !matches!(count.outcome(), Some(Outcome::Complete(_))),
            Advice::GiveUp => false,
        };
        if is_due {
            self.advice = counts.advise(system, &self.subject, std::mem::take(&mut self.searched));
        }
        if let Advice::Count(count) = &self.advice { Some(Arc::clone(count)) } else { None }
    }
}
