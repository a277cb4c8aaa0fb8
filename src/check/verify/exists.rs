//! The claim `exists`: for each value of the parameters, an `unknown` box holds at least one solution.

use std::collections::VecDeque;

use boxwood_frontend::Comparison;

use super::Verdict;
use super::budget::Budget;
use super::cases::Case;
use super::cell;
use super::condition::{Condition, propagate};
use super::linear::Factors;
use super::part::Part;
use super::problem::Problem;
use super::root::Root;
use super::system::System;
use crate::Region;
use crate::base::match_rows;
use crate::reference::{Enclosure, Set};

/// How many boxes are searched for a solution, and for the sign of an equation on a face. Tuning chose it, and the
/// rest.
const MAX_BOXES: usize = 64;
/// How many unknowns, the widest first, are tried as the one along which a sign changes, and as many equations.
const MAX_DIRECTIONS: usize = 8;
/// A range is sampled for a change of sign at the ends of this many equal pieces.
const SAMPLES: u32 = 16;
/// Enough halvings to bring any range of one scale down to neighbouring doubles.
const MAX_HALVINGS: usize = 64;

/// Proves the claim, and returns a cell that holds such a solution.
pub(super) fn check(part: &Part, region: &Region, budget: &Budget) -> Result<Vec<Enclosure>, Verdict> {
    let mut problem = Problem::new(part, (0..part.variables).collect(), budget);
    let no_solution = || Verdict::Refuted("it holds no solution".into());
    let whole = propagate(&problem.restrictions, &part.cell(&region.bounds), budget).ok_or_else(no_solution)?;
    let whole = problem.system.with_unknowns(&whole, |_, k| whole[k].meet(cell::outer(part.domain(k))));
    let implied = problem.implied_equations(&whole, &whole);
    problem.restate(implied, &whole, &whole);
    let mut queue = VecDeque::from([whole.clone()]);
    for _ in 0..MAX_BOXES {
        let start = queue.pop_front().ok_or_else(no_solution)?;
        if start.iter().any(|x| x.is_empty()) || problem.excludes(&start) {
            continue;
        }
        if let Some(root) = problem.some_solution(&start, &whole) {
            return Ok(root.enclosure);
        }
        let Some(halves) = cell::split(&start, &problem.system.unknowns, &whole) else { break };
        queue.extend(halves);
    }
    Err(Verdict::Undecided("no solution could be proved".into()))
}

impl<'a> Problem<'a> {
    fn some_solution(&self, start: &[Enclosure], target: &[Enclosure]) -> Option<Root<'a>> {
        let counts = |root: &Root<'a>| {
            cell::within(&root.enclosure, target) && self.is_solved_by(root) && self.check_solution(root).is_ok()
        };
        self.degenerate_root(start, target, counts).filter(counts).or_else(|| {
            // Contraction may leave the ends of a box where the signs are lost in rounding, so it is tried as it is
            // too.
            self.cases(start).find_map(|(case, near)| {
                [start, &near].into_iter().find_map(|cell| {
                    let (system, cell) = self.square_system(&case, cell)?;
                    let as_root = |enclosure| Some(self.root(enclosure, &[], &system.equations)).filter(counts);
                    let regular = system.locate(&cell).map(|root| system.tighten(root, target, |_| false));
                    let by_signs = || system.changes_of_sign(&cell).find_map(as_root);
                    let by_faces = || system.passes_miranda(&cell).then(|| cell.clone()).and_then(as_root);
                    regular.and_then(as_root).or_else(by_signs).or_else(by_faces)
                })
            })
        })
    }

    /// The independent equations of a case. If they are too few, the narrowest unknowns are fixed at their middles.
    fn square_system(&self, case: &Case, cell: &[Enclosure]) -> Option<(System<'a>, Vec<Enclosure>)> {
        let (mut system, mut cell) = (self.system.with_equations(self.independent(case, cell, &[])), cell.to_vec());
        let spare = system.unknowns.len().checked_sub(system.equations.len())?;
        system.unknowns.sort_by(|&a, &b| cell::width(cell[a]).total_cmp(&cell::width(cell[b])));
        for k in system.unknowns.drain(..spare) {
            cell[k] = cell::middle(cell[k]);
        }
        system.unknowns.sort_unstable();
        Some((system, cell))
    }
}

