//! What happens to one cell: it is contracted, and then proved, given up on, or split.

use boxwood_isa::Relation;

use super::Task;
use super::bisect::score_by_smear;
use super::crew::Crew;
use crate::blocks::Block;
use crate::contract::{Propagator, Refuted, shave};
use crate::cut::split_point;
use crate::knob;
use crate::problem::Stage;
use crate::prove::{Newton, Prover, Verdict};
use crate::relax::Relaxation;
use crate::solver::outer;
use crate::vm::Machine;
use crate::{Interval, Kind, Region};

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
    relaxation: Relaxation,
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
            relaxation: Relaxation::new(problem, task.backend),
            scores: vec![0.0; problem.variables],
            order: Vec::with_capacity(problem.variables),
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.propagator.machine.work + self.newton.work() + self.relaxation.work()
    }

    pub(super) fn tallies(&self) -> impl Iterator<Item = crate::ContractorStats> {
        self.propagator.reviser.tallies()
    }

    pub(super) fn examine(&mut self, cell: &mut [Interval]) -> Fate {
        self.decide(cell).unwrap_or(Fate::Finished(None))
    }

    fn is_open(&self, stage: &Stage, cell: &[Interval]) -> bool {
        stage.block.variables.iter().any(|&variable| !self.task.precision.is_met_by(cell[variable]))
    }

    fn decide(&mut self, cell: &mut [Interval]) -> Result<Fate, Refuted> {
        let (problem, n) = (self.task.problem, self.task.problem.variables);
        self.propagator.load(cell);
        self.propagator.contract(cell, n)?;
        if problem.equations().is_empty() && self.classify(&cell[..n])? == Kind::Unique {
            return Ok(Fate::Finished(Some(Region::new(Kind::Inner, cell[..n].to_vec()))));
        }
        for (index, stage) in problem.stages.iter().enumerate() {
            let last = index + 1 == problem.stages.len();
            let mut rounds = 0;
            while self.is_open(stage, cell) {
                let size = stage.block.variables.len() as f64;
                let mut gain = 0.0;
                if knob!("LPFIRST", 1.0) == 0.0 && rounds == 0 {
                    gain += self.shave(stage, cell)?;
                }
                let mut relaxed = 0.0;
                if problem.strategy.relaxation && Relaxation::suits(stage) && knob!("LP", 1.0) > 0.0 {
                    relaxed = self.relaxation.contract(problem, stage, cell)?;
                    if relaxed > knob!("REPROP", 0.1) {
                        self.propagator.load(cell);
                        relaxed += self.propagator.contract(cell, n)?;
                    }
                }
                gain += relaxed;
                let strong = relaxed > knob!("AGAIN", 0.2) * size.powf(knob!("AGAINP", 0.5));
                if knob!("LPFIRST", 1.0) == 1.0 && !strong {
                    self.propagator.load(cell);
                    gain = self.shave(stage, cell)?;
                } else if knob!("LPFIRST", 1.0) == 0.0 {
                    gain = relaxed;
                }
                let again = strong || gain > knob!("AGAIN2", 0.5) * size.powf(knob!("AGAINP", 0.5));
                let promising = relaxed > 0.5 * size
                    || !Relaxation::suits(stage)
                    || knob!("LP", 1.0) == 0.0
                    || !problem.strategy.relaxation;
                rounds += 1;
                if again && !promising && rounds < 100 && !self.crew.must_stop() {
                    continue;
                }
                let block = if last && promising { &problem.whole } else { &stage.block };
                let mut newton_gain = 0.0;
                if promising {
                    match self.newton(block, last, cell)? {
                        Ok(region) => return Ok(Fate::Finished(Some(region))),
                        Err(gain) => newton_gain = gain,
                    }
                    if newton_gain > 0.1 {
                        self.propagator.load(cell);
                        self.propagator.contract(cell, n)?;
                    }
                }
                if (again || newton_gain > 0.5) && rounds < 100 && !self.crew.must_stop() {
                    continue;
                }
                if !self.is_open(stage, cell) {
                    break;
                }
                let block = &stage.block;
                self.newton.jacobian.evaluate(&block.constraints, cell);
                score_by_smear(&self.newton.jacobian, cell, &block.variables, &mut self.scores);
                let open = block.variables.iter().copied().filter(|&v| !self.task.precision.is_met_by(cell[v]));
                let key = |v: usize| (self.scores[v], cell[v].width());
                let variable = open.max_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap()).unwrap();
                return Ok(Fate::Split { variable, at: split_point(cell[variable]) });
            }
        }
        self.newton.thorough = true;
        let outcome = self.newton(&problem.whole, true, cell);
        self.newton.thorough = false;
        Ok(Fate::Finished(Some(outcome?.unwrap_or_else(|_| Region::new(Kind::Unknown, cell[..n].to_vec())))))
    }

    fn shave(&mut self, stage: &Stage, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let mut gain = 0.0;
        self.order.clone_from(&stage.block.variables);
        self.order.sort_unstable_by(|&a, &b| self.scores[b].total_cmp(&self.scores[a]));
        self.order.truncate(knob!("SHAVES", 1e9) as usize);
        if knob!("AUX", 0.0) > 0.0 {
            self.order.extend(
                stage
                    .auxiliaries
                    .iter()
                    .filter(|&&a| self.propagator.machine.code().readers(boxwood_isa::Reg(a as u32)).len() > 3),
            );
        }
        for &variable in &self.order {
            if !self.crew.must_stop() && !self.task.precision.is_met_by(cell[variable]) {
                gain += shave(&mut self.propagator, cell, variable, self.task.problem.variables)?;
            }
        }
        Ok(gain)
    }

    fn newton(&mut self, block: &Block, whole: bool, cell: &mut [Interval]) -> Result<Result<Region, f64>, Refuted> {
        let (problem, n) = (self.task.problem, self.task.problem.variables);
        let unknown = |input: usize| if whole { input < n } else { block.variables.binary_search(&input).is_ok() };
        self.newton.jacobian.evaluate(block.equations(), cell);
        let rank = self.newton.precondition(unknown);
        if rank == 0 {
            return Ok(Err(0.0));
        }
        let gain = self.newton.contract(cell)?;
        if whole && problem.is_square() && rank == n && self.newton.is_regular() {
            match self.prover.attempt(&mut self.newton, problem.equations(), cell) {
                Verdict::Empty => return Err(Refuted),
                Verdict::Root { bounds, proof } => {
                    let (bounds, proof) = (bounds.to_vec(), Some(proof.to_vec()));
                    let kind = self.classify(&bounds)?;
                    return Ok(Ok(Region { proof, ..Region::new(kind, bounds) }));
                }
                Verdict::Open => {}
            }
        }
        Ok(Err(gain))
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
