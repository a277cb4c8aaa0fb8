//! Enclosing a function of one argument between two parallel lines or parabolas.
//!
//! Any line is sound, so the chord's slope is taken. What the function differs from it by is then bounded on eight
//! slices at once with the mean-value form. That needs only an operator's forward and derivative kernels.

use boxwood_isa::{Binary, Unary};

use crate::Interval;
use crate::vm::kernel::{Image, Intervals, Packed, binary, power, unary};
use crate::vm::lanes::{LANES, LaneSet, Lanes, Reals, Row, vectorised};

#[derive(Clone, Copy)]
pub(in crate::contract) enum Curve {
    Unary(Unary),
    Power(i32),
    /// To some exponent in an interval.
    RealPower(Interval),
    /// x·ln x.
    Entropy,
}

/// f(x) lies in `slope`·t + `bend`·t² + `rest`, where t = x − origin.
pub(in crate::contract) struct Fit {
    pub slope: f64,
    pub bend: f64,
    pub rest: Interval,
}

impl Curve {
    #[inline(always)]
    pub(in crate::contract) fn forward<L: Lanes>(self, x: Intervals<L>) -> Image<L> {
        match self {
            Self::Unary(operator) => unary::forward(operator, x),
            Self::Power(exponent) => power::forward(x, exponent),
            Self::RealPower(exponent) => binary::forward(Binary::Pow, x, Packed::splat(exponent).load()),
            Self::Entropy => {
                let logarithm = unary::forward(Unary::Ln, x);
                Image { value: x * logarithm.value, ..logarithm }
            }
        }
    }

    #[inline(always)]
    pub(in crate::contract) fn derivative<L: Lanes>(self, z: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
        match self {
            Self::Unary(operator) => unary::derivative(operator, z, x),
            Self::Power(exponent) => power::derivative(x, exponent),
            Self::RealPower(exponent) => binary::derivative(Binary::Pow, z, x, Packed::splat(exponent).load())[0],
            Self::Entropy => unary::forward(Unary::Ln, x).value + Intervals::point(1.0),
        }
    }

    /// Fits the curve on a bounded range, unless it is undefined or jumps there. Also returns its image.
    pub(in crate::contract) fn fit<L: Lanes>(
        self,
        range: Interval,
        origin: f64,
        may_bend: bool,
    ) -> Option<(Fit, Interval)> {
        let width = range.width() / LANES as f64;
        let mark = |k: usize| if k == LANES { range.hi() } else { (range.lo() + width * k as f64).min(range.hi()) };
        let (starts, ends) = (Row(std::array::from_fn(mark)), Row(std::array::from_fn(|k| mark(k + 1))));
        vectorised!(L, {
            let (starts, ends) = (Reals::<L>::load(&starts), Reals::load(&ends));
            let middles = (starts * 0.5 + ends * 0.5).max(starts).min(ends);
            let (slices, points) = (Intervals::new(starts, ends), Intervals::point(middles));
            let (image, at_points) = (self.forward(slices), self.forward(points));
            let (samples, places) = (at_points.value.hi.to_row().0, (middles - origin).to_row().0);
            let chord = |a: usize, b: usize| (samples[b] - samples[a]) / (places[b] - places[a]);
            let bend = if may_bend { (chord(4, 7) - chord(0, 3)) / (8.0 * width) } else { 0.0 };
            let slope = chord(0, 7) - bend * (places[0] + places[7]);
            if (image.flags | at_points.flags).broken() != 0 || !(slope + bend).is_finite() {
                return None;
            }

            let (line, parabola) = (Intervals::point(slope), Intervals::point(bend));
            let (t, t_point) = (slices - Intervals::point(origin), points - Intervals::point(origin));
            let bent = parabola * t;
            let tilt = self.derivative(image.value, slices) - line - bent - bent;
            let by_mean_value = at_points.value - (line + parabola * t_point) * t_point + tilt * (slices - points);
            let (mut rest, mut values) = (Packed::default(), Packed::default());
            rest.store(by_mean_value.intersection(image.value - (line + bent) * t));
            values.store(image.value);
            Some((Fit { slope, bend, rest: rest.hull(LaneSet::MAX) }, values.hull(LaneSet::MAX)))
        })
    }
}
