//! A linear program with sparse rows, many more than it has columns, whose bounds are rigorous.
//!
//! The [`RowSimplex`] works on a scaled copy in floating point, and only supplies multipliers y. For *any* y,
//!
//! ```text
//! c·x = y·(A·x) + (c − Aᵀy)·x
//! ```
//!
//! which is bounded in intervals, by the sides of the rows and the bounds of the columns.

use super::SparseRows;
use super::row_simplex::{Ending, RowSimplex};
use crate::base::{Refuted, Stop};
use crate::vm::lanes::with_lanes;
use crate::{Backend, Interval};

// Tuning chose the constants of this file.

/// A wide column is measured in units of at most this many times its least magnitude, or 1.
const WIDEST_UNIT: f64 = 100.0;

/// The simplex takes no column to reach further than this, in its units.
const REACH: f64 = 1e9;

/// A lower bound on a cost.
pub(crate) struct CostBound {
    /// It holds if `leaks` is empty.
    bounded_part: f64,
    /// The unbounded columns that rounding has left a reduced cost on, each with a bound on its size.
    leaks: Vec<(usize, f64)>,
}

impl CostBound {
    fn total_leak(&self) -> Interval {
        self.leaks.iter().fold(Interval::ZERO, |sum, leak| sum + Interval::new(0.0, leak.1))
    }

    pub(crate) fn value(&self) -> f64 {
        if self.leaks.is_empty() { self.bounded_part } else { f64::NEG_INFINITY }
    }
}

/// An interval among the coefficients stands for one unknown number in it.
#[derive(Default)]
pub(crate) struct LinearProgram {
    pub columns: Vec<Interval>,
    rows: SparseRows<Interval>,
    sides: Vec<Interval>,
    /// The simplex has (x − origin)/unit for each column, and each row divided by its size.
    origins: Vec<f64>,
    units: Vec<f64>,
    row_sizes: Vec<f64>,
    simplex: RowSimplex,
    stop: Stop,
    /// The rows that the last bound rests on, with their multipliers.
    pub multipliers: Vec<(usize, f64)>,
    /// c − Aᵀy for the last bound.
    pub reduced: Vec<Interval>,
}

impl LinearProgram {
    /// Once the signal to stop is overdue, it takes no more pivots.
    pub(crate) fn new(stop: Stop) -> Self {
        Self { stop, ..Self::default() }
    }

    pub(crate) fn work(&self) -> u64 {
        self.simplex.work
    }

    /// Starts a program with no rows.
    pub(crate) fn reset(&mut self, columns: &[Interval]) {
        columns.clone_into(&mut self.columns);
        self.rows.clear();
        self.sides.clear();
        self.row_sizes.clear();
        self.origins.clear();
        self.origins.extend(columns.iter().map(|column| 0f64.clamp(column.lo(), column.hi())));
        self.units.clear();
        self.units.extend(columns.iter().map(|column| column.width().min(WIDEST_UNIT * column.mignitude().max(1.0))));
        let limits = columns.iter().zip(&self.origins).zip(&self.units).map(|((column, origin), &unit)| {
            let scaled = |end: f64| if unit > 0.0 { ((end - origin) / unit).clamp(-REACH, REACH) } else { 0.0 };
            [scaled(column.lo()), scaled(column.hi())]
        });
        self.simplex.reset(limits);
    }

    /// Requires a sum to lie in `side`, and returns the row's index. A row that cannot bind is left out.
    pub(crate) fn add_row(&mut self, terms: &[(usize, Interval)], side: Interval) -> Option<usize> {
        let (mut size, mut at_origin) = (0.0f64, 0.0);
        for &(column, coefficient) in terms {
            size = size.max(coefficient.magnitude() * self.units[column]);
            at_origin += coefficient.mid() * self.origins[column];
        }
        if !(size.is_normal() && at_origin.is_finite()) || side.is_empty() {
            return None;
        }
        let scaled = terms.iter().map(|&(column, coefficient)| (column, coefficient.mid() * self.units[column] / size));
        self.simplex.add_row(scaled, [side.lo(), side.hi()].map(|end| (end - at_origin) / size)).then_some(())?;
        terms.iter().for_each(|&(column, coefficient)| self.rows.push(column, coefficient));
        self.rows.finish_row();
        self.sides.push(side);
        self.row_sizes.push(size);
        Some(self.sides.len() - 1)
    }

    /// Where a column stands in the last solution.
    pub(crate) fn solution(&self, column: usize) -> f64 {
        let value = self.origins[column] + self.units[column] * self.simplex.point[column];
        value.max(self.columns[column].lo()).min(self.columns[column].hi())
    }

