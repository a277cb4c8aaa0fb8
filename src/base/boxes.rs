//! Boxes, which are slices of intervals: comparing, joining and sorting them.

use super::{Interval, Kind, Region};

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

/// A box with room on each side: a share of its size, and a little more.
pub(crate) fn padded(bounds: &[Interval], share: f64, more: f64) -> Vec<Interval> {
    let pad = |part: &Interval| {
        let room = |end: f64| share * (part.width().min(end.abs().max(1.0)) + 1e-11 * end.abs()) + more;
        *part + Interval::new(-room(part.lo()), room(part.hi()))
    };
    bounds.iter().map(pad).collect()
}

/// Replaces boxes that touch by their hull, until none do.
pub(crate) fn cluster_boxes(boxes: impl IntoIterator<Item = Vec<Interval>>) -> Vec<Vec<Interval>> {
    let regions = boxes.into_iter().map(|bounds| Region::new(Kind::Unknown, bounds)).collect();
    cluster(regions, |_, _| 0.0).into_iter().map(|region| region.bounds).collect()
}

/// Merges undecided regions that touch once each interval is widened by its `reach`, until none do.
pub(crate) fn cluster(mut regions: Vec<Region>, reach: impl Fn(usize, Interval) -> f64) -> Vec<Region> {
    let widen = |(variable, &part): (usize, &Interval)| match reach(variable, part) {
        0.0 => part,
        gap => part + Interval::new(-gap, gap),
    };
    loop {
        let (before, axis) = (regions.len(), most_varied_axis(&regions));
        let mut widened: Vec<(Vec<_>, _)> =
            regions.into_iter().map(|region| (region.bounds.iter().enumerate().map(widen).collect(), region)).collect();
        widened.sort_by(|a, b| a.0[axis].lo().total_cmp(&b.0[axis].lo()));
        let (mut passed, mut current) = (Vec::new(), Vec::<(Vec<Interval>, Region)>::new());
        for (bounds, region) in widened {
            passed.extend(current.extract_if(.., |cluster| cluster.0[axis].hi() < bounds[axis].lo()));
            match current.iter_mut().find(|cluster| meets(&cluster.0, &bounds)) {
                Some(cluster) => {
                    include(&mut cluster.0, &bounds);
                    cluster.1.absorb(region);
                }
                None => current.push((bounds, region)),
            }
        }
        regions = passed.into_iter().chain(current).map(|cluster| cluster.1).collect();
        if regions.len() == before {
            return regions;
        }
    }
}

/// The axis on which the boxes have the most different lower bounds, so that a sweep along it meets few at a time.
fn most_varied_axis(boxes: &[Region]) -> usize {
    let variety = |axis: &usize| {
        let sample = boxes.iter().step_by(boxes.len() / 256 + 1);
        sample.map(|region| position(region.bounds[*axis])).collect::<std::collections::BTreeSet<_>>().len()
    };
    (0..boxes.first().map_or(0, |region| region.bounds.len())).max_by_key(variety).unwrap_or(0)
}
