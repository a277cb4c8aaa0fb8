//! Expressions and their gradients on a box, in doubles.

use std::sync::Arc;

use boxwood_frontend::Comparison;

use super::cell;
use crate::vm::{Executable, Machine};
use crate::{Backend, Error, Evaluation, Interval, Layout, Model, Value};

/// The lanes that hold the box and its centre.
const BOX: usize = 0;
const CENTRE: usize = 1;

/// The expressions of a model's constraints.
pub(super) struct Values {
    pub model: Model,
    machine: Machine,
}

impl Values {
    pub fn new(model: Model) -> Result<Self, Error> {
        let code = Arc::new(Executable::new(model.compile(Layout::Shared)));
        Ok(Self { model, machine: Machine::new(&code, Backend::detect()?) })
    }

    pub fn of_equations(model: &Model) -> Result<Self, Error> {
        let mut model = model.clone();
        model.constraints.retain(|constraint| constraint.comparison == Comparison::Equal);
        Self::new(model)
    }

    /// Each expression's natural extension, cut by its mean-value form.
    pub fn on(&mut self, bounds: &[Interval]) -> Vec<Value> {
        let (cell, count) = (self.load(bounds), self.model.constraints.len());
        let value = |k: usize| {
            let Evaluation { mut value, defined, continuous } = self.differentiate(k);
            let machine = &self.machine;
            if continuous {
                let rises = machine.program().reads(k).iter().map(|&input| {
                    let part = cell[input.index()];
                    machine.derivative(input).lane(BOX) * (part - Interval::point(part.mid()))
                });
                value = value.intersection(rises.fold(machine.value(k).lane(CENTRE), |sum, rise| sum + rise));
            }
            Value::new(Arc::clone(&machine.program().constraints()[k].source), value, defined)
        };
        (0..count).map(value).collect()
    }

    /// The derivative of each expression by each variable.
    pub fn gradients(&mut self, bounds: &[Interval]) -> Result<Vec<Vec<Interval>>, Error> {
        self.load(bounds);
        let count = self.model.constraints.len();
        let gradient = |k: usize| {
            if !self.differentiate(k).continuous {
                let source = &self.machine.program().constraints()[k].source;
                return Err(Error::invalid(format!("there is no Jacobian, since {source} may jump or be undefined")));
            }
            let mut row = vec![Interval::ZERO; bounds.len()];
            for &input in self.machine.program().reads(k).iter().filter(|input| input.index() < bounds.len()) {
                row[input.index()] = self.machine.derivative(input).lane(BOX);
            }
            Ok(row)
        };
        (0..count).map(gradient).collect()
    }

    fn load(&mut self, bounds: &[Interval]) -> Vec<Interval> {
        let cell = cell(&self.model, bounds);
        self.machine.broadcast(&cell);
        for (register, part) in self.machine.values.iter_mut().zip(&cell) {
            register.set_lane(CENTRE, Interval::point(part.mid()));
        }
        cell
    }

    /// Evaluates an expression on the box, and leaves its slopes in the machine if it is continuous there.
    fn differentiate(&mut self, k: usize) -> Evaluation {
        let flags = self.machine.forward(k);
        let evaluation = Evaluation::of_lane(self.machine.value(k), flags, BOX);
        if evaluation.continuous {
            self.machine.adjoint(k);
        }
        evaluation
    }
}
