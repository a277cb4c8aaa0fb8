//! A program with the tables that running it needs. It is immutable, and all threads share it.

use boxwood_isa::{Binary, Constant, Instruction, Program, Reg, Relation, Terms, Unary};

use crate::vm::kernel::linear::Summand;

#[derive(Debug)]
pub(crate) struct Executable {
    program: Program,
    summands: Vec<Summand>,
    /// For each input, the constraints that read it.
    readers: Vec<Vec<u32>>,
    costs: Vec<u64>,
    /// For each constraint, whether it reads some register twice.
    reads_twice: Vec<bool>,
    /// For each equation that is a product or the like, the registers of which one must be zero.
    factors: Vec<Vec<Reg>>,
    longest_sum: usize,
}

impl Executable {
    pub(crate) fn new(program: Program) -> Self {
        let mut readers = vec![Vec::new(); program.inputs().len()];
        let (mut costs, mut reads_twice) = (Vec::new(), Vec::new());
        for constraint in 0..program.constraints().len() {
            for input in program.reads(constraint) {
                readers[input.index()].push(constraint as u32);
            }
            costs.push(8 + program.code(constraint).iter().map(|&step| cost(step)).sum::<u64>());
            let code = program.code(constraint);
            let operands = code.iter().map(|step| step.operands(&program.draft().terms).count()).sum::<usize>();
            let defines = matches!(program.constraints()[constraint].relation, Relation::Defines(_));
            reads_twice.push(operands + usize::from(defines) >= code.len() + program.reads(constraint).len());
        }
        let length = |step: &Instruction| if let Instruction::Linear(_, run) = step { run.range().len() } else { 0 };
        Self {
            summands: program.draft().terms.iter().map(Summand::new).collect(),
            longest_sum: program.draft().code.iter().map(length).max().unwrap_or(0),
            factors: (0..program.constraints().len()).map(|constraint| factors(&program, constraint)).collect(),
            readers,
            costs,
            reads_twice,
            program,
        }
    }

    #[inline]
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    /// The constraints that read an input, in rising order.
    #[inline]
    pub(crate) fn readers(&self, input: Reg) -> &[u32] {
        &self.readers[input.index()]
    }

    /// The work of one forward pass over a constraint.
    #[inline]
    pub(crate) fn cost(&self, constraint: usize) -> u64 {
        self.costs[constraint]
    }

    /// Whether revising a constraint twice in a row can gain more than once, because it reads some register twice.
    #[inline]
    pub(crate) fn reads_twice(&self, constraint: usize) -> bool {
        self.reads_twice[constraint]
    }

    /// For an equation that is a product, a power, a quotient, a minimum or a maximum, registers of which at least one
    /// is zero at each of its solutions. Other constraints have none.
    #[inline]
    pub(crate) fn factors(&self, constraint: usize) -> &[Reg] {
        &self.factors[constraint]
    }

    /// Whether some equation has factors, or some expression has a kink or a jump between two branches.
    pub(crate) fn has_alternatives(&self) -> bool {
        use {
            Binary::{Max, Min},
            Unary::{Abs, Sign},
        };
        let is_switch = |step: &Instruction| {
            matches!(
                step,
                Instruction::Chi(..) | Instruction::Binary(Min | Max, ..) | Instruction::Unary(Abs | Sign, _)
            )
        };
        self.factors.iter().any(|factors| !factors.is_empty()) || self.program.draft().code.iter().any(is_switch)
    }

    #[inline]
    pub(super) fn summands(&self, run: Terms) -> &[Summand] {
        &self.summands[run.range()]
    }

    pub(super) fn longest_sum(&self) -> usize {
        self.longest_sum
    }
}

/// Roughly the nanoseconds that the forward pass spends on an instruction with AVX2.
#[deny(clippy::wildcard_enum_match_arm)]
fn cost(instruction: Instruction) -> u64 {
    match instruction {
        Instruction::Constant(_) | Instruction::Occurrence(_) => 2,
        Instruction::Linear(_, run) => 5 + 2 * run.range().len() as u64,
        Instruction::Chi(..) => 6,
        Instruction::Power(..) => 14,
        Instruction::Unary(operator, _) => operator.cost(),
        Instruction::Binary(operator, ..) => operator.cost(),
        _ => unreachable!("a rule is missing"),
    }
}

fn factors(program: &Program, constraint: usize) -> Vec<Reg> {
    let (value, relation) = (program.constraints()[constraint].value, program.constraints()[constraint].relation);
    // Operands come before their users, so taking the last register first visits each once.
    let (mut open, mut found, mut is_product) = (std::collections::BTreeSet::from([value]), Vec::new(), false);
    while let Some(register) = open.pop_last().filter(|_| relation == Relation::Zero) {
        let step = register.index().checked_sub(program.inputs().len());
        match step.map(|step| program.code(constraint)[step]) {
            Some(Instruction::Linear(offset, run))
                if run.range().len() == 1 && program.constant(offset) == Constant::exact(0.0) =>
            {
                open.insert(program.terms(run)[0].operand);
            }
            Some(Instruction::Binary(operator @ (Binary::Mul | Binary::Div | Binary::Min | Binary::Max), a, b)) => {
                open.extend([a].into_iter().chain((operator != Binary::Div).then_some(b)));
                is_product = true;
            }
            Some(
                Instruction::Unary(Unary::Sqr | Unary::Abs | Unary::Sqrt, base)
                | Instruction::Power(base, 1..)
                | Instruction::Binary(Binary::Pow, base, _),
            ) => {
                open.insert(base);
                is_product = true;
            }
            _ => found.push(register),
        }
    }
    if is_product { found } else { Vec::new() }
}
