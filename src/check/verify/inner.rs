//! The claim `inner`: at every point of the box, some values of the parameters satisfy every constraint.

use std::collections::VecDeque;

use super::Verdict;
use super::budget::Budget;
use super::cell::{self, replaced};
use super::condition::{Condition, propagate};
use super::linear::{Factors, transpose};
use super::part::Part;
use super::reach::{occurs_once, reach};
use super::system::System;
use crate::Interval;
use crate::reference::{Enclosure, Set};

// Tuning chose every constant here. They only guide the search for values, which are then proved to serve.

/// How many boxes are searched for values of the parameters.
const MAX_BOXES: usize = 300;
/// That search ends at this share of a parameter's width, which counts as at most the reciprocal.
const RESOLUTION: f64 = 1e-3;
/// A descent halves its steps this many times, from at most this length.
const DESCENT_ROUNDS: i32 = 32;
const LONGEST_STEP: f64 = 1e12;

/// Proves that some values of the parameters satisfy a part's conditions at each point of a box of the model.
pub(super) fn check(part: &Part, bounds: &[Interval], budget: &Budget) -> Result<(), Verdict> {
    let variables = (0..part.variables).collect();
    let parameters = (part.variables..part.inputs.len()).filter(|&k| !cell::inner(part.domain(k)).is_empty()).collect();
    InnerClaim { part, conditions: &part.conditions, variables, parameters, budget }.check(&part.cell(bounds))
}

struct InnerClaim<'a> {
    part: &'a Part,
    conditions: &'a [Condition],
    variables: Vec<usize>,
    /// The parameters whose values a proof may choose. It must cover all values of one whose domain holds no double.
    parameters: Vec<usize>,
    budget: &'a Budget,
}

