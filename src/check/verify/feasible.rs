//! Proving a feasible point in a narrow box, where there may be fewer equations than variables.
//!
//! A coordinate that is one double, or the doubles around one simple number, is taken to be that. The others are solved
//! for, from the independent equations and then from as many active inequalities as it takes. None of these choices is
//! trusted: the point counts only if it is shown to satisfy every constraint as written.

use std::collections::BTreeMap;

use boxwood_frontend::Comparison;

use super::budget::Budget;
use super::cell;
use super::condition::Condition;
use super::exact::{Exact, Guess};
use super::linear::Row;
use super::part::Part;
use super::problem::Problem;
use super::root::Root;
use super::system::System;
use crate::Interval;
use crate::reference::{Enclosure, Set};

// Tuning chose the constants of this file.

/// The doubles around an exact number are no further apart than this share of it.
const AROUND: f64 = 8.0 * f64::EPSILON;

/// An entry counts as zero if elimination leaves less than this share of it.
const CANCELLED: f64 = 1e-9;

/// How often an inequality that fails is moved to the front, so that it is solved for.
const MAX_REORDERINGS: usize = 6;

type Pins = Vec<(usize, Exact)>;

/// A cell in the box that holds a point that satisfies all of a part's constraints, if one is found.
pub(super) fn find(part: &Part, bounds: &[Interval], budget: &Budget) -> Option<Vec<Enclosure>> {
    let target = part.cell(bounds);
    target.iter().all(|x| x.bounds().is_bounded()).then_some(())?;
    let problem = Problem::new(part, (0..part.variables).collect(), budget);
    let is_active = |row: &&Condition| row.comparison == Comparison::AtMost && !row.holds(&target, budget);
    let active: Vec<_> = part.conditions.iter().filter(is_active).cloned().collect();
    // A coordinate that was solved for may lie next to a simple number by chance.
    let mut guesses = Vec::from([true, false].map(|guesses| pins(part, &target, guesses)));
    guesses.dedup();
    guesses.iter().find_map(|pins| {
        let mut active = active.clone();
        for _ in 0..=MAX_REORDERINGS {
            let root = problem.solve_for_the_rest(pins, &active, &target)?;
            let Some(failed) = part.conditions.iter().find(|row| !root.satisfies(row)) else {
                return part.check_domains(&root.enclosure, &root.pins).ok().map(|()| root.enclosure);
            };
            let place = active.iter().position(|row| std::sync::Arc::ptr_eq(&row.function, &failed.function));
            active[..=place.filter(|&place| place > 0)?].rotate_right(1);
        }
        None
    })
}

/// The coordinates that are one double or an end of their domain, and with `guesses` also those that look simple.
fn pins(part: &Part, cell: &[Enclosure], guesses: bool) -> Pins {
    let pin = |(k, &x): (usize, &Enclosure)| {
        (cell::width(x) <= AROUND * x.bounds().magnitude()).then_some(())?;
        let fits = |value: &Exact| cell::within(&[value.enclosure()], &[x]);
        let double = || Exact::of_double(x.lo()).filter(|_| cell::is_point(x));
        let end = || Exact::ends_of(part.domain(k)).into_iter().flatten().find(fits);
        let simple = || guesses.then(|| Guess::within(x))?.filter(|guess| guess.is_likely).map(|guess| guess.value);
        Some((k, double().or_else(end).or_else(|| simple().filter(fits))?))
    };
    cell.iter().enumerate().filter_map(pin).collect()
}

impl<'a> Problem<'a> {
    /// A point in `target` with some exact coordinates, at which a square part of the equations and of the `active`
    /// inequalities is zero. A variable that is left over stays at its middle.
    fn solve_for_the_rest(&self, pins: &Pins, active: &[Condition], target: &[Enclosure]) -> Option<Root<'a>> {
        let (budget, mut start, mut is_pinned) = (self.system.budget, target.to_vec(), vec![false; target.len()]);
        for (k, exact) in pins {
            (start[*k], is_pinned[*k]) = (exact.enclosure(), true);
        }
        let rows = self.system.equations.iter().chain(active).map(|row| row.compared(Comparison::Equal)).collect();
        let all = System { equations: rows, unknowns: (0..target.len()).filter(|&k| !is_pinned[k]).collect(), budget };
        let pivots = pivots(&all.jacobian(&start), |column| cell::width(start[all.unknowns[column]]), budget)?;
        let square = System {
            equations: pivots.values().map(|&row| all.equations[row].clone()).collect(),
            unknowns: pivots.keys().map(|&column| all.unknowns[column]).collect(),
            budget,
        };
        let start = all.with_unknowns(&start, |_, k| cell::middle(start[k]));
        let enclosure = match square.unknowns.is_empty() {
            true => start,
            false => square.tighten(square.locate(&start)?, target, |_| false),
        };
        cell::within(&enclosure, target).then(|| self.root(enclosure, pins, &square.equations))
    }
}

/// Gives each row that is independent of those before it a column of its own. Wide columns are preferred.
fn pivots(matrix: &[Row], width: impl Fn(usize) -> f64, budget: &Budget) -> Option<BTreeMap<usize, usize>> {
    let (mut row_of, mut reduced) = (BTreeMap::new(), Vec::<(usize, BTreeMap<usize, f64>)>::new());
    for (index, row) in matrix.iter().enumerate() {
        let slopes = row.iter().filter(|entry| !entry.1.holds(0.0));
        let mut rest: BTreeMap<_, _> = slopes.map(|&(column, slope)| (column, slope.bounds().mid())).collect();
        budget.spend(reduced.len() / 16);
        for (column, earlier) in &reduced {
            let Some(factor) = rest.get(column).map(|entry| entry / earlier[column]) else { continue };
            budget.spend(earlier.len());
            for (&column, entry) in earlier {
                let before = rest.remove(&column).unwrap_or(0.0);
                let after = before - factor * entry;
                rest.extend((after.abs() > CANCELLED * before.abs()).then_some((column, after)));
            }
        }
        budget.remains()?;
        let size = |column: &usize| rest[column].abs() * width(*column);
        if let Some(column) = rest.keys().copied().max_by(|a, b| size(a).total_cmp(&size(b))) {
            row_of.insert(column, index);
            reduced.push((column, rest));
        }
    }
    Some(row_of)
}
