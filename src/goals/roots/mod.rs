//! What happens to one cell: it is contracted, and then proved, given up on, or split.
//!
//! After propagation the blocks of the system are taken in order. The first that is still wide gets rounds of the
//! linear relaxation, shaving and Newton, for as long as a round gains a good deal, and then one of its variables is
//! split. Newton proves a root as soon as it can, however wide the cell.

pub(crate) mod below_precision;

use std::ops::ControlFlow::{self, Break, Continue};

use crate::contract::budget::{Backoff, NodeAverages, Prices};
use crate::search::{Pool, Task};

use crate::base::Refuted;
use crate::base::cut::{Precision, split_point};
use crate::contract::Relaxation;
use crate::contract::{Newton, Propagator, Shaver, smear};
use crate::prove::{Prover, SolutionTest, Verdict};
use crate::system::Block;
use crate::system::Stage;
use crate::{ContractorStats, Interval, Kind, Region, Shaving};

/// A safeguard: rounds that each gain a good deal reach any precision long before this.
const MAX_ROUNDS: usize = 200;

/// The gains that earn another round instead of a split, as multiples of the square root of the block's size.
const RELAX_AGAIN: f64 = 0.3;
const SHAVE_AGAIN: f64 = 0.5;

/// When the average variable loses this share of its width, the cell is closing in on a root, and Newton takes over.
const CONVERGING: f64 = 0.45;

/// The share of an average node's work that a Newton step on a large system may save up for a dense inverse.
const NEWTON_SHARE: f64 = 0.1;

/// A tiny system often falls to propagation and Newton alone, so they get this much work before the others join in.
const HEAD_START: u64 = 8_000;
const TINY: usize = 3;

pub(crate) enum Fate {
    /// The cell needs no more work. Its solutions, if it can have any, are in the region.
    Finished(Option<Region>),
    /// The cell is within the precision, and nothing is proved.
    Undecided,
    Split {
        variable: usize,
        at: f64,
    },
}

/// A step of the examination either seals the cell's fate, or gives a value and lets the next step go on.
type Step<T> = ControlFlow<Fate, T>;

fn unless_refuted<T>(outcome: Result<T, Refuted>) -> Step<T> {
    outcome.map_or(Break(Fate::Finished(None)), Continue)
}

pub(crate) struct RootSearch<'a> {
    task: &'a Task<'a>,
    pool: &'a Pool<'a>,
    pub precision: Precision,
    propagator: Propagator,
    shaver: Shaver,
    /// Made on the first use.
    relaxation: Option<Relaxation>,
    newton: Newton,
    prover: Prover,
    judge: SolutionTest<'a>,
    /// The smear of each variable, on the cell that it was last measured on: usually the parent or a cousin.
    scores: Vec<f64>,
    market: NodeAverages,
    relaxation_pacer: Backoff,
    relaxation_tally: ContractorStats,
    newton_tally: ContractorStats,
    /// The gain on the present cell, and the work before it.
    gain: f64,
    start: u64,
}

