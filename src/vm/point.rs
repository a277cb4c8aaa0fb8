//! The real point passes: values and gradients in floating point, one point in each lane.
//!
//! They are approximate, so they may find and choose, and never discard or prove. A value is NaN where the expression
//! is undefined, and may be infinite or NaN where it overflows.

use std::sync::Arc;

use boxwood_isa::{Binary, Constant, Instruction, Reg, Unary};

use super::Executable;
use super::kernel::{Image, Intervals, binary, power, unary};
use super::lanes::{LANES, Lanes, Mask, Reals, Row, vectorised, with_lanes};
use crate::Backend;

/// The registers in which one thread runs a program on points.
pub(crate) struct PointMachine {
    code: Arc<Executable>,
    backend: Backend,
    /// The registers, the inputs first.
    pub values: Vec<Row>,
    adjoints: Vec<Row>,
    /// The cost of all passes so far, in the units of [`Machine::work`](super::Machine::work).
    pub work: u64,
}

impl PointMachine {
    pub(crate) fn new(code: &Arc<Executable>, backend: Backend) -> Self {
        let registers = vec![Row::default(); code.program().frame_size()];
        Self { code: Arc::clone(code), backend, values: registers.clone(), adjoints: registers, work: 0 }
    }

    /// Evaluates a constraint's expression at the points in the input registers.
    pub(crate) fn forward(&mut self, constraint: usize) -> Row {
        with_lanes!(self.backend, L => self.forward_on::<L>(constraint));
        self.work += self.code.cost(constraint) / 2;
        self.values[self.code.program().constraints()[constraint].value.index()]
    }

    /// After a forward pass, differentiates the expression.
    pub(crate) fn adjoint(&mut self, constraint: usize) {
        with_lanes!(self.backend, L => self.adjoint_on::<L>(constraint));
        self.work += self.code.cost(constraint);
    }

