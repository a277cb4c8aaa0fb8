//! The contractors on one cell, in their order, each run as much as it has been paying.
//!
//! After propagation, a block gets rounds of the [`contractors`] for as long as one of them gains a good deal. Newton
//! follows when they stall, or when the cell is closing in on a root. Whatever one gains is propagated at once.

use super::acid::Shaver;
use super::bernstein::BernsteinContractor;
use super::budget::{Backoff, NodeAverages, Prices};
use super::newton::NewtonContractor;
use super::relax::Relaxation;
use super::{Newton, Propagator};
use crate::base::Refuted;
use crate::base::cut::Precision;
use crate::system::{Block, Problem, Stage, System};
use crate::{ContractorStats, Interval, Shaving};

/// A safeguard: rounds that each gain a good deal reach any precision long before this.
const MAX_ROUNDS: usize = 200;

/// When the average variable loses this share of its width, the cell is closing in on a root. Tuning chose it.
const CONVERGING: f64 = 0.45;

/// On a block of more variables than this, Newton is tried first, since a round of shaving costs far more. Tuning chose
/// it.
const LARGE: usize = 32;

/// A system of up to `TINY` variables often falls to propagation and Newton alone, so those get this much work before
/// the others join in. Tuning chose both.
const HEAD_START: u64 = 8_000;
const TINY: usize = 3;

/// Narrows the variables of one block of a cell, and keeps every solution.
pub(super) trait CellContractor {
    /// Its name in the statistics.
    fn name(&self) -> &'static str;

    /// Whether it can work on a stage at all.
    fn suits(&self, _stage: &Stage) -> bool {
        true
    }

    /// Returns the gain: the sum of the shares of their widths that the variables have lost.
    fn contract(&mut self, context: &mut Context, cell: &mut [Interval]) -> Result<f64, Refuted>;

    /// The cost of all its calls, apart from what it has had the shared propagator do.
    fn work(&self) -> u64;
}

/// What a contractor may use.
pub(super) struct Context<'a> {
    pub system: System<'a>,
    pub stage: &'a Stage,
    /// It has the cell loaded.
    pub propagator: &'a mut Propagator,
    /// The smear of each variable.
    pub scores: &'a mut [f64],
    pub precision: &'a Precision,
    pub prices: Prices,
    /// The work of the search so far.
    pub work: u64,
}

/// The contractors of a round, in order. A new one needs only a line here.
fn contractors(system: System) -> Vec<Entry> {
    let (strategy, mut entries) = (&system.problem.strategy, Vec::new());
    // Tuning chose the gains that earn another round.
    if strategy.relaxation {
        entries.push(Entry::new(BernsteinContractor::default(), 0.3, Some(Backoff::default())));
        entries.push(Entry::new(Relaxation::new(system), 0.3, Some(Backoff::default())));
    }
    if strategy.shaving != Shaving::Off {
        entries.push(Entry::new(Shaver::new(strategy.shaving), 0.5, None));
    }
    entries
}

struct Entry {
    contractor: Box<dyn CellContractor>,
    /// The gain that earns another round, as a multiple of the square root of the block's size.
    good_gain: f64,
    /// None for a contractor that measures out its own work.
    backoff: Option<Backoff>,
    /// Whether it takes part in the rounds on the present block.
    is_due: bool,
    tally: ContractorStats,
}

impl Entry {
    fn new(contractor: impl CellContractor + 'static, good_gain: f64, backoff: Option<Backoff>) -> Self {
        let tally = ContractorStats::new(contractor.name());
        Self { contractor: Box::new(contractor), good_gain, backoff, is_due: false, tally }
    }
}

/// Called with a cell that holds at most one root of the last block. It may report that root, and refute the rest.
pub(crate) type OnIsolated<'a> = dyn FnMut(&mut Newton, &[Interval]) -> Result<(), Refuted> + 'a;

pub(crate) struct Pipeline<'a> {
    shared: Shared<'a>,
    /// Made on the first use.
    entries: Option<Vec<Entry>>,
    newton: NewtonContractor,
    newton_tally: ContractorStats,
    /// When a large block gets Newton before the other contractors.
    newton_first: Backoff,
}

