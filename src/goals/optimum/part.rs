//! One independent part of a model, compiled: what all threads of its search share.

use std::sync::OnceLock;

use boxwood_frontend::{Comparison, Constraint, Cse, Domain, Model, Node};
use boxwood_isa::Reg;

use super::formulation::Component;
use crate::base::Stop;
use crate::contract::envelope::{EnvelopeCode, Lifted};
use crate::system::{Problem, System};
use crate::{Backend, Contractor, Interval, Strategy};

/// A cell of its search has its variables, a bound y on the objective, the auxiliaries, and then the lifted columns.
pub(crate) struct Part {
    problem: Problem,
    domains: Vec<Domain>,
    pub(super) is_integer: Vec<bool>,
    /// The constraint f − y ≤ 0.
    pub(super) objective: usize,
    pub(super) envelope: Option<EnvelopeCode>,
    /// The equations ∇f = 0. Made on the first use.
    stationary: OnceLock<Problem>,
}

impl Part {
    pub(crate) fn new(
        Component { model, variables, is_integer }: &Component,
        strategy: &Strategy,
        stop: &Stop,
    ) -> Self {
        let problem = Problem::new(model, &Strategy { blocks: false, ..*strategy }, stop);
        let objective = problem.system.readers(Reg(variables.len() as u32))[0] as usize;
        // The equations that presolving drops as redundant make a far better relaxation.
        let lifted = strategy.envelope.then(|| Lifted::new(model, model.constraints.len() - 1)).flatten();
        let domains = model.variables.iter().map(|variable| variable.domain).collect();
        let envelope = lifted.map(EnvelopeCode::new);
        Self { problem, domains, is_integer: is_integer.clone(), objective, envelope, stationary: OnceLock::new() }
    }

    pub(crate) fn system<'a>(&'a self, backend: Backend, stop: &'a Stop) -> System<'a> {
        System {
            problem: &self.problem,
            variables: self.domains.len(),
            domains: &self.domains,
            periodic: &[],
            backend,
            stop,
        }
    }

    /// The place of y in a cell, which is the number of variables before it.
    pub(crate) fn y(&self) -> usize {
        self.is_integer.len()
    }

    /// The cell for a box over the variables and y, if that meets the domain.
    pub(crate) fn cell(&self, system: System, bounds: &[Interval]) -> Option<Vec<Interval>> {
        let mut cell = system.cell_in_domain(bounds)?;
        cell.resize(cell.len() + self.envelope.as_ref().map_or(0, |code| code.lifted.atom_count()), Interval::ENTIRE);
        Some(cell)
    }

    pub(super) fn has_constraints(&self) -> bool {
        self.problem.model.constraints.len() > 1
    }

    /// The system whose equation j is that the objective's derivative by variable j is zero.
    pub(super) fn stationary<'a>(&'a self, system: System<'a>) -> System<'a> {
        let compile = || {
            let mut model = Model { constraints: Vec::new(), ..self.problem.model.clone() };
            let Constraint { expr, source, .. } = &self.problem.model.constraints[self.objective];
            let objective = model.graph.node(*expr).operands().next().unwrap_or(*expr);
            for variable in 0..self.y() {
                let by = model.graph.insert(Node::Variable(variable as u32));
                let expr = model.graph.derivative(objective, by);
                model.constraints.push(Constraint { expr, comparison: Comparison::Equal, source: source.clone() });
            }
            let strategy =
                Strategy { cse: Cse::Off, blocks: false, contractor: Contractor::Hc4, ..self.problem.strategy };
            Problem::as_written(model, &strategy, system.stop)
        };
        system.with(self.stationary.get_or_init(compile), &self.domains)
    }
}
