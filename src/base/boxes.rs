//! Boxes, which are slices of intervals: comparing, joining and sorting them.

use super::Interval;
use super::cut::Precision;

/// Whether every point of `inner` is in `outer`.
pub(crate) fn encloses(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(outer, &inner)| outer.encloses(inner))
}

/// Whether two boxes have a point in common.
pub(crate) fn meets(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, &b)| !a.intersection(b).is_empty())
}

/// Grows a box to hold another.
pub(crate) fn include(hull: &mut [Interval], other: &[Interval]) {
    hull.iter_mut().zip(other).for_each(|(part, &other)| *part = part.hull(other));
}

/// A key to sort by, coarse enough that rounding errors seldom decide the order of two equal coordinates.
pub(crate) fn position(interval: Interval) -> i64 {
    // Rounding off 20 bits leaves about ten digits, at any magnitude.
    let size = ((interval.mid().abs().to_bits() + (1 << 19)) >> 20) as i64;
    if interval.contains(0.0) { 0 } else { size * interval.mid().signum() as i64 }
}

/// Replaces boxes that touch, or nearly, by their hull, until none do.
pub(crate) fn cluster(mut boxes: Vec<Vec<Interval>>, precision: Precision) -> Vec<Vec<Interval>> {
    // Contraction opens gaps between boxes that were neighbours, up to about their own size.
    let reach = |part: &Interval| {
        let gap = 2.0 * precision.absolute.max(precision.relative * part.magnitude().min(f64::MAX));
        *part + Interval::new(-gap, gap)
    };
    loop {
        let before = boxes.len();
        let axis = most_varied_axis(&boxes);
        boxes.sort_by(|a, b| a[axis].lo().total_cmp(&b[axis].lo()));
        let (mut passed, mut current) = (Vec::new(), Vec::<Vec<Interval>>::new());
        for bounds in boxes {
            let grown: Vec<_> = bounds.iter().map(reach).collect();
            passed.extend(current.extract_if(.., |cluster| cluster[axis].hi() < grown[axis].lo()));
            match current.iter_mut().find(|cluster| meets(cluster, &grown)) {
                Some(cluster) => include(cluster, &bounds),
                None => current.push(bounds),
            }
        }
        passed.append(&mut current);
        if passed.len() == before {
            return passed;
        }
        boxes = passed;
    }
}

/// The axis on which the boxes have the most different lower bounds, so that a sweep along it meets few at a time.
fn most_varied_axis(boxes: &[Vec<Interval>]) -> usize {
    let variety = |axis: &usize| {
        let sample = boxes.iter().step_by(boxes.len() / 256 + 1);
        sample.map(|bounds| position(bounds[*axis])).collect::<std::collections::BTreeSet<_>>().len()
    };
    (0..boxes.first().map_or(0, Vec::len)).max_by_key(variety).unwrap_or(0)
}
