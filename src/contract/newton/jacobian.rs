//! The Jacobian of some constraints on a box, their Hansen matrix, and their values at its centre, from one pass.
//!
//! Lane 0 holds the centre and the last lane the box. Each lane between frees one more group of inputs from the centre,
//! and gives the Hansen matrix its columns for that group.

use std::sync::Arc;

use crate::linear::SparseRows;
use crate::vm::lanes::LANES;
use crate::vm::{Executable, Machine};
use crate::{Backend, Interval};

const WHOLE_BOX: usize = LANES - 1;

/// The slopes of one constraint by one input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slopes {
    /// Between any two points of the box.
    pub anywhere: Interval,
    /// Between the centre and a point of the box. It is thinner, and proves existence but not uniqueness.
    pub from_centre: Interval,
}

pub(crate) struct Jacobian {
    pub machine: Machine,
    /// One row for each constraint asked for, in that order.
    pub slopes: SparseRows<Slopes>,
    pub at_centre: Vec<Interval>,
    /// The inputs that those constraints read. The tables below are up to date only for them.
    pub columns: Vec<usize>,
    pub centre: Vec<f64>,
    /// At least the distance from the centre to each bound.
    pub radius: Vec<f64>,
    /// The first lane in which each input is not at its centre, or 0 if it is not among the columns.
    first_free_lane: Vec<usize>,
    /// The constraints are defined and continuous on the box, and the box is bounded. If not, nothing here is proved.
    pub is_valid: bool,
}

impl Jacobian {
    pub(crate) fn new(code: &Arc<Executable>, backend: Backend) -> Self {
        let inputs = code.program().inputs().len();
        Self {
            machine: Machine::new(code, backend),
            slopes: SparseRows::default(),
            at_centre: Vec::new(),
            columns: Vec::new(),
            centre: vec![0.0; inputs],
            radius: vec![0.0; inputs],
            first_free_lane: vec![0; inputs],
            is_valid: false,
        }
    }

    pub(crate) fn evaluate(&mut self, constraints: &[usize], cell: &[Interval]) {
        self.load(constraints, cell);
        self.slopes.clear();
        self.at_centre.clear();
        for &constraint in constraints {
            self.is_valid &= self.machine.forward(constraint).broken() == 0;
            self.at_centre.push(self.machine.value(constraint).lane(0));
            self.machine.adjoint(constraint);
            for &input in self.machine.program().reads(constraint) {
                let derivative = self.machine.derivative(input);
                let from_centre = derivative.lane(self.first_free_lane[input.index()]);
                self.slopes.push(input.index(), Slopes { anywhere: derivative.lane(WHOLE_BOX), from_centre });
            }
            self.slopes.finish_row();
        }
        self.machine.work += 3 * self.slopes.nonzeros() as u64;
    }

    fn load(&mut self, constraints: &[usize], cell: &[Interval]) {
        for column in self.columns.drain(..) {
            self.first_free_lane[column] = 0;
        }
        for input in constraints.iter().flat_map(|&constraint| self.machine.program().reads(constraint)) {
            if std::mem::replace(&mut self.first_free_lane[input.index()], WHOLE_BOX) == 0 {
                self.columns.push(input.index());
            }
        }
        self.is_valid = true;
        for (place, &column) in self.columns.iter().enumerate() {
            let (interval, free) = (cell[column], 1 + place * WHOLE_BOX / self.columns.len());
            self.is_valid &= interval.is_bounded();
            self.centre[column] = interval.mid();
            self.radius[column] = interval.radius_about(interval.mid());
            self.first_free_lane[column] = free;
            for lane in 0..LANES {
                let part = if lane < free { Interval::point(self.centre[column]) } else { interval };
                self.machine.values[column].set_lane(lane, part);
            }
        }
    }
}