    /// The derivative that the last adjoint pass left for an input that its constraint reads.
    pub(crate) fn derivative(&self, input: Reg) -> &Row {
        &self.adjoints[input.index()]
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn forward_on<L: Lanes>(&mut self, constraint: usize) {
        vectorised!(L, {
            let (program, values) = (self.code.program(), &mut self.values[..]);
            for (register, instruction) in program.steps(constraint) {
                let value: Reals<L> = match instruction {
                    Instruction::Constant(id) => middle(program.constant(id)).into(),
                    Instruction::Occurrence(input) => load(values, input),
                    Instruction::Linear(offset, run) => {
                        let mut sum = Reals::splat(middle(program.constant(offset)));
                        for term in program.terms(run) {
                            sum = load(values, term.operand).mul_add(middle(term.coefficient), sum);
                        }
                        sum
                    }
                    Instruction::Binary(Binary::Mul, a, b) => load(values, a) * load(values, b),
                    Instruction::Binary(Binary::Div, a, b) => {
                        load::<L>(values, b).eq(0.0).select(f64::NAN, load(values, a) / load(values, b))
                    }
                    Instruction::Unary(Unary::Sqr, x) => load(values, x) * load(values, x),
                    Instruction::Unary(operator, x) => {
                        value_of(unary::forward(operator, thin(values, x))) + nan_unless_finite(values, x)
                    }
                    Instruction::Binary(operator, a, b) => {
                        let value = value_of(binary::forward(operator, thin(values, a), thin(values, b)));
                        value + nan_unless_finite(values, a) + nan_unless_finite(values, b)
                    }
                    Instruction::Power(x, exponent) => {
                        value_of(power::forward(thin(values, x), exponent)) + nan_unless_finite(values, x)
                    }
                    Instruction::Chi(test, yes, no) => {
                        let chosen = load::<L>(values, test).le(0.0).select(load(values, yes), load(values, no));
                        chosen + nan_unless_finite(values, test)
                    }
                    _ => unreachable!("a rule is missing"),
                };
                value.store(&mut values[register.index()]);
            }
        });
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn adjoint_on<L: Lanes>(&mut self, constraint: usize) {
        vectorised!(L, {
            let (program, values, adjoints) = (self.code.program(), &self.values[..], &mut self.adjoints[..]);
            for input in program.reads(constraint) {
                adjoints[input.index()] = Row::default();
            }
            adjoints[program.inputs().len()..][..program.code(constraint).len()].fill(Row::default());
            adjoints[program.constraints()[constraint].value.index()] = Row([1.0; LANES]);
            for (z, instruction) in program.steps(constraint).rev() {
                let weight = load::<L>(adjoints, z);
                match instruction {
                    Instruction::Constant(_) => {}
                    Instruction::Occurrence(input) => add(adjoints, input, weight, 1.0.into()),
                    Instruction::Linear(_, run) => {
                        for term in program.terms(run) {
                            add(adjoints, term.operand, weight, middle(term.coefficient).into());
                        }
                    }
                    Instruction::Binary(Binary::Mul, a, b) => {
                        add(adjoints, a, weight, load(values, b));
                        add(adjoints, b, weight, load(values, a));
                    }
                    Instruction::Unary(Unary::Sqr, x) => add(adjoints, x, weight, load(values, x) * 2.0),
                    Instruction::Unary(operator, x) => {
                        let slope = unary::derivative(operator, thin(values, z), thin(values, x));
                        add(adjoints, x, weight, centre(slope));
                    }
                    Instruction::Binary(operator, a, b) => {
                        let slopes = binary::derivative(operator, thin(values, z), thin(values, a), thin(values, b));
                        add(adjoints, a, weight, centre(slopes[0]));
                        add(adjoints, b, weight, centre(slopes[1]));
                    }
                    Instruction::Power(x, exponent) => {
                        add(adjoints, x, weight, centre(power::derivative(thin(values, x), exponent)));
                    }
                    Instruction::Chi(test, yes, no) => {
                        let is_yes = load::<L>(values, test).le(0.0);
                        add(adjoints, yes, weight, is_yes.keep(1.0));
                        add(adjoints, no, weight, (!is_yes).keep(1.0));
                    }
                    _ => unreachable!("a rule is missing"),
                }
            }
        });
    }
}

#[inline(always)]
fn load<L: Lanes>(registers: &[Row], register: Reg) -> Reals<L> {
    Reals::load(&registers[register.index()])
}

/// A branch of `chi` that is not taken has the weight zero, and its slopes may be NaN.
#[inline(always)]
fn add<L: Lanes>(adjoints: &mut [Row], register: Reg, weight: Reals<L>, slope: Reals<L>) {
    weight.mul_add((!weight.eq(0.0)).keep(slope), load(adjoints, register)).store(&mut adjoints[register.index()]);
}

/// A register as an argument of the interval kernels, which give the functions their one implementation. They take no
/// NaN or infinite point, so 1 stands in for those.
#[inline(always)]
fn thin<L: Lanes>(registers: &[Row], register: Reg) -> Intervals<L> {
    let x = load::<L>(registers, register);
    Intervals::point(x.abs().lt(f64::INFINITY).select(x, 1.0))
}

#[inline(always)]
fn nan_unless_finite<L: Lanes>(registers: &[Row], register: Reg) -> Reals<L> {
    load(registers, register) * 0.0
}

#[inline(always)]
fn value_of<L: Lanes>(image: Image<L>) -> Reals<L> {
    Mask::from_set(image.flags.empty()).select(f64::NAN, centre(image.value))
}

#[inline(always)]
fn centre<L: Lanes>(x: Intervals<L>) -> Reals<L> {
    x.hi.mul_add(0.5, x.neg_lo * -0.5)
}

#[inline(always)]
pub(super) fn middle(constant: Constant) -> f64 {
    0.5 * constant.lo + 0.5 * constant.hi
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vm::Machine;
    use crate::{Interval, Layout, Model};

    fn compile(expression: &str) -> Arc<Executable> {
        let model = Model::parse(&format!("variables x; y; constraints {expression} = 0; end")).unwrap();
        Arc::new(Executable::new(model.compile(Layout::Shared)))
    }

    #[test]
    fn values_and_gradients_agree_with_the_interval_passes() {
        let mixed =
            ["x/y - 0.1*x*y + x^5*y^-2", "atan2(x, y) + min(x, y)*max(x, y)", "x^y", "chi(x - y, y^2, ln(x - y))"];
        let calls = Unary::ALL.iter().map(|operator| format!("{}(x*y)", operator.mnemonic()));
        for expression in calls.chain(mixed.map(String::from)) {
            let code = compile(&expression);
            for backend in Backend::available() {
                let (mut points, mut boxes) = (PointMachine::new(&code, backend), Machine::new(&code, backend));
                points.values[0] = Row([0.3, 0.9, 1.7, -0.4, 2.2, -1.3, 0.6, 3.1]);
                points.values[1] = Row([0.7, 0.2, 1.1, 0.8, -0.3, -1.9, 2.3, 0.1]);
                let value = points.forward(0);
                points.adjoint(0);
                for lane in 0..LANES {
                    boxes.broadcast(&[0, 1].map(|input| Interval::point(points.values[input].0[lane])));
                    if boxes.forward(0).empty() != 0 {
                        assert!(value.0[lane].is_nan(), "{expression} is undefined in lane {lane}");
                        continue;
                    }
                    boxes.adjoint(0);
                    let slopes = [Reg(0), Reg(1)].map(|input| (points.derivative(input), boxes.derivative(input)));
                    for (found, exact) in slopes.into_iter().chain([(&value, boxes.value(0))]) {
                        let (found, exact) = (found.0[lane], exact.lane(0).mid());
                        assert!((found - exact).abs() <= 1e-9 * (1.0 + exact.abs()), "{expression}: {found}, {exact}");
                    }
                }
            }
        }
    }

    #[test]
    fn an_undefined_part_makes_the_whole_undefined() {
        let mut machine = PointMachine::new(&compile("min(1, exp(sqrt(x))) + atan(1/y)"), Backend::fastest());
        machine.values[0].0[..3].copy_from_slice(&[-1.0, 1.0, 1.0]);
        machine.values[1].0[..3].copy_from_slice(&[1.0, 0.0, 1.0]);
        assert_eq!(machine.forward(0).0.map(f64::is_nan)[..3], [true, true, false]);
    }
}
