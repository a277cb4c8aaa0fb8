//! A local solver in floating point: sequential quadratic programming with BFGS updates. It proves nothing.
//!
//! Each line search tries eight step lengths at once, one in each lane.

use super::Part;
use crate::Interval;
use crate::linear::{Limits, QuadraticProgram, SparseRows, dot};
use crate::system::System;
use crate::vm::lanes::{LANES, Row, with_lanes};
use crate::vm::point::PointMachine;

// Tuning chose the constants of this file.

const STEP_LENGTHS: [f64; LANES] = [1.0, 0.5, 0.25, 0.1, 0.03, 0.006, 1e-3, 3e-5];

/// The first step changes the variables by about this share of their units.
const FIRST_STEP: f64 = 0.3;

/// The curvature is scaled down by a factor between these, if a step shows it to be that much too large.
const RESCALING: [f64; 2] = [0.3, 0.8];

/// An infinite slope counts as this.
const STEEPEST: f64 = 1e100;

/// A point is nearly feasible if no constraint is violated by more than this share of its size.
pub(super) const NEARLY_FEASIBLE: f64 = 1e-8;

/// The objective and the constraints at a point.
#[derive(Default)]
struct Linearisation {
    value: f64,
    gradient: Vec<f64>,
    /// A row for each constraint, and then one for each variable.
    jacobian: SparseRows<f64>,
    residuals: Vec<f64>,
    /// How much each constraint changes when the variables move by their units, and the size of its terms.
    sizes: Vec<f64>,
    masses: Vec<f64>,
}

pub(super) struct LocalSolver<'a> {
    system: System<'a>,
    objective: usize,
    /// All constraints but that on the objective.
    rows: Vec<usize>,
    machine: PointMachine,
    program: QuadraticProgram,
    limits: Vec<Limits>,
    here: Linearisation,
    /// The value of each constraint at the points in the lanes.
    trials: Vec<Row>,
    pub point: Vec<f64>,
    /// Where each variable may go, and a change of it that counts as large.
    pub bounds: Vec<Interval>,
    pub units: Vec<f64>,
}

impl<'a> LocalSolver<'a> {
    pub(super) fn new(system: System<'a>, part: &Part) -> Self {
        let rows: Vec<_> = system.constraints().filter(|&row| row != part.objective).collect();
        Self {
            system,
            objective: part.objective,
            machine: PointMachine::new(system.code(), system.backend),
            program: QuadraticProgram::new(system.stop.clone()),
            limits: Vec::new(),
            here: Linearisation::default(),
            trials: vec![Row::default(); rows.len()],
            rows,
            point: vec![0.0; part.y()],
            bounds: vec![Interval::ENTIRE; part.y()],
            units: vec![1.0; part.y()],
        }
    }

    pub(super) fn work(&self) -> u64 {
        self.machine.work + self.program.work
    }

    /// The points that [`evaluate`](Self::evaluate) takes: for each variable, its value in each lane.
    pub(super) fn lanes(&mut self) -> &mut [Row] {
        &mut self.machine.values[..self.point.len()]
    }

    /// The objective at each point in the lanes, and the greatest violation there. Either is NaN where it is undefined.
    pub(super) fn evaluate(&mut self) -> [Row; 2] {
        let mut worst = Row::default();
        for place in 0..self.rows.len() {
            self.trials[place] = self.machine.forward(self.rows[place]);
            for (worst, value) in worst.0.iter_mut().zip(self.trials[place].0) {
                *worst = if value.is_nan() || worst.is_nan() { f64::NAN } else { worst.max(self.excess(place, value)) };
            }
        }
        self.machine.work += 12 * self.rows.len() as u64;
        [self.machine.forward(self.objective), worst]
    }

    fn excess(&self, place: usize, value: f64) -> f64 {
        if value < 0.0 && !self.system.is_equation(self.rows[place]) { 0.0 } else { value.abs() }
    }

    /// The objective at the point.
    pub(super) fn value(&self) -> f64 {
        self.here.value
    }

    /// The greatest violation at the point, as a share of the size of its constraint.
    pub(super) fn violation(&self) -> f64 {
        let share = |place: usize| self.excess(place, self.here.residuals[place]) / self.here.sizes[place].max(1e-30);
        (0..self.rows.len()).map(share).fold(0.0, f64::max)
    }

    /// The inequalities that the point nearly meets with equality.
    pub(super) fn active(&self) -> Vec<usize> {
        let is_active = |&place: &usize| self.here.residuals[place] >= -0.1 * NEARLY_FEASIBLE * self.here.sizes[place];
        let rows = (0..self.rows.len()).filter(is_active).map(|place| self.rows[place]);
        rows.filter(|&row| !self.system.is_equation(row)).collect()
    }