impl InnerClaim<'_> {
    fn check(&self, whole: &[Enclosure]) -> Result<(), Verdict> {
        let source = &self.conditions[0].source;
        let others = if self.conditions.len() > 1 { ", or a constraint that shares its parameters" } else { "" };
        let mut queue = VecDeque::from([whole.to_vec()]);
        let mut outcome = Ok(());
        while let Some(cell) = queue.pop_front() {
            self.budget.spend(4 * cell.len());
            if self.prove(&cell) {
                continue;
            }
            if self.has_counterexample(&cell) {
                return Err(Verdict::Refuted(format!("a point of it breaks {source}{others}")));
            }
            match cell::split(&cell, &self.variables, whole) {
                Some(halves) if !self.budget.is_spent() => queue.extend(halves),
                _ => outcome = Err(Verdict::Undecided(format!("a point of it may break {source}{others}"))),
            }
            if self.budget.is_spent() {
                break;
            }
        }
        outcome
    }

    /// Tries the centre and two corners of a cell.
    fn has_counterexample(&self, cell: &[Enclosure]) -> bool {
        [|x: Enclosure| x.bounds().mid(), Enclosure::lo, Enclosure::hi].iter().any(|pick| {
            let mut sample = cell.to_vec();
            self.variables.iter().for_each(|&k| sample[k] = Enclosure::point(pick(cell[k])));
            sample.iter().all(|x| !x.is_empty()) && propagate(self.conditions, &sample, self.budget).is_none()
        })
    }

    fn prove(&self, cell: &[Enclosure]) -> bool {
        let mut cell = cell.to_vec();
        self.parameters.iter().for_each(|&k| cell[k] = cell::inner(self.part.domain(k)));
        let mut readers = vec![0; cell.len()];
        self.conditions.iter().flat_map(|condition| condition.function.reads()).for_each(|&k| readers[k] += 1);
        let (shared, private): (Vec<_>, Vec<_>) = self.parameters.iter().partition(|&&k| readers[k] > 1);
        if shared.is_empty() {
            return self.conditions.iter().all(|condition| self.can_satisfy(condition, &cell, &private));
        }
        let guess = minimise(&cell, &self.parameters, self.budget, |point| {
            let breaches = self
                .conditions
                .iter()
                .flat_map(|condition| condition.signs().iter().map(move |&sign| (condition, sign)));
            breaches
                .fold(f64::NEG_INFINITY, |worst, (condition, sign)| worst.max(self.estimate(condition, sign, point)))
        });
        let serves = |guess: &[Enclosure]| {
            let fixed = replaced(&cell, &shared, guess);
            self.conditions.iter().all(|condition| self.can_satisfy(condition, &fixed, &private))
                || self.solve_for_parameters(&cell, guess) == Some(true)
        };
        serves(&guess) || self.search_for_parameters(&cell).is_some_and(|guess| serves(&guess))
    }

    /// Values that nearly satisfy the conditions at the centre of a cell. Unlike a descent, it is not led astray.
    fn search_for_parameters(&self, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let mut stack = vec![replaced(cell, &self.variables, &cell::centre(cell))];
        for _ in 0..MAX_BOXES {
            self.budget.remains()?;
            let Some(part) = propagate(self.conditions, &stack.pop()?, self.budget) else { continue };
            let is_wide = |&k: &usize| cell::width(part[k]) > RESOLUTION * cell::width(cell[k]).min(1.0 / RESOLUTION);
            match cell::split(&part, &self.parameters, cell).filter(|_| self.parameters.iter().any(is_wide)) {
                Some(halves) => stack.extend(halves),
                None => return Some(cell::centre(&part)),
            }
        }
        None
    }

    /// Whether a condition can always be met by the choice of its `private` parameters. An equation can if it is
    /// continuous, and can be brought to each side of zero.
    fn can_satisfy(&self, condition: &Condition, cell: &[Enclosure], private: &[usize]) -> bool {
        let own: Vec<_> =
            condition.function.reads().iter().copied().filter(|k| private.binary_search(k).is_ok()).collect();
        if own.is_empty() {
            return condition.holds(cell, self.budget);
        }
        let witness = |&sign: &f64| minimise(cell, &own, self.budget, |point| self.estimate(condition, sign, point));
        let witnesses: Vec<_> = condition.signs().iter().map(witness).collect();
        let is_continuous = |cell: &[Enclosure]| condition.forward(cell, self.budget).image().continuous;
        let mut cell = cell.to_vec();
        if condition.is_equation() && !is_continuous(&cell) {
            own.iter().for_each(|&k| cell[k] = witnesses[0][k].join(witnesses[1][k]));
            if !is_continuous(&cell) {
                return false;
            }
        }
        let (single, repeated): (Vec<_>, Vec<_>) = own.iter().partition(|&&k| occurs_once(&condition.function, k));
        condition.signs().iter().zip(&witnesses).all(|(&sign, witness)| {
            let steered = reach(condition, &replaced(&cell, &repeated, witness), &single, self.budget);
            steered.is_some_and(|reach| condition.is_low_enough(if sign > 0.0 { reach.low } else { -reach.high }))
                || condition.stays_low(sign, &replaced(&cell, &own, witness), self.budget)
        })
    }

    /// Solves the equations for as many parameters, with the others fixed at a guess.
    fn solve_for_parameters(&self, cell: &[Enclosure], guess: &[Enclosure]) -> Option<bool> {
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            self.conditions.iter().cloned().partition(Condition::is_equation);
        let mut system = System { equations, unknowns: self.parameters.clone(), budget: self.budget };
        let transposed = transpose(&system.jacobian(guess), self.parameters.len());
        let pivots = Factors::new(&transposed, system.equations.len(), self.budget)?.rows;
        system.unknowns = pivots.iter().map(|&pivot| self.parameters[pivot]).collect();
        system.unknowns.sort_unstable();
        let good = |root: &[Enclosure]| {
            cell::within(root, cell) && inequalities.iter().all(|inequality| inequality.holds(root, self.budget))
        };
        let root = system.locate(&replaced(cell, &self.parameters, guess))?;
        Some(good(&system.tighten(root, cell, good)))
    }

    /// The value of sign·f at a point, or infinity where it may be undefined.
    fn estimate(&self, condition: &Condition, sign: f64, point: &[Enclosure]) -> f64 {
        if self.budget.is_spent() {
            return f64::INFINITY;
        }
        let image = condition.forward(point, self.budget).image();
        if image.defined { (Enclosure::point(sign) * image.value).hi() } else { f64::INFINITY }
    }
}

/// A point of the cell where `cost` is low, found by moving some inputs from its centre, one at a time.
fn minimise(
    cell: &[Enclosure],
    inputs: &[usize],
    budget: &Budget,
    cost: impl Fn(&[Enclosure]) -> f64,
) -> Vec<Enclosure> {
    let mut point = cell::centre(cell);
    let mut least = cost(&point);
    for round in 0..DESCENT_ROUNDS {
        for &k in inputs.iter().take_while(|_| !budget.is_spent()) {
            // The first steps reach the ends, where the best value most often is.
            let step = cell::width(cell[k]).min(LONGEST_STEP) * 0.5f64.powi((round - 1).max(0));
            let from = point[k].lo();
            for to in [from - step, from + step].map(|to| to.clamp(cell[k].lo(), cell[k].hi())) {
                let kept = std::mem::replace(&mut point[k], Enclosure::point(to));
                match if to == from { least } else { cost(&point) } {
                    lower if lower < least => least = lower,
                    _ => point[k] = kept,
                }
            }
        }
    }
    point
}
