//! Following the paths of a homotopy from s = 1 to 0 in floating point, one path in each lane.
//!
//! A *round* evaluates it, and solves for a Newton correction and a tangent. Each lane's [`Stepper`] then
//! decides what its next round is for, so lanes never wait for each other.

use std::sync::Arc;

use super::chart::{Chart, Charts};
use super::homotopy::{Homotopy, Method};
use super::path::{Attempt, Next, Path, Stepper};
use crate::Backend;
use crate::linear::ComplexSystems;
use crate::vm::complex::{Complex, ComplexMachine, ComplexRow, Complexes};
use crate::vm::lanes::{LANES, LaneSet, Lanes, Mask, Reals, Row, lanes_of, vectorised, with_lanes};

// Tuning chose the constants of this file.

/// Any γ off a few rays keeps the paths apart until s = 0.
const GAMMA: Complex = Complex { re: 0.387_815_3, im: 0.921_737_1 };

/// A path changes its chart once the square of a coordinate's modulus exceeds this.
const MAX_NORM: f64 = 4.0;

/// Changes are measured against the size of each coordinate, but a square of a modulus counts as at least this.
const LEAST_NORM: f64 = 1e-10;

/// The end of a path, with no point if it was given up.
pub(super) type End = (Attempt, Option<Vec<Complex>>);

pub(super) struct Tracker {
    homotopy: Arc<Homotopy>,
    backend: Backend,
    /// Its inputs are the points that are being corrected.
    target: ComplexMachine,
    start: ComplexMachine,
    systems: ComplexSystems,
    charts: Charts,
    /// As in [`Path::knots`].
    knots: [Vec<ComplexRow>; 4],
    /// One row of the Jacobian, and later the correction. Like the tangent, it has an entry for each coordinate.
    scratch: Vec<ComplexRow>,
    tangent: Vec<ComplexRow>,
    lanes: [(Stepper, Chart); LANES],
    /// As in [`Path::powers`], for the lanes of `first_leg`.
    powers: Vec<Row>,
    first_leg: LaneSet,
    busy: LaneSet,
    /// The lanes that begin a step in the next round.
    stepping: LaneSet,
}

/// The squares of a round's sizes.
#[derive(Default)]
struct Norms {
    correction: Row,
    motion: Row,
    greatest_coordinate: Row,
}

impl Tracker {
    pub(super) fn new(homotopy: &Arc<Homotopy>, backend: Backend) -> Self {
        let vector = vec![ComplexRow::default(); homotopy.bound.coordinates()];
        Self {
            homotopy: Arc::clone(homotopy),
            backend,
            target: ComplexMachine::new(&homotopy.target.code, backend),
            start: ComplexMachine::new(&homotopy.start.code, backend),
            systems: ComplexSystems::new(homotopy.bound.unknowns(), 2),
            charts: Charts::new(&homotopy.bound),
            knots: std::array::from_fn(|_| vector.clone()),
            scratch: vector.clone(),
            tangent: vector,
            lanes: Default::default(),
            powers: match &homotopy.method {
                Method::Products(_) => Vec::new(),
                Method::Polyhedral(polyhedral) => vec![Row::default(); polyhedral.terms()],
            },
            first_leg: 0,
            busy: 0,
            stepping: 0,
        }
    }

    /// The work of a round, given that of evaluating the homotopy.
    pub(super) fn round_cost(unknowns: usize, evaluation: u64) -> u64 {
        let size = unknowns as u64;
        evaluation + ComplexSystems::cost(unknowns, 2) + 2 * size * size + 10 * size + 100
    }

    pub(super) fn has_room(&self) -> bool {
        self.busy != LaneSet::MAX
    }

    pub(super) fn is_idle(&self) -> bool {
        self.busy == 0
    }

    /// Starts a path in a free lane.
    pub(super) fn begin(&mut self, attempt: Attempt) {
        let path = self.homotopy.path(attempt, &mut self.systems, self.backend);
        self.resume(path);
    }