    /// Says whether everything is defined at the point.
    pub(super) fn linearise(&mut self) -> bool {
        let (machine, here, n) = (&mut self.machine, &mut self.here, self.point.len());
        machine.values.iter_mut().zip(&self.point).for_each(|(row, &x)| *row = Row([x; LANES]));
        let slope = |machine: &PointMachine, input| {
            Some(machine.derivative(input).0[0].clamp(-STEEPEST, STEEPEST))
                .filter(|slope| !slope.is_nan())
                .unwrap_or(0.0)
        };
        here.value = machine.forward(self.objective).0[0];
        machine.adjoint(self.objective);
        here.gradient.resize(n, 0.0);
        for &input in self.system.program().reads(self.objective).iter().filter(|input| input.index() < n) {
            here.gradient[input.index()] = slope(machine, input);
        }
        here.jacobian.clear();
        [&mut here.residuals, &mut here.sizes, &mut here.masses].into_iter().for_each(Vec::clear);
        for &row in &self.rows {
            here.residuals.push(machine.forward(row).0[0]);
            machine.adjoint(row);
            let (mut size, mut mass) = (0.0, 0.0);
            for &input in self.system.program().reads(row) {
                let (slope, variable) = (slope(machine, input), input.index());
                here.jacobian.push(variable, slope);
                size += slope.abs() * self.units[variable].max(self.point[variable].abs());
                mass += (slope * self.point[variable]).abs();
            }
            here.jacobian.finish_row();
            here.sizes.push(size);
            here.masses.push(mass);
        }
        for variable in 0..n {
            here.jacobian.push(variable, 1.0);
            here.jacobian.finish_row();
        }
        machine.work += 6 * here.jacobian.nonzeros() as u64;
        here.value.is_finite() && here.residuals.iter().all(|residual| residual.is_finite())
    }

    /// Solves for a step that keeps these shares of their sizes inside the inequalities and the bounds.
    fn find_step(&mut self, gradient: Option<&[f64]>, [inside_rows, inside_bounds]: [f64; 2]) -> bool {
        let here = &self.here;
        self.limits.clear();
        for (place, &row) in self.rows.iter().enumerate() {
            let (residual, size, mass) = (here.residuals[place], here.sizes[place].max(1e-300), here.masses[place]);
            let margin = inside_rows * (mass + 1e-3 * size);
            let [lo, hi] =
                if self.system.is_equation(row) { [-residual; 2] } else { [f64::NEG_INFINITY, -residual - margin] };
            self.limits.push(Limits { lo, hi, noise: f64::EPSILON * (mass + 1e-3 * size), size });
        }
        for ((bounds, &x), &size) in self.bounds.iter().zip(&self.point).zip(&self.units) {
            let margin = (inside_bounds * (x.abs() + 1e-3 * size)).min(0.25 * bounds.width());
            let [lo, hi] = [bounds.lo() - x + margin, bounds.hi() - x - margin];
            let [lo, hi] = if size > 0.0 { [lo, hi] } else { [f64::NEG_INFINITY, f64::INFINITY] };
            self.limits.push(Limits { lo, hi, noise: f64::EPSILON * 1e-3 * size, size });
        }
        let gradient = gradient.unwrap_or(&here.gradient);
        with_lanes!(self.system.backend, L => self.program.solve::<L>(gradient, &here.jacobian, &self.limits))
    }

    fn moved(&self, variable: usize, length: f64) -> f64 {
        let bounds = self.bounds[variable];
        (self.point[variable] + length * self.program.step[variable]).max(bounds.lo()).min(bounds.hi())
    }

    /// Moves the point to the nearest that meets the constraints with these margins. Says whether it came close.
    pub(super) fn restore(&mut self, margins: [f64; 2]) -> bool {
        let zeros = vec![0.0; self.point.len()];
        for _ in 0..6 {
            if !self.linearise() {
                return false;
            }
            self.program.reset(self.units.iter().copied());
            self.find_step(Some(&zeros), margins);
            let is_small = self.program.step.iter().zip(&self.units).all(|(step, unit)| step.abs() <= 1e-8 * unit);
            (0..self.point.len()).for_each(|variable| self.point[variable] = self.moved(variable, 1.0));
            if is_small {
                break;
            }
        }
        self.linearise() && self.violation() <= NEARLY_FEASIBLE
    }

