//! Isolated roots: each cell is contracted, and then proved, given up on, or split.
//!
//! The blocks of the system are taken in order. The first that is still wide goes through the pipeline, and then one
//! of its variables is split. A root is proved as soon as Newton finds it alone, however wide the cell.

mod below_precision;

use std::ops::ControlFlow::{self, Break, Continue};

use super::branches::Sensitivity;
use crate::base::Refuted;
use crate::base::cut::Precision;
use crate::contract::{Newton, Pipeline, smear};
use crate::prove::{Prover, SolutionTest, Verdict};
use crate::search::{Fate, Goal, Node};
use crate::system::{Block, System};
use crate::{ContractorStats, Interval, Kind, Region};

/// A part of the examination either seals the cell's fate, or lets the next part go on.
type Decision = ControlFlow<Fate>;

fn unless_refuted<T>(outcome: Result<T, Refuted>) -> Decision {
    if outcome.is_ok() { Continue(()) } else { Break(Fate::Finished) }
}

pub(crate) struct RootSearch<'a> {
    system: System<'a>,
    pipeline: Pipeline<'a>,
    proofs: Proofs<'a>,
    /// For a square system with interval parameters.
    sensitivity: Option<Sensitivity<'a>>,
    /// The searches below the precision that have left something undecided.
    failures: usize,
}

struct Proofs<'a> {
    system: System<'a>,
    prover: Prover,
    test: SolutionTest<'a>,
}

impl Proofs<'_> {
    /// Tries to prove the one root that a cell can hold, which refutes the rest of it.
    fn attempt(&mut self, newton: &mut Newton, cell: &[Interval], found: &mut Vec<Region>) -> Result<(), Refuted> {
        if !self.system.problem.is_square() {
            return Ok(());
        }
        match self.prover.attempt(newton, self.system.problem.equations(), cell) {
            Verdict::Open => return Ok(()),
            Verdict::Empty => {}
            Verdict::Root { bounds, proof } => found.extend(self.test.root(bounds, proof)),
        }
        Err(Refuted)
    }
}

impl Goal for RootSearch<'_> {
    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            node.fate = match self.decide(node.cell, found) {
                Break(fate) => self.review(fate, node.cell, found),
                Continue(()) => self.search_below_precision(node.cell, found),
            };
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
        let prover = Prover::new(system.variables, system.domains);
        Self {
            system,
            pipeline: Pipeline::new(system, precision),
            proofs: Proofs { system, prover, test: SolutionTest::new(system) },
            sensitivity: system.has_branches(false).then(|| Sensitivity::new(system)),
            failures: 0,
        }
    }

    /// Contracts a cell, and finishes or splits it. It continues if the cell is undecided at the precision.
    fn decide(&mut self, cell: &mut [Interval], found: &mut Vec<Region>) -> Decision {
        let problem = self.system.problem;
        unless_refuted(self.pipeline.begin(cell))?;
        for stage in &problem.stages {
            if self.pipeline.is_wide(&stage.block, cell) {
                let prove = &mut |newton: &mut Newton, cell: &[Interval]| self.proofs.attempt(newton, cell, found);
                unless_refuted(self.pipeline.narrow(stage, cell, prove))?;
                self.unless_overdue()?;
                self.split(&stage.block, cell, found)?;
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

    /// Splits the variable of a block that has the greatest smear. It continues if the block is within the precision.
    fn split(&mut self, block: &Block, cell: &[Interval], found: &mut Vec<Region>) -> Decision {
        let (scores, precision) = (self.pipeline.scores(), self.pipeline.precision());
        let Some(variable) = smear::choose(&block.variables, cell, scores, precision) else { return Continue(()) };
        let jacobian = &self.pipeline.newton().jacobian;
        if !jacobian.is_valid || jacobian.at_centre.iter().any(|&value| SolutionTest::is_extreme(value)) {
            unless_refuted(self.proofs.test.screen(cell))?;
            if self.proofs.test.is_out_of_range(block, cell) {
                return Break(self.give_up(cell, found));
            }
        }
        Break(Fate::bisect(cell, variable))
    }

    /// Gives up on a cell that is no wider than the parameters move its roots. The collector proves what it holds.
    fn review(&mut self, fate: Fate, cell: &[Interval], found: &mut Vec<Region>) -> Fate {
        let (Fate::Split { input, .. }, Some(sensitivity)) = (fate, &mut self.sensitivity) else { return fate };
        match sensitivity.review(cell, input, self.pipeline.precision()) {
            Some(variable) => Fate::bisect(cell, variable),
            None => self.give_up(cell, found),
        }
    }

    fn give_up(&self, cell: &[Interval], found: &mut Vec<Region>) -> Fate {
        found.push(Region::new(Kind::Unknown, cell[..self.system.variables].to_vec()));
        Fate::Finished
    }
}
