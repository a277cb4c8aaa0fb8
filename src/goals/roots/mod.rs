//! Isolated roots: each cell is contracted, and then proved, split, or settled in some other way.
//!
//! The blocks of the system are taken in order. The first that is still wide goes through the pipeline, and then one
//! of its variables is split. A root is proved as soon as Newton finds it alone, however wide the cell. A cell that is
//! still [`undecided`] at the precision gets the exact methods.

mod cases;
mod choices;
mod multistart;
mod proofs;
mod undecided;

use std::ops::ControlFlow::{self, Break, Continue};

use multistart::Multistart;
use proofs::Proofs;
use undecided::Failures;

use super::branches::Sensitivity;
use super::exact_points::ExactPoints;
use super::tails::Tails;
use crate::base::Refuted;
use crate::base::cut::{Precision, cut_moderate_part};
use crate::contract::{Newton, Pipeline, smear};
use crate::prove::{SolutionTest, period};
use crate::search::{Fate, Goal, Node};
use crate::system::{Block, System};
use crate::{ContractorStats, Interval, Kind, Reason, Region};

/// Cells this far out on a vast domain get this much work, and as much again as the others have had. Tuning chose both.
const FAR: f64 = 1e11;
const FAR_WORK: u64 = 20_000_000;

/// A part of the examination either seals the cell's fate, or gives a value and lets the next part go on.
type Decision<T = ()> = ControlFlow<Fate, T>;

fn unless_refuted<T>(outcome: Result<T, Refuted>) -> Decision<T> {
    outcome.map_or(Break(Fate::Finished), Continue)
}

pub(crate) struct RootSearch<'a> {
    system: System<'a>,
    pipeline: Pipeline<'a>,
    proofs: Proofs<'a>,
    exact_points: ExactPoints<'a>,
    tails: Tails<'a>,
    multistart: Multistart<'a>,
    /// For a square system with interval parameters.
    sensitivity: Option<Sensitivity<'a>>,
    failures: Failures,
    /// It is false within one case of another search.
    tries_cases: bool,
    /// The work on the cells that are [`FAR`] out.
    far_work: u64,
}

impl Goal for RootSearch<'_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            let (start, is_far) = (self.work(), self.tails.is_beyond(node.cell, FAR));
            node.fate = match self.decide(node.cell, found) {
                Break(fate) => self.review(fate, node.cell, found).break_value().unwrap_or(fate),
                Continue(()) => self.settle_undecided(node.cell, found),
            };
            self.far_work += if is_far { self.work() - start } else { 0 };
        }
        found.extend(self.multistart.find_roots(self.work(), &mut self.proofs));
        if !self.system.periodic.is_empty() {
            found.retain(|region| !period::is_at_upper_end(self.system, region));
        }
    }

    fn work(&self) -> u64 {
        self.pipeline.work()
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        self.pipeline.tallies()
    }
}

impl<'a> RootSearch<'a> {
    pub(crate) fn new(system: System<'a>, precision: Precision) -> Self {
        Self {
            system,
            pipeline: Pipeline::new(system, precision),
            proofs: Proofs::new(system),
            exact_points: ExactPoints::new(system),
            tails: Tails::new(system),
            multistart: Multistart::new(system, &[]),
            sensitivity: system.has_branches(false).then(|| Sensitivity::new(system)),
            failures: Failures::default(),
            tries_cases: true,
            far_work: 0,
        }
    }

    /// Also seeks roots in some boxes by Newton's method from many starts, with a small share of the work.
    pub(crate) fn with_early_roots(self, areas: &'a [Vec<Interval>]) -> Self {
        let suits = self.system.problem.is_square() && self.sensitivity.is_none();
        Self { multistart: Multistart::new(self.system, if suits { areas } else { &[] }), ..self }
    }

