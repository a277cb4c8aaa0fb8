//! A listing of a program with the results of the three passes on one box.

use boxwood_isa::{Line, Program, Reg, Relation};

use super::{Enclosure, Function, Registers, Set};
use crate::{Error, Interval};

/// The program's text form, with each register's value, projection and derivative on a box beside it.
///
/// Every constraint starts from the same box, which has one interval for each input.
pub fn trace(program: &Program, inputs: &[Interval]) -> Result<String, Error> {
    crate::base::check_float_environment()?;
    if inputs.len() != program.inputs().len() {
        return Err(Error::invalid(format!(
            "the box has {} intervals for {} inputs",
            inputs.len(),
            program.inputs().len()
        )));
    }
    let functions: Vec<_> = (0..program.constraints().len()).map(|k| Function::from_program(program, k)).collect();
    let passes: Vec<_> = functions
        .iter()
        .zip(program.constraints())
        .map(|(function, constraint)| {
            let forward = function.forward::<Enclosure>(inputs);
            #[deny(clippy::wildcard_enum_match_arm)]
            let target = match constraint.relation {
                Relation::Zero => Interval::ZERO,
                Relation::NonPositive | Relation::Negative => Interval::new(f64::NEG_INFINITY, 0.0),
                Relation::Defines(auxiliary) => inputs[auxiliary.index()],
                _ => unreachable!("a rule is missing"),
            };
            (forward.image(), [Some(forward.registers()), forward.project(target.into()), forward.adjoint()])
        })
        .collect();
    let describe = |constraint: usize, reg: Reg| {
        let show = |pass: &Option<Registers<'_, Enclosure>>| Some(pass.as_ref()?.register(reg)?.bounds().to_string());
        let [value, projected, derivative] = passes[constraint].1.each_ref().map(show);
        let or = |text: Option<String>, otherwise: &str| text.unwrap_or_else(|| otherwise.into());
        format!("forward {}  projected {}  adjoint {}", or(value, ""), or(projected, "empty"), or(derivative, "none"))
    };
    let listing = program.annotated(|line| match line {
        Line::Input(reg) => Some(inputs[reg.index()].to_string()),
        Line::Instruction(constraint, reg) => Some(describe(constraint, reg)),
        Line::Requirement(constraint) => {
            let flags = match passes[constraint].0 {
                image if image.continuous => "defined and continuous",
                image if image.defined => "defined, and may jump",
                _ => "may be undefined",
            };
            let inputs = program.reads(constraint).iter().map(|&reg| format!("\n{reg}: {}", describe(constraint, reg)));
            Some(inputs.fold(flags.to_owned(), |note, line| note + &line))
        }
        _ => None,
    });
    Ok(listing.to_string())
}
