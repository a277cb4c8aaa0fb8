//! A scene as SVG.

use super::escape;
use super::grid::{Rectangle, points};
use super::scene::{Anchor, LINE_WIDTH, MARKER_RADIUS, Scene, Shape};
use super::style::{Colour, Marker};

pub fn render(scene: &Scene, title: &str) -> String {
    let [width, height] = scene.size;
    let mut lines = vec![
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             role='img' font-family='sans-serif' font-size='13' fill='{}'>",
            Colour::INK
        ),
        format!("<title>{}</title>", escape(title)),
        format!("<rect width='{width}' height='{height}' fill='{}'/>", Colour::PAPER),
    ];
    lines.extend(scene.shapes.iter().map(element));
    lines.join("\n") + "\n</svg>\n"
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Rectangles { fill, outline, rectangles } => {
            let stroke = outline.map(|colour| format!(" stroke='{colour}' stroke-width='0.5'")).unwrap_or_default();
            format!("<path fill='{fill}'{stroke} d='{}'/>", rectangles.iter().map(rectangle).collect::<String>())
        }
        Shape::Lines { colour, lines } => {
            let path: String = lines.iter().map(|points| line(points)).collect();
            let style = format!("stroke-width='{LINE_WIDTH}' stroke-linecap='round' stroke-linejoin='round'");
            format!("<path fill='none' stroke='{colour}' {style} d='{path}'/>")
        }
        Shape::Markers { fill, marker, centres } => {
            let path: String = centres.iter().map(|&centre| outline(*marker, centre)).collect();
            format!("<path fill='{fill}' stroke='{}' d='{path}'/>", Colour::INK)
        }
        Shape::Label { at: [x, y], anchor, text } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            format!("<text x='{x:.1}' y='{:.1}' text-anchor='{anchor}'>{}</text>", y + 4.5, escape(text))
        }
    }
}

fn rectangle(edges: &Rectangle) -> String {
    let [left, top, right, bottom] = edges.map(points);
    format!("M{left} {top}H{right}V{bottom}H{left}z")
}

/// The step of no length at its end makes a single point show.
fn line(points: &[[f64; 2]]) -> String {
    format!("M{}h0", points.iter().map(|[x, y]| format!("{x} {y}")).collect::<Vec<_>>().join("L"))
}

fn outline(marker: Marker, [x, y]: [f64; 2]) -> String {
    let r = MARKER_RADIUS;
    match marker {
        Marker::Circle => format!("M{:.2} {y:.2}a{r} {r} 0 0 0 {1} 0a{r} {r} 0 0 0 -{1} 0z", x - r, 2.0 * r),
        Marker::Diamond => format!("M{x:.2} {y:.2}m-{0} 0l{0} {0}l{0} -{0}l-{0} -{0}z", r + 1.5),
        Marker::Square => format!("M{:.2} {:.2}v{2}h{2}v-{2}z", x - r, y - r, 2.0 * r),
    }
}
