//! Running the constraints of a block on [`Form`]s. All else that they read goes into the coefficients.

use boxwood_isa::{Binary, Instruction, Program, Reg, Unary};

use super::form::{Degrees, Form, Forms, MAX_AXES, MAX_DEGREE, greatest_degrees};
use crate::Interval;
use crate::system::{Block, System};
use crate::vm::lanes::LANES;
use crate::vm::{Machine, scalar};

const ONE: Interval = Interval::point(1.0);

/// Those of a block's first constraints that are polynomials in its variables, or in their sines and cosines.
pub(super) struct Expansion {
    pub is_angle: [bool; MAX_AXES],
    /// They are not zero for any variable of the block.
    pub degrees: Degrees,
    /// At most one for each lane, all of those degrees.
    pub forms: Vec<Form>,
    /// So many of the first forms are equations, and the others are at most zero.
    pub equations: usize,
}

/// What a register holds.
#[derive(Clone)]
enum Value {
    /// It reads no variable of the block.
    Constant(Interval),
    Form(Form),
    /// A constant plus whole multiples of the angles.
    Angle(Interval, [i32; MAX_AXES]),
    Other,
}

impl Expansion {
    /// It holds for the other inputs anywhere in the cell. The work is added to `work`, and stops at `limit`.
    pub(super) fn new(system: System, block: &Block, cell: &[Interval], work: &mut u64, limit: u64) -> Option<Self> {
        let (constraints, mut machine) = (&block.constraints[..block.constraints.len().min(LANES)], system.machine());
        let is_angle = angles(system.program(), &block.variables, constraints);
        let mut values = vec![Value::Other; system.program().frame_size()];
        values.iter_mut().zip(&cell[..system.domains.len()]).for_each(|(value, &part)| *value = Value::Constant(part));
        for (axis, &variable) in block.variables.iter().enumerate() {
            values[variable] = if is_angle[axis] {
                Value::Angle(Interval::ZERO, std::array::from_fn(|k| i32::from(k == axis)))
            } else {
                Value::Form(Form::on_axis(axis, &[0.0, 1.0]))
            };
        }
        machine.broadcast(&cell[..system.domains.len()]);
        let mut expander = Expander { machine, forms: Forms { is_angle, work: 0, limit }, values };
        let expansion = expander.expand(system, constraints, block.variables.len());
        *work += expander.forms.work + expander.machine.work + expander.values.len() as u64;
        expansion.filter(|_| expander.forms.work <= limit)
    }
}

/// The axes whose variables are summed into the argument of a sine or cosine.
fn angles(program: &Program, variables: &[usize], constraints: &[usize]) -> [bool; MAX_AXES] {
    let (mut summed, mut angles) = (vec![0u8; program.frame_size()], 0);
    variables.iter().enumerate().for_each(|(axis, &variable)| summed[variable] = 1 << axis);
    for (register, instruction) in constraints.iter().flat_map(|&constraint| program.steps(constraint)) {
        let read = instruction.operands(&program.draft().terms).fold(0, |all, operand| all | summed[operand.index()]);
        summed[register.index()] = if matches!(instruction, Instruction::Linear(..)) { read } else { 0 };
        angles |= if matches!(instruction, Instruction::Unary(Unary::Sin | Unary::Cos, _)) { read } else { 0 };
    }
    std::array::from_fn(|axis| angles >> axis & 1 == 1)
}

struct Expander {
    /// Supplies the constants.
    machine: Machine,
    forms: Forms,
    /// By register.
    values: Vec<Value>,
}

impl Expander {
    fn expand(&mut self, system: System, constraints: &[usize], axes: usize) -> Option<Expansion> {
        let (program, mut forms, mut equations) = (system.program(), Vec::new(), 0);
        for &constraint in constraints {
            self.machine.forward(constraint);
            for (register, instruction) in program.steps(constraint) {
                let mut operands = instruction.operands(&program.draft().terms);
                self.values[register.index()] = if operands.all(|operand| self.constant(operand).is_some()) {
                    Value::Constant(self.machine.values[register.index()].lane(0))
                } else {
                    self.step(program, instruction).unwrap_or(Value::Other)
                };
            }
            if let Value::Form(form) = &self.values[program.constraints()[constraint].value.index()]
                && form.coefficients.iter().all(|coefficient| coefficient.is_bounded())
            {
                forms.push(form.clone());
                equations += usize::from(system.is_equation(constraint));
            }
        }
        let (is_angle, mut degrees) = (self.forms.is_angle, greatest_degrees(forms.iter()));
        (0..axes).for_each(|axis| degrees[axis] = degrees[axis].max(1 + usize::from(is_angle[axis])));
        let forms = forms.iter().map(|form| self.forms.sum_of_degrees(degrees, &[(ONE, form)]));
        Some(Expansion { is_angle, degrees, forms: forms.collect::<Option<_>>()?, equations })
    }

