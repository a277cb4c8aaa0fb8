//! The layout of a still picture, in points from its top left corner.

use std::collections::{BTreeSet, HashSet};

use super::Plot;
use super::axis::ticks;
use super::grid::{Rectangle, covered_rows, points, snap};
use super::layer::Layer;
use super::style::{Colour, Marker};
use crate::base::counted;
use crate::{Interval, Sweep};

pub const MARKER_RADIUS: f64 = 4.5;
pub const LINE_WIDTH: f64 = 1.8;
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
/// The points of a line are rounded to this many steps to a point.
const STEPS_PER_POINT: f64 = 8.0;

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
    Lines {
        colour: Colour,
        lines: Vec<Vec<[f64; 2]>>,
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
        let layers = plot.layers();
        let range = plot.vertical.map_or(Interval::new(-2.0, 2.0), |variable| plot.extent(&layers, variable));
        let mut y = Scale { range, ends: [top + height, top] };
        let left = 24.0 + LETTER * (longest(&ticks(y.range, TICKS)) + 1.0);
        let mut x = Scale { range: plot.extent(&layers, plot.horizontal), ends: [left.round(), WIDTH - 32.0] };
        // Where the two scales are alike, making them equal keeps a circle round.
        if plot.vertical.is_some()
            && plot.sweep.is_none()
            && ALIKE.contains(&(x.units_per_point() / y.units_per_point()))
        {
            let common = x.units_per_point().max(y.units_per_point());
            x.widen_to(common);
            y.widen_to(common);
        }
        let mut scene = Self { size: [WIDTH, top + height + 56.0], shapes: Vec::new() };
        scene.label([WIDTH / 2.0, 20.0], Anchor::Middle, &plot.title);
        scene.draw_axes(plot, x, y);
        if let Some(sweep) = plot.sweep.as_ref().filter(|sweep| plot.horizontal == sweep.variables.len()) {
            scene.draw_counts(sweep, x, top - 14.0);
        }
        for layer in &layers {
            scene.draw_lines(plot, layer, x, y);
            scene.draw_boxes(plot, layer, x, y);
        }
        scene.draw_legend(&layers, x.ends[0]);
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

    /// Writes the number of solutions over each range that has room for it.
    fn draw_counts(&mut self, sweep: &Sweep, x: Scale, height: f64) {
        for (bounds, roots) in sweep.ranges.iter().filter_map(|range| Some((range.bounds, range.roots?))) {
            let [left, right] = [bounds.lo(), bounds.hi()].map(|end| x.place(end));
            let mut texts = [counted(roots, "solution"), roots.to_string()].into_iter();
            if let Some(text) = texts.find(|text| LETTER * (text.len() + 2) as f64 <= right - left) {
                self.label([(left + right) / 2.0, height], Anchor::Middle, &text);
            }
        }
    }

    fn draw_lines(&mut self, plot: &Plot, layer: &Layer, x: Scale, y: Scale) {
        // Snapping the points makes the many lines of a fine cover few.
        let place = |point: &Vec<f64>| {
            let at = [x.place(point[plot.horizontal]), y.place(plot.vertical.map_or(0.0, |k| point[k]))];
            at.map(|coordinate| (coordinate * STEPS_PER_POINT).round() as u16)
        };
        let lines: BTreeSet<Vec<_>> = layer.lines.iter().map(|line| line.iter().map(place).collect()).collect();
        let restore = |mut line: Vec<[u16; 2]>| {
            line.dedup();
            line.into_iter().map(|at| at.map(|steps| f64::from(steps) / STEPS_PER_POINT)).collect()
        };
        let lines: Vec<_> = lines.into_iter().map(restore).collect();
        self.shapes.extend((!lines.is_empty()).then_some(Shape::Lines { colour: layer.colour, lines }));
    }

    fn draw_boxes(&mut self, plot: &Plot, layer: &Layer, x: Scale, y: Scale) {
        let rectangle = |bounds: &[Interval]| {
            let (across, up) = (bounds[plot.horizontal], plot.vertical.map_or(Interval::new(-1.0, 1.0), |k| bounds[k]));
            snap([x.place(across.lo()), x.place(across.hi())], [y.place(up.hi()), y.place(up.lo())])
        };
        let mut rectangles: Vec<_> =
            layer.boxes.iter().copied().map(rectangle).collect::<HashSet<_>>().into_iter().collect();
        rectangles.sort_unstable();
        let fill = layer.colour;
        let centre = |[left, top, right, bottom]: Rectangle| [left + right, top + bottom].map(|sum| points(sum) / 2.0);
        let centres = || rectangles.iter().copied().map(centre).collect();
        let markers = layer.marker.map(|marker| Shape::Markers { fill, marker, centres: centres() });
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
    fn draw_legend(&mut self, layers: &[Layer], left: f64) {
        let mut at = [left, self.size[1] + 8.0];
        for layer in layers.iter().rev() {
            let text = format!("{} ({})", layer.name, layer.count);
            let width = 18.0 + LETTER * (text.len() + 3) as f64;
            if at[0] + width > WIDTH {
                at = [left, at[1] + 22.0];
            }
            let (fill, swatch) = (layer.colour, snap([at[0], at[0] + 12.0], [at[1] - 6.0, at[1] + 6.0]));
            self.shapes.push(match layer.marker {
                Some(marker) => Shape::Markers { fill, marker, centres: vec![[at[0] + 6.0, at[1]]] },
                None if layer.boxes.is_empty() => {
                    Shape::Lines { colour: fill, lines: vec![vec![at, [at[0] + 12.0, at[1]]]] }
                }
                None => Shape::Rectangles { fill, outline: Some(fill.darker()), rectangles: vec![swatch] },
            });
            self.label([at[0] + 18.0, at[1]], Anchor::Start, &text);
            at[0] += width;
        }
        if layers.is_empty() {
            self.label(at, Anchor::Start, "no solution");
        }
        self.size[1] = at[1] + 22.0;
    }
}

fn longest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64
}
