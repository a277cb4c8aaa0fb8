//! The Bernstein coefficients of some forms on one box, with one form in each lane.
//!
//! The graph of any combination of the forms lies in the convex hull of these *control points*, which stand on an even
//! grid over the box. So it can be zero only where that hull meets zero.

use super::axis::Axis;
use super::expand::Expansion;
use super::form::{MAX_AXES, MAX_DEGREE};
use super::regression::Weights;
use crate::Interval;
use crate::base::Refuted;
use crate::linear::rounding_allowance;
use crate::vm::lanes::{LANES, LaneSet, Lanes, Reals, Row, lanes_of, vectorised};

/// Rigour needs no sum to overflow, so the forms and the weights of a combination stay below this.
pub(super) const HUGE: f64 = 1e140;

/// Exceeds the sum of all that can underflow, before it is multiplied further. Rigour needs it.
const UNDERFLOW: f64 = 1e-290;

/// Exceeds the rounding of a place where the hull meets zero, between 0 and 1. Rigour needs it.
const PLACE_ROUNDING: f64 = 1e-14;

/// One number for each slice of the grid across each axis.
pub(super) type Profiles = [[Row; MAX_DEGREE + 1]; MAX_AXES];

pub(super) struct Net {
    pub axes: Vec<Axis>,
    /// The middles of the forms' coefficients.
    coefficients: Vec<Row>,
    radii: Vec<Row>,
    /// A bound on all coefficients, and at least 1.
    largest: f64,
    pub points: Vec<Row>,
    /// Bounds the error of every point.
    pub error: Row,
    /// What [`project`](Self::project) found.
    pub profiles: Box<[Profiles; 2]>,
    scratch: Vec<Row>,
    pub work: u64,
}

impl Net {
    pub(super) fn new(expansion: &Expansion, axes: usize) -> Self {
        let axes: Vec<_> = (0..axes).map(|k| Axis::new(expansion.degrees[k], expansion.is_angle[k])).collect();
        let zeros = vec![Row::default(); axes.iter().map(|axis| axis.degree + 1).product()];
        let (mut coefficients, mut radii, mut largest) = (zeros.clone(), zeros.clone(), 1f64);
        for (lane, form) in expansion.forms.iter().enumerate() {
            for ((part, middle), radius) in form.coefficients.iter().zip(&mut coefficients).zip(&mut radii) {
                (middle.0[lane], radius.0[lane]) = (part.mid(), part.radius_about(part.mid()));
                largest = largest.max(part.magnitude());
            }
        }
        let (error, profiles) = Default::default();
        Self { axes, coefficients, radii, largest, points: zeros.clone(), error, profiles, scratch: zeros, work: 0 }
    }

    /// Finds the points for the intervals of the axes, unless they might overflow.
    pub(super) fn place<L: Lanes>(&mut self) -> Option<()> {
        let growth = self.axes.iter().map(|axis| (0..axis.degree).map(|_| axis.reach.max(1.0)).product::<f64>());
        let ceiling = Some(self.largest * growth.product::<f64>()).filter(|&ceiling| ceiling < HUGE)?;
        // The last part is for a combination of the lanes.
        let share = self.axes.iter().map(|axis| axis.error).sum::<f64>() + rounding_allowance(LANES);
        // Rigour needs a small share, so that the factor below covers the errors of the errors.
        (share < 1e-4).then_some(())?;
        vectorised!(L, {
            for ((bound, middle), radius) in self.scratch.iter_mut().zip(&self.coefficients).zip(&self.radii) {
                Reals::<L>::load(middle).abs().mul_add(share, Reals::load(radius)).store(bound);
            }
            let mut size = self.scratch.len();
            for axis in self.axes.iter().rev() {
                let stride = size / (axis.degree + 1);
                for place in (stride..size).rev() {
                    let lower = Reals::load(&self.scratch[place - stride]);
                    let higher = Reals::<L>::load(&self.scratch[place]);
                    higher.mul_add(axis.reach, lower).store(&mut self.scratch[place - stride]);
                }
                size = stride;
            }
            Reals::<L>::load(&self.scratch[0]).mul_add(1.01, UNDERFLOW * ceiling).store(&mut self.error);
        });
        for (index, axis) in self.axes.iter().enumerate() {
            let (from, to) = (if index == 0 { &self.coefficients } else { &self.points }, &mut self.scratch);
            match axis.degree + 1 {
                2 => vectorised!(L, change_basis::<L>(2, &axis.matrix, from, to)),
                3 => vectorised!(L, change_basis::<L>(3, &axis.matrix, from, to)),
                4 => vectorised!(L, change_basis::<L>(4, &axis.matrix, from, to)),
                5 => vectorised!(L, change_basis::<L>(5, &axis.matrix, from, to)),
                size => vectorised!(L, change_basis::<L>(size, &axis.matrix, from, to)),
            }
            std::mem::swap(&mut self.points, &mut self.scratch);
            self.work += (self.points.len() * (axis.degree + 2) / 4) as u64;
        }
        Some(())
    }

