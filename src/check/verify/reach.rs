//! The values that a function can be steered to by parameters that occur once in it, whatever its other inputs are.
//!
//! Such parameters steer the operands of an operation independently, and a continuous function of them has a connected
//! range. So it is enough to know, for each step, how low and how high it can always be made.

use super::budget::Budget;
use super::cell;
use super::condition::Condition;
use crate::reference::{Assignment, Enclosure, Function, Set};

/// An unbounded parameter is steered this far, from where a few products do not overflow. Tuning chose it.
const FAR: f64 = 1e100;

/// For all values of the other inputs, some choice gives at most `low`, and some choice gives at least `high`.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub low: f64,
    pub high: f64,
}

impl Reach {
    /// The reach of a step that can be steered into each of these intervals.
    fn of(targets: impl IntoIterator<Item = Enclosure>) -> Self {
        let none = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };
        let targets = targets.into_iter().filter(|target| !target.is_empty());
        targets.fold(none, |reach, target| Self { low: reach.low.min(target.hi()), high: reach.high.max(target.lo()) })
    }

    /// Some intervals that the step can be steered into.
    fn targets(self) -> Vec<Enclosure> {
        if self.low >= self.high {
            return vec![Enclosure::new(self.high, self.low)];
        }
        let middle = self.low.midpoint(self.high);
        [self.low, self.high, middle, 0f64.clamp(self.low, self.high)].map(Enclosure::point).to_vec()
    }
}

/// Whether a single path leads from an input to the function's value.
pub(super) fn occurs_once(function: &Function, input: usize) -> bool {
    let mut paths: Vec<u8> = Vec::with_capacity(function.steps.len());
    for step in &function.steps {
        let own = u8::from(matches!(*step, Assignment::Input(k) if k == input));
        paths.push(step.operands().iter().fold(own, |sum, &operand| sum.saturating_add(paths[operand])));
    }
    paths[function.result] == 1
}

/// The reach of a function, if it is continuous on the cell. Each input of `steering` must occur once.
pub(super) fn reach(condition: &Condition, cell: &[Enclosure], steering: &[usize], budget: &Budget) -> Option<Reach> {
    let forward = condition.forward(cell, budget);
    forward.image().continuous.then_some(())?;
    budget.spend(8 * forward.images.len());
    let mut reaches: Vec<Reach> = Vec::with_capacity(forward.images.len());
    for step in &condition.function.steps {
        let of_one =
            |a: usize, op: &dyn Fn(Enclosure) -> Enclosure| Reach::of(reaches[a].targets().into_iter().map(op));
        let of_two = |a: usize, b: usize, op: &dyn Fn(Enclosure, Enclosure) -> Enclosure| {
            Reach::of(
                reaches[a].targets().into_iter().flat_map(|a| reaches[b].targets().into_iter().map(move |b| op(a, b))),
            )
        };
        reaches.push(match *step {
            Assignment::Input(k) if steering.contains(&k) => {
                let finite = cell[k].meet(Enclosure::new(-FAR, FAR)).join(cell::middle(cell[k]));
                Reach { low: finite.lo(), high: finite.hi() }
            }
            Assignment::Input(k) => Reach::of([cell[k]]),
            Assignment::Constant(bounds, _) => Reach::of([bounds.into()]),
            Assignment::Copy(a) => reaches[a],
            Assignment::Neg(a) => of_one(a, &|a| -a),
            Assignment::Add(a, b) => of_two(a, b, &|a, b| a + b),
            Assignment::Sub(a, b) => of_two(a, b, &|a, b| a - b),
            Assignment::Unary(op, a) => of_one(a, &|a| a.unary(op).value),
            Assignment::Binary(op, a, b) => of_two(a, b, &|a, b| a.binary(op, b).value),
            Assignment::Power(a, k) => of_one(a, &|a| a.power(k).value),
            Assignment::Chi(a, b, _) if forward.images[a].value.hi() <= 0.0 => reaches[b],
            Assignment::Chi(a, _, c) if forward.images[a].value.lo() > 0.0 => reaches[c],
            Assignment::Chi(..) => Reach::of([forward.images[reaches.len()].value]),
        });
    }
    Some(reaches[condition.function.result])
}
