//! Choosing combinations of the equations, by least squares over their control points. Any choice is sound.
//!
//! For each axis, one combination comes as near as it can to that axis's t, up to a constant. On a small box that is a
//! row of the inverse Jacobian, and it still makes sense where the Jacobian is singular or not square. One more
//! combination keeps as far from zero as it can.

use super::form::MAX_AXES;
use super::net::{HUGE, Net};
use crate::vm::lanes::{LANES, Lanes, Reals, Row, vectorised};

/// This share of its variance is added to each equation's, so that dependent ones do no harm. Tuning chose it.
const RIDGE: f64 = 1e-14;

/// For each equation, its weight in each lane's combination.
pub(super) struct Weights {
    rows: [Row; LANES],
    equations: usize,
}

impl Weights {
    pub(super) fn rows(&self) -> &[Row] {
        &self.rows[..self.equations]
    }

    /// Combines the first lanes of a net.
    pub(super) fn new<L: Lanes>(net: &mut Net, equations: usize) -> Option<Self> {
        let (mut rows, mut covariance) = ([Row::default(); LANES], [Row::default(); LANES]);
        net.work += (net.points.len() * (1 + equations) / 2 + 4 * equations * equations) as u64;
        vectorised!(L, {
            net.project::<L>(
                0,
                #[inline(always)]
                |a, b| a + b,
            );
            let mut mean = Reals::<L>::splat(0.0);
            for sum in &net.profiles[0][0][..=net.axes[0].degree] {
                mean = mean + Reals::load(sum);
            }
            mean = mean / net.points.len() as f64;
            rows.iter_mut().zip(mean.to_row().0).for_each(|(row, mean)| row.0[MAX_AXES] = mean);
            for (lane, (axis, sums)) in net.axes.iter().zip(&net.profiles[0]).enumerate() {
                let mut moment = Reals::<L>::splat(0.0);
                for (j, sum) in sums[..=axis.degree].iter().enumerate() {
                    moment = Reals::<L>::load(sum).mul_add(j as f64 / axis.degree as f64 - 0.5, moment);
                }
                rows.iter_mut().zip(moment.to_row().0).for_each(|(row, moment)| row.0[lane] = moment);
            }
            for pair in (0..equations).step_by(2) {
                let mut sums = [Reals::<L>::splat(0.0); 2];
                let means = mean.to_row().0;
                for point in &net.points {
                    let deviation = Reals::<L>::load(point) - mean;
                    for (k, sum) in sums.iter_mut().enumerate() {
                        *sum = deviation.mul_add(point.0[pair + k] - means[pair + k], *sum);
                    }
                }
                (covariance[pair], covariance[pair + 1]) = (sums[0].to_row(), sums[1].to_row());
            }

            for (k, error) in net.error.0[..equations].iter().enumerate() {
                covariance[k].0[k] += RIDGE * covariance[k].0[k] + net.points.len() as f64 * error * error;
            }
            // The matrix is positive definite, so Gauss and Jordan need no pivoting.
            for pivot in 0..equations {
                let scale = covariance[pivot].0[pivot].recip();
                let (own, side) =
                    (Reals::<L>::load(&covariance[pivot]) * scale, Reals::<L>::load(&rows[pivot]) * scale);
                for other in 0..equations {
                    let factor = -covariance[other].0[pivot];
                    own.mul_add(factor, Reals::load(&covariance[other])).store(&mut covariance[other]);
                    side.mul_add(factor, Reals::load(&rows[other])).store(&mut rows[other]);
                }
                (covariance[pivot], rows[pivot]) = (own.to_row(), side.to_row());
            }
        });
        let weights = Self { rows, equations };
        weights.rows().iter().flat_map(|row| row.0).all(|weight| weight.abs() < HUGE).then_some(weights)
    }
}
