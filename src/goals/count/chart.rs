//! Affine charts of projective space, a different one in each lane.
//!
//! A chart fixes one coordinate of each group at 1, and leaves as many as there are unknowns. Column j of a Jacobian
//! belongs to unknown j, or to the homogenising coordinate of its group in the lanes where j is fixed.

use super::bound::Bound;
use crate::vm::complex::{Complex, ComplexRow, Complexes};
use crate::vm::lanes::{LaneSet, Lanes, Mask};

/// The coordinate of each group that is fixed at 1.
pub(super) type Chart = Vec<usize>;

/// Moves a point to the chart in which no coordinate exceeds 1, and returns that.
pub(super) fn normalise(bound: &Bound, point: &mut [Complex]) -> Chart {
    let greatest = |group| bound.members(group).max_by(|&a, &b| point[a].norm().total_cmp(&point[b].norm()));
    let chart: Chart = bound.groups().filter_map(greatest).collect();
    rescale(bound, &chart, point, &mut []);
    chart
}

/// Moves a point to a chart, and with it a tangent, unless that is empty.
pub(super) fn rescale(bound: &Bound, chart: &Chart, point: &mut [Complex], tangent: &mut [Complex]) {
    for (group, &fixed) in chart.iter().enumerate() {
        let (factor, drift) = (point[fixed].reciprocal(), tangent.get(fixed).copied());
        for k in bound.members(group) {
            point[k] = if k == fixed { Complex::ONE } else { point[k] * factor };
            if let Some(drift) = drift {
                tangent[k] = (tangent[k] - point[k] * drift) * factor;
            }
        }
    }
}

pub(super) struct Charts {
    /// For each unknown, the lanes in which it is fixed, and the coordinate that then takes its column.
    columns: Vec<(LaneSet, usize)>,
}

impl Charts {
    pub(super) fn new(bound: &Bound) -> Self {
        Self { columns: (0..bound.unknowns()).map(|unknown| (0, bound.denominator(unknown))).collect() }
    }

    pub(super) fn set_lane(&mut self, lane: usize, chart: &Chart) {
        for (unknown, (fixed, _)) in self.columns.iter_mut().enumerate() {
            *fixed = *fixed & !(1 << lane) | LaneSet::from(chart.contains(&unknown)) << lane;
        }
    }

    /// The coordinate that a column belongs to in one lane.
    pub(super) fn coordinate(&self, lane: usize, column: usize) -> usize {
        let (fixed, stand_in) = self.columns[column];
        if fixed >> lane & 1 == 1 { stand_in } else { column }
    }

    /// Picks the columns from a row that has an entry for each coordinate.
    #[inline(always)]
    pub(super) fn gather<L: Lanes>(&self, coordinates: &[ComplexRow], columns: &mut [ComplexRow]) {
        for ((column, own), &(fixed, stand_in)) in columns.iter_mut().zip(coordinates).zip(&self.columns) {
            if fixed == 0 {
                column.store(own.load::<L>());
            } else {
                column.store(Complexes::<L>::select(Mask::from_set(fixed), coordinates[stand_in].load(), own.load()));
            }
        }
    }

    /// Gives the value of a column to its coordinate. Fixed coordinates are left as they are.
    #[inline(always)]
    pub(super) fn scatter<L: Lanes>(&self, column: usize, value: Complexes<L>, coordinates: &mut [ComplexRow]) {
        let (fixed, stand_in) = self.columns[column];
        let is_fixed = Mask::from_set(fixed);
        let (own, other) = (coordinates[column].load(), coordinates[stand_in].load());
        coordinates[column].store(Complexes::select(is_fixed, own, value));
        coordinates[stand_in].store(Complexes::select(is_fixed, value, other));
    }
}
