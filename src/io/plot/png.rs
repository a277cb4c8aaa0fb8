//! A scene as pixels, one for each cell of its grid.

use std::io::{self, Write};

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};

use super::grid::{CELLS_PER_POINT, Rectangle};
use super::scene::{Anchor, LINE_WIDTH, MARKER_RADIUS, Scene, Shape};
use super::style::{Colour, Marker};

const FONT: (FontWeight, RasterHeight) = (FontWeight::Regular, RasterHeight::Size32);

pub fn write(scene: &Scene, mut out: impl Write) -> io::Result<()> {
    let [width, height] = scene.size.map(|side| (side * CELLS_PER_POINT) as usize);
    let mut canvas = Canvas { width, pixels: vec![Colour::PAPER.0; width * height] };
    scene.shapes.iter().for_each(|shape| canvas.paint(shape));
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(canvas.pixels.as_flattened())?;
    writer.finish()?;
    // The encoder would hide the kind of a failure to write, such as a closed pipe.
    out.write_all(&bytes)
}

struct Canvas {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Canvas {
    fn paint(&mut self, shape: &Shape) {
        let pixel = |at: &[f64; 2]| at.map(|coordinate| coordinate * CELLS_PER_POINT);
        match shape {
            Shape::Rectangles { fill, outline, rectangles } => {
                rectangles.iter().for_each(|&rectangle| self.fill(rectangle, *fill));
                let &Some(colour) = outline else { return };
                for &[left, top, right, bottom] in rectangles {
                    [top, bottom - 1].into_iter().for_each(|row| self.fill([left, row, right, row + 1], colour));
                    [left, right - 1].into_iter().for_each(|at| self.fill([at, top, at + 1, bottom], colour));
                }
            }
            Shape::Lines { colour, lines } => {
                let mut opacities = vec![0.0; self.pixels.len()];
                for line in lines {
                    let starts = line.first().into_iter().chain(line);
                    starts.zip(line).for_each(|(start, end)| self.stroke(pixel(start), pixel(end), &mut opacities));
                }
                for (index, opacity) in opacities.into_iter().enumerate().filter(|pixel| pixel.1 > 0.0) {
                    self.blend([index % self.width, index / self.width].map(|at| at as f64), *colour, opacity);
                }
            }
            Shape::Markers { fill, marker, centres } => {
                centres.iter().for_each(|centre| self.mark(pixel(centre), *marker, *fill));
            }
            Shape::Label { at, anchor, text } => self.print(pixel(at), *anchor, text),
        }
    }

    fn fill(&mut self, rectangle: Rectangle, colour: Colour) {
        let [left, top, right, bottom] = rectangle.map(usize::from);
        for row in self.pixels.chunks_exact_mut(self.width).take(bottom).skip(top) {
            row[left.min(self.width)..right.min(self.width)].fill(colour.0);
        }
    }

    fn blend(&mut self, [x, y]: [f64; 2], colour: Colour, opacity: f64) {
        let is_inside = (0.0..self.width as f64).contains(&x) && y >= 0.0;
        let Some(pixel) = self.pixels.get_mut(y as usize * self.width + x as usize).filter(|_| is_inside) else {
            return;
        };
        for (under, over) in pixel.iter_mut().zip(colour.0) {
            *under = (f64::from(*under) + opacity.clamp(0.0, 1.0) * (f64::from(over) - f64::from(*under))) as u8;
        }
    }

    /// Raises the opacity of each pixel to the share of it that a segment with round ends covers.
    fn stroke(&self, [x, y]: [f64; 2], end: [f64; 2], opacities: &mut [f64]) {
        let ([across, down], reach) = ([end[0] - x, end[1] - y], 0.5 * LINE_WIDTH * CELLS_PER_POINT + 0.5);
        let near = |a: f64, b: f64| (a.min(b) - reach) as usize..=(a.max(b) + reach) as usize;
        for (row, column) in near(y, end[1]).flat_map(|row| near(x, end[0]).map(move |column| (row, column))) {
            let (dx, dy) = (column as f64 + 0.5 - x, row as f64 + 0.5 - y);
            let along = ((dx * across + dy * down) / (across * across + down * down).max(1e-9)).clamp(0.0, 1.0);
            if let Some(opacity) = opacities.get_mut(row * self.width + column) {
                *opacity = opacity.max(reach - (dx - along * across).hypot(dy - along * down));
            }
        }
    }

    fn mark(&mut self, [x, y]: [f64; 2], marker: Marker, fill: Colour) {
        let radius = MARKER_RADIUS * CELLS_PER_POINT;
        let offsets = || (-2 * radius as i32..=2 * radius as i32).map(f64::from);
        for (across, down) in offsets().flat_map(|across| offsets().map(move |down| (across, down))) {
            let distance = match marker {
                Marker::Circle => across.hypot(down),
                Marker::Diamond => 0.75 * (across.abs() + down.abs()),
                Marker::Square => across.abs().max(down.abs()),
            };
            self.blend([x + across, y + down], Colour::INK, radius + 1.5 - distance);
            self.blend([x + across, y + down], fill, radius - 0.5 - distance);
        }
    }

    fn print(&mut self, [x, y]: [f64; 2], anchor: Anchor, text: &str) {
        let (weight, height) = FONT;
        let advance = get_raster_width(weight, height) as f64;
        let before = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
        let (left, top) = (x - before * advance * text.chars().count() as f64, y - height.val() as f64 / 2.0);
        let glyph = |letter| get_raster(letter, weight, height).or_else(|| get_raster('?', weight, height));
        for (index, glyph) in text.chars().filter_map(glyph).enumerate() {
            for (row, shades) in glyph.rows().enumerate() {
                for (column, &shade) in shades.iter().enumerate() {
                    let at = [left + index as f64 * advance + column as f64, top + row as f64];
                    self.blend(at, Colour::INK, f64::from(shade) / 255.0);
                }
            }
        }
    }
}
