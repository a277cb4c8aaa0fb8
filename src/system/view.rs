//! A problem with the domains that give its inputs a meaning.

use std::sync::Arc;

use boxwood_frontend::Domain;
use boxwood_isa::{Program, Relation};

use super::Problem;
use crate::base::{Stop, outer};
use crate::vm::{Executable, Machine};
use crate::{Backend, Interval};

/// All that one search works from.
#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub problem: &'a Problem,
    /// The number of variables.
    pub variables: usize,
    /// The domain of each variable, and then of each parameter.
    pub domains: &'a [Domain],
    /// The variables whose domain is a period of the system.
    pub periodic: &'a [usize],
    pub backend: Backend,
    pub stop: &'a Stop,
}

impl<'a> System<'a> {
    /// The constraints that proofs are about.
    pub(crate) fn code(self) -> &'a Arc<Executable> {
        &self.problem.system
    }

    pub(crate) fn program(self) -> &'a Program {
        self.code().program()
    }

    pub(crate) fn machine(self) -> Machine {
        Machine::new(self.code(), self.backend)
    }

    pub(crate) fn constraints(self) -> std::ops::Range<usize> {
        0..self.program().constraints().len()
    }

    pub(crate) fn relation(self, constraint: usize) -> Relation {
        self.program().constraints()[constraint].relation
    }

    pub(crate) fn is_equation(self, constraint: usize) -> bool {
        self.relation(constraint) == Relation::Zero
    }

    pub(crate) fn equations(self) -> impl Iterator<Item = usize> + Clone {
        self.constraints().filter(move |&constraint| self.is_equation(constraint))
    }

    pub(crate) fn reads(self, constraint: usize) -> impl Iterator<Item = usize> + Clone {
        self.program().reads(constraint).iter().map(|input| input.index())
    }

    pub(crate) fn variables_of(self, constraint: usize) -> impl Iterator<Item = usize> + Clone {
        self.reads(constraint).take_while(move |&input| input < self.variables)
    }

    /// Holds an input's whole domain.
    pub(crate) fn outer(self, input: usize) -> Interval {
        outer(self.domains[input])
    }

    /// Lies wholly in an input's domain. It is empty if that holds no double.
    pub(crate) fn inner(self, input: usize) -> Interval {
        let [lo, hi] = self.domains[input].inner();
        Interval::new(lo, hi)
    }

    /// A box over the variables, followed by the whole domains of the parameters.
    pub(crate) fn cell(self, bounds: &[Interval]) -> Vec<Interval> {
        let parameters = (self.variables..self.domains.len()).map(|input| self.outer(input));
        bounds[..self.variables].iter().copied().chain(parameters).collect()
    }

    /// The cell for the part of a box that is in the domain, if there is any. It has room for the auxiliaries.
    pub(crate) fn cell_in_domain(self, bounds: &[Interval]) -> Option<Vec<Interval>> {
        let mut cell = self.whole();
        cell.iter_mut().zip(bounds).for_each(|(domain, &part)| *domain = domain.intersection(part));
        cell.resize(self.problem.cell_size(), Interval::ENTIRE);
        cell.iter().all(|interval| !interval.is_empty()).then_some(cell)
    }

    /// The domains of all inputs.
    pub(crate) fn whole(self) -> Vec<Interval> {
        (0..self.domains.len()).map(|input| self.outer(input)).collect()
    }

    /// The doubles around the lower end (side 0) or the upper end (side 1) of an input's domain. Empty if there is
    /// none.
    pub(crate) fn end(self, input: usize, side: usize) -> Interval {
        let [lo, hi] = [self.domains[input].lower, self.domains[input].upper][side];
        Interval::new(lo, hi)
    }

    /// Where a constraint comes from.
    pub(crate) fn source(self, constraint: usize) -> Arc<str> {
        Arc::clone(&self.program().constraints()[constraint].source)
    }

    /// Another problem, with the same back end and the same signal to stop.
    pub(crate) fn with<'b>(self, problem: &'b Problem, domains: &'b [Domain]) -> System<'b>
    where
        'a: 'b,
    {
        System { problem, variables: problem.variables, domains, periodic: &[], ..self }
    }

    /// Whether an input is a parameter that leaves a choice. The others are as good as rounded constants.
    pub(crate) fn is_adjustable(self, input: usize) -> bool {
        input >= self.variables && self.inner(input).width() > 0.0
    }

    pub(crate) fn is_parametric(self, constraint: usize) -> bool {
        self.reads(constraint).any(|input| self.is_adjustable(input))
    }

    /// The equations that no parameter thickens. Each takes a dimension from the set.
    pub(crate) fn thin_equations(self) -> impl Iterator<Item = usize> {
        self.equations().filter(move |&equation| !self.is_parametric(equation))
    }

    /// Whether the answer is a paving rather than a list of roots. `pave` asks for one where both make sense.
    pub(crate) fn is_set(self, pave: bool) -> bool {
        self.is_set_with(self.equations().count(), self.thin_equations().count(), pave)
    }

    /// Whether the constraints as the user wrote them would call for a paving.
    pub(crate) fn is_set_as_written(self, pave: bool) -> bool {
        let Some(equations) = &self.problem.written_equations else { return self.is_set(pave) };
        let thin = equations.iter().filter(|parameters| !parameters.iter().any(|&input| self.is_adjustable(input)));
        self.is_set_with(equations.len(), thin.count(), pave)
    }

    fn is_set_with(self, equations: usize, thin_equations: usize, pave: bool) -> bool {
        thin_equations < self.variables && (pave || equations != self.variables)
    }

    /// Whether the answer is a list of roots that move with the parameters.
    pub(crate) fn has_branches(self, pave: bool) -> bool {
        !pave && self.equations().count() == self.variables && self.thin_equations().count() < self.variables
    }

    /// How often each input occurs in all constraints together, with shared subexpressions written out. It stops at
    /// 255.
    pub(crate) fn occurrences(self) -> Vec<u8> {
        let program = self.program();
        let mut paths = vec![0u8; program.frame_size()];
        for (constraint, written) in program.constraints().iter().enumerate() {
            paths[written.value.index()] = paths[written.value.index()].saturating_add(1);
            for (register, instruction) in program.steps(constraint).rev() {
                let through = std::mem::take(&mut paths[register.index()]);
                for operand in instruction.operands(&program.draft().terms) {
                    paths[operand.index()] = paths[operand.index()].saturating_add(through);
                }
            }
        }
        paths.truncate(self.domains.len());
        paths
    }
}
