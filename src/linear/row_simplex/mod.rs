//! The dual and the primal simplex method on a basis of rows, in floating point.
//!
//! A vertex is n active rows, among which the columns' own bounds count. Only their n × n inverse is kept, so a row
//! that is not active costs one sparse product at each pivot, and rows can be added at any time. Every row has two
//! finite limits, which makes every basis dual feasible for every cost.

mod dual;
mod primal;

use super::SparseRows;
use crate::vm::lanes::{Lanes, vectorised};

/// The greatest entry of each row and of the cost is 1, so tolerances can be absolute.
const FEASIBLE: f64 = 1e-10;
const DUAL_FEASIBLE: f64 = 1e-12;
const SMALLEST_PIVOT: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Optimal,
    /// No pivot can raise (`sign` 1) or lower (`sign` −1) this row to its limit.
    Infeasible {
        row: usize,
        sign: f64,
    },
    OutOfPivots,
}

/// An active row.
#[derive(Clone, Copy)]
struct Active {
    row: usize,
    /// 0 at its lower limit, and 1 at its upper.
    side: usize,
    dual: f64,
}

impl Active {
    /// The direction in which the row may leave its limit.
    #[inline(always)]
    fn inward(&self) -> f64 {
        if self.side == 0 { 1.0 } else { -1.0 }
    }

    /// How fast the cost rises in that direction.
    #[inline(always)]
    fn slack(&self) -> f64 {
        self.inward() * self.dual
    }
}

#[derive(Default)]
pub(super) struct RowSimplex {
    /// The first are the columns themselves.
    rows: SparseRows<f64>,
    limits: Vec<[f64; 2]>,
    is_active: Vec<bool>,
    basis: Vec<Active>,
    /// For each column, how it moves with each active row.
    inverse: Vec<f64>,
    pub point: Vec<f64>,
    /// The entering row, or the cost, as a combination of the active rows.
    combination: Vec<f64>,
    /// Whether the point meets all rows.
    is_feasible: bool,
    /// Room for the ratio tests.
    candidates: Vec<usize>,
    blocking: Vec<(usize, f64, f64)>,
    lengths: Vec<f64>,
    pub work: u64,
}

impl RowSimplex {
    pub(super) fn reset(&mut self, limits: impl Iterator<Item = [f64; 2]>) {
        self.limits.clear();
        self.limits.extend(limits);
        let n = self.limits.len();
        self.rows.clear();
        self.inverse.clear();
        self.inverse.resize(n * n, 0.0);
        self.basis.clear();
        self.point.clear();
        for (column, limits) in self.limits.iter().enumerate() {
            self.rows.push(column, 1.0);
            self.rows.finish_row();
            self.inverse[column * n + column] = 1.0;
            let side = usize::from(limits[1].abs() < limits[0].abs());
            self.basis.push(Active { row: column, side, dual: 0.0 });
            self.point.push(limits[side]);
        }
        self.is_active.clear();
        self.is_active.resize(n, true);
        self.combination.resize(n, 0.0);
        self.lengths.resize(n, 0.0);
        self.is_feasible = false;
        self.work += (n * (20 + n / 8)) as u64;
    }

    /// Adds a row, unless the columns' limits imply it. Says whether it did.
    pub(super) fn add_row(&mut self, terms: impl Iterator<Item = (usize, f64)>, [lo, hi]: [f64; 2]) -> bool {
        let (mut least, mut greatest) = (0.0, 0.0);
        for (column, value) in terms.filter(|term| term.1 != 0.0) {
            let ends = self.limits[column].map(|limit| value * limit);
            (least, greatest) = (least + ends[0].min(ends[1]), greatest + ends[0].max(ends[1]));
            self.rows.push(column, value);
            self.work += 12;
        }
        if lo <= least && greatest <= hi {
            self.rows.abandon_row();
            return false;
        }
        self.rows.finish_row();
        self.limits.push([lo.max(least.min(hi)), hi.min(greatest.max(lo))]);
        self.is_active.push(false);
        self.is_feasible = false;
        true
    }

