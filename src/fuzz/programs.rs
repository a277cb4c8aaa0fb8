//! Random bytecode.

use boxwood_isa::{
    Binary, Constant, ConstantId, Constraint, Draft, Input, Instruction, Program, Reg, Relation, Role, Term, Terms,
    Unary,
};

use super::Generator;

/// A kind of instruction, without its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// A constant.
    Constant,
    /// An occurrence slot.
    Occurrence,
    /// A linear sum.
    Linear,
    /// A function of one argument.
    Unary(Unary),
    /// A function of two arguments.
    Binary(Binary),
    /// An integer power.
    Power,
    /// A choice between two branches.
    Chi,
}

impl Operation {
    /// Every operation.
    pub fn all() -> Vec<Self> {
        let operators =
            Unary::ALL.iter().map(|&op| Self::Unary(op)).chain(Binary::ALL.iter().map(|&op| Self::Binary(op)));
        [Self::Constant, Self::Occurrence, Self::Linear, Self::Power, Self::Chi].into_iter().chain(operators).collect()
    }
}

impl Generator {
    /// Any operation. Those that models use most come most often.
    pub fn operation(&mut self) -> Operation {
        let [mul, div] = [Binary::Mul, Binary::Div].map(Operation::Binary);
        let common = [Operation::Linear, Operation::Linear, mul, mul, div, Operation::Power, Operation::Chi];
        if self.below(5) < 2 {
            return self.pick(&common);
        }
        let operation = self.pick(&Operation::all());
        if self.skips(operation) { self.operation() } else { operation }
    }

    /// Whether to pass over an operation. One that takes as long as hundreds of others comes less often.
    pub(super) fn skips(&mut self, operation: Operation) -> bool {
        let cost = match operation {
            Operation::Unary(op) => op.cost(),
            Operation::Binary(op) => op.cost(),
            _ => 0,
        };
        cost > 1000 && self.below(8) > 0
    }

    /// A program of one instruction, whose operands are distinct variables. An order is a constant, loaded before it.
    pub fn single(&mut self, operation: Operation) -> Program {
        let mut draft = Draft::default();
        let mut inputs = 0;
        let mut operand = |_: &mut Self| {
            inputs += 1;
            Reg(inputs - 1)
        };
        let instruction = match operation {
            Operation::Binary(op) if op.family_domain().is_some() => self.member(op, Reg(0), Reg(1), &mut draft),
            _ => self.instruction(operation, &mut draft, &mut operand),
        };
        draft.inputs = (0..inputs.max(1)).map(|k| input(k, Role::Variable)).collect();
        draft.code.push(instruction);
        self.close_constraint(&mut draft);
        Program::new(draft).expect("the generator writes valid bytecode")
    }

    /// A program of a few short constraints, with shared values, unused values and every relation.
    pub fn program(&mut self) -> Program {
        let mut roles = vec![Role::Variable; 1 + self.below(3)];
        roles.extend([Role::Parameter, Role::Auxiliary].into_iter().filter(|_| self.below(3) == 0));
        let inputs = roles.len();
        let mut draft =
            Draft { inputs: (0..).zip(roles).map(|(k, role)| input(k, role)).collect(), ..Draft::default() };
        for _ in 0..=self.below(2) {
            let start = draft.code.len();
            for _ in 0..self.below(9) {
                let registers = inputs + draft.code.len() - start;
                let operation = if self.below(8) == 0 { Operation::Occurrence } else { self.operation() };
                let mut operand = |generator: &mut Self| {
                    let latest = generator.below(3) == 0 && operation != Operation::Occurrence;
                    let limit = if operation == Operation::Occurrence { inputs } else { registers };
                    Reg(if latest { limit - 1 } else { generator.below(limit).max(generator.below(limit)) } as u32)
                };
                let instruction = match operation {
                    // Now and then the order is any register, as only written bytecode can have it.
                    Operation::Binary(op) if op.family_domain().is_some() && self.below(8) > 0 => {
                        let x = operand(self);
                        self.member(op, x, Reg(registers as u32), &mut draft)
                    }
                    _ => self.instruction(operation, &mut draft, &mut operand),
                };
                draft.code.push(instruction);
            }
            self.close_constraint(&mut draft);
        }
        Program::new(draft).expect("the generator writes valid bytecode")
    }