    /// Bounds a cost from below, starting from the basis of the call before. Also says whether the solution is optimal.
    pub(crate) fn minimise(
        &mut self,
        backend: Backend,
        cost: &[(usize, Interval)],
        max_pivots: usize,
    ) -> Result<(CostBound, bool), Refuted> {
        let scaled = |&(column, coefficient): &(usize, Interval)| (column, coefficient.mid() * self.units[column]);
        let size = cost.iter().map(scaled).fold(f64::MIN_POSITIVE, |size, term| size.max(term.1.abs()));
        let scaled: Vec<_> = cost.iter().map(scaled).map(|(column, value)| (column, value / size)).collect();
        let max_pivots = if self.stop.poll(self.simplex.work) { 0 } else { max_pivots };
        let ending = with_lanes!(backend, L => self.simplex.solve::<L>(&scaled, max_pivots));
        if let Ending::Infeasible { row, sign } = ending {
            self.multipliers.clear();
            self.multipliers.extend(self.simplex.ray(row, sign).map(|(row, y)| (row, y / self.row_sizes[row])));
            if self.safe_bound(&[]).value() > 0.0 {
                return Err(Refuted);
            }
        }
        self.multipliers.clear();
        self.multipliers.extend(self.simplex.duals().map(|(row, y)| (row, y * size / self.row_sizes[row])));
        Ok((self.safe_bound(cost), ending == Ending::Optimal))
    }

    fn safe_bound(&mut self, cost: &[(usize, Interval)]) -> CostBound {
        self.reduced.clear();
        self.reduced.resize(self.columns.len(), Interval::ZERO);
        cost.iter().for_each(|&(column, coefficient)| self.reduced[column] = coefficient);
        let sides = &self.sides;
        self.multipliers.retain(|&(row, y)| (y * if y > 0.0 { sides[row].lo() } else { sides[row].hi() }).is_finite());
        let (mut total, mut leaks) = (Interval::ZERO, Vec::new());
        for &(row, y) in &self.multipliers {
            let y = Interval::point(y);
            total = total + y * sides[row];
            for &(column, coefficient) in self.rows.row(row) {
                self.reduced[column] = self.reduced[column] - y * coefficient;
            }
            self.simplex.work += 6 * (1 + self.rows.row(row).len() as u64);
        }
        for (column, (&reduced, &bounds)) in self.reduced.iter().zip(&self.columns).enumerate() {
            let term = reduced * bounds;
            if term.lo().is_finite() {
                total = total + term;
            } else {
                leaks.push((column, reduced.magnitude()));
            }
        }
        self.simplex.work += 5 * self.columns.len() as u64;
        CostBound { bounded_part: total.lo(), leaks }
    }

    /// Narrows one side of a column (0 for the lower) as far as the rows allow. Says whether the solution is feasible.
    pub(crate) fn tighten(
        &mut self,
        backend: Backend,
        (column, side): (usize, usize),
        max_pivots: usize,
    ) -> Result<bool, Refuted> {
        let (bound, is_optimal) = self.minimise(backend, &[(column, towards(side))], max_pivots)?;
        self.narrow(column, side, bound.value())?;
        Ok(is_optimal)
    }

    fn narrow(&mut self, column: usize, side: usize, bound: f64) -> Result<(), Refuted> {
        let beyond = Interval::new(bound, f64::INFINITY);
        self.columns[column] = self.columns[column].intersection(if side == 0 { beyond } else { -beyond });
        if self.columns[column].is_empty() { Err(Refuted) } else { Ok(()) }
    }

    /// Bounds the unbounded columns that the rows bound.
    ///
    /// Rounding leaves each such bound resting a little on the others: |xⱼ| ≤ b + ε·t, where t is the greatest of them.
    /// That gives t ≤ b/(1 − ε).
    pub(crate) fn enclose(&mut self, backend: Backend, max_pivots: usize) -> Result<(), Refuted> {
        let (mut found, mut is_lost) = (Vec::new(), vec![false; self.columns.len()]);
        for (column, side) in (0..self.columns.len()).flat_map(|column| [(column, 0), (column, 1)]) {
            if !is_lost[column] && [self.columns[column].lo(), self.columns[column].hi()][side].is_infinite() {
                let (bound, _) = self.minimise(backend, &[(column, towards(side))], max_pivots)?;
                self.narrow(column, side, bound.value())?;
                is_lost[column] = !(bound.bounded_part.is_finite() && bound.total_leak().magnitude() < 0.5);
                found.push((column, side, bound));
            }
        }
        let rests_on_lost = |bound: &CostBound, is_lost: &[bool]| bound.leaks.iter().any(|leak| is_lost[leak.0]);
        while let Some(&(column, ..)) = found.iter().find(|each| !is_lost[each.0] && rests_on_lost(&each.2, &is_lost)) {
            is_lost[column] = true;
        }
        found.retain(|&(column, ..)| !is_lost[column]);
        let ends = |(column, _, bound): &(usize, _, CostBound)| {
            [bound.bounded_part, self.columns[*column].lo(), self.columns[*column].hi()]
        };
        let sizes = found.iter().flat_map(ends).filter(|end| end.is_finite()).map(f64::abs);
        let greatest = Interval::new(0.0, 2.0 * sizes.fold(0.0, f64::max));
        for (column, side, bound) in found {
            self.narrow(column, side, (Interval::point(bound.bounded_part) - bound.total_leak() * greatest).lo())?;
        }
        Ok(())
    }
}

/// The cost that drives a column to one side.
fn towards(side: usize) -> Interval {
    Interval::point(if side == 0 { 1.0 } else { -1.0 })
}