    fn constant(&self, register: Reg) -> Option<Interval> {
        if let Value::Constant(value) = self.values[register.index()] { Some(value) } else { None }
    }

    fn form(&self, register: Reg) -> Option<Form> {
        match &self.values[register.index()] {
            Value::Constant(value) => Some(Form::constant(*value)),
            Value::Form(form) => Some(form.clone()),
            Value::Angle(..) | Value::Other => None,
        }
    }

    fn step(&mut self, program: &Program, instruction: Instruction) -> Option<Value> {
        let form = match instruction {
            Instruction::Linear(offset, run) => {
                let offset = Interval::new(program.constant(offset).lo, program.constant(offset).hi);
                let terms = program.terms(run).iter();
                let terms = terms.map(|term| (Interval::new(term.coefficient.lo, term.coefficient.hi), term.operand));
                let terms: Vec<_> = terms.collect();
                return self.angle(offset, &terms).or_else(|| self.sum(offset, &terms).map(Value::Form));
            }
            Instruction::Binary(Binary::Mul, a, b) => self.forms.product(&self.form(a)?, &self.form(b)?),
            Instruction::Binary(Binary::Div, a, b) => {
                let reciprocal = scalar::binary(Binary::Div, ONE, self.constant(b)?).value;
                self.forms.product(&self.form(a)?, &Form::constant(reciprocal))
            }
            Instruction::Unary(Unary::Sqr, x) => self.forms.power(&self.form(x)?, 2),
            Instruction::Power(x, exponent) => self.forms.power(&self.form(x)?, exponent.try_into().ok()?),
            Instruction::Unary(wave @ (Unary::Cos | Unary::Sin), x) => {
                let Value::Angle(offset, multiples) = self.values[x.index()] else { return None };
                self.cosine_and_sine(offset, multiples).map(|[cos, sin]| if wave == Unary::Cos { cos } else { sin })
            }
            _ => None,
        };
        form.map(Value::Form)
    }

    fn sum(&mut self, offset: Interval, terms: &[(Interval, Reg)]) -> Option<Form> {
        let mut forms = vec![(offset, Form::constant(ONE))];
        for &(factor, operand) in terms {
            forms.push((factor, self.form(operand)?));
        }
        self.forms.sum(&forms.iter().map(|(factor, form)| (*factor, form)).collect::<Vec<_>>())
    }

    fn angle(&self, mut offset: Interval, terms: &[(Interval, Reg)]) -> Option<Value> {
        let (mut multiples, is_small) = ([0; MAX_AXES], |multiple: f64| multiple.abs() <= MAX_DEGREE as f64);
        for &(factor, operand) in terms {
            let is_whole = factor == Interval::point(factor.lo().round()) && is_small(factor.lo());
            match self.values[operand.index()] {
                Value::Constant(value) => offset = offset + factor * value,
                Value::Angle(shift, own) if is_whole && own.iter().all(|&own| is_small(own.into())) => {
                    offset = offset + factor * shift;
                    for (total, own) in multiples.iter_mut().zip(own) {
                        *total = (own * factor.lo() as i32).checked_add(*total)?;
                    }
                }
                _ => return None,
            }
        }
        Some(Value::Angle(offset, multiples))
    }

    /// By the addition theorems, one angle at a time.
    fn cosine_and_sine(&mut self, offset: Interval, multiples: [i32; MAX_AXES]) -> Option<[Form; 2]> {
        let waves = [Unary::Cos, Unary::Sin].map(|wave| scalar::unary(wave, offset).value);
        let [mut cos, mut sin] = if offset == Interval::ZERO { [ONE, offset] } else { waves }.map(Form::constant);
        for (axis, multiple) in multiples.into_iter().enumerate() {
            for _ in 0..multiple.unsigned_abs() {
                let own_cos = Form::on_axis(axis, &[1.0, 0.0, -1.0]);
                let own_sin = Form::on_axis(axis, &[0.0, 2.0 * f64::from(multiple.signum()), 0.0]);
                let pairs = [(&cos, &own_cos), (&sin, &own_sin), (&sin, &own_cos), (&cos, &own_sin)];
                let [cc, ss, sc, cs] = pairs.map(|(a, b)| self.forms.product(a, b));
                cos = self.forms.sum(&[(ONE, &cc?), (-ONE, &ss?)])?;
                sin = self.forms.sum(&[(ONE, &sc?), (ONE, &cs?)])?;
            }
        }
        Some([cos, sin])
    }
}
