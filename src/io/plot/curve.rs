//! The curve that `manifold` boxes enclose, from the boxes alone.
//!
//! A search cuts each piece of a curve into slices that hug it. Two slices that meet at a value of their free variable
//! have little more in common than the curve's point there, and each slice reaches about as far beyond its centre.

use std::collections::HashMap;

use crate::Interval;
use crate::base::{include, meets};

// Tuning chose the constants of this file.

/// Boxes are no slices if they have more than this share of the extent of all in common, beyond what rounding explains.
const WIDEST_JOINT: f64 = 0.02;
const ROUNDING: f64 = 1e-9;

/// A box is compared with no more than this many that begin where it ends, so that a foreign result cannot take long.
const MAX_CANDIDATES: usize = 1000;

/// For each box, the two ends of the curve in it, if it is a slice. Each comes with its free variable, if it has one.
pub(super) fn chords(boxes: &[(&[Interval], Option<usize>)]) -> Vec<Option<[Vec<f64>; 2]>> {
    let face = |free: usize, value: f64| (free, (value + 0.0).to_bits());
    let mut starting = HashMap::<_, Vec<usize>>::new();
    for (index, &(bounds, free)) in boxes.iter().enumerate() {
        if let Some(free) = free.filter(|_| bounds.iter().all(|part| part.is_bounded())) {
            starting.entry(face(free, bounds[free].lo())).or_default().push(index);
        }
    }
    let mut extent = vec![Interval::EMPTY; boxes.first().map_or(0, |first| first.0.len())];
    boxes.iter().for_each(|(bounds, _)| include(&mut extent, bounds));
    let is_thin = |(joint, whole): (&Interval, &Interval)| {
        joint.width() <= WIDEST_JOINT * whole.width() + ROUNDING * whole.magnitude() + ROUNDING.powi(2)
    };
    let mut ends = vec![[None, None]; boxes.len()];
    for (index, &(bounds, free)) in boxes.iter().enumerate() {
        let Some(later) = free.and_then(|free| starting.get(&face(free, bounds[free].hi()))) else { continue };
        let is_next = |&&other: &&usize| other != index && meets(bounds, boxes[other].0);
        for &next in later.iter().take(MAX_CANDIDATES).filter(is_next) {
            let joint: Vec<_> = bounds.iter().zip(boxes[next].0).map(|(a, &b)| a.intersection(b)).collect();
            if joint.iter().zip(&extent).all(is_thin) {
                let point: Vec<_> = joint.iter().map(|part| part.mid()).collect();
                (ends[index][1], ends[next][0]) = (Some(point.clone()), Some(point));
            }
        }
    }
    let chord = |(ends, (bounds, _)): ([Option<Vec<f64>>; 2], &(&[Interval], _))| match ends {
        [Some(start), Some(end)] => Some([start, end]),
        [Some(known), None] | [None, Some(known)] => {
            let opposite = known.iter().zip(*bounds).map(|(at, part)| part.lo() + (part.hi() - at)).collect();
            Some([known, opposite])
        }
        [None, None] => None,
    };
    ends.into_iter().zip(boxes).map(chord).collect()
}
