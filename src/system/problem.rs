//! A compiled model: what all threads of a search share. Nothing in it depends on domains or parameter values.

use std::sync::Arc;

use boxwood_frontend::{Layout, Model, Rewriting};
use boxwood_isa::{Reg, Relation};

use crate::system::Block;
use crate::vm::Executable;
use crate::{Contractor, Strategy};

pub(crate) struct Problem {
    pub variables: usize,
    pub strategy: Strategy,
    /// The constraints as written. All proofs are about this program.
    pub system: Arc<Executable>,
    /// Consequences of the constraints, in the form that propagates best. A cell is a box over its inputs.
    pub propagation: Arc<Executable>,
    /// From here on, its constraints are those of the model as written, in order, with their occurrence slots.
    pub first_written: usize,
    /// Whether it has the factors of a long chain of equations.
    pub has_chain: bool,
    /// The whole system as one stage, for Newton alone.
    pub whole: Stage,
    /// The blocks, in the order in which they are solved.
    pub stages: Vec<Stage>,
}

/// A block of the system, with its part of the propagation program.
pub(crate) struct Stage {
    pub block: Block,
    /// The propagation constraints that read its variables and no later ones, less the redundant ones.
    pub relaxed: Vec<usize>,
    /// The auxiliaries that most of the block's equations read.
    pub shared_sums: Vec<usize>,
    /// No other block comes after it.
    pub is_last: bool,
}

impl Stage {
    fn new(block: Block) -> Self {
        Self { block, relaxed: Vec::new(), shared_sums: Vec::new(), is_last: false }
    }
}

impl Problem {
    pub(crate) fn new(model: &Model, strategy: &Strategy) -> Self {
        let variables = model.variables.len();
        let system = Arc::new(Executable::new(model.compile(Layout::Shared)));
        let whole = Block::whole(system.program(), variables);
        let blocks = if strategy.blocks { whole.decompose(system.program()) } else { vec![whole.clone()] };
        let rewritten = model.rewrite(Rewriting {
            cse: strategy.cse,
            keep_written: strategy.contractor != Contractor::Hc4,
            describe: false,
        });
        let propagation = Arc::new(Executable::new(rewritten.program));
        Self {
            variables,
            strategy: *strategy,
            system,
            whole: Stage::new(whole),
            stages: stages(blocks, &propagation, &rewritten.redundant),
            first_written: rewritten.first_written,
            has_chain: rewritten.has_chain,
            propagation,
        }
    }

    pub(crate) fn equations(&self) -> &[usize] {
        self.whole.block.equations()
    }

    pub(crate) fn inequalities(&self) -> &[usize] {
        &self.whole.block.constraints[self.equations().len()..]
    }

    pub(crate) fn is_square(&self) -> bool {
        self.equations().len() == self.variables
    }

    /// How many constraints read a variable.
    pub(crate) fn reader_count(&self, variable: usize) -> usize {
        self.system.readers(Reg(variable as u32)).len()
    }

    /// The number of intervals in a cell.
    pub(crate) fn cell_size(&self) -> usize {
        self.propagation.program().inputs().len()
    }
}

fn stages(blocks: Vec<Block>, code: &Executable, redundant: &[bool]) -> Vec<Stage> {
    let program = code.program();
    let mut stage_of = vec![0; program.inputs().len()];
    for (index, block) in blocks.iter().enumerate() {
        block.variables.iter().for_each(|&variable| stage_of[variable] = index);
    }
    let mut stages: Vec<_> = blocks.into_iter().map(Stage::new).collect();
    if let Some(last) = stages.last_mut() {
        last.is_last = true;
    }
    for (index, constraint) in program.constraints().iter().enumerate().filter(|(index, _)| !redundant[*index]) {
        let stage = program.reads(index).iter().map(|input| stage_of[input.index()]).max().unwrap_or(0);
        stages[stage].relaxed.push(index);
        if let Relation::Defines(auxiliary) = constraint.relation {
            stage_of[auxiliary.index()] = stage;
            let readers = code.readers(auxiliary).len();
            if readers > 4 && readers >= stages[stage].block.variables.len() && program.reads(index).len() > 3 {
                stages[stage].shared_sums.push(auxiliary.index());
            }
        }
    }
    stages
}
