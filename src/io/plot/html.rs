//! The page: `page.html`, with the boxes as JSON and `page.js` to draw them.

use std::io::{self, BufWriter, Write};

use serde_json::json;

use super::layer::Layer;
use super::{Plot, escape};

/// The most intervals on a page. More make a page of over 150 MB, which browsers struggle to load.
pub const PAGE_INTERVALS: usize = 4_000_000;

pub fn write(plot: &Plot, out: impl Write) -> io::Result<()> {
    let intervals: usize = plot.boxes.iter().map(Vec::len).sum();
    if intervals > PAGE_INTERVALS {
        let advice = "use a coarser precision, or draw SVG or PNG";
        return Err(io::Error::other(format!("{intervals} intervals are over a page's {PAGE_INTERVALS}: {advice}")));
    }
    let title = escape(if plot.title.is_empty() { "Boxwood result" } else { &plot.title });
    let page = include_str!("page.html").replace("{{script}}", include_str!("page.js")).replace("{{title}}", &title);
    let (before, after) = page.rsplit_once("{{data}}").expect("the page has a place for its data");
    let (mut out, layers) = (BufWriter::new(out), plot.layers());
    write!(out, "{before}{{\"settings\":{},\"bounds\":[", settings(plot, &layers))?;
    for (index, layer) in layers.iter().enumerate() {
        write!(out, "{}[", if index == 0 { "" } else { "," })?;
        let boxes = layer.boxes.iter().chain(&layer.traced);
        let bounds = boxes.copied().flatten().flat_map(|interval| [interval.lo(), interval.hi()]);
        for (index, bound) in bounds.enumerate() {
            out.write_all(if index == 0 { b"" } else { b"," })?;
            write_bound(&mut out, bound)?;
        }
        write!(out, "]")?;
    }
    write!(out, "]}}{after}")?;
    out.flush()
}

/// JSON with no `<` in it, so that no name can end the script element.
fn settings(plot: &Plot, layers: &[Layer]) -> String {
    let layer = |Layer { name, colour, marker, count, lines, .. }: &Layer| json!({"colour": colour.to_string(), "marker": marker, "kind": name, "total": count, "lines": lines});
    let extents = (0..plot.variables.len()).map(|variable| plot.extent(layers, variable));
    let settings = json!({
        "variables": plot.variables,
        "extents": extents.map(|extent| [extent.lo(), extent.hi()]).collect::<Vec<_>>(),
        "axes": [Some(plot.horizontal), plot.vertical],
        "layers": layers.iter().map(layer).collect::<Vec<_>>(),
    });
    settings.to_string().replace('<', "\\u003c")
}

/// Writes a bound as JSON, which has no infinity. A browser reads a number that overflows as infinite.
fn write_bound(out: &mut impl Write, bound: f64) -> io::Result<()> {
    match bound {
        f64::INFINITY => out.write_all(b"1e999"),
        f64::NEG_INFINITY => out.write_all(b"-1e999"),
        _ => out.write_all(zmij::Buffer::new().format_finite(bound).as_bytes()),
    }
}