impl<'a> RootSearch<'a> {
    pub(crate) fn new(task: &'a Task, pool: &'a Pool) -> Self {
        let problem = task.problem;
        Self {
            task,
            pool,
            precision: task.precision,
            propagator: Propagator::new(problem, task.backend),
            shaver: Shaver::new(problem.strategy.shaving, problem.variables),
            relaxation: None,
            newton: Newton::new(&problem.system, task.backend),
            prover: Prover::new(problem.variables, task.domains),
            judge: SolutionTest::new(problem, task.domains, task.backend),
            scores: (0..problem.variables).map(|variable| problem.reader_count(variable) as f64).collect(),
            market: NodeAverages::default(),
            relaxation_pacer: Backoff::default(),
            relaxation_tally: ContractorStats::new("relaxation"),
            newton_tally: ContractorStats::new("newton"),
            gain: 0.0,
            start: 0,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.propagator.machine.work + self.newton.work() + self.relaxation.as_ref().map_or(0, Relaxation::work)
    }

    /// What each contractor that has run has cost and gained. Shaving's work is also counted as that of the revisions.
    pub(crate) fn tallies(&self) -> impl Iterator<Item = ContractorStats> {
        let own = [self.shaver.tally, self.relaxation_tally, self.newton_tally];
        self.propagator.reviser.tallies().chain(own.into_iter().filter(|tally| tally.calls > 0))
    }

    pub(crate) fn examine(&mut self, cell: &mut [Interval]) -> Fate {
        (self.gain, self.start) = (0.0, self.work());
        let fate = self.decide(cell).break_value().unwrap_or(Fate::Undecided);
        self.market.record_node(self.gain, self.work() - self.start);
        fate
    }

    pub(crate) fn give_up(&self, cell: &[Interval]) -> Region {
        Region::new(Kind::Unknown, cell[..self.task.problem.variables].to_vec())
    }

    fn prices(&self) -> Prices {
        self.market.prices(self.gain, self.work() - self.start)
    }

    fn is_wide(&self, block: &Block, cell: &[Interval]) -> bool {
        block.variables.iter().any(|&variable| !self.precision.is_met_by(cell[variable]))
    }

    /// Goes on only if the cell is within the precision, and still undecided.
    fn decide(&mut self, cell: &mut [Interval]) -> Step<()> {
        let problem = self.task.problem;
        self.propagator.load(cell);
        self.gain += unless_refuted(self.propagator.contract(cell, problem.variables))?;
        for stage in &problem.stages {
            if self.is_wide(&stage.block, cell) {
                self.narrow(stage, cell)?;
                self.split(&stage.block, cell)?;
            }
        }
        unless_refuted(self.judge.screen(cell))?;
        self.newton_step(&problem.whole, cell)?;
        // Rounding may have kept the Jacobian from looking regular on a cell this thin.
        self.prove(cell)
    }

    fn narrow(&mut self, stage: &Stage, cell: &mut [Interval]) -> Step<()> {
        let block = &stage.block;
        let size = block.variables.len() as f64;
        let waits = self.task.problem.variables <= TINY
            && self.work() < HEAD_START
            && self.task.problem.strategy.shaving == Shaving::Adaptive;
        let relaxes = !waits
            && self.task.problem.strategy.relaxation
            && Relaxation::suits(stage)
            && self.relaxation_pacer.is_due();
        for _ in 0..MAX_ROUNDS {
            let relaxed = if relaxes { self.relax(stage, cell)? } else { 0.0 };
            let relaxation_bites = relaxed > RELAX_AGAIN * size.sqrt();
            let shaved = if relaxation_bites || waits { 0.0 } else { self.shave(stage, cell)? };
            let again = (relaxation_bites || shaved > SHAVE_AGAIN * size.sqrt()) && !self.pool.must_stop();
            if !again || relaxed.max(shaved) > CONVERGING * size {
                while self.is_wide(block, cell) && self.newton_step(block, cell)? > CONVERGING * size {}
            }
            if !again || !self.is_wide(block, cell) {
                break;
            }
        }
        Continue(())
    }

    fn relax(&mut self, stage: &Stage, cell: &mut [Interval]) -> Step<f64> {
        let (prices, task) = (self.prices(), self.task);
        let relaxation = self.relaxation.get_or_insert_with(|| Relaxation::new(task.problem, task.backend));
        let start = relaxation.work();
        let outcome = relaxation.contract(task.problem, stage, cell);
        let work = relaxation.work() - start;
        self.relaxation_pacer.record(prices.gain_of(outcome), work, prices);
        self.relaxation_tally.record(outcome, work);
        self.propagate_from(&stage.block, cell, unless_refuted(outcome)?)
    }

    fn shave(&mut self, stage: &Stage, cell: &mut [Interval]) -> Step<f64> {
        let (prices, precision, pool) = (self.prices(), self.precision, self.pool);
        // On a large system one round can outlast a timeout.
        let is_large = stage.block.variables.len() > 32;
        let worthwhile = |interval| !(precision.is_met_by(interval) || (is_large && pool.must_stop()));
        self.shaver.arrange(stage, &self.scores);
        let gain = unless_refuted(self.shaver.round(&mut self.propagator, cell, prices, worthwhile))?;
        self.gain += gain;
        Continue(gain)
    }

    /// Passes on what another contractor has gained on a block, and returns the gain of both.
    fn propagate_from(&mut self, block: &Block, cell: &mut [Interval], mut gain: f64) -> Step<f64> {
        if gain > 0.0 && self.propagator.update(cell, &block.variables) {
            gain += unless_refuted(self.propagator.contract(cell, self.task.problem.variables))?;
        }
        self.gain += gain;
        Continue(gain)
    }

    /// One Newton step on a block, which also measures the smear. On the last block it tries to prove a root.
    fn newton_step(&mut self, block: &Block, cell: &mut [Interval]) -> Step<f64> {
        let (problem, start) = (self.task.problem, self.newton.work());
        self.newton.jacobian.evaluate(block.equations(), cell);
        smear::score_by_smear(&self.newton.jacobian, cell, &block.variables, &mut self.scores);
        let rank = self.newton.precondition(|input| block.variables.binary_search(&input).is_ok());
        self.newton.allow_work(NEWTON_SHARE * self.prices().node);
        let outcome = self.newton.contract(cell);
        let is_last = problem.stages.last().is_some_and(|last| std::ptr::eq(&last.block, block));
        let is_isolated = outcome.is_ok() && is_last && rank == block.variables.len() && self.newton.is_regular();
        self.newton_tally.record(outcome, self.newton.work() - start);
        let gain = unless_refuted(outcome)?;
        if is_isolated {
            self.prove(cell)?;
        }
        self.propagate_from(block, cell, gain)
    }

    fn prove(&mut self, cell: &[Interval]) -> Step<()> {
        if !self.task.problem.is_square() {
            return Continue(());
        }
        let start = self.newton.work();
        let verdict = self.prover.attempt(&mut self.newton, self.task.problem.equations(), cell);
        self.newton_tally.work += self.newton.work() - start;
        match verdict {
            Verdict::Open => Continue(()),
            Verdict::Empty => Break(Fate::Finished(None)),
            Verdict::Root { bounds, proof } => Break(Fate::Finished(self.judge.root(bounds, proof))),
        }
    }

    /// Goes on only if the block is within the precision.
    fn split(&mut self, block: &Block, cell: &[Interval]) -> Step<()> {
        let Some(variable) = smear::choose(&block.variables, cell, &self.scores, self.precision) else {
            return Continue(());
        };
        if !self.newton.jacobian.is_valid
            || self.newton.jacobian.at_centre.iter().any(|&value| SolutionTest::is_extreme(value))
        {
            unless_refuted(self.judge.screen(cell))?;
            if self.judge.is_out_of_range(block, cell) {
                return Break(Fate::Finished(Some(self.give_up(cell))));
            }
        }
        Break(Fate::Split { variable, at: split_point(cell[variable]) })
    }
}