    /// Puts a path in a free lane.
    pub(super) fn resume(&mut self, path: Path) {
        let lane = self.busy.trailing_ones() as usize;
        for (rows, knot) in self.knots.iter_mut().zip(&path.knots) {
            rows.iter_mut().zip(knot).for_each(|(row, &value)| row.set_lane(lane, value));
        }
        self.charts.set_lane(lane, &path.chart);
        self.powers.iter_mut().zip(&path.powers).for_each(|(row, &power)| row.0[lane] = power);
        self.first_leg |= LaneSet::from(!path.powers.is_empty()) << lane;
        self.lanes[lane] = (path.stepper, path.chart);
        self.busy |= 1 << lane;
        self.stepping |= 1 << lane;
    }

    /// Takes all paths out of the lanes.
    pub(super) fn suspend(&mut self) -> Vec<Path> {
        lanes_of(self.busy).map(|lane| self.take(lane)).collect()
    }

    fn take(&mut self, lane: usize) -> Path {
        let is_on_first_leg = self.release(lane);
        let (stepper, chart) = std::mem::take(&mut self.lanes[lane]);
        let knots = self.knots.each_ref().map(|rows| rows.iter().map(|row| row.lane(lane)).collect());
        Path {
            stepper,
            chart,
            knots,
            powers: self.powers.iter().filter(|_| is_on_first_leg).map(|row| row.0[lane]).collect(),
        }
    }

    /// Frees a lane, and returns whether its path was on its first leg.
    fn release(&mut self, lane: usize) -> bool {
        let was_on_first_leg = self.first_leg >> lane & 1 == 1;
        self.busy &= !(1 << lane);
        self.first_leg &= !(1 << lane);
        was_on_first_leg
    }

    /// Does one round in every busy lane.
    pub(super) fn round(&mut self, ends: &mut Vec<End>) {
        let (mut weights, stepping) = ([Row::default(); 3], std::mem::take(&mut self.stepping));
        for lane in lanes_of(stepping) {
            weights.iter_mut().zip(self.lanes[lane].0.predict()).for_each(|(row, weight)| row.0[lane] = weight);
        }
        let s = Row(self.lanes.each_ref().map(|lane| lane.0.s));
        with_lanes!(self.backend, L => self.predict::<L>(stepping, &weights));
        if let Method::Polyhedral(polyhedral) = &self.homotopy.method {
            let inputs = &mut self.start.values[self.homotopy.bound.coordinates()..];
            with_lanes!(self.backend, L => polyhedral.coefficients::<L>(&s, self.first_leg, &self.powers, inputs));
            self.start.forward();
            with_lanes!(self.backend, L => self.linearise_start::<L>());
        } else {
            self.target.forward();
            self.start.forward();
            with_lanes!(self.backend, L => self.linearise::<L>(&s));
        }
        self.systems.solve(self.backend);
        let norms = with_lanes!(self.backend, L => self.correct::<L>());

        let (mut advancing, mut second_legs) = (0, Vec::new());
        for lane in lanes_of(self.busy) {
            let next = self.lanes[lane].0.judge(norms.correction.0[lane].sqrt(), norms.motion.0[lane].sqrt());
            advancing |= LaneSet::from(next == Next::Advance) << lane;
            self.stepping |= LaneSet::from(matches!(next, Next::Advance | Next::Retreat)) << lane;
            if matches!(next, Next::Arrive | Next::GiveUp) {
                let (has_second_leg, attempt) = (self.release(lane), self.lanes[lane].0.attempt);
                let point = self.target.values[..self.tangent.len()].iter().map(|row| row.lane(lane));
                match (next == Next::Arrive).then(|| point.collect()) {
                    Some(point) if has_second_leg => {
                        second_legs.push(Path::new(attempt, &self.homotopy.bound, point, Vec::new()))
                    }
                    point => ends.push((attempt, point)),
                }
            }
        }
        with_lanes!(self.backend, L => self.advance::<L>(advancing));
        for lane in lanes_of(advancing).filter(|&lane| norms.greatest_coordinate.0[lane] > MAX_NORM) {
            let mut path = self.take(lane);
            path.recentre(&self.homotopy.bound);
            self.resume(path);
        }
        second_legs.into_iter().for_each(|path| self.resume(path));
    }

    fn predict<L: Lanes>(&mut self, lanes: LaneSet, weights: &[Row; 3]) {
        vectorised!(L, {
            let [last, tangent, earlier, earlier_tangent] = &self.knots;
            for (k, last) in last.iter().enumerate() {
                let mut sum = (earlier[k].load::<L>() - last.load()).scaled_add(Reals::load(&weights[1]), last.load());
                sum = tangent[k].load().scaled_add(Reals::load(&weights[0]), sum);
                sum = earlier_tangent[k].load().scaled_add(Reals::load(&weights[2]), sum);
                let point = Complexes::select(Mask::from_set(lanes), sum, self.target.values[k].load());
                self.target.values[k].store(point);
                self.start.values[k].store(point);
            }
        });
    }

