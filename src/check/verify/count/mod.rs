//! Proving from a [`RootCount`] that an answer has lost no solution.
//!
//! The count is only a list of places to look. The [`equations`] are multiplied out and their bound is taken
//! anew, and each [`root`] is proved anew. If there are that many distinct regular roots, there is no other. Each that
//! may be real must then be no solution, or lie in a box of the answer. A system of several blocks gets its [`places`]
//! one block after another.

mod equations;
mod places;
mod root;

use super::budget::Budget;
use super::condition::propagate;
use super::system::System;
use super::{BASE_WORK, Verdict, Verifier, cell, stopped};
use crate::base::{Stop, check_float_environment, encloses, meets};
use crate::reference::{Enclosure, Set};
use crate::{Answer, Interval, Kind, Region, RootCount};

/// The most real roots of the leading blocks that are followed. Tuning chose it.
const MAX_PLACES: usize = 1 << 14;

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
        let equations: Vec<_> = self.conditions.iter().filter(|condition| condition.is_equation()).cloned().collect();
        if equations.len() != self.model.variables.len() {
            return Err(undecided("the model does not have one equation for each variable"));
        }
        let whole = System { unknowns: (0..equations.len()).collect(), equations, budget: &budget()? };
        let is_one_block = count.variables == whole.unknowns;
        let places = match is_one_block {
            true => places::by_count(&whole, &self.domain(), count, &budget)?,
            false => self.places_by_blocks(&whole, count, &budget)?,
        };
        let places: Vec<_> = places.iter().map(|place| bounds(&place[..whole.unknowns.len()])).collect();
        let mut doubt = Ok(());
        for place in &places {
            let budget = &budget()?;
            let whole = System { budget, ..whole.with_equations(whole.equations.clone()) };
            let by_blocks = (!is_one_block).then_some(&whole);
            match self.account_for(place, &places, &answer.boxes, by_blocks, budget, stop) {
                Err(refuted @ Verdict::Refuted(_)) => return Err(refuted),
                outcome => doubt = doubt.and(outcome),
            }
        }
        doubt
    }

    /// The domains of the variables and of the parameters.
    fn domain(&self) -> Vec<Enclosure> {
        self.model.variables.iter().chain(&self.model.parameters).map(|input| cell::outer(input.domain)).collect()
    }

    /// The places of the solutions, one block after another. Each step keeps them all, so the order needs no trust.
    fn places_by_blocks(
        &self,
        whole: &System<'_>,
        count: &RootCount,
        budget: &dyn Fn() -> Result<Budget, Verdict>,
    ) -> Result<Vec<Vec<Enclosure>>, Verdict> {
        let mut cells = vec![self.domain()];
        for block in whole.blocks().ok_or_else(|| undecided("the equations do not fall into blocks"))? {
            for cell in std::mem::take(&mut cells) {
                let block = System { budget: &budget()?, ..block.with_equations(block.equations.clone()) };
                if propagate(&self.conditions, &cell, block.budget).is_none() {
                    continue;
                }
                let mut counts = [count].into_iter().chain(&count.others).filter(|own| own.variables == block.unknowns);
                let counted = counts.find_map(|count| places::by_count(&block, &cell, count, budget).ok());
                let places = counted.or_else(|| places::by_search(&block, &cell)).ok_or_else(|| {
                    let name = &self.model.variables[block.unknowns[0]].name;
                    undecided(format!("neither a count nor a short search settles the block of {name}"))
                })?;
                cells.extend(places.into_iter().filter(|place| cell::meets(place, &cell)));
                if cells.len() > MAX_PLACES {
                    return Err(undecided("the blocks have too many real roots"));
                }
            }
        }
        Ok(cells)
    }

    /// Shows that the root that belongs to one of `places` is no solution or lies in a box.
    ///
    /// If they were found `by_blocks` of a system, they may be empty, and only the solutions are sure to have one.
    fn account_for(
        &self,
        place: &[Interval],
        places: &[Vec<Interval>],
        boxes: &[Region],
        by_blocks: Option<&System<'_>>,
        budget: &Budget,
        stop: &Stop,
    ) -> Result<(), Verdict> {
        let mut cell = self.domain();
        cell.iter_mut().zip(place).for_each(|(x, &part)| *x = x.meet(part.into()));
        if cell.iter().any(|x| x.is_empty()) {
            return Ok(());
        }
        // The root that a box is proved to hold has a place, so it is this one's if it can be no other's.
        let holds_it = |region: &Region| {
            (region.kind == Kind::Unique || (region.kind == Kind::Boundary && by_blocks.is_none()))
                && places.iter().filter(|place| meets(&region.bounds, place)).count() == 1
                && self.check(region, stop).0 == Verdict::Confirmed
        };
        let mut near = boxes.iter().filter(|region| meets(&region.bounds, place));
        let Some(left) = propagate(&self.conditions, &cell, budget) else { return Ok(()) };
        let left = bounds(&left);
        if near.any(|region| encloses(&region.bounds, &left) || holds_it(region)) {
            return Ok(());
        }
        let root = match by_blocks {
            Some(whole) => whole.locate(&cell),
            None => Some(place.iter().map(|&x| x.into()).chain(cell[place.len()..].iter().copied()).collect()),
        };
        let point: Vec<_> = place.iter().map(|x| x.mid()).collect();
        Err(if root.is_some_and(|root| self.is_lost(&root, boxes, budget)) {
            Verdict::Refuted(format!("no box holds the solution near {point:?}"))
        } else {
            undecided(format!("there may be a solution near {point:?} that no box holds"))
        })
    }

    /// Whether the root of the equations in a cell is a solution, and lies in no box.
    fn is_lost(&self, root: &[Enclosure], boxes: &[Region], budget: &Budget) -> bool {
        let place = bounds(&root[..self.model.variables.len()]);
        let domains = self.model.variables.iter().map(|variable| cell::inner(variable.domain).bounds());
        let is_inside = place.iter().zip(domains).all(|(&x, domain)| x.is_bounded() && domain.encloses(x));
        let is_solution = self.conditions.iter().all(|condition| {
            let image = condition.forward(root, budget).image();
            image.defined && (condition.is_equation() || condition.is_met_by(image.value))
        });
        is_inside && is_solution && !boxes.iter().any(|region| meets(&region.bounds, &place))
    }
}

fn bounds(cell: &[Enclosure]) -> Vec<Interval> {
    cell.iter().copied().map(Interval::from).collect()
}