    /// Replaces each lane by a combination of the first few.
    pub(super) fn combine<L: Lanes>(&mut self, weights: &Weights) {
        vectorised!(L, {
            let zero = Reals::<L>::splat(0.0);
            for point in &mut self.points {
                let terms = weights.rows().iter().zip(&point.0);
                let mut sum = zero;
                for (weight, &value) in terms {
                    sum = Reals::<L>::load(weight).mul_add(value, sum);
                }
                sum.store(point);
            }
            let mut error = zero;
            for (weight, &own) in weights.rows().iter().zip(&self.error.0) {
                error = Reals::<L>::load(weight).abs().mul_add(own, error);
            }
            error.mul_add(1.01, UNDERFLOW).store(&mut self.error);
        });
        self.work += (self.points.len() * (1 + weights.rows().len()) / 3) as u64;
    }

    /// Reduces each slice of the grid to one number, and keeps those in one of the two profiles.
    #[inline(always)]
    pub(super) fn project<L: Lanes>(&mut self, profile: usize, reduce: impl Fn(Reals<L>, Reals<L>) -> Reals<L>) {
        let mut size = self.points.len();
        self.scratch.copy_from_slice(&self.points);
        for (axis, profile) in self.axes.iter().zip(&mut self.profiles[profile]).rev() {
            size /= axis.degree + 1;
            let (first, others) = self.scratch.split_at_mut(size);
            let mut total = Reals::<L>::load(&first[0]);
            for point in &first[1..] {
                total = reduce(total, Reals::load(point));
            }
            total.store(&mut profile[0]);
            // The first slice takes in the others, and is then the grid of the axes that are left.
            for (slice, slot) in others.chunks_exact(size).zip(&mut profile[1..=axis.degree]) {
                let mut total = Reals::<L>::load(&slice[0]);
                reduce(total, Reals::load(&first[0])).store(&mut first[0]);
                for (point, kept) in slice[1..].iter().zip(&mut first[1..]) {
                    let point = Reals::load(point);
                    total = reduce(total, point);
                    reduce(point, Reals::load(kept)).store(kept);
                }
                total.store(slot);
            }
        }
        self.work += 3 * self.points.len() as u64 / 2;
    }

    /// Narrows each axis's t to where some lanes may be at most zero, and others at least zero.
    pub(super) fn narrow<L: Lanes>(
        &mut self,
        at_most: LaneSet,
        at_least: LaneSet,
        parts: &mut [Interval],
    ) -> Result<(), Refuted> {
        vectorised!(L, {
            self.project::<L>(
                0,
                #[inline(always)]
                |a, b| a.min(b),
            );
            self.project::<L>(
                1,
                #[inline(always)]
                |a, b| a.max(b),
            );
            for (index, (axis, part)) in self.axes.iter().zip(&mut *parts).enumerate() {
                for (profiles, (sign, lanes)) in self.profiles.iter().zip([(1.0, at_most), (-1.0, at_least)]) {
                    let [from, to] = where_not_positive::<L>(&profiles[index][..=axis.degree], sign, &self.error);
                    for lane in lanes_of(lanes) {
                        let places = Interval::new(from.0[lane] - PLACE_ROUNDING, to.0[lane] + PLACE_ROUNDING);
                        *part = part.intersection(places);
                    }
                }
                self.work += (20 + 2 * axis.degree * (axis.degree + 1)) as u64;
            }
        });
        if parts.iter().any(|part| part.is_empty()) { Err(Refuted) } else { Ok(()) }
    }
}

/// Changes the basis of the fastest axis, and makes it the slowest. After all axes, their order is as it was.
#[inline(always)]
fn change_basis<L: Lanes>(size: usize, matrix: &[f64], from: &[Row], to: &mut [Row]) {
    let (matrix, stride) = (&matrix[..size * size], from.len() / size);
    for (place, fibre) in from.chunks_exact(size).enumerate() {
        for (row, entries) in matrix.chunks_exact(size).enumerate() {
            let mut sum = Reals::<L>::load(&fibre[0]) * entries[0];
            for (term, &entry) in fibre[1..].iter().zip(&entries[1..]) {
                sum = Reals::<L>::load(term).mul_add(entry, sum);
            }
            sum.store(&mut to[row * stride + place]);
        }
    }
}

/// The first and the last t at which the convex hull of `sign`·`heights` − `error` is at most zero. They cross if there
/// is none.
#[inline(always)]
fn where_not_positive<L: Lanes>(heights: &[Row], sign: f64, error: &Row) -> [Row; 2] {
    let (mut from, mut to) = (Reals::<L>::splat(2.0), Reals::<L>::splat(-1.0));
    let (step, error) = (1.0 / (heights.len() - 1) as f64, Reals::<L>::load(error));
    for (j, height) in heights.iter().enumerate() {
        let (here, height) = (j as f64 * step, Reals::<L>::load(height) * sign - error);
        let is_low = height.le(0.0);
        (from, to) = (is_low.select(from.min(here), from), is_low.select(to.max(here), to));
        for (i, earlier) in heights[..j].iter().enumerate() {
            let earlier = Reals::<L>::load(earlier) * sign - error;
            let crosses = (is_low & earlier.gt(0.0)) | (!is_low & earlier.le(0.0));
            let place = (earlier / (earlier - height)).mul_add((j - i) as f64 * step, i as f64 * step);
            (from, to) = (crosses.select(from.min(place), from), crosses.select(to.max(place), to));
        }
    }
    [from.to_row(), to.to_row()]
}