    /// Minimises a cost: by the primal method if the last vertex is feasible, and otherwise by the dual one.
    pub(super) fn solve<L: Lanes>(&mut self, cost: &[(usize, f64)], max_pivots: usize) -> Ending {
        vectorised!(L, {
            self.price(cost);
            let mut ending = Ending::Optimal;
            if !self.is_feasible {
                self.make_dual_feasible();
                ending = self.dual(max_pivots);
                if ending != Ending::Optimal {
                    self.is_feasible = false;
                    return ending;
                }
                self.price(cost);
            }
            self.is_feasible = true;
            if !self.primal(max_pivots) {
                ending = Ending::OutOfPivots;
            }
            ending
        })
    }

    #[inline(always)]
    fn price(&mut self, cost: &[(usize, f64)]) {
        self.work += combine(&mut self.combination, &self.inverse, cost.iter().copied());
        self.basis.iter_mut().zip(&self.combination).for_each(|(active, &dual)| active.dual = dual);
    }

    /// The distance between the limits of an active row.
    #[inline(always)]
    fn range(&self, place: usize) -> f64 {
        let [lo, hi] = self.limits[self.basis[place].row];
        if hi - lo > 0.01 * FEASIBLE { hi - lo } else { 0.0 }
    }

    /// The multipliers of the added rows, each with its index among those.
    pub(super) fn duals(&self) -> impl Iterator<Item = (usize, f64)> {
        self.added(self.basis.iter().map(|active| (active.row, active.dual)))
    }

    /// As [`duals`](Self::duals), for the combination that shows a row to be infeasible.
    pub(super) fn ray(&self, row: usize, sign: f64) -> impl Iterator<Item = (usize, f64)> {
        let active = self.basis.iter().zip(&self.combination).map(move |(active, part)| (active.row, -sign * part));
        self.added(active.chain([(row, sign)]))
    }

    fn added(&self, multipliers: impl Iterator<Item = (usize, f64)>) -> impl Iterator<Item = (usize, f64)> {
        let kept = multipliers.filter(|multiplier| multiplier.1.abs() > 1e-14);
        kept.filter_map(|(row, y)| Some((row.checked_sub(self.basis.len())?, y)))
    }

    #[inline(always)]
    fn value(&self, row: usize) -> f64 {
        self.rows.row(row).iter().map(|&(column, entry)| entry * self.point[column]).sum()
    }

    /// Moves the point so that one active row changes by `amount`.
    #[inline(always)]
    fn shift(&mut self, place: usize, amount: f64) {
        let n = self.basis.len();
        self.point.iter_mut().zip(self.inverse[place..].iter().step_by(n)).for_each(|(x, rate)| *x += amount * rate);
        self.work += n as u64;
    }

    #[inline(always)]
    fn flip(&mut self, place: usize) {
        let Active { row, side, .. } = self.basis[place];
        self.basis[place].side = 1 - side;
        self.shift(place, self.limits[row][1 - side] - self.limits[row][side]);
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, side: usize, place: usize) {
        let (n, pivot) = (self.basis.len(), self.combination[place]);
        let (distance, dual) = (self.limits[row][side] - self.value(row), self.basis[place].dual / pivot);
        for (rates, x) in self.inverse.chunks_exact_mut(n).zip(&mut self.point).filter(|row| row.0[place] != 0.0) {
            let rate = rates[place] / pivot;
            if rate.abs() > 1e-15 {
                rates.iter_mut().zip(&self.combination).for_each(|(entry, part)| *entry -= rate * part);
                self.work += 4 + n as u64 / 4;
            }
            (rates[place], *x) = (rate, *x + distance * rate);
        }
        self.basis.iter_mut().zip(&self.combination).for_each(|(active, part)| active.dual -= dual * part);
        (self.is_active[self.basis[place].row], self.is_active[row]) = (false, true);
        self.basis[place] = Active { row, side, dual };
        self.work += 20 + 2 * n as u64;
    }
}

/// Multiplies a sparse row by a square matrix, and returns the work.
#[inline(always)]
pub(super) fn combine(result: &mut [f64], matrix: &[f64], row: impl Iterator<Item = (usize, f64)>) -> u64 {
    let (n, mut terms) = (result.len(), 1);
    result.fill(0.0);
    for (column, entry) in row {
        result.iter_mut().zip(&matrix[column * n..][..n]).for_each(|(sum, rate)| *sum += entry * rate);
        terms += 1;
    }
    terms * (4 + n as u64 / 4)
}
