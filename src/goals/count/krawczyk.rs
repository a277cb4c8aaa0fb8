//! Krawczyk's test on complex discs, one approximate root in each lane.
//!
//! Let C be any matrix, and X the discs of radii r about a point x. Let e bound |C·f(x)|, and let M bound |I − C·J| for
//! every Jacobian J on X. If e + M·r < r, then z − C·f(z) contracts X into itself. So X holds exactly one root, which
//! is regular and within e + M·r of x. That is true for all coefficients in their intervals.

use std::sync::Arc;

use super::chart::{self, Charts};
use super::homotopy::Homotopy;
use super::roots::{Disc, Root};
use crate::Backend;
use crate::linear::{ComplexSystems, rounding_allowance};
use crate::vm::complex::{Complex, ComplexMachine, ComplexRow, Complexes, radius_up};
use crate::vm::lanes::{LANES, Lanes, Reals, Row, first_lanes, lanes_of, vectorised, with_lanes};

// Tuning chose the constants of this file.

/// The radii of a trial are this many times the last bound, and there are at most this many trials.
const INFLATION: f64 = 2.0;
const MAX_TRIALS: usize = 4;

/// A coordinate that is zero still feels the others. Its radius is at least this share of theirs, and this much.
const COUPLING: f64 = 1e-7;
const LEAST_RADIUS: f64 = 1e-60;

pub(super) struct Krawczyk {
    homotopy: Arc<Homotopy>,
    backend: Backend,
    machine: ComplexMachine,
    charts: Charts,
    /// Its solutions are C.
    systems: ComplexSystems,
    /// The computed Jacobian at the point, row by row.
    jacobian: Vec<ComplexRow>,
    /// Bounds on the moduli of C, and on those of the computed I − C·J.
    inverse: Vec<Row>,
    residual: Vec<Row>,
}

impl Krawczyk {
    pub(super) fn new(homotopy: &Arc<Homotopy>, backend: Backend) -> Self {
        let size = homotopy.bound.unknowns();
        Self {
            homotopy: Arc::clone(homotopy),
            backend,
            machine: ComplexMachine::new(&homotopy.target.code, backend),
            charts: Charts::new(&homotopy.bound),
            systems: ComplexSystems::new(size, size),
            jacobian: vec![ComplexRow::default(); size * size],
            inverse: vec![Row::default(); size * size],
            residual: vec![Row::default(); size * size],
        }
    }

    /// Proves a root near each of some points, where it can. There is at most one point for each lane.
    pub(super) fn prove(&mut self, points: Vec<Vec<Complex>>) -> Vec<Option<Root>> {
        let (size, coordinates) = (self.homotopy.bound.unknowns(), self.homotopy.bound.coordinates());
        let (mut roots, mut open) = (vec![None; points.len()], first_lanes(points.len()));
        for (lane, mut point) in points.into_iter().enumerate() {
            self.charts.set_lane(lane, &chart::normalise(&self.homotopy.bound, &mut point));
            self.machine.values.iter_mut().zip(point).for_each(|(row, value)| row.set_lane(lane, value));
        }
        self.machine.forward();
        self.machine.radii[..coordinates].fill(Row::default());
        self.machine.enclose();
        let offsets = with_lanes!(self.backend, L => self.precondition::<L>());
        let mut reach = offsets.clone();
        for _ in 0..MAX_TRIALS {
            let radii = self.inflate(&reach);
            self.machine.enclose();
            reach = with_lanes!(self.backend, L => self.image::<L>(&offsets, &radii));
            for lane in lanes_of(open).filter(|&lane| reach.iter().zip(&radii).all(|(a, b)| a.0[lane] < b.0[lane])) {
                let exact = |row: &ComplexRow| Disc { centre: row.lane(lane), radius: 0.0 };
                let mut discs: Box<[_]> = self.machine.values[..coordinates].iter().map(exact).collect();
                (0..size).for_each(|column| discs[self.charts.coordinate(lane, column)].radius = reach[column].0[lane]);
                roots[lane] = Some(Root(discs));
                open &= !(1 << lane);
            }
            if open == 0 {
                break;
            }
        }
        roots
    }

