//! Constraints in which a parameter occurs more than once, where Kaucher arithmetic alone proves nothing.
//!
//! A small search over those parameters trims the cell, and leaves likely values. The cell is inner if such a value
//! serves all of its points, or if the equations can be solved for parameters near it.

use crate::Interval;
use crate::base::Refuted;
use crate::base::cut::split_point;
use crate::contract::ConstraintTester;
use crate::prove::ParametricNewton;
use crate::prove::Quantifier;
use crate::system::System;
use crate::vm::lanes::{LANES, first_lanes, lanes_of};

/// The search over the parameters ends with more pieces than this. Tuning chose it.
const PIECES: usize = 24;
/// A safeguard: the search ends after this many rounds of halving.
const ROUNDS: usize = 48;

/// Constraints that are linked by their parameters.
pub(crate) struct LinkedConstraints {
    pub constraints: Vec<usize>,
    /// The adjustable parameters that occur more than once.
    repeated: Vec<usize>,
}

impl LinkedConstraints {
    /// The parametric constraints, in groups that share no adjustable parameter.
    pub(crate) fn all(system: System) -> Vec<Self> {
        let mut unvisited: Vec<_> = system.occurrences().iter().map(|&count| count > 1).collect();
        let mut is_placed = vec![false; system.constraints().len()];
        let mut groups = Vec::new();
        for first in system.constraints().filter(|&constraint| system.is_parametric(constraint)) {
            let (mut group, mut due) = (Self { constraints: Vec::new(), repeated: Vec::new() }, vec![first]);
            while let Some(constraint) = due.pop() {
                if std::mem::replace(&mut is_placed[constraint], true) {
                    continue;
                }
                group.constraints.push(constraint);
                for &input in system.program().reads(constraint) {
                    if system.is_adjustable(input.index()) && std::mem::take(&mut unvisited[input.index()]) {
                        group.repeated.push(input.index());
                        due.extend(system.code().readers(input).iter().map(|&reader| reader as usize));
                    }
                }
            }
            groups.extend((!group.constraints.is_empty()).then_some(group));
        }
        groups
    }

    /// Its one constraint, if each parameter of that occurs once in the whole system.
    pub(crate) fn as_simple(&self) -> Option<usize> {
        self.repeated.is_empty().then(|| self.constraints[0])
    }
}

pub(crate) struct Coupled<'a> {
    system: System<'a>,
    pub tester: ConstraintTester<'a>,
    parametric: ParametricNewton,
    /// Parts of the cell that together hold its solutions, one after another.
    pieces: Vec<Interval>,
    halves: Vec<Interval>,
    copied: u64,
}

impl<'a> Coupled<'a> {
    pub(crate) fn new(system: System<'a>) -> Self {
        let (tester, parametric) = (ConstraintTester::new(system), ParametricNewton::new(system, Vec::new()));
        Self { system, tester, parametric, pieces: Vec::new(), halves: Vec::new(), copied: 0 }
    }

    pub(crate) fn work(&self) -> u64 {
        self.tester.work() + self.parametric.work() + 10 * self.copied
    }

    /// Narrows a cell to the hull of the pieces that survive the search.
    pub(crate) fn trim(&mut self, group: &LinkedConstraints, cell: &mut [Interval]) -> Result<(), Refuted> {
        let size = cell.len();
        cell.clone_into(&mut self.pieces);
        for _ in 0..ROUNDS {
            if self.pieces.len() > PIECES * size || !self.halve(group, size) {
                break;
            }
            self.pieces.clear();
            for batch in self.halves.chunks(LANES * size) {
                batch.chunks(size).enumerate().for_each(|(lane, piece)| self.tester.load(lane, piece));
                let twice = group.constraints.iter().chain(&group.constraints);
                let live = twice.fold(first_lanes(batch.len() / size), |live, &k| self.tester.trim(k, live));
                for lane in lanes_of(live) {
                    self.pieces.extend((0..size).map(|input| self.tester.part(lane, input)));
                }
            }
            self.copied += self.halves.len() as u64;
            if self.pieces.is_empty() {
                return Err(Refuted);
            }
        }
        cell.fill(Interval::EMPTY);
        self.pieces.chunks(size).for_each(|piece| crate::base::include(cell, piece));
        Ok(())
    }

    /// Halves each piece along its widest repeated parameter. Returns whether any could be.
    fn halve(&mut self, group: &LinkedConstraints, size: usize) -> bool {
        self.halves.clear();
        for piece in self.pieces.chunks(size) {
            let share = |&input: &usize| piece[input].width().min(f64::MAX) / self.system.outer(input).width().min(1e9);
            let divisible = group.repeated.iter().copied().filter(|&k| piece[k].lo().next_up() < piece[k].hi());
            let start = self.halves.len();
            self.halves.extend(piece);
            if let Some(input) = divisible.max_by(|a, b| share(a).total_cmp(&share(b))) {
                let at = split_point(piece[input]);
                self.halves.extend(piece);
                self.halves[start + input] = Interval::new(piece[input].lo(), at);
                self.halves[start + size + input] = Interval::new(at, piece[input].hi());
            }
        }
        self.halves.len() > self.pieces.len()
    }

    /// After [`trim`](Self::trim), whether some values of the parameters satisfy the group at each point of the cell.
    pub(crate) fn holds(&mut self, group: &LinkedConstraints, cell: &[Interval], quantifier: &mut Quantifier) -> bool {
        let (system, size) = (self.system, cell.len());
        self.parametric.equations.clear();
        self.parametric
            .equations
            .extend(group.constraints.iter().filter(|&&constraint| system.is_equation(constraint)));
        let count = self.pieces.len() / size;
        let likely = [None, Some(count / 2), Some(count / 4), Some(3 * count / 4)];
        likely.into_iter().any(|piece| {
            let piece = piece.map_or(cell, |index| &self.pieces[index * size..][..size]);
            let mut trial = system.cell(cell);
            for input in (system.variables..size).filter(|&input| system.is_adjustable(input)) {
                let domain = system.inner(input);
                trial[input] = Interval::point(piece[input].mid().clamp(domain.lo(), domain.hi()));
            }
            group.constraints.iter().all(|&constraint| quantifier.holds(constraint, &trial))
                || self.solve_for_parameters(group, trial)
        })
    }

    fn solve_for_parameters(&mut self, group: &LinkedConstraints, mut trial: Vec<Interval>) -> bool {
        let (system, n) = (self.system, self.system.variables);
        let adjustable = |input| system.is_adjustable(input);
        if !self.parametric.equations.is_empty() {
            let mut point: Vec<_> = trial.iter().map(|part| Interval::point(part.mid())).collect();
            self.parametric.approach(&mut point, adjustable);
            (n..trial.len()).filter(|&input| adjustable(input)).for_each(|input| trial[input] = point[input]);
            if !self.parametric.exists(&trial, adjustable) {
                return false;
            }
            trial.clone_from(&self.parametric.bounds);
        }
        (n..trial.len()).all(|input| !adjustable(input) || system.inner(input).encloses(trial[input]))
            && group.constraints.iter().all(|&k| system.is_equation(k) || self.tester.entails(k, &trial))
    }
}
