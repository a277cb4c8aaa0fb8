//! Questions about a box that the constraints as written answer by evaluation alone.

use boxwood_frontend::Domain;
use boxwood_isa::{Instruction, Unary};

use super::exact;
use crate::base::Refuted;
use crate::base::outer;
use crate::system::Block;
use crate::system::{Problem, System};
use crate::vm::Machine;
use crate::{Interval, Kind, Region};

/// Values beyond this are one or two operations from overflowing.
const HUGE: f64 = 1e300;
/// An exponential below this is about to underflow.
const TINY: f64 = 1e-300;
/// What such an exponential can come to, times ordinary factors.
const VANISHING: f64 = 1e-280;

pub(crate) struct SolutionTest<'a> {
    problem: &'a Problem,
    /// Those of the variables, then those of the parameters.
    domains: &'a [Domain],
    machine: Machine,
}

impl<'a> SolutionTest<'a> {
    pub(crate) fn new(System { problem, domains, backend, .. }: System<'a>) -> Self {
        Self { problem, domains, machine: Machine::new(&problem.system, backend) }
    }

    /// Puts bounds on the variables in the machine, with every value of the parameters.
    fn load(&mut self, bounds: &[Interval]) {
        self.machine.broadcast(bounds);
        for input in self.problem.variables..self.domains.len() {
            self.machine.values[input] = crate::vm::kernel::Packed::splat(outer(self.domains[input]));
        }
    }

    /// The region for a proved root of the equations, unless it is outside the domain or fails an inequality.
    pub(crate) fn root(&mut self, bounds: &[Interval], proof: &[Interval]) -> Option<Region> {
        let mut certain = self.is_in_domain(bounds).ok()?;
        if !self.problem.inequalities().is_empty() {
            self.load(bounds);
        }
        for &inequality in self.problem.inequalities() {
            certain &= self.holds(inequality).ok()?;
        }
        let mut root = bounds.to_vec();
        if !certain {
            root.extend(self.domains[bounds.len()..].iter().map(|&domain| outer(domain)));
            for stage in &self.problem.stages {
                exact::pin(self.machine.program(), &stage.block, &mut root);
            }
            certain = self.is_in_domain(&root).ok()?;
            for &inequality in self.problem.inequalities() {
                certain &= exact::holds(self.machine.program(), inequality, &root).ok()?;
            }
            root.truncate(bounds.len());
        }
        let kind = if certain { Kind::Unique } else { Kind::Boundary };
        Some(Region { proof: Some(proof.to_vec()), ..Region::new(kind, root) })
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
        self.problem.whole.block.constraints.iter().try_for_each(|&constraint| self.holds(constraint).map(drop))
    }

    /// Whether an equation is beyond the range of doubles at every point of a cell. No split can help then.
    ///
    /// Either it is unbounded because a part of it overflows, or it vanishes because its exponentials underflow.
    pub(crate) fn is_out_of_range(&mut self, block: &Block, cell: &[Interval]) -> bool {
        self.machine.broadcast(cell);
        block.equations().iter().any(|&equation| {
            self.machine.forward(equation);
            let whole = self.machine.value(equation).lane(0);
            self.machine.program().steps(equation).any(|(register, instruction)| {
                let part = self.machine.values[register.index()].lane(0);
                let overflows = !part.is_bounded() && (part.lo() > HUGE || part.hi() < -HUGE);
                let underflows = matches!(instruction, Instruction::Unary(Unary::Exp, _)) && part.hi() < TINY;
                (overflows && !whole.is_bounded()) || (underflows && whole.magnitude() < VANISHING)
            })
        })
    }

    /// Whether a value at one point of a cell suggests that the cell may be out of range.
    pub(crate) fn is_extreme(value: Interval) -> bool {
        !value.is_bounded() || value.magnitude() < VANISHING
    }
}