    /// Gives the machine's inputs the radii of the next trial, and returns those of the columns.
    fn inflate(&mut self, reach: &[Row]) -> Vec<Row> {
        let mut radii = reach.to_vec();
        self.machine.radii[..self.homotopy.bound.coordinates()].fill(Row::default());
        for lane in 0..LANES {
            let least = COUPLING * reach.iter().fold(0.0, |most, row| row.0[lane].max(most)) + LEAST_RADIUS;
            for (column, radius) in radii.iter_mut().enumerate() {
                radius.0[lane] = INFLATION * radius.0[lane] + least;
                self.machine.radii[self.charts.coordinate(lane, column)].0[lane] = radius.0[lane];
            }
        }
        radii
    }

    /// Computes C and I − C·J at the points, and returns e.
    fn precondition<L: Lanes>(&mut self) -> Vec<Row> {
        vectorised!(L, {
            let (target, machine, size) = (&self.homotopy.target, &self.machine, self.homotopy.bound.unknowns());
            let mut row = vec![ComplexRow::default(); self.homotopy.bound.coordinates()];
            for (equation, columns) in self.jacobian.chunks_exact_mut(size).enumerate() {
                row.fill(ComplexRow::default());
                target.slopes[equation].iter().for_each(|&(k, slope)| row[k] = machine.values[slope.index()]);
                self.charts.gather::<L>(&row, columns);
                let (matrix, identity) = self.systems.row_mut(equation).split_at_mut(size);
                matrix.copy_from_slice(columns);
                identity.fill(ComplexRow::default());
                identity[equation] = ComplexRow::splat(Complex::ONE);
            }
            self.systems.solve(self.backend);
            let mut offsets = vec![Row::default(); size];
            for (i, offset) in offsets.iter_mut().enumerate() {
                let (inverse, mut sum) = (self.systems.solutions(i), Reals::<L>::splat(0.0));
                for (j, value) in target.values.iter().enumerate() {
                    let mut entry = Complexes::<L>::real(-f64::from(i == j));
                    for (factor, row) in inverse.iter().zip(self.jacobian.chunks_exact(size)) {
                        entry = factor.load().mul_add(row[j].load(), entry);
                    }
                    entry.modulus_up().store(&mut self.residual[i * size + j]);
                    let modulus = inverse[j].load::<L>().modulus_up();
                    modulus.store(&mut self.inverse[i * size + j]);
                    let value =
                        Reals::load(&machine.moduli[value.index()]) + Reals::load(&machine.radii[value.index()]);
                    sum = modulus.mul_add(value, sum);
                }
                radius_up(sum).store(offset);
            }
            offsets
        })
    }

    /// Bounds e + M·r, once the machine has enclosed the Jacobian on the discs.
    fn image<L: Lanes>(&self, offsets: &[Row], radii: &[Row]) -> Vec<Row> {
        vectorised!(L, {
            let (machine, size) = (&self.machine, radii.len());
            // An entry of I − C·J takes 2n roundings in each part, each of at most ε/2 of a partial sum. The modulus of
            // a partial sum is at most that of the entry of I + |C|·|J|.
            let rounding = rounding_allowance(2 * size);
            let mut spreads = vec![Row::default(); size];
            for (slopes, spread) in self.homotopy.target.slopes.iter().zip(&mut spreads) {
                let mut sum = Reals::<L>::splat(0.0);
                // A fixed coordinate has the radius 0, and so adds nothing.
                for &(k, slope) in slopes {
                    let (modulus, radius) = (&machine.moduli[slope.index()], &machine.radii[slope.index()]);
                    let error = Reals::<L>::load(modulus).mul_add(rounding, Reals::load(radius));
                    sum = error.mul_add(Reals::load(&machine.radii[k]), sum);
                }
                radius_up(sum).store(spread);
            }
            let mut image = offsets.to_vec();
            for (i, reach) in image.iter_mut().enumerate() {
                let mut sum = Reals::<L>::load(&radii[i]).mul_add(rounding, Reals::load(reach));
                for j in 0..size {
                    sum = Reals::load(&self.residual[i * size + j]).mul_add(Reals::load(&radii[j]), sum);
                    sum = Reals::load(&self.inverse[i * size + j]).mul_add(Reals::load(&spreads[j]), sum);
                }
                radius_up(sum).store(reach);
            }
            image
        })
    }
}
