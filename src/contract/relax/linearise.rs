//! Running bytecode on [`Form`]s.

use boxwood_isa::{Binary, Instruction, Reg, Relation, Unary};

use super::curve::Curve;
use super::form::{Form, Forms};
use crate::system::Problem;
use crate::vm::Machine;
use crate::vm::lanes::with_lanes;
use crate::{Backend, Interval};

/// An auxiliary counts as fixed if its interval is this share of what its definition gives. Tuning chose it.
const FIXED: f64 = 0.01;

/// The work of fitting a curve.
const FIT_WORK: u64 = 170;

pub(super) struct Lineariser {
    /// Supplies the natural enclosure of each register.
    pub machine: Machine,
    pub forms: Forms,
    registers: Vec<Form>,
    /// For each input, the number of the last box on which it was given a form.
    stamps: Vec<u64>,
    stamp: u64,
    /// The next free symbol that is neither a variable nor a product.
    next_symbol: usize,
}

impl Lineariser {
    pub(super) fn new(problem: &Problem, backend: Backend) -> Self {
        Self {
            machine: Machine::new(&problem.propagation, backend),
            forms: Forms::default(),
            registers: vec![Form::flat(Interval::ZERO); problem.propagation.program().frame_size()],
            stamps: vec![0; problem.cell_size()],
            stamp: 0,
            next_symbol: 0,
        }
    }

    /// Starts on a new box, in which the first symbols stand for `variables`. Returns the number of symbols.
    pub(super) fn begin(&mut self, variables: &[usize], cell: &[Interval]) -> usize {
        let symbols = self.forms.reset(variables.len(), cell.len());
        self.stamp += 1;
        self.next_symbol = 0;
        for &variable in variables {
            self.bind(variable, Form::flat(cell[variable]));
        }
        symbols
    }

    /// The form of an input that has one.
    pub(super) fn input(&self, input: usize) -> &Form {
        &self.registers[input]
    }

    /// Gives an input a form, with the next symbol for its error.
    fn bind(&mut self, input: usize, form: Form) {
        self.registers[input] = self.forms.name_error(&form, self.next_symbol);
        self.machine.values[input] = crate::vm::kernel::Packed::splat(form.range);
        self.stamps[input] = self.stamp;
        self.next_symbol += 1;
    }

    /// The form of a constraint's expression. If it defines an auxiliary, that takes the form instead.
    pub(super) fn constraint(&mut self, problem: &Problem, constraint: usize, cell: &[Interval]) -> Option<Form> {
        let program = problem.propagation.program();
        let (value, relation) = (program.constraints()[constraint].value, program.constraints()[constraint].relation);
        for &input in program.reads(constraint) {
            if self.stamps[input.index()] != self.stamp && relation != Relation::Defines(input) {
                self.bind(input.index(), Form::flat(cell[input.index()]));
            }
        }
        self.machine.forward(constraint);
        for (register, instruction) in program.steps(constraint) {
            self.registers[register.index()] =
                self.step(problem, instruction, self.machine.values[register.index()].lane(0));
        }
        let mut form = self.registers[value.index()];
        let Relation::Defines(auxiliary) = relation else {
            // Of a product that is zero, the one factor that can be zero makes a far better row.
            let factors = problem.propagation.factors(constraint).iter().map(|factor| self.registers[factor.index()]);
            let mut vanishing = factors.filter(|factor| factor.range.contains(0.0));
            let sole = vanishing.next().filter(|_| vanishing.next().is_none() && form.range.contains(0.0));
            return Some(sole.unwrap_or(form));
        };
        let known = cell[auxiliary.index()];
        // An auxiliary that is all but fixed, as a factor that must be zero is, makes its definition an equation.
        let equation = (known.width() < FIXED * form.radius()).then(|| {
            self.forms.add_multiple(1.0, &form, 0.0);
            self.forms.add_interval(-known);
            self.forms.finish(form.range - known)
        });
        form.range = Some(form.range.intersection(known)).filter(|both| !both.is_empty()).unwrap_or(known);
        let flat = Form::flat(form.range);
        self.bind(auxiliary.index(), if form.error <= flat.error { form } else { flat });
        equation
    }

    fn step(&mut self, problem: &Problem, instruction: Instruction, range: Interval) -> Form {
        let form = |register: Reg| self.registers[register.index()];
        match instruction {
            Instruction::Occurrence(input) => return form(input),
            Instruction::Linear(offset, run) => {
                let program = problem.propagation.program();
                self.forms.add_interval(Interval::new(program.constant(offset).lo, program.constant(offset).hi));
                for term in program.terms(run) {
                    let factor = [term.coefficient.lo, term.coefficient.hi];
                    self.forms.add_rounded_multiple(factor, &self.registers[term.operand.index()]);
                }
            }
            Instruction::Binary(Binary::Mul, a, b) => self.forms.add_product(&form(a), &form(b)),
            Instruction::Binary(Binary::Div, a, b) => {
                let (dividend, divisor) = (form(a), form(b));
                let reciprocal = self.curve(Curve::Power(-1), &divisor, Interval::ENTIRE);
                self.forms.add_product(&dividend, &reciprocal);
            }
            Instruction::Unary(Unary::Sqr, x) => self.forms.add_square(&form(x)),
            Instruction::Unary(operator, x) => return self.curve(Curve::Unary(operator), &form(x), range),
            Instruction::Power(x, exponent) => return self.curve(Curve::Power(exponent), &form(x), range),
            Instruction::Binary(Binary::Pow, a, b) => {
                return self.curve(Curve::RealPower(form(b).range), &form(a), range);
            }
            _ => return Form::flat(range),
        }
        self.forms.finish(range)
    }

    fn curve(&mut self, curve: Curve, x: &Form, range: Interval) -> Form {
        if !(x.is_finite() && x.range.is_bounded()) {
            return Form::flat(range);
        }
        self.forms.work += FIT_WORK;
        let may_bend = x.variable_count() == 1 && x.radius() < 0.51 * x.range.width();
        let origin = if may_bend { x.centre } else { x.range.mid() };
        let Some((fit, image)) = with_lanes!(self.machine.backend(), L => curve.fit::<L>(x.range, origin, may_bend))
        else {
            return Form::flat(range);
        };
        let range = Some(range.intersection(image)).filter(|both| !both.is_empty()).unwrap_or(range);
        // A band that is nearly as thick as the range reaches far outside it, and tells less.
        if fit.rest.width() + fit.bend.abs() * x.radius() * x.radius() > 0.7 * range.width() {
            return Form::flat(range);
        }
        self.forms.add_interval(fit.rest);
        self.forms.add_multiple(fit.slope, x, origin);
        if may_bend {
            self.forms.add_product_of_deviations(fit.bend, x, x);
        }
        self.forms.finish(range)
    }
}
