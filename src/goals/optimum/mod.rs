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
mod rounds;
mod stationary;
mod steps;

use branch::Branching;
pub(crate) use formulation::{Component, Formulation};
use incumbent::Heuristic;
pub(crate) use part::Part;
pub(crate) use record::{Gap, Record, SharedRecord};
use stationary::StationarityTest;
use steps::Steps;

use crate::base::Refuted;
use crate::base::cut::{Precision, is_vast};
use crate::contract::Pipeline;
use crate::contract::budget::Account;
use crate::contract::envelope::Envelope;
use crate::search::{Fate, Goal, Node, Order};
use crate::system::System;
use crate::{ContractorStats, Interval, Kind, Obstacle, Region};

// Tuning chose the constants of this file.

/// A cell that cannot be split is examined this many times more.
const LAST_LOOKS: u64 = 2;

/// Once the gap cannot close, better points are sought for as much work again as was done before, and this much more.
const LAST_WORK: u64 = 100_000_000;

/// Cells this far out on an unbounded domain are given up if they hold the lower bound down for this much work.
const FAR: f64 = 1e6;
const FAR_WORK: u64 = 1_500_000_000;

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
    /// For the tests at infinity.
    far: Account,
    /// The best value when the envelope last got its point.
    hinted: f64,
    /// How many local searches have run for want of a lower bound.
    insisted: usize,
    /// Whether the envelope has bounded the present cell.
    is_relaxed: bool,
    /// The work at which to give up, once the gap cannot close.
    last_work: Option<u64>,
    /// The bound and the work when the search last rose, or was at a cell that is not far out.
    highest: (f64, u64),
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
            envelope: part.envelope.as_ref().map(|code| Envelope::new(code, system)),
            stationarity: StationarityTest::new(system, part),
            heuristic: Heuristic::new(system, part, record),
            steps: Steps::new(part.y()),
            far: Account::with_credit(rounds::FAR_ALLOWANCE),
            hinted: f64::INFINITY,
            insisted: 0,
            is_relaxed: false,
            last_work: None,
            highest: (f64::NEG_INFINITY, 0),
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
        let mut obstacle = self.reason_to_give_up(node.cell);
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
                    // The last round may have narrowed the cell after bounding it, and may not have looked for a point.
                    None if node.marks < LAST_LOOKS => {
                        node.marks += 1;
                        self.heuristic.insist(node.cell);
                        return Ok(Fate::Again);
                    }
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

    fn branch(&mut self, cell: &[Interval]) -> Option<Fate> {
        let (mut scores, mut factors) = (vec![0.0; self.part.y()], None);
        let mut envelope = self.envelope.as_mut().filter(|_| self.is_relaxed);
        if let Some(envelope) = &mut envelope {
            factors = envelope.blame(cell, &mut scores);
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
        let is_far = |bounds: &[Interval]| bounds[..y].iter().any(|&part| is_vast(part));
        if is_far(cell) {
            let has_far_point = self.record.lock().best.as_ref().is_some_and(|best| is_far(&best.bounds));
            if has_far_point && cell[y].lo().is_infinite() { Obstacle::Unbounded } else { Obstacle::Overflow }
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
    fn reason_to_give_up(&mut self, cell: &[Interval]) -> Option<Obstacle> {
        let bound = cell[self.part.y()].lo();
        if bound == f64::NEG_INFINITY && self.record.upper() < BOTTOMLESS {
            return Some(Obstacle::Unbounded);
        }
        let (target, unproved) = (self.record.target(), self.heuristic.unproved);
        let is_stalled = unproved < target && (bound - unproved).abs() <= self.record.gap.at(unproved);
        let stuck = self.record.lock().stuck.filter(|stuck| stuck.0 < target).map(|stuck| stuck.1);
        let (obstacle, work) = (stuck.or(is_stalled.then_some(Obstacle::Unproved)), self.work());
        let is_far = |(k, part): (usize, &Interval)| part.magnitude() > FAR && is_vast(self.system.outer(k));
        if bound > self.highest.0 || !cell[..self.part.y()].iter().enumerate().any(is_far) {
            self.highest = (bound, work);
        } else if work > self.highest.1 + FAR_WORK {
            return Some(Obstacle::Overflow);
        }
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
