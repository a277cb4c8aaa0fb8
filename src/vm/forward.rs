//! The forward pass: the natural interval extension, with flags.

use boxwood_isa::{Binary, Instruction, Reg, Unary};

use super::{Machine, Slots};
use crate::vm::kernel::{
    BinaryRule, Flags, Image, Intervals, Mul, Packed, Sqr, UnaryRule, binary, linear, power, unary,
};
use crate::vm::lanes::{Lanes, Mask, vectorised};

impl Machine {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(crate) fn forward_on<L: Lanes>(&mut self, constraint: usize) -> Flags {
        vectorised!(L, {
            let (code, values, flags) = (&*self.code, &mut self.values[..], &mut self.flags[..]);
            let program = code.program();
            let first = program.inputs().len();
            for (step, &instruction) in program.code(constraint).iter().enumerate() {
                // Each arm stores its own result: merging them first would route the vectors through the stack.
                macro_rules! write {
                    ($image:expr $(, $operand:ident)*) => {{
                        let image: Image<L> = $image;
                        values[first + step].store(image.value);
                        flags[first + step] = image.flags $(| flags[$operand.index()])*;
                    }};
                }
                match instruction {
                    Instruction::Linear(offset, run) => {
                        let summands = code.summands(run);
                        let value = linear::forward(program.constant(offset), summands, values);
                        let inherited =
                            summands.iter().fold(Flags::CLEAR, |all, term| all | flags[term.operand as usize]);
                        self.sums[step].store(value);
                        write!(Image { value, flags: inherited });
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        write!(Mul::forward(load(values, a), load(values, b)), a, b)
                    }
                    Instruction::Unary(Unary::Sqr, x) => write!(Sqr::forward(load(values, x)), x),
                    Instruction::Occurrence(_) if self.slots == Slots::Patched => flags[first + step] = Flags::CLEAR,
                    Instruction::Occurrence(input) => write!(Image::total(load(values, input))),
                    Instruction::Constant(id) => {
                        let constant = program.constant(id);
                        write!(Image::total(Intervals::new(constant.lo, constant.hi)));
                    }
                    Instruction::Unary(operator, x) => write!(unary::forward(operator, load(values, x)), x),
                    Instruction::Binary(operator, a, b) => {
                        write!(binary::forward(operator, load(values, a), load(values, b)), a, b);
                    }
                    Instruction::Power(x, exponent) => write!(power::forward(load(values, x), exponent), x),
                    Instruction::Chi(test, yes, no) => write!(chi(values, flags, [test, yes, no])),
                    _ => unreachable!("a rule is missing"),
                }
            }
            self.work += code.cost(constraint);
            flags[program.constraints()[constraint].value.index()]
        })
    }
}

#[inline(always)]
pub(super) fn load<L: Lanes>(registers: &[Packed], register: Reg) -> Intervals<L> {
    registers[register.index()].load()
}

/// A branch counts only in the lanes where the test may choose it. A test that keeps its sign may jump as it likes.
#[inline(always)]
fn chi<L: Lanes>(values: &[Packed], flags: &[Flags], [test, yes, no]: [Reg; 3]) -> Image<L> {
    let (of_test, test) = (flags[test.index()], load::<L>(values, test));
    let (may_yes, may_no) = (test.neg_lo.ge(0.0).to_set(), test.hi.gt(0.0).to_set());
    let (of_yes, of_no) = (flags[yes.index()], flags[no.index()]);
    let (without_yes, without_no) = (!may_yes | of_yes.empty(), !may_no | of_no.empty());
    let nowhere = without_yes & without_no;
    let value = load(values, yes)
        .empty_where(Mask::from_set(without_yes))
        .hull(load(values, no).empty_where(Mask::from_set(without_no)));
    let partial = (may_yes & of_yes.partial()) | (may_no & of_no.partial());
    let broken = (may_yes & of_yes.broken()) | (may_no & of_no.broken()) | (may_yes & may_no);
    let flags = Flags::new(nowhere | of_test.empty(), partial | of_test.partial(), broken);
    Image { value: value.entire_where(Mask::from_set(nowhere)), flags }
}