/// The part of a pipeline that every contractor runs in.
struct Shared<'a> {
    system: System<'a>,
    precision: Precision,
    propagator: Propagator,
    /// The smear of each variable, on the cell that it was last measured on: usually the parent or a cousin.
    scores: Vec<f64>,
    averages: NodeAverages,
    /// The work of the contractors, apart from the propagator's.
    own_work: u64,
    /// The gain on the present cell, and the work before it.
    gain: f64,
    start: u64,
}

impl<'a> Pipeline<'a> {
    pub(crate) fn new(system: System<'a>, precision: Precision) -> Self {
        let problem: &Problem = system.problem;
        let shared = Shared {
            system,
            precision,
            propagator: Propagator::new(system),
            scores: (0..problem.variables).map(|variable| problem.reader_count(variable) as f64).collect(),
            averages: NodeAverages::default(),
            own_work: 0,
            gain: 0.0,
            start: 0,
        };
        let newton = NewtonContractor { newton: Newton::new(system), is_isolated: false, is_blurred: false };
        Self {
            shared,
            entries: None,
            newton_first: Backoff::default(),
            newton_tally: ContractorStats::new(newton.name()),
            newton,
        }
    }

    pub(crate) fn work(&self) -> u64 {
        self.shared.work()
    }

    /// What each contractor that has run has cost and gained. Shaving's work is also counted as that of the revisions.
    pub(crate) fn tallies(&self) -> Vec<ContractorStats> {
        let own = self.entries.iter().flatten().map(|entry| entry.tally).chain([self.newton_tally]);
        self.shared.propagator.reviser.tallies().chain(own).filter(|tally| tally.calls > 0).collect()
    }

    pub(crate) fn precision(&self) -> &Precision {
        &self.shared.precision
    }

    pub(crate) fn replace_precision(&mut self, precision: Precision) -> Precision {
        std::mem::replace(&mut self.shared.precision, precision)
    }

    /// Whether the last stage that was narrowed owes its width to earlier ones, to parameters or to rounding.
    pub(crate) fn is_blurred(&self) -> bool {
        self.newton.is_blurred
    }

    /// The smear of each variable, as the last Newton step measured it.
    pub(crate) fn scores(&self) -> &[f64] {
        &self.shared.scores
    }

    /// The last Newton step, with its Jacobian.
    pub(crate) fn newton(&self) -> &Newton {
        &self.newton.newton
    }

    /// Lends Newton out for a proof, and books the work.
    pub(crate) fn with_newton<T>(&mut self, prove: impl FnOnce(&mut Newton) -> T) -> T {
        let start = self.newton.work();
        let result = prove(&mut self.newton.newton);
        self.shared.own_work += self.newton.work() - start;
        self.newton_tally.work += self.newton.work() - start;
        result
    }

    /// Whether some variable of a block is wider than the precision.
    pub(crate) fn is_wide(&self, block: &Block, cell: &[Interval]) -> bool {
        block.variables.iter().any(|&variable| !self.shared.precision.is_met_by(variable, cell[variable]))
    }

    /// Starts on a new cell, and propagates it.
    pub(crate) fn begin(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        let shared = &mut self.shared;
        if shared.work() > 0 {
            shared.averages.record_node(shared.gain, shared.work() - shared.start);
        }
        (shared.gain, shared.start) = (0.0, shared.work());
        shared.propagator.load(cell);
        shared.gain += shared.propagator.contract(cell, shared.system.variables)?;
        Ok(())
    }

    /// Runs rounds on one stage of the present cell.
    pub(crate) fn narrow(
        &mut self,
        stage: &Stage,
        cell: &mut [Interval],
        on_isolated: &mut OnIsolated,
    ) -> Result<(), Refuted> {
        let (block, stop) = (&stage.block, self.shared.system.stop);
        let converging = CONVERGING * block.variables.len() as f64;
        self.newton.is_blurred = false;
        if block.variables.len() > LARGE && self.newton_first.is_due() {
            let before = self.shared.gain;
            self.converge(stage, cell, on_isolated)?;
            let converges = self.shared.gain - before > converging;
            self.newton_first.record_verdict(converges);
            if !self.is_wide(block, cell) {
                return Ok(());
            }
        }
        self.choose_contractors(stage);
        for _ in 0..MAX_ROUNDS {
            let good_gain = self.round(stage, cell)?.filter(|_| !stop.is_overdue());
            if good_gain.is_none_or(|gain| gain > converging) {
                self.converge(stage, cell, on_isolated)?;
            }
            if good_gain.is_none() || !self.is_wide(block, cell) {
                break;
            }
        }
        Ok(())
    }

