//! The primal method: it keeps the point feasible, which suits a new cost on the same rows.

use super::{DUAL_FEASIBLE, FEASIBLE, RowSimplex, SMALLEST_PIVOT, combine};

impl RowSimplex {
    /// Leaves active rows along the steepest edge until none gains. Says whether it got there.
    #[inline(always)]
    pub(super) fn primal(&mut self, max_pivots: usize) -> bool {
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
}
