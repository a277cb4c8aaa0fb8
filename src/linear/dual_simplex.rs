//! The dual simplex method on a basis of rows, in floating point.
//!
//! A vertex is n active rows, among which the columns' own bounds count. Only their n × n inverse is kept, so a row
//! that is not active costs one sparse product at each pivot, and rows can be added at any time. Every row has two
//! finite limits, which makes every basis dual feasible for every cost.

use super::SparseRows;
use crate::vm::lanes::{Lanes, vectorised};

/// The greatest entry of each row and of the cost is 1, so tolerances can be absolute.
const FEASIBLE: f64 = 1e-10;
const DUAL_FEASIBLE: f64 = 1e-12;
const SMALLEST_PIVOT: f64 = 1e-10;
const PERTURBATION: f64 = 1e-9;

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
pub(super) struct DualSimplex {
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

impl DualSimplex {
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

    /// Puts each active row on the limit that the cost asks for, and perturbs the cost so that ties cannot stall.
    fn make_dual_feasible(&mut self) {
        for place in 0..self.basis.len() {
            if self.basis[place].slack() < -PERTURBATION {
                self.flip(place);
            }
            let active = &mut self.basis[place];
            let nudge = PERTURBATION * (1.0 + (0.618 * place as f64).fract());
            active.dual = active.inward() * (active.slack().max(0.0) + nudge);
        }
    }

    #[inline(always)]
    fn dual(&mut self, max_pivots: usize) -> Ending {
        let mut is_refined = false;
        for _ in 0..max_pivots {
            let Some((row, violation)) = self.worst_row() else {
                if std::mem::replace(&mut is_refined, true) || !self.refine() {
                    return Ending::Optimal;
                }
                continue;
            };
            self.work += combine(&mut self.combination, &self.inverse, self.rows.row(row).iter().copied());
            match self.ratio_test(violation) {
                Some(place) => self.pivot(row, usize::from(violation < 0.0), place),
                None => return Ending::Infeasible { row, sign: violation.signum() },
            }
        }
        Ending::OutOfPivots
    }

    /// Leaves active rows along the steepest edge until none gains. Says whether it got there.
    #[inline(always)]
    fn primal(&mut self, max_pivots: usize) -> bool {
        let n = self.basis.len();
        for _ in 0..max_pivots {
            if self
                .basis
                .iter()
                .enumerate()
                .all(|(place, active)| active.slack() >= -DUAL_FEASIBLE || self.range(place) == 0.0)
            {
                return true;
            }
            self.lengths.fill(1.0);
            for (column, rates) in self.inverse.chunks_exact(n).enumerate() {
                if !self.is_active[column] {
                    self.lengths.iter_mut().zip(rates).for_each(|(length, rate)| *length += rate * rate);
                    self.work += 2 + n as u64 / 5;
                }
            }
            let (mut place, mut steepest) = (0, 0.0);
            for (edge, (active, length)) in self.basis.iter().zip(&self.lengths).enumerate() {
                if active.slack() < -DUAL_FEASIBLE && active.dual.powi(2) > steepest * length && self.range(edge) > 0.0
                {
                    (place, steepest) = (edge, active.dual.powi(2) / length);
                }
            }
            match self.first_blocking(place) {
                Some((row, side)) => {
                    self.work += combine(&mut self.combination, &self.inverse, self.rows.row(row).iter().copied());
                    self.pivot(row, side, place);
                }
                None => self.flip(place),
            }
        }
        false
    }

