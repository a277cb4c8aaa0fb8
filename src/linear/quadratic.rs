//! A strictly convex quadratic program in floating point, by the dual method of Goldfarb and Idnani.
//!
//! It minimises ½·dᵀB·d + g·d with each sparse row of d between two limits. B is known only by a matrix J with
//! J·Jᵀ = B⁻¹. Orthogonal steps keep the active rows times J triangular, and leave that product as it is.

use super::SparseRows;
use super::row_simplex::combine;
use crate::base::Stop;
use crate::vm::lanes::{Lanes, vectorised};

/// A row follows from the active ones if no more than this share of its length is left of it. Tuning chose it.
const DEPENDENT: f64 = 1e-9;

/// What a row may be.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub lo: f64,
    pub hi: f64,
    /// A violation that does not count.
    pub noise: f64,
    /// The row's size, by which violations are compared.
    pub size: f64,
}

struct Active {
    row: usize,
    /// 1 at its lower limit, and −1 at its upper.
    sign: f64,
    multiplier: f64,
    /// Its column of the triangular factor.
    column: Vec<f64>,
}

#[derive(Default)]
pub(crate) struct QuadraticProgram {
    /// J, row by row.
    factor: Vec<f64>,
    active: Vec<Active>,
    /// The rows that are active, or were given up as inconsistent with the active ones.
    is_settled: Vec<bool>,
    pub step: Vec<f64>,
    /// For each row, so that B·d + g is the sum of these times the rows.
    pub multipliers: Vec<f64>,
    /// The entering row times J, and the directions of the step and of the multipliers.
    image: Vec<f64>,
    direction: Vec<f64>,
    rates: Vec<f64>,
    stop: Stop,
    pub work: u64,
}

impl QuadraticProgram {
    pub(crate) fn new(stop: Stop) -> Self {
        Self { stop, ..Self::default() }
    }

    /// Makes B diagonal, with 1/unit² for each variable.
    pub(crate) fn reset(&mut self, units: impl ExactSizeIterator<Item = f64>) {
        let n = units.len();
        self.factor.clear();
        self.factor.resize(n * n, 0.0);
        units.enumerate().for_each(|(index, unit)| self.factor[index * n + index] = unit);
        [&mut self.step, &mut self.image, &mut self.direction].into_iter().for_each(|vector| vector.resize(n, 0.0));
        self.work += (n * (4 + n / 8)) as u64;
    }

    /// Multiplies B by a factor.
    pub(crate) fn scale(&mut self, factor: f64) {
        let root = factor.sqrt().recip();
        self.factor.iter_mut().for_each(|entry| *entry *= root);
        self.work += self.factor.len() as u64 / 2;
    }

    /// The BFGS update for a step s, given B·s and the change y of the gradient. Powell's damping keeps B definite.
    pub(crate) fn update(&mut self, s: &[f64], product: &[f64], y: &mut [f64]) {
        let (curvature, measured) = (dot(s, product), dot(s, y));
        if measured < 0.2 * curvature {
            let share = 0.8 * curvature / (curvature - measured);
            y.iter_mut().zip(product).for_each(|(y, old)| *y = share * *y + (1.0 - share) * old);
        }
        let measured = dot(s, y);
        let root = (measured * curvature).sqrt();
        if !(curvature > 0.0 && root.is_normal()) {
            return;
        }
        let mixed = product.iter().zip(&*y).map(|(old, y)| old / root - y / measured);
        self.work += 2 * combine(&mut self.image, &self.factor, mixed.enumerate());
        for (row, s) in self.factor.chunks_exact_mut(s.len()).zip(s) {
            row.iter_mut().zip(&self.image).for_each(|(entry, part)| *entry += s * part);
        }
    }

    /// Says whether all rows are met. If not, those that conflict with earlier ones are left violated.
    pub(crate) fn solve<L: Lanes>(&mut self, gradient: &[f64], rows: &SparseRows<f64>, limits: &[Limits]) -> bool {
        vectorised!(L, {
            self.active.clear();
            self.is_settled.clear();
            self.is_settled.resize(rows.len(), false);
            self.multipliers.clear();
            self.multipliers.resize(rows.len(), 0.0);
            self.work += combine(&mut self.image, &self.factor, gradient.iter().map(|slope| -slope).enumerate());
            self.find_directions();
            self.step.copy_from_slice(&self.direction);
            let mut is_consistent = true;
            for row in (0..rows.len()).filter(|&row| limits[row].lo == limits[row].hi) {
                let violation = limits[row].lo - self.value(rows, row).0;
                is_consistent &= self.enter(rows, limits, row, violation) || violation.abs() <= 1e3 * limits[row].noise;
            }
            for _ in 0..2 * rows.len() {
                let Some((row, violation)) = self.worst_row(rows, limits) else { break };
                is_consistent &= self.enter(rows, limits, row, violation) || violation.abs() <= 1e3 * limits[row].noise;
            }
            self.active.iter().for_each(|active| self.multipliers[active.row] = active.sign * active.multiplier);
            is_consistent
        })
    }

    /// A row's value, and the size of its terms.
    #[inline(always)]
    fn value(&self, rows: &SparseRows<f64>, row: usize) -> (f64, f64) {
        let terms = rows.row(row).iter().map(|&(column, entry)| entry * self.step[column]);
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
    }

