//! Narrowing variables by minimising and maximising each over the rows of the envelope.

use super::Envelope;
use crate::Interval;
use crate::base::Refuted;

// Tuning chose the constants of this file.

/// A bound is not worth a linear program if a feasible point lies within this share of the width from it.
const CLOSE: f64 = 0.08;

/// Only the variables that take part in this share of the greatest loss are narrowed.
const INVOLVED: f64 = 0.02;

impl Envelope<'_> {
    /// After [`bound`](Self::bound), narrows the variables that its losses come from, the nearest bound first.
    pub(crate) fn tighten(&mut self, cell: &mut [Interval]) -> Result<(), Refuted> {
        self.load(cell);
        // Each program starts at a feasible vertex, so one that takes many pivots has stalled.
        let (backend, max_pivots, lifted) = (self.rows.backend, 40 + self.columns.len(), &self.code.lifted);
        if !self.is_cut {
            // Rounding keeps unbounded rows from being refuted, so the cut must leave them a solution.
            let (cutoff, least) = (self.columns[lifted.variables - 1].hi(), lifted.objective.value(&self.solution));
            self.rows.cut(lifted, if self.has_leak { cutoff.max(least + 1e-3 * (1.0 + least.abs())) } else { cutoff });
        }
        let (mut open, program) = (self.involved_bounds(), &mut self.rows.program);
        if self.has_leak || self.code.arguments.iter().any(|&column| !self.columns[column].is_bounded()) {
            program.enclose(backend, max_pivots)?;
        }
        let mut is_feasible = true;
        loop {
            let distance = |&(column, side): &(usize, usize)| {
                let (range, x) = (self.columns[column], program.solution(column));
                [x - range.lo(), range.hi() - x][side] / range.width()
            };
            open.retain(|bound| !is_feasible || distance(bound) > CLOSE);
            let nearest = (0..open.len()).min_by(|&a, &b| distance(&open[a]).total_cmp(&distance(&open[b])));
            let Some(nearest) = nearest else { break };
            self.rows.work += 10 * open.len() as u64;
            is_feasible = program.tighten(backend, open.swap_remove(nearest), max_pivots)?;
        }
        for (index, column) in self.columns.iter_mut().enumerate().filter(|column| column.0 != lifted.variables - 1) {
            *column = column.intersection(program.columns[index]);
        }
        self.store(cell)
    }

    /// Each variable that is worth narrowing, once with each side.
    fn involved_bounds(&self) -> Vec<(usize, usize)> {
        let (lifted, mut losses) = (&self.code.lifted, self.losses.clone());
        for (column, operands) in (lifted.variables..lifted.columns()).zip(&self.code.operands).rev() {
            operands.iter().for_each(|&operand| losses[operand] += losses[column]);
        }
        let least = INVOLVED * losses.iter().copied().fold(0.0, f64::max);
        let is_open = |&&column: &&usize| {
            column < lifted.variables && losses[column] >= least && self.columns[column].width().is_normal()
        };
        self.code.arguments.iter().filter(is_open).flat_map(|&column| [(column, 0), (column, 1)]).collect()
    }
}
