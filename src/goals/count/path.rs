//! One path of the homotopy: where it is, and how long a step it takes next.
//!
//! Its parameter s falls from 1 to 0, since doubles are dense there: roots that differ widely in size only part when s
//! is tiny. A step extrapolates a cubic through the last two points and their tangents, and corrects it by Newton's
//! method. Tuning chose every constant here. A wrong one can cost a count, and cannot falsify one.

use super::bound::Bound;
use super::chart::{self, Chart};
use crate::vm::complex::Complex;

const FIRST_STEP: f64 = 0.08;

/// What steps aim at: the first correction as a share of the step's motion, and the second as a share of the first.
const ERROR: f64 = 0.15;
const CONTRACTION: f64 = 0.07;
/// A step is refused if it misses those aims by this factor.
const TOLERANCE: f64 = 5.0;
/// Each attempt at a path multiplies the aims by one of these.
const STRICTNESS: [f64; 4] = [1.0, 0.1, 0.01, 0.001];
/// The least and the greatest ratio of a step to the one before.
const GROWTH: [f64; 2] = [0.5, 2.5];

/// A high power of 1 − s gives no warning before it matters. Until all do, a step is at most this share of s.
const WARY_STEP: f64 = 0.7;

/// A relative correction this small may be nothing but rounding.
const NOISE: f64 = 1e-9;
/// The most corrections in a step, and at the end of the path.
const MAX_CORRECTIONS: u32 = 3;
const MAX_POLISHING: u32 = 8;

/// A path is given up below this s, with a step below this share of s, or after this many steps.
const LEAST_S: f64 = 1e-32;
const LEAST_STEP: f64 = 1e-9;
const MAX_STEPS: u32 = 3000;

/// Which path, and how many times it was followed before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Attempt {
    pub number: u64,
    pub retries: u8,
}

/// A path outside the lanes.
pub(super) struct Path {
    pub stepper: Stepper,
    pub chart: Chart,
    /// The last point and its tangent, and then the point before and its tangent.
    pub knots: [Vec<Complex>; 4],
    /// On the first leg of a [polyhedral](super::polyhedral) path, each term's power of 1 − s. Otherwise it is empty.
    pub powers: Vec<f64>,
}

impl Path {
    pub(super) fn new(attempt: Attempt, bound: &Bound, mut point: Vec<Complex>, powers: Vec<f64>) -> Self {
        let (chart, zero) = (chart::normalise(bound, &mut point), vec![Complex::default(); point.len()]);
        let stepper = Stepper::new(attempt, powers.iter().copied().fold(1.0, f64::max));
        Self { stepper, chart, knots: [point.clone(), zero.clone(), point, zero], powers }
    }

    /// Moves to the chart in which the last point has no coordinate beyond 1.
    pub(super) fn recentre(&mut self, bound: &Bound) {
        self.chart = chart::normalise(bound, &mut self.knots[0].clone());
        let [point, tangent, earlier, earlier_tangent] = &mut self.knots;
        chart::rescale(bound, &self.chart, point, tangent);
        chart::rescale(bound, &self.chart, earlier, earlier_tangent);
    }
}

/// What follows a correction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Correct,
    /// The point is on the path, and the next step starts from it.
    Advance,
    /// A shorter step starts from the last point.
    Retreat,
    /// The point is as near a root as floating point gets.
    Arrive,
    GiveUp,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Stepper {
    pub attempt: Attempt,
    /// Where the step in progress leads.
    pub s: f64,
    /// The s of the last point and of the one before.
    knots: [f64; 2],
    /// The greatest power of 1 − s in the homotopy.
    greatest_power: f64,
    steps: u32,
    /// The number of corrections in this step, and the size of the last.
    corrections: u32,
    last_correction: f64,
    /// By how much this step has missed its aims. It is below 1 if it could have been longer.
    strain: f64,
    /// A step to s = 0 has failed, so steps are now a share of what is left.
    has_missed_end: bool,
    is_polishing: bool,
}

impl Stepper {
    fn new(attempt: Attempt, greatest_power: f64) -> Self {
        Self { attempt, greatest_power, s: 1.0, knots: [1.0; 2], ..Self::default() }
    }

    /// Begins the step anew, and returns what the prediction adds to the last point: the weights of its tangent, of the
    /// way back to the point before, and of the tangent there.
    pub(super) fn predict(&mut self) -> [f64; 3] {
        (self.corrections, self.is_polishing) = (0, false);
        let (step, before) = (self.s - self.knots[0], self.knots[0] - self.knots[1]);
        if before == 0.0 {
            return [step, 0.0, 0.0];
        }
        let t = step / before;
        [step * (1.0 + t) * (1.0 + t), t * t * (3.0 + 2.0 * t), step * t * (1.0 + t)]
    }

    /// Judges a correction by its size, and by how far the step has moved the point. Either may be NaN.
    pub(super) fn judge(&mut self, correction: f64, motion: f64) -> Next {
        let strictness = STRICTNESS[usize::from(self.attempt.retries).min(STRICTNESS.len() - 1)];
        let contraction = correction / std::mem::replace(&mut self.last_correction, correction);
        self.corrections += 1;
        let is_noise = correction <= NOISE;
        if self.is_polishing {
            let goes_on = !is_noise && contraction < 0.5 && self.corrections < MAX_POLISHING;
            return if goes_on { Next::Correct } else { Next::Arrive };
        }
        if self.steps == 0 {
            return self.move_to(FIRST_STEP * strictness, Next::Advance);
        }
        let error = correction / (motion + NOISE) / (ERROR * strictness);
        let strain = if self.corrections == 1 { error } else { contraction / (CONTRACTION * strictness) };
        // Once a point is this near, rounding may keep corrections from shrinking.
        let is_near = is_noise || (self.corrections > 1 && error < 1e-4);
        if !(is_near || strain <= TOLERANCE) {
            return self.retreat();
        }
        self.strain = if self.corrections == 1 { 0.0 } else { self.strain };
        self.strain = self.strain.max(if is_near { 0.0 } else { strain });
        if is_near || (self.corrections > 1 && strain <= 2.0) {
            return self.advance();
        }
        if self.corrections < MAX_CORRECTIONS { Next::Correct } else { self.retreat() }
    }

    fn advance(&mut self) -> Next {
        if self.s == 0.0 {
            self.is_polishing = true;
            return Next::Correct;
        }
        // The error of the cubic grows with the fourth power of the step.
        let growth = self.strain.sqrt().sqrt().recip().clamp(GROWTH[0], GROWTH[1]);
        let shrinking = if self.has_missed_end { self.s / self.knots[0] } else { 1.0 };
        let step = (self.knots[0] - self.s) * growth * shrinking;
        self.knots = [self.s, self.knots[0]];
        self.move_to(step, Next::Advance)
    }

    fn retreat(&mut self) -> Next {
        self.has_missed_end |= self.s == 0.0;
        self.move_to((self.knots[0] - self.s) * GROWTH[0], Next::Retreat)
    }

    fn move_to(&mut self, step: f64, next: Next) -> Next {
        let from = self.knots[0];
        let step = if from * self.greatest_power > 1.0 { step.min(WARY_STEP * from) } else { step };
        (self.s, self.steps) = ((from - step).max(0.0), self.steps + 1);
        if from > LEAST_S && step > LEAST_STEP * from && self.steps < MAX_STEPS { next } else { Next::GiveUp }
    }
}
