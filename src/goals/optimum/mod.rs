//! The least value of an objective, by best-first branch and bound.
//!
//! A cell has one more variable y, with f ≤ y. Its upper end is the cutoff, so every contractor uses the objective as a
//! cut, and its lower end is the cell's bound.

mod branch;
mod formulation;
mod incumbent;
mod local;
mod part;
mod record;
mod stationary;
mod steps;

use branch::Branching;
pub(crate) use formulation::{Component, Formulation};
use incumbent::Heuristic;
pub(crate) use part::Part;
pub(crate) use record::{Gap, Record, SharedRecord};
use stationary::StationarityTest;
use steps::{Step, Steps};

use crate::base::Refuted;
use crate::base::cut::{Precision, is_vast};
use crate::contract::Pipeline;
use crate::contract::envelope::Envelope;
use crate::search::{Fate, Goal, Node, Order};
use crate::system::System;
use crate::{ContractorStats, Interval, Kind, Obstacle, Region};

// Tuning chose the constants of this file.

/// A cell is contracted again if a round gains this much, times the square root of the number of variables.
const GOOD_GAIN: f64 = 0.5;
const MAX_ROUNDS: usize = 50;

/// Once the gap cannot close, better points are sought for as much work again as was done before, and this much more.
const LAST_WORK: u64 = 100_000_000;

/// A feasible value below this, with no lower bound, is taken for an unbounded objective.
const BOTTOMLESS: f64 = -1e100;

/// An interval is not split below this width, or this share of its magnitude, unless a precision is asked for.
const FINEST: [f64; 2] = [1e-290, 1e-14];

pub(crate) struct Minimum<'a> {
    system: System<'a>,
    part: &'a Part,
    record: &'a SharedRecord<'a>,
    /// Below this no cell is split. A cell that may hold a minimiser is kept once it is as narrow as `wanted`.
    finest: Precision,
    wanted: &'a Precision,
    pipeline: Pipeline<'a>,
    envelope: Option<Envelope<'a>>,
    stationarity: StationarityTest<'a>,
    heuristic: Heuristic<'a>,
    steps: Steps,
    /// The best value when the envelope last got its point.
    hinted: f64,
    /// Whether the envelope has bounded the present cell.
    is_relaxed: bool,
    /// The greatest width that each column has had when a cell was split.
    widest: Vec<f64>,
    /// The work at which to give up, once the gap cannot close.
    last_work: Option<u64>,
}

impl<'a> Minimum<'a> {
    pub(crate) fn new(system: System<'a>, part: &'a Part, record: &'a SharedRecord<'a>, wanted: &'a Precision) -> Self {
        let finest = if wanted.is_default { Precision::uniform(FINEST[0], FINEST[1]) } else { wanted.clone() };
        Self {
            system,
            part,
            record,
            pipeline: Pipeline::new(system, finest.clone()),
            finest,
            wanted,
            envelope: part.envelope.as_ref().map(|code| Envelope::new(code, system.backend)),
            stationarity: StationarityTest::new(system, part),
            heuristic: Heuristic::new(system, part, record),
            steps: Steps::new(part.y()),
            hinted: f64::INFINITY,
            is_relaxed: false,
            widest: Vec::new(),
            last_work: None,
        }
    }

    /// The work of finding lower bounds.
    fn bounding_work(&self) -> u64 {
        self.pipeline.work()
            + self.stationarity.work()
            + self.envelope.as_ref().map_or(0, Envelope::work)
            + self.steps.work
    }

    fn visit(&mut self, node: &mut Node, found: &mut Vec<Region>) -> Result<Fate, Refuted> {
        let y = self.part.y();
        self.cut(node.cell)?;
        // A cell from a checkpoint first takes its place in the order.
        if node.bound < node.cell[y].lo() {
            node.bound = node.cell[y].lo();
            return Ok(Fate::Again);
        }
        (self.record.show)(Interval::new(node.bound, self.record.upper()));
        let mut obstacle = self.reason_to_give_up(node.bound);
        if obstacle.is_none() {
            self.contract(node.cell)?;
            node.bound = node.cell[y].lo();
            if self.system.stop.is_overdue() {
                return Ok(Fate::Postponed);
            }
            let is_narrow = |variable: usize| self.wanted.is_met_by(variable, node.cell[variable]);
            if node.bound < self.record.target() || !(0..y).all(is_narrow) {
                match self.branch(node.cell) {
                    Some(split) => return Ok(split),
                    None => obstacle = Some(self.diagnose(node.cell)),
                }
            }
        }
        obstacle.into_iter().for_each(|obstacle| self.record.lock().give_up(node.bound, obstacle));
        found.extend(self.record.keeps_all.then(|| Region::new(Kind::Unknown, node.cell[..=y].to_vec())));
        Ok(Fate::Finished)
    }

    /// Lowers y to the cutoff, and rounds the integers inward.
    fn cut(&self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let (y, cutoff) = (self.part.y(), self.record.cutoff());
        cell[y] = cell[y].intersection(Interval::new(f64::NEG_INFINITY, cutoff));
        for (part, _) in cell.iter_mut().zip(&self.part.is_integer).filter(|variable| *variable.1) {
            *part = Interval::new(part.lo().ceil(), part.hi().floor());
        }
        let is_closed = cell[y].lo() >= cutoff && !self.record.keeps_all;
        if is_closed || cell[..=y].iter().any(|part| part.is_empty()) { Err(Refuted) } else { Ok(()) }
    }

