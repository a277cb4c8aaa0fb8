//! Whole programs: the unchecked [`Draft`] and the verified [`Program`].

use std::ops::Range;
use std::sync::Arc;

use crate::verify::verify;
use crate::{Constant, ConstantId, Instruction, InvalidProgram, Reg, Term, Terms};

/// What an input stands for. A program's inputs come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// An unknown of the model.
    Variable,
    /// A value known only to lie in an interval.
    Parameter,
    /// A name that the compiler gave to a shared subexpression.
    Auxiliary,
}

/// A register that the caller fills.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    /// The name shown to users.
    pub name: Arc<str>,
    /// What it stands for.
    pub role: Role,
}

/// What a constraint requires of its value, which must also be defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relation {
    /// The value is 0.
    Zero,
    /// The value is ≤ 0.
    NonPositive,
    /// The value is < 0.
    Negative,
    /// The value is that of this auxiliary input.
    Defines(Reg),
}

/// A slice of the code, and what its result must satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// Its instructions. Each constraint starts where the one before it ends.
    pub code: Range<usize>,
    /// The register that holds its value.
    pub value: Reg,
    /// What the value must satisfy.
    pub relation: Relation,
    /// The text that it was compiled from, on one line.
    pub source: Arc<str>,
}

/// The parts of a program, not yet verified.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    /// The first registers.
    pub inputs: Vec<Input>,
    /// The table that [`ConstantId`]s point into.
    pub constants: Vec<Constant>,
    /// The table that [`Terms`] point into. Linear instructions use it up in order, without gaps or overlaps.
    pub terms: Vec<Term>,
    /// The instructions of all constraints.
    pub code: Vec<Instruction>,
    /// The constraints.
    pub constraints: Vec<Constraint>,
}

/// Verified bytecode. It is immutable, so threads can share it.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    draft: Draft,
    /// The inputs of all constraints, one constraint after another.
    reads: Vec<Reg>,
    /// Where each constraint starts in `reads`, and where the last one ends.
    read_starts: Vec<usize>,
    frame_size: usize,
}

impl Program {
    /// Verifies a draft.
    pub fn new(draft: Draft) -> Result<Self, InvalidProgram> {
        verify(&draft)?;
        let (mut reads, mut read_starts, mut own) = (Vec::new(), vec![0], Vec::new());
        for constraint in &draft.constraints {
            own.extend(draft.code[constraint.code.clone()].iter().flat_map(|step| step.operands(&draft.terms)));
            own.push(constraint.value);
            if let Relation::Defines(auxiliary) = constraint.relation {
                own.push(auxiliary);
            }
            own.retain(|reg| reg.index() < draft.inputs.len());
            own.sort_unstable();
            own.dedup();
            reads.append(&mut own);
            read_starts.push(reads.len());
        }
        let longest = draft.constraints.iter().map(|constraint| constraint.code.len()).max().unwrap_or(0);
        Ok(Self { frame_size: draft.inputs.len() + longest, draft, reads, read_starts })
    }

    /// The parts of the program, to inspect or to copy and edit.
    #[inline]
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// The first registers.
    #[inline]
    pub fn inputs(&self) -> &[Input] {
        &self.draft.inputs
    }

    /// The constraints.
    #[inline]
    pub fn constraints(&self) -> &[Constraint] {
        &self.draft.constraints
    }

    /// The instructions of one constraint. The first writes the register that follows the inputs.
    #[inline]
    pub fn code(&self, constraint: usize) -> &[Instruction] {
        &self.draft.code[self.draft.constraints[constraint].code.clone()]
    }

    /// The instructions of one constraint, each with the register that it writes.
    pub fn steps(&self, constraint: usize) -> impl DoubleEndedIterator<Item = (Reg, Instruction)> {
        let first = self.draft.inputs.len();
        self.code(constraint).iter().enumerate().map(move |(k, &step)| (Reg((first + k) as u32), step))
    }

    /// Looks up a constant.
    #[inline]
    pub fn constant(&self, id: ConstantId) -> Constant {
        self.draft.constants[id.0 as usize]
    }

    /// Looks up the terms of a linear instruction.
    #[inline]
    pub fn terms(&self, run: Terms) -> &[Term] {
        &self.draft.terms[run.range()]
    }

    /// The inputs that one constraint mentions, in rising order.
    #[inline]
    pub fn reads(&self, constraint: usize) -> &[Reg] {
        &self.reads[self.read_starts[constraint]..self.read_starts[constraint + 1]]
    }

    /// The occurrence map of one constraint: each input that has slots, in rising order, with those slots.
    pub fn occurrences(&self, constraint: usize) -> Vec<(Reg, Vec<Reg>)> {
        let slot = |(slot, step)| if let Instruction::Occurrence(input) = step { Some((input, slot)) } else { None };
        let mut pairs: Vec<_> = self.steps(constraint).filter_map(slot).collect();
        pairs.sort_unstable();
        pairs.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|pair| pair.1).collect())).collect()
    }

    /// How many registers the largest constraint needs, the inputs included.
    #[inline]
    pub fn frame_size(&self) -> usize {
        self.frame_size
    }
}
