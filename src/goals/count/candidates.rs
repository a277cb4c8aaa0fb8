//! What a complete count leaves of a block: small boxes, outside which it has no real root.

use crate::Interval;
use crate::base::cut::split_point;
use crate::base::{Refuted, include};
use crate::search::Fate;

/// A tree of boxes over the variables of a block, each the hull of those below it.
pub(super) struct Candidates {
    hull: Vec<Interval>,
    halves: Option<Box<[Self; 2]>>,
}

impl Candidates {
    pub(super) fn new(mut boxes: Vec<Vec<Interval>>, size: usize) -> Self {
        let mut hull = vec![Interval::EMPTY; size];
        boxes.iter().for_each(|bounds| include(&mut hull, bounds));
        let halves = (boxes.len() > 1).then(|| {
            let axis = (0..size).max_by(|&a, &b| hull[a].width().total_cmp(&hull[b].width())).unwrap_or(0);
            let middle = boxes.len() / 2;
            boxes.select_nth_unstable_by(middle, |a, b| a[axis].lo().total_cmp(&b[axis].lo()));
            Box::new([boxes.split_off(middle), boxes].map(|half| Self::new(half, size)))
        });
        Self { hull, halves }
    }

    /// Narrows a cell to the boxes in it, and returns a split that parts two of them, if there is one.
    pub(super) fn narrow(&self, variables: &[usize], cell: &mut [Interval]) -> Result<Option<Fate>, Refuted> {
        let mut hull = vec![Interval::EMPTY; variables.len()];
        // For each variable, the least upper bound and the greatest lower bound.
        let mut gaps = vec![[f64::INFINITY, f64::NEG_INFINITY]; variables.len()];
        let mut stack = vec![self];
        while let Some(tree) = stack.pop() {
            let parts = tree.hull.iter().zip(variables).map(|(part, &variable)| part.intersection(cell[variable]));
            if parts.clone().any(Interval::is_empty) {
                continue;
            }
            if let Some(halves) = &tree.halves {
                stack.extend(halves.iter());
                continue;
            }
            for ((part, hull), gap) in parts.zip(&mut hull).zip(&mut gaps) {
                (*hull, *gap) = (hull.hull(part), [gap[0].min(part.hi()), gap[1].max(part.lo())]);
            }
        }
        if hull.iter().any(|part| part.is_empty()) {
            return Err(Refuted);
        }
        variables.iter().zip(hull).for_each(|(&variable, part)| cell[variable] = part);
        let gaps = gaps.iter().zip(variables).filter(|([from, to], _)| from.next_up() < *to);
        let widest = gaps
            .map(|(&[from, to], &input)| (Interval::new(from, to), input))
            .max_by(|a, b| a.0.width().total_cmp(&b.0.width()));
        Ok(widest.map(|(gap, input)| Fate::Split { input, at: split_point(gap), upper_first: false }))
    }
}
