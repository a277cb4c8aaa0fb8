//! The inner test: for every point of a box, do some values of the parameters satisfy a constraint?
//!
//! The forward pass runs in Kaucher arithmetic, with each parameter that occurs once replaced by its dual.

use boxwood_isa::{Binary, Constant, Instruction, Reg, Relation, Term};

use super::kaucher::Kaucher;
use crate::Interval;
use crate::system::System;

/// The work of one operation.
const OPERATION: u64 = 50;

pub(crate) struct Quantifier<'a> {
    pub(super) system: System<'a>,
    /// The value of each parameter that is not read from the cell.
    quantified: Vec<Option<Kaucher>>,
    /// The registers. They are `None` where the expression may be undefined.
    pub(super) values: Vec<Option<Kaucher>>,
    /// Whether each register depends on the variable that is being projected onto.
    pub(super) depends: Vec<bool>,
    pub work: u64,
}

impl From<Constant> for Kaucher {
    fn from(constant: Constant) -> Self {
        Self::new(constant.lo, constant.hi)
    }
}

impl From<Interval> for Kaucher {
    fn from(interval: Interval) -> Self {
        Self::new(interval.lo(), interval.hi())
    }
}

impl<'a> Quantifier<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        let value = |(input, occurrences): (usize, u8)| {
            if !system.is_adjustable(input) {
                return (input >= system.variables).then(|| system.outer(input).into());
            }
            let finite = Kaucher::from(system.inner(input)).meet(Kaucher::new(f64::MIN, f64::MAX));
            (occurrences == 1).then_some(finite.dual())
        };
        let size = system.program().frame_size();
        let quantified = system.occurrences().into_iter().enumerate().map(value).collect();
        Self { system, quantified, values: vec![None; size], depends: vec![false; size], work: 0 }
    }

    /// Whether the constraint can be satisfied at each point of a cell, and for each value that the cell gives to the
    /// parameters that occur more than once.
    pub(crate) fn holds(&mut self, constraint: usize, cell: &[Interval]) -> bool {
        let program = self.system.program();
        for input in self.system.reads(constraint) {
            self.values[input] = self.quantified[input].or(Some(cell[input].into()));
        }
        for (register, instruction) in program.steps(constraint) {
            self.values[register.index()] = self.evaluate(instruction);
        }
        self.work += OPERATION * (1 + program.code(constraint).len() + program.reads(constraint).len()) as u64;
        let is_strict = self.system.relation(constraint) == Relation::Negative;
        let satisfies = |value: Kaucher| value.is_within(self.target(constraint)) && !(is_strict && value.hi == 0.0);
        self.value(program.constraints()[constraint].value).is_some_and(satisfies)
    }

    /// Removes from a cell the slabs in which the constraint holds, each grown from a face by projection and then
    /// thinned by the share `clearance`.
    pub(crate) fn peel(&mut self, constraint: usize, cell: &mut [Interval], clearance: f64) {
        for variable in self.system.variables_of(constraint) {
            for upward in [true, false] {
                let part = cell[variable];
                let (face, opposite) = if upward { (part.lo(), part.hi()) } else { (part.hi(), part.lo()) };
                if !part.is_bounded() {
                    continue;
                }
                cell[variable] = Interval::point(face);
                let end = self.project(constraint, cell, variable).map(|reach| {
                    let end = if upward { reach.hi().min(opposite) } else { reach.lo().max(opposite) };
                    (end + clearance * (face - end)).clamp(part.lo(), part.hi())
                });
                let end = end.filter(|&end| {
                    cell[variable] = cell[variable].hull(Interval::point(end));
                    self.holds(constraint, cell)
                });
                cell[variable] = end.map_or(part, |end| Interval::point(end).hull(Interval::point(opposite)));
            }
        }
    }

    /// What the constraint's value has to be included in.
    pub(super) fn target(&self, constraint: usize) -> Kaucher {
        Kaucher::new(if self.system.is_equation(constraint) { 0.0 } else { f64::NEG_INFINITY }, 0.0)
    }

    pub(super) fn value(&self, register: Reg) -> Option<Kaucher> {
        self.values[register.index()]
    }

    pub(super) fn sum<'t>(&self, offset: Constant, mut terms: impl Iterator<Item = &'t Term>) -> Option<Kaucher> {
        terms.try_fold(offset.into(), |sum: Kaucher, term| {
            let operand = self.value(term.operand)?;
            Some(match term.coefficient {
                Constant { lo: 1.0, hi: 1.0 } => sum + operand,
                Constant { lo: -1.0, hi: -1.0 } => sum + -operand,
                coefficient => sum + operand.binary(Binary::Mul, coefficient.into())?,
            })
        })
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn evaluate(&self, instruction: Instruction) -> Option<Kaucher> {
        let program = self.system.program();
        match instruction {
            Instruction::Constant(id) => Some(program.constant(id).into()),
            Instruction::Occurrence(input) => self.value(input),
            Instruction::Linear(offset, run) => self.sum(program.constant(offset), program.terms(run).iter()),
            Instruction::Unary(operator, x) => self.value(x)?.unary(operator),
            Instruction::Binary(operator, a, b) => self.value(a)?.binary(operator, self.value(b)?),
            Instruction::Power(x, exponent) => self.value(x)?.power(exponent),
            Instruction::Chi(test, yes, no) => match self.value(test)? {
                test if test.hi <= 0.0 => self.value(yes),
                test if test.lo > 0.0 => self.value(no),
                _ => Some(self.value(yes)?.join(self.value(no)?)),
            },
            _ => unreachable!("a rule is missing"),
        }
    }
}