    #[inline(always)]
    fn worst_row(&mut self, rows: &SparseRows<f64>, limits: &[Limits]) -> Option<(usize, f64)> {
        let (mut worst, mut worst_score) = (None, 0.0);
        for (row, &Limits { lo, hi, noise, size }) in limits.iter().enumerate().filter(|row| !self.is_settled[row.0]) {
            let (value, mass) = self.value(rows, row);
            let excess = (lo - value).max(value - hi);
            if excess > noise + 1e-13 * mass && excess > worst_score * size {
                (worst, worst_score) = (Some((row, if value < lo { excess } else { -excess })), excess / size);
            }
        }
        self.work += (rows.nonzeros() + 3 * rows.len()) as u64;
        worst
    }

    /// From `image`, the way to raise a row that keeps the active ones, and how fast their multipliers fall.
    #[inline(always)]
    fn find_directions(&mut self) {
        let (n, count) = (self.step.len(), self.active.len());
        for (entry, row) in self.direction.iter_mut().zip(self.factor.chunks_exact(n)) {
            *entry = dot(&row[count..], &self.image[count..]);
        }
        self.image[..count].clone_into(&mut self.rates);
        for (place, active) in self.active.iter().enumerate().rev() {
            self.rates[place] /= active.column[place];
            let rate = self.rates[place];
            self.rates[..place].iter_mut().zip(&active.column).for_each(|(left, entry)| *left -= rate * entry);
        }
        self.work += (n * (6 + (n - count) / 3) + count * (4 + count / 6)) as u64;
    }

    /// Moves until a row has risen by `violation`, and makes it active. Says whether that could be done.
    #[inline(always)]
    fn enter(&mut self, rows: &SparseRows<f64>, limits: &[Limits], row: usize, violation: f64) -> bool {
        let (sign, mut left, mut multiplier) = (violation.signum(), violation.abs(), 0.0);
        self.is_settled[row] = true;
        while !self.stop.poll(self.work) {
            let signed = rows.row(row).iter().map(|&(column, entry)| (column, sign * entry));
            self.work += combine(&mut self.image, &self.factor, signed);
            self.find_directions();
            let free = &self.image[self.active.len()..];
            let length = dot(free, free);
            let is_independent = length > DEPENDENT * DEPENDENT * dot(&self.image, &self.image);
            let may_leave = |&(place, active): &(usize, &Active)| {
                limits[active.row].lo < limits[active.row].hi
                    && self.rates[place] * limits[active.row].size > DEPENDENT * limits[row].size
            };
            let ratios = self.active.iter().enumerate().filter(may_leave);
            let ratios = ratios.map(|(place, active)| (place, active.multiplier.max(0.0) / self.rates[place]));
            let leaving = ratios.min_by(|a, b| a.1.total_cmp(&b.1));
            let leaving = leaving.filter(|leaving| !is_independent || leaving.1 < left / length);
            if !is_independent && (leaving.is_none() || left <= 1e3 * limits[row].noise) {
                self.multipliers[row] = sign * multiplier;
                return false;
            }
            let distance = leaving.map_or(left / length, |leaving| leaving.1);
            if is_independent {
                self.step.iter_mut().zip(&self.direction).for_each(|(entry, rate)| *entry += distance * rate);
                left -= distance * length;
            }
            self.active.iter_mut().zip(&self.rates).for_each(|(active, rate)| active.multiplier -= distance * rate);
            multiplier += distance;
            let Some((place, _)) = leaving else {
                let column = self.reflect(length.sqrt());
                self.active.push(Active { row, sign, multiplier, column });
                return true;
            };
            self.leave(place);
        }
        false
    }

    /// Gathers the free part of `image`, which has this length, in its first entry by a Householder reflection of J.
    #[inline(always)]
    fn reflect(&mut self, length: f64) -> Vec<f64> {
        let (n, count) = (self.step.len(), self.active.len());
        let shift = length.copysign(self.image[count]);
        self.image[count] += shift;
        let scale = 1.0 / (shift * self.image[count]);
        for (row, along) in self.factor.chunks_exact_mut(n).zip(&self.direction) {
            let factor = scale * (along + shift * row[count]);
            row[count..].iter_mut().zip(&self.image[count..]).for_each(|(entry, part)| *entry -= factor * part);
        }
        self.work += 40 + (n * (6 + (n - count) / 4)) as u64;
        self.image[..count].iter().copied().chain([-shift]).collect()
    }

    /// Drops an active row, and restores the triangle by Givens rotations.
    fn leave(&mut self, place: usize) {
        let n = self.step.len();
        self.is_settled[self.active.remove(place).row] = false;
        for place in place..self.active.len() {
            let (a, b) = (self.active[place].column[place], self.active[place].column[place + 1]);
            let length = (a * a + b * b).sqrt();
            let (cosine, sine) = (a / length, b / length);
            let columns = self.active[place..].iter_mut().map(|active| &mut active.column[..]);
            for entries in columns.chain(self.factor.chunks_exact_mut(n)) {
                let (a, b) = (entries[place], entries[place + 1]);
                (entries[place], entries[place + 1]) = (cosine * a + sine * b, cosine * b - sine * a);
            }
            self.work += 20 + 3 * n as u64;
        }
    }
}

/// Four sums run side by side, which the compiler may not do for one.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, (a, b)| sum + a * b)
}
