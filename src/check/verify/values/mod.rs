//! Checking the derived values and the digits that the boxes of a result carry.

mod digits;

use boxwood_frontend::Derived;

use super::budget::Budget;
use super::condition::Condition;
use super::{Verdict, Verifier, all_of, cell, check_shape, stopped};
use crate::base::check_float_environment;
use crate::reference::{Enclosure, Set};
use crate::{Model, Region, Value};

/// The expressions that values are about.
struct Definitions {
    model: Model,
    /// One for each constraint of that model.
    functions: Vec<Condition>,
}

impl Verifier<'_> {
    /// Checks the [`values`](Region::values) and the [`digits`](Region::digits) of each box.
    ///
    /// The values must be those of `derived`, in order. Digits are about the solution that the box claims to hold, which
    /// [`region`](Self::region) checks. Their proof shares the arithmetic in multiple precision with the solver.
    pub fn values(&self, derived: &Derived, boxes: &[Region]) -> Vec<Verdict> {
        let definitions = self.fault.clone().and_then(|()| derived.beside(self.model)).map(|model| {
            let functions = model.constraints.iter().map(|value| Condition::of_constraint(&model, value)).collect();
            Definitions { model, functions }
        });
        let stop = self.stop();
        let check = |region: &Region| {
            let definitions = definitions.as_ref().map_err(|fault| Verdict::Undecided(fault.clone()))?;
            check_float_environment().map_err(|error| Verdict::Undecided(error.to_string()))?;
            check_shape(region, self.model.variables.len())?;
            stopped(&stop).map_or(Ok(()), Err)?;
            let budget = Budget::new(self.work(), &stop);
            let is_known = region.values.iter().map(|value| &*value.name).eq(derived.names());
            let unknown =
                (!is_known && !region.values.is_empty()).then(|| undecided("what the values stand for is not known"));
            let values = if is_known { &region.values[..] } else { &[] };
            let parameters = definitions.model.parameters.iter().map(|parameter| cell::outer(parameter.domain));
            let cell: Vec<_> = region.bounds.iter().map(|&part| part.into()).chain(parameters).collect();
            let outcomes = values
                .iter()
                .zip(&definitions.functions)
                .map(|(value, function)| check_value(value, function, &cell, &budget));
            let digits = std::iter::once_with(|| self.check_digits(region, values, &definitions.model, &stop));
            all_of(outcomes.chain(digits).chain(unknown.map(Err)), &budget)
        };
        let verdict = |region: &Region| match region.values.is_empty() && region.digits.is_none() {
            true => Verdict::NoClaim,
            false => check(region).err().unwrap_or(Verdict::Confirmed),
        };
        boxes.iter().map(verdict).collect()
    }
}

fn undecided(reason: &str) -> Verdict {
    Verdict::Undecided(reason.into())
}

/// Proves bounds by the natural extension and the mean-value form, or refutes them at the centre or at a corner.
fn check_value(value: &Value, function: &Condition, cell: &[Enclosure], budget: &Budget) -> Result<(), Verdict> {
    let (name, claimed) = (&value.name, Enclosure::from(value.bounds));
    let reads = function.function.reads();
    let point = |pick: fn(Enclosure) -> f64| {
        let mut point = cell.to_vec();
        reads.iter().for_each(|&k| {
            point[k] = Some(Enclosure::point(pick(cell[k]))).filter(|x| !x.is_empty()).unwrap_or(cell[k])
        });
        point
    };
    let (forward, centre) = (function.forward(cell, budget), point(|x| x.bounds().mid()));
    let mut bounds = forward.image().value;
    if let Some(gradient) = forward.adjoint() {
        let at_centre = function.precise_value(&centre, budget);
        bounds = bounds.meet(gradient.inputs().fold(at_centre, |sum, (k, slope)| sum + slope * (cell[k] - centre[k])));
    }
    if value.bounds.encloses(bounds.bounds()) && (forward.image().defined || !value.defined) {
        return Ok(());
    }
    for point in [centre, point(Enclosure::lo), point(Enclosure::hi)] {
        let image = function.forward(&point, budget).image();
        if image.defined && !image.value.meets(claimed) {
            return Err(Verdict::Refuted(format!("{name} is in {} at a point of the box", image.value.bounds())));
        } else if value.defined && image.value.is_empty() {
            return Err(Verdict::Refuted(format!("{name} is undefined at a point of the box")));
        }
    }
    Err(Verdict::Undecided(format!("{name} agrees with the box, but its bounds are not proved again")))
}
