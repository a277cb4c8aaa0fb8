//! The verifier. What it accepts can be run without reading out of bounds or before a write.

use std::fmt;

use crate::{Constant, Constraint, Draft, Instruction, Reg, Relation, Role};

/// Why the verifier refused a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidProgram {
    pub(crate) place: Place,
    reason: String,
}

/// The entry of a draft that is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Whole,
    Input(usize),
    Constant(usize),
    Term(usize),
    Instruction(usize),
    Constraint(usize),
}

impl fmt::Display for InvalidProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid bytecode: {}", self.reason)
    }
}

impl std::error::Error for InvalidProgram {}

macro_rules! require {
    ($condition:expr, $place:expr, $($message:tt)*) => {
        if !$condition {
            return Err(InvalidProgram { place: $place, reason: format!($($message)*) });
        }
    };
}

pub(crate) fn verify(draft: &Draft) -> Result<(), InvalidProgram> {
    let registers = draft.inputs.len() + draft.code.len();
    require!(
        u32::try_from(registers).is_ok(),
        Place::Whole,
        "it has {registers} registers, and the limit is {}",
        u32::MAX
    );
    for (k, pair) in draft.inputs.windows(2).enumerate() {
        let ordered = pair[0].role <= pair[1].role;
        require!(ordered, Place::Input(k + 1), "variables must come first, then parameters, then auxiliaries");
    }
    for (k, &constant) in draft.constants.iter().enumerate() {
        require!(holds_a_real(constant), Place::Constant(k), "constant {k} holds no real number");
    }
    for (k, term) in draft.terms.iter().enumerate() {
        let usable = holds_a_real(term.coefficient) && term.coefficient.is_coefficient();
        require!(usable, Place::Term(k), "the coefficient of term {k} must be finite and of known sign");
    }
    let (mut next_instruction, mut next_term) = (0, 0);
    for (k, constraint) in draft.constraints.iter().enumerate() {
        let code = &constraint.code;
        let follows = code.start == next_instruction && code.start <= code.end && code.end <= draft.code.len();
        require!(
            follows,
            Place::Constraint(k),
            "constraint {k} does not cover the instructions from {next_instruction} on"
        );
        verify_code(draft, constraint, &mut next_term)?;
        require!(
            constraint.value.index() < draft.inputs.len() + code.len(),
            Place::Constraint(k),
            "constraint {k} never writes its value {}",
            constraint.value
        );
        if let Relation::Defines(reg) = constraint.relation {
            let auxiliary = draft.inputs.get(reg.index()).is_some_and(|input| input.role == Role::Auxiliary);
            require!(auxiliary, Place::Constraint(k), "constraint {k} defines {reg}, which is not an auxiliary");
        }
        next_instruction = code.end;
    }
    require!(
        next_instruction == draft.code.len(),
        Place::Whole,
        "instruction {next_instruction} belongs to no constraint"
    );
    require!(next_term == draft.terms.len(), Place::Whole, "term {next_term} belongs to no instruction");
    Ok(())
}

fn verify_code(draft: &Draft, constraint: &Constraint, next_term: &mut usize) -> Result<(), InvalidProgram> {
    for at in constraint.code.clone() {
        let instruction = draft.code[at];
        if let Instruction::Constant(id) | Instruction::Linear(id, _) = instruction {
            require!(
                (id.0 as usize) < draft.constants.len(),
                Place::Instruction(at),
                "instruction {at} reads missing constant {}",
                id.0
            );
        }
        if let Instruction::Linear(_, run) = instruction {
            let run = run.range();
            let follows = run.start == *next_term && run.start <= run.end && run.end <= draft.terms.len();
            require!(follows, Place::Instruction(at), "instruction {at} does not take the terms from {next_term} on");
            *next_term = run.end;
        }
        if let Instruction::Occurrence(reg) = instruction {
            require!(
                reg.index() < draft.inputs.len(),
                Place::Instruction(at),
                "instruction {at} is an occurrence of {reg}, which is no input"
            );
        }
        let written = Reg((draft.inputs.len() + at - constraint.code.start) as u32);
        for operand in instruction.operands(&draft.terms) {
            require!(
                operand < written,
                Place::Instruction(at),
                "instruction {at} reads {operand} before it is written"
            );
        }
    }
    Ok(())
}

fn holds_a_real(Constant { lo, hi }: Constant) -> bool {
    lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY
}
