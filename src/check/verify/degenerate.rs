//! Proving a root that the Krawczyk test cannot prove or place as the equations stand: one on a face, a multiple one,
//! or one with equations to spare.
//!
//! It guesses a case and exact values for some coordinates, drops the equations that then follow from the others, and
//! solves the rest. No guess is trusted: the root counts only if it is shown to satisfy every equation as written.

use super::cases::{self, Case};
use super::cell;
use super::condition::propagate;
use super::exact::{Exact, Guess};
use super::linear::Factors;
use super::problem::Problem;
use super::root::Root;
use super::system::System;
use crate::reference::{Enclosure, Set};

/// How many cases are tried. Tuning chose it.
const MAX_CASES: usize = 64;

/// How often a cell is contracted before its coordinates are guessed. Tuning chose it.
const MAX_CONTRACTIONS: usize = 8;

/// A coordinate this narrow, for its size or for 1, is taken not to move with the parameters. Tuning chose it.
const NARROW: f64 = 1e-7;

/// What a guess at one coordinate takes from a budget. Tuning chose it.
const GUESS_WORK: usize = 300;

type Pins = Vec<(usize, Exact)>;

impl<'a> Problem<'a> {
    /// A root within `target`, sought in `start`: the first that is `wanted`, or else any.
    pub fn degenerate_root(
        &self,
        start: &[Enclosure],
        target: &[Enclosure],
        wanted: impl Fn(&Root<'a>) -> bool,
    ) -> Option<Root<'a>> {
        let mut unwanted = None;
        for (case, near) in self.cases(start) {
            for pins in self.guesses(&near, target) {
                match self.solve_pinned(&case, &near, &pins, target) {
                    Some(root) if wanted(&root) => return Some(root),
                    root => unwanted = unwanted.or(root),
                }
            }
        }
        unwanted
    }

    /// The equations as far as a cell decides their choices, and then the cases that they leave, each with the part of
    /// the cell that holds its roots.
    pub fn cases(&self, start: &[Enclosure]) -> impl Iterator<Item = (Case, Vec<Enclosure>)> {
        let budget = self.system.budget;
        let mut stack = vec![(self.system.equations.clone(), start.to_vec())];
        let narrowed = move |case: Case, mut near: Vec<Enclosure>| {
            for _ in 0..MAX_CONTRACTIONS {
                let next = self.system.contract_by(&case, &near)?;
                if !cell::shrank(&std::mem::replace(&mut near, next), &near) {
                    break;
                }
            }
            Some((cases::simplify(&case, &near, budget)?, near))
        };
        let next = move || {
            let (case, near) = stack.pop().filter(|_| !budget.is_spent())?;
            Some(narrowed(case, near).inspect(|(case, near)| {
                let branches = cases::branch(case, near, budget).into_iter().flatten();
                stack.extend(branches.map(|branch| (branch, near.clone())));
            }))
        };
        std::iter::from_fn(next).take(MAX_CASES).flatten()
    }

    /// Ways to give exact values to unknowns, from the most cautious to the boldest.
    fn guesses(&self, near: &[Enclosure], target: &[Enclosure]) -> Vec<Pins> {
        let is_narrow = |k: usize| cell::width(near[k]) <= NARROW * near[k].bounds().magnitude().max(1.0);
        let double = |k: usize, value: f64| Exact::of_double(value).filter(|_| near[k].holds(value));
        let point = |k: usize| double(k, target[k].lo()).filter(|_| cell::is_point(target[k]));
        let face = |k: usize| {
            Exact::ends_of(self.part.domain(k)).into_iter().flatten().find(|end| end.enclosure().meets(near[k]))
        };
        let zero = |k: usize| double(k, 0.0);
        let simplest = |k: usize| {
            self.system.budget.spend(GUESS_WORK);
            self.system.budget.remains().and_then(|()| Guess::within(near[k]))
        };
        let rules: [&dyn Fn(usize) -> Option<Exact>; 7] = [
            &|_| None,
            &|k| face(k).filter(|_| is_narrow(k)),
            &|k| face(k).or_else(|| zero(k)).filter(|_| is_narrow(k)),
            &|k| simplest(k).filter(|guess| guess.is_likely).map(|guess| guess.value),
            &|k| face(k),
            &|k| face(k).or_else(|| zero(k)),
            &|k| simplest(k).map(|guess| guess.value),
        ];
        let mut guesses = Vec::new();
        for rule in rules {
            let pin = |&k: &usize| Some((k, point(k).or_else(|| rule(k))?));
            let pins: Pins = self.system.unknowns.iter().filter_map(pin).collect();
            if !guesses.contains(&pins) {
                guesses.push(pins);
            }
        }
        guesses
    }

    fn solve_pinned(&self, case: &Case, near: &[Enclosure], pins: &Pins, target: &[Enclosure]) -> Option<Root<'a>> {
        let (budget, mut start, mut is_pinned) = (self.system.budget, near.to_vec(), vec![false; near.len()]);
        for (k, exact) in pins {
            (start[*k], is_pinned[*k]) = (exact.enclosure(), true);
        }
        budget.remains().and(propagate(case, &start, budget))?;
        let unknowns = self.system.unknowns.iter().copied().filter(|&k| !is_pinned[k]).collect();
        let mut rest = System { equations: self.independent(case, &start, pins), unknowns, budget };
        if rest.equations.len() > rest.unknowns.len() {
            let rows = Factors::new(&rest.jacobian(&start), rest.unknowns.len(), budget)?.rows;
            rest.equations = rows.iter().map(|&row| rest.equations[row].clone()).collect();
        }
        let enclosure = rest.tighten(rest.locate(&start)?, target, |_| false);
        let root = self.root(enclosure, pins, &rest.equations);
        (cell::within(&root.enclosure, target) && self.is_solved_by(&root)).then_some(root)
    }

    /// Whether a point satisfies each equation as it is written.
    pub fn is_solved_by(&self, root: &Root<'_>) -> bool {
        self.system.equations.iter().all(|equation| root.satisfies(equation))
    }
}
