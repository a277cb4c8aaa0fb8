//! The constraints of a part as equations to solve, and the tests that make a root of them a solution.

use std::collections::HashMap;

use boxwood_frontend::Comparison;

use super::Verdict;
use super::budget::Budget;
use super::cases;
use super::cell;
use super::condition::{Condition, propagate};
use super::exact::{Algebra, Exact};
use super::part::Part;
use super::root::Root;
use super::system::System;
use crate::reference::{Enclosure, Set};

/// A `boundary` root may lie outside by this share of its size, or of its domain's width up to 1. It defines "just
/// outside", and is far above the rounding that leaves a root's side in doubt.
const JUST_OUTSIDE: f64 = 1e-6;

pub(super) struct Problem<'a> {
    pub part: &'a Part,
    pub system: System<'a>,
    inequalities: Vec<Condition>,
    /// The constraints on the parameters alone. A claim is about the values that satisfy them.
    pub restrictions: Vec<Condition>,
    /// The parameters whose domain is one exact number.
    fixed: Vec<(usize, Exact)>,
}

impl<'a> Problem<'a> {
    pub fn new(part: &'a Part, unknowns: Vec<usize>, budget: &'a Budget) -> Self {
        let (conditions, restrictions) = part.conditions_and_restrictions();
        let (equations, inequalities) = conditions.into_iter().partition(Condition::is_equation);
        let only_value = |k: usize| match Exact::ends_of(part.domain(k)) {
            [Some(lower), Some(upper)] if lower == upper => Some((k, lower)),
            _ => None,
        };
        let fixed = (part.variables..part.inputs.len()).filter_map(only_value).collect();
        Self { part, system: System { equations, unknowns, budget }, inequalities, restrictions, fixed }
    }

    /// The inequalities that can only hold as equations on a cell: a ≤ b with a ≥ b, or |a| ≤ 0. Only those that may
    /// be tight on `near` are examined.
    pub fn implied_equations(&self, cell: &[Enclosure], near: &[Enclosure]) -> Vec<Condition> {
        let budget = self.system.budget;
        let value = |inequality: &Condition, cell| inequality.forward(cell, budget).image().value;
        let is_tight = |row: &&Condition| row.comparison == Comparison::AtMost && value(row, near).holds(0.0);
        let (mut algebra, mut sides, mut implied) = (None, HashMap::new(), Vec::new());
        for inequality in self.inequalities.iter().take_while(|_| !budget.is_spent()).filter(is_tight) {
            let mut has_opposite = || {
                let algebra = algebra.get_or_insert_with(|| self.algebra(cell, &[]));
                let Some((shape, side)) = algebra.shape(&inequality.function) else { return false };
                *sides.entry(shape).or_insert(side) != side
            };
            if value(inequality, cell).lo() >= 0.0 || has_opposite() {
                implied.push(inequality.compared(Comparison::Equal));
            }
        }
        implied
    }

