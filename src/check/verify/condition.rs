//! One constraint of the model, and what can be proved about it over a cell.

use std::borrow::Cow;
use std::sync::Arc;

use boxwood_frontend::{Comparison, Constraint};

use super::budget::Budget;
use super::cell;
use crate::Model;
use crate::reference::{Assignment, Enclosure, Forward, Function, Set};

/// The most sweeps of propagation. Tuning chose it.
const MAX_SWEEPS: usize = 10;

/// A pass in exact arithmetic costs this many passes on intervals. Tuning chose it.
const PRECISE_PASSES: usize = 5;

/// A function that is compared with zero. It is cheap to clone.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    pub function: Arc<Function>,
    pub comparison: Comparison,
    pub source: Arc<str>,
    /// What a pass over the function takes from a budget.
    pub cost: usize,
}

impl Condition {
    pub fn of_constraint(model: &Model, constraint: &Constraint) -> Self {
        Self::new(Function::from_model(model, constraint.expr), constraint.comparison, &constraint.source)
    }

    fn new(function: Function, comparison: Comparison, source: &Arc<str>) -> Self {
        let cost_of = |step: &Assignment| match step {
            Assignment::Unary(operator, _) => operator.reference_cost() as usize,
            Assignment::Binary(operator, ..) => operator.reference_cost() as usize,
            Assignment::Power(..) => 8,
            _ => 2,
        };
        let cost = function.steps.iter().map(cost_of).sum();
        Self { function: Arc::new(function), cost, comparison, source: source.clone() }
    }

    /// The same function in another comparison.
    pub fn compared(&self, comparison: Comparison) -> Self {
        Self { comparison, ..self.clone() }
    }

    /// A condition on another function, with the same source.
    pub fn of_function(&self, function: Function, comparison: Comparison) -> Self {
        Self::new(function, comparison, &self.source)
    }

    /// A condition on the value of one of some steps, with the same source.
    pub fn of_steps(&self, steps: &[Assignment], result: usize, comparison: Comparison) -> Self {
        self.of_function(Function::from_steps(steps, result, |input| input), comparison)
    }

    /// The inputs that some conditions read and some `more`, in rising order, and the conditions on those alone.
    pub fn renumber(conditions: &[Self], more: impl Iterator<Item = usize>) -> (Vec<usize>, Vec<Self>) {
        let mut inputs: Vec<_> = conditions.iter().flat_map(|row| row.function.reads()).copied().chain(more).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let is_unchanged = inputs.last().is_none_or(|&last| last + 1 == inputs.len());
        let renumbered = |row: &Self| {
            let (Function { steps, result, .. }, place) = (&*row.function, |k| inputs.partition_point(|&j| j < k));
            if is_unchanged {
                row.clone()
            } else {
                row.of_function(Function::from_steps(steps, *result, place), row.comparison)
            }
        };
        let conditions = conditions.iter().map(renumbered).collect();
        (inputs, conditions)
    }

    /// Whether it reads one of the first inputs, which are the variables.
    pub fn reads_below(&self, count: usize) -> bool {
        self.function.reads().first().is_some_and(|&first| first < count)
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

    /// Whether every number of an interval satisfies the comparison.
    pub fn is_met_by(&self, value: Enclosure) -> bool {
        self.signs().iter().all(|&sign| self.is_low_enough((Enclosure::point(sign) * value).hi()))
    }

    /// Whether the bounds on the function leave it open that some point of the cell satisfies the condition.
    pub fn may_hold(&self, cell: &[Enclosure], budget: &Budget) -> bool {
        let value = self.forward(cell, budget).image().value;
        if self.is_equation() { value.holds(0.0) } else { self.is_low_enough(value.lo()) }
    }

    pub fn forward(&self, cell: &[Enclosure], budget: &Budget) -> Forward<'_, Enclosure> {
        budget.spend(self.cost);
        self.function.forward(cell)
    }

    /// The function's values, with no rounding in the rational operations on points.
    pub fn precise_value(&self, cell: &[Enclosure], budget: &Budget) -> Enclosure {
        budget.spend(PRECISE_PASSES * self.cost);
        self.function.precise(cell).enclosure().meet(self.forward(cell, budget).image().value)
    }

    /// Whether the function is defined and exactly zero on the whole cell.
    pub fn vanishes(&self, cell: &[Enclosure], budget: &Budget) -> bool {
        let image = self.forward(cell, budget).image();
        image.defined && image.value.holds(0.0) && self.precise_value(cell, budget) == Enclosure::point(0.0)
    }

    /// Whether every point of the cell is proved to satisfy the condition.
    pub fn holds(&self, cell: &[Enclosure], budget: &Budget) -> bool {
        self.signs().iter().all(|&sign| self.stays_low(sign, cell, budget))
    }

    /// Whether the function is defined on the whole cell, and low enough there when multiplied by `sign`.
    pub fn stays_low(&self, sign: f64, cell: &[Enclosure], budget: &Budget) -> bool {
        let (sign, mut cell) = (Enclosure::point(sign), Cow::Borrowed(cell));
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
                    cell.to_mut()[k] = Enclosure::point(end);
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
pub(super) fn propagate(conditions: &[Condition], cell: &[Enclosure], budget: &Budget) -> Option<Vec<Enclosure>> {
    let mut cell = cell.to_vec();
    for _ in 0..MAX_SWEEPS {
        let before = cell.clone();
        conditions
            .iter()
            .take_while(|_| !budget.is_spent())
            .try_for_each(|condition| condition.narrow(&mut cell, budget))?;
        if !cell::shrank(&before, &cell) {
            break;
        }
    }
    Some(cell)
}