    /// Runs rounds of all steps, for as long as they gain a good deal.
    fn contract(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        self.steps.begin_node(self.bounding_work());
        for _ in 0..MAX_ROUNDS {
            let (gain, upper) = (self.round(cell)?, self.record.upper());
            let is_spent = gain < GOOD_GAIN * (self.part.y() as f64).sqrt() && upper == self.hinted;
            if is_spent || self.system.stop.is_overdue() {
                break;
            }
        }
        Ok(())
    }

    /// Returns what was gained after the cell was last bounded.
    fn round(&mut self, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let (problem, constrained) = (self.system.problem, self.part.has_constraints());
        self.is_relaxed = false;
        self.run(Step::Propagation, cell, |this, cell| this.pipeline.begin(&mut cell[..problem.cell_size()]))?;
        if !constrained || self.steps.is_due(Step::FirstOrder) {
            self.run(Step::FirstOrder, cell, |this, cell| {
                this.stationarity.measure(cell);
                this.stationarity.first_order(cell)
            })?;
        }
        if !constrained || self.envelope.is_none() {
            self.seek(cell)?;
        }
        self.hint();
        let mut gain = 0.0;
        if self.envelope.is_some() && (constrained || self.steps.is_due(Step::Envelope)) {
            gain += self.run(Step::Envelope, cell, |this, cell| {
                this.envelope.iter_mut().try_for_each(|envelope| envelope.bound(cell).map(|is| this.is_relaxed = is))
            })?;
            self.seek(cell)?;
            if self.hinted == self.record.upper() && self.steps.is_due(Step::Tightening) {
                gain += self.run(Step::Tightening, cell, |this, cell| {
                    this.envelope.iter_mut().try_for_each(|e| e.tighten(cell))
                })?;
            }
        }
        if self.hinted != self.record.upper() || gain >= GOOD_GAIN * (self.part.y() as f64).sqrt() {
            return Ok(gain);
        }
        if problem.equations().is_empty() && self.steps.is_due(Step::SecondOrder) {
            self.stationarity.measure(cell);
            let free = self.stationarity.free_variables();
            // Differentiating takes a pass for each variable, which a short search would not repay.
            if !free.is_empty()
                && self.bounding_work() > 100 * self.system.code().cost(self.part.objective) * free.len() as u64
            {
                gain += self.run(Step::SecondOrder, cell, |this, cell| this.stationarity.second_order(cell, free))?;
            }
        }
        if self.steps.is_due(Step::Pipeline) {
            gain += self.run(Step::Pipeline, cell, |this, cell| {
                let cell = &mut cell[..problem.cell_size()];
                this.pipeline.begin(cell)?;
                this.pipeline.narrow(&problem.stages[0], cell, &mut |_, _| Ok(()))
            })?;
        }
        Ok(gain)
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

    fn branch(&mut self, cell: &[Interval]) -> Option<Fate> {
        let (mut scores, mut factors) = (vec![0.0; self.part.y()], None);
        let mut envelope = self.envelope.as_mut().filter(|_| self.is_relaxed);
        if let Some(envelope) = &mut envelope {
            factors = envelope.blame(cell, &mut self.widest, &mut scores);
        }
        let solution = envelope.map(|envelope| &envelope.solution[..]);
        let branching = Branching { part: self.part, cell, precision: &self.finest, solution };
        if cell[self.part.y()].lo() >= self.record.target() {
            return branching.by_width();
        }
        let guided = branching.by_fraction(&scores).or_else(|| branching.by_complementarity(factors?));
        guided.or_else(|| branching.by_score(&scores)).or_else(|| {
            self.stationarity.measure(cell);
            branching.by_score(&self.stationarity.smear).or_else(|| branching.by_width())
        })
    }

    /// Why a cell that cannot be split is still below the cutoff.
    fn diagnose(&mut self, cell: &[Interval]) -> Obstacle {
        let y = self.part.y();
        self.stationarity.measure(cell);
        if cell[..y].iter().any(|&part| is_vast(part)) {
            Obstacle::Unbounded
        } else if !self.stationarity.is_smooth {
            Obstacle::Undefined
        } else if self.part.has_constraints() && self.record.upper() - cell[y].lo() > 1e-10 * (1.0 + cell[y].lo().abs())
        {
            Obstacle::Unproved
        } else {
            Obstacle::Precision
        }
    }

    /// Some reason, once the gap cannot close and the search for better points has had its share.
    fn reason_to_give_up(&mut self, bound: f64) -> Option<Obstacle> {
        if bound == f64::NEG_INFINITY && self.record.upper() < BOTTOMLESS {
            return Some(Obstacle::Unbounded);
        }
        let (target, unproved) = (self.record.target(), self.heuristic.unproved);
        let is_stalled = unproved < target && (bound - unproved).abs() <= self.record.gap.at(unproved);
        let stuck = self.record.lock().stuck.filter(|stuck| stuck.0 < target).map(|stuck| stuck.1);
        let (obstacle, work) = (stuck.or(is_stalled.then_some(Obstacle::Unproved)), self.work());
        self.last_work = obstacle.map(|_| self.last_work.unwrap_or(2 * work + LAST_WORK));
        obstacle.filter(|_| self.last_work < Some(work))
    }
}

impl Goal for Minimum<'_> {
    const ORDER: Order = Order::BestFirst;

    fn examine(&mut self, nodes: &mut [Node], found: &mut Vec<Region>) {
        for node in nodes {
            node.fate = self.visit(node, found).unwrap_or(Fate::Finished);
        }
    }

    fn work(&self) -> u64 {
        self.bounding_work() + self.heuristic.work()
    }

    fn tallies(&self) -> Vec<ContractorStats> {
        let local = ContractorStats {
            work: self.heuristic.work(),
            calls: self.heuristic.searches as u64,
            ..ContractorStats::new("local")
        };
        self.steps.tallies().chain([local]).collect()
    }
}
