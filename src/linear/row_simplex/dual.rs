//! The dual method: it keeps the multipliers valid, and brings in the violated rows one at a time.

use super::{Active, DUAL_FEASIBLE, Ending, FEASIBLE, RowSimplex, SMALLEST_PIVOT, combine};

/// About this much is added to each multiplier. The primal method takes it out again.
const PERTURBATION: f64 = 1e-9;

impl RowSimplex {
    /// Puts each active row on the limit that the cost asks for, and perturbs the cost so that ties cannot stall.
    pub(super) fn make_dual_feasible(&mut self) {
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
    pub(super) fn dual(&mut self, max_pivots: usize) -> Ending {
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
                candidates.retain(|&place| {
                    let is_passed = is_tied(self, place);
                    if is_passed {
                        self.flip(place);
                    }
                    !is_passed
                });
            }
        }
        self.work += 2 * self.basis.len() as u64;
        self.candidates = candidates;
        leaving
    }
}
