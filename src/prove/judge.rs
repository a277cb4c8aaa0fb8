//! Questions about a box that the constraints as written answer by evaluation alone.

use boxwood_frontend::Domain;

use super::exact;
use crate::blocks::Block;
use crate::contract::Refuted;
use crate::problem::Problem;
use crate::solver::outer;
use crate::vm::Machine;
use crate::{Backend, Interval, Kind, Region};

/// Values beyond this are one or two operations from overflowing.
const HUGE: f64 = 1e300;

pub(crate) struct Judge<'a> {
    problem: &'a Problem,
    /// Those of the variables, then those of the parameters.
    domains: &'a [Domain],
    machine: Machine,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(problem: &'a Problem, domains: &'a [Domain], backend: Backend) -> Self {
        Self { problem, domains, machine: Machine::new(&problem.system, backend) }
    }

    /// Puts bounds on the variables in the machine, with every value of the parameters.
    fn load(&mut self, bounds: &[Interval]) {
        self.machine.broadcast(bounds);
        for input in self.problem.variables..self.domains.len() {
            self.machine.values[input] = crate::kernel::Packed::splat(outer(self.domains[input]));
        }
    }

    /// The region for a proved root of the equations, unless it is outside the domain or fails an inequality.
    pub(crate) fn root(&mut self, bounds: &[Interval], proof: &[Interval]) -> Option<Region> {
        let mut region = Region { proof: Some(proof.to_vec()), ..Region::new(Kind::Unique, bounds.to_vec()) };
        let mut certain = self.is_in_domain(bounds).ok()?;
        if !self.problem.inequalities().is_empty() {
            self.load(bounds);
        }
        for &inequality in self.problem.inequalities() {
            certain &= self.holds(inequality).ok()?;
        }
        if !certain && let Some(mut point) = self.exact_root(bounds) {
            certain = self.is_in_domain(&point).ok()?;
            for &inequality in self.problem.inequalities() {
                certain &= exact::holds(self.machine.program(), inequality, &point).ok()?;
            }
            point.truncate(bounds.len());
            region.bounds = point;
        }
        Some(Region { kind: if certain { Kind::Unique } else { Kind::Boundary }, ..region })
    }

    /// A point of the box where the equations are exactly zero, followed by the parameters.
    fn exact_root(&self, bounds: &[Interval]) -> Option<Vec<Interval>> {
        let mut point = exact::short_point(bounds)?;
        point.extend(self.domains[bounds.len()..].iter().map(|&domain| outer(domain)));
        let is_zero = |&equation: &usize| exact::holds(self.machine.program(), equation, &point) == Ok(true);
        self.problem.equations().iter().all(is_zero).then_some(point)
    }

    /// Whether every point of a box is in the domain. It is refuted if none is.
    fn is_in_domain(&self, bounds: &[Interval]) -> Result<bool, Refuted> {
        let mut throughout = true;
        for (part, &domain) in bounds.iter().zip(&self.domains[..self.problem.variables]) {
            if part.intersection(outer(domain)).is_empty() {
                return Err(Refuted);
            }
            throughout &= domain.inner()[0] <= part.lo() && part.hi() <= domain.inner()[1];
        }
        Ok(throughout)
    }

    /// Whether a constraint holds on the whole loaded box. It is refuted if it holds nowhere.
    fn holds(&mut self, constraint: usize) -> Result<bool, Refuted> {
        let flags = self.machine.forward(constraint);
        let value = if flags.empty() == 0 { self.machine.value(constraint).lane(0) } else { Interval::EMPTY };
        Ok(exact::compare(value, self.machine.program().constraints()[constraint].relation)? && flags.partial() == 0)
    }

    /// Refutes a cell on which some constraint is false or undefined. Rewriting may have hidden that from propagation.
    pub(crate) fn screen(&mut self, cell: &[Interval]) -> Result<(), Refuted> {
        self.machine.broadcast(cell);
        self.problem.whole.constraints.iter().try_for_each(|&constraint| self.holds(constraint).map(drop))
    }

    /// Whether an equation is unbounded because one of its parts overflows at every point. No split can help then.
    pub(crate) fn overflows_throughout(&mut self, block: &Block, cell: &[Interval]) -> bool {
        self.machine.broadcast(cell);
        block.equations().iter().any(|&equation| {
            self.machine.forward(equation);
            let is_huge = |value: Interval| !value.is_bounded() && (value.lo() > HUGE || value.hi() < -HUGE);
            let mut registers = self.machine.program().steps(equation).map(|(register, _)| register.index());
            !self.machine.value(equation).lane(0).is_bounded()
                && registers.any(|register| is_huge(self.machine.values[register].lane(0)))
        })
    }
}
