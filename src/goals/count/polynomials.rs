//! A block of the system as polynomials in its own variables. All else that it reads goes into the coefficients.

use std::sync::Arc;

use boxwood_frontend::algebra::Algebra;
use boxwood_frontend::{Comparison, Constraint, Layout, Model, Node};
use boxwood_isa::{Binary, Instruction, Unary};

use crate::Interval;
pub(super) use crate::base::mixed_cells::Exponents;
use crate::system::{Block, System};
use crate::vm::{Executable, Machine};

/// The limits of a block that is worth counting. Tuning chose both.
const MAX_UNKNOWNS: usize = 48;
const MAX_TERMS: usize = 20_000;

/// Polynomials that are zero at every solution of a block.
pub(super) struct Polynomials {
    /// For each equation, the terms whose coefficient may not be zero. They come from exact arithmetic.
    pub supports: Vec<Vec<Exponents>>,
    /// One constraint for each term, in order, whose value is its coefficient.
    coefficients: Arc<Executable>,
}

/// Why a block has no polynomials.
pub(super) enum Refusal {
    Unsuitable,
    /// Multiplying it out takes more work than was allowed.
    OutOfWork,
}

impl Polynomials {
    pub(super) fn new(system: System, block: &Block, allowance: u64) -> Result<Self, Refusal> {
        let (model, size) = (&system.problem.model, block.variables.len());
        let is_rational = || block.equations().iter().all(|&equation| is_rational(system, block, equation));
        if size != block.equations().len() || size > MAX_UNKNOWNS || !is_rational() {
            return Err(Refusal::Unsuitable);
        }
        let mut algebra = Algebra::new(model.graph.clone());
        algebra.allow_work(allowance);
        let unknowns: Vec<_> =
            block.variables.iter().map(|&k| algebra.graph.insert(Node::Variable(k as u32))).collect();
        let (mut supports, mut constraints) = (Vec::new(), Vec::new());
        for equation in block.equations().iter().map(|&equation| &model.constraints[equation]) {
            let terms = algebra.collect(equation.expr, &unknowns);
            let refusal = if algebra.is_exhausted() { Refusal::OutOfWork } else { Refusal::Unsuitable };
            let terms = terms.filter(|terms| constraints.len() + terms.len() <= MAX_TERMS).ok_or(refusal)?;
            constraints.extend(terms.values().map(|coefficient| Constraint {
                expr: algebra.write(coefficient),
                comparison: Comparison::Equal,
                source: Arc::clone(&equation.source),
            }));
            supports.push(terms.into_keys().collect());
        }
        let (variables, parameters) = (model.variables.clone(), model.parameters.clone());
        let coefficients = Model { graph: algebra.graph, variables, parameters, constraints, ..Model::default() };
        Ok(Self { supports, coefficients: Arc::new(Executable::new(coefficients.compile(Layout::Shared))) })
    }

    /// Encloses the coefficients of each equation, for the inputs in a box. It gives none unless all are defined there.
    pub(super) fn coefficients(&self, system: System, inputs: &[Interval]) -> Option<Vec<Vec<Interval>>> {
        let (mut machine, mut terms) = (Machine::new(&self.coefficients, system.backend), 0..);
        machine.broadcast(inputs);
        let mut enclose = |term: usize| {
            let is_defined = machine.forward(term).partial() == 0;
            Some(machine.value(term).lane(0)).filter(|value| is_defined && value.is_bounded())
        };
        self.supports.iter().map(|support| terms.by_ref().take(support.len()).map(&mut enclose).collect()).collect()
    }
}

/// Whether an equation applies nothing but the four operations to the variables of a block.
fn is_rational(system: System, block: &Block, equation: usize) -> bool {
    let program = system.program();
    let mut varies = vec![false; program.frame_size()];
    block.variables.iter().for_each(|&variable| varies[variable] = true);
    program.steps(equation).all(|(register, instruction)| {
        varies[register.index()] = instruction.operands(&program.draft().terms).any(|operand| varies[operand.index()]);
        let is_arithmetic = matches!(
            instruction,
            Instruction::Linear(..)
                | Instruction::Power(..)
                | Instruction::Unary(Unary::Sqr, _)
                | Instruction::Binary(Binary::Mul | Binary::Div, ..)
        );
        is_arithmetic || !varies[register.index()]
    })
}
