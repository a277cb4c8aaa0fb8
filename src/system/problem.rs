//! A compiled model: what all threads of a search share. It holds for any domains of the variables.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use boxwood_frontend::{Constraint, Layout, Model, Presolved, Rewriting};
use boxwood_isa::{Reg, Relation, Role};

use super::{Block, dependence};
use crate::base::Stop;
use crate::vm::Executable;
use crate::{Contractor, Strategy};

pub(crate) struct Problem {
    pub variables: usize,
    pub strategy: Strategy,
    /// It has the solutions of the user's model. Its domains are stale: a search has its own.
    pub model: Model,
    /// The user's model, if it has a constraint on parameters alone, and so must be compiled anew when those change.
    pub pinning: Option<Model>,
    /// Where the equations come from that were found to follow from the others.
    pub spare: Vec<Arc<str>>,
    /// For each equation of the user's model, the parameters that it reads, if presolving changed that model.
    pub written_equations: Option<Vec<Vec<usize>>>,
    /// Whether an equation was restated to make its multiple roots simple.
    pub had_multiple_roots: bool,
    /// The index of each input by its name. Made on the first use.
    indices: OnceLock<BTreeMap<(Role, Arc<str>), usize>>,
    /// The constraints of `model`. All proofs are about this program.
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
    /// Compiles a model, after presolving it. The signal to stop cuts short only what is optional.
    pub(crate) fn new(model: &Model, strategy: &Strategy, stop: &Stop) -> Self {
        let code = compile(model);
        let is_pinning =
            |k: usize| code.program().reads(k).first().is_some_and(|input| input.index() >= model.variables.len());
        let pinning = (0..model.constraints.len()).any(is_pinning).then(|| model.clone());
        let may_be_dependent = dependence::is_suspected(model, &code, stop);
        let Some(presolved) = model.presolve(code.program(), may_be_dependent, &|| stop.is_due()) else {
            return Self { pinning, ..Self::build(model.clone(), &[], code, strategy, stop) };
        };
        let (program, variables) = (code.program(), model.variables.len());
        let parameters = |&k: &usize| {
            program.reads(k).iter().map(|input| input.index()).filter(|&input| input >= variables).collect()
        };
        let written_equations = Some(Block::whole(program, variables).equations().iter().map(parameters).collect());
        let Presolved { model, spare, had_multiple_roots } = presolved;
        let code = compile(&model);
        let problem = Self::build(model, &spare, code, strategy, stop);
        Self {
            pinning,
            spare: spare.into_iter().map(|equation| equation.source).collect(),
            had_multiple_roots,
            written_equations,
            ..problem
        }
    }

    /// Compiles a model with its constraints as they are.
    pub(crate) fn as_written(model: Model, strategy: &Strategy, stop: &Stop) -> Self {
        let code = compile(&model);
        Self::build(model, &[], code, strategy, stop)
    }

    /// `spare` are equations that follow from the model's, and serve only for propagation.
    fn build(
        mut model: Model,
        spare: &[Constraint],
        system: Arc<Executable>,
        strategy: &Strategy,
        stop: &Stop,
    ) -> Self {
        let variables = model.variables.len();
        let whole = Block::whole(system.program(), variables);
        let blocks = if strategy.blocks { whole.decompose(system.program()) } else { vec![whole.clone()] };
        let how =
            Rewriting { cse: strategy.cse, keep_written: strategy.contractor != Contractor::Hc4, describe: false };
        model.constraints.extend_from_slice(spare);
        let rewritten = model.rewrite_until(how, &|| stop.is_overdue());
        model.constraints.truncate(system.program().constraints().len());
        let propagation = Arc::new(Executable::new(rewritten.program));
        Self {
            variables,
            model,
            pinning: None,
            indices: OnceLock::new(),
            spare: Vec::new(),
            written_equations: None,
            had_multiple_roots: false,
            strategy: *strategy,
            system,
            whole: Stage::new(whole),
            stages: stages(blocks, &propagation, &rewritten.redundant),
            first_written: rewritten.first_written,
            has_chain: rewritten.has_chain,
            propagation,
        }
    }

    /// The first variable or parameter that has a name.
    pub(crate) fn index_of(&self, role: Role, name: &str) -> Option<usize> {
        let inputs = self.system.program().inputs().iter().enumerate().rev();
        let indices =
            self.indices.get_or_init(|| inputs.map(|(k, input)| ((input.role, Arc::clone(&input.name)), k)).collect());
        indices.get(&(role, name.into())).copied()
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

fn compile(model: &Model) -> Arc<Executable> {
    Arc::new(Executable::new(model.compile(Layout::Shared)))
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
