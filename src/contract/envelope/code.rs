//! A lifted model as bytecode, so that the machine can bound its columns. Each column is an input.

use boxwood_isa::{
    Binary, Constant, ConstantId, Constraint, Draft, Input, Instruction, Program, Reg, Relation, Role, Term, Terms,
};

use super::lifted::{Atom, Lifted, Linear};
use crate::Interval;
use crate::contract::relax::Curve;

/// The definitions of the atoms come first, and then the rows.
pub(super) fn compile(lifted: &Lifted) -> Program {
    let input = Input { name: "".into(), role: Role::Auxiliary };
    let mut draft = Draft { inputs: vec![input; lifted.columns()], ..Draft::default() };
    let reg = |column: usize| Reg(column as u32);
    for (index, atom) in lifted.atoms.iter().enumerate() {
        let code = match *atom {
            Atom::Sum(ref sum) => linear(&mut draft, sum).into_iter().collect(),
            Atom::Product(a, b) => vec![Instruction::Binary(Binary::Mul, reg(a), reg(b))],
            Atom::Quotient(a, b) => vec![Instruction::Binary(Binary::Div, reg(a), reg(b))],
            Atom::Other(operator, a, b) => vec![Instruction::Binary(operator, reg(a), reg(b))],
            Atom::Curve(Curve::Unary(operator), a) => vec![Instruction::Unary(operator, reg(a))],
            Atom::Curve(Curve::Power(exponent), a) => vec![Instruction::Power(reg(a), exponent)],
            Atom::Curve(Curve::RealPower(exponent), a) => vec![
                Instruction::Constant(constant(&mut draft, exponent)),
                Instruction::Binary(Binary::Pow, reg(a), reg(lifted.columns())),
            ],
            Atom::Curve(Curve::Entropy, _) => Vec::new(),
        };
        require(&mut draft, code, Relation::Defines(reg(lifted.variables + index)));
    }
    for (row, is_equation) in &lifted.rows {
        let code = linear(&mut draft, row).into_iter().collect();
        require(&mut draft, code, if *is_equation { Relation::Zero } else { Relation::NonPositive });
    }
    Program::new(draft).expect("a lifted model is valid bytecode")
}

fn require(draft: &mut Draft, code: Vec<Instruction>, relation: Relation) {
    if let Some(last) = code.len().checked_sub(1) {
        let (start, value) = (draft.code.len(), Reg((draft.inputs.len() + last) as u32));
        draft.code.extend(code);
        let source = draft.inputs[0].name.clone();
        draft.constraints.push(Constraint { code: start..draft.code.len(), value, relation, source });
    }
}

fn constant(draft: &mut Draft, value: Interval) -> ConstantId {
    draft.constants.push(Constant { lo: value.lo(), hi: value.hi() });
    ConstantId(draft.constants.len() as u32 - 1)
}

/// There is no instruction for a sum with a coefficient whose sign is unknown.
fn linear(draft: &mut Draft, sum: &Linear) -> Option<Instruction> {
    let term = |&(column, value): &(usize, Interval)| {
        let coefficient = Constant { lo: value.lo(), hi: value.hi() };
        coefficient.is_coefficient().then_some(Term { coefficient, operand: Reg(column as u32) })
    };
    let (terms, start) = (sum.terms.iter().map(term).collect::<Option<Vec<_>>>()?, draft.terms.len() as u32);
    draft.terms.extend(terms);
    Some(Instruction::Linear(constant(draft, sum.constant), Terms { start, end: draft.terms.len() as u32 }))
}