    /// Sets up the Jacobian, with the homotopy's value and its derivative by −s as right-hand sides.
    fn linearise<L: Lanes>(&mut self, s: &Row) {
        vectorised!(L, {
            let (Homotopy { target, start, .. }, s) = (&*self.homotopy, Reals::<L>::load(s));
            let gamma = Complexes { re: GAMMA.re.into(), im: GAMMA.im.into() };
            let (of_target, of_start, size) = (Reals::splat(1.0) - s, gamma.scaled(s), target.values.len());
            for equation in 0..size {
                for entry in &mut self.scratch {
                    entry.store(Complexes::<L>::real(0.0));
                }
                for &(k, slope) in &target.slopes[equation] {
                    self.scratch[k].store(self.target.values[slope.index()].load().scaled(of_target));
                }
                for &(k, slope) in &start.slopes[equation] {
                    let sum = of_start.mul_add(self.start.values[slope.index()].load(), self.scratch[k].load());
                    self.scratch[k].store(sum);
                }
                let row = self.systems.row_mut(equation);
                self.charts.gather::<L>(&self.scratch, row);
                let f = self.target.values[target.values[equation].index()].load();
                let g = gamma * self.start.values[start.values[equation].index()].load();
                row[size].store(f.scaled_add(of_target, g.scaled(s)));
                row[size + 1].store(f - g);
            }
        });
    }

    /// The same for a polyhedral homotopy.
    fn linearise_start<L: Lanes>(&mut self) {
        let Homotopy { start, method: Method::Polyhedral(polyhedral), .. } = &*self.homotopy else { return };
        vectorised!(L, {
            let (values, size) = (&self.start.values, start.values.len());
            for equation in 0..size {
                self.scratch.fill(ComplexRow::default());
                for &(k, slope) in &start.slopes[equation] {
                    self.scratch[k] = values[slope.index()];
                }
                let row = self.systems.row_mut(equation);
                self.charts.gather::<L>(&self.scratch, row);
                (row[size], row[size + 1]) =
                    (values[start.values[equation].index()], values[polyhedral.rates[equation].index()]);
            }
        });
    }

    fn correct<L: Lanes>(&mut self) -> Norms {
        vectorised!(L, {
            self.scratch.fill(ComplexRow::default());
            self.tangent.fill(ComplexRow::default());
            for column in 0..self.homotopy.bound.unknowns() {
                let solutions = self.systems.solutions(column);
                self.charts.scatter::<L>(column, solutions[0].load(), &mut self.scratch);
                self.charts.scatter::<L>(column, solutions[1].load(), &mut self.tangent);
            }
            let [mut correction, mut motion, mut greatest] = [Reals::<L>::splat(0.0); 3];
            for ((point, change), last) in self.target.values.iter_mut().zip(&self.scratch).zip(&self.knots[0]) {
                let moved = point.load() - change.load();
                point.store(moved);
                let weight = Reals::splat(1.0) / moved.norm().max(last.load().norm()).max(LEAST_NORM);
                correction = change.load().norm().mul_add(weight, correction);
                motion = (moved - last.load()).norm().mul_add(weight, motion);
                greatest = greatest.max(moved.norm());
            }
            Norms { correction: correction.to_row(), motion: motion.to_row(), greatest_coordinate: greatest.to_row() }
        })
    }

    /// Makes the corrected points of some lanes their last knots.
    fn advance<L: Lanes>(&mut self, lanes: LaneSet) {
        vectorised!(L, {
            let (moves, [last, tangent, earlier, earlier_tangent]) = (Mask::<L>::from_set(lanes), &mut self.knots);
            for (new, last, earlier) in
                [(&self.target.values, last, earlier), (&self.tangent, tangent, earlier_tangent)]
            {
                for ((new, last), earlier) in new.iter().zip(last).zip(earlier) {
                    earlier.store(Complexes::select(moves, last.load(), earlier.load()));
                    last.store(Complexes::select(moves, new.load(), last.load()));
                }
            }
        });
    }
}
