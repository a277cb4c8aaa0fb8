//! The layout of a still picture, in points from its top left corner.

use std::collections::HashSet;

use super::Plot;
use super::axis::ticks;
use super::style::{Colour, Marker, colour};
use crate::{Interval, Kind};

/// Boxes are snapped to a grid with this many cells to a point, which are the pixels of a PNG.
pub const CELLS_PER_POINT: f64 = 2.0;
pub const MARKER_RADIUS: f64 = 4.5;
/// About the width of a letter of a label.
const LETTER: f64 = 7.5;
const WIDTH: f64 = 720.0;
/// The most ticks on an axis.
const TICKS: f64 = 10.0;
/// Two axes whose units per point have a ratio in this range get the same scale.
const ALIKE: std::ops::Range<f64> = 0.4..2.5;
const LONGEST_LABEL: usize = 48;
/// A box whose sides are both this many cells long gets an outline.
const OUTLINED: u16 = 8;
/// More boxes of one kind than this are drawn as the area that they cover.
const MAX_RECTANGLES: usize = 30_000;

/// The left, top, right and bottom edges, in cells.
pub type Rectangle = [u16; 4];

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub enum Shape {
    Rectangles {
        fill: Colour,
        outline: Option<Colour>,
        rectangles: Vec<Rectangle>,
    },
    Markers {
        fill: Colour,
        marker: Marker,
        centres: Vec<[f64; 2]>,
    },
    /// `at` is halfway up the text.
    Label {
        at: [f64; 2],
        anchor: Anchor,
        text: String,
    },
}

pub struct Scene {
    pub size: [f64; 2],
    /// From the back to the front.
    pub shapes: Vec<Shape>,
}

/// Maps the values of a variable to a position.
#[derive(Clone, Copy)]
struct Scale {
    range: Interval,
    /// Where the two ends of the range go.
    ends: [f64; 2],
}

impl Scale {
    fn place(self, value: f64) -> f64 {
        let share = ((value - self.range.lo()) / self.range.width()).clamp(0.0, 1.0);
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }

    fn length(self) -> f64 {
        (self.ends[1] - self.ends[0]).abs()
    }

    fn units_per_point(self) -> f64 {
        self.range.width() / self.length()
    }

    fn widen_to(&mut self, units_per_point: f64) {
        let (centre, radius) = (self.range.mid(), 0.5 * units_per_point * self.length());
        self.range = self.range.hull(Interval::new(centre - radius, centre + radius));
    }
}

impl Scene {
    pub fn of(plot: &Plot) -> Self {
        let (top, height) = (56.0, if plot.vertical.is_some() { 520.0 } else { 70.0 });
        let range = plot.vertical.map_or(Interval::new(-2.0, 2.0), |variable| plot.extent(variable));
        let mut y = Scale { range, ends: [top + height, top] };
        let left = 24.0 + LETTER * (longest(&ticks(y.range, TICKS)) + 1.0);
        let mut x = Scale { range: plot.extent(plot.horizontal), ends: [left.round(), WIDTH - 32.0] };
        // Where the two scales are alike, making them equal keeps a circle round.
        if plot.vertical.is_some() && ALIKE.contains(&(x.units_per_point() / y.units_per_point())) {
            let common = x.units_per_point().max(y.units_per_point());
            x.widen_to(common);
            y.widen_to(common);
        }
        let mut scene = Self { size: [WIDTH, top + height + 56.0], shapes: Vec::new() };
        scene.label([WIDTH / 2.0, 20.0], Anchor::Middle, &plot.title);
        scene.draw_axes(plot, x, y);
        for kind in plot.layers() {
            scene.draw_boxes(plot, kind, x, y);
        }
        scene.draw_legend(plot, x.ends[0]);
        scene
    }

    fn label(&mut self, at: [f64; 2], anchor: Anchor, text: &str) {
        let mut letters = text.chars();
        let mut text: String = letters.by_ref().take(LONGEST_LABEL).collect();
        text.extend(letters.next().map(|_| "..."));
        self.shapes.push(Shape::Label { at, anchor, text });
    }

    fn draw_axes(&mut self, plot: &Plot, x: Scale, y: Scale) {
        let ([left, right], [bottom, top]) = (x.ends, y.ends);
        let (mut grid, mut frame) = (Vec::new(), Vec::new());
        let room = x.length() / (LETTER * (longest(&ticks(x.range, TICKS)) + 4.0));
        for (value, text) in ticks(x.range, room.min(TICKS)) {
            let at = x.place(value);
            grid.push(snap([at, at], [top, bottom]));
            frame.push(snap([at, at], [bottom, bottom + 4.0]));
            self.label([at, bottom + 16.0], Anchor::Middle, &text);
        }
        self.label([(left + right) / 2.0, bottom + 38.0], Anchor::Middle, &plot.variables[plot.horizontal]);
        if let Some(variable) = plot.vertical {
            for (value, text) in ticks(y.range, TICKS) {
                let at = y.place(value);
                grid.push(snap([left, right], [at, at]));
                frame.push(snap([left - 4.0, left], [at, at]));
                self.label([left - 8.0, at], Anchor::End, &text);
            }
            self.label([left - 8.0, top - 14.0], Anchor::Start, &plot.variables[variable]);
        }
        frame.extend([left, right].map(|at| snap([at, at], [top, bottom])));
        frame.extend([top, bottom].map(|at| snap([left, right], [at, at])));
        self.shapes.push(Shape::Rectangles { fill: Colour::GRID, outline: None, rectangles: grid });
        self.shapes.push(Shape::Rectangles { fill: Colour::INK, outline: None, rectangles: frame });
    }

