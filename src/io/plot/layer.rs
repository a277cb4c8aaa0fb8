//! What a picture shows, as layers that each have one look and one entry in the legend.

use super::style::{Colour, Marker, colour};
use super::{Plot, curve, diagram};
use crate::{Interval, Kind};

pub(super) struct Layer<'a> {
    pub name: &'static str,
    pub colour: Colour,
    pub marker: Option<Marker>,
    /// What the legend counts.
    pub count: usize,
    pub boxes: Vec<&'a [Interval]>,
    /// Each is a run of points.
    pub lines: Vec<Vec<Vec<f64>>>,
    /// The boxes that the lines stand for. Only the page shows them.
    pub traced: Vec<&'a [Interval]>,
    /// Whether the axes make room for its boxes.
    pub is_framed: bool,
}

impl<'a> Layer<'a> {
    pub(super) fn new(name: &'static str, colour: Colour, marker: Option<Marker>, boxes: Vec<&'a [Interval]>) -> Self {
        Self { name, colour, marker, count: boxes.len(), boxes, lines: Vec::new(), traced: Vec::new(), is_framed: true }
    }

    /// Replaces the boxes of a curve by lines. `free` has the free variable of each box, if it has just one.
    fn trace(&mut self, free: &[Option<usize>]) {
        let boxes: Vec<_> = self.boxes.drain(..).zip(free.iter().copied()).collect();
        for (&(bounds, _), chord) in boxes.iter().zip(curve::chords(&boxes)) {
            if chord.is_some() { &mut self.traced } else { &mut self.boxes }.push(bounds);
            self.lines.extend(chord.map(Vec::from));
        }
    }
}

impl Plot {
    /// The layers that are not empty, from the back to the front.
    pub(super) fn layers(&self) -> Vec<Layer<'_>> {
        // In a projection the border lies over the whole set and would hide it. Otherwise it is thin, and must show.
        let is_projection = self.variables.len() > 1 + usize::from(self.vertical.is_some());
        let [under, over] = if is_projection { [Kind::Unknown, Kind::Inner] } else { [Kind::Inner, Kind::Unknown] };
        let of_kind = |kind: Kind| {
            let mut layer = Layer::new(kind.name(), colour(kind), self.marker(kind), self.boxes(kind).collect());
            if kind == Kind::Manifold && self.vertical.is_some() {
                layer.trace(&self.free);
            }
            layer
        };
        let kinds = [Kind::Pending, under, over, Kind::Manifold, Kind::Boundary, Kind::Unique].map(of_kind);
        self.sweep.iter().flat_map(diagram::layers).chain(kinds).filter(|layer| layer.count > 0).collect()
    }
}
