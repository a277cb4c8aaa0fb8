//! Small cells that hold all real roots of one block: from a count, or else from a short search.
//!
//! For each value of the other inputs, every root belongs to a place that holds it, and no place has two that belong.

use super::equations::Equations;
use super::root::{self, Root};
use super::undecided;
use crate::RootCount;
use crate::base::counted;
use crate::check::verify::budget::Budget;
use crate::check::verify::system::System;
use crate::check::verify::{Verdict, cell};
use crate::reference::{Enclosure, Set};

// Tuning chose the constants of this file.

/// How many boxes the search of a block may take, and the share of its size, or of 1, at which one is a place.
const MAX_BOXES: usize = 2000;
const NARROW: f64 = 1e-7;

/// The places take no account of the cell's intervals for the block's own unknowns.
pub(super) fn by_count(
    block: &System<'_>,
    cell: &[Enclosure],
    count: &RootCount,
    budget: &dyn Fn() -> Result<Budget, Verdict>,
) -> Result<Vec<Vec<Enclosure>>, Verdict> {
    let equations = Equations::new(block, cell, &count.groups, &budget()?)?;
    let mut roots = Vec::new();
    for (number, near) in (1..).zip(&count.roots) {
        let root = Root::prove(&equations, near, &budget()?);
        let root = root.filter(|root| !count.is_mixed_volume || root.is_finite(&equations));
        roots.push(root.ok_or_else(|| undecided(format!("complex box {number} is not proved to hold a root")))?);
    }
    let (bound, name, source) = match count.is_mixed_volume {
        true => (equations.mixed_volume(&budget()?), "mixed volume", "terms"),
        false => (equations.bezout_number(&budget()?), "Bézout number", "degrees"),
    };
    let bound = bound.ok_or_else(|| undecided(format!("the {name} is too large")))?;
    let found: usize = roots.iter().map(|root| if root.is_real { 1 } else { 2 }).sum();
    if found == 0 || found as u64 != bound {
        return Err(undecided(format!("the count has {}, and the {source} allow {bound}", counted(found, "root"))));
    }
    if !root::are_distinct(&equations, &roots, &budget()?) {
        return Err(undecided("two of the complex boxes may hold the same root"));
    }
    let places = roots.iter().filter(|root| root.is_real).flat_map(|root| root.places(&equations));
    Ok(places.map(|place| block.with_unknowns(cell, |k, _| place[k].into())).collect())
}

/// The places are those of the roots within the cell.
pub(super) fn by_search(block: &System<'_>, cell: &[Enclosure]) -> Option<Vec<Vec<Enclosure>>> {
    let (mut stack, mut places) = (vec![cell.to_vec()], Vec::<Vec<_>>::new());
    for _ in 0..MAX_BOXES {
        block.budget.remains()?;
        let Some(part) = stack.pop() else {
            return places.iter().all(|place| block.holds_no_other(place, place)).then_some(places);
        };
        let Some(mut left) = block.contract(&part) else { continue };
        let is_narrow = |&k: &usize| {
            left[k].bounds().is_bounded() && cell::width(left[k]) <= NARROW * left[k].bounds().magnitude().max(1.0)
        };
        if cell::shrank(&part, &left) {
            stack.push(left);
        } else if block.unknowns.iter().all(is_narrow) {
            // A root on a cut is found from both sides.
            for other in places.extract_if(.., |other| cell::meets(other, &left)).collect::<Vec<_>>() {
                left = block.with_unknowns(&left, |_, k| left[k].join(other[k]));
            }
            places.push(left);
        } else {
            stack.extend(cell::split(&left, &block.unknowns, cell)?);
        }
    }
    None
}
