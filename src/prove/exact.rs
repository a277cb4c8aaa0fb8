//! Whether a proved root lies exactly on a face of the domain, on an inequality, or on an equation that it was not
//! proved with. An enclosure always sticks out of those, so only exact algebra can tell.
//!
//! Some coordinates are guessed. If the equations that do not then follow from the others have a root in the other
//! coordinates, inside the box where the proved root is alone, it is that root. A constraint is then exactly zero there
//! if one of its factors is a combination of the equations.

use boxwood_frontend::Expr;
use boxwood_frontend::algebra::{Algebra, Polynomial, Span};
use boxwood_isa::Relation;

use super::equations::Equations;
use super::guess::{Guess, Pins};
use super::solution::compare;
use super::{OnBox, ParametricNewton, Root};
use crate::Interval;
use crate::base::{Refuted, encloses, padded};
use crate::system::System;

/// The work that one set of guesses may take, and more for each variable. Tuning chose both.
const WORK: u64 = 30_000_000;
const WORK_PER_VARIABLE: u64 = 30_000;

/// A coordinate is guessed to be a fraction only if it is known to this share of its size, or of 1. Tuning chose it.
const NARROW: f64 = 1e-7;

pub(super) struct ExactTest<'a> {
    system: System<'a>,
    algebra: Algebra,
    /// A box around the root, within its proof box. What is decided on it holds for any root that a guess leads to.
    near: Vec<Interval>,
    on_box: OnBox,
}

/// What exact algebra has shown about a root.
pub(super) struct Settled {
    pub bounds: Vec<Interval>,
    /// The variables that are exactly at an end of their domain.
    pub at_end: Vec<usize>,
    /// The constraints that are still in doubt.
    pub doubtful: Vec<usize>,
}

impl<'a> ExactTest<'a> {
    pub(super) fn new(system: System<'a>, root: &Root) -> Self {
        let room = padded(root.bounds, 100.0, 1e-30);
        let near = system
            .cell(&room.iter().zip(root.proof).map(|(room, &proof)| room.intersection(proof)).collect::<Vec<_>>());
        let on_box = OnBox::new(system.variables, near.clone());
        Self { system, algebra: Algebra::new(system.problem.model.graph.clone()), near, on_box }
    }

    /// Tries ever fewer guesses, until some are confirmed. The root is refuted if it fails a `doubtful` constraint.
    pub(super) fn settle(&mut self, root: &Root, doubtful: &[usize]) -> Result<Option<Settled>, Refuted> {
        let guess = |(variable, &part): (usize, &Interval)| {
            let is_narrow = part.width() <= NARROW * part.magnitude().max(1.0);
            let guess =
                Guess::within(self.system, variable, part).filter(|guess| is_narrow || matches!(guess, Guess::End(_)));
            guess.map(|guess| (variable, guess))
        };
        let all: Vec<_> = root.bounds.iter().enumerate().filter_map(guess).collect();
        let only =
            |keep: &dyn Fn(usize, Guess) -> bool| all.iter().copied().filter(|&(k, guess)| keep(k, guess)).collect();
        let mut attempts: Vec<Vec<_>> = vec![
            only(&|variable, guess| guess.is_likely(root.bounds[variable])),
            only(&|_, guess| matches!(guess, Guess::End(_))),
            Vec::new(),
        ];
        attempts.dedup();
        for guesses in attempts {
            self.algebra.allow_work(WORK + WORK_PER_VARIABLE * self.system.variables as u64);
            if !self.system.stop.is_overdue()
                && let Some(outcome) = self.attempt(root, &guesses, doubtful)
            {
                return outcome.map(Some);
            }
        }
        Ok(None)
    }

    /// There is no outcome unless the guesses are confirmed.
    fn attempt(
        &mut self,
        root: &Root,
        guesses: &[(usize, Guess)],
        doubtful: &[usize],
    ) -> Option<Result<Settled, Refuted>> {
        let system = self.system;
        let (mut pins, mut bounds) =
            (Pins::of_fixed_parameters(system, &mut self.algebra.graph), system.cell(root.bounds));
        let mut is_free = vec![true; system.variables];
        for &(variable, guess) in guesses {
            bounds[variable] = pins.add(system, &mut self.algebra.graph, variable, guess)?;
            is_free[variable] = false;
        }
        let (mut span, mut needed, mut rows) = (Span::default(), Vec::new(), Vec::new());
        let local: Vec<_> = root.equations.iter().map(|&equation| self.local_form(equation)).collect();
        let copies = pins.apply(&mut self.algebra.graph, local.iter().copied());
        for (&equation, expr) in root.equations.iter().zip(local) {
            let row = self.algebra.expand(copies[expr]);
            if !span.insert(&mut self.algebra, row.clone(), |_| ()).is_empty() {
                needed.push(equation);
                rows.push(row);
            }
        }
        if !guesses.is_empty() {
            (needed.len() + guesses.len() == system.variables).then_some(())?;
            let mut newton = ParametricNewton::new(system, needed).thorough();
            newton.exists(&bounds, |input| is_free.get(input) == Some(&true)).then_some(())?;
            bounds = Some(newton.bounds).filter(|bounds| encloses(&self.near, bounds))?;
            for variable in (0..system.variables).filter(|&variable| is_free[variable]) {
                bounds[variable] = bounds[variable].intersection(root.bounds[variable]);
            }
        }
        let at_end = guesses.iter().filter(|pin| matches!(pin.1, Guess::End(_))).map(|pin| pin.0).collect();
        let left = self.undecided(doubtful, &pins, &bounds, rows);
        bounds.truncate(system.variables);
        Some(left.map(|doubtful| Settled { bounds, at_end, doubtful }))
    }

    /// Those of some constraints that are not shown to hold at the root, where all `rows` are zero.
    fn undecided(
        &mut self,
        constraints: &[usize],
        pins: &Pins,
        bounds: &[Interval],
        rows: Vec<Polynomial>,
    ) -> Result<Vec<usize>, Refuted> {
        let (mut at_root, mut left) = (OnBox::new(self.system.variables, bounds.to_vec()), Vec::new());
        if constraints.is_empty() {
            return Ok(left);
        }
        let mut equations = Equations::new(&mut self.algebra, rows);
        let written = |constraint: usize| self.system.problem.model.constraints[constraint].expr;
        let copies = pins.apply(&mut self.algebra.graph, constraints.iter().map(|&constraint| written(constraint)));
        for &constraint in constraints {
            let relation = self.system.relation(constraint);
            let pinned = at_root.resolve(&mut self.algebra.graph, copies[written(constraint)]);
            let value = at_root.evaluate(&self.algebra.graph, pinned);
            let mut holds = compare(value.value, relation)?;
            if !holds {
                let factors = at_root.vanishing_factors(&self.algebra.graph, pinned);
                holds = factors.into_iter().any(|factor| equations.imply_zero(&mut self.algebra, factor));
                if holds && relation == Relation::Negative {
                    return Err(Refuted);
                }
            }
            left.extend((!(holds && value.defined)).then_some(constraint));
        }
        Ok(left)
    }

    /// An expression that is zero near the root just where an equation holds.
    fn local_form(&mut self, equation: usize) -> Expr {
        let local = self.on_box.resolve(&mut self.algebra.graph, self.system.problem.model.constraints[equation].expr);
        let factors = self.on_box.vanishing_factors(&self.algebra.graph, local);
        if let [sole] = factors[..] { sole } else { local }
    }
}
