//! The Newton step as a contractor on one block.

use super::Newton;
use crate::Interval;
use crate::base::Refuted;
use crate::contract::pipeline::{CellContractor, Context};
use crate::contract::smear;

/// The share of an average node's work that a step on a large block may save up for a dense inverse. Tuning chose it.
const SHARE_FOR_INVERSE: f64 = 0.1;

/// Also measures the smear, since it has the Jacobian at hand.
pub(in crate::contract) struct NewtonContractor {
    pub newton: Newton,
    /// After a step: the block is the last, and its Jacobian is regular on the cell.
    pub is_isolated: bool,
    /// After a step: splitting the block's variables would not narrow its root any further.
    pub is_blurred: bool,
}

impl CellContractor for NewtonContractor {
    fn name(&self) -> &'static str {
        "newton"
    }

    fn contract(&mut self, context: &mut Context, cell: &mut [Interval]) -> Result<f64, Refuted> {
        let (newton, block) = (&mut self.newton, &context.stage.block);
        newton.jacobian.evaluate(block.equations(), cell);
        smear::score_by_smear(&newton.jacobian, cell, &block.variables, context.scores);
        let rank = newton.precondition(|input| block.variables.binary_search(&input).is_ok());
        newton.allow_work(SHARE_FOR_INVERSE * context.prices.node);
        let gain = newton.contract(cell)?;
        self.is_blurred = rank == block.variables.len() && newton.is_blurred();
        self.is_isolated = context.stage.is_last && rank == block.variables.len() && newton.is_regular();
        Ok(gain)
    }

    fn work(&self) -> u64 {
        self.newton.work()
    }
}
