//! The three passes: forward evaluation, projection and derivatives.

use boxwood_frontend::enclosure::Precise;
use boxwood_isa::Reg;

use super::{Assignment, Enclosure, Function, Image, Scalar, Set, derivative, reverse};

/// The values of a function's steps over one box.
#[derive(Clone, Debug)]
pub struct Forward<'a, S> {
    function: &'a Function,
    pub(crate) images: Vec<Image<S>>,
}

/// What a pass leaves in each input and register.
#[derive(Clone, Debug)]
pub struct Registers<'a, S> {
    function: &'a Function,
    values: Vec<S>,
}

impl<S: Scalar> Registers<'_, S> {
    /// The interval of an input, if the function reads it.
    pub fn input(&self, index: usize) -> Option<S> {
        self.function.step_of_input(index).map(|step| self.values[step])
    }

    /// Each input that the function reads, in rising order, with its interval.
    pub fn inputs(&self) -> impl Iterator<Item = (usize, S)> {
        self.function.reads().iter().copied().zip(self.values.iter().copied())
    }

    /// The interval of a register, such as an occurrence slot, if the function's bytecode uses it.
    pub fn register(&self, reg: Reg) -> Option<S> {
        self.function.step_of_register(reg).map(|step| self.values[step])
    }
}

impl Function {
    /// Evaluates the function over a box.
    ///
    /// # Panics
    /// If `inputs` is too short for an input that the function reads.
    pub fn forward<S: Scalar>(&self, inputs: &[impl Copy + Into<S>]) -> Forward<'_, S> {
        let mut images: Vec<Image<S>> = Vec::with_capacity(self.steps.len());
        for (step, &varies) in self.steps.iter().zip(&self.varies) {
            let value = |operand: usize| images[operand].value;
            let image = match *step {
                Assignment::Input(k) => smooth(inputs[k].into()),
                Assignment::Constant(bounds, _) => smooth(bounds.into()),
                Assignment::Copy(a) => images[a],
                Assignment::Neg(a) => after(smooth(-value(a)), &[images[a]]),
                Assignment::Add(a, b) => after(smooth(value(a) + value(b)), &[images[a], images[b]]),
                Assignment::Sub(a, b) => after(smooth(value(a) - value(b)), &[images[a], images[b]]),
                Assignment::Unary(op, a) => after(value(a).unary(op), &[images[a]]),
                Assignment::Binary(op, a, b) => after(value(a).binary(op, value(b)), &[images[a], images[b]]),
                Assignment::Power(a, k) => after(value(a).power(k), &[images[a]]),
                Assignment::Chi(a, b, c) => chi(images[a], images[b], images[c]),
            };
            // A constant cannot jump, even if its enclosure lies across a jump.
            images.push(Image { continuous: if varies { image.continuous } else { image.defined }, ..image });
        }
        Forward { function: self, images }
    }

    /// Holds the function's values where it is defined, with no rounding in the rational operations on points.
    pub(crate) fn precise(&self, inputs: &[Enclosure]) -> Precise {
        let mut values: Vec<Precise> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            values.push(match *step {
                Assignment::Input(k) => inputs[k].into(),
                Assignment::Constant(_, Some(ref number)) => number.as_ref().clone().into(),
                Assignment::Constant(bounds, None) => Enclosure::from(bounds).into(),
                Assignment::Copy(a) => values[a].clone(),
                Assignment::Neg(a) => -&values[a],
                Assignment::Add(a, b) => &values[a] + &values[b],
                Assignment::Sub(a, b) => &values[a] - &values[b],
                Assignment::Unary(op, a) => values[a].unary(op),
                Assignment::Binary(op, a, b) => values[a].binary(op, &values[b]),
                Assignment::Power(a, k) => values[a].power(k),
                Assignment::Chi(a, b, _) if values[a].enclosure().hi() <= 0.0 => values[b].clone(),
                Assignment::Chi(a, _, c) if values[a].enclosure().lo() > 0.0 => values[c].clone(),
                Assignment::Chi(_, b, c) => values[b].enclosure().join(values[c].enclosure()).into(),
            });
        }
        values.swap_remove(self.result)
    }
}

fn smooth<S: Scalar>(value: S) -> Image<S> {
    Image { value, defined: !value.is_empty(), continuous: !value.is_empty() }
}

/// An operation has a property only if its operands have it too.
fn after<S>(image: Image<S>, operands: &[Image<S>]) -> Image<S> {
    Image {
        value: image.value,
        defined: image.defined && operands.iter().all(|operand| operand.defined),
        continuous: image.continuous && operands.iter().all(|operand| operand.continuous),
    }
}

fn chi<S: Scalar>(condition: Image<S>, then: Image<S>, otherwise: Image<S>) -> Image<S> {
    let taken = match (condition.value.lo() <= 0.0, condition.value.hi() > 0.0) {
        (true, false) => then,
        (false, true) => otherwise,
        (true, true) => {
            let value = then.value.join(otherwise.value);
            Image { value, defined: then.defined && otherwise.defined, continuous: false }
        }
        (false, false) => smooth(S::nothing()),
    };
    // A condition that keeps its sign may jump as it likes.
    after(taken, &[Image { continuous: condition.defined, ..condition }])
}

