//! Where to cut an interval.

use crate::Interval;

/// An interval that spans more than this ratio of magnitudes is cut by orders of magnitude. Halving the doubles' whole
/// range would take a thousand cuts to reach everyday sizes; this takes five.
const VAST: f64 = 1e10;

/// Marks on an interval: evenly spaced on an ordinary one, and evenly in the logarithm on a vast one.
pub(crate) struct Ruler {
    interval: Interval,
    /// The ends on the logarithmic scale, if that is in use.
    logarithmic: Option<[f64; 2]>,
}

impl Ruler {
    pub(crate) fn new(interval: Interval) -> Self {
        let least = interval.lo().max(-interval.hi()).max(1.0);
        let log = |x: f64| x.abs().min(f64::MAX).ln_1p().copysign(x);
        let vast = interval.magnitude() / VAST > least || !interval.is_bounded();
        Self { interval, logarithmic: vast.then(|| [log(interval.lo()), log(interval.hi())]) }
    }

    /// The finite point of the interval that lies this share of the way along it.
    pub(crate) fn at(&self, share: f64) -> f64 {
        let [lo, hi] = self.logarithmic.unwrap_or([self.interval.lo(), self.interval.hi()]);
        let mark = lo * (1.0 - share) + hi * share;
        let point = if self.logarithmic.is_some() { mark.abs().exp_m1().copysign(mark) } else { mark };
        point.clamp(self.interval.lo().max(f64::MIN), self.interval.hi().min(f64::MAX))
    }
}

/// When an interval is narrow enough.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precision {
    pub absolute: f64,
    pub relative: f64,
}

impl Precision {
    /// About as fine as rounding errors let an interval get.
    pub(crate) const ROUNDING: Self = Self { absolute: 0.0, relative: 1e-12 };

    /// Whether the interval is within the precision, or has no double inside to cut it at.
    pub(crate) fn is_met_by(self, interval: Interval) -> bool {
        let least = interval.lo().max(-interval.hi());
        interval.width() <= self.absolute.max(self.relative * least) || interval.lo().next_up() >= interval.hi()
    }
}

/// A point strictly inside an interval that has one. It is off centre, where roots are less often found.
pub(crate) fn split_point(interval: Interval) -> f64 {
    Ruler::new(interval).at(0.47).clamp(interval.lo().next_up(), interval.hi().next_down())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_is_strictly_inside() {
        let (inf, next) = (f64::INFINITY, |x: f64| x.next_up().next_up());
        for (lo, hi) in
            [(-inf, inf), (0.0, inf), (-inf, -1e308), (f64::MIN, f64::MAX), (1.0, next(1.0)), (0.0, next(0.0))]
        {
            let point = split_point(Interval::new(lo, hi));
            assert!(lo < point && point < hi, "{point} in [{lo}, {hi}]");
        }
    }

    #[test]
    fn a_half_line_reaches_everyday_sizes_in_a_few_splits() {
        let nearer = |interval: &Interval| Some(Interval::new(0.0, split_point(*interval)));
        let fifth = std::iter::successors(Some(Interval::new(0.0, f64::INFINITY)), nearer).nth(5);
        assert!(fifth.is_some_and(|interval| (1.0..VAST).contains(&interval.hi())));
    }
}
