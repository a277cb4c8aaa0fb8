//! Newton's method from many starts, one in each lane, so that a search that is stopped early has roots to show.
//!
//! Each point is proved like any other root. The search goes on as if it had not been found, and the driver reports it
//! once.

use super::Proofs;
use crate::base::cut::MODERATE;
use crate::base::{meets, scatter};
use crate::contract::Newton;
use crate::contract::budget::Account;
use crate::linear::{Lu, SparseRows};
use crate::system::System;
use crate::vm::lanes::{LANES, LaneSet, Row, lanes_of};
use crate::vm::point::PointMachine;
use crate::{Interval, Kind, Region};

// Tuning chose the constants of this file.

/// A search that ends within this work gets no starts. A longer one gives them this share of its work, and less
/// after each batch that finds no new root.
const FIRST_WORK: u64 = 4_000_000;
const SHARE: f64 = 0.04;
const FADING: f64 = 0.97;
const LEAST_SHARE: f64 = 0.005;

const MAX_STEPS: usize = 30;

/// A step moves no variable by more than this share of its scale, and a point has converged at this share.
const LONGEST_STEP: f64 = 0.25;
const CONVERGED: f64 = 1e-7;

/// The root is sought within this share of the size of a point that has converged.
const CELL: f64 = 1e-11;

pub(super) struct Multistart<'a> {
    system: System<'a>,
    /// The boxes in which roots are wanted.
    areas: &'a [Vec<Interval>],
    /// Made for the first batch.
    workspace: Option<Workspace>,
    /// The solutions that it has proved.
    known: Vec<Vec<Interval>>,
    starts: usize,
    share: f64,
    account: Account,
}

struct Workspace {
    machine: PointMachine,
    lu: Lu,
    newton: Newton,
    jacobian: SparseRows<Row>,
    values: Vec<Row>,
    sides: Vec<f64>,
    change: Vec<f64>,
    cell: Vec<Interval>,
}

impl<'a> Multistart<'a> {
    pub(super) fn new(system: System<'a>, areas: &'a [Vec<Interval>]) -> Self {
        // One batch takes many factorisations, and must not outweigh the search on a large system.
        let first_batch = (system.variables as u64).saturating_pow(2) * (LANES * MAX_STEPS) as u64 * 20;
        let account = Account::with_debt(SHARE * FIRST_WORK.max(first_batch) as f64);
        Self { system, areas, workspace: None, known: Vec::new(), starts: 0, share: SHARE, account }
    }

    /// Runs a batch of starts if it is time for one, and returns the new solutions that it has proved.
    pub(super) fn find_roots(&mut self, search_work: u64, proofs: &mut Proofs) -> Vec<Region> {
        let system = self.system;
        if self.areas.is_empty() || !self.account.affords_from_share(self.share, search_work) {
            return Vec::new();
        }
        let mut workspace = self.workspace.take().unwrap_or_else(|| Workspace::new(system));
        let (before, mut roots) = (workspace.work(), Vec::new());
        for (variable, row) in workspace.machine.values[..system.variables].iter_mut().enumerate() {
            *row = Row(std::array::from_fn(|lane| self.start(self.starts + lane, variable)));
        }
        self.starts += LANES;
        for lane in lanes_of(workspace.converge(system)) {
            let around = |row: &Row| Interval::around(row.0[lane], CELL * (1.0 + row.0[lane].abs()));
            workspace.cell.clear();
            workspace.cell.extend(workspace.machine.values[..system.variables].iter().map(around));
            let meets_cell = |bounds: &Vec<Interval>| meets(bounds, &workspace.cell);
            if self.areas.iter().any(meets_cell) && !self.known.iter().any(meets_cell) {
                _ = proofs.attempt(&mut workspace.newton, &workspace.cell, &mut roots);
                roots.retain(|root| {
                    root.kind == Kind::Unique && self.areas.iter().any(|area| meets(area, &root.bounds))
                });
                self.known.extend(roots.last().map(|root| root.bounds.clone()).filter(meets_cell));
            }
        }
        self.share = if roots.is_empty() { (FADING * self.share).max(LEAST_SHARE) } else { SHARE };
        self.account.settle(workspace.work() - before, 0.0, 0.0);
        self.workspace = Some(workspace);
        roots
    }

