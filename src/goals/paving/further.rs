//! The whole pipeline on a cell of a paving, where that pays.
//!
//! It costs many times what the tests in the lanes do, and on a plain border it gains nothing. But where those tests
//! overestimate, as along a curve in many variables, most cells hold no solution, and it refutes them early.

use crate::base::Refuted;
use crate::base::cut::Precision;
use crate::contract::Pipeline;
use crate::contract::budget::Account;
use crate::system::System;
use crate::{ContractorStats, Interval};

// Tuning chose the constants of this file.

/// The share of the paving's other work that the pipeline gets even if it never pays.
const ALLOWANCE: f64 = 0.005;
/// A paving that ends before its allowances add up to this never sets the pipeline up.
const SETTING_UP: f64 = 500.0;
/// The relative width at which the pipeline leaves an interval alone.
const ROUNDING: f64 = 1e-12;
/// The most that can be saved up, in runs.
const CEILING: f64 = 20.0;

pub(super) struct FurtherContraction<'a> {
    system: System<'a>,
    pipeline: Option<Pipeline<'a>>,
    account: Account,
    /// The paving's other work at the last chance.
    last_work: u64,
}

impl<'a> FurtherContraction<'a> {
    pub(super) fn new(system: System<'a>) -> Self {
        Self { system, pipeline: None, account: Account::with_debt(SETTING_UP), last_work: 0 }
    }

    pub(super) fn work(&self) -> u64 {
        self.pipeline.as_ref().map_or(0, Pipeline::work)
    }

    pub(super) fn tallies(&self) -> Vec<ContractorStats> {
        self.pipeline.as_ref().map_or_else(Vec::new, Pipeline::tallies)
    }

    /// Offers the pipeline a box. `other_work` and `boxes` are what the paving has cost and reported so far.
    ///
    /// Returns whether the box was narrowed.
    #[inline]
    pub(super) fn offer(&mut self, bounds: &mut [Interval], other_work: u64, boxes: u64) -> Result<bool, Refuted> {
        let allowance = ALLOWANCE * (other_work - std::mem::replace(&mut self.last_work, other_work)) as f64;
        if !self.account.affords_run(allowance) {
            return Ok(false);
        }
        let start = self.work();
        let outcome = self.contract(bounds);
        // A cell that is refuted is worth what a box of the answer costs.
        let (work, price) = (self.work() - start, (other_work + start) as f64 / (boxes + 1) as f64);
        self.account.settle(work, price * outcome.unwrap_or(1.0), CEILING * work as f64);
        outcome.map(|share| share > 0.0)
    }

    /// Returns the share of its width that the average variable has lost.
    fn contract(&mut self, bounds: &mut [Interval]) -> Result<f64, Refuted> {
        let system = self.system;
        let pipeline = self.pipeline.get_or_insert_with(|| Pipeline::new(system, Precision::uniform(0.0, ROUNDING)));
        let mut cell = system.cell_in_domain(bounds).ok_or(Refuted)?;
        pipeline.begin(&mut cell)?;
        for stage in &system.problem.stages {
            pipeline.narrow(stage, &mut cell, &mut |_, _| Ok(()))?;
        }
        let lost = |(old, new): (&Interval, &Interval)| match 1.0 - new.width() / old.width() {
            _ if new == old => 0.0,
            share => share.max(f64::MIN_POSITIVE),
        };
        let gain: f64 = bounds.iter().zip(&cell).map(lost).sum();
        bounds.copy_from_slice(&cell[..bounds.len()]);
        Ok(gain / bounds.len() as f64)
    }
}
