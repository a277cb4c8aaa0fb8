//! The size of a solution set, and the number of its pieces, from boxes that stream by.

use crate::base::meets;
use crate::{Interval, Kind, Region};

/// Measures the boxes of an answer in bounded memory.
///
/// ```
/// let model = boxwood::Model::parse("variables x in [-2, 2]; y in [-2, 2]; constraints x^2 + y^2 <= 1; end")?;
/// let answer = boxwood::solve(&model, &boxwood::Options::default())?;
/// let disc: boxwood::Extent = answer.boxes.iter().collect();
/// assert!(disc.volume().contains(std::f64::consts::PI) && disc.volume().width() < 0.01);
/// assert_eq!(disc.pieces().map(|pieces| pieces.all), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Extent {
    inner: f64,
    outer: f64,
    count: usize,
    /// The bounds of all boxes, until there are too many.
    kept: Vec<Interval>,
    /// For each of those boxes, whether it certainly holds a solution.
    is_proved: Vec<bool>,
}

/// The separate pieces of a cover. No path of solutions joins two of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pieces {
    /// How many there are. A piece may hold several parts of the set, or none.
    pub all: usize,
    /// How many certainly hold solutions. The set has at least this many parts.
    pub with_solutions: usize,
}

/// Factors that outweigh three roundings.
const DOWN: f64 = 1.0 - 2.0 * f64::EPSILON;
const UP: f64 = 1.0 + 2.0 * f64::EPSILON;

impl Extent {
    /// Pieces are counted in a cover of up to this many boxes: 100,000, or a million intervals if that is less.
    pub fn most_boxes(variables: usize) -> usize {
        1_000_000 / variables.max(10)
    }

    /// Adds a box. Inner boxes must overlap only on their faces, as those of a search do.
    pub fn add(&mut self, region: &Region) {
        self.count += 1;
        if self.count <= Self::most_boxes(region.bounds.len()) {
            self.kept.extend(&region.bounds);
            self.is_proved.push(matches!(region.kind, Kind::Inner | Kind::Manifold | Kind::Unique));
        } else if !self.is_proved.is_empty() {
            (self.kept, self.is_proved) = Default::default();
        }
        let widths = || region.bounds.iter().map(|part| part.width());
        if widths().any(|width| width <= 0.0) {
            return;
        }
        self.outer = (self.outer + widths().fold(1.0, |volume, width| volume * width * UP + f64::MIN_POSITIVE)) * UP;
        if region.kind == Kind::Inner {
            let times = |volume: f64, width: f64| (volume * width.min(f64::MAX)).min(f64::MAX) * DOWN;
            let volume = widths().fold(1.0, |volume, width| (times(volume, width) - f64::MIN_POSITIVE).max(0.0));
            self.inner = (self.inner + volume).min(f64::MAX) * DOWN;
        }
    }

    /// Holds the volume of the set: at least that of the inner boxes, and at most that of all boxes.
    pub fn volume(&self) -> Interval {
        Interval::new(self.inner, self.outer)
    }

    /// The pieces that the boxes form, unless there are more than [`most_boxes`](Self::most_boxes).
    pub fn pieces(&self) -> Option<Pieces> {
        if self.count > self.is_proved.len() {
            return None;
        }
        if self.kept.is_empty() {
            return Some(Pieces { all: self.count.min(1), with_solutions: self.is_proved.contains(&true).into() });
        }
        let mut boxes: Vec<_> = self.kept.chunks(self.kept.len().div_ceil(self.count)).zip(0..).collect();
        let mut hierarchy =
            Hierarchy { size: boxes[0].0.len(), leaders: (0..self.count).collect(), ..Hierarchy::default() };
        hierarchy.build(&mut boxes);
        let mut has_solutions = vec![None; self.count];
        for (index, &is_proved) in self.is_proved.iter().enumerate() {
            *has_solutions[hierarchy.leader(index)].get_or_insert(false) |= is_proved;
        }
        let pieces = has_solutions.iter().flatten();
        Some(Pieces { all: pieces.clone().count(), with_solutions: pieces.filter(|&&has| has).count() })
    }
}

impl<'a> FromIterator<&'a Region> for Extent {
    fn from_iter<I: IntoIterator<Item = &'a Region>>(regions: I) -> Self {
        let mut extent = Self::default();
        regions.into_iter().for_each(|region| extent.add(region));
        extent
    }
}

/// A tree of hulls over the boxes, which joins those that touch as it is built.
#[derive(Default)]
struct Hierarchy {
    size: usize,
    hulls: Vec<Interval>,
    clusters: Vec<Cluster>,
    /// For each box, one of the same piece. Following them ends at the piece's leader.
    leaders: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Cluster {
    halves: Option<[usize; 2]>,
    /// One of its boxes, if they are known to be of one piece.
    member: Option<usize>,
}

impl Hierarchy {
    fn build(&mut self, boxes: &mut [(&[Interval], usize)]) -> usize {
        let cluster = if let [(bounds, index)] = *boxes {
            self.hulls.extend(bounds);
            Cluster { halves: None, member: Some(index) }
        } else {
            let (axis, middle) = (self.longest_axis(boxes), boxes.len() / 2);
            boxes.select_nth_unstable_by(middle, |a, b| a.0[axis].lo().total_cmp(&b.0[axis].lo()));
            let (a, b) = (self.build(&mut boxes[..middle]), self.build(&mut boxes[middle..]));
            self.join(a, b);
            for axis in 0..self.size {
                self.hulls.push(self.hull(a)[axis].hull(self.hull(b)[axis]));
            }
            Cluster { halves: Some([a, b]), member: self.piece(a).filter(|&piece| self.piece(b) == Some(piece)) }
        };
        self.clusters.push(cluster);
        self.clusters.len() - 1
    }

    /// The axis along which a sample of the boxes is spread the most, in units of their own widths.
    fn longest_axis(&self, boxes: &[(&[Interval], usize)]) -> usize {
        let spread = |axis: usize| {
            let sample = boxes.iter().step_by(boxes.len() / 8 + 1).map(|(bounds, _)| bounds[axis]);
            let (hull, widths) = sample.fold((Interval::EMPTY, 0.0), |(hull, sum), x| (hull.hull(x), sum + x.width()));
            (hull.width() / widths).max(0.0)
        };
        (0..self.size).map(|axis| (axis, spread(axis))).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
    }

    fn join(&mut self, a: usize, b: usize) {
        if !meets(self.hull(a), self.hull(b)) {
            return;
        }
        match (self.piece(a), self.piece(b), self.clusters[a].halves, self.clusters[b].halves) {
            (Some(first), Some(second), ..) if first == second => {}
            (Some(first), Some(second), None, None) => self.leaders[first.max(second)] = first.min(second),
            (.., Some(halves), _) => halves.into_iter().for_each(|half| self.join(b, half)),
            _ => self.join(b, a),
        }
    }

    fn hull(&self, cluster: usize) -> &[Interval] {
        &self.hulls[cluster * self.size..][..self.size]
    }

    fn piece(&mut self, cluster: usize) -> Option<usize> {
        self.clusters[cluster].member.map(|member| self.leader(member))
    }

    fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }
}