    /// One Newton step on a stage of the present cell. Returns the gain, with that of propagating it.
    pub(crate) fn newton_step(
        &mut self,
        stage: &Stage,
        cell: &mut [Interval],
        on_isolated: &mut OnIsolated,
    ) -> Result<f64, Refuted> {
        let gain = self.shared.run(&mut self.newton, &mut self.newton_tally, None, stage, cell)?;
        if self.newton.is_isolated {
            self.with_newton(|newton| on_isolated(newton, cell))?;
        }
        self.shared.propagate(&stage.block, cell, gain)
    }

    /// Takes Newton steps for as long as they close in on a root.
    fn converge(&mut self, stage: &Stage, cell: &mut [Interval], on_isolated: &mut OnIsolated) -> Result<(), Refuted> {
        let converging = CONVERGING * stage.block.variables.len() as f64;
        while self.is_wide(&stage.block, cell) && self.newton_step(stage, cell, on_isolated)? > converging {}
        Ok(())
    }

    fn choose_contractors(&mut self, stage: &Stage) {
        let system = self.shared.system;
        let adapts = system.problem.strategy.shaving == Shaving::Adaptive;
        if adapts && system.variables <= TINY && self.work() < HEAD_START {
            return;
        }
        for entry in self.entries.get_or_insert_with(|| contractors(system)) {
            entry.is_due = entry.contractor.suits(stage) && entry.backoff.as_mut().is_none_or(Backoff::is_due);
        }
    }

    /// Runs the contractors until one gains a good deal, and returns that gain.
    fn round(&mut self, stage: &Stage, cell: &mut [Interval]) -> Result<Option<f64>, Refuted> {
        let scale = (stage.block.variables.len() as f64).sqrt();
        for entry in self.entries.iter_mut().flatten().filter(|entry| entry.is_due) {
            let gain =
                self.shared.run(&mut *entry.contractor, &mut entry.tally, entry.backoff.as_mut(), stage, cell)?;
            let gain = self.shared.propagate(&stage.block, cell, gain)?;
            if gain > entry.good_gain * scale {
                return Ok(Some(gain));
            }
        }
        Ok(None)
    }
}

impl Shared<'_> {
    fn work(&self) -> u64 {
        self.propagator.machine.work + self.own_work
    }

    /// Runs a contractor, and books its gain and work.
    fn run(
        &mut self,
        contractor: &mut dyn CellContractor,
        tally: &mut ContractorStats,
        backoff: Option<&mut Backoff>,
        stage: &Stage,
        cell: &mut [Interval],
    ) -> Result<f64, Refuted> {
        let (start, own_start) = (self.work(), contractor.work());
        let prices = self.averages.prices(self.gain, start - self.start);
        let Self { system, precision, propagator, scores, .. } = self;
        let mut context = Context { system: *system, stage, propagator, scores, precision, prices, work: start };
        let outcome = contractor.contract(&mut context, cell);
        self.own_work += contractor.work() - own_start;
        if outcome == Ok(0.0) && self.work() == start {
            // It has declined, which says nothing about whether it pays.
            return outcome;
        }
        tally.record(outcome, self.work() - start);
        if let Some(backoff) = backoff {
            backoff.record(prices.gain_of(outcome), self.work() - start, prices);
        }
        outcome
    }

    /// Passes on what a contractor has gained on a block, and returns the gain of both.
    fn propagate(&mut self, block: &Block, cell: &mut [Interval], mut gain: f64) -> Result<f64, Refuted> {
        if gain > 0.0 && self.propagator.update(cell, &block.variables) {
            gain += self.propagator.contract(cell, self.system.variables)?;
        }
        self.gain += gain;
        Ok(gain)
    }
}