    /// Contracts a cell, and finishes or splits it. It continues if no split would help, and nothing is proved.
    fn decide(&mut self, cell: &mut [Interval], found: &mut Vec<Region>) -> Decision {
        let problem = self.system.problem;
        unless_refuted(self.pipeline.begin(cell))?;
        for (index, stage) in problem.stages.iter().enumerate() {
            if !self.pipeline.is_wide(&stage.block, cell) {
                continue;
            }
            let prove = &mut |newton: &mut Newton, cell: &[Interval]| self.proofs.attempt(newton, cell, found);
            unless_refuted(self.pipeline.narrow(stage, cell, prove))?;
            self.unless_overdue()?;
            if !self.pipeline.is_blurred() || !self.pipeline.is_wide(&stage.block, cell) {
                self.split(&stage.block, cell, found)?;
            } else if index > 0 && self.sensitivity.is_none() {
                let solved = &problem.stages[..=index];
                unless_refuted(self.pipeline.with_newton(|newton| proofs::narrow_together(newton, solved, cell)))?;
                unless_refuted(self.pipeline.begin(cell))?;
            }
        }
        unless_refuted(self.proofs.test.screen(cell))?;
        unless_refuted(self.pipeline.newton_step(&problem.whole, cell, &mut |_, _| Ok(())))?;
        // Rounding may have kept the Jacobian from looking regular on a cell this thin.
        unless_refuted(self.pipeline.with_newton(|newton| self.proofs.attempt(newton, cell, found)))?;
        self.unless_overdue()
    }

    fn unless_overdue(&self) -> Decision {
        if self.system.stop.is_overdue() { Break(Fate::Postponed) } else { Continue(()) }
    }

    /// Splits a block at a choice, or else at the variable with the greatest smear. It continues if none is wide.
    fn split(&mut self, block: &Block, cell: &mut [Interval], found: &mut Vec<Region>) -> Decision {
        let (scores, precision, work) = (self.pipeline.scores(), self.pipeline.precision(), self.work());
        let Some(variable) = smear::choose(&block.variables, cell, scores, precision) else { return Continue(()) };
        if self.exact_points.settle(cell, work, false, found) {
            return Break(Fate::Finished);
        }
        if unless_refuted(self.tails.narrow(&mut cell[..self.system.variables], work))? {
            return Break(Fate::Again);
        }
        if self.tails.is_beyond(cell, FAR) && self.far_work > FAR_WORK + (work - self.far_work) {
            found.push(Region::unknown(Reason::Overflow, cell[..self.system.variables].to_vec()));
            return Break(Fate::Finished);
        }
        let jacobian = &self.pipeline.newton().jacobian;
        if !jacobian.is_valid || jacobian.at_centre.iter().any(|&value| SolutionTest::is_extreme(value)) {
            unless_refuted(self.proofs.test.screen(cell))?;
            if self.proofs.test.is_inner(cell) {
                found.push(Region::new(Kind::Inner, cell[..self.system.variables].to_vec()));
                return Break(Fate::Finished);
            }
            if let Some(equation) = self.proofs.test.out_of_range(block, cell) {
                let region = Region::unknown(Reason::Overflow, cell[..self.system.variables].to_vec());
                found.push(Region { constraint: Some(self.system.source(equation)), ..region });
                return Break(Fate::Finished);
            }
        }
        if precision.is_default && self.failures.absorbs(self.system, cell, precision) {
            return Break(self.give_up(cell, found));
        }
        let moderate =
            cut_moderate_part(cell[variable]).map(|(at, upper_first)| Fate::Split { input: variable, at, upper_first });
        let choice = choices::split(&mut self.proofs.test.machine, block, cell, precision);
        Break(choice.or(moderate).unwrap_or_else(|| Fate::bisect(cell, variable)))
    }

    /// With interval parameters, overrules a split that is finer than they move the roots. The collector proves what
    /// such a cell holds.
    fn review(&mut self, fate: Fate, cell: &[Interval], found: &mut Vec<Region>) -> Decision {
        let work = self.work();
        let (Fate::Split { input, .. }, Some(sensitivity)) = (fate, &mut self.sensitivity) else { return Continue(()) };
        unless_refuted(self.proofs.attempt_with_parameters(cell, work, found))?;
        match sensitivity.review(cell, input, self.pipeline.precision()) {
            Some(variable) if variable == input => Continue(()),
            Some(variable) => Break(Fate::bisect(cell, variable)),
            None => Break(self.give_up(cell, found)),
        }
    }
}