impl System<'_> {
    /// Cells that each hold a root of a square system, from the change of sign of one equation along a curve.
    fn changes_of_sign(&self, cell: &[Enclosure]) -> impl Iterator<Item = Vec<Enclosure>> {
        let mut directions = self.unknowns.clone();
        directions.sort_by(|&a, &b| cell::width(cell[b]).total_cmp(&cell::width(cell[a])));
        let pairs = directions.into_iter().take(MAX_DIRECTIONS).flat_map(move |along| {
            let mut rest = self.with_equations(self.equations.clone());
            rest.unknowns.retain(|&k| k != along);
            // The row that pivoting leaves over is the likeliest.
            let mut rows: Vec<_> = (0..self.equations.len()).collect();
            let pivots =
                Factors::new(&rest.jacobian(cell), rest.unknowns.len(), self.budget).map(|factors| factors.rows);
            rows.sort_by_key(|row| pivots.as_ref().is_some_and(|pivots| pivots.contains(row)));
            rows.into_iter().take(if pivots.is_some() { MAX_DIRECTIONS } else { 0 }).map(move |row| (along, row))
        });
        pairs.filter_map(|(along, row)| self.change_of_sign(along, row, cell))
    }

    /// All equations but one `row` give the other unknowns as continuous functions of `along`. Where the last equation
    /// has opposite signs at two points of that curve, it is zero between them.
    fn change_of_sign(&self, along: usize, row: usize, cell: &[Enclosure]) -> Option<Vec<Enclosure>> {
        let mut rest = self.with_equations(self.equations.clone());
        rest.unknowns.retain(|&k| k != along);
        let last = rest.equations.remove(row);
        let curve = rest.locate(cell)?;
        last.forward(&curve, self.budget).image().continuous.then_some(())?;
        let over = |range: Enclosure| {
            let mut piece = curve.clone();
            piece[along] = range;
            rest.tighten(piece, cell, |_| false)
        };
        // Zero may stand for either sign.
        let sign_at = |at: f64| match last.precise_value(&over(Enclosure::point(at)), self.budget) {
            value if value.is_empty() => None,
            value => (value.lo() >= 0.0 || value.hi() <= 0.0).then_some((at, value.lo() >= 0.0)),
        };
        let sample = |[lo, hi]: [f64; 2], k: u32| {
            let share = f64::from(k) / f64::from(SAMPLES);
            Some((1.0 - share) * lo + share * hi).filter(|at| at.is_finite()).map(|at| at.max(lo).min(hi))
        };
        let signs: Vec<_> =
            (0..=SAMPLES).filter_map(|k| sign_at(sample([cell[along].lo(), cell[along].hi()], k)?)).collect();
        let mut ends: [_; 2] = signs.windows(2).find(|pair| pair[0].1 != pair[1].1)?.try_into().ok()?;
        for _ in 0..MAX_HALVINGS {
            let inside = [2, 1, 3].into_iter().filter_map(|k| sample(ends.map(|end| end.0), k * SAMPLES / 4));
            let Some(next) = inside.filter(|&at| ends[0].0 < at && at < ends[1].0).find_map(sign_at) else { break };
            ends[usize::from(next.1 == ends[1].1)] = next;
        }
        self.contract(&over(Enclosure::point(ends[0].0).join(Enclosure::point(ends[1].0))))
    }

    /// Whether each unknown has an equation of its own with opposite signs on its two faces of a cell, and all are
    /// continuous. Then the cell holds a root (Poincaré and Miranda).
    fn passes_miranda(&self, cell: &[Enclosure]) -> bool {
        let is_continuous = |equation: &Condition| equation.forward(cell, self.budget).image().continuous;
        if !(self.unknowns.iter().all(|&k| cell[k].bounds().is_bounded()) && self.equations.iter().all(is_continuous)) {
            return false;
        }
        let crossed_by = |equation: &Condition| -> Vec<usize> {
            let inequality = equation.compared(Comparison::AtMost);
            let crosses = |k: usize, sign: f64| {
                [(cell[k].lo(), sign), (cell[k].hi(), -sign)].into_iter().all(|(end, sign)| {
                    let face = self.with_unknowns(cell, |_, j| if j == k { Enclosure::point(end) } else { cell[j] });
                    self.stays_low_throughout(&inequality, sign, face)
                })
            };
            let columns = equation.function.reads().iter().filter_map(|k| self.unknowns.binary_search(k).ok());
            columns.filter(|&i| crosses(self.unknowns[i], 1.0) || crosses(self.unknowns[i], -1.0)).collect()
        };
        let rows: Vec<_> = self.equations.iter().map(crossed_by).collect();
        // The solver shares the matching, so it is checked rather than trusted.
        let mut is_taken = vec![false; rows.len()];
        match_rows(&rows).is_some_and(|row_of| {
            let mut pairs = row_of.iter().enumerate();
            row_of.len() == self.unknowns.len()
                && pairs
                    .all(|(column, &row)| rows[row].contains(&column) && !std::mem::replace(&mut is_taken[row], true))
        })
    }

    fn stays_low_throughout(&self, inequality: &Condition, sign: f64, face: Vec<Enclosure>) -> bool {
        let mut stack = vec![face.clone()];
        for _ in 0..MAX_BOXES {
            let Some(piece) = stack.pop() else { return true };
            if inequality.stays_low(sign, &piece, self.budget) {
                continue;
            }
            let may_do = inequality.stays_low(sign, &cell::centre(&piece), self.budget);
            match cell::split(&piece, inequality.function.reads(), &face).filter(|_| may_do) {
                Some(halves) => stack.extend(halves),
                None => break,
            }
        }
        false
    }
}