    /// The root in an enclosure, at which these equations are proved to hold.
    pub fn root(&self, enclosure: Vec<Enclosure>, pins: &[(usize, Exact)], equations: &[Condition]) -> Root<'a> {
        Root::new(enclosure, [pins, &self.fixed].concat(), [&self.restrictions, equations], self.system.budget)
    }

    /// The equations among some conditions, less those that are linear combinations of earlier ones on a cell.
    pub fn independent(&self, conditions: &[Condition], cell: &[Enclosure], pins: &[(usize, Exact)]) -> Vec<Condition> {
        let mut algebra = self.algebra(cell, pins);
        conditions.iter().filter(|row| row.is_equation() && algebra.assume_zero(&row.function)).cloned().collect()
    }

    /// The algebra on a cell, with each parameter that an equation gives explicitly replaced.
    fn algebra(&self, cell: &[Enclosure], pins: &[(usize, Exact)]) -> Algebra<'a> {
        let mut algebra = Algebra::new(cell, &[pins, &self.fixed].concat(), self.system.budget);
        for restriction in self.restrictions.iter().filter(|row| row.is_equation()) {
            algebra.eliminate_by(&restriction.function);
        }
        algebra
    }

    /// Adds some implied equations, and restates all of them so that a root on `near` is regular if it can be. Together
    /// they keep their roots on `cell`.
    pub fn restate(&mut self, implied: Vec<Condition>, cell: &[Enclosure], near: &[Enclosure]) {
        let may_have_spares = !implied.is_empty() || self.system.equations.len() > self.system.unknowns.len();
        self.system.equations.extend(implied);
        if may_have_spares {
            self.system.equations = self.without_spares(cell);
        }
        self.simplify_multiple_roots(cell, near);
    }

    /// The equations as far as a cell decides their choices, less those that follow from earlier ones in either form.
    fn without_spares(&self, cell: &[Enclosure]) -> Vec<Condition> {
        let (mut algebra, mut kept, budget) = (self.algebra(cell, &[]), Vec::new(), self.system.budget);
        for equation in &self.system.equations {
            if algebra.spans(&equation.function) {
                continue;
            }
            // Where an equation is defined, it holds just if its one possible case does.
            let is_defined = equation.forward(cell, budget).image().defined;
            let case = is_defined.then(|| cases::simplify(std::slice::from_ref(equation), cell, budget)).flatten();
            let case = case.unwrap_or_else(|| vec![equation.clone()]);
            kept.extend(case.into_iter().filter(|row| algebra.assume_zero(&row.function)));
            algebra.assume_zero(&equation.function);
        }
        kept
    }

    /// Replaces each equation that may have a multiple root on `near` by its square-free part, if it has one. The roots
    /// on `cell` stay the same.
    fn simplify_multiple_roots(&mut self, cell: &[Enclosure], near: &[Enclosure]) {
        let mut algebra = None;
        for (k, slopes) in self.system.jacobian(near).into_iter().enumerate() {
            if slopes.iter().all(|slope| slope.1.holds(0.0)) {
                let (algebra, equation) =
                    (algebra.get_or_insert_with(|| self.algebra(cell, &[])), &self.system.equations[k]);
                if let Some(simple) = algebra.square_free_part(&equation.function) {
                    self.system.equations[k] = equation.of_function(simple, Comparison::Equal);
                }
            }
        }
    }

    /// Whether a cell is proved to hold no solution.
    pub fn excludes(&self, cell: &[Enclosure]) -> bool {
        propagate(&self.part.conditions, cell, self.system.budget).is_none()
    }

    /// Checks the domains and the inequalities at a root.
    pub fn check_solution(&self, root: &Root<'_>) -> Result<(), Verdict> {
        self.part.check_domains(&root.enclosure, &root.pins)?;
        match self.inequalities.iter().find(|inequality| !root.satisfies(inequality)) {
            None => Ok(()),
            Some(failed) if propagate(std::slice::from_ref(failed), &root.enclosure, self.system.budget).is_none() => {
                Err(Verdict::Refuted(format!("the root breaks {}", failed.source)))
            }
            Some(failed) => Err(Verdict::Undecided(format!("the root may break {}", failed.source))),
        }
    }

    /// Checks that the roots in a cell are at most just outside the domains and the inequalities.
    ///
    /// Where parameters move a root, no enclosure is tight, so the cell's own width is allowed too.
    pub fn check_nearly_solution(&self, roots: &[Enclosure]) -> Result<(), Verdict> {
        let near = self.system.with_unknowns(roots, |_, k| {
            let size = roots[k].bounds().magnitude().max(cell::width(cell::outer(self.part.domain(k))).min(1.0));
            let margin = JUST_OUTSIDE * if size > 0.0 { size } else { 1.0 } + cell::width(roots[k]);
            roots[k] + Enclosure::new(-margin, margin)
        });
        if let Some(name) = self.part.variable_where(&near, |x, domain| !x.meets(cell::outer(domain))) {
            return Err(Verdict::Refuted(format!("{name} is far outside its domain")));
        }
        match self.inequalities.iter().find(|inequality| !inequality.may_hold(&near, self.system.budget)) {
            Some(failed) => Err(Verdict::Refuted(format!("the root is far from satisfying {}", failed.source))),
            None => Ok(()),
        }
    }
}
