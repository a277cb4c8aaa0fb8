//! How fine a paving is along each variable, and where its cells are cut.
//!
//! An unbounded set has an endless border, so an unbounded variable gets a *horizon*. Beyond it, lengths are measured
//! on a doubly logarithmic scale, and cells grow with their distance. Far beyond it they are not split at all.

use crate::Interval;

// Tuning chose the constants of this file.

/// How many times farther than the horizon splitting stops.
const FAR: f64 = 1e18;

/// A bound beyond this is as good as infinite.
const BOUNDLESS: f64 = 1e150;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Axis {
    /// The length that is not split.
    finest: f64,
    /// Infinite for a bounded variable.
    horizon: f64,
}

impl Axis {
    fn far(self) -> f64 {
        self.horizon * FAR
    }

    fn position(self, x: f64) -> f64 {
        if x.abs() <= self.horizon {
            return x;
        }
        (self.horizon * (1.0 + (x.abs() / self.horizon).min(FAR).ln().ln_1p())).copysign(x)
    }

    fn point_at(self, position: f64) -> f64 {
        if position.abs() <= self.horizon {
            return position;
        }
        (self.horizon * (position.abs() / self.horizon - 1.0).exp_m1().exp()).copysign(position)
    }

    fn length(self, interval: Interval) -> f64 {
        self.position(interval.hi()) - self.position(interval.lo())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Resolution {
    axes: Vec<Axis>,
    /// The share of its magnitude below which an interval is not split.
    relative: f64,
    /// A trial run found no solution of the inequalities, so what is left is where a claim touches zero.
    pub is_for_claim: bool,
    /// The greatest width of a `manifold` box.
    pub max_width: Option<f64>,
}

impl Resolution {
    /// The same width for every variable. Those that `hull` does not bound get a horizon of at least `horizon`.
    pub(crate) fn new(hull: &[Interval], width: f64, relative: f64, horizon: f64) -> Self {
        let axis = |part: &Interval| {
            let ends = [part.lo().abs(), part.hi().abs()].into_iter().filter(|&end| end <= BOUNDLESS);
            let horizon = if part.magnitude() <= BOUNDLESS { f64::INFINITY } else { ends.fold(horizon, f64::max) };
            Axis { finest: width.max(1.0 / BOUNDLESS), horizon }
        };
        Self { axes: hull.iter().map(axis).collect(), relative, is_for_claim: false, max_width: None }
    }

    /// Refines each variable to a share of its length in `hull`.
    pub(crate) fn refine(&mut self, hull: &[Interval], share: f64) {
        for (axis, &part) in self.axes.iter_mut().zip(hull) {
            axis.finest = axis.finest.min(share * axis.length(part)).max(1.0 / BOUNDLESS);
        }
    }

    /// How many times too wide an interval is, or 0 if it is not to be split.
    #[inline]
    pub(crate) fn coarseness(&self, variable: usize, interval: Interval) -> f64 {
        let axis = self.axes[variable];
        let length = if interval.magnitude() > axis.far() { f64::INFINITY } else { axis.length(interval) };
        let is_fine = length <= axis.finest
            || interval.width() <= self.relative * interval.lo().max(-interval.hi())
            || interval.lo().next_up() >= interval.hi();
        if is_fine { 0.0 } else { length / axis.finest }
    }

    /// Whether an interval lies where nothing is split any more.
    #[inline]
    pub(crate) fn is_remote(&self, variable: usize, interval: Interval) -> bool {
        interval.lo().max(-interval.hi()) >= self.axes[variable].far()
    }

    /// A point strictly inside an interval that is coarse and not remote.
    pub(crate) fn cut(&self, variable: usize, interval: Interval) -> f64 {
        let (axis, lo, hi) = (self.axes[variable], interval.lo(), interval.hi());
        if interval.magnitude() > axis.far() {
            return if hi > axis.far() { axis.far() } else { -axis.far() };
        }
        // The hull that gave an axis no horizon may have been contracted further than this cell.
        if !interval.is_bounded() {
            return crate::base::cut::split_point(interval);
        }
        axis.point_at(0.5 * axis.position(lo) + 0.5 * axis.position(hi)).clamp(lo.next_up(), hi.next_down())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_whole_line_is_cut_even_if_the_hull_is_bounded() {
        let resolution = Resolution::new(&[Interval::new(-1.0, 1.0)], 0.1, 0.0, 10.0);
        assert!(resolution.cut(0, Interval::ENTIRE).is_finite());
    }
}
