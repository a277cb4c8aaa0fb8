//! Adaptive shaving, after ACID: the variables are shaved in order of their promise, as far as that has been paying.
//!
//! ACID learns one count in separate phases. Here each place in the order keeps its totals all the time, and a cell on
//! which shaving is going well gets more than the count. That matters when the whole tree has only a few nodes.

use super::budget::{FadingTotals, Prices};
use super::pipeline::{CellContractor, Context};
use super::shave::shave;
use crate::base::Refuted;
use crate::system::Stage;
use crate::{Interval, Shaving};

// Tuning chose the constants of this file.

/// Places in the order beyond this share their totals.
const PLACES: usize = 48;

/// One round in this many shaves beyond the count, to learn whether that has begun to pay.
const EXPLORATION: u64 = 8;

/// Profitable shaves can pay for later ones in the same round, up to this share of the work of an average node.
const MAX_CREDIT: f64 = 0.3;

/// How fast a variable's usual gain follows its latest, what a refutation counts as there, and the least that it falls to.
const LEARNING: f64 = 0.1;
const REFUTATION: f64 = 2.0;
const LEAST_GAIN: f64 = 0.05;

pub(super) struct Shaver {
    policy: Shaving,
    order: Vec<usize>,
    totals: [FadingTotals; PLACES],
    /// For each input, what shaving it has lately gained.
    usual_gains: Vec<f64>,
    rounds: u64,
}

impl Shaver {
    pub(super) fn new(policy: Shaving) -> Self {
        Self {
            policy,
            order: Vec::new(),
            totals: [FadingTotals::default(); PLACES],
            usual_gains: Vec::new(),
            rounds: 0,
        }
    }

    /// How many shaves have together been making the greatest profit.
    fn count(&self, prices: Prices) -> usize {
        let (mut total, mut best) = (0.0, (0.0, 0));
        for (place, totals) in self.totals.iter().enumerate() {
            total += totals.profit(prices);
            if total > best.0 {
                best = (total, place + 1);
            }
        }
        best.1 + if self.rounds.is_multiple_of(EXPLORATION) { 2 } else { 0 }
    }

    /// Puts a stage's variables in order of score times usual gain. Sums that many constraints share go before them.
    fn arrange(&mut self, stage: &Stage, scores: &[f64]) {
        self.order.clear();
        if self.policy == Shaving::Adaptive {
            self.order.extend(&stage.shared_sums);
        }
        let sums = self.order.len();
        self.order.extend(&stage.block.variables);
        let promise = |variable: usize| scores[variable] * self.usual_gains[variable];
        self.order[sums..].sort_unstable_by(|&a, &b| promise(b).total_cmp(&promise(a)).then(a.cmp(&b)));
    }
}

impl CellContractor for Shaver {
    fn name(&self) -> &'static str {
        "shaving"
    }

    fn contract(&mut self, context: &mut Context, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let (prices, propagator) = (context.prices, &mut *context.propagator);
        self.usual_gains.resize(cell.len(), 1.0);
        self.arrange(context.stage, context.scores);
        let adapts = self.policy == Shaving::Adaptive;
        let count = if adapts { self.count(prices) } else { usize::MAX };
        self.rounds += 1;
        let (mut total, mut credit) = (0.0, 0.0);
        let (mut place, mut next) = (0, 0);
        while next < self.order.len() && (place < count || credit > 0.0) && !propagator.must_stop() {
            let input = self.order[next];
            let (before, start) = (cell[input], propagator.machine.work);
            next += 1;
            if context.precision.is_met_by(input, before) {
                continue;
            }
            let outcome = shave(propagator, cell, input, context.system.variables);
            let (gain, work) = (prices.gain_of(outcome), propagator.machine.work - start);
            self.totals[place.min(PLACES - 1)].record(gain, work);
            let usual = &mut self.usual_gains[input];
            *usual += LEARNING * (outcome.unwrap_or(REFUTATION) + LEAST_GAIN - *usual);
            total += outcome?;
            place += 1;
            credit = (credit + gain * prices.gain - work as f64).min(MAX_CREDIT * prices.node);
            // Slices that are so much finer than the last ones are likely to tell as much again.
            if adapts && cell[input].width() < 0.3 * before.width() && gain > 2.0 {
                next -= 1;
            }
        }
        Ok(total)
    }

    fn work(&self) -> u64 {
        0
    }
}
