//! Generalized interval projection (Grandón, Chabert and Neveu, IJCAI 2007): how far one variable of an inner box can
//! grow.
//!
//! The backward pass follows the one path from a constraint's value to the variable. Each instruction turns the target
//! of its result into the widest target for its operand, on the branch that the operand is on now. The pass rounds to
//! nearest, so it only proposes: what is kept has passed the inner test again.

use std::f64::consts::{FRAC_PI_2, PI};

use boxwood_isa::{Binary, Instruction, Monotonicity, Reg, Unary};

use super::Quantifier;
use super::kaucher::Kaucher;
use crate::Interval;

const INFINITY: f64 = f64::INFINITY;

impl Quantifier<'_> {
    /// The interval that a variable may grow to, if the cell passes the inner test, the variable occurs once, and each
    /// operator on its path has a projection.
    pub(crate) fn project(&mut self, constraint: usize, cell: &[Interval], variable: usize) -> Option<Interval> {
        self.holds(constraint, cell).then_some(())?;
        let program = self.system.program();
        let operands = |instruction: Instruction| instruction.operands(&program.draft().terms);
        self.system.reads(constraint).for_each(|input| self.depends[input] = input == variable);
        for (register, instruction) in program.steps(constraint) {
            self.depends[register.index()] = operands(instruction).any(|operand| self.depends[operand.index()]);
        }
        let (mut register, mut target) = (program.constraints()[constraint].value, self.target(constraint));
        while let Some(step) = register.index().checked_sub(program.inputs().len()) {
            let instruction = program.code(constraint)[step];
            let mut dependent = operands(instruction).filter(|operand| self.depends[operand.index()]);
            register = dependent.next().filter(|_| dependent.next().is_none())?;
            target = self.reverse(instruction, register, target)?;
        }
        Some(Interval::new(target.lo, target.hi).hull(cell[variable]))
    }

    /// The widest value of `operand` that keeps the instruction's result within `z`.
    fn reverse(&self, instruction: Instruction, operand: Reg, z: Kaucher) -> Option<Kaucher> {
        let (program, now) = (self.system.program(), self.value(operand)?);
        match instruction {
            Instruction::Occurrence(_) => Some(z),
            Instruction::Linear(offset, run) => {
                let terms = program.terms(run);
                let rest = self.sum(program.constant(offset), terms.iter().filter(|term| term.operand != operand))?;
                let coefficient = terms.iter().find(|term| term.operand == operand)?.coefficient;
                Some(factor(Kaucher::new(z.lo - rest.lo, z.hi - rest.hi), coefficient.into(), now))
            }
            Instruction::Unary(operator, _) => argument(operator, z, now),
            Instruction::Power(_, exponent @ 1..) => {
                let root = |y: f64| y.abs().powf(1.0 / f64::from(exponent)).copysign(y);
                Some(if exponent % 2 == 0 { even(rising(z, root), now) } else { rising(z, root) })
            }
            Instruction::Binary(Binary::Mul, a, b) => {
                Some(factor(z, self.value(if a == operand { b } else { a })?, now))
            }
            Instruction::Binary(Binary::Div, a, b) if a == operand => Some(factor(z, reciprocal(self.value(b)?), now)),
            Instruction::Binary(Binary::Div, a, _) => {
                let side = if now.lo > 0.0 { Kaucher::new(0.0, INFINITY) } else { Kaucher::new(-INFINITY, -0.0) };
                Some(reciprocal(factor(z, self.value(a)?, reciprocal(now)).meet(side)))
            }
            _ => None,
        }
    }
}

fn reciprocal(x: Kaucher) -> Kaucher {
    Kaucher::new(1.0 / x.hi, 1.0 / x.lo)
}

/// The widest g around `now` for which g·w is within `z`.
fn factor(z: Kaucher, w: Kaucher, now: Kaucher) -> Kaucher {
    if w.lo < 0.0 && w.hi < 0.0 {
        return factor(-z, -w, now);
    }
    if w.lo > 0.0 && w.hi > 0.0 {
        return Kaucher::new(
            z.lo / if z.lo >= 0.0 { w.lo } else { w.hi },
            z.hi / if z.hi >= 0.0 { w.hi } else { w.lo },
        );
    }
    let (above, below) = (w.lo.max(w.hi).abs(), -w.lo.min(w.hi).abs());
    let (least, greatest) = ((z.lo / above).max(z.hi / below), (z.hi / above).min(z.lo / below));
    if w.is_proper() {
        Kaucher::new(least, greatest)
    } else if z.lo <= 0.0 && z.hi >= 0.0 {
        Kaucher::new(-INFINITY, INFINITY)
    } else {
        branch_of(now, Kaucher::new(least, INFINITY), Kaucher::new(-INFINITY, greatest))
    }
}

/// The widest argument around `now` whose image is within `z`, if the operator has an inverse to find it by.
fn argument(operator: Unary, z: Kaucher, now: Kaucher) -> Option<Kaucher> {
    Some(match (operator, operator.monotonicity()) {
        (_, Monotonicity::Increasing(inverse)) => rising(z, inverse?),
        (_, Monotonicity::Decreasing(inverse)) => rising(z, inverse?).dual(),
        (Unary::Sqr, _) => even(rising(z, |y| y.max(0.0).sqrt()), now),
        (Unary::Abs, _) => even(z, now),
        (Unary::Cosh, _) => even(rising(z, |y| y.max(1.0).acosh()), now),
        (Unary::Tan, _) => rising(z, |y| y.atan() + (now.lo / PI).round() * PI),
        (Unary::Cos, _) => wave(z, now, 0.0),
        (Unary::Sin, _) => wave(z, now, FRAC_PI_2),
        _ => return None,
    })
}

fn rising(z: Kaucher, inverse: impl Fn(f64) -> f64) -> Kaucher {
    Kaucher::new(inverse(z.lo), inverse(z.hi))
}

/// The argument of an even function, from its magnitudes.
fn even(magnitudes: Kaucher, now: Kaucher) -> Kaucher {
    if magnitudes.lo <= 0.0 {
        Kaucher::new(-magnitudes.hi, magnitudes.hi)
    } else {
        branch_of(now, magnitudes, -magnitudes)
    }
}

/// The argument of a cosine that has a crest at `crest`.
fn wave(z: Kaucher, now: Kaucher, crest: f64) -> Kaucher {
    let nearest = crest + ((now.lo.midpoint(now.hi) - crest) / (2.0 * PI)).round() * 2.0 * PI;
    let distances = -rising(z, |y| -y.clamp(-1.0, 1.0).acos());
    rising(even(distances, rising(now, |x| x - nearest)), |x| x + nearest)
}

/// The branch that includes `now`, up to rounding.
fn branch_of(now: Kaucher, a: Kaucher, b: Kaucher) -> Kaucher {
    let excess = |branch: Kaucher| (branch.lo - now.lo).max(now.hi - branch.hi);
    if excess(a) <= excess(b) { a } else { b }
}