    fn reset_curvature(&mut self) {
        let scaled = self.here.gradient.iter().zip(&self.units).map(|(slope, unit)| (slope * unit).abs());
        let steepest = Some(scaled.fold(0.0, f64::max)).filter(|slope| slope.is_normal()).unwrap_or(1.0);
        let factor = (FIRST_STEP / steepest).sqrt();
        self.program.reset(self.units.iter().map(|unit| unit * factor));
    }

    /// The gradient of the Lagrangian, with the last step's multipliers.
    fn lagrangian(&self) -> Vec<f64> {
        let mut gradient = self.here.gradient.clone();
        for (row, multiplier) in self.here.jacobian.rows().zip(&self.program.multipliers).filter(|row| *row.1 != 0.0) {
            row.iter().for_each(|&(variable, slope)| gradient[variable] -= multiplier * slope);
        }
        gradient
    }

    /// Goes towards a local minimum, until a step would gain less than `tolerance` gives for the value.
    ///
    /// Says whether the point that it ends at is nearly feasible.
    pub(super) fn descend(&mut self, max_steps: usize, tolerance: impl Fn(f64) -> f64) -> bool {
        if !self.linearise() {
            return false;
        }
        self.reset_curvature();
        let (mut weights, mut failures, mut stop) = (vec![0.0f64; self.rows.len()], 0, self.system.stop.clone());
        let mut earlier = (self.here.value, self.here.residuals.clone());
        for _ in 0..max_steps {
            failures += usize::from(!self.find_step(None, [0.0; 2]));
            for (weight, multiplier) in weights.iter_mut().zip(&self.program.multipliers) {
                *weight = (1.2 * multiplier.abs()).max(0.5 * (*weight + multiplier.abs()));
            }
            let merit = |value: f64, residual: &dyn Fn(usize) -> f64, this: &Self| {
                (0..weights.len()).fold(value, |sum, place| sum + weights[place] * this.excess(place, residual(place)))
            };
            let present = merit(self.here.value, &|place| self.here.residuals[place], self);
            let promise = dot(&self.here.gradient, &self.program.step).abs() + present - self.here.value;
            let has_converged = promise <= tolerance(self.here.value) && self.violation() <= NEARLY_FEASIBLE;
            if has_converged || !promise.is_finite() || failures > 6 || stop.poll(self.work()) {
                break;
            }
            for variable in 0..self.point.len() {
                self.machine.values[variable] = Row(STEP_LENGTHS.map(|length| self.moved(variable, length)));
            }
            let [values, _] = self.evaluate();
            let merits: [f64; LANES] =
                std::array::from_fn(|lane| merit(values.0[lane], &|place| self.trials[place].0[lane], self));
            let best =
                (0..LANES).filter(|&lane| merits[lane].is_finite()).min_by(|&a, &b| merits[a].total_cmp(&merits[b]));
            let Some(best) = best else { break };
            // A full step along a curved constraint may be good and still raise the merit, for one step.
            let is_curved =
                values.0[0] < self.here.value && merits[0] < merit(earlier.0, &|place| earlier.1[place], self);
            let lane = if is_curved || present - merits[0] > 0.7 * (present - merits[best]) { 0 } else { best };
            if !is_curved && merits[lane] >= present {
                failures += 3;
                self.reset_curvature();
                continue;
            }
            earlier = (self.here.value, self.here.residuals.clone());
            if !self.take_step(lane) {
                return false;
            }
        }
        self.violation() <= NEARLY_FEASIBLE || (self.violation() < 1e-3 && self.restore([0.0; 2]))
    }

    /// Moves to the trial point in a lane, and learns the curvature on the way.
    fn take_step(&mut self, lane: usize) -> bool {
        let (before, length) = (self.lagrangian(), STEP_LENGTHS[lane]);
        self.point.iter_mut().zip(&self.machine.values).for_each(|(x, trials)| *x = trials.0[lane]);
        let is_defined = self.linearise();
        let mut change = self.lagrangian();
        change.iter_mut().zip(&before).for_each(|(after, before)| *after -= before);
        let step: Vec<_> = self.program.step.iter().map(|step| length * step).collect();
        let mut product: Vec<_> = before.iter().map(|slope| -length * slope).collect();
        // An update corrects B along one direction, which is slow if B is too large along all.
        let ratio = (dot(&step, &change) / dot(&step, &product)).max(RESCALING[0]);
        if lane == 0 && ratio < RESCALING[1] {
            self.program.scale(ratio);
            product.iter_mut().for_each(|entry| *entry *= ratio);
        }
        self.program.update(&step, &product, &mut change);
        self.machine.work += 200 + 10 * step.len() as u64;
        is_defined
    }
}
