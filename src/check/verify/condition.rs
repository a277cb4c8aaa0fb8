//! One constraint of the model, and what can be proved about it over a cell.

use std::sync::Arc;

use boxwood_frontend::{Comparison, Constraint};

use super::cell::{self, Budget};
use crate::Model;
use crate::reference::{Enclosure, Forward, Function, Set, Step};

#[derive(Debug)]
pub(super) struct Condition {
    pub function: Function,
    pub comparison: Comparison,
    pub source: Arc<str>,
    /// What a pass over the function takes from a budget.
    pub cost: usize,
}

impl Condition {
    pub fn new(model: &Model, constraint: &Constraint) -> Self {
        let function = Function::from_model(model, constraint.expr);
        let cost_of = |step: &Step| match step {
            Step::Unary(operator, _) => operator.reference_cost() as usize,
            Step::Binary(operator, ..) => operator.reference_cost() as usize,
            Step::Power(..) => 8,
            _ => 2,
        };
        let cost = function.steps.iter().map(cost_of).sum();
        Self { function, cost, comparison: constraint.comparison, source: constraint.source.clone() }
    }

    pub fn is_equation(&self) -> bool {
        self.comparison == Comparison::Equal
    }

    /// The condition says that the function, times each of these, is low enough.
    pub fn signs(&self) -> &'static [f64] {
        if self.is_equation() { &[1.0, -1.0] } else { &[1.0] }
    }

    pub fn is_low_enough(&self, value: f64) -> bool {
        value < 0.0 || (value == 0.0 && self.comparison != Comparison::Below)
    }

    pub fn forward(&self, cell: &[Enclosure], budget: &Budget) -> Forward<'_, Enclosure> {
        budget.spend(self.cost);
        self.function.forward(cell)
    }

    /// The function's values, with no rounding in the rational operations on points.
    pub fn precise_value(&self, cell: &[Enclosure], budget: &Budget) -> Enclosure {
        budget.spend(5 * self.cost);
        self.function.precise(cell).enclosure().meet(self.forward(cell, budget).image().value)
    }

    /// Whether the function is defined and exactly zero on the whole cell.
    pub fn vanishes(&self, cell: &[Enclosure], budget: &Budget) -> bool {
        let image = self.forward(cell, budget).image();
        image.defined && image.value.holds(0.0) && self.precise_value(cell, budget) == Enclosure::point(0.0)
    }

    /// Whether every point of the cell is proved to satisfy the condition.
    pub fn holds(&self, cell: &[Enclosure], budget: &Budget) -> bool {
        self.signs().iter().all(|&sign| self.stays_low(sign, cell.to_vec(), budget))
    }

    /// Whether the function is defined on the whole cell, and low enough there when multiplied by `sign`.
    pub fn stays_low(&self, sign: f64, mut cell: Vec<Enclosure>, budget: &Budget) -> bool {
        let sign = Enclosure::point(sign);
        let low = |value: Enclosure| self.is_low_enough((sign * value).hi());
        while !budget.is_spent() {
            let forward = self.forward(&cell, budget);
            if !forward.image().defined || low(forward.image().value) {
                return forward.image().defined;
            }
            let Some(gradient) = forward.adjoint() else { return low(self.precise_value(&cell, budget)) };
            // Where the function is monotone, its greatest value is on one face.
            let mut moved = false;
            for (k, slope) in gradient.inputs().map(|(k, slope)| (k, sign * slope)) {
                let end = if slope.lo() >= 0.0 { cell[k].hi() } else { cell[k].lo() };
                if (slope.lo() >= 0.0 || slope.hi() <= 0.0) && end.is_finite() && !cell::is_point(cell[k]) {
                    cell[k] = Enclosure::point(end);
                    moved = true;
                }
            }
            if !moved {
                let centre = cell::centre(&cell);
                let rise = gradient
                    .inputs()
                    .fold(Enclosure::point(0.0), |sum, (k, slope)| sum + slope * (cell[k] - centre[k]));
                let rough = self.forward(&centre, budget).image().value;
                let best_case = Enclosure::point((sign * rough).lo()) * sign + rise;
                return low(rough + rise) || (low(best_case) && low(self.precise_value(&centre, budget) + rise));
            }
        }
        false
    }

    /// Narrows a cell to the points that may satisfy the condition. `None` proves that there are none.
    fn narrow(&self, cell: &mut [Enclosure], budget: &Budget) -> Option<()> {
        let forward = self.forward(cell, budget);
        let target = Enclosure::new(if self.is_equation() { 0.0 } else { f64::NEG_INFINITY }, 0.0);
        self.is_low_enough(forward.image().value.lo()).then_some(())?;
        forward.project(target)?.inputs().for_each(|(k, narrowed)| cell[k] = narrowed);
        Some(())
    }
}

/// A part of the cell that holds all its points that satisfy the conditions. `None` proves that there are none.
pub(super) fn propagate(conditions: &[&Condition], cell: &[Enclosure], budget: &Budget) -> Option<Vec<Enclosure>> {
    let mut cell = cell.to_vec();
    for _ in 0..10 {
        let before = cell.clone();
        conditions.iter().try_for_each(|condition| condition.narrow(&mut cell, budget))?;
        if !cell::shrank(&before, &cell) {
            break;
        }
    }
    Some(cell)
}
