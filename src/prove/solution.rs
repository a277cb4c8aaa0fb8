//! Questions about a box that evaluating the constraints answers: whether a root in it is a solution, and why it is
//! undecided.

use boxwood_isa::{Instruction, Reg, Relation, Unary};

use super::Root;
use super::exact::{ExactTest, Settled};
use crate::base::Refuted;
use crate::system::{Block, System};
use crate::vm::Machine;
use crate::vm::kernel::Packed;
use crate::{Interval, Kind, Reason, Region};

// Tuning chose the constants of this file.

/// Values beyond this are one or two operations from overflowing.
const HUGE: f64 = 1e300;
/// An exponential below this is about to underflow.
const TINY: f64 = 1e-300;
/// What an exponential below `TINY` can come to, times ordinary factors.
const VANISHING: f64 = 1e-280;

pub(crate) struct SolutionTest<'a> {
    system: System<'a>,
    pub machine: Machine,
}

impl<'a> SolutionTest<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        Self { system, machine: system.machine() }
    }

    /// Puts bounds on the variables in the machine, with every value of the parameters.
    fn load(&mut self, bounds: &[Interval]) {
        self.machine.broadcast(bounds);
        for input in self.system.variables..self.system.domains.len() {
            self.machine.values[input] = Packed::splat(self.system.outer(input));
        }
    }

    /// The region for a proved root of some of the equations. It is refuted if it is no solution.
    pub(crate) fn root(&mut self, root: &Root) -> Result<Region, Refuted> {
        let (system, problem) = (self.system, self.system.problem);
        let is_in_domain = self.is_in_domain(root.bounds, &[])?;
        let is_unused = |equation: &&usize| !problem.is_square() && !root.equations.contains(equation);
        self.load(root.bounds);
        let mut doubtful = Vec::new();
        for &constraint in problem.equations().iter().filter(is_unused).chain(problem.inequalities()) {
            doubtful.extend((!self.holds(constraint)?).then_some(constraint));
        }
        let mut settled = Settled { bounds: root.bounds.to_vec(), at_end: Vec::new(), doubtful };
        if !(is_in_domain && settled.doubtful.is_empty()) {
            settled = ExactTest::new(system, root).settle(root, &settled.doubtful)?.unwrap_or(settled);
        }
        let is_solution = self.is_in_domain(&settled.bounds, &settled.at_end)? && settled.doubtful.is_empty();
        if let Some(&equation) = settled.doubtful.iter().find(|&&constraint| system.is_equation(constraint)) {
            return Ok(Region {
                constraint: Some(system.source(equation)),
                ..Region::unknown(Reason::Overdetermined, settled.bounds)
            });
        }
        let region = Region::new(if is_solution { Kind::Unique } else { Kind::Boundary }, settled.bounds);
        Ok(Region { proof: Some(root.proof.to_vec()), exists: is_solution && problem.had_multiple_roots, ..region })
    }

    /// Whether a root is certainly in the domain. It is refuted if it is certainly not.
    fn is_in_domain(&self, bounds: &[Interval], at_end: &[usize]) -> Result<bool, Refuted> {
        let mut throughout = true;
        for (variable, &part) in bounds.iter().enumerate() {
            if part.intersection(self.system.outer(variable)).is_empty() {
                return Err(Refuted);
            }
            throughout &= self.system.inner(variable).encloses(part) || at_end.binary_search(&variable).is_ok();
        }
        Ok(throughout)
    }

    /// An undecided box, with the likeliest reason. It is `otherwise` if every constraint is smooth on the box.
    pub(crate) fn undecided(&mut self, bounds: &[Interval], otherwise: Reason) -> Region {
        let mut region = Region::unknown(otherwise, bounds[..self.system.variables].to_vec());
        self.load(bounds);
        for constraint in self.system.constraints() {
            let flags = self.machine.forward(constraint);
            let reason = if flags.partial() != 0 {
                Reason::Undefined
            } else if self.last_is_out_of_range(constraint) {
                Reason::Overflow
            } else if flags.broken() != 0 {
                Reason::Discontinuous
            } else {
                continue;
            };
            if Some(reason) < region.reason || (Some(reason) == region.reason && region.constraint.is_none()) {
                (region.reason, region.constraint) = (Some(reason), Some(self.system.source(constraint)));
            }
        }
        region
    }

    /// Whether a constraint holds on the whole loaded box. It is refuted if it holds nowhere.
    fn holds(&mut self, constraint: usize) -> Result<bool, Refuted> {
        let flags = self.machine.forward(constraint);
        let value = if flags.empty() == 0 { self.machine.value(constraint).lane(0) } else { Interval::EMPTY };
        Ok(compare(value, self.machine.program().constraints()[constraint].relation)? && flags.partial() == 0)
    }

    /// Refutes a cell on which some constraint is false or undefined. Rewriting may have hidden that from propagation.
    pub(crate) fn screen(&mut self, cell: &[Interval]) -> Result<(), Refuted> {
        self.machine.broadcast(cell);
        self.system.problem.whole.block.constraints.iter().try_for_each(|&constraint| self.holds(constraint).map(drop))
    }

    /// Whether every point of a cell is a solution, as it is where an alternative that has no equation holds.
    pub(crate) fn is_inner(&mut self, cell: &[Interval]) -> bool {
        let system = self.system;
        self.load(cell);
        (0..system.variables).all(|variable| system.inner(variable).encloses(cell[variable]))
            && system.constraints().all(|constraint| self.holds(constraint) == Ok(true))
    }

    /// An equation that is beyond the range of doubles at every point of a cell. No split can help then.
    ///
    /// Either it is unbounded because a part of it overflows, or it vanishes because its exponentials underflow.
    pub(crate) fn out_of_range(&mut self, block: &Block, cell: &[Interval]) -> Option<usize> {
        self.machine.broadcast(cell);
        block.equations().iter().copied().find(|&equation| {
            self.machine.forward(equation);
            self.last_is_out_of_range(equation)
        })
    }

    /// Whether the constraint that was evaluated last is beyond the range of doubles on its whole box.
    fn last_is_out_of_range(&self, constraint: usize) -> bool {
        let whole = self.machine.value(constraint).lane(0);
        let (program, value) = (self.machine.program(), |register: Reg| self.machine.values[register.index()].lane(0));
        let overflows = |register| !value(register).is_bounded() && value(register).mignitude() > HUGE;
        let underflows =
            |(register, step)| matches!(step, Instruction::Unary(Unary::Exp, _)) && value(register).hi() < TINY;
        let mut registers =
            program.reads(constraint).iter().copied().chain(program.steps(constraint).map(|step| step.0));
        (!whole.is_bounded() && registers.any(overflows))
            || (whole.magnitude() < VANISHING && program.steps(constraint).any(underflows))
    }

    /// Whether a value at one point of a cell suggests that the cell may be out of range.
    pub(crate) fn is_extreme(value: Interval) -> bool {
        !value.is_bounded() || value.magnitude() < VANISHING
    }
}

/// Whether every number of an interval stands in a relation to zero. It is refuted if none does.
#[deny(clippy::wildcard_enum_match_arm)]
pub(crate) fn compare(value: Interval, relation: Relation) -> Result<bool, Refuted> {
    let (somewhere, everywhere) = match relation {
        Relation::NonPositive => (value.lo() <= 0.0, value.hi() <= 0.0),
        Relation::Negative => (value.lo() < 0.0, value.hi() < 0.0),
        Relation::Zero | Relation::Defines(_) => (value.contains(0.0), value == Interval::ZERO),
        _ => unreachable!("a rule is missing"),
    };
    if somewhere { Ok(everywhere) } else { Err(Refuted) }
}
