//! A compiled model: what all threads of a search share. Nothing in it depends on domains or parameter values.

use std::sync::Arc;

use boxwood_frontend::{Layout, Model};

use crate::Strategy;
use crate::blocks::Block;
use crate::vm::Executable;

pub(crate) struct Problem {
    pub variables: usize,
    pub strategy: Strategy,
    /// The constraints as written. All proofs are about this program.
    pub system: Arc<Executable>,
    /// Consequences of the constraints, in the form that propagates best. A cell is a box over its inputs.
    pub propagation: Arc<Executable>,
    /// From here on, its constraints are those of the model as written, in order, with their occurrence slots.
    pub first_written: usize,
    pub whole: Block,
    pub blocks: Vec<Block>,
    /// For each variable, the block that it belongs to.
    pub block_of: Vec<usize>,
}

impl Problem {
    pub(crate) fn new(model: &Model, strategy: &Strategy) -> Self {
        let variables = model.variables.len();
        let system = Arc::new(Executable::new(model.compile(Layout::Shared)));
        let whole = Block::whole(system.program(), variables);
        let blocks = whole.decompose(system.program());
        let mut block_of = vec![0; variables];
        for (index, block) in blocks.iter().enumerate() {
            block.variables.iter().for_each(|&variable| block_of[variable] = index);
        }
        let propagation = Arc::new(Executable::new(model.compile(Layout::Occurrences)));
        Self { variables, strategy: *strategy, propagation, first_written: 0, system, whole, blocks, block_of }
    }

    pub(crate) fn equations(&self) -> &[usize] {
        self.whole.equations()
    }

    pub(crate) fn inequalities(&self) -> &[usize] {
        &self.whole.constraints[self.equations().len()..]
    }

    pub(crate) fn is_square(&self) -> bool {
        self.equations().len() == self.variables
    }

    /// The number of intervals in a cell.
    pub(crate) fn cell_size(&self) -> usize {
        self.propagation.program().inputs().len()
    }
}
