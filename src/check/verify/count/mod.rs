//! Proving from a [`RootCount`] that an answer has lost no solution.
//!
//! The count is only a list of places to look. The [`equations`] are multiplied out and their Bézout number is taken
//! anew, and each [`root`] is proved anew. If there are that many distinct regular roots, there is no other. Each that
//! may be real must then be no solution, or lie in a box of the answer.

mod equations;
mod root;

use equations::Equations;
use root::Root;

use super::budget::Budget;
use super::condition::propagate;
use super::{BASE_WORK, Verdict, Verifier, cell, stopped};
use crate::base::{Stop, check_float_environment, counted, encloses, meets};
use crate::reference::Set;
use crate::{Answer, Interval, Kind, Region, RootCount};

fn undecided(reason: impl Into<String>) -> Verdict {
    Verdict::Undecided(reason.into())
}

impl Verifier<'_> {
    /// Checks that every solution lies in a box of an answer. That takes a [`count`](crate::Stats::count), so without
    /// one there is [no claim](Verdict::NoClaim).
    pub fn completeness(&self, answer: &Answer) -> Verdict {
        let (Some(count), stop) = (&answer.stats.count, self.stop()) else { return Verdict::NoClaim };
        match self.prove_completeness(answer, count, &stop) {
            Ok(()) => Verdict::Confirmed,
            Err(undecided @ Verdict::Undecided(_)) => stopped(&stop).unwrap_or(undecided),
            Err(refuted) => refuted,
        }
    }

    fn prove_completeness(&self, answer: &Answer, count: &RootCount, stop: &Stop) -> Result<(), Verdict> {
        self.fault.clone().map_err(Verdict::Undecided)?;
        check_float_environment().map_err(|error| undecided(error.to_string()))?;
        self.check_names(&answer.variables).map_err(|error| undecided(error.to_string()))?;
        if answer.boxes.iter().any(|region| region.bounds.len() != answer.variables.len()) {
            return Err(undecided("a box does not have one interval for each variable"));
        }
        let budget = || stopped(stop).map_or_else(|| Ok(Budget::new(BASE_WORK * u64::from(self.effort), stop)), Err);
        let equations = Equations::new(self.model, &self.conditions, &count.groups, &budget()?)?;
        let bound = equations.bezout_number(&budget()?).ok_or_else(|| undecided("the Bézout number is too large"))?;
        let mut roots = Vec::new();
        for (number, near) in (1..).zip(&count.roots) {
            let root = Root::prove(&equations, near, &budget()?);
            roots.push(root.ok_or_else(|| undecided(format!("complex box {number} is not proved to hold a root")))?);
        }
        let found: usize = roots.iter().map(|root| if root.is_real { 1 } else { 2 }).sum();
        if found == 0 || found as u64 != bound {
            return Err(undecided(format!("the count has {}, and the degrees allow {bound}", counted(found, "root"))));
        }
        if !root::are_distinct(&equations, &roots, &budget()?) {
            return Err(undecided("two of the complex boxes may hold the same root"));
        }
        let places: Vec<_> =
            roots.iter().filter(|root| root.is_real).flat_map(|root| root.places(&equations)).collect();
        let mut doubt = Ok(());
        for place in &places {
            match self.account_for(place, &places, &answer.boxes, &budget()?, stop) {
                Err(refuted @ Verdict::Refuted(_)) => return Err(refuted),
                outcome => doubt = doubt.and(outcome),
            }
        }
        doubt
    }

    /// Shows that the real root in one of `places`, which hold all that are finite, is no solution or lies in a box.
    fn account_for(
        &self,
        place: &[Interval],
        places: &[Vec<Interval>],
        boxes: &[Region],
        budget: &Budget,
        stop: &Stop,
    ) -> Result<(), Verdict> {
        let domains = self.model.variables.iter().map(|variable| variable.domain);
        let parameters = self.model.parameters.iter().map(|parameter| cell::outer(parameter.domain));
        let in_domains = place.iter().zip(domains.clone()).map(|(&x, domain)| cell::outer(domain).meet(x.into()));
        let cell: Vec<_> = in_domains.chain(parameters).collect();
        if cell.iter().any(|x| x.is_empty()) {
            return Ok(());
        }
        // The root that a box is proved to hold is among the real roots, so it is this one if it can be no other.
        let holds_it = |region: &Region| {
            matches!(region.kind, Kind::Unique | Kind::Boundary)
                && places.iter().filter(|place| meets(&region.bounds, place)).count() == 1
                && self.check(region, stop).0 == Verdict::Confirmed
        };
        let near: Vec<_> = boxes.iter().filter(|region| meets(&region.bounds, place)).collect();
        let Some(left) = propagate(&self.conditions, &cell, budget) else { return Ok(()) };
        let left: Vec<_> = left.into_iter().map(Interval::from).collect();
        if near.iter().any(|region| encloses(&region.bounds, &left) || holds_it(region)) {
            return Ok(());
        }
        let is_inside =
            place.iter().zip(domains).all(|(&x, domain)| x.is_bounded() && cell::inner(domain).bounds().encloses(x));
        let is_solution = self.conditions.iter().all(|condition| {
            let image = condition.forward(&cell, budget).image();
            image.defined && (condition.is_equation() || condition.is_met_by(image.value))
        });
        let point: Vec<_> = place.iter().map(|x| x.mid()).collect();
        Err(if near.is_empty() && is_inside && is_solution {
            Verdict::Refuted(format!("no box holds the solution near {point:?}"))
        } else {
            undecided(format!("there may be a solution near {point:?} that no box holds"))
        })
    }
}
