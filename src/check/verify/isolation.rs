//! Showing that a multiple root is alone, by Taylor's theorem about the root itself.

use boxwood_frontend::Comparison;
use boxwood_isa::Unary;

use super::cell;
use super::condition::Condition;
use super::root::Root;
use super::system::System;
use crate::reference::{Enclosure, Set};

/// The highest derivative that is tried. Tuning chose it.
const MAX_ORDER: usize = 64;

impl System<'_> {
    /// Whether a cell is proved to hold no other root. The equations must hold at `root`.
    ///
    /// One equation at a time shows that any root agrees with this one in the unknowns that it reads. The others must
    /// then be regular.
    pub fn isolates(&self, root: &Root<'_>, cell: &[Enclosure]) -> bool {
        let at_root = &root.enclosure;
        let mut hull = self.with_unknowns(cell, |_, k| cell[k].join(at_root[k]));
        let mut open: Vec<_> = self.unknowns.iter().copied().filter(|&k| !cell::is_point(hull[k])).collect();
        loop {
            let fixed_by = |equation: &Condition| {
                let reads = equation.function.reads().iter().copied();
                let unknowns: Vec<_> = reads.filter(|k| open.binary_search(k).is_ok()).collect();
                let is_alone = match unknowns[..] {
                    [] => None,
                    [only] => self.has_derivative_of_one_sign(equation, only, root, &hull),
                    _ => self.has_strict_extremum(equation, &unknowns, root, &hull),
                };
                is_alone.map(|()| unknowns)
            };
            let Some(fixed) = self.equations.iter().find_map(fixed_by) else { break };
            fixed.iter().for_each(|&k| hull[k] = at_root[k]);
            open.retain(|k| !fixed.contains(k));
        }
        System { unknowns: open, ..self.with_equations(self.equations.clone()) }.holds_no_other(at_root, &hull)
    }

    /// `Some` if the derivatives up to some order are zero at the root, and the next is nowhere zero on the cell.
    fn has_derivative_of_one_sign(
        &self,
        equation: &Condition,
        unknown: usize,
        root: &Root<'_>,
        cell: &[Enclosure],
    ) -> Option<()> {
        let mut vanishing = equation.clone();
        for _ in 0..MAX_ORDER {
            vanishing = self.derivative(&vanishing, unknown, cell)?;
            let strict = vanishing.compared(Comparison::Below);
            if [1.0, -1.0].into_iter().any(|sign| strict.stays_low(sign, cell, self.budget)) {
                return Some(());
            }
            root.satisfies(&vanishing).then_some(())?;
        }
        None
    }

    /// `Some` if the gradient is zero at the root, and the Hessian is definite on the cell.
    fn has_strict_extremum(
        &self,
        equation: &Condition,
        unknowns: &[usize],
        root: &Root<'_>,
        cell: &[Enclosure],
    ) -> Option<()> {
        let row = |&k: &usize| {
            let slope = self.derivative(equation, k, cell).filter(|slope| root.satisfies(slope))?;
            let gradient = slope.forward(cell, self.budget).adjoint()?;
            Some(unknowns.iter().map(|&j| gradient.input(j).unwrap_or(Enclosure::point(0.0))).collect())
        };
        let hessian: Vec<Vec<_>> = unknowns.iter().map(row).collect::<Option<_>>()?;
        self.budget.spend(unknowns.len().pow(3));
        self.budget.remains().filter(|()| is_definite(&hessian))
    }

    /// The equation that a derivative is zero, if the function is continuous on the cell.
    fn derivative(&self, equation: &Condition, unknown: usize, cell: &[Enclosure]) -> Option<Condition> {
        self.budget.spend(16 * equation.function.steps.len());
        self.budget.remains().filter(|()| equation.forward(cell, self.budget).image().continuous)?;
        Some(equation.of_function(equation.function.derivative(unknown)?, Comparison::Equal))
    }
}

/// Whether dᵀ·H·d has one strict sign for every d ≠ 0 and every H in a matrix: the pivots of the symmetric part have.
fn is_definite(matrix: &[Vec<Enclosure>]) -> bool {
    let order = matrix.len();
    let sign = Enclosure::point(matrix[0][0].hi().signum());
    let mut lower: Vec<Vec<_>> =
        (0..order).map(|i| (0..=i).map(|j| sign * (matrix[i][j] + matrix[j][i])).collect()).collect();
    for k in 0..order {
        let pivot = lower[k][k];
        if pivot.is_empty() || pivot.lo() <= 0.0 {
            return false;
        }
        for (i, j) in (k + 1..order).flat_map(|i| (k + 1..=i).map(move |j| (i, j))) {
            let product = if i == j { lower[i][k].map(Unary::Sqr) } else { lower[i][k] * lower[j][k] };
            lower[i][j] = lower[i][j] - product / pivot;
        }
    }
    true
}
