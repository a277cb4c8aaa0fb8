//! New functions from the steps of another: its parts, and its derivatives as formulas.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use boxwood_frontend::Number;
use boxwood_isa::{Binary, Order, Unary};

use super::{Assignment, Function, derivative};
use crate::Interval;

impl Function {
    /// The function whose value is step `result`, without the steps that it does not use. Input k becomes `rename(k)`.
    pub(crate) fn from_steps(steps: &[Assignment], result: usize, rename: impl Fn(usize) -> usize) -> Self {
        let mut is_used = vec![false; result + 1];
        is_used[result] = true;
        let mut reads = Vec::new();
        for at in (0..=result).rev() {
            match steps[at] {
                _ if !is_used[at] => {}
                Assignment::Input(k) => reads.push(rename(k)),
                ref step => step.operands().into_iter().for_each(|operand| is_used[operand] = true),
            }
        }
        reads.sort_unstable();
        let (mut function, mut places) = (Self::reading(reads), vec![0; result + 1]);
        for at in (0..=result).filter(|&at| is_used[at]) {
            places[at] = match steps[at] {
                Assignment::Input(k) => function.step_of_input(rename(k)).expect("each input that is used is read"),
                Assignment::Copy(a) => places[a],
                ref step => function.push(step.map(|operand| places[operand])),
            };
        }
        function.result = places[result];
        function
    }

    /// The steps of several functions, with equal ones shared, and the step that gives each one's value.
    pub(crate) fn merge<'a>(functions: impl Iterator<Item = &'a Self>) -> (Vec<Assignment>, Vec<usize>) {
        let mut builder = Builder::default();
        let add = |function: &Self| {
            let mut places = Vec::with_capacity(function.steps.len());
            for step in &function.steps {
                places.push(builder.add(step.map(|operand| places[operand])));
            }
            places[function.result]
        };
        let results = functions.map(add).collect();
        (builder.steps, results)
    }

    /// The derivative by one input. The function is differentiable wherever both are defined.
    ///
    /// `None` if the input passes through an operation that may have a kink or a jump.
    pub(crate) fn derivative(&self, input: usize) -> Option<Self> {
        let mut builder = Builder::default();
        // For each step, its copy, and its derivative unless it does not depend on the input.
        let (mut copies, mut slopes): (Vec<usize>, Vec<Option<usize>>) = (Vec::new(), Vec::new());
        for step in &self.steps {
            let copy = step.map(|operand| copies[operand]);
            let value = builder.add(copy.clone());
            let mut slope = (*step == Assignment::Input(input)).then(|| builder.integer(1));
            for (position, operand) in step.operands().into_iter().enumerate() {
                let Some(inner) = slopes[operand] else { continue };
                let outer = builder.partial(&copy, position, value)?;
                let term = builder.product(outer, inner);
                slope = Some(slope.map_or(term, |sum| builder.add(Assignment::Add(sum, term))));
            }
            copies.push(value);
            slopes.push(slope);
        }
        let result = slopes[self.result].unwrap_or_else(|| builder.integer(0));
        Some(Self::from_steps(&builder.steps, result, |k| k))
    }
}

/// Steps in the making. Equal ones are shared, without which repeated derivatives would grow exponentially.
#[derive(Default)]
pub(super) struct Builder {
    steps: Vec<Assignment>,
    places: HashMap<Assignment, usize>,
}

impl Builder {
    pub fn add(&mut self, step: Assignment) -> usize {
        *self.places.entry(step).or_insert_with_key(|step| {
            self.steps.push(step.clone());
            self.steps.len() - 1
        })
    }

    pub fn integer(&mut self, value: i32) -> usize {
        self.add(Assignment::Constant(Interval::point(value.into()), Some(Box::new(Number::from(value)))))
    }

    pub fn product(&mut self, a: usize, b: usize) -> usize {
        match self.integer(1) {
            one if a == one => b,
            one if b == one => a,
            _ => self.add(Assignment::Binary(Binary::Mul, a.min(b), a.max(b))),
        }
    }

    /// The derivative of a step, whose value is step `z`, by the operand at a position.
    fn partial(&mut self, step: &Assignment, position: usize, z: usize) -> Option<usize> {
        use Assignment::{Add, Copy, Neg, Power, Sub};
        let (a, b) = match (step, position) {
            (Copy(_) | Add(..), _) | (Sub(..), 0) | (Power(_, 1), _) => return Some(self.integer(1)),
            (Neg(_) | Sub(..), _) => return Some(self.integer(-1)),
            (Power(_, 0), _) => return Some(self.integer(0)),
            (&Power(a, k), _) => (self.integer(k), self.add(Power(a, k.checked_sub(1)?))),
            (&Assignment::Unary(op, a), _) => return derivative::formula(self, op, a, z),
            (&Assignment::Binary(Binary::Mul, a, b), _) => return Some([b, a][position]),
            (&Assignment::Binary(Binary::Div, _, b), 0) => return Some(self.add(Power(b, -1))),
            (&Assignment::Binary(Binary::Div, _, b), _) => (self.add(Neg(z)), self.add(Power(b, -1))),
            (&Assignment::Binary(Binary::Pow, a, b), 0) => (z, self.add(Assignment::Binary(Binary::Div, b, a))),
            (&Assignment::Binary(Binary::Pow, a, _), _) => (z, self.add(Assignment::Unary(Unary::Ln, a))),
            (&Assignment::Binary(op, a, b), _) if op.family_domain().is_some() => {
                let [order, x] = op.order_first([a, b]);
                let Assignment::Constant(bounds, _) = self.steps[order] else { return None };
                let Order::Known(n) = op.order_between(bounds.lo(), bounds.hi()) else { return None };
                return Some(derivative::formula_of_order(self, op, n, x, z));
            }
            _ => return None,
        };
        Some(self.product(a, b))
    }
}

/// No bound of a constant is NaN.
impl Eq for Assignment {}

impl Hash for Assignment {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Input(k) => k.hash(state),
            Self::Constant(_, number) => number.hash(state),
            _ => (std::mem::discriminant(self), self.operands()).hash(state),
        }
    }
}
