//! Where to cut an interval.

use crate::Interval;

/// An interval that spans more than this ratio of magnitudes is cut by orders of magnitude. Halving the doubles' whole
/// range would take a thousand cuts to reach everyday sizes; this takes five. Tuning chose it.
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

/// With no precision given, an interval is narrow at this share of its variable's scale, or of its own magnitude.
const DEFAULT_ABSOLUTE: f64 = 1e-8;
const DEFAULT_RELATIVE: f64 = 1e-10;

/// When an interval is narrow enough.
#[derive(Clone, Debug)]
pub(crate) struct Precision {
    /// The width for each input. The last one also stands for all later inputs.
    pub absolute: Vec<f64>,
    /// The share of its magnitude at which an interval is narrow, whatever its width.
    pub relative: f64,
    /// Nobody asked for it, so a search may go finer or coarser where that settles more.
    pub is_default: bool,
}

impl Precision {
    /// The same for every input.
    pub(crate) fn uniform(absolute: f64, relative: f64) -> Self {
        Self { absolute: vec![absolute], relative, is_default: false }
    }

    /// The default for variables in some intervals: the scale of each is its greatest magnitude, or 1 if that is less.
    pub(crate) fn suited_to(bounds: &[Interval], relative: f64) -> Self {
        let widths = bounds.iter().map(|part| DEFAULT_ABSOLUTE * part.magnitude().min(1.0));
        Self {
            absolute: widths.chain([DEFAULT_ABSOLUTE]).collect(),
            relative: relative.max(DEFAULT_RELATIVE),
            is_default: true,
        }
    }

    /// The width at which an interval of an input is narrow enough.
    #[inline]
    pub(crate) fn width(&self, input: usize, interval: Interval) -> f64 {
        let least = interval.lo().max(-interval.hi());
        self.absolute[input.min(self.absolute.len() - 1)].max(self.relative * least)
    }

    /// Whether an interval of an input is within the precision, or has no double inside to cut it at.
    #[inline]
    pub(crate) fn is_met_by(&self, input: usize, interval: Interval) -> bool {
        interval.width() <= self.width(input, interval) || interval.lo().next_up() >= interval.hi()
    }
}

/// The size up to which a variable with a vast domain is searched first. It is no round number, as roots often are.
pub(crate) const MODERATE: f64 = 30.7;

/// Whether an interval reaches so far that it is as good as unbounded.
pub(crate) fn is_vast(interval: Interval) -> bool {
    interval.magnitude() > VAST * VAST * VAST
}

/// Where to cut a vast interval so that its moderate part comes off first, and whether that part is the upper one.
///
/// Each further cut squares the size.
pub(crate) fn cut_moderate_part(interval: Interval) -> Option<(f64, bool)> {
    let size = interval.mignitude().powi(2).max(MODERATE);
    let is_downward = interval.lo() < -VAST * size;
    let at = if is_downward { -size } else { size };
    (is_vast(interval) && size < VAST * VAST && interval.lo() < at && at < interval.hi()).then_some((at, is_downward))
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
