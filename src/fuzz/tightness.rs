//! How far the result of a single instruction may lie from the reference's, inward and outward.
//!
//! `docs/guarantee.md` lists the same bounds.

use std::f64::consts::{PI, TAU};

use boxwood_isa::{Binary, Instruction, Program, Reg, Unary};

use super::trial::require;
use super::{Outcome, Sample, Trial};
use crate::Interval;
use crate::reference::{Enclosure, Set};

/// How many steps through the doubles lead up from one to the other. It is negative if they lead down.
pub fn ulps_between(from: f64, to: f64) -> f64 {
    let rank = |x: f64| i128::from(x.abs().to_bits()) * if x < 0.0 { -1 } else { 1 };
    (rank(to) - rank(from)) as f64
}

/// The ulps by which the reference's bounds may exceed the best ones, and the virtual machine's the reference's.
fn allowances(program: &Program, instruction: Instruction, inputs: &[Interval], value: Interval) -> [f64; 2] {
    use Unary::*;
    match instruction {
        Instruction::Constant(_) | Instruction::Occurrence(_) | Instruction::Chi(..) => [0.0, 0.0],
        Instruction::Unary(Abs | Sign | Floor | Ceil | Saw, _) | Instruction::Binary(Binary::Min | Binary::Max, ..) => {
            [0.0, 0.0]
        }
        Instruction::Unary(Sqr | Sqrt, _) | Instruction::Binary(Binary::Mul | Binary::Div, ..) => [0.0, 2.0],
        Instruction::Unary(Exp, _) => [1.0, 10.0],
        Instruction::Unary(Ln | Sin | Cos, _) => [1.0, 16.0],
        Instruction::Unary(Tan | Asin | Acos | Atan, _) | Instruction::Binary(Binary::Atan2, ..) => [1.0, 32.0],
        Instruction::Unary(Sinc, x) if inputs[x.index()].magnitude() < 4.49 || inputs[x.index()].width() == 0.0 => {
            [4.0, 24.0]
        }
        Instruction::Unary(Sinc, _) => [f64::INFINITY; 2],
        Instruction::Unary(Atanhc, _) => [32.0, 60.0],
        Instruction::Unary(Atanhccc, _) => [32.0, 8192.0],
        Instruction::Unary(Erf | Erfc, _) => [3.0, 4.0],
        Instruction::Unary(Cbrt | Gamma | Lgamma | LambertW | LambertWm1, x) => {
            of_special(instruction, inputs[x.index()], value)
        }
        Instruction::Binary(op, ..) if op.family_domain().is_some() => of_special(instruction, inputs[0], value),
        Instruction::Unary(..) => [1.0, 60.0],
        Instruction::Power(_, exponent) => [1.0, 8.0 * f64::from(exponent).abs()],
        Instruction::Binary(Binary::Pow, ..) => {
            let logarithms = [value.lo(), value.hi()].map(|bound| bound.clamp(5e-324, f64::MAX).ln().abs());
            [1.0, 10.0 + 18.0 * logarithms[0].max(logarithms[1])]
        }
        Instruction::Linear(offset, terms) => {
            // The errors are ulps of the terms, which are many ulps of a sum that cancels.
            let terms = program.terms(terms);
            let size = |constant: boxwood_isa::Constant| constant.lo.abs().max(constant.hi.abs());
            let sizes = terms.iter().map(|term| size(term.coefficient) * inputs[term.operand.index()].magnitude());
            let mass = size(program.constant(offset)) + sizes.sum::<f64>();
            let magnified = (mass / value.lo().abs().min(value.hi().abs())).max(1.0);
            let allowed = 8.0 * (terms.len() + 1) as f64 * magnified;
            [if allowed < 1e12 && mass < 1e307 { allowed } else { f64::INFINITY }; 2]
        }
        _ => unreachable!("a rule is missing"),
    }
}

/// The allowances of a special function. They hold at points of moderate size; over an interval, the two methods differ.
fn of_special(instruction: Instruction, x: Interval, value: Interval) -> [f64; 2] {
    let size = value.mignitude();
    if x.width() > 0.0 || !(1e-3..=200.0).contains(&x.magnitude()) || !(1e-200..1e200).contains(&size) {
        return [f64::INFINITY; 2];
    }
    let allowed = match instruction {
        Instruction::Unary(Unary::Gamma | Unary::Lgamma, _) => 4.0,
        Instruction::Unary(Unary::Cbrt, _) => 32.0,
        // The slope is infinite at the branch point, where W is −1.
        Instruction::Unary(..) => 256.0 / (size - 1.0).abs().min(1.0),
        Instruction::Binary(Binary::NthRoot | Binary::BesselI | Binary::BesselK, ..) => 2048.0,
        // These have zeros, beside which the error is small only in absolute terms.
        _ => 1e6 / size.min(1.0),
    };
    [if allowed < 1e14 { allowed } else { f64::INFINITY }; 2]
}

/// Whether a circular function's argument is so nearly π or 2π wide that the kernels cannot count its turning points.
fn is_undecidable(instruction: Instruction, inputs: &[Interval]) -> bool {
    let Instruction::Unary(Unary::Sin | Unary::Cos | Unary::Tan, x) = instruction else { return false };
    [PI, TAU].iter().any(|&turn| ulps_between(turn, inputs[x.index()].width()).abs() <= 1.0)
}

/// Compares values and flags with the reference's, on a constraint that is one instruction, after its order if any.
pub(super) fn check(trial: &Trial<'_>) -> Outcome {
    let (code, inputs) = (trial.program.code(trial.constraint), trial.program.inputs().len());
    let instruction = match *code {
        [Instruction::Binary(op, ..)] if op.family_domain().is_some() => return Ok(()),
        [instruction] => instruction,
        [Instruction::Constant(_), instruction @ Instruction::Binary(op, a, b)]
            if op.family_domain().is_some() && op.order_first([a, b]).map(Reg::index) == [inputs, 0] =>
        {
            instruction
        }
        _ => return Ok(()),
    };
    let is_its_value = trial.program.constraints()[trial.constraint].value.index() == inputs + code.len() - 1;
    if !(trial.of_bytecode && is_its_value) {
        return Ok(());
    }
    let results = trial.evaluator().evaluate(trial.constraint, trial.batch)?;
    for (Sample { bounds, .. }, found) in trial.samples.iter().zip(results) {
        if is_undecidable(instruction, bounds) {
            continue;
        }
        let expected = trial.function.forward::<Enclosure>(bounds).image();
        let (value, reference) = (found.value, expected.value.bounds());
        let same_flags = (found.defined, found.continuous) == (expected.defined, expected.continuous);
        require!(
            same_flags && value.is_empty() == reference.is_empty(),
            "{bounds:?} gives {found:?}, and the reference {expected:?}"
        );
        let [inward, outward] = allowances(trial.program, instruction, bounds, reference);
        for excess in [ulps_between(value.lo(), reference.lo()), ulps_between(reference.hi(), value.hi())] {
            require!(
                (-inward..=outward).contains(&excess),
                "{bounds:?} gives {value}, and the reference {reference}: an excess of {excess} ulps, not {} to {outward}",
                0.0 - inward
            );
        }
    }
    Ok(())
}
