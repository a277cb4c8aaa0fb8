//! The adjoint pass: reverse-mode differentiation in intervals.

use boxwood_isa::{Binary, Instruction, Reg};

use super::Machine;
use super::forward::load;
use crate::vm::kernel::{Intervals, Packed, binary, power, unary};
use crate::vm::lanes::{Lanes, vectorised};

struct Adjoints<'a> {
    sums: &'a mut [Packed],
    reached: &'a mut [bool],
}

impl Adjoints<'_> {
    #[inline(always)]
    fn add<L: Lanes>(&mut self, register: Reg, share: Intervals<L>) {
        let sum = &mut self.sums[register.index()];
        let first = !std::mem::replace(&mut self.reached[register.index()], true);
        sum.store(if first { share } else { sum.load() + share });
    }

    /// Gives a register that the value does not depend on the derivative zero, and says whether it is one.
    #[inline(always)]
    fn settle_unused<L: Lanes>(&mut self, register: usize) -> bool {
        if !self.reached[register] {
            self.sums[register].store(Intervals::<L>::point(0.0));
        }
        !self.reached[register]
    }
}

impl Machine {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn adjoint_on<L: Lanes>(&mut self, constraint: usize) {
        vectorised!(L, {
            let (code, program, values) = (&*self.code, self.code.program(), &self.values[..]);
            let (first, instructions) = (program.inputs().len(), program.code(constraint));
            for input in program.reads(constraint) {
                self.reached[input.index()] = false;
            }
            self.reached[first..first + instructions.len()].fill(false);
            let mut adjoints = Adjoints { sums: &mut self.adjoints, reached: &mut self.reached };
            adjoints.add(program.constraints()[constraint].value, Intervals::<L>::point(1.0));

            for (step, &instruction) in instructions.iter().enumerate().rev() {
                if adjoints.settle_unused::<L>(first + step) {
                    continue;
                }
                let (weight, z) = (adjoints.sums[first + step].load::<L>(), &values[first + step]);
                match instruction {
                    Instruction::Constant(_) => {}
                    Instruction::Occurrence(input) => adjoints.add(input, weight),
                    Instruction::Linear(_, run) => {
                        for summand in code.summands(run) {
                            adjoints.add(Reg(summand.operand), summand.times(weight));
                        }
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        adjoints.add(a, weight * load(values, b));
                        adjoints.add(b, weight * load(values, a));
                    }
                    Instruction::Unary(operator, x) => {
                        adjoints.add(x, weight * unary::derivative(operator, z.load(), load(values, x)));
                    }
                    Instruction::Binary(operator, a, b) => {
                        let [by_a, by_b] = binary::derivative(operator, z.load(), load(values, a), load(values, b));
                        adjoints.add(a, weight * by_a);
                        adjoints.add(b, weight * by_b);
                    }
                    Instruction::Power(x, exponent) => {
                        adjoints.add(x, weight * power::derivative(load(values, x), exponent))
                    }
                    Instruction::Chi(test, yes, no) => {
                        let sign = load::<L>(values, test);
                        let (may_yes, may_no) = (sign.neg_lo.ge(0.0), sign.hi.gt(0.0));
                        let zero = Intervals::point(0.0);
                        // The weight is zero in a branch that is not taken, whose jumps then count for nothing.
                        adjoints.add(test, weight * zero.entire_where(may_yes & may_no));
                        adjoints.add(yes, Intervals::select(may_yes, weight, zero));
                        adjoints.add(no, Intervals::select(may_no, weight, zero));
                    }
                    _ => unreachable!("a rule is missing"),
                }
            }
            for input in program.reads(constraint) {
                adjoints.settle_unused::<L>(input.index());
            }
            self.work += 3 * code.cost(constraint) / 2;
        });
    }
}
