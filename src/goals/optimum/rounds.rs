//! Bounding one cell: rounds of steps, the cheap ones first, for as long as they gain a good deal.

use super::Minimum;
use super::steps::Step;
use crate::Interval;
use crate::base::Refuted;
use crate::base::cut::is_vast;
use crate::goals::tails;
use crate::search::Goal;

// Tuning chose the constants of this file.

/// A cell is bounded again if a round gains this much, times the square root of the number of variables.
const GOOD_GAIN: f64 = 1.0;
const MAX_ROUNDS: usize = 50;

/// While the objective has no lower bound, this many local searches come before any split.
const FIRST_SEARCHES: usize = 8;

/// The gradient is compiled once the search has cost this many evaluations of the objective for each variable.
const BEFORE_DIFFERENTIATING: u64 = 100;
const MAX_DIFFERENTIATED: usize = 200;

/// The tests at infinity may take this much work, and this share of the rest.
pub(super) const FAR_ALLOWANCE: f64 = 5e6;
const FAR_SHARE: f64 = 0.1;

impl Minimum<'_> {
    pub(super) fn contract(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        self.steps.begin_node(self.bounding_work());
        for _ in 0..MAX_ROUNDS {
            self.narrow_cheaply(cell)?;
            let mut gain = self.relax(cell)?;
            if !self.earns_round(gain) {
                gain += self.test_stationarity(cell)? + self.test_tails(cell)?;
            }
            // A cutoff may bound the whole domain, where splitting would leave parts too far out to be refuted.
            while cell[self.part.y()].lo().is_infinite() && !self.earns_round(gain) && self.insisted < FIRST_SEARCHES {
                self.insisted += 1;
                self.heuristic.insist(cell);
            }
            if !self.earns_round(gain) || self.system.stop.is_overdue() {
                break;
            }
        }
        Ok(())
    }

    /// Whether a gain, or a better point, makes it worth bounding the cell again.
    fn earns_round(&self, gain: f64) -> bool {
        self.hinted != self.record.upper() || (gain > 0.0 && gain >= GOOD_GAIN * (self.part.y() as f64).sqrt())
    }

    /// Propagation, the first-order tests, and the pipeline's other contractors.
    fn narrow_cheaply(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (problem, is_constrained) = (self.system.problem, self.part.has_constraints());
        self.is_relaxed = false;
        self.run(Step::Propagation, cell, |this, cell| this.pipeline.begin(&mut cell[..problem.cell_size()]))?;
        // The first cell may be just a box around a good point, which these tests would drop before it is tried.
        let may_test = problem.strategy.stationarity && self.heuristic.samples > 0;
        if may_test && (!is_constrained || self.steps.is_due(Step::FirstOrder)) {
            self.run(Step::FirstOrder, cell, |this, cell| {
                this.stationarity.measure(cell);
                this.stationarity.first_order(cell)
            })?;
        }
        if !is_constrained || self.envelope.is_none() {
            self.seek(cell)?;
        }
        self.hint();
        if self.steps.is_due(Step::Pipeline) {
            self.run(Step::Pipeline, cell, |this, cell| {
                let cell = &mut cell[..problem.cell_size()];
                this.pipeline.begin(cell)?;
                this.pipeline.narrow(&problem.stages[0], cell, &mut |_, _| Ok(()))
            })?;
        }
        Ok(())
    }

    /// The envelope. With constraints it always runs, since it also gives the best points and splits.
    fn relax(&mut self, cell: &mut [Interval]) -> Result<f64, Refuted> {
        if self.envelope.is_none() || !(self.part.has_constraints() || self.steps.is_due(Step::Envelope)) {
            return Ok(0.0);
        }
        let gain = self.run(Step::Envelope, cell, |this, cell| {
            this.envelope.iter_mut().try_for_each(|envelope| envelope.bound(cell).map(|is| this.is_relaxed = is))
        })?;
        self.seek(cell)?;
        let is_needed = !self.is_relaxed && self.steps.is_first_node();
        if self.earns_round(0.0) || !(self.steps.is_due(Step::Tightening) || is_needed) {
            return Ok(gain);
        }
        let tighten = |this: &mut Self, cell: &mut _| this.envelope.iter_mut().try_for_each(|each| each.tighten(cell));
        Ok(gain + self.run(Step::Tightening, cell, tighten)?)
    }

    fn test_stationarity(&mut self, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let price = BEFORE_DIFFERENTIATING * self.system.code().cost(self.part.objective) * self.part.y() as u64;
        let problem = self.system.problem;
        let applies =
            problem.strategy.stationarity && problem.equations().is_empty() && self.part.y() <= MAX_DIFFERENTIATED;
        if !(applies && self.bounding_work() > price && self.steps.is_due(Step::SecondOrder)) {
            return Ok(0.0);
        }
        self.stationarity.measure(cell);
        match self.stationarity.free_variables() {
            free if free.is_empty() => Ok(0.0),
            free => self.run(Step::SecondOrder, cell, |this, cell| this.stationarity.second_order(cell, free)),
        }
    }

    fn test_tails(&mut self, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let y = self.part.y();
        let is_far = cell[..y].iter().any(|&part| is_vast(part)) && cell[y].hi().is_finite();
        let is_due = is_far && self.far.affords_from_share(FAR_SHARE, self.work());
        if is_due { self.run(Step::Tails, cell, Self::narrow_tails) } else { Ok(0.0) }
    }

    /// Bounds an unbounded cell, or refutes it, by how the constraints and the cut behave at infinity.
    fn narrow_tails(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (y, mut work) = (self.part.y(), 0);
        let domains: Vec<_> =
            cell[..y].iter().chain([&Interval::point(cell[y].hi())]).map(|&part| part.into()).collect();
        let outcome = tails::narrow_domain(self.system.with(self.system.problem, &domains), &mut cell[..y], &mut work);
        self.far.spend(work);
        self.steps.work += work;
        outcome
    }

    /// Runs one step, books it, and returns its gain.
    fn run(
        &mut self,
        step: Step,
        cell: &mut [Interval],
        contract: impl FnOnce(&mut Self, &mut [Interval]) -> Result<(), Refuted>,
    ) -> Result<f64, Refuted> {
        self.steps.begin(cell, self.bounding_work());
        let outcome = contract(self, cell).and_then(|()| self.cut(cell));
        self.steps.finish(step, outcome.map(|()| &*cell), self.bounding_work())
    }

    fn seek(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let guess = self.envelope.as_ref().filter(|_| self.is_relaxed).map(|envelope| &envelope.solution[..]);
        self.heuristic.seek(cell, guess, self.bounding_work());
        self.cut(cell)
    }

    /// Gives the envelope the best point, if that is new.
    fn hint(&mut self) {
        if self.hinted != self.record.upper() {
            let record = self.record.lock();
            self.hinted = record.upper();
            self.envelope.iter_mut().zip(&record.best).for_each(|(envelope, best)| envelope.hint(&best.bounds));
        }
    }
}
