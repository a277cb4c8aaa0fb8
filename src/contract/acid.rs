//! Adaptive shaving, after ACID: the variables are shaved in order of their smear, as far as that has been paying.
//!
//! ACID learns one count in separate phases. Here each place in the order keeps a ledger all the time, and a cell on
//! which shaving is going well gets more than the count. That matters when the whole tree has only a few nodes.

use super::budget::{FadingTotals, Prices};
use super::{Propagator, shave};
use crate::base::Refuted;
use crate::system::Stage;
use crate::{ContractorStats, Interval, Shaving};

/// Places in the order beyond this share one ledger.
const PLACES: usize = 48;

/// One round in this many shaves beyond the count, to learn whether that has begun to pay.
const EXPLORATION: u64 = 8;

/// Profitable shaves can pay for later ones in the same round, up to this share of the work of an average node.
const MAX_CREDIT: f64 = 0.3;

pub(crate) struct Shaver {
    policy: Shaving,
    variables: usize,
    order: Vec<usize>,
    ledgers: [FadingTotals; PLACES],
    rounds: u64,
    pub tally: ContractorStats,
}

impl Shaver {
    pub(crate) fn new(policy: Shaving, variables: usize) -> Self {
        let (order, ledgers) = (Vec::new(), [FadingTotals::default(); PLACES]);
        Self { policy, variables, order, ledgers, rounds: 0, tally: ContractorStats::new("shaving") }
    }

    /// How many shaves have together been making the greatest profit.
    fn count(&self, prices: Prices) -> usize {
        let (mut total, mut best) = (0.0, (0.0, 0));
        for (place, ledger) in self.ledgers.iter().enumerate() {
            total += ledger.profit(prices);
            if total > best.0 {
                best = (total, place + 1);
            }
        }
        best.1 + if self.rounds.is_multiple_of(EXPLORATION) { 2 } else { 0 }
    }

    /// Puts a stage's variables in order, the highest score first. Sums that many constraints share go before them.
    pub(crate) fn arrange(&mut self, stage: &Stage, scores: &[f64]) {
        self.order.clear();
        if self.policy == Shaving::Adaptive {
            self.order.extend(&stage.hubs);
        }
        let hubs = self.order.len();
        if self.policy != Shaving::Off {
            self.order.extend(&stage.block.variables);
        }
        self.order[hubs..].sort_unstable_by(|&a, &b| scores[b].total_cmp(&scores[a]).then(a.cmp(&b)));
    }

    /// One round on the cell that the propagator has loaded. It passes over an interval that is not `worthwhile`.
    pub(crate) fn round(
        &mut self,
        propagator: &mut Propagator,
        cell: &mut [Interval],
        prices: Prices,
        worthwhile: impl Fn(Interval) -> bool,
    ) -> Result<f64, Refuted> {
        let adapts = self.policy == Shaving::Adaptive;
        let count = if adapts { self.count(prices) } else { usize::MAX };
        self.rounds += 1;
        let (mut total, mut credit) = (0.0, 0.0);
        let (mut place, mut next) = (0, 0);
        while let Some(&input) = self.order.get(next).filter(|_| place < count || credit > 0.0) {
            let (before, start) = (cell[input], propagator.machine.work);
            next += 1;
            if !worthwhile(before) {
                continue;
            }
            let outcome = shave(propagator, cell, input, self.variables);
            let (gain, work) = (prices.gain_of(outcome), propagator.machine.work - start);
            self.ledgers[place.min(PLACES - 1)].record(gain, work);
            self.tally.record(outcome, work);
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
}