    fn draw_boxes(&mut self, plot: &Plot, kind: Kind, x: Scale, y: Scale) {
        let rectangle = |bounds: &[Interval]| {
            let (across, up) = (bounds[plot.horizontal], plot.vertical.map_or(Interval::new(-1.0, 1.0), |k| bounds[k]));
            snap([x.place(across.lo()), x.place(across.hi())], [y.place(up.hi()), y.place(up.lo())])
        };
        let mut rectangles: Vec<_> = plot.boxes(kind).map(rectangle).collect::<HashSet<_>>().into_iter().collect();
        rectangles.sort_unstable();
        let fill = colour(kind);
        let centre = |[left, top, right, bottom]: Rectangle| [left + right, top + bottom].map(|sum| points(sum) / 2.0);
        let centres = || rectangles.iter().copied().map(centre).collect();
        let markers = plot.marker(kind).map(|marker| Shape::Markers { fill, marker, centres: centres() });
        if rectangles.len() > MAX_RECTANGLES {
            self.shapes.push(Shape::Rectangles { fill, outline: None, rectangles: covered_rows(&rectangles) });
        } else {
            let is_large = |[left, top, right, bottom]: &Rectangle| (right - left).min(bottom - top) >= OUTLINED;
            let (large, small) = rectangles.into_iter().partition(is_large);
            self.shapes.push(Shape::Rectangles { fill, outline: None, rectangles: small });
            self.shapes.push(Shape::Rectangles { fill, outline: Some(fill.darker()), rectangles: large });
        }
        self.shapes.extend(markers);
    }

    /// Adds rows to the bottom of the picture.
    fn draw_legend(&mut self, plot: &Plot, left: f64) {
        let mut at = [left, self.size[1] + 8.0];
        for kind in plot.layers().rev() {
            let text = format!("{} ({})", kind.name(), plot.boxes(kind).len());
            let width = 18.0 + LETTER * (text.len() + 3) as f64;
            if at[0] + width > WIDTH {
                at = [left, at[1] + 22.0];
            }
            let (fill, swatch) = (colour(kind), snap([at[0], at[0] + 12.0], [at[1] - 6.0, at[1] + 6.0]));
            self.shapes.push(match plot.marker(kind) {
                Some(marker) => Shape::Markers { fill, marker, centres: vec![[at[0] + 6.0, at[1]]] },
                None => Shape::Rectangles { fill, outline: Some(fill.darker()), rectangles: vec![swatch] },
            });
            self.label([at[0] + 18.0, at[1]], Anchor::Start, &text);
            at[0] += width;
        }
        if plot.layers().next().is_none() {
            self.label(at, Anchor::Start, "no solution");
        }
        self.size[1] = at[1] + 22.0;
    }
}

fn longest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64
}

pub fn points(cells: u16) -> f64 {
    f64::from(cells) / CELLS_PER_POINT
}

/// The cells that a rectangle touches. There is always one, so that no box is too small to see.
fn snap([left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> Rectangle {
    let [left, top] = [left, top].map(|edge| (edge * CELLS_PER_POINT).floor() as u16);
    let [right, bottom] = [right, bottom].map(|edge| (edge * CELLS_PER_POINT).ceil() as u16);
    [left, top, right.max(left + 1), bottom.max(top + 1)]
}

/// The area that rectangles cover, as runs of cells in each row.
fn covered_rows(rectangles: &[Rectangle]) -> Vec<Rectangle> {
    let [width, height] = [2, 3].map(|edge| rectangles.iter().map(|edges| edges[edge]).max().unwrap_or(0));
    // Each rectangle marks only its corners. Summing down and across then counts those over a cell.
    let mut corners = vec![vec![0i32; usize::from(width) + 1]; usize::from(height) + 1];
    for [left, top, right, bottom] in rectangles.iter().map(|edges| edges.map(usize::from)) {
        for (row, column, change) in [(top, left, 1), (top, right, -1), (bottom, left, -1), (bottom, right, 1)] {
            corners[row][column] += change;
        }
    }
    let (mut edges, mut runs) = (vec![0; usize::from(width) + 1], Vec::new());
    for (row, corners) in (0..).zip(corners) {
        let (mut depth, mut start) = (0, None);
        for (column, (edge, corner)) in (0..).zip(edges.iter_mut().zip(corners)) {
            *edge += corner;
            depth += *edge;
            if depth > 0 {
                start.get_or_insert(column);
            } else if let Some(start) = start.take() {
                runs.push([start, row, column, row + 1]);
            }
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_rectangles_become_the_runs_that_they_cover() {
        let runs = covered_rows(&[[0, 0, 2, 2], [1, 1, 4, 2], [5, 1, 6, 3]]);
        assert_eq!(runs, [[0, 0, 2, 1], [0, 1, 4, 2], [5, 1, 6, 2], [5, 2, 6, 3]]);
    }
}
