//! What the state of an optimisation proves.

use super::{Optimizer, OptimizerState};
use crate::base::cluster_boxes;
use crate::vm::scalar::sum_up;
use crate::{Interval, Optimum, Outcome, Status};

impl Optimizer {
    /// Bounds on the minimum of the formulation.
    pub(super) fn bounds(&self, state: &OptimizerState) -> Interval {
        let (mut lower, mut upper) = (0.0, 0.0);
        for (record, component) in state.records.iter().zip(self.components()) {
            let natural = component.natural_bound();
            let least = if state.is_whole() { record.lower().max(natural) } else { natural };
            if least == f64::INFINITY {
                return Interval::EMPTY;
            }
            (lower, upper) = (-sum_up(-lower, -least), sum_up(upper, record.upper()));
        }
        Interval::new(lower.min(f64::MAX), upper.max(f64::MIN))
    }

    /// What a state proves. `status` is that of the last search. Merge every share back first.
    pub fn optimum(&self, state: &OptimizerState, status: Status) -> Optimum {
        let bounds = self.bounds(state);
        let recover = |parts: &[&[Interval]]| {
            let known = self
                .parts
                .iter()
                .zip(parts)
                .flat_map(|(part, &bounds)| part.0.variables.iter().copied().zip(bounds.iter().copied()));
            self.formulation.recover(known)[..self.variables.len()].to_vec()
        };
        let best: Option<Vec<_>> = state.records.iter().map(|record| Some(&record.best.as_ref()?.bounds[..])).collect();
        let outcome = match bounds {
            _ if bounds.is_empty() => Outcome::Infeasible,
            _ if self.wanted.is_met_by(bounds) => Outcome::Optimal,
            _ => Outcome::Open,
        };
        let gave_up = outcome == Outcome::Open && status == Status::Complete && state.is_whole();
        let obstacles = state.records.iter().filter_map(|record| Some(record.stuck?.1));
        let boxes = state.records.iter().flat_map(|record| record.kept.iter().chain(&record.pending));
        let boxes =
            boxes.filter(|cell| cell.last().is_some_and(|y| y.lo() <= bounds.hi())).map(|cell| recover(&[cell]));
        Optimum {
            status: if gave_up { Status::Limit } else { status },
            outcome,
            obstacle: gave_up.then(|| obstacles.min().unwrap_or(crate::Obstacle::Precision)),
            maximizes: self.maximizes,
            variables: self.variables.clone(),
            objective: if self.maximizes { -bounds } else { bounds },
            point: best.map(|parts| recover(&parts)),
            values: Vec::new(),
            boxes: (self.wanted.all && state.is_whole())
                .then(|| cluster_boxes(boxes.filter(|cell| cell.iter().all(|part| !part.is_empty())))),
            eq_tol: self.wanted.eq_tol,
            stats: state.stats.clone(),
        }
    }
}
