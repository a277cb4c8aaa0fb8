//! The checks on what uses occurrence grouping: the extensions, and the contractors that follow HC4.

use std::sync::Arc;

use boxwood_isa::{Constant, ConstantId, Instruction, Program, Reg, Relation, Term, Terms};

use super::checks::is_first;
use super::trial::require;
use super::{Outcome, Sample, Trial};
use crate::contract::Reviser;
use crate::contract::extension::Workspace;
use crate::vm::lanes::{LANES, first_lanes, with_lanes};
use crate::vm::{Executable, Machine};
use crate::{Backend, Contractor, Extension, Interval, Strategy};

/// The extensions use one lane, so one back end will do.
pub(super) fn extensions(trial: &Trial<'_>) -> Outcome {
    if !(trial.of_bytecode && is_first(trial)) {
        return Ok(());
    }
    let mut workspace = Workspace::new(trial.program.clone(), trial.backend);
    for (Sample { bounds, .. }, truths) in trial.samples.iter().zip(trial.truths) {
        let bound = |&extension| (extension, workspace.forms(trial.constraint).bound(extension, bounds));
        let found: Vec<_> = Extension::ALL.iter().map(bound).collect();
        let common = found.iter().fold(Interval::ENTIRE, |common, &(_, range)| common.intersection(range));
        for truth in truths {
            require!(!truth.escapes(common), "the value at {:?} escapes one of {found:?} on {bounds:?}", truth.point);
        }
    }
    Ok(())
}

pub(super) fn contractors(trial: &Trial<'_>) -> Outcome {
    if !trial.of_bytecode || trial.program.occurrences(trial.constraint).is_empty() {
        return Ok(());
    }
    let contractors = [Contractor::MohcOg, Contractor::Mohc, Contractor::Box];
    for contractor in contractors.into_iter().take(if is_first(trial) { 3 } else { 1 }) {
        let strategy = Strategy { contractor, tau: Some(1.0), epsilon: 0.03, ..Strategy::default() };
        let narrow = |target, batch: &[Interval]| {
            let program = aimed_at(trial.program, trial.constraint, target);
            Ok(revise(program, trial.constraint, &strategy, trial.backend, batch))
        };
        trial.keeps_solutions(narrow).map_err(|lost| format!("with {contractor:?}, {lost}"))?;
    }
    Ok(())
}

/// A program that ends with one constraint of another, changed so that its value must be in `target`.
fn aimed_at(program: &Program, constraint: usize, target: Interval) -> Program {
    let mut draft = program.draft().clone();
    draft.constraints.truncate(constraint + 1);
    draft.code.truncate(draft.constraints[constraint].code.end);
    let terms_end = |step: &Instruction| if let Instruction::Linear(_, run) = step { run.end } else { 0 };
    let start = draft.code.iter().map(terms_end).max().unwrap_or(0);
    draft.terms.truncate(start as usize);

    let (sign, relation) = match (target.lo().is_finite(), target.hi().is_finite()) {
        (true, true) => (1.0, Relation::Zero),
        (true, false) => (-1.0, Relation::NonPositive),
        (false, _) => (1.0, Relation::NonPositive),
    };
    // The passes treat a constant between two doubles as all numbers between them.
    let offset = if sign > 0.0 { -target } else { target };
    let last = &mut draft.constraints[constraint];
    draft.terms.push(Term { coefficient: Constant::exact(sign), operand: last.value });
    draft.code.push(Instruction::Linear(ConstantId(draft.constants.len() as u32), Terms { start, end: start + 1 }));
    draft.constants.push(Constant { lo: offset.lo(), hi: offset.hi() });
    last.value = Reg((draft.inputs.len() + last.code.len()) as u32);
    (last.code.end, last.relation) = (last.code.end + 1, relation);
    Program::new(draft).expect("one more instruction keeps a program valid")
}

/// Revises one constraint once on each box of a batch. A refuted box comes back with empty intervals.
pub(crate) fn revise(
    program: Program,
    constraint: usize,
    strategy: &Strategy,
    backend: Backend,
    batch: &[Interval],
) -> Vec<Interval> {
    let (size, code) = (program.inputs().len(), Arc::new(Executable::new(program)));
    let (mut machine, mut reviser) = (Machine::new(&code, backend), Reviser::for_code(&code, 0, strategy));
    let mut results = Vec::new();
    for group in batch.chunks(LANES * size) {
        for (place, &interval) in group.iter().enumerate() {
            machine.values[place % size].set_lane(place / size, interval);
        }
        let lanes = first_lanes(group.len() / size);
        let live = with_lanes!(backend, L => reviser.revise::<L>(&mut machine, constraint, lanes));
        results.extend((0..group.len()).map(|place| match live >> (place / size) & 1 {
            0 => Interval::EMPTY,
            _ => machine.values[place % size].lane(place / size),
        }));
    }
    results
}