    /// A coordinate of a point in a sequence that fills each area evenly. On a wide one, it keeps to moderate sizes.
    fn start(&self, serial: usize, variable: usize) -> f64 {
        let whole = self.areas[self.areas.len() - 1 - serial % self.areas.len()][variable];
        let (reach, nearest) = (MODERATE * [0.05, 0.3, 0.1, 3.0][serial % 4], 0f64.max(whole.lo()).min(whole.hi()));
        let is_moderate = whole.width() <= 10.0 * MODERATE * (1.0 + whole.mignitude());
        let part =
            if is_moderate && serial % 2 == 1 { whole } else { whole.intersection(Interval::around(nearest, reach)) };
        scatter(part, serial, variable)
    }
}

impl Workspace {
    fn new(system: System) -> Self {
        let mut machine = PointMachine::new(system.code(), system.backend);
        for parameter in system.variables..system.domains.len() {
            machine.values[parameter] = Row([system.outer(parameter).mid(); LANES]);
        }
        Self {
            newton: Newton::new(system),
            machine,
            lu: Lu::new(system.domains.len(), system.stop.clone()),
            jacobian: SparseRows::default(),
            values: Vec::new(),
            sides: Vec::new(),
            change: vec![0.0; system.domains.len()],
            cell: Vec::new(),
        }
    }

    fn work(&self) -> u64 {
        self.machine.work + self.lu.work + self.newton.work()
    }

    /// Takes damped Newton steps from the points in the machine, and returns the lanes that have converged.
    fn converge(&mut self, system: System) -> LaneSet {
        let (mut running, mut converged) = (LaneSet::MAX, 0);
        for _ in 0..MAX_STEPS {
            if running == 0 || system.stop.is_overdue() {
                break;
            }
            self.evaluate(system);
            for lane in lanes_of(running) {
                let length = self.step(system, lane).filter(|length| length.is_finite());
                converged |= LaneSet::from(length.is_some_and(|length| length < CONVERGED)) << lane;
                running &= !(converged | LaneSet::from(length.is_none()) << lane);
            }
        }
        converged
    }

    /// Moves the point of one lane, unless its Jacobian is singular. Returns the length of the step before damping.
    fn step(&mut self, system: System, lane: usize) -> Option<f64> {
        let n = system.variables;
        (self.lu.factorise(&self.jacobian, |slopes| slopes.0[lane], |input| input < n) == n).then_some(())?;
        self.sides.clear();
        self.sides.extend(self.lu.steps().iter().map(|pivot| -self.values[pivot.row].0[lane]));
        self.lu.solve(&mut self.sides, &mut self.change);
        let point = &mut self.machine.values[..n];
        let scale = |k: usize| system.outer(k).width().min(4.0 * (1.0 + point[k].0[lane].abs())).max(f64::MIN_POSITIVE);
        let length = (0..n).map(|k| self.change[k].abs() / scale(k)).max_by(f64::total_cmp)?;
        for (k, coordinate) in point.iter_mut().enumerate() {
            let moved = coordinate.0[lane] + self.change[k] * (LONGEST_STEP / length).min(1.0);
            coordinate.0[lane] = moved.max(system.outer(k).lo()).min(system.outer(k).hi());
        }
        Some(length)
    }

    fn evaluate(&mut self, system: System) {
        self.jacobian.clear();
        self.values.clear();
        for &equation in system.problem.equations() {
            self.values.push(self.machine.forward(equation));
            self.machine.adjoint(equation);
            for &input in system.program().reads(equation) {
                self.jacobian.push(input.index(), *self.machine.derivative(input));
            }
            self.jacobian.finish_row();
        }
    }
}