    /// One of an operator's orders, seldom a high one.
    pub(super) fn order(&mut self, op: Binary) -> i32 {
        let size = if self.below(16) == 0 { self.below(50) } else { self.below(4) } as i32;
        match op {
            Binary::NthRoot => 2 * size + 1,
            Binary::Polygamma => size,
            _ => size * self.pick(&[1, 1, 2, -1]),
        }
    }

    /// Loads an order into the register `next`, and returns the function of that order at `x`.
    fn member(&mut self, op: Binary, x: Reg, next: Reg, draft: &mut Draft) -> Instruction {
        draft.code.push(Instruction::Constant(ConstantId(draft.constants.len() as u32)));
        draft.constants.push(Constant::exact(self.order(op).into()));
        let [a, b] = op.order_first([next, x]);
        Instruction::Binary(op, a, b)
    }

    /// Makes a constraint of the instructions that belong to none yet.
    fn close_constraint(&mut self, draft: &mut Draft) {
        let code = draft.constraints.last().map_or(0, |last| last.code.end)..draft.code.len();
        let last_input = draft.inputs.len() - 1;
        let relation = match draft.inputs[last_input].role {
            Role::Auxiliary => Relation::Defines(Reg(last_input as u32)),
            _ => self.pick(&[Relation::Zero, Relation::NonPositive, Relation::Negative]),
        };
        let value = Reg((last_input + code.len()) as u32);
        draft.constraints.push(Constraint { code, value, relation, source: "".into() });
    }

    fn instruction(
        &mut self,
        operation: Operation,
        draft: &mut Draft,
        operand: &mut dyn FnMut(&mut Self) -> Reg,
    ) -> Instruction {
        let mut constant = |generator: &mut Self| {
            draft.constants.push(generator.constant());
            ConstantId(draft.constants.len() as u32 - 1)
        };
        match operation {
            Operation::Constant => Instruction::Constant(constant(self)),
            Operation::Occurrence => Instruction::Occurrence(operand(self)),
            Operation::Linear => {
                let (offset, start) = (constant(self), draft.terms.len() as u32);
                for _ in 0..=self.below(4) {
                    let unit = Constant::exact(self.pick(&[1.0, -1.0]));
                    let coefficient = Some(self.constant()).filter(|c| c.is_coefficient() && self.below(3) > 0);
                    draft.terms.push(Term { coefficient: coefficient.unwrap_or(unit), operand: operand(self) });
                }
                Instruction::Linear(offset, Terms { start, end: draft.terms.len() as u32 })
            }
            Operation::Unary(op) => Instruction::Unary(op, operand(self)),
            Operation::Binary(op) => Instruction::Binary(op, operand(self), operand(self)),
            Operation::Power if self.below(8) == 0 => {
                Instruction::Power(operand(self), self.pick(&[31, -32, 100, 1075, -1023, i32::MAX, i32::MIN]))
            }
            Operation::Power => Instruction::Power(operand(self), self.below(20) as i32 - 9),
            Operation::Chi => Instruction::Chi(operand(self), operand(self), operand(self)),
        }
    }

    /// A double, or the two around a number that is none.
    fn constant(&mut self) -> Constant {
        let lo = if self.below(2) == 0 { self.number() } else { self.below(13) as f64 / 2.0 - 3.0 };
        Constant { lo, hi: if self.below(4) == 0 { lo.next_up() } else { lo } }
    }
}

fn input(index: u32, role: Role) -> Input {
    Input { name: format!("x{index}").into(), role }
}
