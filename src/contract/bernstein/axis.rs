//! One variable's interval as a straight path between two values of its coordinates (u, v), with t from 0 to 1.
//!
//! For an angle that path is a chord of the circle. A form has the same sign there as on the arc, being homogeneous.

use boxwood_isa::{Binary, Unary};

use super::form::MAX_DEGREE;
use crate::Interval;
use crate::linear::rounding_allowance;
use crate::vm::scalar;

/// The widest interval of an angle. Rigour needs less than 2π, where the chord would pass through the origin.
const WIDEST_ANGLE: f64 = 5.0;

pub(super) struct Axis {
    pub degree: usize,
    is_angle: bool,
    /// The interval that the rest is about.
    whole: Interval,
    /// Row j holds the j-th Bernstein coefficient of each term uᵈ⁻ⁱ·vⁱ.
    pub matrix: Vec<f64>,
    /// A bound on |v|. That on |u| is 1.
    pub reach: f64,
    /// Bounds the error of the matrix and of multiplying by it, as a share of `reach`ⁱ for the i-th term.
    pub error: f64,
}

impl Axis {
    pub(super) fn new(degree: usize, is_angle: bool) -> Self {
        let matrix = vec![0.0; (degree + 1) * (degree + 1)];
        Self { degree, is_angle, whole: Interval::EMPTY, matrix, reach: 1.0, error: 0.0 }
    }

    pub(super) fn admits(&self, whole: Interval) -> bool {
        whole.is_bounded() && (!self.is_angle || whole.width() <= WIDEST_ANGLE)
    }

    /// Moves to an interval that it admits, and returns the work.
    pub(super) fn set(&mut self, whole: Interval) -> u64 {
        if std::mem::replace(&mut self.whole, whole) == whole {
            return 0;
        }
        let [u, v] = if self.is_angle {
            let halves = [whole.lo(), whole.hi()].map(|end| Interval::point(0.5) * Interval::point(end));
            [Unary::Cos, Unary::Sin].map(|wave| halves.map(|half| scalar::unary(wave, half).value))
        } else {
            [[1.0; 2], [whole.lo(), whole.hi()]].map(|ends| ends.map(Interval::point))
        };
        // Each entry is a mean of products of `degree` such ends.
        let doubt = u.iter().chain(&v).fold(0.0, |most: f64, end| most.max(end.radius_about(end.mid())));
        self.error = self.degree as f64 * doubt + rounding_allowance(4 * self.degree);
        self.reach = if self.is_angle { 1.0 } else { whole.magnitude() };
        let ([u, v], size) = ([u, v].map(|ends| ends.map(Interval::mid)), self.degree + 1);
        let mut power = [0.0; MAX_DEGREE + 1];
        power[0] = 1.0;
        let mut binomials = power;
        (0..self.degree).for_each(|degree| multiply(&mut binomials, degree, [1.0; 2]));
        for term in 0..size {
            let mut product = power;
            (term..self.degree).for_each(|degree| multiply(&mut product, degree, u));
            (0..size).for_each(|row| self.matrix[row * size + term] = product[row] / binomials[row]);
            if term < self.degree {
                multiply(&mut power, term, v);
            }
        }
        (size.pow(3) / 4 + 2 * size * size + if self.is_angle { 120 } else { 10 }) as u64
    }

    /// Encloses the values of the variable for a part of t's range.
    pub(super) fn part(&self, t: Interval) -> Interval {
        let (start, end) = (Interval::point(self.whole.lo()), Interval::point(self.whole.hi()));
        let at = |t: f64| {
            let (t, one) = (Interval::point(t), Interval::point(1.0));
            if !self.is_angle {
                return start + t * (end - start);
            }
            let half = Interval::point(0.5) * (end - start);
            let [cos, sin] = [Unary::Cos, Unary::Sin].map(|wave| scalar::unary(wave, half).value);
            start + Interval::point(2.0) * scalar::binary(Binary::Atan2, t * sin, one - t + t * cos).value
        };
        let lo = if t.lo() > 0.0 { at(t.lo()).lo() } else { start.lo() };
        let hi = if t.hi() < 1.0 { at(t.hi()).hi() } else { end.hi() };
        self.whole.intersection(Interval::new(lo, hi))
    }
}

/// Multiplies a polynomial of some degree by a linear one. Both are in powers of 1 − t and t.
fn multiply(polynomial: &mut [f64; MAX_DEGREE + 1], degree: usize, [start, end]: [f64; 2]) {
    for k in (1..=degree + 1).rev() {
        polynomial[k] = polynomial[k] * start + polynomial[k - 1] * end;
    }
    polynomial[0] *= start;
}
