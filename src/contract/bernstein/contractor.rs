//! Bernstein's coefficients as a contractor: when a block is multiplied out, and whether it is worth its work.

use std::collections::BTreeMap;

use super::Bernstein;
use super::form::MAX_AXES;
use crate::Interval;
use crate::base::Refuted;
use crate::contract::pipeline::{CellContractor, Context};
use crate::system::{Block, Stage};

// Tuning chose the constants of this file.

/// A block is multiplied out after this much work, if that takes no more than half as much again.
const FIRST_WAIT: u64 = 100_000;

/// The most work that one attempt may take. It does not look at the signal to stop.
const MAX_EXPANDING: u64 = 10_000_000;

/// A block waits until an average node takes this much work for each of its coefficients. A call takes about twice that.
const NODE_WORK_PER_POINT: f64 = 8.0;

#[derive(Default)]
pub(in crate::contract) struct BernsteinContractor {
    /// By the first variable of the block.
    blocks: BTreeMap<usize, Prepared>,
    work: u64,
}

/// What is known about one block.
struct Prepared {
    block: Block,
    /// The inputs outside the block that it reads, each with the interval that `bernstein` holds for.
    given: Vec<(usize, Interval)>,
    /// The work of the search when the block first had those, and what it must add before the next attempt.
    since: u64,
    wait: u64,
    bernstein: Option<Bernstein>,
    /// Once it runs it makes the nodes dearer, so its price is only weighed before that.
    is_affordable: bool,
}

impl CellContractor for BernsteinContractor {
    fn name(&self) -> &'static str {
        "bernstein"
    }

    /// On one variable, shaving and Newton do as well.
    fn suits(&self, stage: &Stage) -> bool {
        (2..=MAX_AXES).contains(&stage.block.variables.len())
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn contract(&mut self, context: &mut Context, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let block = &context.stage.block;
        let prepared = self.blocks.entry(block.variables[0]).or_insert_with(|| Prepared::new(context));
        if prepared.block != *block {
            *prepared = Prepared::new(context);
        }
        let Some(bernstein) = prepared.for_cell(context, cell, &mut self.work) else { return Ok(0.0) };
        let outcome = bernstein.narrow(context.system.backend, cell);
        self.work += std::mem::take(&mut bernstein.net.work);
        outcome
    }
}

impl Prepared {
    fn new(context: &Context) -> Self {
        let block = context.stage.block.clone();
        let mut inputs: Vec<_> = block.constraints.iter().flat_map(|&row| context.system.reads(row)).collect();
        inputs.retain(|input| !block.variables.contains(input));
        inputs.sort_unstable();
        inputs.dedup();
        let given = inputs.into_iter().map(|input| (input, Interval::EMPTY)).collect();
        Self { block, given, since: context.work, wait: FIRST_WAIT, bernstein: None, is_affordable: false }
    }

    fn for_cell(&mut self, context: &Context, cell: &[Interval], work: &mut u64) -> Option<&mut Bernstein> {
        if self.given.iter().any(|&(input, given)| !given.encloses(cell[input])) {
            self.forget(cell);
            self.since = context.work;
        }
        let earned = context.work - self.since;
        if self.bernstein.is_none() && earned >= self.wait {
            let (start, limit) = (*work, (earned / 2).min(MAX_EXPANDING));
            self.forget(cell);
            self.bernstein = Bernstein::new(context.system, &self.block, cell, work, limit);
            if self.bernstein.is_none() {
                self.wait = if *work - start > limit && limit < MAX_EXPANDING { 3 * earned } else { u64::MAX };
            }
        }
        let bernstein = self.bernstein.as_mut()?;
        self.is_affordable |= NODE_WORK_PER_POINT * (bernstein.net.points.len() as f64) < context.prices.node;
        self.is_affordable.then_some(bernstein)
    }

    /// Drops the coefficients, and takes the other inputs as a cell has them.
    fn forget(&mut self, cell: &[Interval]) {
        self.bernstein = None;
        self.given.iter_mut().for_each(|(input, given)| *given = cell[*input]);
    }
}