    /// The row that stops the edge away from an active one, and its side, unless that one reaches its other limit.
    /// Among near ties the largest pivot wins.
    #[inline(always)]
    fn first_blocking(&mut self, place: usize) -> Option<(usize, usize)> {
        let (n, inward) = (self.basis.len(), self.basis[place].inward());
        self.lengths.iter_mut().zip(self.inverse[place..].iter().step_by(n)).for_each(|(to, rate)| *to = inward * rate);
        let (edge, mut limit) = (&self.lengths, self.range(place));
        self.blocking.clear();
        for (row, (entries, (&[lo, hi], &is_active))) in
            self.rows.rows().zip(self.limits.iter().zip(&self.is_active)).enumerate()
        {
            if is_active {
                continue;
            }
            let (mut value, mut rate) = (0.0, 0.0);
            for &(column, entry) in entries {
                (value, rate) = (value + entry * self.point[column], rate + entry * edge[column]);
            }
            let room = if rate > 0.0 { hi - value } else { value - lo };
            if rate.abs() > 10.0 * SMALLEST_PIVOT && room < limit * rate.abs() {
                limit = limit.min((room.max(0.0) + FEASIBLE) / rate.abs());
                self.blocking.push((row, room, rate));
            }
        }
        self.work += (3 * self.rows.nonzeros() / 2 + 3 * self.limits.len() + 4 * n) as u64;
        let tied = self.blocking.iter().filter(|(_, room, rate)| *room <= limit * rate.abs());
        tied.max_by(|a, b| a.2.abs().total_cmp(&b.2.abs())).map(|&(row, _, rate)| (row, usize::from(rate > 0.0)))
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

    /// The row that is furthest beyond a limit, and how much it must rise.
    #[inline(always)]
    fn worst_row(&mut self) -> Option<(usize, f64)> {
        let (mut worst, mut size) = (None, FEASIBLE);
        for (row, (entries, (&[lo, hi], &is_active))) in
            self.rows.rows().zip(self.limits.iter().zip(&self.is_active)).enumerate()
        {
            if is_active {
                continue;
            }
            let value: f64 = entries.iter().map(|&(column, entry)| entry * self.point[column]).sum();
            let excess = (lo - value).max(value - hi);
            if excess > size && excess > 1e-14 * value.abs() {
                (worst, size) = (Some((row, if value < lo { excess } else { -excess })), excess);
            }
        }
        self.work += (self.rows.nonzeros() + 2 * self.limits.len()) as u64;
        worst
    }

    /// Puts the point back on the active rows, and says whether rounding had moved it off them.
    fn refine(&mut self) -> bool {
        let mut has_drifted = false;
        for place in 0..self.basis.len() {
            let Active { row, side, .. } = self.basis[place];
            let residual = self.limits[row][side] - self.value(row);
            if residual.abs() > 0.01 * FEASIBLE {
                self.shift(place, residual);
                has_drifted = true;
            }
        }
        has_drifted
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

    /// The place of the row that leaves. Those with a smaller ratio go to their other limit (the long-step rule), and
    /// among near ties the largest pivot wins (Harris's rule).
    #[inline(always)]
    fn ratio_test(&mut self, violation: f64) -> Option<usize> {
        let mut candidates = std::mem::take(&mut self.candidates);
        candidates.clear();
        for (place, (active, part)) in self.basis.iter().zip(&self.combination).enumerate() {
            if violation.signum() * active.inward() * part > SMALLEST_PIVOT && self.range(place) > 0.0 {
                candidates.push(place);
            }
        }
        let (mut left, mut leaving) = (violation.abs(), None);
        while leaving.is_none() && !candidates.is_empty() {
            self.work += 8 * candidates.len() as u64;
            let slack = |this: &Self, place: usize| this.basis[place].slack().max(0.0);
            let size = |this: &Self, place: usize| this.combination[place].abs();
            let ratios = candidates.iter().map(|&place| (slack(self, place) + DUAL_FEASIBLE) / size(self, place));
            let limit = ratios.fold(f64::INFINITY, f64::min);
            let is_tied = |this: &Self, place: usize| slack(this, place) / size(this, place) <= limit;
            let tied = || candidates.iter().copied().filter(|&place| is_tied(self, place));
            left -= tied().map(|place| size(self, place) * self.range(place)).sum::<f64>();
            let largest = tied().max_by(|&a, &b| size(self, a).total_cmp(&size(self, b)))?;
            if left <= FEASIBLE {
                leaving = Some(largest);
            } else {
                candidates.retain(|&place| !is_tied(self, place) || (self.flip(place), false).1);
            }
        }
        self.work += 2 * self.basis.len() as u64;
        self.candidates = candidates;
        leaving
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
