//! Simpler versions of a case. Each is smaller in a way that cannot go on for ever.

use boxwood_isa::{Constraint, Draft, Instruction, Program, Reg, Term, Terms};

use super::{Case, Sample};
use crate::Interval;

pub(super) fn smaller(case: &Case) -> impl Iterator<Item = Case> {
    let with_samples = |samples| Case { samples, ..case.clone() };
    let models = case.model.iter().flat_map(|(_, text)| shorter_texts(text));
    let models = models.filter_map(|text| Case::of_model(&text, case.samples.clone()).ok());
    let programs = case.model.is_none().then(|| shorter_programs(&case.programs[0])).into_iter().flatten();
    let programs = programs.filter_map(|program| Case::of_program(program, case.samples.clone()).ok());
    let fewer = (0..case.samples.len()).map(|k| [&case.samples[..k], &case.samples[k + 1..]].concat());
    fewer.map(with_samples).chain(models).chain(programs).chain(plainer_samples(&case.samples).map(with_samples))
}

/// The text with a bracket replaced by one inside it. Also the text without one of its lines.
fn shorter_texts(text: &str) -> impl Iterator<Item = String> {
    let (mut open, mut brackets) = (Vec::new(), Vec::new());
    for (at, c) in text.char_indices() {
        match c {
            '(' => open.push(at),
            ')' => brackets.extend(open.pop().map(|start| start..at + 1)),
            _ => {}
        }
    }
    let without =
        move |k| text.lines().enumerate().filter(|line| line.0 != k).flat_map(|line| [line.1, "\n"]).collect();
    let unwrapped = brackets.clone().into_iter().rev().flat_map(move |outer| {
        let inside = brackets.iter().filter(|inner| outer.start < inner.start && inner.end < outer.end);
        inside
            .map(|inner| [&text[..outer.start], &text[inner.clone()], &text[outer.end..]].concat())
            .collect::<Vec<_>>()
    });
    (0..text.lines().count()).map(without).chain(unwrapped)
}

/// Each constraint alone, or the only one without an instruction, whose readers then read an earlier register.
fn shorter_programs(program: &Program) -> Vec<Program> {
    if program.constraints().len() != 1 {
        return (0..program.constraints().len()).filter_map(|k| extract(program, k, None)).collect();
    }
    let bypasses = program.steps(0).rev().flat_map(|(reg, _)| (0..reg.0).rev().map(move |earlier| (reg, Reg(earlier))));
    bypasses.filter_map(|bypass| extract(program, 0, Some(bypass))).collect()
}

/// One constraint as a program, perhaps with the first register of `bypass` removed in favour of the second.
#[deny(clippy::wildcard_enum_match_arm)]
fn extract(program: &Program, constraint: usize, bypass: Option<(Reg, Reg)>) -> Option<Program> {
    let rename = |reg: Reg| match bypass {
        Some((removed, substitute)) if reg == removed => substitute,
        Some((removed, _)) if reg > removed => Reg(reg.0 - 1),
        _ => reg,
    };
    let mut draft = Draft { terms: vec![], code: vec![], constraints: vec![], ..program.draft().clone() };
    for (_, instruction) in program.steps(constraint).filter(|step| bypass.is_none_or(|bypass| bypass.0 != step.0)) {
        draft.code.push(match instruction {
            Instruction::Constant(_) | Instruction::Occurrence(_) => instruction,
            Instruction::Linear(offset, terms) => {
                let start = draft.terms.len() as u32;
                draft
                    .terms
                    .extend(program.terms(terms).iter().map(|&term| Term { operand: rename(term.operand), ..term }));
                Instruction::Linear(offset, Terms { start, end: draft.terms.len() as u32 })
            }
            Instruction::Unary(op, a) => Instruction::Unary(op, rename(a)),
            Instruction::Binary(op, a, b) => Instruction::Binary(op, rename(a), rename(b)),
            Instruction::Power(a, exponent) => Instruction::Power(rename(a), exponent),
            Instruction::Chi(a, b, c) => Instruction::Chi(rename(a), rename(b), rename(c)),
            _ => unreachable!("a rule is missing"),
        });
    }
    let old = &program.constraints()[constraint];
    draft.constraints.push(Constraint { code: 0..draft.code.len(), value: rename(old.value), ..old.clone() });
    Program::new(draft).ok()
}

/// The samples with one input of one of them written in fewer characters.
fn plainer_samples(samples: &[Sample]) -> impl Iterator<Item = Vec<Sample>> {
    let places = (0..samples.len()).flat_map(|at| (0..samples[at].bounds.len()).map(move |input| (at, input)));
    places.flat_map(move |(at, input)| {
        let Sample { bounds, points } = &samples[at];
        let old @ [lo, hi, p, q] = [bounds[input].lo(), bounds[input].hi(), points[0][input], points[1][input]];
        let rounded = |digits: usize| old.map(|x| format!("{x:.digits$e}").parse().unwrap_or(x));
        let options = [
            [0.0; 4],
            [1.0; 4],
            [p; 4],
            [q; 4],
            rounded(0),
            rounded(2),
            [lo, hi, p, p],
            [lo, hi, q, q],
            [lo, hi, lo, hi],
        ];
        let length = |numbers: &[f64; 4]| format!("{numbers:?}").len();
        let plainer = options
            .into_iter()
            .filter(move |new| length(new) < length(&old) && new[2].is_finite() && new[3].is_finite());
        plainer.map(move |[lo, hi, p, q]| {
            let mut samples = samples.to_vec();
            let Sample { bounds, points } = &mut samples[at];
            (bounds[input], points[0][input], points[1][input]) = (Interval::new(lo, hi), p, q);
            samples
        })
    })
}
