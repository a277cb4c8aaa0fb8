//! What happens to one cell: it is contracted, and then proved, given up on, or split.

use boxwood_isa::Relation;

use super::Task;
use super::bisect::score_by_smear;
use super::crew::Crew;
use crate::blocks::Block;
use crate::contract::{Propagator, Refuted, shave};
use crate::cut::split_point;
use crate::prove::{Newton, Prover, Verdict};
use crate::solver::outer;
use crate::vm::Machine;
use crate::{Interval, Kind, Region, Shaving};

pub(super) enum Fate {
    /// The cell needs no more work. Its solutions, if it can have any, are in the region.
    Finished(Option<Region>),
    Split {
        variable: usize,
        at: f64,
    },
}

pub(super) struct Examiner<'a> {
    task: &'a Task<'a>,
    crew: &'a Crew<'a>,
    propagator: Propagator,
    newton: Newton,
    prover: Prover,
    checker: Machine,
    scores: Vec<f64>,
    order: Vec<usize>,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(task: &'a Task, crew: &'a Crew) -> Self {
        let problem = task.problem;
        let domain: Vec<_> = task.domains.iter().map(|&domain| outer(domain)).collect();
        let mut checker = Machine::new(&problem.system, task.backend);
        checker.broadcast(&domain);
        Self {
            task,
            crew,
            propagator: Propagator::new(problem, task.backend),
            newton: Newton::new(&problem.system, task.backend),
            prover: Prover::new(problem.variables, &domain),
            checker,
            scores: vec![0.0; problem.variables],
            order: Vec::with_capacity(problem.variables),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.propagator.machine.work + self.newton.work()
    }

    pub(super) fn tallies(&self) -> impl Iterator<Item = crate::ContractorStats> {
        self.propagator.reviser.tallies()
    }

    pub(super) fn examine(&mut self, cell: &mut [Interval]) -> Fate {
        self.decide(cell).unwrap_or(Fate::Finished(None))
    }

    fn open_block(&self, cell: &[Interval]) -> Option<&'a Block> {
        let is_open = |block: &&Block| block.variables.iter().any(|&v| !self.task.precision.is_met_by(cell[v]));
        self.task.problem.blocks.iter().find(is_open)
    }

    fn decide(&mut self, cell: &mut [Interval]) -> Result<Fate, Refuted> {
        let (problem, n) = (self.task.problem, self.task.problem.variables);
        self.propagator.load(cell);
        self.propagator.contract(cell, n)?;
        if problem.equations().is_empty() && self.classify(&cell[..n])? == Kind::Unique {
            return Ok(Fate::Finished(Some(Region::new(Kind::Inner, cell[..n].to_vec()))));
        }
        let block = &problem.whole;
        self.newton.jacobian.evaluate(&block.constraints, cell);
        score_by_smear(&self.newton.jacobian, cell, &block.variables, &mut self.scores);
        if self.task.options.strategy.shaving != Shaving::Off {
            self.order.clone_from(&block.variables);
            self.order.sort_unstable_by(|&a, &b| self.scores[b].total_cmp(&self.scores[a]));
            for &variable in &self.order {
                if !self.crew.must_stop() {
                    shave(&mut self.propagator, cell, variable, n)?;
                }
            }
        }
        while !problem.equations().is_empty() {
            self.newton.jacobian.evaluate(problem.equations(), cell);
            let rank = self.newton.precondition(|input| input < n);
            if rank == 0 {
                break;
            }
            if problem.is_square() && rank == n && self.newton.is_regular() {
                match self.prover.attempt(&mut self.newton, problem.equations(), cell) {
                    Verdict::Empty => return Err(Refuted),
                    Verdict::Root { bounds, proof } => {
                        let (bounds, proof) = (bounds.to_vec(), Some(proof.to_vec()));
                        let kind = self.classify(&bounds)?;
                        return Ok(Fate::Finished(Some(Region { proof, ..Region::new(kind, bounds) })));
                    }
                    Verdict::Open => self.newton.jacobian.evaluate(problem.equations(), cell),
                }
                self.newton.precondition(|input| input < n);
            }
            if self.newton.contract(cell)? < 0.3 || self.open_block(cell).is_none() {
                break;
            }
        }
        let Some(block) = self.open_block(cell) else {
            return Ok(Fate::Finished(Some(Region::new(Kind::Unknown, cell[..n].to_vec()))));
        };
        self.newton.jacobian.evaluate(&block.constraints, cell);
        score_by_smear(&self.newton.jacobian, cell, &block.variables, &mut self.scores);
        let open = block.variables.iter().copied().filter(|&v| !self.task.precision.is_met_by(cell[v]));
        let key = |v: usize| (self.scores[v], cell[v].width());
        let variable = open.max_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap()).unwrap();
        Ok(Fate::Split { variable, at: split_point(cell[variable]) })
    }

    fn classify(&mut self, bounds: &[Interval]) -> Result<Kind, Refuted> {
        let mut inside = true;
        for (root, &domain) in bounds.iter().zip(self.task.domains) {
            if root.intersection(outer(domain)).is_empty() {
                return Err(Refuted);
            }
            inside &= domain.inner()[0] <= root.lo() && root.hi() <= domain.inner()[1];
        }
        self.checker.broadcast(bounds);
        for &inequality in self.task.problem.inequalities() {
            let flags = self.checker.forward(inequality);
            let value = self.checker.value(inequality).lane(0);
            let strict = self.checker.program().constraints()[inequality].relation == Relation::Negative;
            let holds = |x: f64| x < 0.0 || (x == 0.0 && !strict);
            if flags.empty() != 0 || !holds(value.lo()) {
                return Err(Refuted);
            }
            inside &= flags.partial() == 0 && holds(value.hi());
        }
        Ok(if inside { Kind::Unique } else { Kind::Boundary })
    }
}