impl<'a, S: Scalar> Forward<'a, S> {
    /// The function's values at the points of the box where it is defined, and its flags over the whole box.
    pub fn image(&self) -> Image<S> {
        self.images[self.function.result]
    }

    /// The value of each register.
    pub fn registers(&self) -> Registers<'a, S> {
        Registers { function: self.function, values: self.images.iter().map(|image| image.value).collect() }
    }

    /// One backward sweep of HC4. The narrowed inputs hold every point of the box where the function is defined and
    /// its value is in `target`. `None` proves that there is no such point.
    pub fn project(&self, target: S) -> Option<Registers<'a, S>> {
        let Function { steps, result, .. } = self.function;
        let mut narrowed = self.registers();
        let values = &mut narrowed.values;
        values[*result] = values[*result].meet(target);
        // A step that feeds only a branch which may not be taken constrains nothing, not even by its domain.
        let mut needed = vec![false; steps.len()];
        needed[*result] = true;
        for (at, step) in steps.iter().enumerate().rev() {
            if !needed[at] {
                continue;
            }
            if values[at].is_empty() {
                return None;
            }
            for (operand, allowed) in preimages(step, values[at], values) {
                values[operand] = values[operand].meet(allowed);
                needed[operand] = true;
            }
        }
        Some(narrowed)
    }

    /// The derivative of the function with respect to each input and register, or `None` unless it is continuous.
    ///
    /// For points p and q of the box, f(p) − f(q) is Σ gᵢ·(pᵢ − qᵢ) for some gᵢ in the inputs' intervals, also across
    /// a kink. The same holds of the occurrence slots.
    pub fn adjoint(&self) -> Option<Registers<'a, S>> {
        if !self.image().continuous {
            return None;
        }
        let Function { steps, result, .. } = self.function;
        let mut values = vec![S::exactly(0.0); steps.len()];
        values[*result] = S::exactly(1.0);
        for (at, step) in steps.iter().enumerate().rev() {
            let weight = values[at];
            for (operand, partial) in self.partials(step, self.images[at].value) {
                // A formula is empty where the slope is infinite, as that of √x is on [0, 0].
                let partial = if partial.is_empty() { S::anything() } else { partial };
                values[operand] = values[operand] + weight * partial;
            }
        }
        Some(Registers { function: self.function, values })
    }

    /// The derivative of a step, whose value is `z`, with respect to each operand.
    fn partials(&self, step: &Assignment, z: S) -> Vec<(usize, S)> {
        let value = |operand: usize| self.images[operand].value;
        let one = S::exactly(1.0);
        match *step {
            Assignment::Input(_) | Assignment::Constant(..) => vec![],
            Assignment::Copy(a) => vec![(a, one)],
            Assignment::Neg(a) => vec![(a, -one)],
            Assignment::Add(a, b) => vec![(a, one), (b, one)],
            Assignment::Sub(a, b) => vec![(a, one), (b, -one)],
            Assignment::Unary(op, a) => vec![(a, derivative::unary(op, value(a), z))],
            Assignment::Binary(op, a, b) => {
                [a, b].into_iter().zip(derivative::binary(op, value(a), value(b), z)).collect()
            }
            Assignment::Power(a, k) => vec![(a, derivative::power(value(a), k, z))],
            Assignment::Chi(a, b, _) if value(a).hi() <= 0.0 => vec![(b, one)],
            Assignment::Chi(a, _, c) if value(a).lo() > 0.0 => vec![(c, one)],
            Assignment::Chi(a, b, c) => [a, b, c].map(|operand| (operand, S::anything())).to_vec(),
        }
    }
}

/// The operands that a step certainly needs, each with the values that let the step's result lie in `z`.
fn preimages<S: Scalar>(step: &Assignment, z: S, values: &[S]) -> Vec<(usize, S)> {
    match *step {
        Assignment::Input(_) | Assignment::Constant(..) => vec![],
        Assignment::Copy(a) => vec![(a, z)],
        Assignment::Neg(a) => vec![(a, -z)],
        Assignment::Add(a, b) => vec![(a, z - values[b]), (b, z - values[a])],
        Assignment::Sub(a, b) => vec![(a, z + values[b]), (b, values[a] - z)],
        Assignment::Unary(op, a) => vec![(a, reverse::unary(op, values[a], z))],
        Assignment::Binary(op, a, b) => [a, b].into_iter().zip(reverse::binary(op, values[a], values[b], z)).collect(),
        Assignment::Power(a, k) => vec![(a, reverse::power(values[a], k, z))],
        Assignment::Chi(a, b, c) => {
            match (values[a].lo() <= 0.0 && values[b].meets(z), values[a].hi() > 0.0 && values[c].meets(z)) {
                (true, true) => vec![(a, values[a])],
                (true, false) => vec![(a, values[a].at_most(0.0)), (b, z)],
                (false, true) => vec![(a, values[a].at_least(0.0)), (c, z)],
                (false, false) => vec![(a, S::nothing())],
            }
        }
    }
}
