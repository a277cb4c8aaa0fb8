//! Cells, which have one interval for each variable and parameter.

use boxwood_frontend::Domain;

use crate::reference::{Enclosure, Set};

/// An iteration goes on while it leaves some interval less than this share of its width. Tuning chose it.
const PROGRESS: f64 = 0.9;

/// Holds every point of a domain.
pub(super) fn outer(domain: Domain) -> Enclosure {
    Enclosure::new(domain.outer()[0], domain.outer()[1])
}

/// Holds only points of a domain, and perhaps none.
pub(super) fn inner(domain: Domain) -> Enclosure {
    Enclosure::new(domain.inner()[0], domain.inner()[1])
}

pub(super) fn is_point(x: Enclosure) -> bool {
    x.lo() == x.hi()
}

pub(super) fn width(x: Enclosure) -> f64 {
    x.hi() - x.lo()
}

/// One point of an interval that is not empty.
pub(super) fn middle(x: Enclosure) -> Enclosure {
    Enclosure::point(x.bounds().mid())
}

pub(super) fn centre(cell: &[Enclosure]) -> Vec<Enclosure> {
    cell.iter().copied().map(middle).collect()
}

/// A copy of a cell that takes some inputs from another.
pub(super) fn replaced(cell: &[Enclosure], inputs: &[usize], by: &[Enclosure]) -> Vec<Enclosure> {
    let mut copy = cell.to_vec();
    inputs.iter().for_each(|&k| copy[k] = by[k]);
    copy
}

/// Whether the cells overlap, on the inputs that both have.
pub(super) fn meets(a: &[Enclosure], b: &[Enclosure]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

/// Whether the first cell lies in the second, on the inputs that both have.
pub(super) fn within(a: &[Enclosure], b: &[Enclosure]) -> bool {
    a.iter().zip(b).all(|(a, b)| b.bounds().encloses(a.bounds()))
}

/// Whether some interval lost enough of its width to be worth another round.
pub(super) fn shrank(before: &[Enclosure], after: &[Enclosure]) -> bool {
    before.iter().zip(after).any(|(&before, &after)| width(after) < PROGRESS * width(before))
}

/// Halves the input among `inputs` that has kept the largest share of its width in `whole`.
pub(super) fn split(cell: &[Enclosure], inputs: &[usize], whole: &[Enclosure]) -> Option<[Vec<Enclosure>; 2]> {
    let share = |k: usize| {
        let reach = |x: Enclosure| x.hi().atan() - x.lo().atan();
        if width(whole[k]).is_finite() { width(cell[k]) / width(whole[k]) } else { reach(cell[k]) }
    };
    let cuts = inputs.iter().filter_map(|&k| Some((k, cut(cell[k])?)));
    let (input, at) = cuts.max_by(|a, b| share(a.0).total_cmp(&share(b.0)))?;
    Some([cell[input].at_most(at), cell[input].at_least(at)].map(|half| {
        let mut part = cell.to_vec();
        part[input] = half;
        part
    }))
}

/// A double strictly inside an interval.
fn cut(x: Enclosure) -> Option<f64> {
    let beyond = |end: f64| if end < 0.0 { 0.0 } else { (end * end).max(2.0 * end).max(1.0) };
    let at = match (x.lo().is_finite(), x.hi().is_finite()) {
        (true, false) => beyond(x.lo()),
        (false, true) => -beyond(-x.hi()),
        _ => x.bounds().mid(),
    };
    (x.lo() < at && at < x.hi()).then_some(at)
}
